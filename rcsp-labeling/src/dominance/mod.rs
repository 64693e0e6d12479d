//! Tests whether the labels settled at a node dominate a new one.

#![allow(missing_docs, missing_debug_implementations, reason = "not public API")]

mod blocks;
pub(crate) mod points;
pub(crate) mod settled;
