//! The arguments that ask for more than one path.

use anyhow::Result;
use clap::Args;
use rcsp_frontend::Goal;
use rcsp_io::Dataset;

use crate::values::{self, Typed};

/// How many paths `--below` lists unless `--paths` says otherwise. There can be exponentially many,
/// and a round of column generation seldom uses more.
const PATHS_BELOW: usize = 100;

#[derive(Debug, Args)]
#[command(next_help_heading = "More than one path")]
pub(super) struct GoalArgs {
    /// List the Pareto front of the cost against COLUMN; may repeat
    #[arg(long, value_name = "COLUMN", conflicts_with_all = ["paths", "below", "to_all"])]
    pub(super) pareto: Vec<String>,

    /// List fewer paths, which cover that front within a factor of 1 + X in each column
    #[arg(long, value_name = "X", requires = "pareto", value_parser = values::epsilon, allow_negative_numbers = true)]
    epsilon: Option<f64>,

    /// List the K cheapest paths
    #[arg(long, value_name = "K", value_parser = values::count::<{ usize::MAX }>, allow_negative_numbers = true)]
    paths: Option<usize>,

    /// List the cheapest paths that cost less than COST: up to 100, or as many as --paths says
    #[arg(long, value_name = "COST", value_parser = values::number, allow_negative_numbers = true)]
    below: Option<Typed>,

    /// Answer for every target in one search
    #[arg(long, conflicts_with_all = ["to", "tour", "queries", "paths", "below"])]
    pub(super) to_all: bool,

    /// With --to-all, leave out the targets that no feasible path reaches
    #[arg(long, requires = "to_all")]
    pub(super) reached_only: bool,
}

impl GoalArgs {
    pub(super) fn is_one_path(&self) -> bool {
        self.pareto.is_empty() && self.paths.is_none() && self.below.is_none() && !self.to_all
    }

    pub(super) fn goal(&self, dataset: &Dataset) -> Result<Goal> {
        let below = self
            .below
            .as_ref()
            .map(|below| below.beside(dataset, "--below"));
        Ok(if !self.pareto.is_empty() {
            Goal::ParetoFront {
                resources: self.pareto.clone(),
                epsilon: self.epsilon.unwrap_or(0.0),
            }
        } else if self.paths.is_some() || self.below.is_some() {
            Goal::KCheapest {
                k: self.paths.unwrap_or(PATHS_BELOW),
                below: below.transpose()?,
            }
        } else {
            Goal::Cheapest
        })
    }
}
