//! What a solver builds ahead of its queries.

use std::any::Any;

use petgraph::visit::GraphBase;

use super::goal::{Goal, Outcomes};
use super::outcome::Outcome;
use super::problem::Problem;
use crate::{Error, LeastCost, Network, Weight};

/// One thread's search function. It owns its scratch memory, and takes the same arguments as
/// [`RcspSolver::search`](crate::RcspSolver::search).
pub type SearchFn<'a, G, C, R> =
    Box<dyn FnMut(&Network<G, C, R>, &Problem<'_, C, R>) -> Result<Outcome<C>, Error> + Send + 'a>;

/// What [`RcspSolver::preprocess`](crate::RcspSolver::preprocess) built: immutable, and shared
/// between threads.
pub trait Preprocessed<G: GraphBase, C: Weight, R: Weight = C>: Send + Sync {
    /// A search function for one thread. It is only ever given the network that was preprocessed.
    fn searcher(&self) -> SearchFn<'_, G, C, R>;

    /// Whether these searches are exact, heed `ProblemExt::below`, and stay off the arcs for which
    /// `ProblemExt::is_closed` holds. Otherwise a query with closures or several ends goes to the solver itself.
    #[doc(hidden)]
    fn takes_rules(&self) -> bool {
        false
    }

    /// This value as `Any`, so that a solver can find and save what it has built.
    #[doc(hidden)]
    fn as_any(&self) -> Option<&dyn Any> {
        None
    }

    /// What this becomes if the network that was preprocessed for `resources`, `old`, changes to `new`, for
    /// [`Prepared::updated`](crate::Prepared::updated). The two have the same nodes and arcs, but any of their values
    /// and bans may differ. `None`, the default, has the solver preprocess `new` from the start.
    fn updated<'a>(
        &self,
        _old: &Network<G, C, R>,
        _new: &Network<G, C, R>,
        _resources: &[usize],
    ) -> Option<Box<dyn Preprocessed<G, C, R> + 'a>>
    where
        Self: 'a,
    {
        None
    }

    /// Searches once, for [`Prepared::solve`](crate::Prepared::solve). The default makes a new
    /// [`searcher`](Self::searcher) each time; a solver can draw on a pool of scratch memory instead.
    ///
    /// # Errors
    /// As for [`RcspSolver::search`](crate::RcspSolver::search).
    fn search_once(
        &self,
        network: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
    ) -> Result<Outcome<C>, Error> {
        self.searcher()(network, problem)
    }

    /// Searches the preprocessed network for several paths, for [`Prepared::k_cheapest`](crate::Prepared::k_cheapest)
    /// and the like. `None`, the default, leaves that to the solver's own
    /// [`search_many`](crate::RcspSolver::search_many).
    fn search_many(
        &self,
        _network: &Network<G, C, R>,
        _problem: &Problem<'_, C, R>,
        _goal: &Goal<C>,
    ) -> Option<Result<Outcomes, Error>> {
        None
    }

    /// Searches problems that differ only in their sources, or only in their targets, and shares
    /// work between them, for [`Prepared::solve_matrix`](crate::Prepared::solve_matrix).
    ///
    /// The outcomes are in the order of `problems`, and the list may end early. Problems that get
    /// no outcome are then searched one by one, as all are by default.
    fn search_together(&self, _problems: &[Problem<'_, C, R>]) -> Vec<Option<Outcome<C>>> {
        Vec::new()
    }

    /// The same where only the costs are wanted. `None` leaves them to [`search_together`](Self::search_together).
    #[doc(hidden)]
    fn costs_together(&self, _problems: &[Problem<'_, C, R>]) -> Option<Vec<LeastCost<C>>> {
        None
    }
}
