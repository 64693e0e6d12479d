//! Answers for all targets and for a matrix: whole, or only their costs.

use std::sync::Arc;

use pyo3::exceptions::{PyMemoryError, PyTimeoutError};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyDict, PyTuple};
use rcsp_core::{Status, Stop};
use rcsp_frontend::{Answer, Goal, Matrix, NetworkSolver, Task, ToAll, memory};
use rcsp_io::Request;

use crate::batches::require_room_for_answers;
use crate::errors::Result;
use crate::forking::lend;
use crate::network::Network;
use crate::record::Record;
use crate::settings::Settings;
use crate::solver::Solver;
use crate::waiting::{Job, Work};

/// A matrix of costs is solved in bands of about so many cells, and shows its progress after each.
const CELLS_AT_ONCE: usize = 1 << 18;

/// The solver, the request and the settings for all targets from `source`.
fn to_all(
    own: &Solver,
    source: &Bound<'_, PyAny>,
    options: &Bound<'_, PyDict>,
) -> Result<(Arc<NetworkSolver>, Request, Settings)> {
    let (network, mut settings) = (own.network.get(), Settings::default());
    let request = network
        .dataset
        .with_own_limits(Request::to_all(network.node(source)?));
    let request = network.with_options(request, options, &mut settings)?;
    Ok((
        own.solver_for(source.py(), &request, &Goal::Cheapest)?,
        request,
        settings,
    ))
}

#[pyfunction]
pub(crate) fn solve_to_all<'py>(
    own: &Solver,
    source: &Bound<'py, PyAny>,
    totals_only: bool,
    options: &Bound<'py, PyDict>,
) -> Result<Vec<Bound<'py, PyTuple>>> {
    let (py, (solver, request, settings)) = (source.py(), to_all(own, source, options)?);
    let [shared, _kept] = lend(own.network.clone_ref(py));
    require_room_for_answers(own.network.get().dataset.node_count())?;
    let records = Work::on_one_thread(py).run(py, move |job| {
        let mut task = settings.task(Goal::Cheapest, job.budget(&settings, 1));
        task.to_all.totals_only = totals_only;
        let mut records = Records::new(shared.get(), !totals_only);
        solver.answer(&request, &task, |answer| records.push(answer))?;
        Ok(records.records)
    })?;
    all_to_python(own, py, records)
}

#[pyfunction]
pub(crate) fn reachable<'py>(
    own: &Solver,
    source: &Bound<'py, PyAny>,
    options: &Bound<'py, PyDict>,
) -> Result<Bound<'py, PyDict>> {
    let (py, (solver, request, settings)) = (source.py(), to_all(own, source, options)?);
    let costs = Work::on_one_thread(py).run(py, move |job| {
        let mut task = settings.task(Goal::Cheapest, job.budget(&settings, 1));
        task.to_all = ToAll {
            reached_only: true,
            totals_only: true,
        };
        let mut costs = Vec::new();
        solver.answer(&request, &task, |answer| {
            match (answer.status, answer.stop) {
                (Status::Unbounded, _) => costs.push((answer.target, None)),
                (_, Stop::Finished) => costs.extend(
                    answer
                        .first_path()
                        .map(|path| (answer.target, Some(path.cost))),
                ),
                (_, Stop::MemoryLimit) => Err(PyMemoryError::new_err(
                    "the memory limit was reached before every node was",
                ))?,
                _ => Err(PyTimeoutError::new_err(
                    "the time limit was reached before every node was",
                ))?,
            }
            Result::Ok(())
        })?;
        Ok(costs)
    })?;
    let (network, reached) = (own.network.get(), PyDict::new(py));
    let kind = network.columns[network.cost_column].1;
    for (node, cost) in costs {
        let node = network.nodes.labels.get(py, node.index());
        match cost {
            Some(cost) => reached.set_item(node, kind.to_python(py, cost)?)?,
            None => reached.set_item(node, f64::NEG_INFINITY)?,
        }
    }
    Ok(reached)
}

