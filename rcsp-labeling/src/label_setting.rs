//! The label-setting loop.
//!
//! A label is a path from the start, summed up as a row of values in which less is better. Labels
//! leave a queue in the order of their keys. One that earlier labels at its node dominate is
//! dropped; any other is settled and extended along the node's arcs. Nothing is ever deleted from
//! the queue.

#![allow(missing_docs, missing_debug_implementations, reason = "not public API")]

use std::ops::Range;

use rcsp_core::search::{AnswerSize, Budget, Queue};
use rcsp_core::{Counters, Stop};
use rcsp_kernel::NONE;
use rcsp_kernel::weights::encoding::Encoded;

pub use crate::dominance::settled::Dominance;
pub(crate) use crate::dominance::settled::SettledLabels;

/// A label's place in the queue: by `approx`, then `exact`, then `tie`.
pub struct Key<N> {
    pub approx: f64,
    pub exact: N,
    pub tie: N,
}

/// What to do with a label that has left the queue and is not dominated.
pub enum Visit {
    /// Settle it and extend it along these arcs.
    Expand(Range<u32>),
    Drop,
    /// No label that is left can matter.
    End,
}

/// The parts of label setting that vary.
///
/// A model keeps whatever else it needs of a label in arrays of its own, by the label's id. The id
/// of an extension that is not queued is used again for the next.
pub trait Model<N: Encoded> {
    fn open(&mut self, labels: &Labels<N>, label: u32, key: f64) -> Visit;

    /// Extends the open label, whose row is `from`, along one of its arcs into the label `new`.
    /// Returns the node reached and an id for the arc, or `None` if the result is of no use.
    fn extend(&mut self, arc: u32, from: &[N], new: u32, to: &mut [N]) -> Option<(u32, u32)>;

    /// The key of an extension that is not dominated, or `None` to leave it out of the queue.
    fn place(&mut self, labels: &mut Labels<N>, label: u32) -> Option<Key<N>>;

    /// A label dominates another only if it has no bit here that the other lacks.
    fn signature(&self, _label: u32) -> u64 {
        0
    }

    /// Whether `settled` dominates `label`, given that its row and signature do.
    fn confirms(&self, _settled: u32, _label: u32) -> bool {
        true
    }

    /// The paths that the model has collected for an answer with several.
    fn answer_size(&self) -> AnswerSize {
        AnswerSize::default()
    }

    /// The memory that the model holds for labels.
    fn bytes(&self) -> usize {
        0
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Link {
    pub node: u32,
    pub parent: u32,
    pub arc: u32,
}

/// All labels of one search. The memory is kept for the next.
pub struct Labels<N> {
    width: usize,
    count: u32,
    rows: Vec<N>,
    links: Vec<Link>,
    queue: Queue<(N, N, u32)>,
    pub(crate) fronts: SettledLabels<N>,
}

impl<N: Encoded> Default for Labels<N> {
    fn default() -> Self {
        Self {
            width: 0,
            count: 0,
            rows: Vec::new(),
            links: Vec::new(),
            queue: Queue::new(1.0),
            fronts: SettledLabels::default(),
        }
    }
}

impl<N: Encoded> Labels<N> {
    /// Begins a search on nodes `0..nodes` with label 0, of values `row`, at `start`.
    /// `step` is as in [`Queue::new`].
    pub fn start(
        &mut self,
        nodes: u32,
        dominance: Dominance,
        step: f64,
        (start, row): (u32, &[N]),
        key: f64,
    ) {
        self.width = row.len();
        self.count = 1;
        self.rows.clear();
        self.rows.extend_from_slice(row);
        self.links.clear();
        self.links.push(Link {
            node: start,
            parent: NONE,
            arc: NONE,
        });
        self.fronts.reset(nodes, row.len(), dominance);
        self.queue.reset(step);
        self.queue.push(key, (-N::MAX, N::ZERO, 0));
    }

    /// Runs until the queue is empty or the model ends the search.
    ///
    /// # Errors
    /// The budget ran out.
    pub fn run(
        &mut self,
        model: &mut impl Model<N>,
        budget: &mut Budget<'_>,
        counters: &mut Counters,
    ) -> Result<(), Stop> {
        while let Some((key, (_, _, label))) = self.queue.pop() {
            budget.poll_with_answer(|| (self.bytes() + model.bytes(), model.answer_size()))?;
            if self.is_dominated(label, model) {
                continue;
            }
            let arcs = match model.open(self, label, key) {
                Visit::Expand(arcs) => arcs,
                Visit::Drop => continue,
                Visit::End => break,
            };
            let (width, from) = (self.width, label as usize * self.width);
            self.fronts.insert(
                self.links[label as usize].node,
                &self.rows[from..][..width],
                label,
                model.signature(label),
            );
            counters.labels_expanded += 1;
            self.reserve(arcs.len())?;
            for arc in arcs {
                let new = self.count;
                let (old, unused) = self.rows.split_at_mut(new as usize * width);
                let Some((node, arc)) =
                    model.extend(arc, &old[from..][..width], new, &mut unused[..width])
                else {
                    continue;
                };
                self.links[new as usize] = Link {
                    node,
                    parent: label,
                    arc,
                };
                if !self.is_dominated(new, model)
                    && let Some(key) = model.place(self, new)
                {
                    self.queue.push(key.approx, (key.exact, key.tie, new));
                    self.count += 1;
                    counters.labels_created += 1;
                }
            }
        }
        Ok(())
    }

    /// Dominance is sound because every model's extension is monotone: from a row that is no
    /// worse, the same arcs lead to a row that is no worse, so the settled label can stand in.
    #[inline]
    fn is_dominated(&self, label: u32, model: &impl Model<N>) -> bool {
        self.fronts.dominate(
            self.node(label),
            self.row(label),
            model.signature(label),
            |settled| model.confirms(settled, label),
        )
    }

    #[inline]
    fn reserve(&mut self, more: usize) -> Result<(), Stop> {
        let needed = self.count as usize + more;
        if needed > self.links.len() {
            if needed + 64 >= NONE as usize {
                return Err(Stop::MemoryLimit);
            }
            self.links.resize(needed + 64, Link::default());
            self.rows.resize((needed + 64) * self.width, N::ZERO);
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.rows[..])
            + size_of_val(&self.links[..])
            + self.queue.bytes()
            + self.fronts.bytes()
    }

    /// The number of labels so far; ids are below it.
    pub(crate) fn count(&self) -> u32 {
        self.count
    }

    #[inline]
    pub fn row(&self, label: u32) -> &[N] {
        &self.rows[label as usize * self.width..][..self.width]
    }

    pub(crate) fn row_mut(&mut self, label: u32) -> &mut [N] {
        &mut self.rows[label as usize * self.width..][..self.width]
    }

    #[inline]
    pub fn node(&self, label: u32) -> u32 {
        self.links[label as usize].node
    }

    #[inline]
    pub(crate) fn link(&self, label: u32) -> Link {
        self.links[label as usize]
    }

    /// `label`, its parent, and so on to the start.
    pub(crate) fn lineage(&self, label: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(label), |&label| {
            Some(self.link(label).parent).filter(|&parent| parent != NONE)
        })
    }

    /// The arcs from the start to `label`.
    pub(crate) fn arcs(&self, label: u32) -> Vec<u32> {
        let mut arcs: Vec<u32> = self
            .lineage(label)
            .map(|label| self.link(label).arc)
            .collect();
        arcs.pop();
        arcs.reverse();
        arcs
    }
}
