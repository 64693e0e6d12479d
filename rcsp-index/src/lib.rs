//! An index that makes exact queries fast: preprocess once, then ask for any ends and limits. See [`Index`].
//!
//! The hierarchy itself lives in the kernel. This crate chooses the `order` in which more of it is
//! contracted, and runs the `witness` searches that make shortcuts needless.

mod order;
mod potential;
mod solver;
mod witness;

pub use rcsp_kernel::{Technique, UnknownTechnique};
pub use solver::Index;
