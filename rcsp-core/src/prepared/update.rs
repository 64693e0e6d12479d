//! Carries what was prepared over to a network that has changed.

use std::hash::Hash;
use std::sync::Arc;

use petgraph::visit::GraphBase;

use super::Prepared;
use crate::admission::resource_indices;
use crate::{Error, IntoEdge, Network, Weight};

impl<'a, G: GraphBase + 'a, C: Weight, R: Weight> Prepared<'a, G, C, R> {
    /// The same for a network in which some edges have other `values`, as [`Network::updated`] makes it.
    /// This one answers as before.
    ///
    /// # Errors
    /// As for [`Network::update`] and [`updated_to`](Self::updated_to).
    pub fn updated<V: Weight>(
        &self,
        column: &str,
        values: impl IntoIterator<Item = (impl IntoEdge<G::NodeId, G::EdgeId>, V)>,
    ) -> Result<Self, Error>
    where
        G: GraphBase<NodeId: Hash + Eq, EdgeId: Hash + Eq>,
    {
        self.updated_to(&self.network.updated(column, values)?)
    }

    /// The same solver, prepared for the same resources on `network`. This one answers as before.
    ///
    /// If `network` is a clone of [this one's](Self::network) in which a few values or bans have changed, rcsp's
    /// solvers repair what they have prepared. Otherwise the network is prepared anew.
    ///
    /// # Errors
    /// As for [`prepare`](crate::RcspSolver::prepare).
    pub fn updated_to(&self, network: &Network<G, C, R>) -> Result<Self, Error> {
        let name = |&resource: &usize| self.network.flat().resources()[resource].name();
        let resources =
            resource_indices(network, &Vec::from_iter(self.resources.iter().map(name)))?;
        let searched = network.without_turns(network.line_graph(None, false).as_deref());
        let repaired = (network.flat().shares_arcs_with(self.network.flat())
            && searched.flat().has_arcs_of(self.searched.flat())
            && resources == self.resources)
            .then(|| {
                self.preprocessed
                    .updated(&self.searched, &searched, &resources)
            });
        let anew = || self.unprocessed.preprocess(&searched, &resources);
        Ok(Self {
            preprocessed: Arc::from(repaired.flatten().map_or_else(anew, Ok)?),
            network: network.clone(),
            searched,
            resources,
            ..self.clone()
        })
    }
}
