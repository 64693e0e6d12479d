//! The contraction hierarchy.
//!
//! `order` picks the nodes that `contraction` replaces by shortcuts, unless those have `short_witnesses`. `layout`
//! stores the result, with the `node_rules` that arcs cannot carry. For each query, `query_graph` joins its two ends
//! to the core, and `unpacking` turns its path back into the network's arcs. An index is this same hierarchy, with an
//! order that contracts more, and can be `stored`. A repair leaves its changes in a `patch`.

pub mod contraction;
pub mod layout;
pub(crate) mod node_rules;
pub mod order;
pub(crate) mod patch;
pub mod query_graph;
pub(crate) mod short_witnesses;
#[cfg(feature = "stored")]
mod stored;
pub(crate) mod unpacking;
