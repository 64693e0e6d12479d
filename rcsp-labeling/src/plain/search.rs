//! Runs label setting on a reduced graph, and says what it has proved.

use std::ops::ControlFlow::Continue;

use rcsp_kernel::bounds::reduced_graph::{ReducedGraph, Tree};
use rcsp_kernel::graph::arc_table::Rows;
use rcsp_kernel::proof::{Flow, Proof, proved, within_budget};
use rcsp_kernel::state::QueryState;
use rcsp_kernel::weights::encoding::{Encoded, I256};

use super::model::PlainModel;
use crate::label_setting::set_labels;
use crate::labels::Labels;

/// One thread's labels, in whichever encoding its queries use.
#[derive(Default)]
pub struct Scratch {
    in_64_bits: Option<Labels<i64>>,
    in_256_bits: Option<Labels<I256>>,
}

/// Finds the best path within the upper bounds, pruning by the graph's `trees`. They must be backward
/// ones, and include one on the cost alone. It ends only with a proof, or when the budget runs out.
pub fn search_reduced_graph(
    graph: &ReducedGraph<'_>,
    trees: &[usize],
    state: &mut QueryState<'_>,
    scratch: &mut Scratch,
) -> Flow {
    search_up_to(graph, trees, u32::MAX, state, scratch)
}

/// The same, but it gives up after `most_labels`.
pub(super) fn search_up_to(
    graph: &ReducedGraph<'_>,
    trees: &[usize],
    most_labels: u32,
    state: &mut QueryState<'_>,
    Scratch {
        in_64_bits,
        in_256_bits,
    }: &mut Scratch,
) -> Flow {
    let trees: Vec<&Tree> = trees.iter().map(|&tree| &graph.trees[tree]).collect();
    match state.rows() {
        Rows::I64(rows) => run(graph, &trees, most_labels, state, rows, in_64_bits),
        Rows::I256(rows) => run(graph, &trees, most_labels, state, rows, in_256_bits),
    }
}

fn run<N: Encoded>(
    graph: &ReducedGraph<'_>,
    trees: &[&Tree],
    most_labels: u32,
    state: &mut QueryState<'_>,
    rows: &[N],
    labels: &mut Option<Labels<N>>,
) -> Flow {
    let (labels, mut meter) = (labels.get_or_insert_default(), state.meter.clone());
    let mut model = PlainModel::start(graph, trees, rows, state, labels, most_labels);
    let ended = set_labels(labels, &mut model, &mut meter);
    let (flow, last_key) = model.finish();
    state.meter.counters = meter.counters;
    flow?;
    if let Ok(Some(exhausted)) = ended {
        return proved(Proof::Exhausted(exhausted));
    }
    // Every path that is left has a label in the queue, whose key is no less.
    state.raise_lower_bound(last_key.next_down() as u64)?;
    within_budget(ended)?;
    Continue(())
}
