//! Keeps paths elementary where a cycle could pay.
//!
//! `ng_memory` says which visits a label remembers, and `cycle_cuts` keeps each pass finite.

pub(crate) mod cycle_cuts;
pub(crate) mod cyclic_labels;
pub(crate) mod label_memory;
pub(crate) mod ng_memory;
