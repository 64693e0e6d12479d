//! A query, checked against a network and put in dense terms.

use std::fmt;
use std::hash::Hash;
use std::ops::Range;

use fixedbitset::FixedBitSet;
use petgraph::visit::GraphBase;

use super::budget::Budget;
use super::moving_windows::MovingWindows;
use super::rules::Rules;
use crate::network::flat::{Column, FlatNetwork};
use crate::network::turns::Turns;
use crate::{Error, Feature, Features, Network, Place, Query, Violation, Weight};

/// A limit on one resource's total.
#[derive(Clone, Copy, Debug)]
pub struct Limit<'a, R> {
    resource: usize,
    amounts: &'a Column<R>,
    value: R,
}

impl<'a, R: Copy> Limit<'a, R> {
    /// The resource's index in the network.
    pub fn resource(&self) -> usize {
        self.resource
    }

    /// The resource's amounts.
    #[inline]
    pub fn amounts(&self) -> &'a Column<R> {
        self.amounts
    }

    /// The limit itself: inclusive, and finite.
    #[inline]
    pub fn value(&self) -> R {
        self.value
    }
}

impl<'a, R: Weight> Limit<'a, R> {
    pub(super) fn new<C: Weight>(
        network: &'a FlatNetwork<C, R>,
        resource: usize,
        value: R,
    ) -> Self {
        Self {
            resource,
            amounts: &network.resources()[resource],
            value,
        }
    }

    pub(super) fn lower_to(&mut self, most: R) {
        if most < self.value {
            self.value = most;
        }
    }
}

