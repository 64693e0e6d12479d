//! The answers for the rows of a table, in one call.

use std::sync::{Arc, mpsc};

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use rcsp_frontend::memory;

use crate::errors::Result;
use crate::forking::lend;
use crate::query::{ListGoal, Row};
use crate::record::{BYTES_PER_ANSWER, Record};
use crate::solver::{Solver, answer};
use crate::waiting::Work;

/// For each row its answer, or its exception.
#[pyfunction]
pub(crate) fn solve_batch<'py>(
    own: &Solver,
    rows: Vec<Row<'py>>,
    list: Option<ListGoal<'py>>,
    options: &Bound<'py, PyDict>,
    work: Work<'py>,
) -> Result<Vec<Bound<'py, PyAny>>> {
    let (py, network) = (options.py(), own.network.get());
    let ((common, settings), goal) = (network.shared(options)?, network.goal(list)?);
    require_room_for_answers(rows.len())?;
    let (mut requests, mut positions) = (Vec::new(), Vec::new());
    let mut answers = vec![py.None().into_bound(py); rows.len()];
    for (position, row) in rows.iter().enumerate() {
        match network.row(row, &common).map_err(PyErr::from) {
            Ok(request) => {
                requests.push(request);
                positions.push(position);
            }
            Err(error) if error.is_instance_of::<PyException>(py) => {
                answers[position] = error.into_bound_py_any(py)?
            }
            Err(interruption) => return Err(interruption.into()),
        }
    }
    if requests.is_empty() {
        return Ok(answers);
    }
    // Only one thread can make Python's objects, so it does that while the others search.
    let (sender, receiver) = mpsc::channel::<(usize, Result<Record>)>();
    let convert = || {
        for (request, record) in Vec::from_iter(receiver.try_iter()) {
            answers[positions[request]] = match record {
                Ok(record) => own.to_python(py, &record)?.into_any(),
                Err(raised) => PyErr::from(raised).into_bound_py_any(py)?,
            };
        }
        Ok(())
    };
    let (cache, [shared, _kept]) = (Arc::clone(&own.cache), lend(own.network.clone_ref(py)));
    work.run_beside(py, convert, move |job| {
        let solver = cache.solver_for_many(&requests, &goal, &job.building(false))?;
        let workers = solver.affordable_workers(rayon::current_num_threads().min(requests.len()));
        let task = settings.task(goal, job.budget(&settings, workers));
        job.report(0, requests.len());
        solver.batch(requests.len(), workers, &task, |request| {
            drop(sender.send((
                request,
                answer(&solver, &requests[request], &task, shared.get()),
            )));
            job.report_one_more();
        });
        Ok(())
    })?;
    Ok(answers)
}

/// Their paths are counted as they are found.
pub(crate) fn require_room_for_answers(count: usize) -> Result<()> {
    let bytes = BYTES_PER_ANSWER.saturating_mul(count as u64);
    Ok(memory::require_room("holding the answers", bytes)?)
}
