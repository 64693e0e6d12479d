//! The solvers of a comparison, as the command line names them.

use anyhow::{Result, bail};
use clap::Args;
use rcsp_frontend::comparison::{Entrant, EntrantError, NamedEntrant};

#[derive(Debug, Args)]
#[command(next_help_heading = "Search")]
pub(super) struct EntrantArgs {
    /// The solvers; may repeat. Those of rcsp solve, baseline (textbook
    /// A* labelling) and, in a build with that feature, highs. Add :index or :no-TECHNIQUE to a
    /// name for a variant, as in lagrange:index:no-guessing
    #[arg(
        long,
        value_name = "NAME,...",
        value_delimiter = ',',
        value_parser = parse,
        default_value = "auto,labeling,lagrange,larac,revtree,baseline"
    )]
    solver: Vec<NamedEntrant>,

    /// Add the solver index to those
    #[arg(long)]
    index: bool,
}

impl EntrantArgs {
    pub(super) fn list(&self) -> Result<Vec<NamedEntrant>> {
        let mut entrants = self.solver.clone();
        if self.index && entrants.iter().all(|entrant| entrant.name() != "index") {
            entrants.push(parse("index")?);
        }
        Ok(entrants)
    }
}

fn parse(text: &str) -> Result<NamedEntrant> {
    match text.parse() {
        Err(error @ EntrantError::NoHighs) => bail!("{error}; build it with --features highs"),
        entrant => Ok(entrant?),
    }
}
