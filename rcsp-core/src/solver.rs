//! The trait that every solver implements.

use std::collections::HashMap;
use std::fmt;
use std::hash::Hash;
use std::sync::Arc;

use dyn_clone::DynClone;
use petgraph::visit::GraphBase;

use crate::admission::{
    admit, confirmed, front_goal, resource_indices, solve_admitted, solve_set_with,
    solve_to_all_with,
};
use crate::prepared::Unprepared;
use crate::reduce;
use crate::search::{Goal, Outcome, Outcomes, Preprocessed, Problem, SearchFn};
use crate::{AllTargets, Error, Features, Network, PathSet, Prepared, Query, Solution, Weight};

/// A solver for networks with the [`Ids`](crate::Ids) `G`, costs `C` and amounts `R`.
///
/// Users call [`solve`](Self::solve), or [`prepare`](Self::prepare) for many queries. A new solver
/// derives `Clone` and writes [`name`](Self::name) and [`search`](Self::search); the
/// [`search`](crate::search) module has an example. The trait works as `dyn RcspSolver<G, C, R>`,
/// and a boxed solver is a solver.
#[auto_impl::auto_impl(Box)]
pub trait RcspSolver<G: GraphBase, C: Weight, R: Weight = C>: DynClone + Send + Sync {
    /// A short name for tables and messages.
    fn name(&self) -> &str;

    /// The features that the solver handles. A problem with any other is refused before the search.
    fn supports(&self) -> Features {
        Features::PLAIN
    }

    /// For solver authors: tells, without a search, whether the solver refuses a problem whose features it
    /// supports one by one. `goal` is `None` for the cheapest path. Only [`check`](Self::check) asks this, so the
    /// searches must refuse the same problems themselves.
    ///
    /// # Errors
    /// The refusal. The default has none.
    fn check_problem(
        &self,
        problem: &Problem<'_, C, R>,
        goal: Option<&Goal<C>>,
    ) -> Result<(), Error> {
        let _ = (problem, goal);
        Ok(())
    }

    /// For solver authors: searches for the cheapest path. `network` is there for the caller's
    /// ids, which few solvers need.
    ///
    /// # Errors
    /// Only for faults: no path, and running out of time, are outcomes.
    fn search(
        &self,
        network: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
    ) -> Result<Outcome<C>, Error>;

    /// For solver authors: searches for several paths. It is called only with goals whose
    /// [`feature`](Goal::feature) the solver supports.
    ///
    /// # Errors
    /// The default refuses every goal.
    fn search_many(
        &self,
        network: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
        goal: &Goal<C>,
    ) -> Result<Outcomes, Error> {
        let _ = (network, problem);
        Err(Error::unsupported(self.name(), goal.feature()))
    }

