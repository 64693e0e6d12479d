//! Puts what a method has found and proved in the network's terms.

use std::ops::ControlFlow::{Break, Continue};

use rcsp_core::search::{Outcome, Problem};
use rcsp_core::{Error, LeastCost, Status, Weight};

use crate::proof::{self, Conclusion, Flow, Proof, proved};
use crate::state::QueryState;
use crate::transform::node_amounts::with_source;
use crate::weights::encoding::{Encoded, I256, decode_down, encode};
use crate::weights::scaling::Scaling;

/// The outcome of a search that has ended with `flow`, with the incumbent as its path.
pub(crate) fn conclude<C: Weight, R: Weight>(
    problem: &Problem<'_, C, R>,
    state: &QueryState<'_>,
    flow: Flow,
) -> Outcome<C> {
    conclude_with(problem, state, flow, state.best_path(problem))
}

/// That outcome, if it has a proof.
pub(crate) fn if_proved<C: Weight, R: Weight>(
    problem: &Problem<'_, C, R>,
    state: &QueryState<'_>,
    flow: Flow,
) -> Option<Outcome<C>> {
    let is_proved = |own: &Outcome<C>| matches!(own.status(), Status::Optimal | Status::Infeasible);
    Some(conclude(problem, state, flow)).filter(is_proved)
}

/// The cost of that outcome, whatever the limit on the cost. Where no sum rounds, the incumbent's totals are those of the
/// walk, and so its path is not unpacked. It has no cycle that costs anything, since it is the cheapest.
pub(crate) fn cost_if_proved<C: Weight, R: Weight>(
    problem: &Problem<'_, C, R>,
    state: &QueryState<'_>,
    flow: Flow,
) -> Option<LeastCost<C>> {
    let is_exact = C::EPSILON == 0.0 && state.agrees_with_the_walk();
    if is_exact && state.incumbent.is_some() && matches!(flow, Break(Conclusion::Proved(_))) {
        let cost = with_source(
            state.limits[0].next(),
            problem.network().costs(),
            problem.source(),
        );
        return (cost <= encode::<I256, C>(C::max_value()))
            .then(|| LeastCost::Optimal(decode_down(cost)));
    }
    match if_proved(problem, state, flow)?.arcs() {
        Some(arcs) => problem.check_path(arcs).ok().map(LeastCost::Optimal),
        None => Some(LeastCost::Infeasible),
    }
}

/// The outcome with this `path`. If that fails the final walk, by rounding or by a rule that the hierarchy lacks,
/// the outcome is unknown and keeps its bound.
pub(crate) fn conclude_with<C: Weight, R: Weight>(
    problem: &Problem<'_, C, R>,
    state: &QueryState<'_>,
    mut flow: Flow,
    mut path: Option<Vec<u32>>,
) -> Outcome<C> {
    let mut bound = lower_bound(problem, state);
    if (C::EPSILON + R::EPSILON > 0.0 || state.lacks_rules)
        && let Some(arcs) = &path
    {
        match problem.check_path(arcs) {
            Err(Error::InvalidPath(_)) => {
                path = None;
                if let Break(Conclusion::Proved(_)) = flow {
                    flow = Continue(());
                }
            }
            Ok(cost) if cost < bound => bound = cost,
            _ => {}
        }
    }
    // With a bound beyond the cost's type, any path shows the overflow that `solve` must report.
    let most = encode::<I256, C>(C::max_value());
    if path.is_some() && state.scaling(0).unscaled(state.lower_bound) > most {
        flow = proved(Proof::BoundsMeet);
    }
    proof::outcome(flow, path)
        .with_lower_bound(bound)
        .with_counters(state.meter.counters)
        .with_multipliers(state.multipliers.clone())
}

/// A cost that no feasible path is below.
pub fn lower_bound<C: Weight, R: Weight>(problem: &Problem<'_, C, R>, state: &QueryState<'_>) -> C {
    least_cost(problem, state.scaling(0), state.least_on_arcs())
}

/// The least that a path can cost whose arcs cost at least `on_arcs`.
pub(crate) fn least_cost<C: Weight, R: Weight>(
    problem: &Problem<'_, C, R>,
    scaling: &Scaling,
    on_arcs: I256,
) -> C {
    let bound = with_source(on_arcs, problem.network().costs(), problem.source());
    if C::EPSILON == 0.0 {
        return decode_down(bound);
    }
    let bound = scaling.arithmetic().approx(bound).min(f64::MAX);
    let nodes = problem.network().node_count();
    let margin = scaling.rounding.margin(bound, C::EPSILON, nodes);
    C::round_down(bound * (1.0 - margin).max(0.0))
}
