//! An index that makes exact queries fast: build it once, store it, and ask for any ends and limits. See [`Index`].
//!
//! The hierarchy itself lives in the kernel. This crate contracts more of it into `shortcuts`, and then the core
//! that is left into `bounds`. Both follow one `order`, under the caller's `control`. The `method` tries the
//! index's own `query` before the solver behind it, and `file` saves and loads all that.

mod bounds;
mod control;
mod file;
mod method;
mod order;
mod shortcuts;
mod solver;

pub use file::IndexFileError;
pub use solver::Index;

/// For rcsp's own crates, which pin this one's exact version. Not part of the public API.
#[doc(hidden)]
pub mod internal {
    pub use crate::file::StoredIndex;
}
