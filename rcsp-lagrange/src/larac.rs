//! LARAC: maximises the dual value for one resource, by Handler and Zang's two-path iteration.

use std::ops::ControlFlow::Continue;

use rcsp_kernel::proof::Flow;
use rcsp_kernel::state::QueryState;
use rcsp_kernel::weights::weighted_sum::whole;

use crate::dual::{Dual, ShortestPath};

/// More steps would only follow the rounding of the multiplier; there are seldom more than ten.
const MOST_STEPS: usize = 40;

/// Grows trees until no path is shorter at the pair's slope, the value is within the ratio `tolerance`
/// of its ceiling, or a tree concludes the query. It starts from the paths in `state`, among which
/// the tree on the resource has left one within the limit.
pub(crate) fn maximise(
    dual: &mut Dual,
    shortest_path: ShortestPath<'_>,
    state: &mut QueryState<'_>,
    tolerance: f64,
) -> Flow {
    let limit = state.upper_bounds[1] as f64;
    let (mut cheap, mut feasible) = first_pair(&state.paths, limit);
    let mut fallback = dual.multipliers[0] / 2.0;
    for _ in 0..MOST_STEPS {
        // Under this multiplier the two paths are equally long. Is there a shorter one?
        let slope = slope(cheap, feasible);
        let multiplier = if slope > 0.0 { slope } else { fallback };
        dual.evaluate(&whole(&[multiplier]), shortest_path, state)?;
        let path = state
            .paths
            .last()
            .map_or(feasible, |totals| Path::new(totals));
        let is_shorter = path != cheap && path.length(multiplier) < feasible.length(multiplier);
        if is_shorter && path.used <= limit {
            feasible = path;
        } else if is_shorter {
            cheap = path;
        }
        dual.ceiling = ceiling(cheap, feasible, limit);
        if (!is_shorter && multiplier == slope) || dual.is_within(tolerance) {
            break;
        }
        // The first `cheap` need not be a cheapest path, and `feasible` may overtake it. There is then
        // no slope, and half the best multiplier is nearer the mark than zero.
        fallback = if is_shorter {
            dual.multipliers[0] / 2.0
        } else {
            0.0
        };
    }
    Continue(())
}

/// A path's scaled totals.
#[derive(Clone, Copy, Default, PartialEq)]
struct Path {
    cost: f64,
    used: f64,
}

impl Path {
    fn new(totals: &[u64]) -> Self {
        Self {
            cost: totals[0] as f64,
            used: totals[1] as f64,
        }
    }

    fn length(self, multiplier: f64) -> f64 {
        self.cost + multiplier * self.used
    }
}

/// The cost that `cheap` saves for each unit that it uses more; zero if it saves nothing.
fn slope(cheap: Path, feasible: Path) -> f64 {
    if cheap.cost < feasible.cost && cheap.used > feasible.used {
        (feasible.cost - cheap.cost) / (cheap.used - feasible.used)
    } else {
        0.0
    }
}

/// The height of the line between the two paths at the limit. No dual value is above it.
fn ceiling(cheap: Path, feasible: Path, limit: f64) -> f64 {
    feasible.cost - slope(cheap, feasible) * (limit - feasible.used)
}

/// The textbook starts from the cheapest path and the one that uses least. Earlier trees may have
/// found better: this takes the pair with the lowest ceiling. Where no path above the limit is
/// cheaper, the feasible one stands for both.
fn first_pair(paths: &[Vec<u64>], limit: f64) -> (Path, Path) {
    let paths = || paths.iter().map(|totals| Path::new(totals));
    let pairs = paths()
        .filter(|path| path.used <= limit)
        .flat_map(|feasible| {
            let above = paths().filter(|path| path.used > limit);
            above.chain([feasible]).map(move |cheap| (cheap, feasible))
        });
    // Of equal ceilings, the one with the steepest line is the tightest.
    let rank = |&(cheap, feasible): &(Path, Path)| {
        (ceiling(cheap, feasible, limit), -slope(cheap, feasible))
    };
    pairs
        .reduce(|best, pair| {
            if rank(&pair) < rank(&best) {
                pair
            } else {
                best
            }
        })
        .unwrap_or_default()
}
