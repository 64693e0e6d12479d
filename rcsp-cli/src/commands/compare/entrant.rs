//! The solvers of a comparison, as the command line names them.

use anyhow::{Result, bail, ensure};
use clap::Args;
use rcsp_bench::Baseline;
use rcsp_io::{Graph, Scalar};
use rcsp_solvers::RcspSolver;
use rcsp_solvers::by_name::{Choice, ChoiceError};

use crate::progress::Progress;

#[derive(Debug, Args)]
#[command(next_help_heading = "Search")]
pub(super) struct EntrantArgs {
    /// The solvers; may repeat. Those of rcsp solve, baseline (plain
    /// A* labelling) and, in a build with that feature, highs. Add :index or :no-TECHNIQUE to a
    /// name for a variant, as in lagrange:index:no-guessing
    #[arg(
        long,
        value_name = "NAME,...",
        value_delimiter = ',',
        value_parser = Entrant::parse,
        default_value = "auto,labeling,lagrange,larac,revtree,baseline"
    )]
    solver: Vec<Entrant>,

    /// Add the solver index to those
    #[arg(long)]
    index: bool,
}

impl EntrantArgs {
    pub(super) fn list(&self) -> Result<Vec<Entrant>> {
        let mut entrants = self.solver.clone();
        if self.index && entrants.iter().all(|entrant| entrant.name != "index") {
            entrants.push(Entrant::parse("index")?);
        }
        Ok(entrants)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Entrant {
    pub(super) name: String,
    kind: Kind,
}

#[derive(Clone, Debug)]
enum Kind {
    Ours(Choice),
    Baseline,
    #[cfg(feature = "highs")]
    Highs,
}

impl Entrant {
    fn parse(text: &str) -> Result<Self> {
        let name = text.trim().to_lowercase();
        let mut words = name.split(':');
        let (base, variants) = (words.next().unwrap_or_default(), Vec::from_iter(words));
        let kind = match base {
            "baseline" => Kind::Baseline,
            #[cfg(feature = "highs")]
            "highs" => Kind::Highs,
            #[cfg(not(feature = "highs"))]
            "highs" => bail!("this rcsp was built without HiGHS; build it with --features highs"),
            _ => match name.parse() {
                Err(error @ ChoiceError::UnknownSolver(_)) => bail!("{error}, baseline, highs"),
                choice => Kind::Ours(choice?),
            },
        };
        ensure!(
            matches!(kind, Kind::Ours(_)) || variants.is_empty(),
            "{base} has no variants"
        );
        Ok(Self { name, kind })
    }

    pub(super) fn build<W: Scalar>(&self, indexing: &Progress) -> Box<dyn RcspSolver<Graph, W>> {
        match &self.kind {
            Kind::Ours(choice) => choice.build(&indexing.callback()),
            Kind::Baseline => Box::new(Baseline::new()),
            #[cfg(feature = "highs")]
            Kind::Highs => Box::new(rcsp_bench::Highs::new()),
        }
    }
}
