//! The `rcsp` command.

mod budget;
mod commands;
mod exit;
mod input;
mod interrupt;
mod out_of_memory;
mod output;
mod print;
mod progress;
mod queries;
mod reading;
mod requests;
mod rules;
mod solvers;
mod terminal;
mod threads;
mod values;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::commands::Command;

/// Finds the cheapest path that stays within limits on delay, time, load or any other resource.
#[derive(Debug, Parser)]
#[command(name = "rcsp", version, max_term_width = 100, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "\
Examples:
  rcsp info arcs.csv --from Lisbon --to Helsinki
  rcsp solve arcs.csv --from Lisbon --to Helsinki --limit delay=40
  rcsp compare --report report.html
  rcsp solve --help";

fn main() -> ExitCode {
    out_of_memory::guard();
    exit::conclude(Cli::parse().command.run(Cli::command)).into()
}
