//! Lagrangian relaxation for resource-constrained shortest paths; see [`Larac`] and [`Lagrange`].
//!
//! Moving the limits into the cost, with a multiplier for each, turns the problem into a shortest path whose length
//! bounds the optimum from below: the dual value (`dual.rs`). `larac.rs` maximises it for one resource, and
//! `cutting_planes.rs` for several; `maximise.rs` runs either on the kernel's graphs. [`Larac`] stops there.
//! [`Lagrange`] goes on to `gap.rs`, which hands the trees to label setting as bounds. [`Bounds`] hands them to a
//! solver of your own instead. `auto.rs` is the default solver's method, which tries label setting first on a small
//! network.

mod auto;
mod bounds;
mod cutting_planes;
mod dual;
mod exact;
mod gap;
mod heuristic;
#[doc(hidden)]
pub mod lanes;
mod larac;
mod least_use;
mod maximise;
#[cfg(test)]
mod tests;

pub use bounds::Bounds;
pub use exact::Lagrange;
pub use heuristic::Larac;

/// For rcsp's own crates, which pin this one's exact version. Not part of the public API.
#[doc(hidden)]
pub mod internal {
    pub use crate::auto::Fastest;
    pub use crate::gap::CloseGap;
    pub use crate::lanes;
}
