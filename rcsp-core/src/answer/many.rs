//! Answers that hold several paths.

use std::cmp::Ordering;
use std::fmt;
use std::hash::Hash;
use std::time::Duration;

use derive_where::derive_where;
use petgraph::visit::GraphBase;

use super::path::Path;
use super::solution::Solution;
use super::status::{Counters, Status, Stop};
use crate::search::{AnswerSize, Outcome, Outcomes, Prefix, Problem};
use crate::{Error, Network, Query, Weight};

/// An answer is built this far whatever the limits say, so that a search which has used them up
/// still hands over what it found. More would overrun the limits further.
const GRACE_TIME: Duration = Duration::from_millis(100);
const GRACE_BYTES: usize = 1 << 20;

/// A Pareto front, or the k cheapest paths.
#[derive_where(Clone, PartialEq; C, R)]
#[derive_where(Debug; C, R, G::NodeId, G::EdgeId)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(bound(serialize = "Path<G, C, R>: serde::Serialize, C: serde::Serialize")),
    serde(bound(
        deserialize = "Path<G, C, R>: serde::Deserialize<'de>, C: serde::Deserialize<'de>"
    ))
)]
pub struct PathSet<G: GraphBase, C, R = C> {
    status: Status,
    paths: Vec<Path<G, C, R>>,
    stop: Stop,
    counters: Counters,
}

impl<G: GraphBase, C: Weight, R: Weight> PathSet<G, C, R> {
    pub(crate) fn new(
        network: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
        found: &Outcomes,
    ) -> Result<Self, Error> {
        let mut paths = Vec::new();
        let stop = if found.unbounded.is_empty() {
            Self::verify(network, problem, found, &mut paths)?
        } else {
            found.stop
        };
        paths.sort_by(|a, b| {
            (a.cost, &a.totals)
                .partial_cmp(&(b.cost, &b.totals))
                .unwrap_or(Ordering::Equal)
        });
        let status = match (stop, paths.is_empty()) {
            _ if !found.unbounded.is_empty() => Status::Unbounded,
            (Stop::Finished, false) => Status::Optimal,
            (Stop::Finished, true) => Status::Infeasible,
            (_, false) => Status::Feasible,
            (_, true) => Status::Unknown,
        };
        Ok(Self {
            status,
            paths,
            stop,
            counters: found.counters,
        })
    }

    /// Walks as many of the paths as the query's budget has room for, and tells why that ended.
    fn verify(
        network: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
        found: &Outcomes,
        paths: &mut Vec<Path<G, C, R>>,
    ) -> Result<Stop, Error> {
        let (budget, mut size) = (problem.budget(), AnswerSize::default());
        for &path in &found.paths {
            let spent = match budget.check(size.bytes().saturating_sub(GRACE_BYTES)) {
                Err(Stop::TimeLimit | Stop::Cancelled) if size.time() < GRACE_TIME => None,
                result => result.err(),
            };
            match spent {
                Some(stop) if found.stop == Stop::Finished => return Ok(stop),
                Some(_) => break,
                None => {}
            }
            let arcs = found.arcs(path);
            size.add(arcs.len());
            match network.path(problem, &arcs) {
                // A stopped search has not shown that the answer needs this path.
                Err(Error::Overflow { .. }) if found.stop != Stop::Finished => {}
                path => paths.push(path?),
            }
        }
        Ok(found.stop)
    }

    /// Optimal if the set is proven complete, and feasible if a limit on the search cut it short.
    /// Infeasible if it is proven empty: no path obeys the limits and the threshold, if any.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The paths, cheapest first.
    pub fn paths(&self) -> &[Path<G, C, R>] {
        &self.paths
    }

    /// The paths by value.
    pub fn into_paths(self) -> Vec<Path<G, C, R>> {
        self.paths
    }

    /// Why the search ended.
    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// The work that the search did.
    pub fn counters(&self) -> Counters {
        self.counters
    }
}

#[derive(Clone, Copy)]
enum Reached {
    No,
    By(Prefix),
    Unbounded,
}

/// The cheapest paths from one source to every node, kept as a tree and written out on demand.
#[derive_where(Clone; C, R)]
pub struct AllTargets<G: GraphBase, C, R = C> {
    network: Network<G, C, R>,
    query: Query<G::NodeId, R>,
    found: Outcomes,
    reached: Vec<Reached>,
}

impl<G: GraphBase<NodeId: Hash + Eq>, C: Weight, R: Weight> AllTargets<G, C, R> {
    pub(crate) fn new(
        network: &Network<G, C, R>,
        query: &Query<G::NodeId, R>,
        found: Outcomes,
    ) -> Self {
        let flat = network.flat();
        let mut reached = vec![Reached::No; flat.node_count() as usize];
        for &path in &found.paths {
            if let Some(last) = found.arcs_backward(path).next() {
                reached[flat.head(last) as usize] = Reached::By(path);
            }
        }
        for &node in &found.unbounded {
            reached[node as usize] = Reached::Unbounded;
        }
        Self {
            network: network.clone(),
            query: query.clone(),
            found,
            reached,
        }
    }

    /// The answer for one target. Its counters are those of the whole search.
    ///
    /// # Errors
    /// The target is not in the network, or a total of its path does not fit its type.
    pub fn solution(&self, target: G::NodeId) -> Result<Solution<G, C, R>, Error> {
        let mut problem = Problem::new(&self.network, &self.query)?;
        problem.target = self.network.require_node(target, "target")?;
        let outcome = match (self.reached[problem.target as usize], self.found.stop) {
            _ if problem.is_trivial() => Outcome::of_empty_path(&problem),
            (Reached::Unbounded, _) => Outcome::unbounded(),
            (Reached::By(path), Stop::Finished) => Outcome::optimal(self.found.arcs(path)),
            (Reached::No, Stop::Finished) => Outcome::infeasible(),
            (Reached::By(path), stop) => Outcome::stopped(stop, Some(self.found.arcs(path))),
            (Reached::No, stop) => Outcome::stopped(stop, None),
        };
        outcome
            .with_counters(self.found.counters)
            .into_solution(&self.network, &problem)
    }

    /// Why the search ended.
    pub fn stop(&self) -> Stop {
        self.found.stop
    }

    /// The work that the search did.
    pub fn counters(&self) -> Counters {
        self.found.counters
    }
}

impl<G: GraphBase, C, R> fmt::Debug for AllTargets<G, C, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AllTargets")
            .field("paths", &self.found.paths.len())
            .finish_non_exhaustive()
    }
}
