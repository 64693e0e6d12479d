//! The steps around a search: validate the query, refuse what the solver lacks, answer the trivial
//! cases, and check the result.

use std::hash::Hash;

use petgraph::visit::GraphBase;

use crate::search::{Goal, Outcome, Outcomes, Problem};
use crate::weight::{is_finite, lesser};
use crate::{
    AllTargets, Error, Feature, Features, Network, PathSet, Place, Query, Solution, Status, Stop,
    Weight, reduce,
};

/// Checks the goal's own numbers, and that the query has a target just if the goal needs one.
fn check_goal<C: Weight>(goal: Option<&Goal<C>>, has_target: bool) -> Result<(), Error> {
    let reason = match goal {
        Some(Goal::AllTargets) if has_target => {
            "`solve_to_all` needs a query made by `Query::to_all`"
        }
        Some(Goal::AllTargets) => return Ok(()),
        _ if !has_target => "the query has no target: pass it to `solve_to_all`",
        Some(Goal::KCheapest { k: 0, .. }) => "k must be at least 1",
        Some(Goal::ParetoFront { epsilon, .. }) if !(0.0..=f64::MAX).contains(epsilon) => {
            "epsilon must be a finite number, and not negative"
        }
        Some(Goal::KCheapest { below, .. }) if !below.is_none_or(is_finite) => {
            return Err(Error::not_finite("the threshold", Place::Query));
        }
        _ => return Ok(()),
    };
    Err(Error::invalid_query(reason))
}

/// Validates the query, and refuses it if the solver lacks one of its features.
pub(crate) fn admit<'a, G: GraphBase<NodeId: Hash + Eq>, C: Weight, R: Weight>(
    (name, supported): (&str, Features),
    network: &'a Network<G, C, R>,
    query: &'a Query<G::NodeId, R>,
    goal: Option<&Goal<C>>,
) -> Result<Problem<'a, C, R>, Error> {
    check_goal(goal, query.target.is_some())?;
    let problem = Problem::new(network, query)?;
    let of_goal = goal.map(Goal::feature);
    let mut needed = of_goal.into_iter().chain(problem.features().iter());
    if let Some(feature) = needed.find(|&feature| !supported.contains(feature)) {
        return Err(Error::unsupported(name, feature));
    }
    for feature in [Feature::SeveralEnds, Feature::ViaNodes] {
        if query.target.is_none() && problem.has(feature) {
            let other = "paths to all targets";
            return Err(Error::unsupported_together(name, feature, other));
        }
    }
    Ok(problem)
}

