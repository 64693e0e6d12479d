//! Solvers chosen by name. Only [`solver_named`] and its error are public API; the rest serves rcsp's front ends.

#![allow(missing_docs, reason = "not public API")]
#![cfg_attr(
    not(feature = "index"),
    allow(unused, reason = "only an index reports progress or is cancelled")
)]

use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rcsp_core::petgraph::visit::GraphBase;
use rcsp_core::{RcspSolver, Weight};

#[cfg(feature = "index")]
use crate::Index;
use crate::auto::Auto;
use crate::{Labeling, Lagrange, Larac, RevTree, Technique, UnknownTechnique};

/// The solver of this name, as the command line spells it: `auto`, `labeling`, `lagrange`, `larac`, `revtree` or
/// `index`, in any letter case. Variants may follow, as in `lagrange:index:no-guessing`.
///
/// # Errors
/// There is no such solver or variant. The message lists the choices.
///
/// # Example
///
/// ```
/// use rcsp_solvers::{Ids, RcspSolver, solver_named};
///
/// let solver: Box<dyn RcspSolver<Ids, u32>> = solver_named("RevTree")?;
/// assert_eq!(solver.name(), "revtree");
/// # Ok::<(), rcsp_solvers::UnknownSolver>(())
/// ```
pub fn solver_named<G: GraphBase, C: Weight, R: Weight>(
    name: &str,
) -> Result<Box<dyn RcspSolver<G, C, R>>, UnknownSolver> {
    let silent: OnProgress = Arc::new(|_, _| {});
    Ok(name.parse::<Choice>()?.build(&silent))
}

/// A callback that is told now and then, while an index is built, how much work is done and how much there is in
/// all.
pub type OnProgress = Arc<dyn Fn(usize, usize) + Send + Sync>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Algorithm {
    Auto,
    Labeling,
    Lagrange,
    Larac,
    RevTree,
}

/// A solver's name, and what it stands for.
#[derive(Debug)]
pub struct Entry {
    pub name: &'static str,
    /// Other spellings of the name.
    pub aliases: &'static [&'static str],
    /// One line for a user who is choosing.
    pub summary: &'static str,
    algorithm: Algorithm,
    has_index: bool,
}

const fn entry(name: &'static str, algorithm: Algorithm, summary: &'static str) -> Entry {
    Entry {
        name,
        aliases: &[],
        summary,
        algorithm,
        has_index: false,
    }
}

/// Every solver that has a name.
#[rustfmt::skip]
pub const SOLVERS: &[Entry] = &[
    entry("auto", Algorithm::Auto, "Exact: the fastest solver that supports the problem"),
    Entry { aliases: &["labelling"], ..entry("labeling", Algorithm::Labeling, "Exact: label setting") },
    entry("lagrange", Algorithm::Lagrange, "Exact: Lagrangian bounds, then label setting to close the gap"),
    entry("larac", Algorithm::Larac, "Not exact: the Lagrangian phase alone, with a bound"),
    entry("revtree", Algorithm::RevTree, "Not exact: two shortest-path trees, with a guarantee"),
    Entry { has_index: true, ..entry("index", Algorithm::Auto, "Exact: auto behind an index") },
];

