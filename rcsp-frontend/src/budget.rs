//! What one query may spend.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use rcsp_core::Query;

use crate::memory;

/// What one search may spend.
#[derive(Clone, Debug)]
pub struct Budget {
    /// `None` for no limit.
    pub time: Option<Duration>,
    /// In bytes.
    pub memory: u64,
    /// Stops the search once it is set.
    pub cancel: Arc<AtomicBool>,
}

impl Budget {
    /// For a search that nobody asked for by name.
    pub fn brief() -> Self {
        let budget = Self {
            time: None,
            memory: memory::default_limit(1),
            cancel: Arc::default(),
        };
        budget.shortened()
    }

    /// This budget, with no more time than a user would wait for a side remark.
    pub fn shortened(&self) -> Self {
        const PATIENCE: Duration = Duration::from_secs(5);
        Self {
            time: Some(self.time.map_or(PATIENCE, |time| time.min(PATIENCE))),
            ..self.clone()
        }
    }

    /// The query, held to this budget.
    pub fn apply<N: Copy, R: Copy>(&self, query: Query<N, R>) -> Query<N, R> {
        let query = query
            .memory_limit(self.memory.try_into().unwrap_or(usize::MAX))
            .cancel_flag(Arc::clone(&self.cancel));
        match self.time {
            Some(time) => query.time_limit(time),
            None => query,
        }
    }
}
