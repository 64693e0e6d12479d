//! The exact Lagrangian solver.

use rcsp_core::petgraph::visit::GraphBase;
use rcsp_core::search::{Goal, Outcome, Preprocessed, Problem};
use rcsp_core::{Error, Features, Network, RcspSolver, Weight};
use rcsp_kernel::driver::Driver;
use rcsp_kernel::plan::WITH_WINDOWS;
use rcsp_kernel::{Technique, Techniques};

use crate::gap::CloseGap;

/// Lagrangian relaxation, made exact.
///
/// It finds the multipliers as [`Larac`](crate::Larac) does, drops the nodes that their trees rule
/// out, and closes the remaining gap by label setting pruned with those trees. It takes upper
/// limits and windows on any number of resources, and a battery. Negative values are shifted away by node
/// potentials. Where a cycle is negative, or the best path breaks a rule that the bounds leave out, the last stage
/// of [`Labeling`](rcsp_labeling::Labeling) answers.
///
/// # Complexity
///
/// It takes the time of [`Larac`](crate::Larac), and then that of label setting on what is left: exponential at
/// worst, and small where the bound is near the optimum.
///
/// # Sources
///
/// Handler and Zang, "A dual algorithm for the constrained shortest path problem" (1980), close the
/// gap by ranking paths. Reducing the network by the multipliers' trees is from Beasley and
/// Christofides, "An algorithm for the resource constrained shortest path problem" (1989).
///
/// # Example
///
/// ```
/// use rcsp_core::petgraph::graph::DiGraph;
/// use rcsp_core::{Network, Query, RcspSolver, Status};
/// use rcsp_lagrange::Lagrange;
///
/// // Three ways, each with a cost and a delay. The second lies above the line between the others.
/// let graph = DiGraph::<(), (u32, u32)>::from_edges([(0, 1, (10, 50)), (0, 1, (60, 30)), (0, 1, (90, 10))]);
/// let network = Network::builder(&graph, |e| e.weight().0).resource("delay", |e| e.weight().1).build()?;
/// let solution = Lagrange::new().solve(&network, &Query::new(0.into(), 1.into()).limit("delay", 30))?;
///
/// assert_eq!((solution.status(), solution.cost()), (Status::Optimal, Some(60)));
/// # Ok::<(), rcsp_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Lagrange {
    techniques: Techniques,
}

impl Lagrange {
    /// The solver, with every technique on.
    pub fn new() -> Self {
        Self::default()
    }

    /// Switches a technique off, to measure what it gains.
    #[must_use]
    pub fn without(self, technique: Technique) -> Self {
        Self {
            techniques: self.techniques.without(technique),
        }
    }

    /// [`RcspSolver::name`], for which no types need be known.
    pub fn name(&self) -> &'static str {
        "lagrange"
    }

    /// [`RcspSolver::supports`], likewise.
    pub fn supports(&self) -> Features {
        WITH_WINDOWS
    }
}

impl<G: GraphBase, C: Weight, R: Weight> RcspSolver<G, C, R> for Lagrange {
    fn name(&self) -> &str {
        self.name()
    }

    fn supports(&self) -> Features {
        self.supports()
    }

    fn check_problem(
        &self,
        problem: &Problem<'_, C, R>,
        goal: Option<&Goal<C>>,
    ) -> Result<(), Error> {
        Driver::new(CloseGap, self.techniques).check(problem, goal, false)
    }

    fn search(
        &self,
        _: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
    ) -> Result<Outcome<C>, Error> {
        Driver::new(CloseGap, self.techniques).search(problem)
    }

    fn preprocess<'a>(
        &self,
        network: &Network<G, C, R>,
        resources: &[usize],
    ) -> Result<Box<dyn Preprocessed<G, C, R> + 'a>, Error> {
        let driver = Driver::new(CloseGap, self.techniques);
        Ok(Box::new(driver.prepare(network.flat(), resources)))
    }
}
