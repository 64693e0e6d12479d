//! The RevTree solver.

use rcsp_core::petgraph::visit::GraphBase;
use rcsp_core::search::{Budget, Outcome, Preprocessed, Problem};
use rcsp_core::{Error, Feature, Features, Network, RcspSolver, Weight};
use rcsp_kernel::{Technique, Techniques};

use crate::ready::{NAME, Ready};

/// The RevTree approximation.
///
/// Phase 1 grows a reverse tree from the target, which tells the least resource that each node still
/// needs. Phase 2 is Dijkstra's algorithm on the cost, with one label per node; it relaxes an arc only
/// if the reverse tree can complete the new label within the limit, the paper's condition (4).
///
/// With one resource it finds a path whenever there is one, at a cost of at most
/// `1 + `[`epsilon`](rcsp_core::Solution::epsilon) times the optimum. With several it keeps one
/// reverse tree for each, has no such guarantee, and may answer unknown. It says optimal only when
/// its lower bound proves it.
///
/// Negative values are shifted away by node potentials, and a negative cycle is refused. The guarantee
/// is then withdrawn: there is no epsilon. It still finds a path whenever there is one, unless a limit
/// on negative floats is met only up to rounding.
///
/// The paper leaves ties open. Here labels compare by cost and then by amounts, so that the cost
/// found depends on neither node order nor edge order.
///
/// # Complexity
///
/// O(*m* log *n*) time and O(*n* + *m*) memory, for the cost and for each limited resource.
///
/// # Source
///
/// A. A. Soldatenko, "Approximate algorithm for finding an optimal route in a network with a
/// constraint", DOI 10.17223/2226308X/12/52.
///
/// # Example
///
/// ```
/// use rcsp_core::petgraph::graph::DiGraph;
/// use rcsp_core::{Network, Query, RcspSolver, Status};
/// use rcsp_revtree::RevTree;
///
/// // Each edge has a cost and a delay.
/// let graph = DiGraph::<(), (u32, u32)>::from_edges([(0, 1, (2, 5)), (0, 1, (4, 1)), (1, 2, (1, 5)), (1, 2, (8, 1))]);
/// let network = Network::builder(&graph, |e| e.weight().0).resource("delay", |e| e.weight().1).build()?;
/// let solution = RevTree::new().solve(&network, &Query::new(0.into(), 2.into()).limit("delay", 6))?;
///
/// // The cheap label at node 1 leaves no room for the cheap way on. The optimum is 4 + 1.
/// assert_eq!((solution.status(), solution.cost()), (Status::Feasible, Some(2 + 8)));
/// # Ok::<(), rcsp_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct RevTree {
    techniques: Techniques,
}

impl RevTree {
    /// The solver.
    pub fn new() -> Self {
        Self::default()
    }

    /// Switches a technique off, to measure what it gains. RevTree uses landmarks and, of
    /// contraction, the removal of dead ends. Neither changes the cost that it finds.
    #[must_use]
    pub fn without(self, technique: Technique) -> Self {
        Self {
            techniques: self.techniques.without(technique),
        }
    }

    /// [`RcspSolver::name`], for which no types need be known.
    pub fn name(&self) -> &'static str {
        NAME
    }

    /// [`RcspSolver::supports`], likewise.
    pub fn supports(&self) -> Features {
        // No cycle helps when none is negative, so allowing revisits changes nothing.
        Features::PLAIN
            .with_reductions()
            .with(Feature::EndOnlyNodes)
            .with(Feature::NegativeCosts)
            .with(Feature::NegativeAmounts)
            .with(Feature::Revisits)
    }
}

impl<G: GraphBase, C: Weight, R: Weight> RcspSolver<G, C, R> for RevTree {
    fn name(&self) -> &str {
        self.name()
    }

    fn supports(&self) -> Features {
        self.supports()
    }

    fn search(
        &self,
        _: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
    ) -> Result<Outcome<C>, Error> {
        Ready::search_alone(problem)
    }

    fn preprocess<'a>(
        &self,
        network: &Network<G, C, R>,
        resources: &[usize],
    ) -> Result<Box<dyn Preprocessed<G, C, R> + 'a>, Error> {
        let (flat, budget) = (network.flat(), Budget::default());
        let ready = Ready::new(flat, resources, self.techniques, &budget);
        Ok(Box::new(ready))
    }
}
