//! Machinery shared by rcsp's exact solvers. **This crate has no public API**: it serves its
//! sibling crates, which pin its exact version. Depend on `rcsp-solvers` instead.
//!
//! A plain problem passes through the modules in this order:
//!
//! 1. `lane` and `table` encode the weights, so that no search is generic over their types.
//! 2. `contract` replaces nodes by shortcuts, `hierarchy` lays the result out, and `landmarks`
//!    adds distance bounds. Only `prepare` contracts and picks landmarks.
//! 3. `query_graph` joins a query's two ends to the core, and `survey` grows trees on that graph.
//! 4. `corridor` copies out the nodes that those trees left alive. A solver decides which
//!    trees to grow, and keeps its best path and bound in `progress`.
//!
//! Trees run on weights that `scale` has rounded down to small integers, so each bound is exact
//! integer arithmetic about a relaxation. Paths are always summed in their true weights.

#![allow(missing_debug_implementations, reason = "no user holds these types")]

mod technique;

#[doc(hidden)]
pub mod bounds;
#[doc(hidden)]
pub mod driver;
#[doc(hidden)]
pub mod graph;
#[doc(hidden)]
pub mod hierarchy;
mod prefetch;
#[doc(hidden)]
pub mod state;
#[doc(hidden)]
pub mod weights;

pub use technique::{Technique, UnknownTechnique};
#[doc(hidden)]
pub use {graph::forward_star::group, prefetch::prefetch, technique::Techniques};

/// Stands for no node, arc or label.
#[doc(hidden)]
pub const NONE: u32 = u32::MAX;
/// In a steered search, a key grows by about this share of an arc's length.
#[doc(hidden)]
pub const A_STAR_STEP: f64 = 0.15;
