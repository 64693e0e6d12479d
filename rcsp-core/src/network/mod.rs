//! A petgraph graph, read into flat arrays.

pub(crate) mod builder;
mod derived;
pub(crate) mod flat;
mod ids;
mod order;
mod read;
mod update;
pub(crate) mod with_ids;
