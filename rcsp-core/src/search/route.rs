//! The first half of the walk: the rules on a path's nodes and arcs, apart from its totals.

use fixedbitset::FixedBitSet;

use super::problem::Problem;
use crate::internal::ProblemExt;
use crate::{Feature, Violation, Weight};

/// Clearing the bits of this many nodes of the network takes about as long as sorting one node of a path.
const NODES_PER_SORTED_NODE: usize = 2048;

impl<C: Weight, R: Weight> Problem<'_, C, R> {
    pub(crate) fn check_route(&self, arcs: &[u32]) -> Result<(), Violation> {
        let (network, mut nodes) = (self.network(), self.nodes_along(self.source(), arcs)?);
        let at = nodes[arcs.len()];
        let never_leaves_depot = self.has(Feature::Tours) && nodes.iter().all(|&node| node == at);
        if at != self.target() || never_leaves_depot || (self.is_trivial() && !arcs.is_empty()) {
            return Err(Violation::WrongEnds);
        }
        self.check_closures(&nodes, arcs)?;
        if !self.rules.touches_via_nodes(&nodes) {
            return Err(Violation::MissesVia);
        }
        self.check_turns(arcs)?;
        nodes.truncate(nodes.len() - usize::from(self.has(Feature::Tours)));
        match self.turns {
            _ if self.has(Feature::Revisits) => Ok(()),
            Some(_) if repeats(arcs.to_vec(), network.arc_count()) => Err(Violation::RepeatsArc),
            None if repeats(nodes, network.node_count()) => Err(Violation::RepeatsNode),
            _ => Ok(()),
        }
    }

    /// The nodes of a walk along `arcs` that begins `at` a node, if a path may follow each of them there.
    pub(super) fn nodes_along(&self, mut at: u32, arcs: &[u32]) -> Result<Vec<u32>, Violation> {
        let (network, mut nodes) = (self.network(), Vec::with_capacity(arcs.len() + 1));
        for (position, &arc) in arcs.iter().enumerate() {
            if !network.is_usable(arc) || self.is_closed(arc) || network.tail(arc) != at {
                return Err(Violation::BrokenAt(position));
            }
            if position > 0 && self.is_end_only(at) {
                return Err(Violation::CrossesEndOnly(position));
            }
            nodes.push(at);
            at = network.head(arc);
        }
        nodes.push(at);
        Ok(nodes)
    }

    pub(super) fn check_turns(&self, arcs: &[u32]) -> Result<(), Violation> {
        let Some(turns) = self.turns else {
            return Ok(());
        };
        let is_forbidden = |pair: &[u32]| turns.between(pair[0], pair[1]).is_none();
        let position = arcs.windows(2).position(is_forbidden);
        position.map_or(Ok(()), |position| {
            Err(Violation::ForbiddenTurn(position + 1))
        })
    }

    pub(super) fn check_closures(&self, nodes: &[u32], arcs: &[u32]) -> Result<(), Violation> {
        if !self.has(Feature::Closures) && !self.has(Feature::Thresholds) {
            return Ok(());
        }
        let rules = &self.rules;
        if let Some(position) = nodes.iter().position(|&node| rules.avoids_node(node)) {
            return Err(Violation::AvoidedNode(position));
        }
        for (position, (ends, &arc)) in nodes.windows(2).zip(arcs).enumerate() {
            if rules.avoid_arcs.binary_search(&(ends[0], ends[1])).is_ok()
                || rules.avoid_edges.binary_search(&arc).is_ok()
            {
                return Err(Violation::AvoidedArc(position));
            }
            if let Some(threshold) = rules.missed_threshold(arc) {
                let name = threshold.amounts().name().to_owned();
                return Err(Violation::BeyondThreshold(name, position));
            }
        }
        Ok(())
    }
}

/// Whether a node comes twice among `nodes`, which are below `count`.
pub fn repeats(mut nodes: Vec<u32>, count: u32) -> bool {
    if nodes.len() * NODES_PER_SORTED_NODE < count as usize {
        nodes.sort_unstable();
        return nodes.windows(2).any(|pair| pair[0] == pair[1]);
    }
    let mut seen = FixedBitSet::with_capacity(count as usize);
    nodes.iter().any(|&node| seen.put(node as usize))
}
