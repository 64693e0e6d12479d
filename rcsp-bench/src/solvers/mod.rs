//! Solvers that are here to be measured against.

mod baseline;
mod features;
#[cfg(feature = "highs")]
mod integer_program;

pub use baseline::Baseline;
#[cfg(feature = "highs")]
pub use integer_program::Highs;
