//! What any front end of rcsp needs between a file and an answer. **This crate has no public
//! API**: it serves the command line and the Python package, which pin its exact version. Depend on
//! `rcsp-solvers` and `rcsp-io` instead.
//!
//! A request passes through the modules in this order:
//!
//! 1. `network` owns a dataset and the network that `columns` makes of it, in the narrowest type
//!    of number. No type that leaves this crate is generic over that, or borrows from its caller
//!    for longer than an answer lasts.
//! 2. `solver` finds the network whose closed arcs are the request's, and runs batches.
//! 3. `search` asks the solver for the `task`, within the `budget`, or for a whole `matrix`.
//! 4. `answer` gives the result in the file's own numbers, one path at a time. `infeasible` says
//!    why there is none, and `blame` which rule is in the way; `wording` puts that into words.
//!
//! `comparison` does the same for many solvers at once, `ranges` tells which limits are worth
//! asking for, `memory` knows how much may be used, `footprint` how much each stage takes,
//! and `index_file` stores a network with its index.
//! For a caller who asks one thing after another, `cache` keeps the solvers, and `pricing` a pricer.
//! Nothing here prints, catches a signal or knows a flag's name.

#![allow(missing_debug_implementations, reason = "no user holds these types")]
#![allow(missing_docs, reason = "no user holds these types")]

mod answer;
mod blame;
mod bound;
mod budget;
mod cache;
mod cgroup;
mod closures;
mod columns;
pub mod comparison;
mod error;
mod footprint;
mod index_file;
mod infeasible;
mod least;
mod matrix;
pub mod memory;
mod network;
mod pricing;
mod ranges;
mod refusal;
mod reply;
mod scalar;
mod search;
mod solver;
mod task;
mod ulimit;
mod wording;

pub use {
    answer::{Answer, Path, Paths},
    blame::Suspect,
    budget::Budget,
    cache::{Building, SolverCache},
    columns::{Columns, columns_off_arcs, limited_columns, needed_resources, unlimited},
    error::{Error, Refusal, Remedy, Shortage},
    footprint::{Footprint, Stage},
    index_file::{Loaded, ReadIndex, indexed_resources, write_index},
    infeasible::Reason,
    least::Least,
    matrix::Matrix,
    network::NamedNetwork,
    pricing::{Duals, NetworkPricer},
    ranges::{LimitRange, LimitRanges, column_range, limit_ranges, other_weights},
    rcsp_store::output,
    scalar::Change,
    solver::NetworkSolver,
    task::{Goal, Task, ToAll},
    wording::{Wording, stop_word},
};
