//! Uses the library as a front end would.

mod forged;
mod index_file;
mod infeasible;
mod lists;
mod ranges;
mod saving;
mod solving;
mod support;
