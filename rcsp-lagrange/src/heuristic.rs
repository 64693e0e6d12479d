//! The Lagrangian phase as a solver of its own.

use rcsp_core::petgraph::visit::GraphBase;
use rcsp_core::search::{Outcome, Preprocessed, Problem};
use rcsp_core::{Error, Features, Network, RcspSolver, Weight};
use rcsp_kernel::bounds::bounding_search::BoundingSearch;
use rcsp_kernel::bounds::reduce;
use rcsp_kernel::driver::Driver;
use rcsp_kernel::method::Method;
use rcsp_kernel::plan::SIGNED;
use rcsp_kernel::proof::Flow;
use rcsp_kernel::state::QueryState;
use rcsp_kernel::weights::weighted_sum::single_columns;
use rcsp_kernel::{Technique, Techniques};

use crate::dual::Dual;
use crate::least_use::{LeastUse, NAME};
use crate::maximise;

/// The maximisation runs until only rounding is left.
const TOLERANCE: f64 = 1e-9;

/// Dual maximisation alone: a path, a lower bound and the
/// [multipliers](rcsp_core::Solution::multipliers), from a handful of shortest-path trees.
///
/// With one resource this is LARAC. It keeps a cheap path above the limit and a path within it, takes
/// the multiplier at which the two are equally long, and replaces one of them by a shortest path under
/// that multiplier until none is shorter. It finds a path whenever there is one. With several
/// resources it uses cutting planes, and may answer unknown. It says optimal only when the gap is closed.
///
/// Negative values are shifted away by node potentials, and a negative cycle is refused. With negative
/// float amounts, a limit that the path meets only up to rounding can leave the answer unknown.
///
/// # Complexity
///
/// One tree of O(*m* log *n*) time for each step. There are seldom more than ten steps, and never more
/// than twenty for the cost and for each resource.
///
/// # Sources
///
/// Handler and Zang, "A dual algorithm for the constrained shortest path problem" (1980). The name is
/// from Jüttner, Szviatovszki, Mécs and Rajkó, "Lagrange relaxation based method for the QoS routing
/// problem" (2001).
///
/// # Example
///
/// ```
/// use rcsp_core::petgraph::graph::DiGraph;
/// use rcsp_core::{Network, Query, RcspSolver, Status};
/// use rcsp_lagrange::Larac;
///
/// // Three ways, each with a cost and a delay. The second lies above the line between the others.
/// let graph = DiGraph::<(), (u32, u32)>::from_edges([(0, 1, (10, 50)), (0, 1, (60, 30)), (0, 1, (90, 10))]);
/// let network = Network::builder(&graph, |e| e.weight().0).resource("delay", |e| e.weight().1).build()?;
/// let solution = Larac::new().solve(&network, &Query::new(0.into(), 1.into()).limit("delay", 30))?;
///
/// // No multiplier makes the optimum, 60, a shortest path. The bound is the line's height at the limit.
/// assert_eq!((solution.status(), solution.cost()), (Status::Feasible, Some(90)));
/// assert_eq!(solution.lower_bound(), Some(50));
/// assert_eq!(solution.multipliers().collect::<Vec<_>>(), [("delay", 2.0)]);
/// # Ok::<(), rcsp_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Larac {
    techniques: Techniques,
}

impl Larac {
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
        NAME
    }

    /// [`RcspSolver::supports`], likewise.
    pub fn supports(&self) -> Features {
        SIGNED
    }
}

impl<G: GraphBase, C: Weight, R: Weight> RcspSolver<G, C, R> for Larac {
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
        Driver::new(DualOnly, self.techniques).search(problem)
    }

    fn preprocess<'a>(
        &self,
        network: &Network<G, C, R>,
        resources: &[usize],
    ) -> Result<Box<dyn Preprocessed<G, C, R> + 'a>, Error> {
        let driver = Driver::new(DualOnly, self.techniques);
        Ok(Box::new(driver.prepare(network.flat(), resources)))
    }
}

/// The method of [`Larac`].
#[derive(Clone)]
struct DualOnly;

impl Method for DualOnly {
    type Scratch = ();
    type LastStage = LeastUse;
    const IS_EXACT: bool = false;

    fn solve_plain(
        &self,
        search: &mut BoundingSearch<'_>,
        state: &mut QueryState<'_>,
        (): &mut (),
    ) -> Flow {
        let mut dual = Dual::new(state);
        // A query that the first trees settle needs no multiplier on any resource.
        state.multipliers.clone_from(&dual.multipliers);
        if search.is_goal_directed() {
            return maximise::on_whole_graph(&mut dual, search, state, TOLERANCE)
                .map_continue(drop);
        }
        let mut graph = reduce(search, &single_columns(state.width()), state)?;
        maximise::on_reduced_graph(&mut dual, &mut graph, state, TOLERANCE)
    }
}
