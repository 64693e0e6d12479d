//! The settings that hold for every run of a comparison.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use rcsp_core::Query;

#[derive(Clone, Debug)]
pub(super) struct Plan {
    pub(super) time_limit: Option<Duration>,
    pub(super) memory_limit: Option<usize>,
    pub(super) cancel: Option<Arc<AtomicBool>>,
    pub(super) repeats: usize,
}

impl Default for Plan {
    fn default() -> Self {
        Self {
            time_limit: None,
            memory_limit: None,
            cancel: None,
            repeats: 1,
        }
    }
}

impl Plan {
    pub(super) fn apply<N: Copy, R: Copy>(&self, query: &Query<N, R>) -> Query<N, R> {
        let query = self
            .time_limit
            .into_iter()
            .fold(query.clone(), Query::time_limit);
        let query = self
            .memory_limit
            .into_iter()
            .fold(query, Query::memory_limit);
        self.cancel.iter().cloned().fold(query, Query::cancel_flag)
    }

    pub(super) fn is_cancelled(&self) -> bool {
        self.cancel
            .as_ref()
            .is_some_and(|flag| flag.load(Ordering::Relaxed))
    }
}
