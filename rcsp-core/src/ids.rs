//! The type that tells networks and paths how nodes and edges are named.

use std::marker::PhantomData;

use petgraph::graph::{EdgeIndex, NodeIndex};
use petgraph::visit::GraphBase;

/// Stands for every graph whose node ids have type `N` and whose edge ids have type `E`.
///
/// It is the `G` of a [`Network`](crate::Network), a [`Path`](crate::Path) and a solver. So those borrow no graph,
/// and have one type for a graph and for all adaptors on it. `Ids` alone suits `Graph` and `StableGraph`, and
/// [`IdsOf`] any other type.
#[derive(Debug)]
pub struct Ids<N = NodeIndex, E = EdgeIndex>(PhantomData<fn() -> (N, E)>);

/// The [`Ids`] of the graph type `G`.
pub type IdsOf<G> = Ids<<G as GraphBase>::NodeId, <G as GraphBase>::EdgeId>;

impl<N: Copy + PartialEq, E: Copy + PartialEq> GraphBase for Ids<N, E> {
    type NodeId = N;
    type EdgeId = E;
}
