//! Solves a plain problem on a large network without laying it out: only a thin ellipse round its two ends is.
//!
//! One tree finds the cheapest path, and another the one that uses least of the resource which that exceeds most. A few
//! steps of Handler and Zang's iteration between the two give a multiplier and a bound. The method then searches the
//! ellipse of that multiplier, for a rising trial bound.

use std::ops::ControlFlow::{Break, Continue};

use itertools::Itertools;
use rcsp_core::internal::{ColumnExt, FlatNetworkExt, ProblemExt};
use rcsp_core::search::{FlatNetwork, Limit, Outcome, Problem};
use rcsp_core::{Error, Feature, Stop, Weight};

use super::plain::Solve;
use crate::Techniques;
use crate::bounds::bounding_search::BoundingScratch;
use crate::bounds::ellipse::{Ellipses, Pair, mixed};
use crate::graph::usable::reached;
use crate::meter::Meter;
use crate::outcome::lower_bound;
use crate::prepared_graph::PreparedGraph;
use crate::proof::{self, Conclusion, Flow, Proof, proved, within_budget};
use crate::relaxation::PlainNetwork;
use crate::trial::Schedule;

/// How near its best the bound is brought, as a share of the `span`, and in at most how many steps.
const TOLERANCE: f64 = 0.004;
const MOST_STEPS: usize = 40;
/// A span leaves out the dearest of each so many arcs. A few huge costs would otherwise make every ellipse wide.
const ARCS_PER_OUTLIER: usize = 64;
/// Two paths are far apart if each total differs by this factor.
const FAR_APART: f64 = 16.0;
/// An ellipse grows with the root of its step, so the steps are long.
const TRIALS: Schedule = Schedule {
    first: 0.004,
    last: 1.0,
    growth: 5.0,
    most_rise: f64::INFINITY,
};

/// Searches without lower limits and via nodes, and without negative costs that the source does not lead to. `None` unless
/// that settles the `problem` too. No amount may be negative, and the cost has no windows.
pub(crate) fn solve_relaxed<C: Weight, R: Weight>(
    problem: &Problem<'_, C, R>,
    techniques: Techniques,
    scratch: &mut BoundingScratch,
    method: Solve<'_>,
) -> Option<Outcome<C>> {
    let left_out = [
        Feature::NegativeCosts,
        Feature::LowerLimits,
        Feature::ViaNodes,
    ];
    if !left_out.iter().any(|&own| problem.features().contains(own)) {
        return solve(problem, techniques, scratch, method);
    }
    let network = without_negative_costs(problem)?;
    let outcome = solve(
        &problem.on(&network, Limit::value),
        techniques,
        scratch,
        method,
    )?;
    let is_below = |cost| problem.below().is_none_or(|below| cost < below);
    let holds = outcome
        .arcs()
        .is_none_or(|arcs| problem.check_path(arcs).is_ok_and(is_below));
    holds.then_some(outcome)
}

/// The network with zero for each negative cost, if no path from the source meets any of those.
fn without_negative_costs<C: Weight, R: Weight>(
    problem: &Problem<'_, C, R>,
) -> Option<FlatNetwork<C, R>> {
    let (network, costs) = (problem.network(), problem.network().costs());
    if !costs.has_negatives() {
        return Some(network.clone());
    }
    if costs.has_node_values() {
        return None;
    }
    let heads = |node| network.out_arcs(node).map(|arc| network.head(arc));
    let in_reach = reached(network.node_count(), problem.source(), |_| true, heads);
    let cost = |(arc, &cost): (u32, &C)| match cost < C::zero() {
        true => (!in_reach.contains(network.tail(arc) as usize)).then_some(C::zero()),
        false => Some(cost),
    };
    let on_arcs = (0..)
        .zip(costs.on_arcs())
        .map(cost)
        .collect::<Option<_>>()?;
    Some(network.with_costs(costs.with_arcs(on_arcs)))
}

