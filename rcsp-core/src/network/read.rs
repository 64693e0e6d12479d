//! The only code that walks a petgraph graph.

use std::hash::Hash;
use std::ops::Range;

use petgraph::visit::{EdgeRef, GraphBase, GraphProp, IntoEdges, IntoNodeIdentifiers};
use rustc_hash::FxHashMap;

use super::id_table::IdTable;
use super::node_indices::NodeIndices;
use super::order::by_locality;
use crate::once::ForkSafeOnce;
use crate::{Error, IdsOf};

const MAX_NODES_OR_ARCS: usize = 1 << 31;

/// In which order nodes get their dense indices.
#[derive(Clone, Copy)]
pub(super) enum Numbering<'a> {
    ByLocality,
    AsListed,
    /// For each index, the node's position in the graph's own listing.
    Given(&'a [u32]),
}

/// A graph's shape in forward-star form.
pub(super) struct Shape<G: GraphBase> {
    pub(super) ids: IdTable<G>,
    pub(super) first_out: Vec<u32>,
    pub(super) head: Vec<u32>,
    pub(super) order: ArcOrder,
}

/// The arcs in the order of their dense indices, as runs of the positions at which they were read. `None` if
/// the two orders are the same.
pub(super) struct ArcOrder(Option<Vec<Range<u32>>>);

impl ArcOrder {
    pub(super) fn arrange<T: Copy>(&self, mut read: Vec<T>) -> Vec<T> {
        let Some(runs) = &self.0 else {
            read.shrink_to_fit();
            return read;
        };
        let mut arranged = Vec::with_capacity(read.len());
        for run in runs {
            arranged.extend(run.clone().map(|arc| read[arc as usize]));
        }
        arranged
    }
}

/// Reads the shape of `graph`, and calls `on_arc` for each arc. It goes through the graph once.
pub(super) fn read<G>(
    graph: G,
    numbering: Numbering<'_>,
    mut on_arc: impl FnMut(G::EdgeRef),
) -> Result<Shape<IdsOf<G>>, Error>
where
    G: IntoEdges<NodeId: Hash + Eq> + IntoNodeIdentifiers + GraphProp,
{
    let mut nodes: Vec<_> = graph.node_identifiers().collect();
    if nodes.len() > MAX_NODES_OR_ARCS {
        return Err(Error::TooLarge);
    }
    let mut positions = Vec::from_iter(0..nodes.len() as u32);
    if let Numbering::Given(given) = numbering {
        positions.copy_from_slice(given);
        nodes = at_positions(&nodes, given);
    }
    let (mut node_index, mut edges) = (NodeIndices::of(&nodes), Vec::new());
    let (mut first_out, mut head) =
        Listing::of(graph, &nodes).forward_star(&nodes, &node_index, |edge| {
            edges.push(edge.id());
            on_arc(edge);
        })?;
    let mut order = ArcOrder(None);
    if let Numbering::ByLocality = numbering {
        let mut indices = positions;
        positions = by_locality(&first_out, &head);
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
    Ok(Shape {
        ids: IdTable {
            nodes,
            positions,
            undirected: !graph.is_directed(),
            edges: order.arrange(edges),
            node_index,
            arc_index: ForkSafeOnce::default(),
            erased_index: ForkSafeOnce::default(),
            files: Vec::new(),
        },
        first_out,
        head: order.arrange(head),
        order,
    })
}

fn at_positions<T: Copy>(values: &[T], positions: &[u32]) -> Vec<T> {
    positions.iter().map(|&at| values[at as usize]).collect()
}

/// How the edges that leave each node are found.
enum Listing<Ref: IntoEdges> {
    /// By `edges(v)`: the one listing that means the same in directed and undirected graphs.
    ByNode(Ref),
    /// From `edge_references()`. A reversed `MatrixGraph` swaps the ends, and the ids, of what its
    /// `edges(v)` lists, and so misleads closures and filters.
    Grouped(FxHashMap<Ref::NodeId, Vec<Ref::EdgeRef>>),
}

impl<Ref: IntoEdges<NodeId: Hash + Eq>> Listing<Ref> {
    fn of(graph: Ref, nodes: &[Ref::NodeId]) -> Self {
        let leaves = |&node| {
            let mut edges = graph.edges(node);
            edges.any(|edge| edge.source() == node && edge.target() != node)
        };
        if nodes.iter().any(leaves) {
            return Self::ByNode(graph);
        }
        let mut by_source = FxHashMap::<_, Vec<_>>::default();
        for edge in graph.edge_references() {
            by_source.entry(edge.source()).or_default().push(edge);
        }
        Self::Grouped(by_source)
    }

    fn forward_star(
        &self,
        nodes: &[Ref::NodeId],
        node_index: &NodeIndices<Ref::NodeId>,
        mut on_arc: impl FnMut(Ref::EdgeRef),
    ) -> Result<(Vec<u32>, Vec<u32>), Error> {
        let mut first_out = Vec::with_capacity(nodes.len() + 1);
        let mut head = Vec::new();
        first_out.push(0);
        for &node in nodes {
            let add = |edge: Ref::EdgeRef| {
                let other = if edge.source() == node {
                    edge.target()
                } else {
                    edge.source()
                };
                if let Some(index) = node_index.get(other, nodes) {
                    head.push(index);
                    on_arc(edge);
                }
            };
            match self {
                Self::ByNode(graph) => graph.edges(node).for_each(add),
                Self::Grouped(edges) => edges
                    .get(&node)
                    .into_iter()
                    .flatten()
                    .copied()
                    .for_each(add),
            }
            if head.len() > MAX_NODES_OR_ARCS {
                return Err(Error::TooLarge);
            }
            first_out.push(head.len() as u32);
        }
        Ok((first_out, head))
    }
}
