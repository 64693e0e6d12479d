//! Keeps paths elementary where a cycle could pay, and makes that fast.

pub(crate) mod bucket_filter;
pub(crate) mod completion_bounds;
pub(crate) mod duplicates;
pub(crate) mod local_search;
pub(crate) mod ng_memory;
