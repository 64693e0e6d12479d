//! Ctrl-C and the other signals that end a run.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(not(unix), path = "other.rs")]
mod signals;

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::{Context, Result};

pub(crate) use self::signals::create_temporary;

/// Returns a flag that Ctrl-C, SIGTERM and SIGHUP set from now on, in place of ending the process.
/// A second signal still ends it. Call this when there are results to keep, and not before.
pub(crate) fn catch() -> Result<Arc<AtomicBool>> {
    let interrupted = Arc::default();
    signals::catch(&interrupted).context("cannot catch Ctrl-C")?;
    Ok(interrupted)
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
