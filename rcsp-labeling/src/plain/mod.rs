//! Plain problems: label setting in A* order on the kernel's reduced graph.
//!
//! The rules here are sound for the features in the kernel's `driver::PLAIN`.

#![allow(missing_docs, missing_debug_implementations, reason = "not public API")]

mod completion;
pub(crate) mod method;
mod model;
pub(crate) mod search;
