//! What a label's distances to the target say about the cost of its paths.
//!
//! In each lane, the rest of a path is at least as long as the distance. Its amount can make up for no more of
//! that length than the limit leaves, so the remainder is cost: this is the Lagrangian bound.

use std::array::from_fn;

use rcsp_kernel::state::QueryState;

use super::lengths::{LANES, Lengths, Multipliers, POINT};

/// Scaled limits and trial bounds are used up to here, where floats still hold them and their differences exactly.
pub const MOST_EXACT: u64 = 1 << 48;
/// This ratio outweighs the rounding of the few float operations in a bound.
const MARGIN: f64 = 1e-12;
/// In the lane without the cost, a distance beyond what the limit leaves means that there is no path. Counting
/// it this many times puts the bound above every upper bound.
const WITHOUT_COST: f64 = (1u128 << 80) as f64;

/// One query's bound on the cost. Arrays are by lane, and totals are scaled.
pub struct LagrangianBound {
    /// The cost that a unit of length stands for, and a unit of the resource. Without a limit, both are
    /// zero in the lanes that have the resource.
    on_length: [f64; LANES],
    on_amount: [f64; LANES],
    /// The length that a unit of cost stands for; in those lanes, more than any detour.
    per_cost: [f64; LANES],
    limit: f64,
}

impl LagrangianBound {
    pub fn new(multipliers: &Multipliers, state: &QueryState<'_>) -> Self {
        let limit = state.upper_bounds.get(1).filter(|&&own| own <= MOST_EXACT);
        let in_cost: [f64; LANES] = from_fn(|lane| match multipliers.on_cost[lane] {
            _ if limit.is_none() && multipliers.on_amount[lane] > 0 => 0.0,
            0 => WITHOUT_COST,
            on_cost => 1.0 / f64::from(on_cost),
        });
        let units = in_cost.map(|factor| factor * f64::from(1 << POINT));
        Self {
            on_length: units.map(|unit| unit * (1.0 - MARGIN)),
            on_amount: from_fn(|lane| {
                f64::from(multipliers.on_amount[lane]) * in_cost[lane] * (1.0 + MARGIN)
            }),
            per_cost: units.map(|unit| (1.0 / unit).min(f64::from(i32::MAX))),
            limit: limit.map_or(0.0, |&limit| limit as f64),
        }
    }

    /// The least that the rest of a path costs, after these `totals`.
    #[inline(always)]
    fn by_lane(&self, totals: &[u64], distances: &Lengths) -> [f64; LANES] {
        let left = self.limit - totals[totals.len() - 1] as i64 as f64;
        from_fn(|lane| {
            f64::from(distances.0[lane]) * self.on_length[lane] - self.on_amount[lane] * left
        })
    }

    /// The least that a whole path costs which begins with these `totals`.
    #[inline(always)]
    pub fn of(&self, totals: &[u64], distances: &Lengths) -> f64 {
        let bounds = self.by_lane(totals, distances);
        let larger = |a: f64, b: f64| if a > b { a } else { b };
        let half: [f64; LANES / 2] = from_fn(|lane| larger(bounds[lane], bounds[lane + LANES / 2]));
        let rest = half.into_iter().fold(0.0, larger);
        // Scaled costs are whole. Rounding up also lets equally good labels tie, in spite of the margin.
        let whole = rest as i64 as f64;
        totals[0] as i64 as f64 + larger(whole + f64::from(whole < rest), rest)
    }

    /// By how much the rest of a path may be longer than the `distances`, for the whole to cost at most `most`.
    /// It is rounded up.
    #[inline(always)]
    pub fn slacks(&self, totals: &[u64], distances: &Lengths, most: u64) -> [i32; LANES] {
        let bounds = self.by_lane(totals, distances);
        let left = (most as i64 + 1 - totals[0] as i64) as f64;
        // Adding this leaves the nearest whole number in the low bits. Unlike a cast, that is done in all lanes at once.
        const WHOLE: f64 = (3u64 << 51) as f64;
        from_fn(|lane| {
            let slack = (left - bounds[lane]) * self.per_cost[lane] + 1.0;
            (slack.clamp(i32::MIN.into(), i32::MAX.into()) + WHOLE).to_bits() as i32
        })
    }

    /// The lane with the best bound at the source, among those that have the cost.
    pub fn best_lane(&self, distances: &Lengths) -> usize {
        let bounds = self.by_lane(&[0], distances);
        let better = |best: usize, lane: usize| {
            if bounds[lane] > bounds[best] {
                lane
            } else {
                best
            }
        };
        (0..LANES - 1).fold(0, better)
    }
}
