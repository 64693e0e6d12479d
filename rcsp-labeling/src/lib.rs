//! Exact label setting for resource-constrained shortest paths; see [`Labeling`].
//!
//! The algorithm is the one loop in `label_setting.rs`, over the store in `labels.rs` and the tests in
//! `dominance/`. A label holds a *row* of totals. Each position in a row is a *column*: the cost, or one resource.
//! Three families of models plug into the loop, and the kernel's driver decides which of them a query needs:
//!
//! - `plain/` solves a query's plain relaxation on the kernel's reduced graph: for one path, a front, the k
//!   cheapest paths or a matrix.
//! - `general/` is the last stage, which keeps every rule. It searches the `auxiliary/` graph, collects `answers/`,
//!   and keeps paths `elementary/`. `soundness.rs` says when each of its pruning rules may be used.
//! - `pricing/` bounds that search where cycles are negative, and mostly leaves it nothing to do.
//!
//! `both_ends/` is the first try of `Auto`, before any graph is laid out.

mod answers;
mod auxiliary;
mod both_ends;
mod branch_and_cut;
mod custom;
mod dominance;
mod elementary;
mod general;
mod label_setting;
mod labels;
mod plain;
mod pricing;
mod solver;
mod soundness;
mod stops;

pub use custom::{Custom, CustomResource, Step};
pub use solver::Labeling;

/// For rcsp's own crates, which pin this one's exact version. Not part of the public API.
#[doc(hidden)]
pub mod internal {
    pub use crate::both_ends::{try_both_ends, try_on_list};
    pub use crate::custom::states::Typed;
    pub use crate::dominance::settled::Dominance;
    pub use crate::general::entry::GeneralSearch;
    pub use crate::label_setting::{Model, Visit, set_labels};
    pub use crate::labels::{Key, Labels};
    pub use crate::plain::list::search_list;
    pub use crate::plain::matrix::search_together;
    pub use crate::plain::method::{LabelSetting, try_briefly};
    pub use crate::plain::scaled_totals::ScaledTotals;
    pub use crate::plain::search::{Scratch, search_reduced_graph};
    pub use crate::pricing::Hints;
}
