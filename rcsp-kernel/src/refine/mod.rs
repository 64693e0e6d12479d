//! What follows when the relaxation's best path breaks a rule.
//!
//! That path's cost is still a lower bound. So the arcs of the paths just above it are cut out of the network
//! and searched under more rules, for a rising trial bound. `parts` is that loop. `plain` runs it with plain
//! labels, for the rules that shortcuts lack, and `general` with the general search, for all other rules.
//! Before that search, `disjoint_legs` runs it to bound a path through via nodes. Both add to the `incumbents`.

mod disjoint_legs;
pub(crate) mod general;
mod incumbents;
pub mod parts;
pub mod plain;
pub(crate) mod unprepared;
