//! Uses the library as a front end would.

mod infeasible;
mod lists;
mod solving;
mod support;
