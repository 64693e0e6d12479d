//! Everything around a search: the query is validated and admitted, and its trivial cases answered.

use std::hash::Hash;

use petgraph::visit::GraphBase;

use crate::search::{Goal, Outcome, Outcomes, Prefix, Problem};
use crate::weight::is_finite;
use crate::{Error, Features, Network, PathSet, Place, Query, Solution, Status, Weight};

/// Validates the query, and refuses it if the solver lacks one of its features.
pub(crate) fn admit<'a, G: GraphBase<NodeId: Hash + Eq>, C: Weight, R: Weight>(
    (name, supported): (&str, Features),
    network: &'a Network<G, C, R>,
    query: &'a Query<G::NodeId, R>,
    goal: Option<&Goal<C>>,
) -> Result<Problem<'a, C, R>, Error> {
    let reason = match (goal, query.target) {
        (Some(Goal::AllTargets), None) => None,
        (Some(Goal::AllTargets), Some(_)) => {
            Some("`solve_to_all` needs a query made by `Query::to_all`")
        }
        (_, None) => Some("the query has no target: pass it to `solve_to_all`"),
        (Some(Goal::KCheapest { k: 0, .. }), _) => Some("k must be at least 1"),
        (Some(Goal::ParetoFront { epsilon, .. }), _) if !(0.0..=f64::MAX).contains(epsilon) => {
            Some("epsilon must be a finite number, and not negative")
        }
        (
            Some(Goal::KCheapest {
                below: Some(threshold),
                ..
            }),
            _,
        ) if !is_finite(*threshold) => {
            return Err(Error::not_finite("the threshold", Place::Query));
        }
        _ => None,
    };
    if let Some(reason) = reason {
        return Err(Error::InvalidQuery { reason });
    }
    let problem = Problem::new(network, query)?;
    let mut needed = goal
        .map(Goal::feature)
        .into_iter()
        .chain(problem.features().iter());
    match needed.find(|&feature| !supported.contains(feature)) {
        Some(feature) => Err(Error::unsupported(name, feature)),
        None => Ok(problem),
    }
}

/// Everything around a search for one path, prepared or not.
pub fn solve_with<G: GraphBase<NodeId: Hash + Eq>, C: Weight, R: Weight>(
    solver: (&str, Features),
    network: &Network<G, C, R>,
    query: &Query<G::NodeId, R>,
    search: impl FnOnce(&Problem<'_, C, R>) -> Result<Outcome<C>, Error>,
) -> Result<Solution<G, C, R>, Error> {
    let problem = admit(solver, network, query, None)?;
    let outcome = match problem.budget().check(0) {
        Err(stop) => Outcome::stopped(stop, None),
        Ok(()) if problem.is_trivial() => Outcome::of_empty_path(&problem),
        Ok(()) => search(&problem)?,
    };
    outcome.into_solution(network, &problem)
}

/// Everything around a search for a set of paths.
pub fn solve_set_with<G: GraphBase<NodeId: Hash + Eq>, C: Weight, R: Weight>(
    solver: (&str, Features),
    network: &Network<G, C, R>,
    query: &Query<G::NodeId, R>,
    goal: &Goal<C>,
    search: impl FnOnce(&Problem<'_, C, R>) -> Result<Outcomes, Error>,
) -> Result<PathSet<G, C, R>, Error> {
    let problem = admit(solver, network, query, Some(goal))?;
    if !problem.is_trivial() {
        return PathSet::new(network, &problem, goal, &search(&problem)?);
    }
    let mut found = Outcomes::new();
    if Outcome::of_empty_path(&problem).status() == Status::Optimal {
        found.add_path(Prefix::default());
    }
    PathSet::new(network, &problem, goal, &found)
}
