//! Uses the library as a front end would.

mod infeasible;
mod lists;
mod ranges;
mod solving;
mod support;
