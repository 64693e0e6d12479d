//! Reads a graph's shape, and numbers its nodes and arcs.

use std::hash::Hash;
use std::ops::Range;

use petgraph::visit::{EdgeRef, GraphBase, GraphProp, IntoEdges, IntoNodeIdentifiers};

use super::buffers::emptied;
use super::flat::Topology;
use super::id_table::IdTable;
use super::listing::{for_each_arc_by_tail, list_nodes};
use super::node_indices::NodeIndices;
use super::order::by_locality;
use crate::once::ForkSafeOnce;
use crate::query::edge_id::AnyEdge;
use crate::{Error, IdsOf};

/// In which order nodes get their dense indices.
#[derive(Clone, Copy)]
pub(super) enum Numbering<'a> {
    ByLocality,
    AsListed,
    /// For each index, the node's position in the graph's own listing.
    Given(&'a [u32]),
    /// The same if the graph has as many nodes, and otherwise by locality.
    Earlier(&'a [u32]),
}

/// A graph's shape in forward-star form.
pub(super) struct Shape<G: GraphBase> {
    pub(super) ids: IdTable<G>,
    /// Only its outgoing arcs have been written.
    pub(super) topology: Topology,
    pub(super) order: ArcOrder,
}

/// The arcs in the order of their dense indices, as runs of the positions at which they were read. `None` if
/// the two orders are the same.
pub(super) struct ArcOrder(Option<Vec<Range<u32>>>);

impl ArcOrder {
    pub(super) fn arrange<T: Copy>(&self, mut read: Vec<T>) -> Vec<T> {
        let Some(runs) = &self.0 else {
            // A little room is left for the edges that a later build may add.
            read.shrink_to(read.len() + read.len() / 8);
            return read;
        };
        let mut arranged = Vec::with_capacity(read.len());
        for run in runs {
            arranged.extend(run.clone().map(|arc| read[arc as usize]));
        }
        arranged
    }
}

/// Reads the shape of `graph` into these buffers, and calls `on_arc` for each arc. It goes through the graph once.
pub(super) fn read<G>(
    graph: G,
    numbering: Numbering<'_>,
    (mut topology, edges): (Topology, Vec<G::EdgeId>),
    mut on_arc: impl FnMut(G::EdgeRef),
) -> Result<Shape<IdsOf<G>>, Error>
where
    G: IntoEdges<NodeId: Hash + Eq, EdgeId: Hash> + IntoNodeIdentifiers + GraphProp,
{
    let mut nodes = list_nodes(graph)?;
    let numbering = match numbering {
        Numbering::Earlier(given) if given.len() == nodes.len() => Numbering::Given(given),
        Numbering::Earlier(_) => Numbering::ByLocality,
        numbering => numbering,
    };
    let mut positions = Vec::from_iter(0..nodes.len() as u32);
    if let Numbering::Given(given) = numbering {
        positions.copy_from_slice(given);
        nodes = at_positions(&nodes, given);
    }
    let (mut node_index, mut edges) = (NodeIndices::of(&nodes), emptied(edges));
    let (first_out, mut head) = (&mut topology.first_out, emptied(topology.head));
    for_each_arc_by_tail(graph, &nodes, &node_index, first_out, |ends, edge| {
        head.push(ends[1]);
        edges.push(edge.id());
        on_arc(edge);
    })?;
    let mut order = ArcOrder(None);
    if let Numbering::ByLocality = numbering {
        let mut indices = positions;
        positions = by_locality(first_out, &head);
        for (index, &position) in (0..).zip(&positions) {
            indices[position as usize] = index;
        }
        nodes = at_positions(&nodes, &positions);
        node_index.renumber(&indices);
        head.iter_mut()
            .for_each(|head| *head = indices[*head as usize]);
        let run = |&position: &u32| first_out[position as usize]..first_out[position as usize + 1];
        let runs = Vec::from_iter(positions.iter().map(run));
        for (index, run) in runs.iter().enumerate() {
            first_out[index + 1] = first_out[index] + run.len() as u32;
        }
        order = ArcOrder(Some(runs));
    }
    topology.head = order.arrange(head);
    Ok(Shape {
        ids: IdTable {
            nodes,
            positions,
            undirected: !graph.is_directed(),
            edges: order.arrange(edges),
            node_index,
            arc_index: ForkSafeOnce::default(),
            erased_index: ForkSafeOnce::default(),
            erase: AnyEdge::of,
            files: Vec::new(),
        },
        topology,
        order,
    })
}

fn at_positions<T: Copy>(values: &[T], positions: &[u32]) -> Vec<T> {
    positions.iter().map(|&at| values[at as usize]).collect()
}
