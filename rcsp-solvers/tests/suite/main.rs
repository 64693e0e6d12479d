//! Tests of all solvers, in one binary because generic code is compiled once for each.

mod added_costs;
mod bounds;
mod budget;
mod columns;
mod conformance;
mod convenience;
mod custom;
mod dense;
mod errors;
mod graph_types;
mod larger;
mod lists;
mod lower_limits;
mod matrix;
mod outliers;
mod overflow;
mod pricing;
mod reductions;
mod revisits;
mod rounding;
mod routing;
mod scenario;
mod support;
mod updates;
