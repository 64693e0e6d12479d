//! Keeps paths elementary where a cycle could pay.
//!
//! `ng_memory` says which visits a label remembers, and `cycle_cuts` keeps each pass finite.
//! A pass holds both in its `label_walks`.

pub(crate) mod cycle_cuts;
pub(crate) mod cyclic_labels;
mod label_memory;
pub(crate) mod label_walks;
pub(crate) mod ng_memory;
