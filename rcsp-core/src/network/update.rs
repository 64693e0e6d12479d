//! Changing values and banning edges between solves.

use std::hash::Hash;
use std::sync::Arc;

use petgraph::visit::GraphBase;

use super::column::Column;
use super::edge_arcs::{EdgeArcs, is_edge_index};
use super::node_indices::number;
use super::with_ids::Network;
use crate::internal::{FlatNetworkExt, NetworkExt};
use crate::reduce::for_each_closed;
use crate::search::Problem;
use crate::weight::convert::exactly;
use crate::weight::is_finite;
use crate::{Edge, Error, IntoEdge, Query, Weight};

/// The arcs of an edge: its two directions, or one arc twice.
type Arcs = [u32; 2];

/// Updates cover both directions of an undirected edge.
///
/// They change this network alone. A clone or a [`Prepared`](crate::Prepared) made earlier keeps
/// the values and bans that it was made with, so its bounds always match what it searches. While
/// such a copy lives, the first update of a column copies it; later ones take constant time. With turns,
/// the next query after an update also rebuilds the line graph, which
/// takes about as long as building the network did.
///
/// `Graph` and `StableGraph` give the id of a removed edge to another one. The methods that take an edge with its
/// ends notice that, unless the ends are the same too. For the others, call [`remove_edge`](Self::remove_edge).
impl<G, C: Weight, R: Weight> Network<G, C, R>
where
    G: GraphBase<NodeId: Hash + Eq, EdgeId: Hash + Eq>,
{
    /// Each edge once, banned or not. Those of a `Graph` or a `StableGraph` come in the order of their ids, and
    /// others in the order of their nodes. An undirected edge may have its ends either way round.
    pub fn edges(
        &self,
    ) -> impl ExactSizeIterator<Item = Edge<G::NodeId, G::EdgeId>> + use<G, C, R> {
        let place = |arc: u32| (self.node_position(self.flat.tail(arc)), arc);
        let is_first = |&arc: &u32| place(arc) <= place(self.edge_arcs().both_ways(arc)[1]);
        let arcs = (0..self.flat.arc_count()).filter(|&arc| !self.is_removed(arc));
        let mut arcs = Vec::from_iter(arcs.filter(is_first));
        if is_edge_index::<G::EdgeId>() {
            arcs.sort_by_cached_key(|&arc| number(self.edge_id(arc)));
        } else {
            arcs.sort_by_cached_key(|&arc| place(arc));
        }
        let edge = |arc: u32| Edge::new(self.edge_id(arc), self.ends_of(arc));
        Vec::from_iter(arcs.into_iter().map(edge)).into_iter()
    }

    /// Gives some edges new `values` in one column: a resource, or else `"cost"`. If an edge is named twice, its last
    /// value counts. A value may be of any weight type, as long as the column's type has the same number.
    ///
    /// # Errors
    /// The column or an edge is not in the network, an edge has other ends there, or a value is NaN, is infinite or
    /// does not fit. Nothing has then changed.
    pub fn update<V: Weight>(
        &mut self,
        column: &str,
        values: impl IntoIterator<Item = (impl IntoEdge<G::NodeId, G::EdgeId>, V)>,
    ) -> Result<(), Error> {
        let values = values.into_iter();
        let values = values.map(|(edge, value)| (edge.into_edge(), value));
        if column == "cost" && !self.flat.resources.iter().any(|own| own.name() == column) {
            for (arcs, cost) in self.checked(column, values)? {
                self.costs_mut().set(arcs, cost);
            }
        } else {
            let resource = self.flat.resource_index(column)?;
            for (arcs, amount) in self.checked(column, values)? {
                self.amounts_mut(resource).set(arcs, amount);
            }
        }
        Ok(())
    }

    /// A clone after that [`update`](Self::update). It shares the other columns with this network.
    ///
    /// # Errors
    /// As for [`update`](Self::update).
    pub fn updated<V: Weight>(
        &self,
        column: &str,
        values: impl IntoIterator<Item = (impl IntoEdge<G::NodeId, G::EdgeId>, V)>,
    ) -> Result<Self, Error> {
        let mut network = self.clone();
        network.update(column, values)?;
        Ok(network)
    }

    /// Changes the amount of `resource` that an edge uses.
    ///
    /// # Errors
    /// The resource or the edge is not in the network, the edge has other ends there, or the amount is NaN or infinite.
    pub fn set_edge_amount(
        &mut self,
        edge: impl IntoEdge<G::NodeId, G::EdgeId>,
        resource: &str,
        amount: R,
    ) -> Result<(), Error> {
        let index = self.flat.resource_index(resource)?;
        let arcs = self.arcs_between(edge.into_edge())?;
        self.require_finite(resource, arcs, amount)?;
        self.amounts_mut(index).set(arcs, amount);
        Ok(())
    }

    /// Changes the cost of an edge.
    ///
    /// # Errors
    /// The edge is not in the network, or the cost is NaN or infinite.
    pub fn set_edge_cost(&mut self, edge: G::EdgeId, cost: C) -> Result<(), Error> {
        let arcs = self.arcs_of(edge)?;
        self.require_finite("cost", arcs, cost)?;
        self.costs_mut().set(arcs, cost);
        Ok(())
    }

    /// Changes the cost of each visit to a node.
    ///
    /// # Errors
    /// The node is not in the network, or the cost is NaN or infinite.
    pub fn set_node_cost(&mut self, node: G::NodeId, cost: C) -> Result<(), Error> {
        let node = self.require_node(node, "node")? as usize;
        if !is_finite(cost) {
            return Err(Error::not_finite("cost", self.ids.node_place(node)));
        }
        let nodes = self.ids.nodes.len();
        let costs = self.costs_mut();
        costs.nodes.resize(nodes, C::zero());
        let old = std::mem::replace(&mut costs.nodes[node], cost);
        costs.negatives =
            costs.negatives + usize::from(cost < C::zero()) - usize::from(old < C::zero());
        costs.nonzero_nodes =
            costs.nonzero_nodes + usize::from(!cost.is_zero()) - usize::from(!old.is_zero());
        Ok(())
    }

    /// Keeps every path off an edge.
    ///
    /// # Errors
    /// The edge is not in the network.
    pub fn ban_edge(&mut self, edge: G::EdgeId) -> Result<(), Error> {
        self.set_banned(edge, true)
    }

    /// Lifts a ban.
    ///
    /// # Errors
    /// The edge is not in the network.
    pub fn unban_edge(&mut self, edge: G::EdgeId) -> Result<(), Error> {
        self.set_banned(edge, false)
    }

    /// Bans an edge for good, and forgets its id. Call this when the edge is removed from the graph.
    ///
    /// `Graph::remove_edge` also moves its last edge to the freed id. The network still knows that edge by the old one.
    ///
    /// # Errors
    /// The edge is not in the network.
    pub fn remove_edge(&mut self, edge: G::EdgeId) -> Result<(), Error> {
        let arcs = self.arcs_of(edge)?;
        self.ban_edge(edge)?;
        let removed = Arc::make_mut(self.removed.get_or_insert_default());
        removed.extend(arcs.map(|arc| arc as usize));
        Ok(())
    }

    fn set_banned(&mut self, edge: G::EdgeId, ban: bool) -> Result<(), Error> {
        let arcs = self.arcs_of(edge)?;
        self.forget_line_graph();
        let banned = Arc::make_mut(&mut self.flat.banned);
        banned.grow(self.ids.edges.len());
        for arc in arcs {
            banned.set(arc as usize, ban);
        }
        Ok(())
    }

    fn costs_mut(&mut self) -> &mut Column<C> {
        self.forget_line_graph();
        Arc::make_mut(&mut self.flat.costs)
    }

    fn amounts_mut(&mut self, resource: usize) -> &mut Column<R> {
        self.forget_line_graph();
        &mut Arc::make_mut(&mut self.flat.resources)[resource]
    }

    /// The arcs of each edge, with its value in the type of the column `name`.
    fn checked<V: Weight, W: Weight>(
        &self,
        name: &str,
        values: impl Iterator<Item = (Edge<G::NodeId, G::EdgeId>, V)>,
    ) -> Result<Vec<(Arcs, W)>, Error> {
        let check = |(edge, value): (_, V)| {
            let arcs = self.arcs_between(edge)?;
            self.require_finite(name, arcs, value)?;
            let inexact = || Error::Inexact {
                name: name.to_owned(),
                value: format!("{value:?}"),
                place: self.edge_place(arcs[0]),
            };
            Ok((arcs, exactly(value).ok_or_else(inexact)?))
        };
        values.map(check).collect()
    }

    fn require_finite(&self, name: &str, arcs: Arcs, value: impl Weight) -> Result<(), Error> {
        let error = || Error::not_finite(name, self.edge_place(arcs[0]));
        is_finite(value).then_some(()).ok_or_else(error)
    }

    /// The arcs of an edge, which must have the same ends in the network.
    fn arcs_between(&self, edge: Edge<G::NodeId, G::EdgeId>) -> Result<Arcs, Error> {
        let arcs = self.arcs_of(edge.id)?;
        let (tail, head) = self.ends_of(arcs[0]);
        if edge.ends == (tail, head) || (self.ids.undirected && edge.ends == (head, tail)) {
            return Ok(arcs);
        }
        let place = self.edge_place(arcs[0]);
        Err(Error::OtherEnds { place })
    }

    fn arcs_of(&self, edge: G::EdgeId) -> Result<Arcs, Error> {
        let table = self.edge_arcs();
        match table.get(edge, &self.ids.edges) {
            Some(arc) if !self.is_removed(arc) => Ok(table.both_ways(arc)),
            _ => Err(Error::UnknownEdge),
        }
    }

    fn edge_arcs(&self) -> &EdgeArcs<G::EdgeId> {
        let build = || {
            EdgeArcs::new::<G::EdgeId>(&self.ids.edges, &self.flat.topology, self.ids.undirected)
        };
        self.ids.arc_index.get_or_init(build)
    }

    fn is_removed(&self, arc: u32) -> bool {
        (self.removed.as_ref()).is_some_and(|removed| removed.contains(arc as usize))
    }
}

impl<W: Weight> Column<W> {
    fn set(&mut self, arcs: Arcs, value: W) {
        let values = Arc::make_mut(&mut self.arcs);
        for arc in arcs {
            let old = std::mem::replace(&mut values[arc as usize], value);
            self.negatives =
                self.negatives + usize::from(value < W::zero()) - usize::from(old < W::zero());
        }
    }
}

/// Bans that stand for a query's closures.
#[easy_ext::ext(ClosuresExt)]
pub impl<G: GraphBase<NodeId: Hash + Eq>, C: Weight, R: Weight> Network<G, C, R> {
    /// A copy that bans the arcs which `query` avoids, or which miss its thresholds. Once it is
    /// prepared, those closures cost a query no time.
    fn with_closures_of(&self, query: &Query<G::NodeId, R>) -> Result<Network<G, C, R>, Error> {
        let (problem, mut closed) = (Problem::new(self, query)?, self.clone());
        closed.flat = self
            .flat
            .with_bans(|banned| for_each_closed(&problem, |arc| banned.insert(arc as usize)));
        closed.forget_line_graph();
        Ok(closed)
    }
}
