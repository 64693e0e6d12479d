//! The caller's names for nodes and edges.

use std::path::PathBuf;

use petgraph::visit::GraphBase;

use super::edge_arcs::EdgeArcs;
use super::flat::Topology;
use super::node_indices::NodeIndices;
use crate::Place;
use crate::once::ForkSafeOnce;
use crate::query::edge_id::AnyEdge;

type Erase<N, E> = fn(E, (N, N)) -> AnyEdge<N>;
type ErasedIndex<N> = (EdgeArcs<AnyEdge<N>>, Vec<AnyEdge<N>>);

/// The caller's ids for the dense indices, and the indices of the ids.
pub(super) struct IdTable<G: GraphBase> {
    pub(super) nodes: Vec<G::NodeId>,
    /// Each node's position in the graph's own listing, for error messages.
    pub(super) positions: Vec<u32>,
    pub(super) edges: Vec<G::EdgeId>,
    /// The graph is undirected, so an edge stands for both of its directions.
    pub(super) undirected: bool,
    pub(super) node_index: NodeIndices<G::NodeId>,
    /// The arcs of each edge. The first update builds this, since most networks never have one.
    pub(super) arc_index: ForkSafeOnce<EdgeArcs<G::EdgeId>>,
    /// The same for the edges that queries avoid, with the ids that it was made of.
    pub(super) erased_index: ForkSafeOnce<ErasedIndex<G::NodeId>>,
    /// Only the builder knows that edge ids can be hashed, so it leaves this function for them.
    pub(super) erase: Erase<G::NodeId, G::EdgeId>,
    /// The files that the graph was read from, if `rcsp-io` has read it.
    pub(super) files: Vec<PathBuf>,
}

impl<G: GraphBase> IdTable<G> {
    pub(super) fn node_place(&self, node: usize) -> Place {
        Place::Node(self.positions[node] as usize)
    }

    pub(super) fn edge_place(&self, topology: &Topology, arc: usize) -> Place {
        let position = |node: u32| self.positions[node as usize] as usize;
        Place::Edge(position(topology.tail[arc]), position(topology.head[arc]))
    }
}
