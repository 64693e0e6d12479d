//! Trial bounds: guesses at the optimum, each a little above the lower bound.
//!
//! The optimum is usually just above the lower bound, while the nodes and the labels that survive multiply
//! with the distance from it. So a search first takes a low trial bound, and raises it on failure.

use std::iter::successors;
use std::ops::ControlFlow::Break;

use crate::proof::{Conclusion, Flow};
use crate::state::QueryState;
use crate::weights::encoding::I256;

/// How far above the lower bound the trial bounds lie. Smaller steps overshoot the optimum less, and repeat
/// the search more often.
#[derive(Clone, Copy)]
pub struct Schedule {
    /// The first step and the greatest, as ratios of the bound.
    pub first: f64,
    pub last: f64,
    /// Each step is `growth` times the one before, but raises the bound by a ratio of at most `most_rise`.
    pub growth: f64,
    pub most_rise: f64,
}

impl Schedule {
    /// The steps as ratios, for a bound that is not in whole units.
    pub(crate) fn ratios(self) -> impl Iterator<Item = f64> {
        let size = 1.0 / self.first;
        self.steps(size).map(move |step| step / size)
    }

    /// The steps above a lower bound of about this `size`.
    pub fn steps(self, size: f64) -> impl Iterator<Item = f64> {
        let next = move |&step: &f64| {
            Some((step * self.growth).min(step + (size + step) * self.most_rise))
        };
        successors(Some((size * self.first).max(1.0)), next)
            .take_while(move |&step| step <= size * self.last)
    }
}

/// The schedule for cutting parts out of the network itself.
const ON_THE_NETWORK: Schedule = Schedule {
    first: 0.0005,
    last: 8.0,
    growth: 3.0,
    most_rise: 0.2,
};

impl QueryState<'_> {
    /// Rising trial bounds for parts of the network. The last is no bound at all: `u64::MAX`.
    pub fn trial_bounds(&self) -> impl Iterator<Item = u64> + use<> {
        let lower = self.lower_bound;
        let steps = ON_THE_NETWORK.steps((lower as f64).max(self.scaling(0).typical));
        steps
            .map(move |step| lower.saturating_add(step as u64))
            .chain([u64::MAX])
    }

    /// Runs `search` as if no path of a scaled cost above `trial` mattered, which lets it rule out
    /// far more. Its proof then covers only those below: if a dearer path could still beat the
    /// incumbent, the lower bound rises and the query goes on.
    pub fn with_trial_bound(&mut self, trial: u64, search: impl FnOnce(&mut Self) -> Flow) -> Flow {
        let outer = self.upper_bounds[0];
        self.upper_bounds[0] = outer.min(trial);
        let flow = search(self);
        self.upper_bounds[0] = outer.min(self.true_upper_bound());
        match flow {
            Break(Conclusion::Proved(_)) if self.upper_bounds[0] > trial => {
                self.raise_lower_bound(trial + 1)
            }
            flow => flow,
        }
    }

    /// Whether a trial bound hides paths that could beat the incumbent.
    pub(crate) fn has_trial_bound(&self) -> bool {
        self.upper_bounds[0] < self.true_upper_bound()
    }

    fn true_upper_bound(&self) -> u64 {
        self.scaling(0).scaled(self.limits[0].max(I256::ZERO))
    }
}
