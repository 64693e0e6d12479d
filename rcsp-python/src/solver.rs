//! One solver on a network, prepared or not.

use std::path::PathBuf;
use std::sync::{Arc, mpsc};

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyException, PyMemoryError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyTuple};
use rcsp_frontend::{Answer, Goal, Loaded, Matrix, NetworkSolver, ReadIndex, SolverCache, Task};
use rcsp_io::Request;
use rcsp_solvers::by_name::Choice;

use crate::errors::{Raised, Result, invalid, warn};
use crate::network::Network;
use crate::query::{ListGoal, Row, Settings};
use crate::record::Record;
use crate::waiting::{Job, Work, in_foreground};

/// An index file's bytes, or its path.
#[derive(FromPyObject)]
enum Stored {
    Bytes(pyo3::pybacked::PyBackedBytes),
    Path(PathBuf),
}

impl Stored {
    fn read(&self) -> Result<ReadIndex> {
        Ok(match self {
            Self::Bytes(bytes) => ReadIndex::read("the pickle", Ok(&bytes[..])),
            Self::Path(path) => {
                ReadIndex::read(&path.display().to_string(), Ok(std::fs::File::open(path)?))
            }
        }?)
    }
}

#[pyclass(frozen, module = "rcsp._native")]
pub(crate) struct Solver {
    network: Py<Network>,
    cache: Arc<SolverCache>,
}

fn cache(network: &Network, solver: &str, resources: Vec<String>) -> Result<SolverCache> {
    let choice: Choice = solver.parse().map_err(invalid)?;
    Ok(SolverCache::new(
        Arc::clone(&network.dataset),
        network.cost.clone(),
        resources,
        choice,
    ))
}

#[pymethods]
impl Solver {
    #[new]
    fn new(network: Py<Network>, solver: &str) -> Result<Self> {
        let cache = Arc::new(cache(
            network.get(),
            solver,
            network.get().always_selected.clone(),
        )?);
        Ok(Self { network, cache })
    }

    /// The resources of a `stored` index take the place of those given.
    #[staticmethod]
    fn prepare(
        py: Python<'_>,
        network: Py<Network>,
        solver: String,
        resources: Vec<String>,
        stored: Option<Stored>,
        work: Work<'_>,
    ) -> Result<Self> {
        let (shared, is_given) = (network.clone_ref(py), stored.is_some());
        let (cache, loaded) = work.run(py, move |job| {
            let (network, stored) = (shared.get(), stored.as_ref().map(Stored::read).transpose()?);
            let asked = stored.as_ref().map_or(&resources[..], ReadIndex::resources);
            let mut names = asked
                .iter()
                .map(|name| Ok(network.column(name)?.to_owned()))
                .collect::<Result<Vec<_>>>()?;
            names.extend(Vec::from_iter(
                network
                    .always_selected
                    .iter()
                    .filter(|name| !names.contains(name))
                    .cloned(),
            ));
            let mut cache = cache(network, &solver, names)?;
            if is_given && !cache.choice().takes_stored_index() {
                return Err(invalid(format!(
                    "a stored index goes with auto, labeling and lagrange, not with {solver}"
                )));
            }
            let loaded = cache.prepare(stored, &job.building(true))?;
            Ok((cache, loaded))
        })?;
        match loaded {
            Some(Loaded::OtherNetwork) if is_given => {
                return Err(invalid(
                    "the index was built for another network: its nodes, arcs or values differ",
                ));
            }
            Some(Loaded::OtherNetwork) => warn(
                py,
                "the file's index is not used, since the network's arcs or values were changed",
            )?,
            Some(Loaded::Rebuilt) => {
                warn(py, "the index is from another release, and was built anew")?
            }
            Some(Loaded::AsStored) | None => {}
        }
        Ok(Self {
            network,
            cache: Arc::new(cache),
        })
    }

