//! Finishes a query whose best path has met a float limit only thanks to its margin.
//!
//! That path's cost is a lower bound, and the multipliers stay as good as they were. So the arcs of the
//! paths just above it are cut out of the network, and searched by labels that round as the walk does.

use std::ops::ControlFlow::{Break, Continue};

use rcsp_core::Weight;
use rcsp_core::search::{Outcome, Problem};

use crate::bounds::bounding_search::{BoundingScratch, BoundingSearch};
use crate::outcome::conclude;
use crate::prepared_graph::PreparedGraph;
use crate::proof::Flow;
use crate::state::QueryState;

pub(crate) fn search_without_margins<C: Weight, R: Weight>(
    graph: &PreparedGraph,
    problem: &Problem<'_, C, R>,
    (mut search, mut state): (BoundingSearch<'_>, QueryState<'_>),
    mut method: impl FnMut(&mut BoundingSearch<'_>, &mut QueryState<'_>) -> Flow,
) -> Outcome<C> {
    state.reopen();
    let mut scratch = BoundingScratch::default();
    let mut trials = state.trial_bounds().peekable();
    while let Some(trial) = trials.next() {
        let part = match search.subnetwork(graph, problem, trial, &mut state) {
            Continue(part) => part,
            Break(conclusion) => return conclude(problem, &state, Break(conclusion)),
        };
        let Some((mut near, mut exact)) = part.start(problem, &[], &mut scratch) else {
            break;
        };
        (exact.lower_bound, exact.meter.counters) = (state.lower_bound, state.meter.counters);
        let flow = exact.with_trial_bound(trial, |exact| method(&mut near, exact));
        (state.lower_bound, state.meter.counters) = (exact.lower_bound, exact.meter.counters);
        exact.multipliers.clone_from(&state.multipliers);
        if flow.is_break() || trials.peek().is_none() {
            return conclude(problem, &exact, flow);
        }
    }
    conclude(problem, &state, Continue(()))
}
