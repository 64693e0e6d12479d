//! An edge, named by its id and its ends.

use petgraph::visit::EdgeRef;

/// An edge's id with its two ends. Like any petgraph `EdgeRef` it names an edge to
/// [`Network::update`](crate::Network::update), but it does not keep the graph borrowed.
///
/// ```
/// use rcsp_core::Edge;
/// use rcsp_core::petgraph::{graph::DiGraph, visit::EdgeRef};
///
/// let mut graph = DiGraph::<(), u32>::from_edges([(0, 1, 4)]);
/// let id = graph.add_edge(1.into(), 0.into(), 7);
/// let edge = Edge::new(id, graph.edge_endpoints(id).unwrap());
/// assert_eq!((edge.id(), edge.source(), edge.target()), (id, 1.into(), 0.into()));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edge<N, E> {
    pub(crate) id: E,
    pub(crate) ends: (N, N),
}

impl<N, E> Edge<N, E> {
    /// The edge with this id, from the first of its `ends` to the second.
    pub fn new(id: E, ends: (N, N)) -> Self {
        Self { id, ends }
    }
}

impl<N: Copy, E: Copy> EdgeRef for Edge<N, E> {
    type NodeId = N;
    type EdgeId = E;
    type Weight = ();

    fn source(&self) -> N {
        self.ends.0
    }

    fn target(&self) -> N {
        self.ends.1
    }

    fn weight(&self) -> &() {
        &()
    }

    fn id(&self) -> E {
        self.id
    }
}

/// What names an edge by its id and its ends: an [`Edge`], or any other petgraph `EdgeRef`.
///
/// An id alone will not do, since `Graph` and `StableGraph` give the ids of removed edges to other ones.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not name an edge of this network by its id and its ends",
    label = "an edge reference is needed here",
    note = "pass an item of `graph.edge_references()`, `network.edges()` or `path.edge_refs()`",
    note = "for an id, write `Edge::new(id, graph.edge_endpoints(id).unwrap())`: graphs reuse the ids of removed edges"
)]
pub trait IntoEdge<N, E> {
    /// The edge's id and ends.
    fn into_edge(self) -> Edge<N, E>;
}

#[diagnostic::do_not_recommend]
impl<T: EdgeRef<NodeId = N, EdgeId = E>, N, E> IntoEdge<N, E> for T {
    fn into_edge(self) -> Edge<N, E> {
        Edge::new(self.id(), (self.source(), self.target()))
    }
}
