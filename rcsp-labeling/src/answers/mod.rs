//! Collects the labels that reach a target.

pub(crate) mod k_cheapest;
