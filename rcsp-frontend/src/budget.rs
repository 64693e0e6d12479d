//! What one query may spend.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use rcsp_core::Query;

use crate::memory;

/// How long a user will wait for a side remark. With less, large networks would get none.
const PATIENCE: Duration = Duration::from_secs(5);

/// What one query may spend on its search, its answer and its explanation together.
#[derive(Clone, Debug)]
pub struct Budget {
    /// `None` for no limit.
    pub time: Option<Duration>,
    /// In bytes.
    pub memory: u64,
    /// Stops the query once it is set.
    pub cancel: Arc<AtomicBool>,
}

impl Budget {
    /// For a search that nobody asked for by name.
    pub fn brief() -> Self {
        Self {
            time: Some(PATIENCE),
            memory: memory::default_limit(1),
            cancel: Arc::default(),
        }
    }

    /// This budget, with no more time than a user would wait for a side remark.
    pub(crate) fn shortened(&self) -> Self {
        Self {
            time: Some(self.time.map_or(PATIENCE, |time| time.min(PATIENCE))),
            ..self.clone()
        }
    }

    /// What is left once `spent` has passed.
    pub(crate) fn after(&self, spent: Duration) -> Self {
        Self {
            time: self.time.map(|time| time.saturating_sub(spent)),
            ..self.clone()
        }
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancel.load(Ordering::Relaxed)
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.is_cancelled() || self.time == Some(Duration::ZERO)
    }

    pub(crate) fn memory_bytes(&self) -> usize {
        self.memory.try_into().unwrap_or(usize::MAX)
    }

    pub(crate) fn apply<N: Copy, R: Copy>(&self, query: Query<N, R>) -> Query<N, R> {
        let query = query
            .memory_limit(self.memory_bytes())
            .cancel_flag(Arc::clone(&self.cancel));
        match self.time {
            Some(time) => query.time_limit(time),
            None => query,
        }
    }
}
