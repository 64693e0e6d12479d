//! A graph read into flat arrays, with the caller's ids kept beside it.

mod builder;
pub(crate) mod flat;
mod order;
mod read;
mod update;

use std::fmt;
use std::hash::Hash;
use std::sync::{Arc, OnceLock};

use derive_where::derive_where;
use petgraph::visit::GraphBase;
use rustc_hash::FxHashMap;

pub use builder::NetworkBuilder;
pub use flat::Window;

use crate::search::{FlatNetwork, Problem};
use crate::{Error, Path, Query, Violation, Weight};

/// A petgraph graph of type `G`, read once into the form that solvers search.
///
/// Costs have type `C` and amounts of resources type `R`. The network does not borrow the graph.
/// Clones share their arrays, so cloning is cheap, and changing one clone never changes another.
///
/// See the [crate's front page](crate) for an example.
#[derive_where(Clone; C: Clone, R: Clone)]
pub struct Network<G: GraphBase, C, R = C> {
    flat: FlatNetwork<C, R>,
    ids: Arc<Ids<G>>,
}

/// The caller's ids for the dense indices, and the way back.
struct Ids<G: GraphBase> {
    nodes: Vec<G::NodeId>,
    /// Each node's position in the graph's own listing, for error messages.
    positions: Vec<u32>,
    edges: Vec<G::EdgeId>,
    /// The graph has fewer edges than arcs, so an edge stands for both of its directions.
    undirected: bool,
    node_index: FxHashMap<G::NodeId, u32>,
    /// Built by the first update, since most networks never have one.
    arc_index: OnceLock<FxHashMap<G::EdgeId, u32>>,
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

    /// Checks `arcs` against the problem and gives them the caller's ids.
    pub(crate) fn path(
        &self,
        problem: &Problem<'_, C, R>,
        arcs: &[u32],
    ) -> Result<Path<G, C, R>, Error> {
        let (cost, totals) = problem.totals(arcs)?;
        let heads = arcs.iter().map(|&arc| self.flat.head(arc));
        Ok(Path {
            nodes: std::iter::once(problem.source())
                .chain(heads)
                .map(|node| self.node_id(node))
                .collect(),
            edges: arcs.iter().map(|&arc| self.edge_id(arc)).collect(),
            cost,
            totals: self
                .flat
                .resources()
                .iter()
                .map(|r| r.name().to_owned())
                .zip(totals)
                .collect(),
        })
    }
}

impl<G: GraphBase<NodeId: Hash + Eq>, C: Weight, R: Weight> Network<G, C, R> {
    /// The dense index of one of the caller's nodes.
    pub fn node_index(&self, node: G::NodeId) -> Option<u32> {
        self.ids.node_index.get(&node).copied()
    }

    pub(crate) fn require_node(&self, node: G::NodeId, role: &'static str) -> Result<u32, Error> {
        self.node_index(node).ok_or(Error::UnknownNode { role })
    }

    /// Walks a path from source to target, checks every rule of `query`, and returns it with its
    /// totals. For a query to all targets, the path may end anywhere.
    ///
    /// # Errors
    /// [`Error::InvalidPath`] names the rule that the path breaks. Other errors mean that the
    /// query does not suit this network, or that a total does not fit its type.
    pub fn verify(
        &self,
        query: &Query<G::NodeId, R>,
        nodes: &[G::NodeId],
        edges: &[G::EdgeId],
    ) -> Result<Path<G, C, R>, Error> {
        let mut problem = Problem::new(self, query)?;
        if nodes.first() != Some(&query.source) {
            return Err(Violation::WrongEnds.into());
        }
        if nodes.len() != edges.len() + 1 {
            return Err(Violation::BrokenAt(edges.len().min(nodes.len() - 1)).into());
        }
        let mut at = problem.source();
        let mut arcs = Vec::with_capacity(edges.len());
        for (position, (&edge, &next)) in edges.iter().zip(&nodes[1..]).enumerate() {
            let arc = self
                .node_index(next)
                .and_then(|next| self.arc_along(edge, at, next))
                .ok_or(Violation::BrokenAt(position))?;
            at = self.flat.head(arc);
            arcs.push(arc);
        }
        if query.target.is_none() {
            problem.target = at;
        }
        self.path(&problem, &arcs)
    }

    /// The arc that follows `edge` from `tail` to `head`.
    fn arc_along(&self, edge: G::EdgeId, tail: u32, head: u32) -> Option<u32> {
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
