//! The Lagrangian phase: one tree for each try at the multipliers.

use rcsp_kernel::bounds::bounding_search::BoundingSearch;
use rcsp_kernel::bounds::reduced_graph::{Direction, ReducedGraph, TreeScratch};
use rcsp_kernel::state::{End, QueryState};

use rcsp_kernel::weights::weighted_sum::{MULTIPLIER_SUM, unit};

use crate::cutting_planes::{cutting_planes, slope};

/// Beyond this reach the cost no longer counts, and a tree tries to prove infeasibility instead.
const ENDLESS_REACH: f64 = 100.0;

/// Integer multipliers in about the ratio `1 : prices`.
pub(crate) fn whole(prices: &[f64]) -> Vec<u64> {
    if prices.iter().all(|&price| price == 0.0) {
        return unit(0, prices.len() + 1);
    }
    let most = MULTIPLIER_SUM as f64 / (1.0 + prices.iter().sum::<f64>());
    let on_cost = if most < 1.0 { most } else { most.floor() };
    [on_cost.ceil() as u64]
        .into_iter()
        .chain(prices.iter().map(|price| (price * on_cost).round() as u64))
        .collect()
}

/// The search for the best multipliers. Prices are in ticks of cost a tick of each resource.
pub(crate) struct Dual {
    /// The best prices so far, and their bound.
    pub(crate) prices: Vec<f64>,
    bound: f64,
    /// The most that the bound can still reach, as far as is known.
    pub(crate) height: f64,
    reach: f64,
}

impl Dual {
    pub(crate) fn new(state: &QueryState<'_>) -> Self {
        Self {
            prices: vec![0.0; state.upper_bounds.len() - 1],
            bound: f64::NEG_INFINITY,
            height: 0.0,
            reach: 1.0,
        }
    }

    /// Ascends on the whole graph, from paths that scouts find for each weight alone. Returns the
    /// multipliers of the last tree, which the survey still holds.
    pub(crate) fn on_survey(
        &mut self,
        survey: &mut BoundingSearch<'_>,
        state: &mut QueryState<'_>,
        tolerance: f64,
    ) -> Result<Vec<u64>, End> {
        let width = state.upper_bounds.len();
        for column in 0..width {
            let multipliers = unit(column, width);
            survey.scout(&multipliers, state)?;
            // Only a true shortest path can show that a query is easy, or infeasible.
            let path = state.paths.last().map_or(&[][..], Vec::as_slice);
            let within = |column: usize| path[column] <= state.upper_bounds[column];
            if if column == 0 {
                (1..width).all(within)
            } else {
                !within(column)
            } {
                survey.probe(0, &multipliers, state)?;
            }
        }
        let mut last = unit(0, width);
        self.run(state, tolerance, |multipliers, state| {
            last = multipliers.to_vec();
            survey.probe(0, multipliers, state)
        })?;
        Ok(last)
    }

    /// Ascends on a corridor, and narrows it. Trees alternate in direction, so that each is steered
    /// by the one before.
    pub(crate) fn on_corridor(
        &mut self,
        reduced: &mut ReducedGraph,
        scratch: &mut TreeScratch,
        state: &mut QueryState<'_>,
        tolerance: f64,
    ) -> Result<(), End> {
        let mut direction = Direction::Backward;
        self.run(state, tolerance, |multipliers, state| {
            direction = direction.opposite();
            reduced.grow(multipliers, direction, scratch, state)
        })
    }

    /// Grows at least one tree, and goes on until the bound is within the ratio `tolerance` of
    /// the height.
    fn run(
        &mut self,
        state: &mut QueryState<'_>,
        tolerance: f64,
        mut tree: impl FnMut(&[u64], &mut QueryState<'_>) -> Result<u64, End>,
    ) -> Result<(), End> {
        let limits = state.upper_bounds[1..].to_vec();
        let mut stalled = false;
        for round in 0..20 + 20 * limits.len() {
            let proposal = match limits[..] {
                [_] => slope(&state.paths, limits[0]),
                _ => cutting_planes(&state.paths, &limits, self.reach),
            };
            let (mut prices, at_the_edge) = proposal
                .as_ref()
                .map_or((self.prices.clone(), false), |next| {
                    (next.prices.clone(), next.at_the_edge)
                });
            self.height = proposal.map_or(self.bound, |next| next.height);
            if round > 0 && !at_the_edge && self.height <= self.bound * (1.0 + tolerance) {
                break;
            }
            // Cutting planes swing wildly, so stay near the best point for as long as that finds paths.
            let swings = limits.len() > 1 || prices == [0.0];
            let damped =
                swings && !stalled && !at_the_edge && self.prices.iter().any(|&price| price > 0.0);
            if damped {
                prices
                    .iter_mut()
                    .zip(&self.prices)
                    .for_each(|(price, best)| *price = price.midpoint(*best));
            }
            let mut multipliers = whole(&prices);
            if at_the_edge && self.reach > ENDLESS_REACH {
                multipliers[0] = 0;
            }
            let (known, on_cost) = (state.paths.len(), multipliers[0].max(1) as f64);
            let prices: Vec<f64> = multipliers[1..]
                .iter()
                .map(|&multiplier| multiplier as f64 / on_cost)
                .collect();
            let grown = tree(&multipliers, state);
            let priced_limits: f64 = prices
                .iter()
                .zip(&limits)
                .map(|(price, &limit)| price * limit as f64)
                .sum();
            let value = grown.map_or(f64::NEG_INFINITY, |length| {
                length as f64 / on_cost - priced_limits
            });
            let improved = multipliers[0] > 0 && value >= self.bound;
            if improved || grown == Err(End::Proved) {
                let in_weights = |(column, price): (usize, &f64)| {
                    price * state.scale(0).unit() / state.scale(column).unit()
                };
                state.multipliers = (1..).zip(&prices).map(in_weights).collect();
            }
            grown?;
            if improved {
                (self.prices, self.bound) = (prices, value);
            }
            stalled = state
                .paths
                .last()
                .is_none_or(|path| state.paths[..known].contains(path));
            if at_the_edge && self.reach <= ENDLESS_REACH && (stalled || improved) {
                self.reach *= 4.0;
            } else if stalled && !damped {
                break;
            }
        }
        Ok(())
    }
}
