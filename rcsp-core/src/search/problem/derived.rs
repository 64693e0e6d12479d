//! Problems derived from another: on another network, between other ends, or with fewer rules.

use std::ops::Range;

use super::Problem;
use crate::network::flat::FlatNetwork;
use crate::search::limit::Limit;
use crate::search::moving_windows::MovingWindows;
use crate::search::rules::DenseRules;
use crate::{Feature, Features, Violation, Weight};

impl<'a, C: Weight, R: Weight> Problem<'a, C, R> {
    /// The problem between two `ends` of a `network` that already accounts for the query's closures,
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
        let move_limit = |limit: &Limit<'a, R>| Limit::new(network, limit.resource, limit.value);
        let moved = |limits: &[Limit<'a, R>]| Vec::from_iter(limits.iter().map(move_limit));
        let mut capacities = moved(&self.rules.capacities);
        // The total of a battery that is never charged only grows, so the limit on its final total is enough.
        capacities.retain(|capacity| capacity.amounts.has_negatives());
        let mut problem = Problem {
            network,
            source: ends[0],
            target: ends[1],
            limits: moved(&self.limits),
            lower_limits: moved(&self.lower_limits),
            rules: DenseRules {
                via,
                in_order: self.rules.in_order,
                capacities,
                ..DenseRules::default()
            },
            turns: None,
            closed: closes_arcs.then(|| network.bans()),
            below: self.below,
            depot_is_end_only: self.depot_is_end_only && !self.has(Feature::Turns),
            features: Features::default(),
            budget: self.budget(),
        };
        let is_tour = self.has(Feature::Tours) && !self.has(Feature::Turns);
        problem.find_features(self.has(Feature::Revisits), is_tour);
        problem
    }

    /// The problem between the two ends of the path along `arcs`. If `arcs` is empty, both are `node`.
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
        if sources.binary_search(&source).is_err() || targets.binary_search(&target).is_err() {
            return Err(Violation::WrongEnds);
        }
        Ok(self.between(source, target))
    }
}

/// The problems that reductions derive, and what they add to a problem.
#[easy_ext::ext(ProblemExt)]
pub impl<'a, C: Weight, R: Weight> Problem<'a, C, R> {
    /// The same query on a `network` that a reduction has derived, in which no cost or bounded amount is
    /// negative. `limit` gives the value of each upper limit there. Lower limits, via nodes and
    /// batteries are left out.
    fn on<'b, D: Weight, S: Weight>(
        &self,
        network: &'b FlatNetwork<D, S>,
        limit: impl Fn(&Limit<'a, R>) -> S,
    ) -> Problem<'b, D, S>
    where
        'a: 'b,
    {
        let derived = |given: &Limit<'a, R>| Limit::new(network, given.resource, limit(given));
        Problem {
            network,
            source: self.source,
            target: self.target,
            limits: self.limits.iter().map(derived).collect(),
            lower_limits: Vec::new(),
            rules: DenseRules::default(),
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

    /// The problem without its lower limits and via nodes. A resource keeps its upper limit only if
    /// `keeps_limit` holds for it, and stays a battery only if `keeps_battery` holds too.
    fn relaxed(
        &self,
        keeps_limit: impl Fn(usize) -> bool,
        keeps_battery: impl Fn(usize) -> bool,
    ) -> Self {
        let mut relaxed = self.clone();
        relaxed.lower_limits.clear();
        relaxed.rules.via.clear();
        relaxed.limits.retain(|limit| keeps_limit(limit.resource));
        let batteries = &mut relaxed.rules.capacities;
        batteries
            .retain(|battery| keeps_limit(battery.resource) && keeps_battery(battery.resource));
        relaxed.find_features(self.has(Feature::Revisits), self.has(Feature::Tours));
        relaxed
    }

    /// The problem with these windows too, on resources that have none of their own.
    fn with_moving_windows(mut self, windows: Vec<MovingWindows<'a, R>>) -> Self {
        self.rules.moving_windows = windows;
        self
    }

    /// The problem between just these two of its ends.
    fn between(&self, source: u32, target: u32) -> Self {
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

    /// The windows that belong to this query alone.
    fn moving_windows(&self) -> &[MovingWindows<'a, R>] {
        &self.rules.moving_windows
    }

    /// Whether the query closes arcs that were open when the network was prepared.
    fn has_closures(&self) -> bool {
        self.closed.is_some()
    }

    /// Whether a path may not take `arc`, even if the network lists it.
    #[inline]
    fn is_closed(&self, arc: u32) -> bool {
        self.closed
            .is_some_and(|closed| closed.contains(arc as usize))
    }

    /// A cost threshold: a search may ignore the paths that do not cost less.
    fn below(&self) -> Option<C> {
        self.below
    }
}
