//! What both parts of the experiment share: the settings, and the way a comparison is run.

use rcsp_core::petgraph::graph::NodeIndex;
use rcsp_core::{Ids, Network, RcspSolver};
use rcsp_solvers::RevTree;

use crate::{Case, Comparison, Error, Results};

pub(super) type Cases = [Case<NodeIndex, i64>];

/// The solvers' positions in every comparison here.
pub(super) const REVTREE: usize = 0;
pub(super) const EXACT: usize = 1;

#[derive(Clone, Copy)]
pub(super) struct Settings {
    pub(super) seed: u64,
    pub(super) queries: usize,
    /// How many of the queries HiGHS answers.
    pub(super) sample: usize,
}

/// Runs the experiment's comparisons, and counts their queries as one.
pub(super) struct Lab<'a> {
    pub(super) settings: Settings,
    pub(super) on_progress: &'a dyn Fn(usize, usize),
    pub(super) done: usize,
    pub(super) total: usize,
}

impl Lab<'_> {
    /// RevTree against `exact`. Results come back only if both answered everything, and agree.
    pub(super) fn compare(
        &mut self,
        network: &Network<Ids, i64>,
        exact: &(dyn RcspSolver<Ids, i64> + 'static),
        cases: &Cases,
    ) -> Result<Results<i64>, Error> {
        let results = Comparison::new(network)
            .solver(&RevTree::new())
            .solver(exact)
            .on_progress(|done, _| (self.on_progress)(self.done + done, self.total))
            .run(cases);
        self.done += cases.len();
        if let Some(contradiction) = results.contradictions().first() {
            return Err(Error::Contradiction(contradiction.clone()));
        }
        let mut runs = results.queries().iter().flat_map(|query| query.runs());
        if let Some(failure) = runs.find_map(|run| run.status().err()) {
            return Err(rcsp_core::Error::Solver(failure.to_string()).into());
        }
        drop(runs);
        Ok(results)
    }
}
