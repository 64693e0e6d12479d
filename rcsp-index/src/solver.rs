//! The solver whose preprocessing is an index.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rcsp_core::petgraph::visit::GraphBase;
use rcsp_core::search::{Goal, Outcome, Outcomes, Preprocessed, Problem};
use rcsp_core::{Error, Features, Network, RcspSolver, Weight};
use rcsp_kernel::driver::Driver;
use rcsp_kernel::plan::{EVERY_RULE, WITH_WINDOWS};
use rcsp_kernel::prepared_graph::Preparation;
use rcsp_kernel::relaxation::Origin;
use rcsp_kernel::{Technique, Techniques};

use crate::bounds::CoreHierarchy;
use crate::control::Control;
use crate::method::{Behind, IndexMethod};
use crate::shortcuts::ByPriority;

/// An exact solver whose [`prepare`](RcspSolver::prepare) builds an index, which can be [saved](Self::save) and
/// [loaded](Self::load).
///
/// It contracts nodes on rayon's current pool, keeps every shortcut that no witness path dominates, and stops at a
/// core. A query searches the core, the arcs up from the source and the arcs down to the target. It is fastest if
/// one resource was named to `prepare`, since the core then gets a hierarchy of its own that bounds every label at
/// once. The index bounds every query between two ends, whatever its rules. Tours, paths to all targets, networks
/// with a cycle of negative cost, and [`solve`](RcspSolver::solve) without `prepare` get nothing from it.
///
/// # Complexity
///
/// Building looks at a bounded number of arcs for each of the network's. It takes seconds on a road network, so
/// it pays from some thousands of queries on. Where contraction does not pay, as on grids, among hubs or on dense
/// graphs, it stops early and stays exact. A query is still exponential at worst.
///
/// # Sources
///
/// Geisberger, Sanders, Schultes and Delling, "Contraction hierarchies: faster and simpler hierarchical
/// routing in road networks" (2008), with a set of undominated shortcuts in place of the shortest.
///
/// # Example
///
/// ```
/// use rcsp_core::petgraph::graph::UnGraph;
/// use rcsp_core::{Network, Query, RcspSolver};
/// use rcsp_index::Index;
///
/// // A ring of cheap stretches, and one dear bridge across it.
/// let ring = (0..100).map(|node| (node, (node + 1) % 100, 1));
/// let graph = UnGraph::<(), u32>::from_edges(ring.chain([(0, 50, 80)]));
/// let network = Network::builder(&graph, |e| *e.weight()).resource("hops", |_| 1).build()?;
///
/// let index = Index::new().prepare(&network, &["hops"])?;
/// let mut searcher = index.searcher();
/// let query = Query::new(1.into(), 50.into());
/// assert_eq!(searcher.solve(&query.clone().limit("hops", 49))?.cost(), Some(49));
/// assert_eq!(searcher.solve(&query.limit("hops", 48))?.cost(), Some(81));
/// # Ok::<(), rcsp_core::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Index {
    behind: Behind,
    techniques: Techniques,
    on_progress: Option<Arc<dyn Fn(usize, usize) + Send + Sync>>,
    cancel: Option<Arc<AtomicBool>>,
}

impl Index {
    /// An index in front of the fastest exact solver for each problem.
    pub fn new() -> Self {
        Self::default()
    }

    /// An index in front of label setting.
    pub fn labeling() -> Self {
        Self {
            behind: Behind::Labeling,
            ..Self::default()
        }
    }

    /// An index in front of the exact Lagrangian solver.
    pub fn lagrange() -> Self {
        Self {
            behind: Behind::Lagrange,
            ..Self::default()
        }
    }

    /// Switches a technique off, to measure what it gains.
    #[must_use]
    pub fn without(self, technique: Technique) -> Self {
        Self {
            techniques: self.techniques.without(technique),
            ..self
        }
    }

    /// Calls `report(done, total)` now and then while the index is built, and last with the two equal.
    #[must_use]
    pub fn on_progress(self, report: impl Fn(usize, usize) + Send + Sync + 'static) -> Self {
        Self {
            on_progress: Some(Arc::new(report)),
            ..self
        }
    }

    /// Ends the building with [`Error::Cancelled`] once `flag` is set. Queries have a flag of their own.
    #[must_use]
    pub fn cancel_flag(self, flag: Arc<AtomicBool>) -> Self {
        Self {
            cancel: Some(flag),
            ..self
        }
    }

    pub(crate) fn driver<R: Weight>(&self, core: Option<CoreHierarchy>) -> Driver<IndexMethod, R> {
        let (behind, core) = (self.behind, core.map(Arc::new));
        Driver::new(
            IndexMethod {
                behind,
                core,
                has_lost_core: false,
            },
            self.techniques,
        )
    }

    /// [`RcspSolver::name`], for which no types need be known.
    pub fn name(&self) -> &'static str {
        match self.behind {
            Behind::Auto => "index",
            Behind::Labeling => "index-labeling",
            Behind::Lagrange => "index-lagrange",
        }
    }

    /// [`RcspSolver::supports`], likewise.
    pub fn supports(&self) -> Features {
        if self.behind == Behind::Lagrange {
            WITH_WINDOWS
        } else {
            EVERY_RULE
        }
    }
}

impl<G: GraphBase, C: Weight, R: Weight> RcspSolver<G, C, R> for Index {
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
        self.driver(None).check(problem, goal, false)
    }

    fn search(
        &self,
        _: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
    ) -> Result<Outcome<C>, Error> {
        self.driver(None).search(problem)
    }

    fn search_many(
        &self,
        _: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
        goal: &Goal<C>,
    ) -> Result<Outcomes, Error> {
        self.driver(None).search_many(problem, goal)
    }

    fn preprocess<'a>(
        &self,
        network: &Network<G, C, R>,
        resources: &[usize],
    ) -> Result<Box<dyn Preprocessed<G, C, R> + 'a>, Error> {
        let network = network.flat();
        let (report, cancel) = (self.on_progress.as_deref(), self.cancel.as_deref());
        let control = &Control::new(report, cancel, network.node_count());
        let origin = Origin::Built(Preparation::Index(&mut ByPriority { control }));
        let mut driver = self.driver(None).prepare_from(network, resources, origin);
        if let Some(graph) = driver.graph()
            && self.behind == Behind::Auto
            && !control.is_cancelled()
        {
            driver.method.core = CoreHierarchy::build(&graph.hierarchy, control).map(Arc::new);
        }
        if control.is_cancelled() {
            return Err(Error::Cancelled);
        }
        control.finish();
        Ok(Box::new(driver))
    }
}

impl fmt::Debug for Index {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Index")
            .field("behind", &self.behind)
            .field("techniques", &self.techniques)
            .finish_non_exhaustive()
    }
}
