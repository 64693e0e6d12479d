//! Finishes a query that the hierarchy has only relaxed, and whose best path fails the walk.
//!
//! The hierarchy knows nothing of the query's closures, of a battery between the two ends, or of how
//! floats round. Its best path's cost is still a lower bound, and the multipliers stay good. So the arcs
//! of the paths just above that cost are cut out of the network, and searched under every rule.

use std::ops::ControlFlow::{Break, Continue};

use rcsp_core::Weight;
use rcsp_core::search::{Outcome, Problem};

use crate::bounds::bounding_search::{BoundingScratch, BoundingSearch};
use crate::outcome::conclude;
use crate::prepared_graph::PreparedGraph;
use crate::proof::Flow;
use crate::state::QueryState;
use crate::weights::encoding::I256;

/// Only paths whose arcs cost less than `below` count.
pub(crate) fn search_under_every_rule<C: Weight, R: Weight>(
    graph: &PreparedGraph,
    (problem, below): (&Problem<'_, C, R>, I256),
    (mut search, mut state): (BoundingSearch<'_>, QueryState<'_>),
    mut method: impl FnMut(&mut BoundingSearch<'_>, &mut QueryState<'_>) -> Flow,
) -> Outcome<C> {
    state.reopen();
    state.seek_below(below);
    let (mut scratch, most) = (BoundingScratch::default(), state.upper_bounds[0]);
    for trial in state.trial_bounds().map(|trial| trial.min(most)) {
        let part = match search.subnetwork(graph, problem, trial, &mut state) {
            Continue(part) => part,
            Break(conclusion) => return conclude(problem, &state, Break(conclusion)),
        };
        let Some((mut near, mut exact)) = part.start(problem, &[], &mut scratch) else {
            break;
        };
        exact.seek_below(below);
        (exact.lower_bound, exact.meter.counters) = (state.lower_bound, state.meter.counters);
        let flow = exact.with_trial_bound(trial, |exact| method(&mut near, exact));
        (state.lower_bound, state.meter.counters) = (exact.lower_bound, exact.meter.counters);
        exact.multipliers.clone_from(&state.multipliers);
        if flow.is_break() || trial == most {
            return conclude(problem, &exact, flow);
        }
    }
    conclude(problem, &state, Continue(()))
}
