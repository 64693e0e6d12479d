//! The subcommands, one file each.

mod compare;
mod completions;
mod generate;
mod index;
mod info;
mod paper;
mod report;
mod solve;

use anyhow::Result;
use clap::Subcommand;

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Find the cheapest path within limits, for one query or a table of them
    Solve(Box<solve::Solve>),
    /// Build an index, and store it with its network in one file that the other commands read
    Index(index::Index),
    /// Show what a file holds and, between two nodes, which limits are worth asking for
    Info(info::Info),
    /// Run several solvers on the same queries, check them against each other, and report
    Compare(Box<compare::Compare>),
    /// Write a seeded random network
    Generate(generate::Generate),
    /// Rerun the RevTree paper's experiment, then try wider lambda and tighter limits
    Paper(paper::Paper),
    /// Print a completion script for a shell
    Completions(completions::Completions),
}

impl Command {
    /// `grammar` describes the whole command line.
    pub(crate) fn run(self, grammar: fn() -> clap::Command) -> Result<()> {
        match self {
            Self::Solve(command) => command.run(),
            Self::Index(command) => command.run(),
            Self::Info(command) => command.run(),
            Self::Compare(command) => command.run(),
            Self::Generate(command) => command.run(),
            Self::Paper(command) => command.run(),
            Self::Completions(command) => command.run(grammar()),
        }
    }
}
