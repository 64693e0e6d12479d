//! The arcs of a query's graph, as a graph for a tree to grow on.

use rcsp_core::search::Dijkstra;

use super::a_star::SearchGraph;
use crate::graph::direction::Direction;
use crate::hierarchy::layout::Hierarchy;
use crate::hierarchy::query_graph::QueryGraph;
use crate::weights::weighted_sum::{ArcLength, typical_length};

/// A query's graph in one direction, under one tree's multipliers.
#[derive(Clone, Copy)]
pub(super) struct QueryArcs<'a> {
    hierarchy: &'a Hierarchy,
    graph: &'a QueryGraph,
    direction: Direction,
    length: ArcLength<'a>,
}

impl<'a> QueryArcs<'a> {
    /// The arcs that a tree from the target follows. The `multipliers` go by position in the hierarchy's rows.
    #[inline]
    pub(super) fn backward(
        hierarchy: &'a Hierarchy,
        graph: &'a QueryGraph,
        multipliers: &'a [u64],
    ) -> Self {
        Self {
            hierarchy,
            graph,
            direction: Direction::Backward,
            length: ArcLength::new(multipliers),
        }
    }

    /// The same arcs, followed in `direction`.
    #[inline]
    pub(super) fn going(self, direction: Direction) -> Self {
        Self { direction, ..self }
    }

    pub(super) fn typical_length(&self) -> f64 {
        typical_length(self.length.multipliers, &self.hierarchy.typical)
    }

    /// Empties `tree` for a search whose keys grow by about this `share` of an arc's length at each step.
    pub(super) fn reset(&self, tree: &mut Dijkstra<u64>, share: f64) {
        tree.reset(self.graph.node_count(), self.typical_length() * share);
    }

    /// The hierarchy's arcs from `node` to the root of a `tree` that has grown on these arcs.
    pub(super) fn path_to_root(&self, tree: &Dijkstra<u64>, node: u32) -> Vec<u32> {
        let (hierarchy, back) = (self.hierarchy, self.direction.opposite());
        let nearer = |arc| self.graph.index(hierarchy.arc(arc).far_end(back));
        let arcs = tree.arcs_to_root(node, nearer);
        arcs.map(|arc| hierarchy.original(arc)).collect()
    }
}

impl SearchGraph for QueryArcs<'_> {
    #[inline(always)]
    fn for_each_arc(&self, node: u32, mut visit: impl FnMut(u32, u32, u64)) {
        let end = self.direction.opposite() as usize;
        for run in self.graph.arcs(self.hierarchy, node, self.direction) {
            let data = self.hierarchy.data(run.clone());
            self.length.for_each(
                data,
                #[inline(always)]
                |at, ends, length| {
                    visit(run.start + at, self.graph.index(ends[end]), length);
                },
            );
        }
    }

    #[inline(always)]
    fn prefetch(&self, node: u32) {
        // Building the query's graph has just read the arcs of all its other nodes.
        if node < self.hierarchy.core {
            self.hierarchy.prefetch(node, self.direction);
        }
    }
}
