//! The distances to a target in every lane, and the sweeps below the core that all ways to find them share.

use multiversion::multiversion;
use rcsp_kernel::graph::direction::Direction::{Backward, Forward};
use rcsp_kernel::hierarchy::layout::Hierarchy;
use rcsp_kernel::hierarchy::query_graph::QueryGraph;

use super::lengths::{Lengths, Multipliers};

/// For each node of a query's graph and each lane, a length that no feasible way to the target is below if it climbs,
/// crosses the core and descends. Some optimal path is such a way from each of its nodes on.
pub trait Distances {
    /// The distances from a node on a climb or the descent, or from one that has been worked out.
    fn from(&self, node: u32) -> &Lengths;

    /// Makes the distances final of those `nodes` that are in the core.
    fn work_out(&mut self, _nodes: impl Iterator<Item = u32>) {}
}

/// Where a node's lengths are kept: at its rank if it has one, and otherwise at its number in the query's graph.
#[inline(always)]
pub fn number(ranks: &[u32], node: u32) -> usize {
    ranks.get(node as usize).copied().unwrap_or(node) as usize
}

/// Takes the target's lengths up its descent, to the core.
#[multiversion(targets("x86_64+avx2"))]
pub fn sweep_descent(
    graphs: (&Hierarchy, &QueryGraph),
    multipliers: &Multipliers,
    ranks: &[u32],
    lengths: &mut [Lengths],
) {
    let (hierarchy, graph) = graphs;
    for &node in graph.side(Backward).iter().rev() {
        let rest = lengths[graph.index(node) as usize];
        for arc in hierarchy.arcs(node, Backward) {
            let arc = hierarchy.arc(arc);
            lengths[number(ranks, graph.index(arc.tail))]
                .relax(&multipliers.lengths(arc.scaled), &rest);
        }
    }
}

/// Takes the final lengths of the core down the climbs, to their sources.
#[multiversion(targets("x86_64+avx2"))]
pub fn sweep_climb(
    graphs: (&Hierarchy, &QueryGraph),
    multipliers: &Multipliers,
    ranks: &[u32],
    lengths: &mut [Lengths],
) {
    let (hierarchy, graph) = graphs;
    for &node in graph.side(Forward).iter().rev() {
        let mut least = lengths[graph.index(node) as usize];
        for arc in hierarchy.arcs(node, Forward) {
            let arc = hierarchy.arc(arc);
            let rest = &lengths[number(ranks, graph.index(arc.head))];
            least.relax(&multipliers.lengths(arc.scaled), rest);
        }
        lengths[graph.index(node) as usize] = least;
    }
}
