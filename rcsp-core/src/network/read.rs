//! The only code that walks a petgraph graph.

use std::hash::Hash;
use std::sync::OnceLock;

use petgraph::visit::{EdgeRef, GraphBase, IntoEdges, IntoNodeIdentifiers};
use rustc_hash::FxHashMap;

use super::ids::Ids;
use super::order::by_locality;
use crate::Error;

const MOST_ITEMS: usize = 1 << 31;

/// A graph's shape in forward-star form.
pub(super) struct Shape<G: GraphBase> {
    pub(super) ids: Ids<G>,
    pub(super) first_out: Vec<u32>,
    pub(super) head: Vec<u32>,
}

/// Reads the shape of `graph`, and calls `on_arc` for each arc in the order of its dense index.
pub(super) fn read<G, Ref>(
    graph: Ref,
    renumber: bool,
    mut on_arc: impl FnMut(Ref::EdgeRef),
) -> Result<Shape<G>, Error>
where
    G: GraphBase<NodeId: Hash + Eq>,
    Ref: IntoEdges<NodeId = G::NodeId, EdgeId = G::EdgeId> + IntoNodeIdentifiers,
{
    let mut nodes: Vec<_> = graph.node_identifiers().collect();
    if nodes.len() > MOST_ITEMS {
        return Err(Error::TooLarge);
    }
    // A map, because `to_index` leaves holes in some graph types and panics in others.
    let mut node_index: FxHashMap<_, _> = nodes.iter().copied().zip(0..).collect();
    let mut positions: Vec<u32> = (0..nodes.len() as u32).collect();
    let mut edges = Vec::new();
    let listing = Listing::of(graph, &nodes);
    if renumber {
        let (first_out, head) = listing.forward_star(&nodes, &node_index, |_| {})?;
        positions = by_locality(&first_out, &head);
        nodes = positions
            .iter()
            .map(|&position| nodes[position as usize])
            .collect();
        node_index.extend(nodes.iter().copied().zip(0..));
        edges.reserve_exact(head.len());
    }
    let (first_out, head) = listing.forward_star(&nodes, &node_index, |edge| {
        edges.push(edge.id());
        on_arc(edge);
    })?;
    Ok(Shape {
        ids: Ids {
            nodes,
            positions,
            undirected: graph.edge_references().count() < edges.len(),
            edges,
            node_index,
            arc_index: OnceLock::new(),
        },
        first_out,
        head,
    })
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
        node_index: &FxHashMap<Ref::NodeId, u32>,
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
                if let Some(&index) = node_index.get(&other) {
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
            if head.len() > MOST_ITEMS {
                return Err(Error::TooLarge);
            }
            first_out.push(head.len() as u32);
        }
        Ok((first_out, head))
    }
}
