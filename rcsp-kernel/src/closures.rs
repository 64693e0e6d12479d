//! Whether a prepared graph is still of use to a query that closes many of its arcs.

use rcsp_core::Weight;
use rcsp_core::internal::ProblemExt;
use rcsp_core::search::Problem;

use crate::bounds::bounding_search::BoundingScratch;
use crate::prepared_graph::PreparedGraph;
use crate::relaxation::{Relaxation, on_graph};
use crate::weights::weighted_sum::single_column;

/// Once one arc in so many is closed, the prepared bounds are so low that cutting parts out by them takes longer than
/// laying out the open arcs.
const ARCS_PER_CLOSED_ARC: usize = 8;
/// The share of the network that is closed is judged by about so many arcs.
const SAMPLE: usize = 127;

/// Whether that many arcs are closed, both in the whole network and along a short path between the ends.
pub(crate) fn is_mostly_lost<C: Weight, R: Weight>(
    relaxation: &Relaxation<'_, C, R>,
    scratch: &mut BoundingScratch,
) -> bool {
    let (problem, graph) = (relaxation.problem, &relaxation.network.graph);
    let are_many_closed = |arcs: Vec<u32>| {
        let closed = arcs.iter().filter(|&&arc| problem.is_closed(arc));
        closed.count() * ARCS_PER_CLOSED_ARC > arcs.len()
    };
    let count = problem.network().arc_count();
    problem.has_closures()
        && are_many_closed((0..count).step_by(count as usize / SAMPLE + 1).collect())
        && on_graph!(relaxation, problem => short_path(graph, problem, scratch))
            .is_some_and(are_many_closed)
}

fn short_path<C: Weight, R: Weight>(
    graph: &PreparedGraph,
    problem: &Problem<'_, C, R>,
    scratch: &mut BoundingScratch,
) -> Option<Vec<u32>> {
    let unlimited = problem.relaxed(|_| false, |_| false);
    let (mut search, mut state) = graph.start(&unlimited, &[], scratch)?;
    // Whatever the search concludes, it leaves its path in the state.
    let _ = search.short_path(&single_column(0, state.width()), &mut state);
    state.best_path(&unlimited)
}
