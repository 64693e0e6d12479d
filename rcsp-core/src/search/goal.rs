//! Searches whose answer is more than one path.

use crate::weight::convert::AnyWeight;
use crate::{Counters, Feature, Stop, Weight};

/// Which paths [`search_many`](crate::RcspSolver::search_many) is asked for.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Goal<C> {
    /// One path for each point of the Pareto front of the cost and these resources.
    #[non_exhaustive]
    ParetoFront {
        /// Indices of resources in the network.
        resources: Vec<usize>,
        /// Zero, or the slack of [`pareto_front_within`](crate::RcspSolver::pareto_front_within).
        /// A solver may ignore it: an exact front is thinned out afterwards.
        epsilon: f64,
    },
    /// The `k` cheapest paths, or all of them if there are fewer.
    #[non_exhaustive]
    KCheapest {
        /// At least 1.
        k: usize,
        /// Only paths that cost strictly less than this count.
        below: Option<C>,
    },
    /// The cheapest path to each node other than the source.
    AllTargets,
}

impl<C> Goal<C> {
    /// The exact front against the resources with these indices.
    pub fn pareto_front(resources: Vec<usize>) -> Self {
        Self::ParetoFront {
            resources,
            epsilon: 0.0,
        }
    }

    /// The `k` cheapest paths, of those that cost less than `below` if that is given.
    pub fn k_cheapest(k: usize, below: Option<C>) -> Self {
        Self::KCheapest { k, below }
    }

    /// The feature that a solver declares in order to be given this goal.
    pub fn feature(&self) -> Feature {
        match self {
            Self::ParetoFront { .. } => Feature::ParetoFront,
            Self::KCheapest { .. } => Feature::KCheapest,
            Self::AllTargets => Feature::AllTargets,
        }
    }
}

/// A path from the source, stored in an [`Outcomes`]. The default is the empty path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Prefix(pub(crate) usize);

/// The paths that a search found, in dense arc indices.
///
/// Paths may share prefixes, so that those to all targets take no more room than their tree.
/// Unless [`set_stop`](Self::set_stop) says otherwise, they are the complete and proven answer.
#[derive(Clone, Debug, Default)]
pub struct Outcomes {
    /// The tree of stored paths: each step is a shorter path and one more arc.
    steps: Vec<(Prefix, u32)>,
    /// Empty, or what a custom resource adds to the cost at each step.
    added_costs: Vec<f64>,
    pub(crate) paths: Vec<Prefix>,
    /// The paths given to [`add_arcs`](Self::add_arcs), which share no prefixes.
    pub(crate) whole_paths: Vec<Vec<u32>>,
    /// The nodes whose empty path is part of the answer.
    pub(crate) empty_paths: Vec<u32>,
    /// The list joins the answers of several searches, and so may be longer than was asked for.
    pub(crate) is_merged: bool,
    pub(crate) unbounded: Vec<u32>,
    pub(crate) stop: Stop,
    pub(crate) counters: Counters,
    pub(crate) is_thinned: bool,
    pub(crate) is_partial: bool,
    lower_bound: Option<AnyWeight>,
}

impl Outcomes {
    /// No paths yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// A copy of everything but the paths.
    pub(crate) fn without_paths(&self) -> Self {
        Self {
            unbounded: self.unbounded.clone(),
            stop: self.stop,
            counters: self.counters,
            is_thinned: self.is_thinned,
            is_partial: self.is_partial,
            lower_bound: self.lower_bound,
            ..Self::default()
        }
    }

    /// Stores `prefix` followed by `arc`.
    pub fn extend(&mut self, prefix: Prefix, arc: u32) -> Prefix {
        self.steps.push((prefix, arc));
        Prefix(self.steps.len())
    }

    /// Makes a stored path part of the answer.
    pub fn add_path(&mut self, path: Prefix) {
        self.paths.push(path);
    }

    /// Makes the path along `arcs` part of the answer. It shares no memory with the others.
    pub fn add_arcs(&mut self, arcs: Vec<u32>) {
        self.whole_paths.push(arcs);
    }

    /// Says that the search has used the `epsilon` of its [`Goal`], so the front must not be thinned out again.
    pub fn set_thinned(&mut self) {
        self.is_thinned = true;
    }

    /// No feasible path costs less than `bound`, which has the type of the network's costs. A complete
    /// answer needs no bound.
    pub fn set_lower_bound<C: Weight>(&mut self, bound: C) {
        self.lower_bound = Some(AnyWeight::of(bound));
    }

    pub(crate) fn lower_bound<C: Weight>(&self) -> Option<C> {
        self.lower_bound?.floor()
    }

    /// What a custom resource adds at the step in this position.
    pub(crate) fn added_cost(&self, position: usize) -> Option<f64> {
        self.added_costs.get(position).copied()
    }

    pub(crate) fn added_costs(&self, path: Prefix) -> Vec<f64> {
        let (mut costs, mut at) = (Vec::new(), path.0);
        while let Some(&cost) = at.checked_sub(1).and_then(|at| self.added_costs.get(at)) {
            costs.push(cost);
            at = self.steps[at - 1].0.0;
        }
        costs.reverse();
        costs
    }

    /// It is proven that feasible paths to `target` get cheaper without end.
    pub fn add_unbounded(&mut self, target: u32) {
        self.unbounded.push(target);
    }

    /// A limit of the [`Budget`](super::Budget) was reached, so the paths are only the best so far.
    pub fn set_stop(&mut self, stop: Stop) {
        self.stop = stop;
    }

    /// The work that the search did.
    pub fn set_counters(&mut self, counters: Counters) {
        self.counters = counters;
    }

    /// The work given to [`set_counters`](Self::set_counters).
    pub fn counters(&self) -> Counters {
        self.counters
    }

    /// Moves the paths of [`add_arcs`](Self::add_arcs) into the tree of stored paths.
    pub(crate) fn store_whole_paths(&mut self) {
        for arcs in std::mem::take(&mut self.whole_paths) {
            let path =
                (arcs.into_iter()).fold(Prefix::default(), |path, arc| self.extend(path, arc));
            self.add_path(path);
        }
    }

    /// The arcs of a stored path, last first.
    pub(crate) fn arcs_backward(&self, path: Prefix) -> impl Iterator<Item = u32> {
        let step = |prefix: Prefix| self.steps.get(prefix.0.checked_sub(1)?);
        std::iter::successors(step(path), move |(before, _)| step(*before)).map(|&(_, arc)| arc)
    }

    pub(crate) fn arcs(&self, path: Prefix) -> Vec<u32> {
        let mut arcs: Vec<u32> = self.arcs_backward(path).collect();
        arcs.reverse();
        arcs
    }
}

/// The tree of stored paths, and the costs of custom resources along it.
#[easy_ext::ext(OutcomesExt)]
pub impl Outcomes {
    /// Says that the search has chosen to end with only some of the paths.
    fn set_partial(&mut self) {
        self.is_partial = true;
    }

    /// The steps of the stored paths, numbered from 1. Each is the number of the step before it, or 0, and an arc.
    fn steps(&self) -> impl Iterator<Item = (usize, u32)> {
        self.steps.iter().map(|&(before, arc)| (before.0, arc))
    }

    /// The number of each path's last step.
    fn last_steps(&self) -> impl Iterator<Item = usize> {
        self.paths.iter().map(|path| path.0)
    }

    /// What a custom resource adds to the cost at each of the [`steps`](Self::steps).
    fn set_added_costs(&mut self, added_costs: Vec<f64>) {
        self.added_costs = added_costs;
    }
}
