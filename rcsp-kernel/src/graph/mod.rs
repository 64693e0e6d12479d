//! Graphs as flat arrays.

pub mod arc_table;
pub mod forward_star;