/// What a solver is asked: a valid query in dense indices, with only features that it supports.
///
/// Source and target differ, except in a tour, in a query to all targets, and in a way round
/// through [via nodes](Self::via).
#[derive(Clone)]
pub struct Problem<'a, C: Weight, R: Weight = C> {
    network: &'a FlatNetwork<C, R>,
    pub(crate) source: u32,
    pub(crate) target: u32,
    limits: Vec<Limit<'a, R>>,
    lower_limits: Vec<Limit<'a, R>>,
    pub(crate) rules: Rules<'a, R>,
    pub(crate) turns: Option<&'a Turns<C, R>>,
    /// The banned arcs, if the query's own closures are among them.
    closed: Option<&'a FixedBitSet>,
    /// The search may treat a path that does not cost less as if there were none.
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
        let mut limits = resolve(flat, &query.limits, f64::INFINITY)?;
        let lower_limits = resolve(flat, &query.lower_limits, f64::NEG_INFINITY)?;
        let (rules, turns) = (
            Rules::new(network, query, [source, target])?,
            network.turns.as_deref(),
        );
        if query.tour && (query.target != Some(query.source) || !rules.ends[0].is_empty()) {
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
            below: None,
            features: Features::default(),
            budget,
        };
        problem.find_features(query.revisits, query.tour);
        Ok(problem)
    }

    fn find_features(&mut self, revisits: bool, tour: bool) {
        let (costs, columns) = (self.network.costs(), self.network.resources());
        let bounded = || self.bounded_resources().map(|resource| &columns[resource]);
        let turn_gains = |resource: usize| {
            self.turns
                .is_some_and(|turns| turns.amounts[resource].has_negatives)
        };
        let present = [
            (Feature::SeveralResources, bounded().count() > 1),
            (Feature::EndOnlyNodes, self.network.has_end_only_nodes()),
            (
                Feature::NodeAmounts,
                costs.has_node_values() || bounded().any(Column::has_node_values),
            ),
            (
                Feature::NegativeCosts,
                costs.has_negatives() || self.turns.is_some_and(|turns| turns.costs.has_negatives),
            ),
            (
                Feature::NegativeAmounts,
                bounded().any(Column::has_negatives) || self.bounded_resources().any(turn_gains),
            ),
            (
                Feature::Windows,
                costs.has_windows() || bounded().any(Column::has_windows),
            ),
            (Feature::LowerLimits, !self.lower_limits.is_empty()),
            (Feature::Revisits, revisits),
            (Feature::Tours, tour),
            (Feature::Turns, self.turns.is_some()),
        ];
        let present = present.into_iter().chain(self.rules.features());
        self.features = present
            .filter_map(|(feature, has)| has.then_some(feature))
            .collect();
    }

    /// What is left of the query between two `ends` of a `network` that has taken in its closures,
    /// thresholds and turns. `via` is in that network's nodes.
    pub(crate) fn reduced<'b>(
        &self,
        network: &'b FlatNetwork<C, R>,
        ends: [u32; 2],
        via: Vec<Range<u32>>,
        closes_arcs: bool,
    ) -> Problem<'b, C, R>
    where
        'a: 'b,
    {
        let moved = |limits: &[Limit<'a, R>]| {
            Vec::from_iter(
                limits
                    .iter()
                    .map(|limit| Limit::new(network, limit.resource, limit.value)),
            )
        };
        let has = |feature| self.features.contains(feature);
        let mut capacities = moved(&self.rules.capacities);
        // A battery that is never charged is empty at the end if anywhere, so its limit says all.
        capacities.retain(|capacity| capacity.amounts.has_negatives());
        let mut problem = Problem {
            network,
            source: ends[0],
            target: ends[1],
            limits: moved(&self.limits),
            lower_limits: moved(&self.lower_limits),
            rules: Rules {
                via,
                in_order: self.rules.in_order,
                capacities,
                ..Rules::default()
            },
            turns: None,
            closed: closes_arcs.then(|| network.bans()),
            below: self.below,
            depot_is_end_only: self.depot_is_end_only && !has(Feature::Turns),
            features: Features::default(),
            budget: self.budget(),
        };
        problem.find_features(
            has(Feature::Revisits),
            has(Feature::Tours) && !has(Feature::Turns),
        );
        problem
    }

    /// The same query on a `network` that a reduction has derived, in which nothing that counts is
    /// negative. `limit` gives the value of each upper limit there. Lower limits, via nodes and
    /// batteries are left out.
    #[doc(hidden)]
    pub fn on<'b, D: Weight, S: Weight>(
        &self,
        network: &'b FlatNetwork<D, S>,
        limit: impl Fn(&Limit<'a, R>) -> S,
    ) -> Problem<'b, D, S>
    where
        'a: 'b,
    {
        let derived = |own: &Limit<'a, R>| Limit::new(network, own.resource, limit(own));
        Problem {
            network,
            source: self.source,
            target: self.target,
            limits: self.limits.iter().map(derived).collect(),
            lower_limits: Vec::new(),
            rules: Rules::default(),
            turns: None,
            closed: self.closed,
            below: None,
            depot_is_end_only: self.depot_is_end_only,
            features: (self.features)
                .without(Feature::NegativeCosts)
                .without(Feature::NegativeAmounts)
                .without(Feature::LowerLimits)
                .without(Feature::ViaNodes)
                .without(Feature::Battery),
            budget: self.budget(),
        }
    }

    /// The problem with these windows too, on resources that have none of their own.
    #[doc(hidden)]
    #[must_use]
    pub fn with_moving_windows(mut self, windows: Vec<MovingWindows<'a, R>>) -> Self {
        self.rules.moving_windows = windows;
        self
    }

    #[doc(hidden)]
    pub fn moving_windows(&self) -> &[MovingWindows<'a, R>] {
        &self.rules.moving_windows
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

    /// The upper limits, at most one a resource, in the network's order of resources.
    #[inline]
    pub fn limits(&self) -> &[Limit<'a, R>] {
        &self.limits
    }

    /// The lower limits, likewise.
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

    /// Whether it must touch them in that order.
    pub fn is_in_order(&self) -> bool {
        self.rules.in_order
    }

    /// Whether a path may only start or end at `node`: by the network's mark, or as the depot of a tour
    /// with via nodes or a battery.
    #[inline]
    pub fn is_end_only(&self, node: u32) -> bool {
        self.network.is_end_only(node) || (self.depot_is_end_only && node == self.source)
    }

    /// Whether the query bans arcs that the network as it was prepared has.
    #[doc(hidden)]
    pub fn has_closures(&self) -> bool {
        self.closed.is_some()
    }

    /// Whether a path may not take `arc`, which the network may list all the same.
    #[doc(hidden)]
    #[inline]
    pub fn is_closed(&self, arc: u32) -> bool {
        self.closed
            .is_some_and(|closed| closed.contains(arc as usize))
    }

    /// A search for one path may treat any that does not cost less than this as if there were none.
    #[doc(hidden)]
    pub fn below(&self) -> Option<C> {
        self.below
    }

    /// The indices of the resources that have a limit, a lower limit or windows.
    pub fn bounded_resources(&self) -> impl Iterator<Item = usize> + '_ {
        let limited = |resource| {
            self.limits
                .iter()
                .chain(&self.lower_limits)
                .any(|l| l.resource == resource)
        };
        let resources = self.network.resources();
        (0..resources.len())
            .filter(move |&resource| resources[resource].has_windows() || limited(resource))
    }

    /// The features that this problem has, such as [`Feature::Revisits`] or [`Feature::Tours`].
    pub fn features(&self) -> Features {
        self.features
    }

    /// What the search may spend. The clock started when the query came in.
    pub fn budget(&self) -> Budget<'a> {
        self.budget.clone()
    }

    /// Whether the problem asks for a path from a node to itself, which is the empty path.
    pub(crate) fn is_trivial(&self) -> bool {
        let has = |feature| self.features.contains(feature);
        let goes_round = || {
            (has(Feature::Revisits) || has(Feature::Turns)) && !self.rules.is_via(&[self.source])
        };
        self.source == self.target && !has(Feature::Tours) && !goes_round()
    }

    /// The problem between the ends of the path along `arcs`, which stays at `node` if there are none.
    pub(crate) fn along(&self, node: u32, arcs: &[u32]) -> Result<Self, Violation> {
        let ([sources, targets], network) = (&self.rules.ends, self.network);
        if sources.is_empty() {
            return Ok(self.clone());
        }
        if let Some(position) = arcs.iter().position(|&arc| arc >= network.arc_count()) {
            return Err(Violation::BrokenAt(position));
        }
        let source = arcs.first().map_or(node, |&arc| network.tail(arc));
        let target = arcs.last().map_or(node, |&arc| network.head(arc));
        match sources
            .binary_search(&source)
            .and(targets.binary_search(&target))
        {
            Ok(_) => Ok(self.between(source, target)),
            Err(_) => Err(Violation::WrongEnds),
        }
    }

    /// The problem between just these two of its ends.
    pub(crate) fn between(&self, source: u32, target: u32) -> Self {
        Self {
            source,
            target,
            limits: self.limits.clone(),
            lower_limits: self.lower_limits.clone(),
            rules: self.rules.without_ends(),
            budget: self.budget(),
            ..*self
        }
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

/// Looks the resources up, and drops the limits that are `open` and so restrict nothing.
fn resolve<'a, C: Weight, R: Weight>(
    network: &'a FlatNetwork<C, R>,
    given: &[(String, R)],
    open: f64,
) -> Result<Vec<Limit<'a, R>>, Error> {
    let mut limits = Vec::with_capacity(given.len());
    for (name, value) in given {
        let resource = network.resource_index(name)?;
        if value.approx().is_finite() {
            limits.push(Limit::new(network, resource, *value));
        } else if value.approx() != open {
            return Err(Error::not_finite(name, Place::Query));
        }
    }
    by_resource(limits)
}

/// Sorts them, and refuses two on one resource.
pub(super) fn by_resource<R>(mut limits: Vec<Limit<'_, R>>) -> Result<Vec<Limit<'_, R>>, Error> {
    limits.sort_by_key(|limit| limit.resource);
    if limits
        .windows(2)
        .any(|pair| pair[0].resource == pair[1].resource)
    {
        return Err(Error::InvalidQuery {
            reason: "the query has two limits of one kind on a resource",
        });
    }
    Ok(limits)
}
