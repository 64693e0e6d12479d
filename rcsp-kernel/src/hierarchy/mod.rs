//! The contraction hierarchy: how it is built, laid out, and joined to the ends of a query.

pub mod contraction;
pub(crate) mod layout;
pub(crate) mod query_graph;
