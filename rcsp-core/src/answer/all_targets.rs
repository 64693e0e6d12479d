//! The answer for every target at once.

use std::collections::HashMap;
use std::fmt;
use std::hash::Hash;

use derive_where::derive_where;
use petgraph::visit::GraphBase;
use rustc_hash::FxHashMap;

use super::solution::Solution;
use super::status::{Counters, Status, Stop};
use crate::internal::{NetworkExt, OutcomeExt, OutcomesExt};
use crate::search::{Outcome, Outcomes, Prefix, Problem};
use crate::{Error, Network, Query, Weight};

#[derive(Clone, Copy)]
enum Reached {
    By(Prefix),
    Unbounded,
}

/// The cheapest paths from one source to every node, kept as a tree and written out on demand.
#[derive_where(Clone; C, R)]
pub struct AllTargets<G: GraphBase, C, R = C> {
    network: Network<G, C, R>,
    query: Query<G::NodeId, R>,
    found: Outcomes,
    reached: FxHashMap<u32, Reached>,
}

impl<G: GraphBase<NodeId: Hash + Eq>, C: Weight, R: Weight> AllTargets<G, C, R> {
    pub(crate) fn new(
        network: &Network<G, C, R>,
        query: &Query<G::NodeId, R>,
        found: Outcomes,
    ) -> Self {
        let flat = network.flat();
        let mut reached = FxHashMap::default();
        for &path in &found.paths {
            if let Some(last) = found.arcs_backward(path).next() {
                reached.insert(flat.head(last), Reached::By(path));
            }
        }
        for &node in &found.unbounded {
            reached.insert(node, Reached::Unbounded);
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
        let reached = self.reached.get(&problem.target).copied();
        let outcome = match (reached, self.found.stop) {
            _ if problem.is_trivial() => Outcome::of_empty_path(&problem),
            (Some(Reached::Unbounded), _) => Outcome::unbounded(),
            (Some(Reached::By(path)), Stop::Finished) => Outcome::optimal(self.found.arcs(path)),
            (None, Stop::Finished) => Outcome::infeasible(),
            (Some(Reached::By(path)), stop) => Outcome::stopped(stop, Some(self.found.arcs(path))),
            (None, stop) => Outcome::stopped(stop, None),
        };
        let added_costs = match reached {
            Some(Reached::By(path)) if !problem.is_trivial() => self.found.added_costs(path),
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

    /// The least cost of each node that a feasible path reaches. It writes out no path.
    ///
    /// # Errors
    /// [`Error::Stopped`] if the search did not finish; also if a cost is unbounded, or a total does not fit its type.
    pub fn costs(&self) -> Result<HashMap<G::NodeId, C>, Error> {
        let unbounded = || Error::invalid_query("the paths to a node get cheaper without end");
        let cost = |end: End<G, C, R>| Ok((end.node, end.totals.ok_or_else(unbounded)?.0));
        self.ends()?.into_iter().map(cost).collect()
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

/// A node that a feasible path reaches.
#[expect(missing_debug_implementations, reason = "not public API")]
pub struct End<G: GraphBase, C, R> {
    /// The node.
    pub node: G::NodeId,
    /// The number of its path's last step, or 0 for the empty path.
    pub step: usize,
    /// The cost and each resource's total, if that fits its type. `None` if the cost is unbounded.
    pub totals: Option<(C, Vec<Option<R>>)>,
}

/// The tree itself, in time that goes by its size.
#[easy_ext::ext(AllTargetsExt)]
pub impl<G: GraphBase<NodeId: Hash + Eq>, C: Weight, R: Weight> AllTargets<G, C, R> {
    /// The steps, numbered from 1. Each is the number of the step before it, an edge and the node that this leads to.
    fn steps(&self) -> impl Iterator<Item = (usize, G::EdgeId, G::NodeId)> {
        let network = &self.network;
        let ids = |(before, arc)| {
            (
                before,
                network.edge_id(arc),
                network.node_id(network.flat().head(arc)),
            )
        };
        self.found.steps().map(ids)
    }

    /// Walks the tree of a search that has finished, and lists the nodes that it reaches, in no order.
    fn ends(&self) -> Result<Vec<End<G, C, R>>, Error> {
        let problem = Problem::new(&self.network, &self.query)?;
        let stays = problem
            .is_feasible(&[])
            .then_some((problem.source(), Reached::By(Prefix::default())));
        let others = self
            .reached
            .iter()
            .filter(|(node, _)| **node != problem.source());
        let all = Vec::from_iter(others.map(|(&node, &reached)| (node, reached)).chain(stays));
        match self.found.stop {
            Stop::Finished if all.is_empty() => return Ok(Vec::new()),
            Stop::Finished => {}
            stop => return Err(Error::Stopped(stop)),
        }
        let (sums, mut ends) = (problem.walk_tree(&self.found)?, Vec::new());
        for (node, reached) in all {
            let (step, totals) = match reached {
                Reached::Unbounded => (0, None),
                Reached::By(Prefix(step)) => match problem.totals_at(&sums, step)? {
                    None => continue,
                    totals => (step, totals),
                },
            };
            let node = self.network.node_id(node);
            ends.push(End { node, step, totals });
        }
        Ok(ends)
    }
}

impl<G: GraphBase, C, R> fmt::Debug for AllTargets<G, C, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AllTargets")
            .field("paths", &self.found.paths.len())
            .finish_non_exhaustive()
    }
}
