//! Any problem in one form: a start, a sink, and columns whose values are better when less.
//!
//! The start and the sink are copies of the source and the target, so tours, end-only nodes and
//! revisits differ only in which `arcs` exist. Column 0 is the cost. A resource gets one `column` for
//! its upper bounds and another, negated, for its lower limit; a label then dominates another only
//! if it is no worse for both. `via` nodes are lower limits too, on how often a path has touched
//! them. `build` makes the `graph`; `bounds` bounds each of its columns, and `via_bounds` does so by way of
//! the via nodes.

pub(crate) mod adjacency;
mod arcs;
pub(crate) mod bounds;
pub(crate) mod build;
pub(crate) mod column;
pub(crate) mod graph;
pub(crate) mod via;
pub(crate) mod via_bounds;
