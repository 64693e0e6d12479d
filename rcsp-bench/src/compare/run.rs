//! What each solver did on one query.

use std::hash::Hash;
use std::time::Duration;

use rcsp_core::petgraph::visit::GraphBase;
use rcsp_core::{Counters, Error, Network, Path, Solution, Status, Stop, Weight};

/// All solvers' runs on one query.
#[derive(Clone, Debug)]
pub struct QueryResult<C> {
    pub(super) tightness: Option<f64>,
    pub(super) optimum: Option<C>,
    pub(super) runs: Vec<Run<C>>,
}

impl<C: Copy> QueryResult<C> {
    /// The cost that a solver proved optimal and no solver beat.
    pub fn optimum(&self) -> Option<C> {
        self.optimum
    }

    /// One run for each solver, in the order of [`Results::summaries`](crate::Results::summaries).
    pub fn runs(&self) -> &[Run<C>] {
        &self.runs
    }
}

/// Why a solver gave no answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// It returned an error, on this query or in preparing.
    #[error(transparent)]
    Error(Error),
    /// It panicked with this message, on this query or in preparing.
    #[error("it panicked: {0}")]
    Panicked(String),
    /// It ran far past the time limit, on this query or an earlier one, and was given up.
    #[error("it ran far past the time limit and was given up; it may have slowed the others since")]
    Hung,
}

/// One solver's run on one query.
#[derive(Clone, Debug)]
pub struct Run<C> {
    pub(super) status: Result<Status, Failure>,
    pub(super) cost: Option<C>,
    /// What the solver said that its path costs.
    pub(super) stated_cost: Option<C>,
    pub(super) arcs: usize,
    /// The size of the terms of its cost, by which a sum of floats rounds.
    pub(super) magnitude: f64,
    pub(super) lower_bound: Option<C>,
    pub(crate) epsilon: Option<f64>,
    pub(super) gap: Option<f64>,
    /// Whether it finished with the optimum, proven or not, or with a proof that there is none.
    pub(super) solved: bool,
    stop: Stop,
    counters: Counters,
    time: Duration,
}

impl<C: Weight> Run<C> {
    pub(super) fn failed(failure: Failure, time: Duration) -> Self {
        Self {
            status: Err(failure),
            cost: None,
            stated_cost: None,
            arcs: 0,
            magnitude: 0.0,
            lower_bound: None,
            epsilon: None,
            gap: None,
            solved: false,
            stop: Stop::Finished,
            counters: Counters::default(),
            time,
        }
    }

    pub(super) fn answered<G: GraphBase<NodeId: Hash + Eq>, R: Weight>(
        network: &Network<G, C, R>,
        solution: &Solution<G, C, R>,
        verified: Option<&Path<G, C, R>>,
        time: Duration,
    ) -> Self {
        Self {
            status: Ok(solution.status()),
            cost: verified.map(Path::cost),
            stated_cost: solution.cost(),
            arcs: verified.map_or(0, |path| path.edges().len()),
            magnitude: verified.map_or(0.0, |path| magnitude(network, path)),
            lower_bound: solution.lower_bound(),
            epsilon: solution.epsilon(),
            gap: None,
            solved: false,
            stop: solution.stop(),
            counters: solution.counters(),
            time,
        }
    }

    /// What the solver answered.
    ///
    /// # Errors
    /// Why it gave no answer.
    pub fn status(&self) -> Result<Status, &Failure> {
        self.status.as_ref().copied()
    }

    /// The cost of its path, as walked again.
    pub fn cost(&self) -> Option<C> {
        self.cost
    }

    /// Its lower bound.
    pub fn lower_bound(&self) -> Option<C> {
        self.lower_bound
    }

    /// `(cost - optimum) / |optimum|`, if it has a path and the optimum is known. It is infinite
    /// for a miss of an optimum of zero.
    pub fn gap(&self) -> Option<f64> {
        self.gap
    }

    /// Why its search ended.
    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// The work that it did.
    pub fn counters(&self) -> Counters {
        self.counters
    }

    /// The whole time of the query, path included.
    pub fn time(&self) -> Duration {
        self.time
    }
}

/// The sum of the absolute costs along a path, which is its cost unless some cancel.
fn magnitude<G: GraphBase<NodeId: Hash + Eq>, C: Weight, R: Weight>(
    network: &Network<G, C, R>,
    path: &Path<G, C, R>,
) -> f64 {
    let (flat, whole) = (network.flat(), path.cost().approx().abs());
    if C::EPSILON == 0.0 || !flat.costs().has_negatives() {
        return whole;
    }
    let size = |cost: C| cost.approx().abs();
    let nodes = || {
        path.nodes()
            .iter()
            .filter_map(|&node| network.node_index(node))
    };
    let arcs = (nodes().zip(path.edges())).filter_map(|(tail, &edge)| {
        flat.out_arcs(tail)
            .find(|&arc| network.edge_id(arc) == edge)
    });
    let at_nodes = nodes().map(|node| size(flat.costs().node(node)));
    whole.max(
        arcs.map(|arc| size(flat.costs().arc(arc)))
            .chain(at_nodes)
            .sum(),
    )
}
