//! Many queries on one network: shared preprocessing, and scratch memory for each thread.

mod lists;
mod matrix;
mod threads;
mod update;

use std::fmt;
use std::hash::Hash;
use std::ops::Deref;
use std::sync::Arc;

use derive_where::derive_where;
use petgraph::visit::GraphBase;

use self::threads::map_on_threads;
use crate::admission::{admit, solve_admitted};
use crate::internal::ProblemExt;
use crate::search::{Outcome, Preprocessed, Problem, SearchFn};
use crate::{Error, Features, Network, Query, Solution, Weight};

/// A solver without preprocessing, which can also [`preprocess`](crate::RcspSolver::preprocess) another network.
pub(crate) trait Unprepared<G: GraphBase, C: Weight, R: Weight>:
    Preprocessed<G, C, R>
{
    fn preprocess<'a>(
        &self,
        network: &Network<G, C, R>,
        resources: &[usize],
    ) -> Result<Box<dyn Preprocessed<G, C, R> + 'a>, Error>
    where
        Self: 'a;
}

/// A solver and a network, ready for many queries; made by
/// [`RcspSolver::prepare`](crate::RcspSolver::prepare).
///
/// It owns all that the solver needs and a handle to the network as it was, so it can live in a struct,
/// and later updates to the network do not reach it. `'a` is `'static` unless the solver borrows
/// something. Clones share all of that.
#[derive_where(Clone)]
pub struct Prepared<'a, G: GraphBase, C: Weight, R: Weight = C> {
    pub(crate) name: String,
    pub(crate) supported: Features,
    pub(crate) network: Network<G, C, R>,
    /// What was preprocessed: the network, or its line graph.
    pub(crate) searched: Network<G, C, R>,
    pub(crate) resources: Vec<usize>,
    pub(crate) preprocessed: Arc<dyn Preprocessed<G, C, R> + 'a>,
    /// The solver itself, for the answers that `preprocessed` leaves to it.
    pub(crate) unprocessed: Arc<dyn Unprepared<G, C, R> + 'a>,
}

impl<G: GraphBase, C: Weight, R: Weight> Prepared<'_, G, C, R> {
    /// The network as it was when it was prepared.
    pub fn network(&self) -> &Network<G, C, R> {
        &self.network
    }

    /// A searcher for one thread. Keep it: its first query allocates what the later ones reuse.
    pub fn searcher(&self) -> Searcher<'_, G, C, R> {
        Searcher {
            prepared: self,
            search: self.preprocessed.searcher(),
        }
    }

    /// Answers one query. Threads may call this at the same time.
    ///
    /// rcsp's solvers keep scratch memory for it from one call to the next. Another solver may set its
    /// own up for each call, which a [`searcher`](Self::searcher) avoids.
    ///
    /// # Errors
    /// As for [`Searcher::solve`].
    pub fn solve(&self, query: &Query<G::NodeId, R>) -> Result<Solution<G, C, R>, Error>
    where
        G::NodeId: Hash + Eq,
    {
        self.solve_with(query, |network, problem| {
            self.preprocessed.search_once(network, problem)
        })
    }

    fn solve_with(
        &self,
        query: &Query<G::NodeId, R>,
        mut search: impl FnMut(&Network<G, C, R>, &Problem<'_, C, R>) -> Result<Outcome<C>, Error>,
    ) -> Result<Solution<G, C, R>, Error>
    where
        G::NodeId: Hash + Eq,
    {
        self.require_prepared_limits(query)?;
        let problem = admit(self.solver(), &self.network, query, None)?;
        let by_pairs = self.preprocessed.takes_rules();
        let found = solve_admitted(&self.network, &problem, by_pairs, |network, problem| {
            if self.is_preprocessed(problem) {
                search(&self.searched, problem)
            } else {
                self.unprocessed.search_once(network, problem)
            }
        });
        self.confirmed(&problem, found?)
    }

    /// Whether the preprocessed search can take `problem`, to which a query has been reduced.
    fn is_preprocessed(&self, problem: &Problem<'_, C, R>) -> bool {
        problem.network().shares_arcs_with(self.searched.flat())
            && (!problem.has_closures() || self.preprocessed.takes_rules())
    }

    fn require_prepared_limits(&self, query: &Query<G::NodeId, R>) -> Result<(), Error> {
        let limits = query
            .resource_limits(self.network.flat())
            .chain(&query.lower_limits);
        let mut all = limits.chain(&query.rules.batteries);
        all.try_for_each(|(resource, _)| self.require_prepared(resource))
    }

    fn require_prepared(&self, resource: &str) -> Result<(), Error> {
        let index = self.network.flat().summed_index(resource)?;
        if self.resources.contains(&index) {
            return Ok(());
        }
        let name = resource.to_owned();
        Err(Error::NotPrepared { name })
    }

    /// The solver's name and features, against which queries are admitted.
    fn solver(&self) -> (&str, Features) {
        (&self.name, self.supported)
    }

    /// Answers the queries on rayon's current thread pool, and returns the answers in their order.
    pub fn solve_batch(
        &self,
        queries: &[Query<G::NodeId, R>],
    ) -> Vec<Result<Solution<G, C, R>, Error>>
    where
        G::NodeId: Hash + Eq + Send + Sync,
        G::EdgeId: Send + Sync,
    {
        map_on_threads(queries, || {
            let mut searcher = self.searcher();
            move |query: &_| searcher.solve(query)
        })
    }
}

/// Answers queries on a [`Prepared`] network, one at a time, reusing its scratch memory.
///
/// It dereferences to that network, so it answers fronts, lists and all targets too.
pub struct Searcher<'a, G: GraphBase, C: Weight, R: Weight = C> {
    prepared: &'a Prepared<'a, G, C, R>,
    search: SearchFn<'a, G, C, R>,
}

impl<G: GraphBase<NodeId: Hash + Eq>, C: Weight, R: Weight> Searcher<'_, G, C, R> {
    /// Answers one query. Nothing carries over from the queries before it.
    ///
    /// # Errors
    /// As for [`RcspSolver::solve`](crate::RcspSolver::solve); also if the query limits a
    /// resource that was not prepared.
    pub fn solve(&mut self, query: &Query<G::NodeId, R>) -> Result<Solution<G, C, R>, Error> {
        self.prepared.solve_with(query, &mut self.search)
    }
}

impl<'a, G: GraphBase, C: Weight, R: Weight> Deref for Searcher<'a, G, C, R> {
    type Target = Prepared<'a, G, C, R>;

    fn deref(&self) -> &Self::Target {
        self.prepared
    }
}

impl<G: GraphBase, C: Weight, R: Weight> fmt::Debug for Prepared<'_, G, C, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Prepared")
            .field("solver", &self.name)
            .field("network", &self.network)
            .finish()
    }
}

impl<G: GraphBase, C: Weight, R: Weight> fmt::Debug for Searcher<'_, G, C, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Searcher")
            .field("solver", &self.prepared.name)
            .finish_non_exhaustive()
    }
}

/// The parts that are read to save an index.
#[easy_ext::ext(PreparedExt)]
pub impl<G: GraphBase, C: Weight, R: Weight> Prepared<'_, G, C, R> {
    /// The network and the resources that `preprocess` was given.
    fn searched(&self) -> (&Network<G, C, R>, &[usize]) {
        (&self.searched, &self.resources)
    }

    /// What `preprocess` returned.
    fn preprocessed(&self) -> &dyn Preprocessed<G, C, R> {
        &*self.preprocessed
    }
}
