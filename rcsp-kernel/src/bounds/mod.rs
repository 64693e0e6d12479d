//! Lower bounds from shortest-path trees, and the network reduction that follows from them.
//!
//! Trees grow by the one loop in `a_star`, on one of three graphs:
//!
//! 1. `bounding_search` grows trees on all `query_arcs`, and keeps them in its `scratch`. A `landmark_potential` from
//!    the `landmarks` steers them, or they are `bidirectional` where paths are short. `shared_search` does the same
//!    for many queries at once.
//! 2. `reduction` lets those trees run on and copies out what all of them leave alive, and `union` what any does.
//!    That is the `reduced_graph`, which `windows` reduce further. Trees on it are cheap, and `many_trees` grows
//!    several at once. `tree_bounds` prunes labels by them, and `reduced_network` hands both to outside solvers.
//! 3. `subnetwork` reduces the `network_arcs` themselves, with the `hierarchy_potential`. Where nothing is
//!    prepared, an `ellipse` does.
//!
//! Large trees without a potential grow by `stepping` instead: those of an ellipse, on the `mixed_arcs`, of the landmarks,
//! and of the `column_hierarchy` that answers for RevTree's first phase.
//!
//! For the general search, `legs` bounds a path from stop to stop: first by a `leg_search` on the prepared graph,
//! and then on a `corridor`, where `disjoint_paths` keeps the legs apart.

pub mod a_star;
pub(crate) mod bidirectional;
pub mod bounding_search;
pub mod column_hierarchy;
pub(crate) mod corridor;
mod disjoint_paths;
pub(crate) mod ellipse;
#[cfg(test)]
mod ellipse_tests;
mod hierarchy_potential;
mod landmark_potential;
pub(crate) mod landmarks;
pub(crate) mod leg_search;
pub mod legs;
#[cfg(test)]
mod legs_tests;
mod many_trees;
mod mixed_arcs;
pub(crate) mod network_arcs;
pub mod network_landmarks;
pub(crate) mod propagation;
mod query_arcs;
pub mod reduced_graph;
pub mod reduced_network;
mod reduction;
mod scratch;
pub mod shared_search;
mod stepping;
mod subnetwork;
#[cfg(test)]
mod tests;
pub mod tree_bounds;
mod union;
mod windows;

pub use reduction::reduce;
pub(crate) use subnetwork::bound_by_detour;
pub use subnetwork::{subnetwork, subnetwork_of_union};
pub use union::reduce_to_union;
