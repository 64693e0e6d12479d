//! The label-setting loop.
//!
//! A label is a path from the start, summed up as a row of values in which less is better. Labels
//! leave a queue in the order of their keys. One that the settled labels at its node dominate is
//! dropped. Any other goes to the [`Model`], which prunes it, ends the search, or has it settled and
//! extended along the node's arcs. The model also recognises the target, and keeps the best path.

#![allow(missing_docs, missing_debug_implementations, reason = "not public API")]

use std::ops::Range;

use rcsp_core::Stop;
use rcsp_core::internal::{AnswerSize, BudgetExt};
use rcsp_kernel::meter::Meter;
use rcsp_kernel::proof::{Exhausted, Search};
use rcsp_kernel::weights::encoding::Encoded;

use crate::labels::{Key, Labels};

/// Runs until no label that could matter is left, or until the model gives up (`None`).
#[inline(always)]
pub fn set_labels<N: Encoded, M: Model<N>>(
    labels: &mut Labels<N>,
    model: &mut M,
    meter: &mut Meter<'_>,
) -> Result<Option<Exhausted<M::Exactness>>, Stop> {
    while let Some((label, key)) = labels.pop() {
        let held = || (labels.bytes() + model.bytes(), model.answer_size());
        meter.budget.poll_with_answer(held)?;
        if is_dominated(labels, label, model) {
            continue;
        }
        let arcs = match model.open(labels, label, key) {
            Visit::Extend(arcs) => arcs,
            Visit::Prune => continue,
            Visit::PruneAll => break,
            Visit::GiveUp => return Ok(None),
        };
        labels.settle(label, model.signature(label), arcs.len())?;
        meter.budget.count_written(arcs.len() * labels.width());
        meter.counters.labels_expanded += 1;
        for arc in arcs {
            if let Some(new) = labels.extend(
                label,
                #[inline(always)]
                |from, new, to| model.extend(arc, from, new, to),
            ) && !is_dominated(labels, new, model)
                && let Some(key) = model.arrive(labels, new)
            {
                labels.push(key);
                meter.counters.labels_created += 1;
            }
        }
    }
    Ok(Some(Exhausted::by(model)))
}

/// Dominance is sound because every model's extension is monotone: from a row that is no worse, the
/// same arcs lead to a row that is no worse, so the settled label can stand in.
#[inline(always)]
fn is_dominated<N: Encoded>(labels: &Labels<N>, label: u32, model: &impl Model<N>) -> bool {
    let (node, row) = (labels.node(label), labels.row(label));
    let signature = model.signature(label);
    labels.settled.dominate(node, row, signature, |settled| {
        model.confirms(labels, settled, label)
    })
}

/// What to do with a label that has left the queue and is not dominated.
pub enum Visit {
    /// Settle it and extend it along these arcs.
    Extend(Range<u32>),
    /// It cannot matter.
    Prune,
    /// Neither it nor any label in the queue can matter.
    PruneAll,
    /// End the search, though labels that matter may be left.
    GiveUp,
}

/// The parts of label setting that vary: the graph, the order of labels, and all other pruning.
///
/// A model keeps whatever else it needs of a label in arrays of its own, by the label's id. The id
/// of an extension that is not queued is used again for the next.
pub trait Model<N: Encoded>: Search {
    /// Looks at the next label, which is then the open one.
    fn open(&mut self, labels: &Labels<N>, label: u32, key: f64) -> Visit;

    /// Extends the open label, whose row is `from`, along one of its arcs into the label `new`.
    /// Returns the node reached and an id for the arc, or `None` if the result is of no use.
    fn extend(&mut self, arc: u32, from: &[N], new: u32, to: &mut [N]) -> Option<(u32, u32)>;

    /// Takes an extension that is not dominated. Returns its key, or `None` to leave it out of the queue.
    fn arrive(&mut self, labels: &mut Labels<N>, label: u32) -> Option<Key<N>>;

    /// A label dominates another only if it has no bit here that the other lacks.
    fn signature(&self, _label: u32) -> u64 {
        0
    }

    /// Whether `settled` dominates `label`, given that its row and signature do.
    fn confirms(&self, _labels: &Labels<N>, _settled: u32, _label: u32) -> bool {
        true
    }

    /// The paths that the model has collected for its answer.
    fn answer_size(&self) -> AnswerSize {
        AnswerSize::default()
    }

    /// The memory that the model holds for labels.
    fn bytes(&self) -> usize {
        0
    }
}
