//! A query, checked against a network and put in dense indices.

pub(crate) mod derived;
pub(crate) mod widened;

use std::fmt;
use std::hash::Hash;
use std::ops::Range;

use fixedbitset::FixedBitSet;
use petgraph::visit::GraphBase;

use super::budget::Budget;
use super::limit::{Limit, resolve};
use super::rules::DenseRules;
use crate::internal::NetworkExt;
use crate::network::column::Column;
use crate::network::flat::FlatNetwork;
use crate::network::turns::Turns;
use crate::{Error, Feature, Features, Network, Query, Weight};

/// What a solver is asked: a valid query in dense indices, with only features that it supports.
///
/// Source and target differ, except in a tour, in a query to all targets, and in a round trip
/// through [via nodes](Self::via).
#[derive(Clone)]
pub struct Problem<'a, C: Weight, R: Weight = C> {
    network: &'a FlatNetwork<C, R>,
    pub(crate) source: u32,
    pub(crate) target: u32,
    limits: Vec<Limit<'a, R>>,
    lower_limits: Vec<Limit<'a, R>>,
    pub(crate) rules: DenseRules<'a, R>,
    pub(crate) turns: Option<&'a Turns<C, R>>,
    /// The banned arcs, if the query's own closures are among them.
    closed: Option<&'a FixedBitSet>,
    /// A cost threshold: the search may ignore the paths that do not cost less. In the caller's own problem
    /// it is the limit on the cost, and such paths are cut from the answer.
    pub(crate) below: Option<C>,
    /// A tour may not pass through its depot.
    depot_is_end_only: bool,
    features: Features,
    budget: Budget<'a>,
}

impl<'a, C: Weight, R: Weight> Problem<'a, C, R> {
    pub(crate) fn new<G: GraphBase<NodeId: Hash + Eq>>(
        network: &'a Network<G, C, R>,
        query: &'a Query<G::NodeId, R>,
    ) -> Result<Self, Error> {
        let (flat, budget) = (network.flat(), Budget::starting_now(query));
        let source = network.require_node(query.source, "source")?;
        let target = network.require_node(query.target.unwrap_or(query.source), "target")?;
        let mut limits = resolve(flat, query.resource_limits(flat), f64::INFINITY)?;
        let lower_limits = resolve(flat, &query.lower_limits, f64::NEG_INFINITY)?;
        let rules = DenseRules::new(network, query, [source, target])?;
        let turns = network.turns.as_deref();
        if query.tour && (query.target != Some(query.source) || rules.has_several_ends()) {
            return Err(Error::invalid_query("a tour must end where it starts"));
        }
        for capacity in &rules.capacities {
            match limits.binary_search_by_key(&capacity.resource, |limit| limit.resource) {
                Ok(at) => limits[at].lower_to(capacity.value),
                Err(at) => limits.insert(at, *capacity),
            }
        }
        let mut problem = Self {
            network: flat,
            source,
            target,
            limits,
            lower_limits,
            depot_is_end_only: query.tour
                && (turns.is_some() || rules.via.len() + rules.capacities.len() > 0),
            rules,
            turns,
            closed: None,
            below: query.cost_threshold(flat)?,
            features: Features::default(),
            budget,
        };
        problem.find_features(query.revisits, query.tour);
        Ok(problem)
    }

    /// The problem between two `ends` with at most a `limit` on the first resource.
    pub(crate) fn with_one_limit(
        network: &'a FlatNetwork<C, R>,
        [source, target]: [u32; 2],
        limit: Option<R>,
    ) -> Self {
        let mut problem = Self {
            network,
            source,
            target,
            limits: Vec::from_iter(limit.map(|limit| Limit::new(network, 0, limit))),
            lower_limits: Vec::new(),
            rules: DenseRules::default(),
            turns: None,
            closed: None,
            below: None,
            depot_is_end_only: false,
            features: Features::default(),
            budget: Budget::default(),
        };
        problem.find_features(false, false);
        problem
    }

