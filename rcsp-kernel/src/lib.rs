//! Machinery shared by rcsp's solvers. **This crate has no public API**: it serves its sibling
//! crates, which pin its exact version. Depend on `rcsp-solvers` instead.
//!
//! `driver` takes a plain problem through the modules in this order:
//!
//! 1. `weights` encodes the weights, so that no search is generic over their types. `reduce` does
//!    away with negative weights, end-only nodes and node amounts, and `graph` holds what is left.
//! 2. `hierarchy` replaces nodes by shortcuts, and `bounds` picks landmarks. Only `prepare` does
//!    these two. The result is a `prepared_graph`, which an index file keeps as a `stored_graph`. With
//!    its shift, it makes the `plain_network`.
//! 3. A solver's `method` asks `bounds` for shortest-path trees and for the reduced graph that they
//!    leave, and moves labels by the `extension`. It keeps its best path and bound in `state`, and
//!    ends with a `proof` if it can.
//! 4. `outcome` puts that back in the network's terms, and `tighten` searches again if the path
//!    breaks a rule that the hierarchy only relaxes: a closure, a battery, or the last bit of a float.
//!
//! Trees run on weights that are scaled down to small integers, so each bound is exact integer
//! arithmetic about a relaxation. Paths are always summed in their true weights.

#![allow(missing_debug_implementations, reason = "no user holds these types")]

#[doc(hidden)]
pub mod bounds;
#[doc(hidden)]
pub mod driver;
#[doc(hidden)]
pub mod extension;
#[doc(hidden)]
pub mod graph;
#[doc(hidden)]
pub mod hierarchy;
#[doc(hidden)]
pub mod method;
#[doc(hidden)]
pub mod outcome;
#[doc(hidden)]
pub mod plain_network;
#[doc(hidden)]
pub mod pool;
#[doc(hidden)]
pub mod prepared_graph;
#[doc(hidden)]
pub mod proof;
#[doc(hidden)]
pub mod reduce;
#[cfg(any(test, feature = "samples"))]
#[doc(hidden)]
pub mod samples;
#[doc(hidden)]
pub mod state;
#[doc(hidden)]
pub mod stored_graph;
mod technique;
mod threshold;
mod tighten;
#[doc(hidden)]
pub mod weights;

#[doc(hidden)]
pub use graph::NONE;
#[doc(hidden)]
pub use technique::Techniques;
pub use technique::{Technique, UnknownTechnique};
