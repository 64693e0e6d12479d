//! Tests of all solvers, in one binary because generic code is compiled once for each.

mod bounds;
mod budget;
mod conformance;
mod convenience;
mod custom;
mod dense;
mod errors;
mod graph_types;
mod larger;
mod outliers;
mod overflow;
mod pricing;
mod revisits;
mod rounding;
mod support;
mod updates;
