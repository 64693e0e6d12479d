//! An answer that borrows nothing, so that it can wait for the interpreter's lock.

use std::time::Duration;

use petgraph::graph::NodeIndex;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyString, PyTuple};
use rcsp_core::{Counters, Status, Stop};
use rcsp_frontend::{Answer, Wording, memory, stop_word};
use rcsp_io::Number;

use crate::errors::{Raised, Result, shown};
use crate::labels::Edges;
use crate::network::{Network, position};
use crate::numbers::Kind;

/// About what Python holds for a node of a path and the edge that leads there.
const BYTES_PER_NODE: u64 = 64;
/// The same for an answer without its paths.
pub(crate) const BYTES_PER_ANSWER: u64 = 1500;

struct Path {
    cost: Number,
    /// Each with the position of its column.
    totals: Vec<(usize, Number)>,
    nodes: Vec<u32>,
    arcs: Vec<u32>,
}

pub(crate) struct Record {
    ends: [NodeIndex; 2],
    status: Status,
    lower_bound: Option<Number>,
    stop: Stop,
    elapsed: Duration,
    counters: Counters,
    epsilon: Option<f64>,
    multipliers: Vec<(usize, f64)>,
    reasons: Vec<String>,
    paths: Vec<Path>,
}

impl Record {
    /// Unless it `wants_paths`, they have their totals but no nodes or arcs.
    pub(crate) fn new(answer: &Answer<'_>, network: &Network, wants_paths: bool) -> Self {
        let column = |name| position(&network.dataset, name);
        let (mut found, mut ends) = (answer.paths(), None);
        let paths = Vec::from_iter(found.by_ref().map(|path| {
            ends.get_or_insert_with(|| answer.ends(Some(&path)));
            let kept = if wants_paths { usize::MAX } else { 0 };
            Path {
                cost: path.cost,
                totals: path
                    .totals
                    .iter()
                    .map(|&(name, total)| (column(name), total))
                    .collect(),
                nodes: path
                    .nodes
                    .iter()
                    .take(kept)
                    .map(|node| node.index() as u32)
                    .collect(),
                arcs: path.arcs().take(kept).map(|arc| arc as u32).collect(),
            }
        }));
        let node = &|node| Python::try_attach(|py| network.node_name(py, node)).unwrap_or_default();
        let edge = &|at| {
            let name = |py: Python<'_>| Some(shown(&network.edge(py, at).ok()?));
            Python::try_attach(name).flatten().unwrap_or_default()
        };
        let wording = Wording {
            answer,
            cost: &network.cost,
            node,
            edge,
        };
        let (status, stop) = found.outcome();
        Self {
            ends: ends.unwrap_or_else(|| answer.ends(None)),
            lower_bound: answer.lower_bound,
            elapsed: answer.elapsed,
            counters: answer.counters,
            epsilon: answer.epsilon,
            multipliers: answer
                .multipliers
                .iter()
                .map(|&(name, value)| (column(name), value))
                .collect(),
            reasons: answer
                .reasons
                .iter()
                .map(|reason| wording.reason(reason).join(": "))
                .collect(),
            status,
            stop,
            paths,
        }
    }

    /// The one answer that `search` hands out.
    pub(crate) fn only(
        network: &Network,
        search: impl FnOnce(&mut dyn FnMut(&Answer<'_>) -> Result<()>) -> Result<()>,
    ) -> Result<Self> {
        let mut record = None;
        search(&mut |answer| {
            record = Some(Self::new(answer, network, true));
            Ok(())
        })?;
        Ok(record.expect("a request with a target has an answer"))
    }

    /// What its paths will take in Python.
    pub(crate) fn bytes(&self) -> u64 {
        self.paths
            .iter()
            .map(|path| path.nodes.len() as u64 * BYTES_PER_NODE)
            .sum()
    }

    /// The fields that the package lists in `RECORD`. Costs are of this `kind`.
    pub(crate) fn to_python<'py>(
        &self,
        py: Python<'py>,
        network: &Network,
        kind: Kind,
    ) -> PyResult<Bound<'py, PyTuple>> {
        // Labels are shared, so most of that is for edges that are tuples.
        let are_labels = matches!(network.edges, Edges::Labelled(_));
        let bytes = self.bytes() / if are_labels { 3 } else { 1 };
        memory::require_room("holding the paths", bytes).map_err(Raised::from)?;
        let [source, target] = self
            .ends
            .map(|node| network.nodes.labels.get(py, node.index()));
        let status = match self.status {
            Status::Optimal => PyString::intern(py, "optimal"),
            other => other.to_string().into_pyobject(py)?,
        };
        let stop = match self.stop {
            Stop::Finished => PyString::intern(py, "finished"),
            other => stop_word(other).into_pyobject(py)?,
        };
        let lower_bound = self
            .lower_bound
            .map(|bound| kind.to_python(py, bound))
            .transpose()?;
        let Counters {
            trees,
            nodes_scanned,
            labels_created,
            labels_expanded,
            ..
        } = self.counters;
        let multipliers = PyDict::new(py);
        for &(column, value) in &self.multipliers {
            multipliers.set_item(&network.columns[column].0, value)?;
        }
        let paths = self
            .paths
            .iter()
            .map(|path| path.to_python(py, network, kind));
        (
            source,
            target,
            status,
            lower_bound,
            stop,
            self.elapsed.as_secs_f64(),
            (trees, nodes_scanned, labels_created, labels_expanded),
            self.epsilon,
            multipliers,
            &self.reasons,
            PyList::new(py, paths.collect::<PyResult<Vec<_>>>()?)?,
        )
            .into_pyobject(py)
    }
}

impl Path {
    fn to_python<'py>(
        &self,
        py: Python<'py>,
        network: &Network,
        kind: Kind,
    ) -> PyResult<Bound<'py, PyAny>> {
        let nodes = network.nodes.labels.list(py, &self.nodes)?;
        let (edges, totals) = (network.edges.list(&nodes, &self.arcs)?, PyDict::new(py));
        for &(column, total) in &self.totals {
            let (name, kind) = &network.columns[column];
            totals.set_item(name, kind.to_python(py, total)?)?;
        }
        (nodes, kind.to_python(py, self.cost)?, edges, totals).into_bound_py_any(py)
    }
}
