//! Tests of all solvers, in one binary because generic code is compiled once for each.

mod bounds;
mod budget;
mod conformance;
mod convenience;
mod custom;
mod errors;
mod graph_types;
mod larger;
mod outliers;
mod overflow;
mod pricing;
mod revisits;
mod support;
mod updates;
