//! The answer for every target at once.

use std::fmt;
use std::hash::Hash;

use derive_where::derive_where;
use petgraph::visit::GraphBase;

use super::solution::Solution;
use super::status::{Counters, Status, Stop};
use crate::internal::{NetworkExt, OutcomeExt};
use crate::search::{Outcome, Outcomes, Prefix, Problem};
use crate::{Error, Network, Query, Weight};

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
        let added_costs = match self.reached[problem.target as usize] {
            Reached::By(path) if !problem.is_trivial() => self.found.added_costs(path),
            _ => Vec::new(),
        };
        let outcome = outcome
            .with_added_costs(added_costs)
            .with_counters(self.found.counters);
        let mut solution = outcome.into_solution(&self.network, &problem)?;
        // Like any list, the paths are exact at a limit on the cost, so one that just misses it hides no other.
        if (solution.status, solution.stop) == (Status::Unknown, Stop::Finished) {
            solution.status = Status::Infeasible;
        }
        Ok(solution)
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
