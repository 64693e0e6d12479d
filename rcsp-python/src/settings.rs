//! The options of a call that are no part of a request.

use std::sync::Arc;
use std::time::Duration;

use rcsp_frontend::{Budget, Goal, Task, ToAll, memory};

#[derive(Clone, Default)]
pub(crate) struct Settings {
    pub(crate) allows_revisits: bool,
    pub(crate) explains: bool,
    pub(crate) time: Option<Duration>,
    pub(crate) memory: Option<u64>,
}

impl Settings {
    /// For one of so many searches at once.
    pub(crate) fn budget(&self, searches: usize) -> Budget {
        Budget {
            time: self.time,
            memory: self.memory.unwrap_or_else(|| default_memory(searches)),
            cancel: Arc::default(),
        }
    }

    pub(crate) fn task(&self, goal: Goal, budget: Budget) -> Task {
        Task {
            goal,
            allows_revisits: self.allows_revisits,
            explains: self.explains,
            to_all: ToAll::default(),
            budget,
        }
    }
}

fn default_memory(searches: usize) -> u64 {
    match searches {
        ..=1 => memory::recent_default_limit(),
        _ => memory::default_limit(searches),
    }
}
