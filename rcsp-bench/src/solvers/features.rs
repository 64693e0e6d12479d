//! What the solvers here support.

use rcsp_core::{Feature, Features};

/// No cycle helps when nothing is negative, so allowing revisits changes nothing.
pub(super) const SUPPORTED: Features = Features::PLAIN
    .with_reductions()
    .with(Feature::EndOnlyNodes)
    .with(Feature::Revisits);
