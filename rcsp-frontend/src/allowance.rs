//! How much of a large answer is handed out once its search is over.

use std::time::{Duration, Instant};

use rcsp_core::Stop;

use crate::budget::Budget;

/// Paths with this many nodes in all are handed out whatever the budget says, so that a stopped
/// search still shows what it found. That is about a megabyte of output, and no noticeable wait.
pub(crate) const ASSURED_NODES: usize = 100_000;

/// Counts the time that making paths takes. The caller's time between two paths is left out, so
/// that a slow reader gets the same answer as a fast one.
pub(crate) struct Allowance<'a> {
    budget: &'a Budget,
    time: Option<Duration>,
    nodes: usize,
}

impl<'a> Allowance<'a> {
    pub(crate) fn new(budget: &'a Budget, searched: Duration) -> Self {
        // A search that took all the time must not leave its paths unseen. Writing a path takes
        // about as long as making it, so the caller is left half.
        let share = |limit: Duration| limit.saturating_sub(searched).max(limit / 2) / 2;
        Self {
            budget,
            time: budget.time.map(share),
            nodes: 0,
        }
    }

    /// Runs `make`, which gives a value and the number of nodes in it, unless nothing is left.
    pub(crate) fn spend<T>(&mut self, make: impl FnOnce() -> (T, usize)) -> Result<T, Stop> {
        if self.nodes > ASSURED_NODES {
            if self.budget.is_cancelled() {
                return Err(Stop::Cancelled);
            } else if self.time == Some(Duration::ZERO) {
                return Err(Stop::TimeLimit);
            }
        }
        let start = self.time.map(|time| (time, Instant::now()));
        let (made, nodes) = make();
        self.time = start.map(|(time, start)| time.saturating_sub(start.elapsed()));
        self.nodes += nodes;
        Ok(made)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_cuts_only_what_is_beyond_the_assured_nodes() {
        let handed_out = |time| {
            let budget = Budget {
                time,
                ..Budget::brief()
            };
            let mut allowance = Allowance::new(&budget, Duration::ZERO);
            [ASSURED_NODES, 1, 1].map(|nodes| allowance.spend(|| ((), nodes)).err())
        };
        assert_eq!(
            handed_out(Some(Duration::ZERO)),
            [None, None, Some(Stop::TimeLimit)]
        );
        assert_eq!(handed_out(Some(Duration::MAX)), [None; 3]);
        assert_eq!(handed_out(None), [None; 3]);
    }
}
