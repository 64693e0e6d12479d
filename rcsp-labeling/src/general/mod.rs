//! Every feature and every kind of answer, on the network as given.
//!
//! `entry` builds the auxiliary graph, and `plan` bounds it and picks the `order` of labels. `dssr`
//! then runs one `pass` of label setting after another, until an answer has no cycle.

mod dssr;
pub(crate) mod entry;
mod order;
mod pass;
mod pass_kind;
mod plan;
mod unbounded;
