//! Keeps a process that is forked while other threads work from waiting for a lock that one of those held.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{PyRange, PyRangeMethods};

use crate::numbers::decimal_type;

/// Sets up what PyO3 and rayon would set up on first use, under a lock. PyO3 even lets other threads run meanwhile,
/// so this crate does without its `intern!`.
pub(crate) fn initialise_early(py: Python<'_>) -> PyResult<()> {
    crossbeam_epoch::default_collector();
    let decimal = decimal_type(py)?;
    decimal.name().and(decimal.qualname())?;
    let range = PyRange::new(py, 0, 1)?;
    range.start().and(range.stop()).and(range.step())?;
    range.try_iter()?.size_hint();
    Ok(())
}

/// Two holds on Python's objects: one for work in the background, and one that the caller keeps until that is done.
/// A thread that drops an object without the interpreter's lock takes a lock of PyO3's.
pub(crate) fn lend<T>(objects: T) -> [Arc<T>; 2] {
    let kept = Arc::new(objects);
    [Arc::clone(&kept), kept]
}
