//! The engine behind rcsp's exact solvers. **This crate has no public API**: it serves its sibling
//! crates, which pin its exact version. Depend on `rcsp-solvers` instead.
//!
//! A solver's `driver` takes a query through the `stages` of its `plan`:
//!
//! 1. The `relaxation` leaves out the `rules` that plain labels cannot keep. `transform` does away with negative
//!    weights, end-only nodes and node amounts, and `weights` encodes what is left, so that no search is
//!    generic over its types.
//! 2. The result is a `prepared_graph`. `prepare` also gives it a `hierarchy` of shortcuts and landmarks, which
//!    an index file keeps as a `stored_graph`. After an update they get a `repair`.
//! 3. In the `relaxed_search`, a solver's `method` asks `bounds` for shortest-path trees and for the reduced
//!    graph that they leave, and moves labels by the `extension`. It keeps its best path and bound in `state`,
//!    and ends with a `proof` if it can. `outcome` puts that in the network's terms.
//! 4. If the path breaks a rule, `refine` cuts parts out of the network for a rising `trial` bound, and has
//!    them searched under more rules. The `last_stage` keeps every rule.
//!
//! A *column* here is one kind of weight, the cost or a resource, and a *row* has a value in each column. To
//! *reduce* a graph is to remove the nodes and arcs that bounds rule out.
//!
//! Trees run on weights that are scaled down to small integers, so each bound is exact integer
//! arithmetic about a relaxation. Paths are always summed in their true weights.

#![allow(
    missing_docs,
    missing_debug_implementations,
    reason = "no user holds these types"
)]

pub mod bounds;
mod closures;
mod columns;
pub mod driver;
pub mod extension;
pub mod found;
pub mod graph;
pub mod hierarchy;
pub mod last_stage;
pub mod meter;
pub mod method;
pub mod outcome;
pub mod plan;
pub mod pool;
pub mod prepared_graph;
pub mod proof;
pub mod refine;
pub mod relaxation;
mod relaxed_search;
pub mod repair;
pub mod rules;
#[cfg(any(test, feature = "samples"))]
pub mod samples;
mod stages;
pub mod state;
#[cfg(feature = "stored")]
pub mod stored_graph;
mod technique;
mod threshold;
pub mod transform;
pub mod trial;
pub mod weights;

pub use graph::NONE;
pub use technique::{Technique, Techniques, UnknownTechnique};
