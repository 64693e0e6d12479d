//! Collects the labels that reach a target, for each kind of answer.

mod all_targets;
pub(crate) mod answer;
pub(crate) mod front;
pub(crate) mod k_cheapest;
