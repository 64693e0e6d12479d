//! How weights are held: encoded for exact sums, and scaled down to small integers for bounds.

pub mod encoding;
pub(crate) mod rounding;
pub mod scaling;
pub mod weighted_sum;
