//! One solver's figures over all queries.

use std::time::Duration;

use rcsp_core::{Counters, Status, Stop, Weight};

use super::run::QueryResult;

/// One solver's figures over all queries.
///
/// Times and counters cover the queries that it answered, those cut short by a limit included.
/// Gaps cover the queries with a known optimum on which it returned a path.
#[derive(Clone, Debug)]
pub struct Summary {
    name: String,
    preparation: Duration,
    /// In ascending order, as are the gaps.
    times: Vec<Duration>,
    pub(super) gaps: Vec<f64>,
    statuses: Vec<Status>,
    stopped: usize,
    failed: usize,
    counters: Counters,
}

impl Summary {
    /// One for each name and time to prepare, which are in the order of the runs.
    pub(super) fn of_each<C: Weight>(
        solvers: impl IntoIterator<Item = (String, Duration)>,
        queries: &[QueryResult<C>],
    ) -> Vec<Self> {
        let summarize =
            |(solver, (name, preparation))| Self::new(name, preparation, solver, queries);
        solvers.into_iter().enumerate().map(summarize).collect()
    }

    fn new<C: Weight>(
        name: String,
        preparation: Duration,
        solver: usize,
        queries: &[QueryResult<C>],
    ) -> Self {
        let mut summary = Self {
            name,
            preparation,
            times: Vec::new(),
            gaps: Vec::new(),
            statuses: Vec::new(),
            stopped: 0,
            failed: 0,
            counters: Counters::default(),
        };
        for run in queries.iter().map(|query| &query.runs[solver]) {
            let Ok(status) = run.status() else {
                summary.failed += 1;
                continue;
            };
            summary.times.push(run.time());
            summary.gaps.extend(run.gap());
            summary.statuses.push(status);
            summary.stopped += usize::from(run.stop() != Stop::Finished);
            summary.counters += run.counters();
        }
        summary.times.sort_unstable();
        summary.gaps.sort_by(f64::total_cmp);
        summary
    }

    /// The solver's name in the comparison.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The time that `prepare` took.
    pub fn preparation_time(&self) -> Duration {
        self.preparation
    }

    /// The mean time of a query.
    pub fn mean_time(&self) -> Option<Duration> {
        self.total_time()
            .checked_div(self.answered().try_into().ok()?)
    }

    pub(crate) fn total_time(&self) -> Duration {
        self.times.iter().sum()
    }

    /// The least time within which `percent` of the queries were answered: 50 gives the median,
    /// and 100 or more the worst.
    pub fn time_percentile(&self, percent: u8) -> Option<Duration> {
        let rank = (self.answered() * usize::from(percent.min(100))).div_ceil(100);
        self.times.get(rank.saturating_sub(1)).copied()
    }

    pub(super) fn answered(&self) -> usize {
        self.times.len()
    }

    /// The number of answers with this status.
    pub fn count(&self, status: Status) -> usize {
        self.statuses
            .iter()
            .filter(|&&other| other == status)
            .count()
    }

    /// The number of answers that a time or memory limit cut short. They also have a status.
    pub fn stopped(&self) -> usize {
        self.stopped
    }

    /// The number of queries with a [`Failure`](crate::Failure) in place of an answer.
    pub fn failed(&self) -> usize {
        self.failed
    }

    /// The number of paths that cost the optimum, whether or not this solver proved it.
    pub fn optima_found(&self) -> usize {
        self.gaps.partition_point(|&gap| gap == 0.0)
    }

    /// The mean of its paths' [gaps](crate::Run::gap).
    pub fn mean_gap(&self) -> Option<f64> {
        self.gaps.first()?;
        Some(self.gaps.iter().sum::<f64>() / self.gaps.len() as f64)
    }

    /// The greatest of its paths' gaps.
    pub fn worst_gap(&self) -> Option<f64> {
        self.gaps.last().copied()
    }

    /// Its work on all queries together.
    pub fn counters(&self) -> Counters {
        self.counters
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn percentiles_are_by_nearest_rank() {
        let mut summary = Summary::new::<u8>(String::new(), Duration::ZERO, 0, &[]);
        assert_eq!(
            (summary.mean_time(), summary.time_percentile(50)),
            (None, None)
        );
        summary.times = (1..=21).map(Duration::from_secs).collect();
        let seconds =
            [0, 50, 95, 100].map(|percent| summary.time_percentile(percent).unwrap().as_secs());
        assert_eq!(seconds, [1, 11, 20, 21]);
        assert_eq!(summary.mean_time(), Some(Duration::from_secs(11)));
    }
}
