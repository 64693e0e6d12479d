//! A path in the caller's own ids.

use std::fmt;

use derive_where::derive_where;
use petgraph::visit::GraphBase;

use crate::query::by_name;
use crate::{Edge, Weight};

/// A path that has been walked and found to obey its query, with its totals.
#[derive_where(Clone, PartialEq; C, R)]
#[derive_where(Debug; C, R, G::NodeId, G::EdgeId)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(bound(
        serialize = "G::NodeId: serde::Serialize, G::EdgeId: serde::Serialize, \
        C: serde::Serialize, R: serde::Serialize"
    )),
    serde(bound(
        deserialize = "G::NodeId: serde::Deserialize<'de>, G::EdgeId: serde::Deserialize<'de>, \
        C: serde::Deserialize<'de>, R: serde::Deserialize<'de>"
    ))
)]
pub struct Path<G: GraphBase, C, R = C> {
    pub(crate) nodes: Vec<G::NodeId>,
    pub(crate) edges: Vec<G::EdgeId>,
    pub(crate) cost: C,
    pub(crate) totals: Vec<(String, R)>,
}

impl<G: GraphBase, C: Weight, R: Weight> Path<G, C, R> {
    /// The nodes from source to target.
    pub fn nodes(&self) -> &[G::NodeId] {
        &self.nodes
    }

    /// The edges between those nodes; there is one fewer of them.
    pub fn edges(&self) -> &[G::EdgeId] {
        &self.edges
    }

    /// The same edges with their ends, as [`Network::update`](crate::Network::update) takes them.
    pub fn edge_refs(&self) -> impl ExactSizeIterator<Item = Edge<G::NodeId, G::EdgeId>> {
        let steps = self.edges.iter().zip(self.nodes.windows(2));
        steps.map(|(&id, ends)| Edge::new(id, (ends[0], ends[1])))
    }

    /// The total cost.
    pub fn cost(&self) -> C {
        self.cost
    }

    /// The total of one resource, waiting included; `None` if the network has none of that name.
    ///
    /// It is also `None` if the query does not bound the resource and the sum does not fit its type, as
    /// can happen with a sum of bandwidths.
    pub fn total(&self, resource: &str) -> Option<R> {
        self.totals()
            .find(|&(name, _)| name == resource)
            .map(|(_, total)| total)
    }

    /// The [totals](Self::total) of the network's resources, limited or not, except those that do not fit their type.
    pub fn totals(&self) -> impl Iterator<Item = (&str, R)> {
        by_name(&self.totals)
    }
}

impl<G: GraphBase, C: Weight, R: Weight> fmt::Display for Path<G, C, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cost {}", self.cost)?;
        self.totals()
            .try_for_each(|(name, total)| write!(f, ", {name} {total}"))?;
        let plural = if self.edges.len() == 1 { "" } else { "s" };
        write!(f, ", {} edge{plural}", self.edges.len())
    }
}