    fn find_features(&mut self, revisits: bool, tour: bool) {
        let (costs, columns) = (self.network.costs(), self.network.resources());
        let bounded = || self.bounded_resources().map(|resource| &columns[resource]);
        let (turns, several) = (self.turns, bounded().count() > 1);
        let node_amounts = costs.has_node_values() || bounded().any(Column::has_node_values);
        let negative_costs = costs.has_negatives() || turns.is_some_and(|t| t.costs.has_negatives);
        let on_turns = |resource: usize| turns.is_some_and(|t| t.amounts[resource].has_negatives);
        let negative_amounts =
            bounded().any(Column::has_negatives) || self.bounded_resources().any(on_turns);
        let windows = costs.has_windows() || bounded().any(Column::has_windows);
        let present = [
            (Feature::SeveralResources, several),
            (Feature::EndOnlyNodes, self.network.has_end_only_nodes()),
            (Feature::NodeAmounts, node_amounts),
            (Feature::NegativeCosts, negative_costs),
            (Feature::NegativeAmounts, negative_amounts),
            (Feature::Windows, windows),
            (Feature::LowerLimits, !self.lower_limits.is_empty()),
            (Feature::Revisits, revisits),
            (Feature::Tours, tour),
            (Feature::Turns, turns.is_some()),
        ];
        let all = present.into_iter().chain(self.rules.features());
        self.features =
            Features::from_iter(all.filter_map(|(feature, has)| has.then_some(feature)));
    }

    /// The network to search.
    #[inline]
    pub fn network(&self) -> &'a FlatNetwork<C, R> {
        self.network
    }

    /// Where the path starts.
    #[inline]
    pub fn source(&self) -> u32 {
        self.source
    }

    /// Where the path ends. In a query to all targets this is the source.
    #[inline]
    pub fn target(&self) -> u32 {
        self.target
    }

    /// The upper limits, at most one per resource, in the network's order of resources.
    #[inline]
    pub fn limits(&self) -> &[Limit<'a, R>] {
        &self.limits
    }

    /// The lower limits, at most one per resource, in the network's order of resources.
    pub fn lower_limits(&self) -> &[Limit<'a, R>] {
        &self.lower_limits
    }

    /// The capacities of the batteries that can be charged, in the network's order of resources. Each
    /// also counts among the upper [`limits`](Self::limits).
    pub fn capacities(&self) -> &[Limit<'a, R>] {
        &self.rules.capacities
    }

    /// The via nodes. The path must touch one node of each range, which has several only in a line graph.
    pub fn via(&self) -> &[Range<u32>] {
        &self.rules.via
    }

    /// Whether the path must touch the [via nodes](Self::via) in their order.
    pub fn is_in_order(&self) -> bool {
        self.rules.in_order
    }

    /// Whether a path may only start or end at `node`: by the network's mark, or as the depot of a tour
    /// with via nodes or a battery.
    #[inline]
    pub fn is_end_only(&self, node: u32) -> bool {
        self.network.is_end_only(node) || (self.depot_is_end_only && node == self.source)
    }

    /// The indices of the resources that have a limit, a lower limit or windows.
    pub fn bounded_resources(&self) -> impl Iterator<Item = usize> + '_ {
        let limits = || self.limits.iter().chain(&self.lower_limits);
        let limited = move |resource| limits().any(|limit| limit.resource == resource);
        let resources = self.network.resources();
        (0..resources.len())
            .filter(move |&resource| resources[resource].has_windows() || limited(resource))
    }

    /// The features that this problem has, such as [`Feature::Revisits`] or [`Feature::Tours`].
    pub fn features(&self) -> Features {
        self.features
    }

    pub(crate) fn has(&self, feature: Feature) -> bool {
        self.features.contains(feature)
    }

    /// What the search may spend. The clock started when the query came in.
    pub fn budget(&self) -> Budget<'a> {
        self.budget.clone()
    }

    /// Whether the problem asks for a path from a node to itself, which is the empty path.
    pub(crate) fn is_trivial(&self) -> bool {
        let is_round_trip = || {
            (self.has(Feature::Revisits) || self.has(Feature::Turns))
                && !self.rules.touches_via_nodes(&[self.source])
        };
        self.source == self.target && !self.has(Feature::Tours) && !is_round_trip()
    }
}

impl<C: Weight, R: Weight> fmt::Debug for Problem<'_, C, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Problem")
            .field("network", self.network)
            .field("source", &self.source)
            .field("target", &self.target)
            .field("features", &self.features)
            .finish_non_exhaustive()
    }
}
