//! Lower bounds from shortest-path trees, and the network reduction that follows from them.
//!
//! Every tree here is grown by the one loop in `a_star`. `bounding_search` grows trees on the whole
//! graph of a query, with a `landmark_potential` from the `landmarks`. `reduction` lets them run on
//! and copies out what they leave alive: the `reduced_graph`, on which further trees are cheap.
//! `tree_bounds` prunes labels by all those trees, and `reduced_network` hands both to outside solvers.

pub mod a_star;
pub mod bounding_search;
mod landmark_potential;
pub(crate) mod landmarks;
pub mod network_landmarks;
pub mod reduced_graph;
pub mod reduced_network;
mod reduction;
pub mod tree_bounds;
