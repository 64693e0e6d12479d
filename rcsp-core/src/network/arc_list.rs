//! One query with one limit, and a copy of its graph. That takes a fraction of the time of a [`Network`](crate::Network).

#![allow(missing_docs, missing_debug_implementations, reason = "not public API")]

use std::hash::Hash;
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use petgraph::visit::{EdgeRef, GraphProp, IntoEdges, IntoNodeIdentifiers};

use super::column::Column;
use super::flat::{FlatNetwork, Topology, group};
use super::listing::{for_each_arc, list_nodes, most_edges};
use super::node_indices::NodeIndices;
use crate::search::route::repeats;
use crate::search::{Outcome, Problem};
use crate::weight::{Sum, is_finite};
use crate::{Error, Ids, Path, Place, Weight};

const END: u32 = u32::MAX;
const COST: &str = "cost";
const RESOURCE: &str = "resource";

type Walked<N, E, C, R> = Option<Path<Ids<N, E>, C, R>>;

pub struct ListedArc<E, C, R> {
    /// The tail and the head.
    pub ends: [u32; 2],
    pub cost: C,
    pub amount: R,
    edge: E,
    /// The arcs before this one with the same tail, and with the same head.
    earlier: [u32; 2],
}

/// Nodes have their positions in the graph's own listing.
pub struct ArcList<N, E, C, R> {
    nodes: Vec<N>,
    pub arcs: Vec<ListedArc<E, C, R>>,
    /// The last arc that leaves each node, and the last that enters it.
    last: Vec<[u32; 2]>,
    pub has_negatives: bool,
    pub ends: [u32; 2],
    pub limit: R,
}

impl<N: Copy + Hash + Eq, E: Copy + PartialEq, C: Weight, R: Weight> ArcList<N, E, C, R> {
    /// Reads the graph, and refuses what building a network and admitting a query would.
    pub fn read<G: IntoEdges<NodeId = N, EdgeId = E> + IntoNodeIdentifiers + GraphProp>(
        graph: G,
        mut weights: impl FnMut(G::EdgeRef) -> (C, R),
        (source, target): (N, N),
        limit: R,
    ) -> Result<Self, Error> {
        fn is_usual<W: Weight>(value: W) -> bool {
            value >= W::zero() && value <= W::max_value()
        }
        let nodes = list_nodes(graph)?;
        let (node_index, mut last) = (NodeIndices::of(&nodes), vec![[END; 2]; nodes.len()]);
        let (mut arcs, mut are_usual) = (Vec::with_capacity(most_edges(graph, &nodes)), true);
        for_each_arc(
            graph,
            &nodes,
            &node_index,
            #[inline(always)]
            |ends, edge| {
                let ((cost, amount), arc) = (weights(edge), arcs.len() as u32);
                if !is_usual(cost) || !is_usual(amount) {
                    are_usual = false;
                }
                let earlier = [
                    std::mem::replace(&mut last[ends[0] as usize][0], arc),
                    std::mem::replace(&mut last[ends[1] as usize][1], arc),
                ];
                arcs.push(ListedArc {
                    ends,
                    cost,
                    amount,
                    edge: edge.id(),
                    earlier,
                });
            },
        )?;
        let is_bad = |arc: &&ListedArc<E, C, R>| !is_finite(arc.cost) || !is_finite(arc.amount);
        if !are_usual && let Some(arc) = arcs.iter().find(is_bad) {
            let name = if is_finite(arc.cost) { RESOURCE } else { COST };
            let [tail, head] = arc.ends.map(|end| end as usize);
            return Err(Error::not_finite(name, Place::Edge(tail, head)));
        }
        let position = |node, role| {
            node_index
                .get(node, &nodes)
                .ok_or(Error::UnknownNode { role })
        };
        let ends = [position(source, "source")?, position(target, "target")?];
        if !is_finite(limit) && limit.approx() != f64::INFINITY {
            return Err(Error::not_finite(RESOURCE, Place::Query));
        }
        Ok(Self {
            nodes,
            arcs,
            last,
            has_negatives: !are_usual,
            ends,
            limit,
        })
    }

    /// Calls `search` with the query as a problem on a network. Its ends must differ.
    pub fn search(
        &self,
        search: impl FnOnce(&Problem<'_, C, R>) -> Result<Outcome<C>, Error>,
    ) -> Result<Outcome<C>, Error> {
        fn column<W: Weight>(name: &str, values: impl Iterator<Item = W>) -> Column<W> {
            Column::new(name.to_owned(), values.collect(), Vec::new(), Vec::new())
        }
        let tail = |arc: u32| self.arcs[arc as usize].ends[0] as usize;
        let (first_out, order) = group(self.nodes.len(), 0..self.arcs.len() as u32, tail);
        let arcs = || order.iter().map(|&arc| &self.arcs[arc as usize]);
        let heads = arcs().map(|arc| arc.ends[1]).collect();
        let network = FlatNetwork {
            topology: Arc::new(Topology::new(first_out, heads, FixedBitSet::new())),
            costs: Arc::new(column(COST, arcs().map(|arc| arc.cost))),
            resources: Arc::new([column(RESOURCE, arcs().map(|arc| arc.amount))]),
            banned: Arc::default(),
        };
        let limit = Some(self.limit).filter(|&limit| is_finite(limit));
        let outcome = search(&Problem::with_one_limit(&network, self.ends, limit))?;
        Ok(
            match outcome
                .arcs()
                .map(|arcs| arcs.iter().map(|&arc| order[arc as usize]).collect())
            {
                Some(arcs) => outcome.with_arcs(arcs),
                None => outcome,
            },
        )
    }

    /// Walks `arcs` from the source. `None` if they repeat a node, or go beyond the limit.
    pub fn walk(&self, arcs: &[u32]) -> Result<Walked<N, E, C, R>, Error> {
        let arcs = || arcs.iter().map(|&arc| &self.arcs[arc as usize]);
        let nodes = || std::iter::once(self.ends[0]).chain(arcs().map(|arc| arc.ends[1]));
        let cost = arcs().fold(Sum::new(C::zero()), |sum, arc| sum.plus(arc.cost));
        let used = arcs().fold(Sum::new(R::zero()), |sum, arc| sum.plus(arc.amount));
        if used > Sum::new(self.limit) || repeats(nodes().collect(), self.nodes.len() as u32) {
            return Ok(None);
        }
        let cost = cost.get().ok_or_else(|| Error::overflow(COST))?;
        if used.get().is_none() && is_finite(self.limit) {
            return Err(Error::overflow(RESOURCE));
        }
        Ok(Some(Path {
            nodes: nodes().map(|node| self.nodes[node as usize]).collect(),
            edges: arcs().map(|arc| arc.edge).collect(),
            cost,
            totals: Vec::from_iter(used.get().map(|used| (RESOURCE.to_owned(), used))),
        }))
    }
}

impl<N, E, C, R> ArcList<N, E, C, R> {
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The arcs that have `node` at this `end`, with their positions.
    #[inline]
    pub fn arcs_at(
        &self,
        node: u32,
        end: usize,
    ) -> impl Iterator<Item = (u32, &ListedArc<E, C, R>)> {
        let mut next = self.last[node as usize][end];
        std::iter::from_fn(move || {
            let arc = self.arcs.get(next as usize)?;
            Some((std::mem::replace(&mut next, arc.earlier[end]), arc))
        })
    }
}
