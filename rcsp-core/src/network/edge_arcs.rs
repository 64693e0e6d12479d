//! Finds the arcs of the caller's edges.

use std::hash::Hash;

use petgraph::graph::EdgeIndex;
use rustc_hash::FxHashMap;

use super::flat::Topology;
use super::node_indices::NodeIndices;

pub(super) struct EdgeArcs<E> {
    /// One arc for each id.
    by_id: NodeIndices<E>,
    /// The other direction of each arc's edge, or else the arc itself. Empty in a directed graph.
    opposite: Vec<u32>,
}

impl<E: Copy + Hash + Eq> EdgeArcs<E> {
    /// `ids` has the id of each arc's edge, or stands for those of type `Own`.
    pub(super) fn new<Own>(ids: &[E], topology: &Topology, undirected: bool) -> Self {
        let by_id = NodeIndices::of(ids);
        let arcs = 0..if undirected { ids.len() as u32 } else { 0 };
        let mut opposite = Vec::from_iter(arcs.clone());
        // Where edges may be parallel, both directions have one id. Other graph types have an id for
        // each direction, and the opposite is then the only arc back.
        let mut by_ends = FxHashMap::default();
        for arc in arcs {
            let (tail, head) = (topology.tail[arc as usize], topology.head[arc as usize]);
            let mut other = by_id.get(ids[arc as usize], ids).unwrap_or(arc);
            if other == arc && opposite[arc as usize] == arc && !is_edge_index::<Own>() {
                by_ends.insert((tail, head), arc);
                other = by_ends.get(&(head, tail)).copied().unwrap_or(arc);
            }
            if other != arc {
                (opposite[arc as usize], opposite[other as usize]) = (other, arc);
            }
        }
        Self { by_id, opposite }
    }

    /// An arc of the edge with this id. `ids` is what this was made of.
    #[inline]
    pub(super) fn get(&self, id: E, ids: &[E]) -> Option<u32> {
        self.by_id.get(id, ids)
    }

    /// `arc` and the other direction of its edge, or `arc` twice if the network has no other.
    #[inline]
    pub(super) fn both_ways(&self, arc: u32) -> [u32; 2] {
        [arc, self.opposite.get(arc as usize).copied().unwrap_or(arc)]
    }
}

/// Whether `T` is the id of an edge in a `Graph` or a `StableGraph`. Only the type can tell two parallel
/// edges, which a filter leaves one direction each, from the two directions of an edge in a `Csr`.
pub(super) fn is_edge_index<T>() -> bool {
    [
        typeid::of::<EdgeIndex<u8>>(),
        typeid::of::<EdgeIndex<u16>>(),
        typeid::of::<EdgeIndex<u32>>(),
        typeid::of::<EdgeIndex<usize>>(),
    ]
    .contains(&typeid::of::<T>())
}
