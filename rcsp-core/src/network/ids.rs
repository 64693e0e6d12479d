//! The caller's names for nodes and edges.

use std::sync::OnceLock;

use petgraph::visit::GraphBase;
use rustc_hash::FxHashMap;

use super::flat::Topology;
use super::node_indices::NodeIndices;
use crate::Place;

/// The caller's ids for the dense indices, and the way back.
pub(super) struct Ids<G: GraphBase> {
    pub(super) nodes: Vec<G::NodeId>,
    /// Each node's position in the graph's own listing, for error messages.
    pub(super) positions: Vec<u32>,
    pub(super) edges: Vec<G::EdgeId>,
    /// The graph has fewer edges than arcs, so an edge stands for both of its directions.
    pub(super) undirected: bool,
    pub(super) node_index: NodeIndices<G::NodeId>,
    /// Built by the first update, since most networks never have one.
    pub(super) arc_index: OnceLock<FxHashMap<G::EdgeId, u32>>,
}

impl<G: GraphBase> Ids<G> {
    pub(super) fn node_place(&self, node: usize) -> Place {
        Place::Node(self.positions[node] as usize)
    }

    pub(super) fn edge_place(&self, topology: &Topology, arc: usize) -> Place {
        let position = |node: u32| self.positions[node as usize] as usize;
        Place::Edge(position(topology.tail[arc]), position(topology.head[arc]))
    }
}
