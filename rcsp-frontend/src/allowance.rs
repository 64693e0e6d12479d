//! How much of a large answer is handed out once its search is over.

use std::cell::Cell;
use std::time::{Duration, Instant};

use rcsp_core::Stop;

use crate::budget::Budget;

/// Paths with this many nodes in all are handed out whatever the budget says, so that a stopped
/// search still shows what it found. That is about a megabyte of output, and no noticeable wait.
pub(crate) const ASSURED_NODES: usize = 100_000;

/// About how long it takes to write a node or an arc of a path, or to add an arc to a total. A
/// higher guess would give up more lists that could be written in time; a lower one lets them overrun.
const TIME_A_CELL: Duration = Duration::from_nanos(8);

thread_local! {
    /// All the time that this thread has spent [`off_the_clock`].
    static WAITED: Cell<Duration> = const { Cell::new(Duration::ZERO) };
}

/// Runs `wait` without charging its time to the query that this thread is answering. A front end
/// waits for its reader in here, so that a slow reader gets the same answer as a fast one.
pub fn off_the_clock<T>(wait: impl FnOnce() -> T) -> T {
    let (before, start) = (WAITED.get(), Instant::now());
    let result = wait();
    WAITED.set(before + start.elapsed());
    result
}

/// Counts the time that making paths takes, and the time that the caller takes to write them.
pub(crate) struct Allowance<'a> {
    budget: &'a Budget,
    time: Option<Duration>,
    start: Instant,
    waited_before: Duration,
    nodes: usize,
}

impl<'a> Allowance<'a> {
    pub(crate) fn new(budget: &'a Budget, searched: Duration) -> Self {
        // A search that took all the time must not leave its paths unseen.
        let share = |limit: Duration| limit.saturating_sub(searched).max(limit / 2);
        Self {
            budget,
            time: budget.time.map(share),
            start: Instant::now(),
            waited_before: WAITED.get(),
            nodes: 0,
        }
    }

    /// An allowance that only cancelling ends.
    pub(crate) fn untimed(self) -> Self {
        Self { time: None, ..self }
    }

    /// Whether paths with this many nodes in all, and this many totals each, should go out in time.
    pub(crate) fn covers(&self, nodes: usize, totals: usize) -> bool {
        let needed = TIME_A_CELL.as_nanos() * nodes as u128 * (totals as u128 + 2);
        nodes <= ASSURED_NODES || self.time.is_none_or(|time| needed <= time.as_nanos())
    }

    /// Runs `make`, which gives a value and the number of nodes in it, unless nothing is left.
    pub(crate) fn spend<T>(&mut self, make: impl FnOnce() -> (T, usize)) -> Result<T, Stop> {
        if self.nodes > ASSURED_NODES {
            if self.budget.is_cancelled() {
                return Err(Stop::Cancelled);
            } else if self.time.is_some_and(|time| self.spent() >= time) {
                return Err(Stop::TimeLimit);
            }
        }
        let (made, nodes) = make();
        self.nodes += nodes;
        Ok(made)
    }

    fn spent(&self) -> Duration {
        let waited = WAITED.get().saturating_sub(self.waited_before);
        self.start.elapsed().saturating_sub(waited)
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

    #[test]
    fn the_callers_time_counts_unless_it_waits_for_its_reader() {
        let (minute, mut budget) = (Duration::from_secs(60), Budget::brief());
        budget.time = Some(minute);
        let mut allowance = Allowance::new(&budget, Duration::ZERO);
        allowance.nodes = ASSURED_NODES + 1;
        allowance.start -= minute;
        assert_eq!(allowance.spend(|| ((), 1)), Err(Stop::TimeLimit));
        WAITED.set(WAITED.get() + minute);
        assert_eq!(allowance.spend(|| ((), 1)), Ok(()));
    }

    #[test]
    fn a_list_is_covered_by_its_nodes_and_totals() {
        let mut budget = Budget::brief();
        budget.time = Some(TIME_A_CELL * 4_000_000);
        let covers =
            |searched, nodes, totals| Allowance::new(&budget, searched).covers(nodes, totals);
        assert!(covers(Duration::ZERO, 1_000_000, 2) && !covers(Duration::ZERO, 1_000_000, 3));
        assert!(covers(Duration::MAX, 500_000, 2) && !covers(Duration::MAX, 500_001, 2));
        assert!(covers(Duration::MAX, ASSURED_NODES, 1000));
    }
}