/// There is no solver of some name, or with some variant.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(transparent)]
pub struct UnknownSolver(#[from] Refusal);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
enum Refusal {
    #[error("there is no solver named `{0}`; choose from {names}", names = names())]
    Name(String),
    #[error("`{0}` is no variant; a variant is :index or :no-TECHNIQUE")]
    Variant(String),
    #[error(transparent)]
    Technique(UnknownTechnique),
    #[error("an index goes with auto, labeling and lagrange, not with {0}")]
    NoIndex(&'static str),
    #[error("an index needs the cargo feature `index` of rcsp-solvers")]
    IndexLeftOut,
    #[error("revtree has no technique to switch off but contraction and landmarks")]
    UnusedTechnique,
}

fn names() -> String {
    Vec::from_iter(SOLVERS.iter().map(|entry| entry.name)).join(", ")
}

/// A solver and its options, for any graph and any numbers. Options that it would ignore are refused.
///
/// It parses from a name in any letter case, followed by variants as in `lagrange:index:no-guessing`.
#[derive(Clone, Debug)]
pub struct Choice {
    entry: &'static Entry,
    has_index: bool,
    without: Vec<Technique>,
    cancel: Arc<AtomicBool>,
}

impl FromStr for Choice {
    type Err = UnknownSolver;

    fn from_str(text: &str) -> Result<Self, UnknownSolver> {
        let text = text.trim().to_lowercase();
        let mut words = text.split(':');
        let name = words.next().unwrap_or_default();
        let is_meant = |entry: &&Entry| entry.name == name || entry.aliases.contains(&name);
        let entry = SOLVERS.iter().find(is_meant);
        let entry = entry.ok_or_else(|| Refusal::Name(name.to_owned()))?;
        let bare = Self {
            entry,
            has_index: false,
            without: Vec::new(),
            cancel: Arc::default(),
        };
        let bare = if entry.has_index {
            bare.with_index()?
        } else {
            bare
        };
        words.try_fold(bare, |choice, variant| match variant.strip_prefix("no-") {
            Some(technique) => choice.without(technique.parse().map_err(Refusal::Technique)?),
            None if variant == "index" => choice.with_index(),
            None => Err(Refusal::Variant(variant.to_owned()).into()),
        })
    }
}

impl Choice {
    /// The name, without variants.
    pub fn name(&self) -> &'static str {
        self.entry.name
    }

    /// Whether `prepare` builds an index.
    pub fn has_index(&self) -> bool {
        self.has_index
    }

    /// Puts an index in front of an exact solver.
    pub fn with_index(mut self) -> Result<Self, UnknownSolver> {
        if matches!(self.entry.algorithm, Algorithm::Larac | Algorithm::RevTree) {
            return Err(Refusal::NoIndex(self.name()).into());
        }
        if cfg!(not(feature = "index")) {
            return Err(Refusal::IndexLeftOut.into());
        }
        self.has_index = true;
        Ok(self)
    }

    /// Switches a technique off.
    pub fn without(mut self, technique: Technique) -> Result<Self, UnknownSolver> {
        let revtree_uses = matches!(technique, Technique::Contraction | Technique::Landmarks);
        if self.entry.algorithm == Algorithm::RevTree && !revtree_uses {
            return Err(Refusal::UnusedTechnique.into());
        }
        self.without.push(technique);
        Ok(self)
    }

    /// Building an index stops once `cancel` is set.
    #[must_use]
    pub fn cancel_flag(self, cancel: Arc<AtomicBool>) -> Self {
        Self { cancel, ..self }
    }

    /// Builds the solver for one type of graph and of numbers.
    pub fn build<G: GraphBase, C: Weight, R: Weight>(
        &self,
        on_indexing: &OnProgress,
    ) -> Box<dyn RcspSolver<G, C, R>> {
        let off = self.without.iter().copied();
        #[cfg(feature = "index")]
        if let Some(index) = self.index(on_indexing).filter(|_| self.has_index) {
            return Box::new(index);
        }
        match self.entry.algorithm {
            Algorithm::Auto => Box::new(off.fold(Auto::new(), Auto::without)),
            Algorithm::Labeling => Box::new(off.fold(Labeling::new(), Labeling::without)),
            Algorithm::Lagrange => Box::new(off.fold(Lagrange::new(), Lagrange::without)),
            Algorithm::Larac => Box::new(off.fold(Larac::new(), Larac::without)),
            Algorithm::RevTree => Box::new(off.fold(RevTree::new(), RevTree::without)),
        }
    }

    /// Returns this solver behind an index, if it is an exact one.
    #[cfg(feature = "index")]
    pub fn index(&self, on_indexing: &OnProgress) -> Option<Index> {
        let index = match self.entry.algorithm {
            Algorithm::Auto => Index::new(),
            Algorithm::Labeling => Index::labeling(),
            Algorithm::Lagrange => Index::lagrange(),
            Algorithm::Larac | Algorithm::RevTree => return None,
        };
        let index = self.without.iter().copied().fold(index, Index::without);
        let on_indexing = Arc::clone(on_indexing);
        let index = index.cancel_flag(Arc::clone(&self.cancel));
        Some(index.on_progress(move |done, total| on_indexing(done, total)))
    }

    /// Whether a stored index may serve, which has been built with every technique on.
    pub fn takes_stored_index(&self) -> bool {
        self.without.is_empty() && self.clone().with_index().is_ok()
    }
}

#[cfg(test)]
mod tests {
    use rcsp_core::Ids;

    use super::*;

    fn built(text: &str) -> Result<String, Refusal> {
        let solver = solver_named::<Ids, u8, u8>(text).map_err(|error| error.0)?;
        Ok(solver.name().to_owned())
    }

    #[test]
    fn each_name_builds_its_own_solver() {
        for entry in SOLVERS {
            assert_eq!(built(entry.name).unwrap(), entry.name);
        }
        assert_eq!(built(" Labelling:no-simd:index").unwrap(), "index-labeling");
        assert_eq!(built("lagrange:index").unwrap(), "index-lagrange");
    }

    #[test]
    fn options_that_would_be_ignored_are_refused() {
        assert_eq!(built("larac:index"), Err(Refusal::NoIndex("larac")));
        assert_eq!(built("revtree:no-simd"), Err(Refusal::UnusedTechnique));
        assert!(matches!(built("auto:fast"), Err(Refusal::Variant(_))));
    }
}
