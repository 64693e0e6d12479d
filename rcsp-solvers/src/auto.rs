//! The default solver.

use rcsp_core::petgraph::visit::GraphBase;
use rcsp_core::search::{Goal, Outcome, Outcomes, Preprocessed, Problem};
use rcsp_core::{Error, Features, Network, RcspSolver, Weight};
use rcsp_kernel::driver::Driver;
use rcsp_kernel::plan::EVERY_RULE;
use rcsp_kernel::{Technique, Techniques};
use rcsp_labeling::internal::try_both_ends;
use rcsp_lagrange::internal::Fastest;

use crate::compiled;

/// The fastest exact solver that supports the problem.
///
/// It solves a query's plain relaxation as [`Lagrange`](crate::Lagrange) does, after a brief try of
/// [`Labeling`](crate::Labeling) on a small network; see those two for their complexity and sources. If the path
/// then breaks a rule, label setting under every rule goes on from those bounds. The choice of method may change
/// between releases, but the cost of the answer will not.
///
/// It takes every feature. It refuses revisits where the search might not end: together with negative amounts that
/// are no battery's and cannot be shifted away, and together with negative costs if there is a battery or a window
/// on the cost.
///
/// # Example
///
/// ```
/// use rcsp_solvers::petgraph::graph::DiGraph;
/// use rcsp_solvers::{Auto, Network, Query, RcspSolver, Status};
///
/// // Each edge has a price and a delay.
/// let graph = DiGraph::<(), (u32, u32)>::from_edges([(0, 1, (1, 9)), (0, 1, (4, 2)), (1, 2, (1, 3))]);
/// let network = Network::builder(&graph, |e| e.weight().0).resource("delay", |e| e.weight().1).build()?;
/// let within = |most| Auto::new().solve(&network, &Query::new(0.into(), 2.into()).limit("delay", most));
///
/// assert_eq!(within(10)?.cost(), Some(5));
/// assert_eq!(within(4)?.status(), Status::Infeasible);
/// # Ok::<(), rcsp_solvers::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Auto {
    techniques: Techniques,
}

impl Auto {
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
        "auto"
    }

    /// [`RcspSolver::supports`], likewise.
    pub fn supports(&self) -> Features {
        EVERY_RULE
    }
}

impl<G: GraphBase, C: Weight, R: Weight> RcspSolver<G, C, R> for Auto {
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
        Driver::new(Fastest, self.techniques).check(problem, goal, false)
    }

    fn search(
        &self,
        _: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
    ) -> Result<Outcome<C>, Error> {
        let is_on = self.techniques.uses(Technique::Bidirectional);
        let settled = is_on.then(|| try_both_ends(problem, false));
        (settled.flatten()).map_or_else(|| compiled::search(problem, self.techniques), Ok)
    }

    fn search_many(
        &self,
        _: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
        goal: &Goal<C>,
    ) -> Result<Outcomes, Error> {
        Driver::new(Fastest, self.techniques).search_many(problem, goal)
    }

    fn preprocess<'a>(
        &self,
        network: &Network<G, C, R>,
        resources: &[usize],
    ) -> Result<Box<dyn Preprocessed<G, C, R> + 'a>, Error> {
        let driver = Driver::new(Fastest, self.techniques);
        Ok(Box::new(driver.prepare(network.flat(), resources)))
    }
}
