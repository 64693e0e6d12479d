//! One solver on a network, prepared or not.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyTuple};
use rcsp_frontend::{
    Goal, Loaded, NetworkSolver, ReadIndex, SolverCache, Stage, Task, memory, output,
};
use rcsp_io::Request;
use rcsp_solvers::internal::Choice;

use crate::errors::{Raised, Result, invalid, warn};
use crate::forking::lend;
use crate::network::Network;
use crate::query::ListGoal;
use crate::record::Record;
use crate::settings::Settings;
use crate::update::Update;
use crate::waiting::{Job, Work, in_foreground};

/// An index file's bytes, or its path.
#[derive(FromPyObject)]
enum Stored {
    Bytes(pyo3::pybacked::PyBackedBytes),
    Path(PathBuf),
}

impl Stored {
    fn read(&self) -> Result<ReadIndex> {
        let bytes = match self {
            Self::Bytes(bytes) => bytes.len() as u64,
            Self::Path(path) => path.metadata()?.len(),
        };
        // An array grows by doubling while it is read.
        memory::require_room("reading the index", 2 * bytes)?;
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
    pub(crate) network: Py<Network>,
    pub(crate) cache: Arc<SolverCache>,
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
        let is_given = stored.is_some();
        let [shared, _kept] = lend((network.clone_ref(py), stored));
        let (cache, loaded) = work.run(py, move |job| {
            let network = shared.0.get();
            let stored = shared.1.as_ref().map(Stored::read).transpose()?;
            let asked = stored.as_ref().map_or(&resources[..], ReadIndex::resources);
            let mut names = asked
                .iter()
                .map(|name| Ok(network.summed_column(name)?.to_owned()))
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

    /// This solver on the `network` that an `update` has made of its own.
    fn updated(&self, py: Python<'_>, network: Py<Network>, update: &Update) -> Result<Self> {
        let (old, change) = (Arc::clone(&self.cache), Arc::clone(&update.change));
        let repair = move |job: &Job| Ok(old.updated(&change, &job.building(false))?);
        let cache = if self.cache.builds_quickly() {
            py.detach(|| repair(&Job::default()))
        } else {
            Work::default().run(py, repair)
        };
        let cache = Arc::new(cache?);
        Ok(Self { network, cache })
    }

    fn __traverse__(&self, visit: pyo3::PyVisit<'_>) -> crate::labels::Traversed {
        visit.call(&self.network)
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

    /// What was prepared, as an index file without a network; `None` for a solver that cannot take it back.
    fn to_bytes<'py>(&self, py: Python<'py>) -> Result<Option<Bound<'py, PyBytes>>> {
        let Some(solver) = self.cache.storable() else {
            return Ok(None);
        };
        solver.require_room(Stage::STORING)?;
        let mut bytes = Vec::new();
        py.detach(|| solver.write(None, &mut bytes))?;
        // Unlike `new`, this raises `MemoryError` where the copy does not fit.
        let copy = |copy: &mut [u8]| {
            copy.copy_from_slice(&bytes);
            Ok(())
        };
        Ok(Some(PyBytes::new_with(py, bytes.len(), copy)?))
    }

    /// Writes the index and its network to `file`, unless that is one of the network's `inputs`.
    fn save(&self, py: Python<'_>, file: PathBuf, inputs: Vec<PathBuf>) -> Result<()> {
        if self.cache.storable().is_none() || !self.has_index() {
            return Err(invalid(
                "only what prepare(index=True) has built with every technique on can be saved",
            ));
        }
        let (cache, dataset) = (
            Arc::clone(&self.cache),
            self.network.get().named_dataset(py)?,
        );
        self.network.get().footprint().require(Stage::BUILDING)?;
        let may_wait = file.exists() && !file.is_file();
        let save = move |_: &Job| {
            let solver = cache.storable().expect("that was checked above");
            let saved = output::save(&file, &inputs, |output| {
                solver.write(Some(&dataset), output)
            });
            saved.map_err(|error| cannot_write(file, &error))
        };
        // Ctrl-C must end the wait for a pipe's reader. A file is not left to a thread that the
        // interpreter's exit could cut off.
        if may_wait {
            Work::on_one_thread(py).run(py, save)
        } else {
            py.detach(|| save(&Job::default()))
        }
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
}

impl Solver {
    pub(crate) fn solver_for(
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

    pub(crate) fn to_python<'py>(
        &self,
        py: Python<'py>,
        record: &Record,
    ) -> PyResult<Bound<'py, PyTuple>> {
        let network = self.network.get();
        record.to_python(py, network, network.columns[network.cost_column].1)
    }
}

/// With its number, an `OSError` becomes the subclass that Python's own functions would raise.
fn cannot_write(file: PathBuf, error: &io::Error) -> Raised {
    let message = format!("cannot write {}: {error}", file.display());
    match (error.raw_os_error(), error.kind()) {
        (Some(number), _) => {
            PyOSError::new_err((number, error.kind().to_string(), file.into_os_string())).into()
        }
        (None, io::ErrorKind::InvalidInput) => invalid(message),
        (None, kind) => io::Error::new(kind, message).into(),
    }
}

/// The one answer to a request that has a target.
pub(crate) fn answer(
    solver: &NetworkSolver,
    request: &Request,
    task: &Task,
    network: &Network,
) -> Result<Record> {
    Record::only(network, |take| solver.answer(request, task, take))
}
