//! Scratch memory for queries that come without a searcher of their own.

use std::sync::{Mutex, PoisonError};

use rcsp_core::search::Outcome;
use rcsp_core::{Error, Weight};

/// Scratch memory that has held more labels is freed, not kept. A higher limit would save a large
/// search little, and hold its memory for as long as the prepared network lives.
const MOST_LABELS_KEPT: u64 = 1 << 20;

/// Holds as much as has been in use at once.
#[derive(Default)]
pub struct Pool<S>(Mutex<Vec<S>>);

impl<S: Default> Pool<S> {
    /// Runs `search` on scratch memory that no other thread is using. `labels` tells how many it has made.
    pub fn lend<T>(&self, search: impl FnOnce(&mut S) -> T, labels: impl FnOnce(&T) -> u64) -> T {
        let idle = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut scratch = idle().pop().unwrap_or_default();
        let found = search(&mut scratch);
        if labels(&found) <= MOST_LABELS_KEPT {
            idle().push(scratch);
        }
        found
    }
}

/// The labels that a search for one path has made.
pub fn labels_of<C: Weight>(outcome: &Result<Outcome<C>, Error>) -> u64 {
    outcome
        .as_ref()
        .map_or(0, |outcome| outcome.counters().labels_created)
}
