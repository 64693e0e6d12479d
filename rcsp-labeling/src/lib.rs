//! Exact label setting for resource-constrained shortest paths.
//!
//! There is one search loop, in `setting`, and two models that plug into it: `plain` for problems
//! in which no cycle can help, and `general` for all others.

mod answers;
mod auxiliary;
mod custom;
mod dominance;
mod elementary;
mod general;
mod label_setting;
mod plain;
mod solver;
mod soundness;

pub use custom::{Custom, CustomResource, Step};
pub use rcsp_kernel::{Technique, UnknownTechnique};
pub use solver::Labeling;

/// For rcsp's own crates, which pin this one's exact version. Not part of the public API.
#[doc(hidden)]
pub mod internal {
    pub use crate::label_setting::{Dominance, Key, Labels, Model, Visit};
    pub use crate::plain::{Method, Scratch, Setting, preprocess, search, search_reduced_graph};
    pub use crate::solver::{FEATURES, search_many};
}
