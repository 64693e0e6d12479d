//! The typed edge of the general search: a problem goes in, and an outcome comes out.

use std::ops::ControlFlow::Break;

use rcsp_core::search::{Goal, Outcome, Outcomes, Prefix, Problem};
use rcsp_core::{Error, Feature, Features, Weight};
use rcsp_kernel::proof::{self, Conclusion, Proof, proved};
use rcsp_kernel::state::Meter;
use rcsp_kernel::weights::encoding::{I256, decode_down, encode, fits_64_bits};
use rcsp_kernel::{Techniques, driver};

use super::dssr::{self, Found, Request};
use crate::answers::answer::Wanted;
use crate::auxiliary::build::build;
use crate::auxiliary::graph::UNCHECKED_DEPTH;
use crate::custom::States;
use crate::soundness::endless_with_revisits;

pub(crate) const NAME: &str = "labeling";

/// What label setting handles.
pub const FEATURES: Features = driver::PLAIN
    .with(Feature::NegativeCosts)
    .with(Feature::NegativeAmounts)
    .with(Feature::Windows)
    .with(Feature::LowerLimits)
    .with(Feature::Tours)
    .with(Feature::ParetoFront)
    .with(Feature::KCheapest)
    .with(Feature::AllTargets);

/// Searches for the cheapest path.
///
/// # Errors
/// The problem has revisits together with something that can make the search endless.
pub fn search<C: Weight, R: Weight>(
    problem: &Problem<'_, C, R>,
    techniques: Techniques,
    states: Option<&mut dyn States>,
) -> Result<Outcome<C>, Error> {
    let wanted = Wanted::Cheapest {
        k: 1,
        below: I256::MAX,
    };
    let found = solve(problem, wanted, &[], techniques, states)?;
    let mut outcome = if found.unbounded {
        Outcome::unbounded()
    } else {
        proof::outcome(found.flow, found.cheapest.into_iter().next())
    };
    // A bound below the type's range cannot be stated.
    if let Some(bound) = found
        .bound
        .filter(|&bound| bound >= encode::<I256, C>(C::min_value()))
    {
        outcome = outcome.with_lower_bound(decode_down(bound));
    }
    Ok(outcome.with_counters(found.counters))
}

/// Searches for several paths.
///
/// # Errors
/// The problem has revisits together with something that can make the search endless.
pub fn search_many<C: Weight, R: Weight>(
    problem: &Problem<'_, C, R>,
    goal: &Goal<C>,
    techniques: Techniques,
    states: Option<&mut dyn States>,
) -> Result<Outcomes, Error> {
    let (wanted, objectives) = match goal {
        &Goal::KCheapest { k, below, .. } => {
            let below = below.map_or(I256::MAX, encode);
            (Wanted::Cheapest { k, below }, &[][..])
        }
        Goal::ParetoFront { resources, .. } => (Wanted::Front, &resources[..]),
        Goal::AllTargets => (Wanted::AllTargets, &[][..]),
        _ => return Err(Error::unsupported(NAME, goal.feature())),
    };
    let found = solve(problem, wanted, objectives, techniques, states)?;
    let mut outcomes = found.others;
    for arcs in found.cheapest {
        let path = arcs
            .into_iter()
            .fold(Prefix::default(), |path, arc| outcomes.extend(path, arc));
        outcomes.add_path(path);
    }
    if found.unbounded {
        outcomes.add_unbounded(problem.target());
    }
    if let Break(Conclusion::Stopped(stop)) = found.flow {
        outcomes.set_stop(stop);
    }
    outcomes.set_counters(found.counters);
    Ok(outcomes)
}

fn solve<C: Weight, R: Weight>(
    problem: &Problem<'_, C, R>,
    wanted: Wanted,
    objectives: &[usize],
    techniques: Techniques,
    states: Option<&mut dyn States>,
) -> Result<Found, Error> {
    let network = problem.network();
    let resources = || {
        let indices = problem
            .bounded_resources()
            .chain(objectives.iter().copied());
        indices.map(|resource| &network.resources()[resource])
    };
    if let Some(other) = endless_with_revisits(problem, resources(), states.is_some()) {
        return Err(Error::unsupported_together(NAME, Feature::Revisits, other));
    }
    let (nodes, arcs) = (network.node_count(), network.arc_count());
    // With revisits a path can be as long as there are labels.
    let terms = if problem.features().contains(Feature::Revisits) {
        f64::from(u32::MAX)
    } else {
        2.0 * f64::from(nodes + UNCHECKED_DEPTH)
    };
    let small = fits_64_bits(network.costs(), nodes, arcs, terms)
        && resources().all(|column| fits_64_bits(column, nodes, arcs, terms));
    let (to_all, meter) = (wanted == Wanted::AllTargets, Meter::new(problem.budget()));
    let request = Request {
        wanted,
        techniques,
        states,
        meter,
    };
    let found = if small {
        build(problem, objectives, to_all).map(|graph| dssr::solve_i64(&graph, request))
    } else {
        build(problem, objectives, to_all).map(|graph| dssr::solve_i256(&graph, request))
    };
    Ok(found.unwrap_or_else(|| Found::nothing(proved(Proof::SourceIsInfeasible))))
}