    /// For solver authors: builds what speeds up later queries that limit only `resources`, given
    /// as indices. By default, prepared queries go to [`search`](Self::search).
    ///
    /// # Errors
    /// Only for faults, as for [`search`](Self::search).
    fn preprocess<'a>(
        &self,
        network: &Network<G, C, R>,
        resources: &[usize],
    ) -> Result<Box<dyn Preprocessed<G, C, R> + 'a>, Error>
    where
        Self: 'a,
    {
        let _ = (network, resources);
        Ok(Box::new(Unprocessed(dyn_clone::clone_box(self))))
    }

    /// Tells, without a search, whether the solver takes a query. `goal` is `None` for the cheapest path.
    ///
    /// # Errors
    /// The query does not suit the network, or the solver refuses it.
    fn check(
        &self,
        network: &Network<G, C, R>,
        query: &Query<G::NodeId, R>,
        goal: Option<&Goal<C>>,
    ) -> Result<(), Error>
    where
        G::NodeId: Hash + Eq,
    {
        let problem = admit((self.name(), self.supports()), network, query, goal)?;
        reduce::try_for_each_part(network, &problem, goal, |part| {
            self.check_problem(part, goal)
        })
    }

    /// Answers one query. The path is walked again before it is returned.
    ///
    /// # Errors
    /// The query does not suit the network, the solver lacks a feature of the problem, or a total
    /// of the answer does not fit its type.
    fn solve(
        &self,
        network: &Network<G, C, R>,
        query: &Query<G::NodeId, R>,
    ) -> Result<Solution<G, C, R>, Error>
    where
        G::NodeId: Hash + Eq,
    {
        let supported = self.supports();
        let problem = admit((self.name(), supported), network, query, None)?;
        let found = solve_admitted(network, &problem, false, |network, problem| {
            self.search(network, problem)
        });
        confirmed(
            supported,
            network,
            &problem,
            found?,
            |network, problem, goal| self.search_many(network, problem, goal),
        )
    }

    /// Prepares for many queries on the network as it is now. They may limit, or ask for fronts against, only `resources`.
    ///
    /// # Errors
    /// The network has no resource of one of the names.
    fn prepare<'a>(
        &self,
        network: &Network<G, C, R>,
        resources: &[&str],
    ) -> Result<Prepared<'a, G, C, R>, Error>
    where
        Self: 'a,
    {
        prepare_with(self, network, resources, |searched, resources| {
            self.preprocess(searched, resources)
        })
    }

    /// One feasible path for each point of the Pareto front of the cost against `resources`: those
    /// that no feasible path matches in all of these totals and beats in one.
    ///
    /// # Errors
    /// As for [`solve`](Self::solve).
    fn pareto_front(
        &self,
        network: &Network<G, C, R>,
        query: &Query<G::NodeId, R>,
        resources: &[&str],
    ) -> Result<PathSet<G, C, R>, Error>
    where
        G::NodeId: Hash + Eq,
    {
        path_set(self, network, query, &front_goal(network, resources, 0.0)?)
    }

    /// Fewer paths, which stand for the Pareto front within a factor of `1 + epsilon`: for each
    /// feasible path, one of them has at most that many times its cost and its total of each of
    /// `resources`. Below zero, a total may be higher by `epsilon` times its size.
    ///
    /// The status is then feasible, and the guarantee holds if the search has
    /// [finished](crate::Stop::Finished).
    ///
    /// # Errors
    /// As for [`solve`](Self::solve); also if `epsilon` is negative or not finite.
    fn pareto_front_within(
        &self,
        network: &Network<G, C, R>,
        query: &Query<G::NodeId, R>,
        resources: &[&str],
        epsilon: f64,
    ) -> Result<PathSet<G, C, R>, Error>
    where
        G::NodeId: Hash + Eq,
    {
        let goal = front_goal(network, resources, epsilon)?;
        path_set(self, network, query, &goal)
    }

    /// The `k` cheapest feasible paths. Paths differ if their edges do.
    ///
    /// # Errors
    /// As for [`solve`](Self::solve); also if `k` is zero.
    fn k_cheapest(
        &self,
        network: &Network<G, C, R>,
        query: &Query<G::NodeId, R>,
        k: usize,
    ) -> Result<PathSet<G, C, R>, Error>
    where
        G::NodeId: Hash + Eq,
    {
        path_set(self, network, query, &Goal::KCheapest { k, below: None })
    }

    /// The `k` cheapest of the feasible paths that cost strictly less than `threshold`. In column
    /// generation, an empty set with status infeasible proves that no column prices out.
    ///
    /// # Errors
    /// As for [`k_cheapest`](Self::k_cheapest); also if the threshold is not finite.
    fn k_cheapest_below(
        &self,
        network: &Network<G, C, R>,
        query: &Query<G::NodeId, R>,
        k: usize,
        threshold: C,
    ) -> Result<PathSet<G, C, R>, Error>
    where
        G::NodeId: Hash + Eq,
    {
        path_set(self, network, query, &Goal::k_cheapest(k, Some(threshold)))
    }

    /// The cheapest feasible path to every node, in one search, for a [`Query::to_all`].
    ///
    /// # Errors
    /// As for [`solve`](Self::solve); also if the query has a target.
    fn solve_to_all(
        &self,
        network: &Network<G, C, R>,
        query: &Query<G::NodeId, R>,
    ) -> Result<AllTargets<G, C, R>, Error>
    where
        G::NodeId: Hash + Eq,
    {
        let solver = (self.name(), self.supports());
        solve_to_all_with(solver, network, query, |network, problem, goal| {
            self.search_many(network, problem, goal)
        })
    }

    /// Each node that a feasible path reaches, with its least cost, for a [`Query::to_all`]. Under a limit on the cost
    /// or on a resource that never falls, rcsp's solvers read only the arcs within that range.
    ///
    /// # Errors
    /// As for [`solve_to_all`](Self::solve_to_all) and [`AllTargets::costs`].
    fn reachable(
        &self,
        network: &Network<G, C, R>,
        query: &Query<G::NodeId, R>,
    ) -> Result<HashMap<G::NodeId, C>, Error>
    where
        G::NodeId: Hash + Eq,
    {
        self.solve_to_all(network, query)?.costs()
    }
}

