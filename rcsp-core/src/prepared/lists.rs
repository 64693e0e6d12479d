//! Answers with several paths, on a prepared network.

use std::collections::HashMap;
use std::hash::Hash;

use petgraph::visit::GraphBase;

use super::Prepared;
use crate::admission::{confirmed, front_goal, solve_set_with, solve_to_all_with};
use crate::search::{Goal, Outcomes, Problem};
use crate::{AllTargets, Error, Network, PathSet, Query, Solution, Weight};

impl<G: GraphBase<NodeId: Hash + Eq>, C: Weight, R: Weight> Prepared<'_, G, C, R> {
    /// As [`RcspSolver::pareto_front`](crate::RcspSolver::pareto_front), on the prepared network.
    ///
    /// # Errors
    /// As for that method; also if a resource was not prepared.
    pub fn pareto_front(
        &self,
        query: &Query<G::NodeId, R>,
        resources: &[&str],
    ) -> Result<PathSet<G, C, R>, Error> {
        self.pareto_front_within(query, resources, 0.0)
    }

    /// As [`RcspSolver::pareto_front_within`](crate::RcspSolver::pareto_front_within), on the prepared network.
    ///
    /// # Errors
    /// As for that method; also if a resource was not prepared.
    pub fn pareto_front_within(
        &self,
        query: &Query<G::NodeId, R>,
        resources: &[&str],
        epsilon: f64,
    ) -> Result<PathSet<G, C, R>, Error> {
        for resource in resources {
            self.require_prepared(resource)?;
        }
        self.path_set(query, &front_goal(&self.network, resources, epsilon)?)
    }

    /// As [`RcspSolver::k_cheapest`](crate::RcspSolver::k_cheapest), on the prepared network.
    ///
    /// # Errors
    /// As for that method; also if a resource was not prepared.
    pub fn k_cheapest(
        &self,
        query: &Query<G::NodeId, R>,
        k: usize,
    ) -> Result<PathSet<G, C, R>, Error> {
        self.path_set(query, &Goal::KCheapest { k, below: None })
    }

    /// As [`RcspSolver::k_cheapest_below`](crate::RcspSolver::k_cheapest_below), on the prepared network.
    ///
    /// # Errors
    /// As for that method; also if a resource was not prepared.
    pub fn k_cheapest_below(
        &self,
        query: &Query<G::NodeId, R>,
        k: usize,
        threshold: C,
    ) -> Result<PathSet<G, C, R>, Error> {
        let below = Some(threshold);
        self.path_set(query, &Goal::KCheapest { k, below })
    }

    /// As [`RcspSolver::solve_to_all`](crate::RcspSolver::solve_to_all), on the prepared network.
    ///
    /// # Errors
    /// As for that method; also if a resource was not prepared.
    pub fn solve_to_all(&self, query: &Query<G::NodeId, R>) -> Result<AllTargets<G, C, R>, Error> {
        self.require_prepared_limits(query)?;
        let (solver, network) = (self.solver(), &self.network);
        solve_to_all_with(solver, network, query, |network, problem, goal| {
            self.search_many(network, problem, goal)
        })
    }

    /// As [`RcspSolver::reachable`](crate::RcspSolver::reachable), on the prepared network.
    ///
    /// # Errors
    /// As for that method; also if a resource was not prepared.
    pub fn reachable(&self, query: &Query<G::NodeId, R>) -> Result<HashMap<G::NodeId, C>, Error> {
        self.solve_to_all(query)?.costs()
    }

    pub(super) fn confirmed(
        &self,
        problem: &Problem<'_, C, R>,
        found: Solution<G, C, R>,
    ) -> Result<Solution<G, C, R>, Error> {
        let network = &self.network;
        confirmed(
            self.supported,
            network,
            problem,
            found,
            |network, problem, goal| self.search_many(network, problem, goal),
        )
    }

    fn path_set(
        &self,
        query: &Query<G::NodeId, R>,
        goal: &Goal<C>,
    ) -> Result<PathSet<G, C, R>, Error> {
        self.require_prepared_limits(query)?;
        let (solver, network) = (self.solver(), &self.network);
        solve_set_with(solver, network, query, goal, |network, problem, goal| {
            self.search_many(network, problem, goal)
        })
    }

    /// Runs the preprocessed search if it takes the problem, and otherwise the solver's own.
    fn search_many(
        &self,
        network: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
        goal: &Goal<C>,
    ) -> Result<Outcomes, Error> {
        let prepared = || self.preprocessed.search_many(&self.searched, problem, goal);
        let found = self.is_preprocessed(problem).then(prepared).flatten();
        let found = found.or_else(|| self.unprocessed.search_many(network, problem, goal));
        found.unwrap_or_else(|| Err(Error::unsupported(&self.name, goal.feature())))
    }
}
