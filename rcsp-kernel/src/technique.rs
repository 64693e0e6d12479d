//! The speed-ups that can be switched off for an ablation.

use std::fmt;
use std::str::FromStr;

/// A speed-up that a solver's `without` method switches off. Exact answers keep their cost.
///
/// A solver ignores the techniques that it does not use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Technique {
    /// `prepare` removes dead ends, chains and other nodes whose shortcuts add few arcs.
    Contraction,
    /// `prepare` stores distances to a few landmarks, which steer the first trees.
    Landmarks,
    /// A tree stops at its bound, and later searches skip the nodes that it ruled out.
    Reduction,
    /// Labels are pruned by the Lagrangian trees, and not only by those on the cost or on one resource.
    LagrangianPruning,
    /// Good paths are sought early: labels are completed along the trees, and walks with cycles
    /// are mended by local search.
    Completion,
    /// The search starts from a trial bound just above the lower bound, and raises it on failure.
    Guessing,
    /// Dominance is tested with vector instructions where the processor has them.
    Simd,
    /// `Auto` first tries label setting from both ends. Where paths have few arcs, trees grow from both ends too.
    /// With negative cycles, the passes of a relaxation alternate in direction and each bounds the next.
    Bidirectional,
}

impl Technique {
    /// Every technique.
    pub const ALL: &[Self] = &[
        Self::Contraction,
        Self::Landmarks,
        Self::Reduction,
        Self::LagrangianPruning,
        Self::Completion,
        Self::Guessing,
        Self::Simd,
        Self::Bidirectional,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::Contraction => "contraction",
            Self::Landmarks => "landmarks",
            Self::Reduction => "reduction",
            Self::LagrangianPruning => "lagrangian-pruning",
            Self::Completion => "completion",
            Self::Guessing => "guessing",
            Self::Simd => "simd",
            Self::Bidirectional => "bidirectional",
        }
    }
}

impl fmt::Display for Technique {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Technique {
    type Err = UnknownTechnique;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let mut all = Self::ALL.iter().copied();
        let found = all.find(|technique| technique.name() == name);
        found.ok_or_else(|| UnknownTechnique(name.to_owned()))
    }
}

/// A name that is not that of a [`Technique`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownTechnique(String);

impl fmt::Display for UnknownTechnique {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = Vec::from_iter(Technique::ALL.iter().map(|technique| technique.name()));
        let (name, names) = (&self.0, names.join(", "));
        write!(
            f,
            "there is no technique named `{name}`; choose from {names}"
        )
    }
}

impl std::error::Error for UnknownTechnique {}

/// The techniques in use; by default, all.
#[derive(Clone, Copy, Debug, Default)]
pub struct Techniques {
    off: u32,
}

impl Techniques {
    #[must_use]
    pub fn without(self, technique: Technique) -> Self {
        Self {
            off: self.off | 1 << technique as u32,
        }
    }

    pub fn uses(self, technique: Technique) -> bool {
        self.off >> technique as u32 & 1 == 0
    }
}
