//! Ctrl-C and the other signals that end a run.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(not(unix), path = "other.rs")]
mod signals;

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result};

pub(crate) use self::signals::watch;

/// The flag that stops the run, once it has results to keep.
static STOP: OnceLock<Arc<AtomicBool>> = OnceLock::new();

/// Returns a flag that Ctrl-C, SIGTERM and SIGHUP set from now on, in place of ending the process.
/// A second signal still ends it. Call this when there are results to keep, and not before.
pub(crate) fn catch() -> Result<Arc<AtomicBool>> {
    let interrupted = STOP.get_or_init(Arc::default);
    signals::catch(interrupted).context("cannot catch Ctrl-C")?;
    Ok(Arc::clone(interrupted))
}

/// Sets that flag, and tells whether there is one yet.
pub(crate) fn request_stop() -> bool {
    let flag = STOP.get();
    flag.inspect(|flag| flag.store(true, Ordering::Relaxed))
        .is_some()
}

/// The error that ends an interrupted run with status 130. It says what was kept.
#[derive(Debug)]
pub(crate) struct Interrupted(pub(crate) String);

impl fmt::Display for Interrupted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "interrupted: {}", self.0)
    }
}

impl std::error::Error for Interrupted {}