/// Searches a problem in which nothing is negative. `None` if a total overflows.
fn solve<C: Weight, R: Weight>(
    problem: &Problem<'_, C, R>,
    techniques: Techniques,
    scratch: &mut BoundingScratch,
    method: Solve<'_>,
) -> Option<Outcome<C>> {
    let mut search = Unprepared {
        problem,
        techniques,
        method,
        scratch,
        ellipses: Ellipses::new(problem),
        best: None,
        least: 0.0,
        span: 0.0,
        multipliers: Vec::new(),
        overflows: false,
        meter: Meter::new(problem.budget()),
    };
    let flow = search.run();
    let (cost, arcs) = search.best.unzip();
    let least = C::round_down(search.least);
    let outcome = proof::outcome(flow, arcs)
        .with_lower_bound(cost.filter(|&cost| cost < least).unwrap_or(least))
        .with_counters(search.meter.counters)
        .with_multipliers(search.multipliers);
    (!search.overflows).then_some(outcome)
}

struct Unprepared<'a, 'm, C: Weight, R: Weight> {
    problem: &'a Problem<'a, C, R>,
    techniques: Techniques,
    method: Solve<'m>,
    scratch: &'a mut BoundingScratch,
    ellipses: Ellipses<'a, C, R>,
    best: Option<(C, Vec<u32>)>,
    /// No path that matters costs less.
    least: f64,
    /// What the ordinary arcs of a good path cost.
    span: f64,
    multipliers: Vec<f64>,
    overflows: bool,
    meter: Meter<'a>,
}

