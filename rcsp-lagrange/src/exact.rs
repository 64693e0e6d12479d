//! The exact Lagrangian solver.

use rcsp_kernel::{Technique, Techniques, driver};

use crate::gap::CloseGap;

/// Lagrangian relaxation, made exact.
///
/// It finds the multipliers as [`Larac`](crate::Larac) does, drops the nodes that their trees rule
/// out, and closes the remaining gap by label setting pruned with those trees. It takes any number
/// of resources, node amounts and end-only nodes, and nothing negative.
#[derive(Clone, Debug, Default)]
pub struct Lagrange {
    techniques: Techniques,
}

impl Lagrange {
    /// The solver, with every technique on.
    pub fn new() -> Self {
        Self::default()
    }

    /// Switches a technique off, to measure what it gains.
    #[must_use]
    pub fn without(self, technique: Technique) -> Self {
        Self {
            techniques: self.techniques.without(technique),
        }
    }
}

rcsp_labeling::kernel_solver!(
    Lagrange,
    "lagrange",
    driver::FEATURES,
    CloseGap {
        labels_first: false
    }
);
