//! A flat network with the caller's ids kept beside it.

use std::fmt;
use std::hash::Hash;
use std::sync::Arc;

use derive_where::derive_where;
use petgraph::visit::GraphBase;

use super::flat::FlatNetwork;
use super::ids::Ids;
use crate::{Error, Weight};

/// A petgraph graph of type `G`, read once into the form that solvers search.
///
/// Costs have type `C` and amounts of resources type `R`. The network holds no reference to the
/// graph, but `G` is part of its type: on an adaptor such as `Reversed(&graph)` it keeps the graph
/// borrowed. Clones share their arrays, so cloning is cheap, and changing one never changes another.
///
/// See the [crate's front page](crate) for an example.
#[derive_where(Clone; C: Clone, R: Clone)]
pub struct Network<G: GraphBase, C, R = C> {
    pub(super) flat: FlatNetwork<C, R>,
    pub(super) ids: Arc<Ids<G>>,
}

impl<G: GraphBase, C: Weight, R: Weight> Network<G, C, R> {
    /// The arrays that solvers search, on dense indices.
    pub fn flat(&self) -> &FlatNetwork<C, R> {
        &self.flat
    }

    /// The caller's id of a dense node index.
    ///
    /// # Panics
    /// If there is no such node.
    pub fn node_id(&self, node: u32) -> G::NodeId {
        self.ids.nodes[node as usize]
    }

    /// The caller's id of the edge behind a dense arc index.
    ///
    /// # Panics
    /// If there is no such arc.
    pub fn edge_id(&self, arc: u32) -> G::EdgeId {
        self.ids.edges[arc as usize]
    }

    pub(crate) fn edge_place(&self, arc: u32) -> crate::Place {
        self.ids.edge_place(&self.flat.topology, arc as usize)
    }
}

impl<G: GraphBase<NodeId: Hash + Eq>, C: Weight, R: Weight> Network<G, C, R> {
    /// The dense index of one of the caller's nodes.
    pub fn node_index(&self, node: G::NodeId) -> Option<u32> {
        self.ids.node_index.get(&node).copied()
    }

    #[doc(hidden)]
    pub fn require_node(&self, node: G::NodeId, role: &'static str) -> Result<u32, Error> {
        self.node_index(node).ok_or(Error::UnknownNode { role })
    }

    /// The arc that follows `edge` from `tail` to `head`.
    pub(crate) fn arc_along(&self, edge: G::EdgeId, tail: u32, head: u32) -> Option<u32> {
        let between = |tail, head| {
            let leaving = self.flat.out_arcs(tail);
            leaving.filter(move |&arc| self.flat.head(arc) == head)
        };
        let with_id = |id, tail, head| between(tail, head).find(|&arc| self.edge_id(arc) == id);
        with_id(edge, tail, head).or_else(|| {
            // A graph type without parallel edges names an undirected one by its ends, either way.
            with_id(edge, head, tail).filter(|_| self.ids.undirected)?;
            between(tail, head).find(|&arc| with_id(self.edge_id(arc), head, tail).is_none())
        })
    }
}

impl<G: GraphBase, C: Weight, R: Weight> fmt::Debug for Network<G, C, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Network").field(&self.flat).finish()
    }
}
