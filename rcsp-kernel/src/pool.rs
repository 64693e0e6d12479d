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
    /// Runs `search` on scratch memory that no other thread is using.
    pub fn lend<C: Weight>(
        &self,
        search: impl FnOnce(&mut S) -> Result<Outcome<C>, Error>,
    ) -> Result<Outcome<C>, Error> {
        let idle = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut scratch = idle().pop().unwrap_or_default();
        let outcome = search(&mut scratch)?;
        if outcome.counters().labels_created <= MOST_LABELS_KEPT {
            idle().push(scratch);
        }
        Ok(outcome)
    }
}
