//! Every feature and every kind of answer, on the network as given.
//!
//! `graph` puts the problem into one form, `trees` bounds it, and `plan` picks an order. `rounds`
//! then runs one `pass` of label setting after another. Each pass forbids only the cycles that
//! earlier ones fell into (`memory`), may be bounded by the pass before (`join`, `sieve`), and
//! hands what it finds to `finds`. Between passes, `polish` looks for better paths.

mod dssr;
mod pass;

use rcsp_core::search::{Goal, Outcome, Outcomes, Problem};
use rcsp_core::{Error, Feature, Stop, Weight};
use rcsp_kernel::Techniques;
use rcsp_kernel::weights::encoding::{I256, decode_down, encode, fits_64_bits};

use crate::answers::k_cheapest::Want;
use crate::auxiliary::graph::Graph;
use crate::custom::States;
use dssr::Answer;

pub(crate) const NAME: &str = "labeling";

/// Searches for the cheapest path.
///
/// # Errors
/// The problem has revisits together with something that can make the search endless.
pub(crate) fn search<C: Weight, R: Weight>(
    problem: &Problem<'_, C, R>,
    techniques: Techniques,
    states: Option<&mut dyn States>,
) -> Result<Outcome<C>, Error> {
    let Answer {
        cheapest,
        unbounded,
        bound,
        stop,
        counters,
        ..
    } = solve(
        problem,
        Want::Cheapest {
            k: 1,
            below: I256::MAX,
        },
        &[],
        techniques,
        states,
    )?;
    let best = cheapest.into_iter().next();
    let outcome = match stop {
        _ if unbounded => Outcome::unbounded(),
        Stop::Finished => best.map_or_else(Outcome::infeasible, Outcome::optimal),
        stop => Outcome::stopped(stop, best),
    };
    // A bound below the type's range cannot be stated.
    let bound = bound
        .filter(|&bound| bound >= encode::<I256, C>(C::min_value()))
        .map(decode_down);
    Ok(bound
        .into_iter()
        .fold(outcome, Outcome::with_lower_bound)
        .with_counters(counters))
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
    let (want, objectives) = match goal {
        Goal::KCheapest { k, below, .. } => (
            Want::Cheapest {
                k: *k,
                below: below.map_or(I256::MAX, encode),
            },
            &[][..],
        ),
        Goal::ParetoFront { resources, .. } => (Want::Front, &resources[..]),
        Goal::AllTargets => (Want::AllTargets, &[][..]),
        _ => return Err(Error::unsupported(NAME, goal.feature())),
    };
    let Answer {
        cheapest,
        mut others,
        unbounded,
        stop,
        counters,
        ..
    } = solve(problem, want, objectives, techniques, states)?;
    for arcs in cheapest {
        let path = arcs
            .into_iter()
            .fold(Default::default(), |path, arc| others.extend(path, arc));
        others.add_path(path);
    }
    if unbounded {
        others.add_unbounded(problem.target());
    }
    others.set_stop(stop);
    others.set_counters(counters);
    Ok(others)
}

fn solve<C: Weight, R: Weight>(
    problem: &Problem<'_, C, R>,
    want: Want,
    objectives: &[usize],
    techniques: Techniques,
    states: Option<&mut dyn States>,
) -> Result<Answer, Error> {
    let network = problem.network();
    let (costs, nodes, arcs) = (network.costs(), network.node_count(), network.arc_count());
    let columns = || {
        problem
            .bounded_resources()
            .chain(objectives.iter().copied())
            .map(|resource| &network.resources()[resource])
    };
    let revisits = problem.features().contains(Feature::Revisits);
    let endless = [
        (
            "negative amounts",
            columns().any(|column| column.has_negatives()),
        ),
        (
            "negative costs and a custom resource",
            costs.has_negatives() && states.is_some(),
        ),
        (
            "negative costs and windows on the cost",
            costs.has_negatives() && costs.has_windows(),
        ),
    ];
    if let Some((other, _)) = endless
        .into_iter()
        .find(|&(_, present)| present && revisits)
    {
        return Err(Error::unsupported_together(NAME, Feature::Revisits, other));
    }
    // With revisits a path can be as long as there are labels.
    let steps = if revisits {
        f64::from(u32::MAX)
    } else {
        2.0 * f64::from(nodes + crate::soundness::PATIENCE)
    };
    let narrow = fits_64_bits(costs, nodes, arcs, steps)
        && columns().all(|column| fits_64_bits(column, nodes, arcs, steps));
    let to_all = want == Want::AllTargets;
    Ok(if narrow {
        dssr::narrow(
            &Graph::new(problem, objectives, to_all),
            want,
            techniques,
            states,
            problem.budget(),
        )
    } else {
        dssr::wide(
            &Graph::new(problem, objectives, to_all),
            want,
            techniques,
            states,
            problem.budget(),
        )
    })
}
