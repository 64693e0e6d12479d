//! The only code that walks a petgraph graph.

use std::hash::Hash;

use petgraph::visit::{EdgeRef, GraphProp, IntoEdges, IntoNodeIdentifiers};
use rustc_hash::FxHashMap;

use super::node_indices::{NodeIndices, number};
use crate::Error;

const MAX_NODES_OR_ARCS: usize = 1 << 31;
/// Room is made for at most so many edges for each node before they are read, since a filter may leave few.
const MOST_EDGES_PER_NODE: usize = 8;

pub(super) fn list_nodes<G: IntoNodeIdentifiers>(graph: G) -> Result<Vec<G::NodeId>, Error> {
    let listed = graph.node_identifiers();
    let mut nodes = Vec::with_capacity(listed.size_hint().1.unwrap_or(0));
    listed.for_each(|node| nodes.push(node));
    (nodes.len() <= MAX_NODES_OR_ARCS)
        .then_some(nodes)
        .ok_or(Error::TooLarge)
}

/// A guess at the number of edges, to make room for them.
pub(super) fn most_edges<G: IntoEdges>(graph: G, nodes: &[G::NodeId]) -> usize {
    let most = graph.edge_references().size_hint().1;
    most.unwrap_or(usize::MAX)
        .min(nodes.len().saturating_mul(MOST_EDGES_PER_NODE))
}

/// Calls `visit` with the positions among `nodes` of the tail and the head of each arc, in the fastest order.
#[inline]
pub(super) fn for_each_arc<G: IntoEdges<NodeId: Hash + Eq> + GraphProp>(
    graph: G,
    nodes: &[G::NodeId],
    node_index: &NodeIndices<G::NodeId>,
    visit: impl FnMut([u32; 2], G::EdgeRef),
) -> Result<(), Error> {
    if !graph.is_directed() {
        return for_each_arc_by_tail(graph, nodes, node_index, &mut Vec::new(), visit);
    }
    // The usual case gets a loop of its own, which has registers for all that it needs.
    let arcs = if let NodeIndices::Numbered = node_index {
        let position = |node| Some(number(node)).filter(|&at| at < nodes.len());
        for_each_edge(graph, |node| position(node).map(|at| at as u32), visit)
    } else {
        for_each_edge(graph, |node| node_index.get(node, nodes), visit)
    };
    (arcs <= MAX_NODES_OR_ARCS)
        .then_some(())
        .ok_or(Error::TooLarge)
}

/// Returns the number of edges visited.
#[inline]
fn for_each_edge<G: IntoEdges>(
    graph: G,
    position: impl Fn(G::NodeId) -> Option<u32>,
    mut visit: impl FnMut([u32; 2], G::EdgeRef),
) -> usize {
    let with_ends =
        |edge: G::EdgeRef| Some(([position(edge.source())?, position(edge.target())?], edge));
    let edges = graph.edge_references().filter_map(with_ends);
    edges.fold(0, |count, (ends, edge)| {
        visit(ends, edge);
        count + 1
    })
}

/// [`for_each_arc`] in the order of `nodes`. Writes where each node's arcs start to `first_out`.
pub(super) fn for_each_arc_by_tail<G: IntoEdges<NodeId: Hash + Eq>>(
    graph: G,
    nodes: &[G::NodeId],
    node_index: &NodeIndices<G::NodeId>,
    first_out: &mut Vec<u32>,
    mut visit: impl FnMut([u32; 2], G::EdgeRef),
) -> Result<(), Error> {
    let (by_source, mut arcs) = (misleading_edges(graph, nodes), 0);
    first_out.clear();
    first_out.reserve_exact(nodes.len() + 1);
    first_out.push(0);
    for (&node, tail) in nodes.iter().zip(0..) {
        let add = |edge: G::EdgeRef| {
            let other = if edge.source() == node {
                edge.target()
            } else {
                edge.source()
            };
            if let Some(head) = node_index.get(other, nodes) {
                arcs += 1;
                visit([tail, head], edge);
            }
        };
        match &by_source {
            None => graph.edges(node).for_each(add),
            Some(edges) => edges
                .get(&node)
                .into_iter()
                .flatten()
                .copied()
                .for_each(add),
        }
        if arcs > MAX_NODES_OR_ARCS {
            return Err(Error::TooLarge);
        }
        first_out.push(arcs as u32);
    }
    Ok(())
}

/// `edges(v)` is the one listing that means the same in directed and undirected graphs. But a reversed `MatrixGraph`
/// swaps the ends, and the ids, of what it lists, and so misleads closures and filters. For such a graph this
/// returns the edges by their sources.
fn misleading_edges<G: IntoEdges<NodeId: Hash + Eq>>(
    graph: G,
    nodes: &[G::NodeId],
) -> Option<FxHashMap<G::NodeId, Vec<G::EdgeRef>>> {
    let leaves = |&node| {
        let mut edges = graph.edges(node);
        edges.any(|edge| edge.source() == node && edge.target() != node)
    };
    (!nodes.iter().any(leaves)).then(|| {
        let mut by_source = FxHashMap::<_, Vec<_>>::default();
        for edge in graph.edge_references() {
            by_source.entry(edge.source()).or_default().push(edge);
        }
        by_source
    })
}
