//! The hidden files that are being written, for whoever ends the process before they are whole.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use rcsp_store::output::{Draft, Output, Place};

use crate::interrupt;

static DRAFTS: Mutex<Vec<Weak<Watched>>> = Mutex::new(Vec::new());

struct Watched {
    draft: Draft,
    /// This many of its bytes hold finished answers. Nothing is written without this lock.
    finished: Mutex<u64>,
}

/// An open place. If it has a hidden file, what has been flushed to that counts as finished answers.
pub(super) struct WatchedOutput {
    pub(super) output: Output,
    written: u64,
    watched: Option<Arc<Watched>>,
}

impl WatchedOutput {
    pub(super) fn open(place: &Place) -> io::Result<Self> {
        // Opening a pipe waits for its reader, and a signal must get the lock meanwhile.
        let is_file = matches!(place, Place::File(_));
        let drafts = is_file.then(|| interrupt::watch().map(|()| lock(&DRAFTS)));
        let drafts = drafts.transpose()?;
        let output = Output::open(place)?;
        let watched = output.draft().zip(drafts).map(|(draft, mut drafts)| {
            let (draft, finished) = (draft.clone(), Mutex::new(0));
            let watched = Arc::new(Watched { draft, finished });
            drafts.push(Arc::downgrade(&watched));
            watched
        });
        Ok(Self {
            output,
            written: 0,
            watched,
        })
    }

    pub(super) fn finish(self) -> io::Result<()> {
        self.output.finish()
    }
}

impl Write for WatchedOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let _writing = self.watched.as_ref().map(|watched| lock(&watched.finished));
        let count = self.output.write(bytes)?;
        self.written += count as u64;
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        if let Some(watched) = &self.watched {
            *lock(&watched.finished) = self.written;
        }
        self.output.flush()
    }
}

/// Removes every hidden file. No further one appears.
#[cfg(unix)]
pub(crate) fn remove_drafts() {
    for watched in hold_for_good(lock(&DRAFTS))
        .iter()
        .filter_map(Weak::upgrade)
    {
        watched.draft.remove();
    }
}

/// The same, but the finished answers go to `FILE.partial`. Returns where they are, if there are any.
pub(crate) fn keep_finished_answers() -> Option<PathBuf> {
    let keep = |Watched { draft, finished }: &Watched| {
        let length = Some(hold_for_good(lock(finished))).filter(|&length| length > 0)?;
        draft.truncate(length).ok()?;
        let mut path = draft.target().to_owned();
        path.as_mut_os_string().push(".partial");
        draft.keep_as(path).ok()
    };
    // The caller may have run out of memory while it held the lock.
    let drafts = hold_for_good(DRAFTS.try_lock().ok()?);
    let mut kept = None;
    for watched in drafts.iter().filter_map(Weak::upgrade) {
        kept = keep(&watched).or(kept);
        watched.draft.remove();
    }
    kept
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Takes the value, and never lets another thread have the lock.
fn hold_for_good<T: Default>(mut guard: MutexGuard<'_, T>) -> T {
    let value = std::mem::take(&mut *guard);
    std::mem::forget(guard);
    value
}
