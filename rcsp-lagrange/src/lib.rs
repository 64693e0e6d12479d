//! Lagrangian relaxation for resource-constrained shortest paths.
//!
//! Moving the limits into the cost, at a price a unit, turns the problem into a shortest path whose
//! length bounds the optimum from below. `ascent` finds the best prices (the multipliers), and each
//! tree on the way rules out nodes. [`Larac`] stops there. [`Lagrange`] goes on to `gap`, which
//! hands the trees to label setting as bounds.

mod cutting_planes;
mod dual;
mod exact;
mod gap;
mod heuristic;

pub use exact::Lagrange;
pub use heuristic::Larac;
pub use rcsp_kernel::{Technique, UnknownTechnique};

/// For rcsp's own crates, which pin this one's exact version. Not part of the public API.
#[doc(hidden)]
pub mod internal {
    pub use crate::gap::CloseGap;
}
