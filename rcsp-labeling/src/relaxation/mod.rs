//! The ng-route relaxation of a problem with negative cycles, in 64-bit integers.
//!
//! `graph` rounds the weights down and leaves out custom resources, so every true
//! path is feasible here and no dearer. Each exact `pass` runs opposite to the one before, whose labels
//! are its `completion_bounds`. Between passes the relaxation tightens: neighbourhoods grow from the
//! `first_neighbours`, and a resource is taken in once a walk has broken its limit. The `bucket_filter` and the table of
//! `duplicates` rule extensions out quickly, and `local_search` finds good paths to prune against.

mod bucket_filter;
pub(crate) mod completion_bounds;
mod duplicates;
pub(crate) mod first_neighbours;
pub(crate) mod graph;
pub(crate) mod local_search;
mod pass;
pub(crate) mod passes;
pub(crate) mod pruning;
mod rounding;
