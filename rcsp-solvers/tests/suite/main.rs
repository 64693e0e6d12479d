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
mod lists;
mod matrix;
mod outliers;
mod overflow;
mod pricing;
mod reductions;
mod revisits;
mod rounding;
mod scenario;
mod support;
mod updates;
