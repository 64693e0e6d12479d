//! The solvers of a comparison.

use std::str::FromStr;

use rcsp_bench::Baseline;
use rcsp_io::Scalar;
use rcsp_solvers::internal::{Choice, OnProgress};
use rcsp_solvers::{Ids, RcspSolver, UnknownSolver};

/// A solver for whichever type of number the dataset turns out to need.
pub trait Entrant {
    /// What the tables call it.
    fn name(&self) -> &str;

    fn build<W: Scalar>(&self, on_indexing: &OnProgress) -> Box<dyn RcspSolver<Ids, W>>;
}

/// One of our solvers with its variants, as a [`Choice`] parses it, or `baseline`, or `highs`.
#[derive(Clone, Debug)]
pub struct NamedEntrant {
    name: String,
    kind: Kind,
}

#[derive(Clone, Debug)]
enum Kind {
    Ours(Choice),
    Baseline,
    #[cfg(feature = "highs")]
    Highs,
}

/// Why a name is not that of a [`NamedEntrant`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum EntrantError {
    #[error("{0}, baseline, highs")]
    Name(UnknownSolver),
    #[error(transparent)]
    Variant(#[from] UnknownSolver),
    #[error("{0} has no variants")]
    NoVariants(String),
    #[error("this rcsp was built without HiGHS")]
    NoHighs,
}

impl FromStr for NamedEntrant {
    type Err = EntrantError;

    fn from_str(text: &str) -> Result<Self, EntrantError> {
        let name = text.trim().to_lowercase();
        let base = name.split(':').next().unwrap_or_default();
        let kind = match base {
            "baseline" => Kind::Baseline,
            #[cfg(feature = "highs")]
            "highs" => Kind::Highs,
            #[cfg(not(feature = "highs"))]
            "highs" => return Err(EntrantError::NoHighs),
            _ => {
                base.parse::<Choice>().map_err(EntrantError::Name)?;
                Kind::Ours(name.parse()?)
            }
        };
        if base != name && !matches!(kind, Kind::Ours(_)) {
            return Err(EntrantError::NoVariants(base.to_owned()));
        }
        Ok(Self { name, kind })
    }
}

impl Entrant for NamedEntrant {
    fn name(&self) -> &str {
        &self.name
    }

    fn build<W: Scalar>(&self, on_indexing: &OnProgress) -> Box<dyn RcspSolver<Ids, W>> {
        match &self.kind {
            Kind::Ours(choice) => choice.build(on_indexing),
            Kind::Baseline => Box::new(Baseline::new()),
            #[cfg(feature = "highs")]
            Kind::Highs => Box::new(rcsp_bench::Highs::new()),
        }
    }
}
