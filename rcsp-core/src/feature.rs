//! What a problem may ask for, and what a solver declares that it can do.

use std::fmt;

/// Something that a problem may have and a solver may lack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Feature {
    /// More than one resource is bounded.
    SeveralResources,
    /// Some nodes may end a path but not lie inside one.
    EndOnlyNodes,
    /// Some nodes have a cost, or an amount of a bounded resource.
    NodeAmounts,
    /// Some cost is negative.
    NegativeCosts,
    /// Some amount of a bounded resource is negative.
    NegativeAmounts,
    /// Some node has a window.
    Windows,
    /// Some resource has a lower limit.
    LowerLimits,
    /// A path may visit a node more than once.
    Revisits,
    /// The query asks for a tour.
    Tours,
    /// The Pareto front is asked for.
    ParetoFront,
    /// The k cheapest paths are asked for, with or without a threshold.
    KCheapest,
    /// Paths from one source to all targets are asked for.
    AllTargets,
    /// The query avoids some nodes, arcs or edges. A solver that declares this is given a network in
    /// which they are banned, and needs no code for it.
    Closures,
    /// Each arc's own amount must meet a threshold. A solver that declares this is given a network
    /// in which the other arcs are banned.
    Thresholds,
    /// There are several sources or targets. A solver that declares this is given a network with
    /// one more node before all sources and one after all targets, and needs no code for it.
    SeveralEnds,
    /// The path must touch some nodes: see [`Problem::via`](crate::search::Problem::via).
    ViaNodes,
    /// The network has turns. A solver that declares this is given its line graph, which has a node
    /// for each arc, and needs no code for it.
    Turns,
    /// A resource is drawn from a battery: see [`Problem::capacities`](crate::search::Problem::capacities).
    Battery,
}

const NAMES: [(Feature, &str); 18] = [
    (Feature::SeveralResources, "several resources"),
    (Feature::EndOnlyNodes, "end-only nodes"),
    (Feature::NodeAmounts, "node amounts"),
    (Feature::NegativeCosts, "negative costs"),
    (Feature::NegativeAmounts, "negative amounts"),
    (Feature::Windows, "windows"),
    (Feature::LowerLimits, "lower limits"),
    (Feature::Revisits, "revisits"),
    (Feature::Tours, "tours"),
    (Feature::ParetoFront, "Pareto fronts"),
    (Feature::KCheapest, "k cheapest paths"),
    (Feature::AllTargets, "paths to all targets"),
    (Feature::Closures, "nodes and arcs to avoid"),
    (Feature::Thresholds, "thresholds on each arc"),
    (Feature::SeveralEnds, "several sources or targets"),
    (Feature::ViaNodes, "via nodes"),
    (Feature::Turns, "turns"),
    (Feature::Battery, "a battery"),
];

impl fmt::Display for Feature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(NAMES[*self as usize].1)
    }
}

/// A set of [`Feature`]s.
///
/// There is no constant for "everything", so that a feature added later is refused by a solver
/// written before it.
///
/// ```
/// use rcsp_core::{Feature, Features};
///
/// let supported = Features::PLAIN.with(Feature::Windows);
/// assert!(supported.contains(Feature::Windows) && !supported.contains(Feature::Tours));
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Features(u64);

impl Features {
    /// The features of a *plain* problem: its costs and amounts are on arcs only and not negative, and
    /// it has upper limits on any number of resources.
    pub const PLAIN: Self = Self(0).with(Feature::SeveralResources);

    /// This set and the features that are reduced away before a solver is called: closures,
    /// thresholds, several ends and turns. Any solver that reads only the network it is given can
    /// declare them.
    #[must_use]
    pub const fn with_reductions(self) -> Self {
        self.with(Feature::Closures)
            .with(Feature::Thresholds)
            .with(Feature::SeveralEnds)
            .with(Feature::Turns)
    }

    /// Whether the two sets have a feature in common.
    pub(crate) const fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// This set and `feature`.
    #[must_use]
    pub const fn with(self, feature: Feature) -> Self {
        Self(self.0 | 1 << feature as u64)
    }

    /// This set without `feature`.
    #[must_use]
    pub const fn without(self, feature: Feature) -> Self {
        Self(self.0 & !(1 << feature as u64))
    }

    /// Whether `feature` is in the set.
    pub const fn contains(self, feature: Feature) -> bool {
        self.0 >> feature as u64 & 1 == 1
    }

    /// The features in the set.
    pub fn iter(self) -> impl Iterator<Item = Feature> {
        let all = NAMES.into_iter().map(|(feature, _)| feature);
        all.filter(move |&feature| self.contains(feature))
    }
}

impl FromIterator<Feature> for Features {
    fn from_iter<I: IntoIterator<Item = Feature>>(features: I) -> Self {
        features.into_iter().fold(Self::default(), Self::with)
    }
}

impl fmt::Debug for Features {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
