//! An index that makes exact queries fast: preprocess once, then ask for any ends and limits.
//!
//! It contracts nodes as contraction hierarchies do (`order`), keeps every shortcut that no
//! `witness` path dominates, and stops at a core. A query runs the usual solver on the core, the
//! arcs up from the source and the arcs down to the target.

mod order;
mod potential;
mod witness;

use std::fmt;
use std::sync::Arc;

use rcsp_core::petgraph::visit::GraphBase;
use rcsp_core::search::{Goal, Outcome, Outcomes, Preprocessed, Problem};
use rcsp_core::{Error, Features, Network, RcspSolver, Weight};
use rcsp_kernel::Techniques;
use rcsp_kernel::driver::{self, Effort};
pub use rcsp_kernel::{Technique, UnknownTechnique};
use rcsp_labeling::internal::{self, Setting};
use rcsp_lagrange::internal::CloseGap;

use order::Deep;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Behind {
    #[default]
    Auto,
    Labeling,
    Lagrange,
}

/// An exact solver whose [`prepare`](RcspSolver::prepare) builds an index in memory.
///
/// Building takes seconds on a road network, so it pays from some thousands of queries on. Where
/// contraction does not pay, as on dense or random graphs, it stops early and stays exact. The
/// index serves queries with nothing negative, no windows, no lower limits and no tour. Other
/// queries, and [`solve`](RcspSolver::solve) without `prepare`, just search.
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

    fn close_gap(&self) -> CloseGap {
        CloseGap {
            labels_first: self.behind == Behind::Auto,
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
            driver::FEATURES
        } else {
            internal::FEATURES
        }
    }

    fn search(
        &self,
        _: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
    ) -> Result<Outcome<C>, Error> {
        match self.behind {
            Behind::Labeling => internal::search(Setting::EXACT, self.techniques, problem),
            _ => internal::search(self.close_gap(), self.techniques, problem),
        }
    }

    fn search_many(
        &self,
        _: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
        goal: &Goal<C>,
    ) -> Result<Outcomes, Error> {
        internal::search_many(problem, goal, self.techniques, None)
    }

    fn preprocess<'a>(
        &self,
        network: &Network<G, C, R>,
        resources: &[usize],
    ) -> Result<Box<dyn Preprocessed<G, C, R> + 'a>, Error> {
        let effort = Effort::Index(&mut Deep(self.on_progress.as_deref().unwrap_or(&|_, _| {})));
        Ok(match self.behind {
            Behind::Labeling => internal::preprocess(
                Setting::EXACT,
                self.techniques,
                network.flat(),
                resources,
                effort,
            ),
            _ => internal::preprocess(
                self.close_gap(),
                self.techniques,
                network.flat(),
                resources,
                effort,
            ),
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