impl<'a, C: Weight, R: Weight> Unprepared<'a, '_, C, R> {
    fn run(&mut self) -> Flow {
        let (length, cheapest) = self.shortest_in(0, self.most())?;
        self.least = self.ellipses.least_cost([1.0, 0.0], length, 0.0);
        self.offer(&cheapest)?;
        self.set_span(&cheapest);
        let (mut multipliers, mut limit, mut ceiling) = ([1.0, 0.0], f64::INFINITY, self.least);
        if let Some(exceeded) = self.most_exceeded(&cheapest) {
            (self.ellipses.amounts, limit) = (Some(exceeded.amounts()), exceeded.value().approx());
            let (_, frugal) = self.shortest_in(1, limit)?;
            self.offer(&frugal)?;
            let paths = [cheapest, frugal].map(|path| self.ellipses.totals(&path));
            (multipliers, ceiling) = self.maximise(paths, limit)?;
        }
        let span = self.span;
        for trial in TRIALS
            .ratios()
            .map(|ratio| ceiling + span * ratio)
            .chain([f64::INFINITY])
            .dedup()
        {
            let trial = trial.min(self.most());
            // Without a path to beat, only the limit keeps the search near the two ends.
            if trial == f64::INFINITY && limit < f64::INFINITY {
                multipliers = [0.0, 1.0];
            }
            let arcs = self
                .ellipses
                .arcs_within(multipliers, [trial, limit], &mut self.meter);
            self.search(&within_budget(arcs)?, trial)?;
        }
        Continue(())
    }

    fn shortest_in(&mut self, column: usize, most: f64) -> Flow<(f64, Vec<u32>)> {
        let shortest = self.ellipses.shortest_in(column, most, &mut self.meter);
        within_budget(shortest)?.map_or(proved(Proof::BoundsMeet), Continue)
    }

    /// Returns the multipliers of the best bound that it finds, and the most that any could give.
    fn maximise(&mut self, [mut cheap, mut frugal]: [Pair; 2], limit: f64) -> Flow<(Pair, f64)> {
        let mut best = [1.0, 0.0];
        for step in 0.. {
            let slope = (frugal[0] - cheap[0]) / (cheap[1] - frugal[1]);
            let ceiling = frugal[0] - slope * (limit - frugal[1]);
            if !(slope > 0.0 && slope.is_normal() && ceiling.is_finite()) {
                break;
            }
            if ceiling <= self.least + self.span * TOLERANCE || step == MOST_STEPS {
                return Continue((best, ceiling.max(self.least)));
            }
            let guess = power_law_slope(cheap, frugal, limit).filter(|_| step == 0);
            let multipliers = [1.0, guess.unwrap_or(slope)];
            let shortest = self.ellipses.shortest(multipliers, frugal, &mut self.meter);
            let Some((length, path)) = within_budget(shortest)? else {
                break;
            };
            let bound = self.ellipses.least_cost(multipliers, length, limit);
            if bound > self.least {
                (self.least, best) = (bound, multipliers);
            }
            self.offer(&path)?;
            self.set_span(&path);
            let totals = self.ellipses.totals(&path);
            let is_new = totals != cheap && mixed(multipliers, totals) < mixed(multipliers, frugal);
            if !is_new && guess.is_none() {
                break;
            }
            *(if totals[1] <= limit {
                &mut frugal
            } else {
                &mut cheap
            }) = totals;
        }
        Continue((best, self.least))
    }

    fn set_span(&mut self, arcs: &[u32]) {
        let (network, costs) = (self.problem.network(), self.problem.network().costs());
        let cost = |&arc: &u32| costs.arc(arc).approx() + costs.node(network.head(arc)).approx();
        let costs = arcs.iter().map(cost).sorted_by(f64::total_cmp);
        self.span = costs
            .take(arcs.len() - arcs.len() / ARCS_PER_OUTLIER)
            .sum::<f64>()
            .min(f64::MAX);
    }

    /// Only a path that costs less matters.
    fn below(&self) -> Option<C> {
        let best = self.best.as_ref().map(|best| best.0);
        let limit = self.problem.below();
        best.filter(|&best| limit.is_none_or(|limit| best < limit))
            .or(limit)
    }

    /// No path that matters costs more.
    fn most(&self) -> f64 {
        let step = f64::from(C::EPSILON == 0.0);
        self.below()
            .map_or(f64::INFINITY, |below| below.approx() - step)
    }

    /// The limit that the walk along `arcs` exceeds by the greatest ratio, if it exceeds any.
    fn most_exceeded(&mut self, arcs: &[u32]) -> Option<Limit<'a, R>> {
        let mut ratio = |limit: &Limit<'a, R>| {
            self.ellipses.amounts = Some(limit.amounts());
            self.ellipses.totals(arcs)[1] / limit.value().approx().max(0.0)
        };
        let limits = self
            .problem
            .limits()
            .iter()
            .map(|limit| (ratio(limit), *limit));
        let most = limits
            .filter(|own| own.0 > 1.0)
            .max_by(|a, b| a.0.total_cmp(&b.0));
        most.map(|own| own.1)
    }

    /// Takes a walk that may break rules, and concludes if the bounds then meet.
    fn offer(&mut self, arcs: &[u32]) -> Flow {
        match self.problem.check_path(arcs) {
            Ok(cost) if self.best.as_ref().is_none_or(|best| cost < best.0) => {
                self.best = Some((cost, arcs.to_vec()));
            }
            Err(Error::Overflow { .. }) => {
                self.overflows = true;
                return Break(Conclusion::Stopped(Stop::Finished));
            }
            _ => {}
        }
        if self.least > self.most() {
            return proved(Proof::BoundsMeet);
        }
        Continue(())
    }

    /// Searches some `arcs`, which hold every feasible path that costs at most `trial`.
    fn search(&mut self, arcs: &[u32], trial: f64) -> Flow {
        let problem = self.problem;
        let graph = PreparedGraph::of_part(problem, arcs, trial, self.techniques);
        let part = PlainNetwork::<R> { graph, shift: None };
        let below = part.on_arcs(problem, self.below());
        if let Some((mut search, mut state)) = part.graph.start_below(problem, below, self.scratch)
        {
            let flow = (self.method)(&mut search, &mut state, false);
            self.meter.counters += state.meter.counters;
            self.multipliers.clone_from(&state.multipliers);
            let least = lower_bound(problem, &state).approx().next_down();
            state
                .best_path(problem)
                .map_or(Continue(()), |arcs| self.offer(&arcs))?;
            self.least = self.least.max(least.min(trial));
            if !matches!(flow, Break(Conclusion::Proved(_))) {
                return flow;
            }
        }
        if trial >= self.most() {
            return proved(Proof::BoundsMeet);
        }
        self.least = self.least.max(trial);
        Continue(())
    }
}

/// The slope at `limit` of a power law through two paths, if they are far apart. The secant between those would need a
/// step for each halving of the decades.
fn power_law_slope(cheap: Pair, frugal: Pair, limit: f64) -> Option<f64> {
    let ratios = [frugal[0] / cheap[0], cheap[1] / frugal[1]];
    let power = ratios[0].ln() / ratios[1].ln();
    let slope = power * cheap[0] * (cheap[1] / limit).powf(power) / limit;
    (slope > 0.0 && slope.is_normal() && ratios.iter().all(|&ratio| ratio > FAR_APART))
        .then_some(slope)
}