    #[getter]
    fn name(&self) -> &'static str {
        self.cache.choice().name()
    }

    #[getter]
    fn has_index(&self) -> bool {
        self.cache.choice().has_index()
    }

    #[getter]
    fn resources(&self) -> &[String] {
        self.cache.resources()
    }

    /// What was prepared, as an index file; `None` for a solver that cannot take it back.
    fn to_bytes<'py>(
        &self,
        py: Python<'py>,
        with_network: bool,
    ) -> Result<Option<Bound<'py, PyBytes>>> {
        let Some(solver) = self
            .cache
            .prepared()
            .filter(|_| self.cache.choice().takes_stored_index())
        else {
            return Ok(None);
        };
        let (dataset, mut bytes) = (
            with_network
                .then(|| self.network.get().named_dataset(py))
                .transpose()?,
            Vec::new(),
        );
        py.detach(|| solver.write(dataset.as_deref(), &mut bytes))?;
        Ok(Some(PyBytes::new(py, &bytes)))
    }

    fn solve<'py>(
        &self,
        source: &Bound<'py, PyAny>,
        target: &Bound<'py, PyAny>,
        tour: bool,
        list: Option<ListGoal<'py>>,
        options: &Bound<'py, PyDict>,
    ) -> Result<Bound<'py, PyTuple>> {
        let (py, network, mut settings) = (source.py(), self.network.get(), Settings::default());
        let request = network.with_options(
            network.request(source, target, tour)?,
            options,
            &mut settings,
        )?;
        let task = settings.task(network.goal(list)?, settings.budget(1));
        let solver = self.solver_for(py, &request, &task.goal)?;
        let record = in_foreground(py, || answer(&solver, &request, &task, network))?;
        Ok(self.to_python(py, &record)?)
    }

    fn solve_to_all<'py>(
        &self,
        source: &Bound<'py, PyAny>,
        paths: bool,
        options: &Bound<'py, PyDict>,
    ) -> Result<Vec<Bound<'py, PyTuple>>> {
        let (py, network, mut settings) = (source.py(), self.network.get(), Settings::default());
        let request = network.with_own_limits(Request::to_all(network.node(source)?))?;
        let request = network.with_options(request, options, &mut settings)?;
        let (solver, shared) = (
            self.solver_for(py, &request, &Goal::Cheapest)?,
            self.network.clone_ref(py),
        );
        let records = Work::ONE_THREAD.run(py, move |job| {
            let task = settings.task(Goal::Cheapest, job.budget(&settings, 1));
            let mut records = Records::new(shared.get(), paths);
            solver.answer(&request, &task, |answer| records.push(answer))?;
            Ok(records.records)
        })?;
        self.all_to_python(py, records)
    }

    fn solve_matrix<'py>(
        &self,
        sources: &Bound<'py, PyAny>,
        targets: &Bound<'py, PyAny>,
        paths: bool,
        options: &Bound<'py, PyDict>,
        work: Work<'py>,
    ) -> Result<Vec<Bound<'py, PyTuple>>> {
        let (py, network, mut settings) = (sources.py(), self.network.get(), Settings::default());
        let (sources, targets) = (
            network.nodes_of(sources, "sources")?,
            network.nodes_of(targets, "targets")?,
        );
        let Some((&source, &target)) = sources.first().zip(targets.first()) else {
            return Ok(Vec::new());
        };
        let limits = network.with_options(
            network.with_own_limits(Request::new(source, target))?,
            options,
            &mut settings,
        )?;
        let (cache, shared) = (Arc::clone(&self.cache), self.network.clone_ref(py));
        let records = work.run(py, move |job| {
            let solver = cache.solver_for_many(
                std::slice::from_ref(&limits),
                &Goal::Cheapest,
                &job.building(false),
            )?;
            let task = settings.task(
                Goal::Cheapest,
                job.budget(&settings, rayon::current_num_threads()),
            );
            let matrix = Matrix {
                sources: &sources,
                targets: &targets,
                limits: &limits,
                wants_paths: paths,
            };
            let mut records = Records::new(shared.get(), paths);
            job.report(0, sources.len() * targets.len());
            solver.answer_matrix(&matrix, &task, |answer| {
                job.report_one_more();
                records.push(answer)
            })?;
            Ok(records.records)
        })?;
        self.all_to_python(py, records)
    }

    /// For each row its answer, or its exception.
    fn solve_batch<'py>(
        &self,
        rows: Vec<Row<'py>>,
        list: Option<ListGoal<'py>>,
        options: &Bound<'py, PyDict>,
        work: Work<'py>,
    ) -> Result<Vec<Bound<'py, PyAny>>> {
        let (py, network) = (options.py(), self.network.get());
        let ((common, settings), goal) = (network.shared(options)?, network.goal(list)?);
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
                    Ok(record) => self.to_python(py, &record)?.into_any(),
                    Err(raised) => PyErr::from(raised).into_bound_py_any(py)?,
                };
            }
            Ok(())
        };
        let (cache, shared) = (Arc::clone(&self.cache), self.network.clone_ref(py));
        work.run_beside(py, convert, move |job| {
            let solver = cache.solver_for_many(&requests, &goal, &job.building(false))?;
            let workers =
                solver.affordable_workers(rayon::current_num_threads().min(requests.len()));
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
}

impl Solver {
    fn solver_for(
        &self,
        py: Python<'_>,
        request: &Request,
        goal: &Goal,
    ) -> Result<Arc<NetworkSolver>> {
        let requests = std::slice::from_ref(request);
        if let Some(solver) = self.cache.find(requests, goal)? {
            return Ok(solver);
        } else if self.cache.builds_quickly() {
            return Ok(py.detach(|| {
                self.cache
                    .solver(requests, goal, &Job::default().building(false))
            })?);
        }
        let (cache, requests, goal) = (Arc::clone(&self.cache), requests.to_vec(), goal.clone());
        Work::default().run(py, move |job| {
            Ok(cache.solver(&requests, &goal, &job.building(false))?)
        })
    }

    fn to_python<'py>(&self, py: Python<'py>, record: &Record) -> PyResult<Bound<'py, PyTuple>> {
        let network = self.network.get();
        record.to_python(py, network, network.columns[network.cost_column].1)
    }

    fn all_to_python<'py>(
        &self,
        py: Python<'py>,
        records: Vec<Record>,
    ) -> Result<Vec<Bound<'py, PyTuple>>> {
        let converted = records.into_iter().map(|record| {
            py.check_signals()
                .and_then(|()| self.to_python(py, &record))
        });
        Ok(converted.collect::<PyResult<_>>()?)
    }
}

/// The one answer to a request that has a target.
fn answer(
    solver: &NetworkSolver,
    request: &Request,
    task: &Task,
    network: &Network,
) -> Result<Record> {
    let mut record = None;
    solver.answer::<Raised>(request, task, |answer| {
        record = Some(Record::new(answer, network, true));
        Ok(())
    })?;
    Ok(record.expect("such a request has an answer"))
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
            bytes_left: rcsp_frontend::memory::default_limit(1),
        }
    }

    fn push(&mut self, answer: &Answer<'_>) -> Result<()> {
        let record = Record::new(answer, self.network, self.wants_paths);
        let too_long = || {
            PyMemoryError::new_err(
                "these paths would fill the memory; paths=False gives just their totals",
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
