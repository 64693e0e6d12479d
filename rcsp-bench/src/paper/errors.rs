//! RevTree's errors: how far its paths are from the optimum.

use super::lab::REVTREE;
use crate::QueryResult;

/// How RevTree did against the optimum on some queries.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Errors {
    pub(super) feasible: usize,
    /// Feasible queries on which RevTree found no path.
    pub(super) lost: usize,
    pub(super) not_optimal: usize,
    pub(super) sum: f64,
    pub(super) worst: f64,
    /// The guarantee that RevTree gave.
    pub(super) epsilon: f64,
}

impl Errors {
    pub(super) fn of<'a>(queries: impl IntoIterator<Item = &'a QueryResult<i64>>) -> Self {
        let mut errors = Self::default();
        for query in queries
            .into_iter()
            .filter(|query| query.optimum().is_some())
        {
            let run = &query.runs()[REVTREE];
            let gap = run.gap().unwrap_or(0.0);
            errors.feasible += 1;
            errors.lost += usize::from(run.cost().is_none());
            errors.not_optimal += usize::from(gap > 0.0);
            errors.sum += gap;
            errors.worst = errors.worst.max(gap);
            errors.epsilon = errors.epsilon.max(run.epsilon.unwrap_or(0.0));
        }
        errors
    }

    pub(super) fn mean(&self) -> f64 {
        self.sum / self.feasible.max(1) as f64
    }

    pub(super) fn share_not_optimal(&self) -> f64 {
        self.not_optimal as f64 / self.feasible.max(1) as f64
    }
}
