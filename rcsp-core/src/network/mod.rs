//! A petgraph graph, read into flat arrays.

pub(crate) mod arc_list;
mod avoided_edges;
mod buffers;
pub(crate) mod builder;
pub(crate) mod changes;
pub(crate) mod column;
pub(crate) mod derived;
mod edge_arcs;
pub(crate) mod flat;
mod id_table;
pub(crate) mod joined_ends;
pub(crate) mod line_graph;
mod listing;
mod node_indices;
mod order;
pub(crate) mod origins;
mod read;
pub(crate) mod turns;
pub(crate) mod update;
pub(crate) mod with_ids;
