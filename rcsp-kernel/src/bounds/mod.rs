//! Lower bounds from shortest-path trees, and the network reduction that follows from them.

pub mod bounding_search;
pub(crate) mod landmarks;
pub mod network_landmarks;
pub mod reduced_graph;
mod reduction;
