//! A network with its negative values shifted away, and the graph on which its plain queries run.

use rcsp_core::Weight;
use rcsp_core::search::{Budget, FlatNetwork, Problem};

use crate::Techniques;
use crate::prepared_graph::{Preparation, PreparedGraph};
use crate::reduce::negative_weights::{Shift, ShiftedNetwork, has_negatives};
use crate::reduce::node_amounts::without_source;
use crate::stored_graph::StoredGraph;
use crate::weights::encoding::{I256, encode};

/// Where a prepared graph comes from.
pub enum Origin<'a> {
    Built(Preparation<'a>),
    Stored(Box<StoredGraph>),
}

impl Origin<'_> {
    fn graph<C: Weight, R: Weight>(
        self,
        network: &FlatNetwork<C, R>,
        resources: Vec<usize>,
        techniques: Techniques,
    ) -> Option<PreparedGraph> {
        match self {
            Self::Built(preparation) => Some(PreparedGraph::new(
                network,
                resources,
                preparation,
                techniques,
            )),
            Self::Stored(stored) => PreparedGraph::restore(network, resources, *stored, techniques),
        }
    }
}

/// A network's graph, after the shift if it has negative values.
pub(crate) struct PlainNetwork<R> {
    pub(crate) graph: PreparedGraph,
    pub(crate) shift: Option<Shift<R>>,
}

impl<R: Weight> PlainNetwork<R> {
    /// For as many of `resources` as can be shifted. `None` if no query can be reduced to a plain one.
    pub(crate) fn new<C: Weight>(
        network: &FlatNetwork<C, R>,
        resources: Vec<usize>,
        origin: Origin<'_>,
        techniques: Techniques,
        budget: &Budget<'_>,
    ) -> Option<Self> {
        if network.costs().has_windows() {
            return None;
        }
        let shift = has_negatives(network, &resources)
            .then(|| Shift::new(network, &resources, budget))
            .flatten();
        let mut kept = shift
            .as_ref()
            .map_or(&resources, |shift| &shift.resources)
            .clone();
        kept.retain(|&resource| shift.is_some() || !network.resources()[resource].has_negatives());
        // Every query bounds a resource with windows, and a single query all of its own.
        let is_needed = |resource: usize| {
            matches!(origin, Origin::Built(Preparation::OneQuery))
                || network.resources()[resource].has_windows()
        };
        if resources
            .iter()
            .any(|&resource| is_needed(resource) && !kept.contains(&resource))
        {
            return None;
        }
        let shift = shift.filter(|_| has_negatives(network, &kept));
        let graph = match shift.as_ref().map(|shift| &shift.network) {
            None if network.costs().has_negatives() => return None,
            None => origin.graph(network, kept, techniques)?,
            Some(ShiftedNetwork::Costs(network)) => origin.graph(network, kept, techniques)?,
            Some(ShiftedNetwork::All(network)) => origin.graph(network, kept, techniques)?,
        };
        Some(Self { graph, shift })
    }

    /// What the graph's arcs may add up to, for a path to cost less than `below`: less than this.
    ///
    /// Searches add floats in another order than the walk, so this has a margin wherever they can round.
    pub(crate) fn on_arcs<C: Weight>(&self, problem: &Problem<'_, C, R>, below: Option<C>) -> I256 {
        match (below, &self.shift) {
            (None, _) => I256::MAX,
            (Some(below), Some(shift)) => shift.threshold(problem, below).into(),
            (Some(below), None) => {
                let hierarchy = &self.graph.hierarchy;
                let relaxed = hierarchy.scalings[0].rounding.relax(
                    encode(below),
                    C::EPSILON,
                    hierarchy.nodes,
                );
                without_source(relaxed, problem.network().costs(), problem.source())
            }
        }
    }
}
