//! What a solver builds ahead of its queries.

use petgraph::visit::GraphBase;

use super::outcome::Outcome;
use super::problem::Problem;
use crate::{Error, Network, Weight};

/// One thread's search function. It owns its scratch memory, and takes the same arguments as
/// [`RcspSolver::search`](crate::RcspSolver::search).
pub type SearchFn<'a, G, C, R> =
    Box<dyn FnMut(&Network<G, C, R>, &Problem<'_, C, R>) -> Result<Outcome<C>, Error> + Send + 'a>;

/// What [`RcspSolver::preprocess`](crate::RcspSolver::preprocess) built: immutable, and shared
/// between threads.
pub trait Preprocessed<G: GraphBase, C: Weight, R: Weight = C>: Send + Sync {
    /// A search function for one thread. It is only ever given the network that was preprocessed.
    fn searcher(&self) -> SearchFn<'_, G, C, R>;

    /// Searches once, for [`Prepared::solve`](crate::Prepared::solve). rcsp's own solvers keep scratch
    /// memory for this.
    #[doc(hidden)]
    fn search_once(
        &self,
        network: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
    ) -> Result<Outcome<C>, Error> {
        self.searcher()(network, problem)
    }
}
