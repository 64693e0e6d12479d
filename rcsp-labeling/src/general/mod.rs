//! The engine's last stage: every rule and every kind of answer, on the network's own arcs.
//!
//! `entry` builds the auxiliary graph, and `setup` bounds it and picks the `order` of labels. `dssr` then runs one
//! `pass` of label setting after another, until an answer has no cycle. Each pass adds to the `knowledge`. With
//! negative cycles, pricing goes first. Many stops have a search of their own. Where labels may be slow, `rivals`
//! such as a `depth_first` search run beside them.

mod depth_first;
mod dssr;
pub(crate) mod entry;
pub(crate) mod knowledge;
mod lower_limit;
mod order;
mod pass;
mod pass_kind;
pub(crate) mod rivals;
pub(crate) mod setup;
pub(crate) mod task;
#[cfg(test)]
pub(crate) mod tests;
mod threshold;
mod unbounded;