/// Calls `answer` for a matrix on the threads of `work`, unless it has no cell. Also returns its shape.
/// `require_room` is given the number of cells.
fn on_matrix<'py, T: Send + 'static>(
    own: &Solver,
    [sources, targets]: [&Bound<'py, PyAny>; 2],
    (options, work): (&Bound<'py, PyDict>, Work<'py>),
    require_room: impl FnOnce(usize) -> Result<()>,
    answer: impl FnOnce(&NetworkSolver, Matrix<'_>, &Task, &Job) -> Result<Vec<T>> + Send + 'static,
) -> Result<(Vec<T>, [usize; 2])> {
    let (py, network, mut settings) = (sources.py(), own.network.get(), Settings::default());
    let (sources, targets) = (
        network.nodes_of(sources, "sources")?,
        network.nodes_of(targets, "targets")?,
    );
    let shape = [sources.len(), targets.len()];
    let Some((&source, &target)) = sources.first().zip(targets.first()) else {
        return Ok((Vec::new(), shape));
    };
    require_room(shape[0].saturating_mul(shape[1]))?;
    let request = network
        .dataset
        .with_own_limits(Request::new(source, target));
    let (limits, cache) = (
        network.with_options(request, options, &mut settings)?,
        Arc::clone(&own.cache),
    );
    let answers = work
        .fitted_to(py, network.footprint())?
        .run(py, move |job| {
            let requests = std::slice::from_ref(&limits);
            let solver = cache.solver_for_many(requests, &Goal::Cheapest, &job.building(false))?;
            let task = settings.task(
                Goal::Cheapest,
                job.budget(&settings, rayon::current_num_threads()),
            );
            let matrix = Matrix {
                sources: &sources,
                targets: &targets,
                limits: &limits,
                wants_paths: false,
            };
            job.report(0, shape[0] * shape[1]);
            answer(&solver, matrix, &task, job)
        })?;
    Ok((answers, shape))
}

#[pyfunction]
pub(crate) fn solve_matrix<'py>(
    own: &Solver,
    sources: &Bound<'py, PyAny>,
    targets: &Bound<'py, PyAny>,
    totals_only: bool,
    options: &Bound<'py, PyDict>,
    work: Work<'py>,
) -> Result<Vec<Bound<'py, PyTuple>>> {
    let (py, wants_paths) = (sources.py(), !totals_only);
    let [shared, _kept] = lend(own.network.clone_ref(py));
    let answer = move |solver: &NetworkSolver, matrix: Matrix<'_>, task: &Task, job: &Job| {
        let mut records = Records::new(shared.get(), wants_paths);
        solver.answer_matrix(
            &Matrix {
                wants_paths,
                ..matrix
            },
            task,
            |answer| {
                job.report_one_more();
                records.push(answer)
            },
        )?;
        Ok(records.records)
    };
    let (records, _) = on_matrix(
        own,
        [sources, targets],
        (options, work),
        require_room_for_answers,
        answer,
    )?;
    all_to_python(own, py, records)
}

/// The bytes of the floats, row by row, and the shape.
#[pyfunction]
pub(crate) fn cost_matrix<'py>(
    own: &Solver,
    sources: &Bound<'py, PyAny>,
    targets: &Bound<'py, PyAny>,
    options: &Bound<'py, PyDict>,
    work: Work<'py>,
) -> Result<(Bound<'py, PyByteArray>, [usize; 2])> {
    // The floats are held here and in Python.
    let require_room = |cells: usize| {
        Ok(memory::require_room(
            "holding the matrix",
            (cells as u64).saturating_mul(16),
        )?)
    };
    let answer = |solver: &NetworkSolver, matrix: Matrix<'_>, task: &Task, job: &Job| {
        let cells = matrix.sources.len() * matrix.targets.len();
        let mut costs = Vec::with_capacity(cells);
        let bands = matrix
            .sources
            .chunks(CELLS_AT_ONCE.div_ceil(matrix.targets.len()));
        for sources in bands.take_while(|_| !task.budget.is_cancelled()) {
            costs.extend(
                solver
                    .cost_matrix(&Matrix { sources, ..matrix }, task)?
                    .into_iter()
                    .map(f64::to_ne_bytes),
            );
            job.report(costs.len(), cells);
        }
        Ok(costs)
    };
    let (costs, shape) = on_matrix(
        own,
        [sources, targets],
        (options, work),
        require_room,
        answer,
    )?;
    Ok((PyByteArray::new(sources.py(), costs.as_flattened()), shape))
}

fn all_to_python<'py>(
    own: &Solver,
    py: Python<'py>,
    records: Vec<Record>,
) -> Result<Vec<Bound<'py, PyTuple>>> {
    let converted = records
        .into_iter()
        .map(|record| py.check_signals().and_then(|()| own.to_python(py, &record)));
    Ok(converted.collect::<PyResult<_>>()?)
}

/// The answers for many pairs, whose paths can hold the square of the nodes.
struct Records<'a> {
    network: &'a Network,
    wants_paths: bool,
    records: Vec<Record>,
    bytes_left: u64,
}

impl<'a> Records<'a> {
    fn new(network: &'a Network, wants_paths: bool) -> Self {
        Self {
            network,
            wants_paths,
            records: Vec::new(),
            bytes_left: memory::default_limit(1),
        }
    }

    fn push(&mut self, answer: &Answer<'_>) -> Result<()> {
        let record = Record::new(answer, self.network, self.wants_paths);
        let too_long = || {
            PyMemoryError::new_err(
                "these paths would fill the memory; totals_only=True leaves them out",
            )
        };
        self.bytes_left = self
            .bytes_left
            .checked_sub(record.bytes())
            .ok_or_else(too_long)?;
        self.records.push(record);
        Ok(())
    }
}
