//! Finds the arcs of the edges that a query avoids.

use std::hash::Hash;

use petgraph::visit::GraphBase;

use super::edge_arcs::EdgeArcs;
use super::with_ids::Network;
use crate::query::edge_id::AnyEdge;
use crate::{Error, Weight};

impl<G: GraphBase<NodeId: Hash + Eq>, C: Weight, R: Weight> Network<G, C, R> {
    /// The arcs of the edges in both directions, perhaps with repeats.
    pub(crate) fn arcs_of_any(&self, edges: &[AnyEdge<G::NodeId>]) -> Result<Vec<u32>, Error> {
        if self.origins.is_some() && !edges.is_empty() {
            let reason = "edges cannot be avoided on the network that a solver is given for turns or several ends";
            return Err(Error::invalid_query(reason));
        }
        let build = || {
            let erased = |arc| (self.ids.erase)(self.edge_id(arc), self.ends_of(arc));
            let ids = Vec::from_iter((0..self.flat.arc_count()).map(erased));
            let table = EdgeArcs::new::<G::EdgeId>(&ids, &self.flat.topology, self.ids.undirected);
            (table, ids)
        };
        let mut arcs = Vec::new();
        for &edge in edges {
            let (table, ids) = self.ids.erased_index.get_or_init(build);
            let arc = table.get(edge, ids).ok_or(Error::UnknownEdge)?;
            arcs.extend(table.both_ways(arc));
        }
        Ok(arcs)
    }
}