/// Admits the query, calls `search` for its cheapest path, and checks that path.
pub fn solve_with<G: GraphBase<NodeId: Hash + Eq>, C: Weight, R: Weight>(
    solver: (&str, Features),
    network: &Network<G, C, R>,
    query: &Query<G::NodeId, R>,
    search: impl FnMut(&Network<G, C, R>, &Problem<'_, C, R>) -> Result<Outcome<C>, Error>,
) -> Result<Solution<G, C, R>, Error> {
    let problem = admit(solver, network, query, None)?;
    solve_admitted(network, &problem, false, search)
}

/// Answers an admitted problem. Several ends are joined into one search, unless `by_pairs` allows a
/// search for each pair and that turns out to be cheap.
pub(crate) fn solve_admitted<G: GraphBase, C: Weight, R: Weight>(
    network: &Network<G, C, R>,
    problem: &Problem<'_, C, R>,
    by_pairs: bool,
    mut search: impl FnMut(&Network<G, C, R>, &Problem<'_, C, R>) -> Result<Outcome<C>, Error>,
) -> Result<Solution<G, C, R>, Error> {
    let outcome = match problem.budget().check(0) {
        Err(stop) => Outcome::stopped(stop, None),
        Ok(()) if reduce::is_needed(problem) => {
            return reduce::solve_in_parts(network, problem, by_pairs, search);
        }
        Ok(()) if problem.is_trivial() => Outcome::of_empty_path(problem),
        Ok(()) => search(network, problem)?,
    };
    outcome.into_solution(network, problem)
}

/// Makes sure that rounding has not hidden a path within the limit on the cost.
///
/// A search for one path takes float costs that differ in their last digits for a tie, so it may pass over a
/// path within the limit for one beyond it. A list below a threshold is exact. Without one, such a tie stays unknown.
pub(crate) fn confirmed<G: GraphBase, C: Weight, R: Weight>(
    supported: Features,
    network: &Network<G, C, R>,
    problem: &Problem<'_, C, R>,
    found: Solution<G, C, R>,
    search: impl FnMut(&Network<G, C, R>, &Problem<'_, C, R>, &Goal<C>) -> Result<Outcomes, Error>,
) -> Result<Solution<G, C, R>, Error> {
    let has_no_path = found.path.is_none() && found.status != Status::Unbounded;
    let is_in_doubt = problem.below.is_some() && has_no_path && found.stop == Stop::Finished;
    if C::EPSILON == 0.0 || !is_in_doubt || !supported.contains(Feature::KCheapest) {
        return Ok(found);
    }
    let list = match list_admitted(network, problem, &Goal::k_cheapest(1, None), search) {
        Err(Error::Unsupported { .. }) => return Ok(found),
        list => list?,
    };
    let mut counters = found.counters;
    counters += list.counters();
    Ok(Solution {
        status: list.status(),
        lower_bound: list.lower_bound(),
        stop: list.stop(),
        counters,
        path: list.into_iter().next(),
        ..found
    })
}

/// Admits the query, calls `search` for the paths of `goal`, and checks them.
pub fn solve_set_with<G: GraphBase<NodeId: Hash + Eq>, C: Weight, R: Weight>(
    solver: (&str, Features),
    network: &Network<G, C, R>,
    query: &Query<G::NodeId, R>,
    goal: &Goal<C>,
    search: impl FnMut(&Network<G, C, R>, &Problem<'_, C, R>, &Goal<C>) -> Result<Outcomes, Error>,
) -> Result<PathSet<G, C, R>, Error> {
    let problem = admit(solver, network, query, Some(goal))?;
    list_admitted(network, &problem, goal, search)
}

fn list_admitted<G: GraphBase, C: Weight, R: Weight>(
    network: &Network<G, C, R>,
    problem: &Problem<'_, C, R>,
    goal: &Goal<C>,
    search: impl FnMut(&Network<G, C, R>, &Problem<'_, C, R>, &Goal<C>) -> Result<Outcomes, Error>,
) -> Result<PathSet<G, C, R>, Error> {
    let asked = match goal.clone() {
        Goal::KCheapest { k, below } => Goal::k_cheapest(k, lesser(below, problem.below)),
        // A path beyond the limit on the cost must not stand for one within it.
        Goal::ParetoFront { resources, .. } if problem.below.is_some() => {
            Goal::pareto_front(resources)
        }
        goal => goal,
    };
    let found = reduce::search_for_list(network, problem, &asked, search)?;
    PathSet::new(network, problem, goal, &found)
}

/// Admits the query, and calls `search` for the paths to all targets.
pub(crate) fn solve_to_all_with<G: GraphBase<NodeId: Hash + Eq>, C: Weight, R: Weight>(
    solver: (&str, Features),
    network: &Network<G, C, R>,
    query: &Query<G::NodeId, R>,
    search: impl FnMut(&Network<G, C, R>, &Problem<'_, C, R>, &Goal<C>) -> Result<Outcomes, Error>,
) -> Result<AllTargets<G, C, R>, Error> {
    let problem = admit(solver, network, query, Some(&Goal::AllTargets))?;
    let found = reduce::search_for_list(network, &problem, &Goal::AllTargets, search)?;
    Ok(AllTargets::new(network, query, found))
}

/// The indices of the resources of these names, sorted and without repeats.
pub(crate) fn resource_indices<G: GraphBase, C: Weight, R: Weight>(
    network: &Network<G, C, R>,
    names: &[&str],
) -> Result<Vec<usize>, Error> {
    let index = |name: &&str| network.flat().summed_index(name);
    let mut indices = names.iter().map(index).collect::<Result<Vec<_>, _>>()?;
    indices.sort_unstable();
    indices.dedup();
    Ok(indices)
}

pub(crate) fn front_goal<G: GraphBase, C: Weight, R: Weight>(
    network: &Network<G, C, R>,
    resources: &[&str],
    epsilon: f64,
) -> Result<Goal<C>, Error> {
    let resources = resource_indices(network, resources)?;
    Ok(Goal::ParetoFront { resources, epsilon })
}
