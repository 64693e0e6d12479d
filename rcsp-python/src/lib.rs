//! `rcsp._native`, the compiled part of the Python package. The package's own modules are its only callers.
//!
//! A `network` is made by `arrays` or `read`, and has the caller's `labels`. A `query` goes to a `solver`, alone or in
//! `batches`, to a `pricer` or to `compare`. They work while the interpreter is `waiting`, and what they find is kept
//! as a `record` until Python takes it.

#![cfg(feature = "python")]

mod arrays;
mod batches;
mod collections;
mod compare;
mod errors;
mod forking;
mod labels;
mod large_answers;
mod network;
mod numbers;
mod pricer;
mod query;
mod read;
mod reading;
mod record;
mod settings;
mod solver;
mod update;
mod waiting;

use pyo3::prelude::*;

/// A Pareto front's plot.
#[pyfunction]
fn pareto_svg(points: Vec<(f64, f64)>, resource: &str, cost: &str) -> String {
    rcsp_bench::pareto_svg(&points, resource, cost)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        arrays::{from_arrays, needs_of_table},
        batches::solve_batch,
        compare::compare,
        large_answers::{cost_matrix, reachable, solve_matrix, solve_to_all},
        network::{Data, Network},
        pareto_svg,
        pricer::Pricer,
        query::rules,
        read::{read, read_queries},
        solver::Solver,
        update::Update,
    };

    #[pymodule_init]
    fn init(module: &pyo3::Bound<'_, pyo3::types::PyModule>) -> pyo3::PyResult<()> {
        rcsp_frontend::memory::heed_caps();
        super::forking::initialise_early(module.py())
    }

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
