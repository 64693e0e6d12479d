//! The `rcsp` command.

mod budget;
mod commands;
mod input;
mod interrupt;
mod output;
mod print;
mod progress;
mod queries;
mod solvers;
mod terminal;
mod values;

use std::io;
use std::process::ExitCode;

use clap::Parser;

use crate::commands::{Command, Contradicted};
use crate::interrupt::Interrupted;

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
    let Err(error) = Cli::parse().command.run() else {
        return ExitCode::SUCCESS;
    };
    let is_closed_pipe = |error: &io::Error| error.kind() == io::ErrorKind::BrokenPipe;
    if error.downcast_ref().is_some_and(is_closed_pipe) {
        ExitCode::SUCCESS
    } else if error.is::<Interrupted>() {
        terminal::note(format_args!("{error:#}"));
        ExitCode::from(130)
    } else {
        let hint = error.downcast_ref().map_or("", input::hint);
        terminal::note(format_args!("error: {error:#}{hint}"));
        ExitCode::from(if error.is::<Contradicted>() { 1 } else { 2 })
    }
}
