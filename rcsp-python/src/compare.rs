//! A comparison of solvers, and its report.

use std::sync::Arc;

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use rcsp_frontend::Stage;
use rcsp_frontend::comparison::{self, Findings, NamedEntrant, Queries, Setup};
use rcsp_frontend::stop_word;
use rcsp_io::{Number, Selection};

use crate::errors::{Result, invalid};
use crate::forking::lend;
use crate::network::Network;
use crate::query::Row;
use crate::waiting::Work;

/// Rows, or else how many to draw, at which tightness, from which seed and on which resources.
#[derive(FromPyObject)]
pub(crate) enum Asked<'py> {
    Random(usize, Vec<f64>, u64, Vec<String>),
    Given(Vec<Row<'py>>),
}

#[derive(IntoPyObject)]
pub(crate) struct Compared {
    text: String,
    html: String,
    plots: Vec<(String, String)>,
    contradictions: Vec<String>,
    runs: Vec<Py<PyDict>>,
}

#[pyfunction]
pub(crate) fn compare(
    network: Py<Network>,
    origin: String,
    asked: Asked<'_>,
    solvers: Vec<String>,
    repeats: usize,
    options: &Bound<'_, PyDict>,
    work: Work<'_>,
) -> Result<Compared> {
    let (py, own) = (options.py(), network.get());
    let entrants = solvers
        .iter()
        .map(|name| name.parse().map_err(invalid))
        .collect::<Result<Vec<NamedEntrant>>>()?;
    let ((common, settings), dataset) = (own.shared(options)?, own.named_dataset(py)?);
    let (queries, seed) = match asked {
        Asked::Given(rows) => {
            let requests = rows
                .iter()
                .map(|row| own.row(row, &common))
                .collect::<Result<_>>()?;
            (
                Queries::Given {
                    requests,
                    allows_revisits: settings.allows_revisits,
                },
                None,
            )
        }
        Asked::Random(count, tightness, seed, resources) => {
            let resources = resources
                .iter()
                .map(|name| Ok(own.summed_column(name)?.to_owned()))
                .collect::<Result<_>>()?;
            (
                Queries::Random {
                    count,
                    tightness,
                    seed,
                    resources,
                },
                Some(seed),
            )
        }
    };
    // Each solver keeps what it has prepared while the others run.
    own.footprint()
        .repeated(1 + entrants.len())
        .require(Stage::PREPARING)?;
    let [shared, _kept] = lend(network.clone_ref(py));
    work.run(py, move |job| {
        let network = shared.get();
        let mut resources = queries.resources();
        resources.extend(network.always_selected.iter().map(String::as_str));
        let selection = dataset
            .select(Some(&network.cost), &resources)?
            .with_rules_of(queries.requests())?;
        let setup = Setup {
            entrants: &entrants,
            repeats,
            measures_tightness: true,
            on_indexing: Arc::new(|_, _| {}),
            on_progress: &|done, total| job.report(done, total),
        };
        let findings = setup.run(&selection, &queries, || {
            Result::Ok(job.budget(&settings, entrants.len()))
        })?;
        let report = queries.describe(findings.report(), &origin, &selection, seed);
        Ok(Compared {
            text: report.to_string(),
            html: report.html(),
            plots: report
                .plots()
                .map(|(name, svg)| (name.to_owned(), svg))
                .collect(),
            contradictions: findings
                .contradictions()
                .iter()
                .map(ToString::to_string)
                .collect(),
            runs: Python::try_attach(|py| runs(py, &*findings, &selection, network))
                .transpose()?
                .unwrap_or_default(),
        })
    })
}

fn runs(
    py: Python<'_>,
    findings: &dyn Findings,
    selection: &Selection<'_>,
    network: &Network,
) -> PyResult<Vec<Py<PyDict>>> {
    findings
        .rows()
        .map(|row| run(py, &row, selection, network))
        .collect()
}

/// It has the columns of `rcsp compare --output csv`, but counts queries from 0.
fn run(
    py: Python<'_>,
    row: &comparison::Row<'_>,
    selection: &Selection<'_>,
    network: &Network,
) -> PyResult<Py<PyDict>> {
    let number = |column: &str, number: Option<Number>| {
        let kind = network.kind(column);
        number
            .map(|number| kind.to_python(py, number))
            .transpose()?
            .into_bound_py_any(py)
    };
    let run = PyDict::new(py);
    run.set_item("query", row.query)?;
    for (key, node) in ["source", "target"].into_iter().zip(row.ends) {
        run.set_item(key, network.nodes.labels.get(py, node.index()))?;
    }
    for (resource, &limit) in selection.resources().zip(&row.limits) {
        run.set_item(format!("limit_{resource}"), number(resource, limit)?)?;
    }
    run.set_item("tightness", row.tightness)?;
    run.set_item("solver", row.solver)?;
    run.set_item("status", row.status_word())?;
    for (key, cost) in [
        ("cost", row.cost),
        ("lower_bound", row.lower_bound),
        ("optimum", row.optimum),
    ] {
        run.set_item(key, number(&network.cost, cost)?)?;
    }
    run.set_item("gap", row.gap)?;
    run.set_item("seconds", row.elapsed.as_secs_f64())?;
    run.set_item("stop", row.status.ok().map(|_| stop_word(row.stop)))?;
    run.set_item("trees", row.counters.trees)?;
    run.set_item("nodes_scanned", row.counters.nodes_scanned)?;
    run.set_item("labels_created", row.counters.labels_created)?;
    run.set_item("labels_expanded", row.counters.labels_expanded)?;
    run.set_item("contradicted", row.is_contradicted)?;
    run.set_item("error", row.status.err().map(ToString::to_string))?;
    Ok(run.unbind())
}
