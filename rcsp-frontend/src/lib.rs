//! What any front end of rcsp needs between a file and an answer. **This crate has no public
//! API**: it serves the command line and its siblings, which pin its exact version. Depend on
//! `rcsp-solvers` and `rcsp-io` instead.
//!
//! Nothing here prints, catches a signal or knows a flag's name.

#![allow(missing_debug_implementations, reason = "no user holds these types")]

#[doc(hidden)]
pub mod answer;
mod budget;
mod cgroup;
#[doc(hidden)]
pub mod least;
#[doc(hidden)]
pub mod memory;
#[doc(hidden)]
pub mod search;

#[doc(hidden)]
pub use budget::Budget;
