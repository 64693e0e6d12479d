//! Any problem in one form: a start, a sink, and columns whose values are better when less.
//!
//! The start and the sink are copies of the source and the target, so tours, end-only nodes and
//! revisits differ only in which `arcs` exist. Column 0 is the cost, and the kernel's `rules` say what the others
//! are. `build` makes the `graph`. `bounds` bounds each of its columns, and `via_bounds` does so by way of
//! the via nodes.

mod arcs;
pub(crate) mod bounds;
pub(crate) mod build;
pub(crate) mod graph;
pub(crate) mod margins;
pub(crate) mod via_bounds;
