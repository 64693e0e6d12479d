//! Keeps paths elementary where a cycle could pay, and makes that fast.
//!
//! `ng_memory` says which visits a label remembers, and `cycle_cuts` keeps each pass finite. The rest
//! are speed-ups: `completion_bounds` from the pass before, the `bucket_filter` and the table of
//! `duplicates` rule extensions out, and `local_search` finds good paths to prune against.

pub(crate) mod bucket_filter;
pub(crate) mod completion_bounds;
pub(crate) mod cycle_cuts;
pub(crate) mod cyclic_labels;
pub(crate) mod duplicates;
pub(crate) mod label_memory;
pub(crate) mod local_search;
pub(crate) mod ng_memory;