dyn_clone::clone_trait_object!(<G: GraphBase, C: Weight, R: Weight> RcspSolver<G, C, R>);

impl<G: GraphBase, C: Weight, R: Weight> fmt::Debug for dyn RcspSolver<G, C, R> + '_ {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("RcspSolver").field(&self.name()).finish()
    }
}

fn path_set<G: GraphBase<NodeId: Hash + Eq>, C: Weight, R: Weight>(
    solver: &(impl RcspSolver<G, C, R> + ?Sized),
    network: &Network<G, C, R>,
    query: &Query<G::NodeId, R>,
    goal: &Goal<C>,
) -> Result<PathSet<G, C, R>, Error> {
    let named = (solver.name(), solver.supports());
    solve_set_with(named, network, query, goal, |network, problem, goal| {
        solver.search_many(network, problem, goal)
    })
}

/// [`RcspSolver::prepare`], with `preprocess` in place of the solver's own.
pub fn prepare_with<'a, G: GraphBase, C: Weight, R: Weight, E: From<Error>>(
    solver: &(impl RcspSolver<G, C, R> + ?Sized + 'a),
    network: &Network<G, C, R>,
    resources: &[&str],
    preprocess: impl FnOnce(
        &Network<G, C, R>,
        &[usize],
    ) -> Result<Box<dyn Preprocessed<G, C, R> + 'a>, E>,
) -> Result<Prepared<'a, G, C, R>, E> {
    let resources = resource_indices(network, resources)?;
    let searched = network.without_turns(network.line_graph(None, false).as_deref());
    Ok(Prepared {
        name: solver.name().to_owned(),
        supported: solver.supports(),
        network: network.clone(),
        preprocessed: preprocess(&searched, &resources)?.into(),
        searched,
        unprocessed: Arc::new(Unprocessed(dyn_clone::clone_box(solver))),
        resources,
    })
}

/// The prepared form of a solver without preprocessing: a copy of the solver.
struct Unprocessed<S: ?Sized>(Box<S>);

impl<G: GraphBase, C: Weight, R: Weight, S: RcspSolver<G, C, R> + ?Sized> Preprocessed<G, C, R>
    for Unprocessed<S>
{
    fn searcher(&self) -> SearchFn<'_, G, C, R> {
        Box::new(|network, problem| self.0.search(network, problem))
    }

    fn search_many(
        &self,
        network: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
        goal: &Goal<C>,
    ) -> Option<Result<Outcomes, Error>> {
        Some(self.0.search_many(network, problem, goal))
    }
}

impl<G: GraphBase, C: Weight, R: Weight, S: RcspSolver<G, C, R> + ?Sized> Unprepared<G, C, R>
    for Unprocessed<S>
{
    fn preprocess<'a>(
        &self,
        network: &Network<G, C, R>,
        resources: &[usize],
    ) -> Result<Box<dyn Preprocessed<G, C, R> + 'a>, Error>
    where
        Self: 'a,
    {
        self.0.preprocess(network, resources)
    }
}
