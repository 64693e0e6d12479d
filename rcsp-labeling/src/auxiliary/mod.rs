//! Any problem in one form, and bounds on it.

pub(crate) mod bounds;
pub(crate) mod graph;
