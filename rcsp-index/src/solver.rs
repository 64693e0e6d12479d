//! The solver whose preprocessing is an index.

use std::fmt;
use std::sync::Arc;

use rcsp_auto::Policy;
use rcsp_core::petgraph::visit::GraphBase;
use rcsp_core::search::{Goal, Outcome, Outcomes, Preprocessed, Problem};
use rcsp_core::{Error, Features, Network, RcspSolver, Weight};
use rcsp_kernel::prepared_graph::Preparation;
use rcsp_kernel::{Technique, Techniques, driver};
use rcsp_labeling::internal::LabelSetting;
use rcsp_lagrange::internal::CloseGap;

use crate::order::ByPriority;

/// The solver that searches the index.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Behind {
    #[default]
    Auto,
    Labeling,
    Lagrange,
}

/// An exact solver whose [`prepare`](RcspSolver::prepare) builds an index in memory.
///
/// It contracts nodes one by one, keeps every shortcut that no witness path dominates, and stops at a
/// core. A query runs the usual solver on the core, the arcs up from the source and the arcs down to
/// the target. The index serves single paths, fronts, the k cheapest paths and matrices, also with
/// windows and negative values. Queries with a negative cycle, a lower limit or a tour, and [`solve`](RcspSolver::solve) without `prepare`, just search.
///
/// # Complexity
///
/// The work for each node is capped, and the core's arcs never grow by much more than a quarter.
/// Building takes seconds on a road network, so it pays from some thousands of queries on. Where
/// contraction does not pay, as on dense or random graphs, it stops early and stays exact. A query is
/// still exponential at worst.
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
}

impl<G: GraphBase, C: Weight, R: Weight> RcspSolver<G, C, R> for Index {
    fn name(&self) -> &str {
        match self.behind {
            Behind::Auto => "index",
            Behind::Labeling => "index-labeling",
            Behind::Lagrange => "index-lagrange",
        }
    }

    fn supports(&self) -> Features {
        if self.behind == Behind::Lagrange {
            driver::REDUCIBLE
        } else {
            rcsp_auto::FEATURES
        }
    }

    fn search(
        &self,
        _: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
    ) -> Result<Outcome<C>, Error> {
        match self.behind {
            Behind::Auto => driver::search(Policy, self.techniques, problem),
            Behind::Labeling => driver::search(LabelSetting, self.techniques, problem),
            Behind::Lagrange => driver::search(CloseGap, self.techniques, problem),
        }
    }

    fn search_many(
        &self,
        _: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
        goal: &Goal<C>,
    ) -> Result<Outcomes, Error> {
        rcsp_auto::search_many(problem, goal, self.techniques)
    }

    fn preprocess<'a>(
        &self,
        network: &Network<G, C, R>,
        resources: &[usize],
    ) -> Result<Box<dyn Preprocessed<G, C, R> + 'a>, Error> {
        let report = self.on_progress.as_deref().unwrap_or(&|_, _| {});
        let (index, network) = (
            Preparation::Index(&mut ByPriority { report }),
            network.flat(),
        );
        Ok(match self.behind {
            Behind::Auto => {
                driver::preprocess_with(Policy, self.techniques, network, resources, index)
            }
            Behind::Labeling => {
                driver::preprocess_with(LabelSetting, self.techniques, network, resources, index)
            }
            Behind::Lagrange => {
                driver::preprocess_with(CloseGap, self.techniques, network, resources, index)
            }
        })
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
