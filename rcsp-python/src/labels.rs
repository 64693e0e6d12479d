//! The caller's own names for nodes and arcs.

use std::sync::Mutex;

use petgraph::graph::NodeIndex;
use pyo3::exceptions::{PyKeyError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyList, PyRange, PyRangeMethods, PySequence, PyTuple};
use pyo3::{IntoPyObjectExt, PyTraverseError, PyVisit};

use crate::collections::is_truth_value;
use crate::errors::{Result, invalid, shown};

pub(crate) type Traversed = std::result::Result<(), PyTraverseError>;

/// An object for each position.
pub(crate) enum Labels {
    /// The integers from this one up, and those that paths have had so far. Paths overlap, and sharing their objects takes
    /// far less time and memory than making new ones.
    Counted(i64, Mutex<Vec<Option<Py<PyAny>>>>),
    /// A tuple, so that the garbage collector can see that it has nothing to do with one of plain values.
    Listed(Py<PyTuple>),
}

impl Labels {
    fn counted(first: i64) -> Self {
        Self::Counted(first, Mutex::default())
    }

    /// A `range` takes no memory at first.
    pub(crate) fn new(labels: &Bound<'_, PyAny>, count: usize) -> Result<Self> {
        if labels.len()? != count {
            return Err(invalid(format!(
                "there are {} labels for {count} things",
                labels.len()?
            )));
        }
        Ok(match labels.cast::<PyRange>() {
            Ok(range) if range.step()? == 1 && range.stop().is_ok() => {
                Self::counted(range.start()? as i64)
            }
            _ => Self::Listed(
                labels
                    .cast::<PySequence>()
                    .map_err(PyErr::from)?
                    .to_tuple()?
                    .unbind(),
            ),
        })
    }

    fn clone_ref(&self, py: Python<'_>) -> Self {
        match self {
            Self::Counted(first, _) => Self::counted(*first),
            Self::Listed(labels) => Self::Listed(labels.clone_ref(py)),
        }
    }

    /// Shows the garbage collector what could refer back to the network, which integers cannot.
    fn traverse(&self, visit: &PyVisit<'_>) -> Traversed {
        match self {
            Self::Counted(..) => Ok(()),
            Self::Listed(labels) => visit.call(labels),
        }
    }

    pub(crate) fn get<'py>(&self, py: Python<'py>, position: usize) -> Bound<'py, PyAny> {
        match self {
            Self::Counted(first, _) => {
                let Ok(number) = (first + position as i64).into_pyobject(py);
                number.into_any()
            }
            Self::Listed(labels) => labels
                .bind(py)
                .get_item(position)
                .expect("each position has a label"),
        }
    }

    pub(crate) fn list<'py>(
        &self,
        py: Python<'py>,
        positions: &[u32],
    ) -> PyResult<Bound<'py, PyList>> {
        // Waiting for the lock could deadlock with the interpreter's.
        if let Self::Counted(_, made) = self
            && let Ok(mut made) = made.try_lock()
        {
            let needed = positions
                .iter()
                .max()
                .map_or(0, |&last| last as usize + 1)
                .max(made.len());
            made.resize_with(needed, || None);
            let label = |&position: &u32| {
                let new = || self.get(py, position as usize).unbind();
                made[position as usize]
                    .get_or_insert_with(new)
                    .clone_ref(py)
            };
            return PyList::new(py, positions.iter().map(label));
        }
        PyList::new(
            py,
            positions
                .iter()
                .map(|&position| self.get(py, position as usize)),
        )
    }
}

/// The nodes, and the way back from one to its position.
pub(crate) struct Nodes {
    pub(crate) labels: Labels,
    count: usize,
    /// Empty if they are counted.
    positions: Py<PyDict>,
}

impl Nodes {
    pub(crate) fn new(nodes: &Bound<'_, PyAny>, count: usize) -> Result<Self> {
        let (labels, positions) = (Labels::new(nodes, count)?, PyDict::new(nodes.py()));
        if let Labels::Listed(nodes) = &labels {
            for (position, node) in nodes.bind(positions.py()).iter().enumerate() {
                positions.set_item(node, position)?;
            }
        }
        Ok(Self {
            labels,
            count,
            positions: positions.unbind(),
        })
    }

    pub(crate) fn clone_ref(&self, py: Python<'_>) -> Self {
        Self {
            labels: self.labels.clone_ref(py),
            count: self.count,
            positions: self.positions.clone_ref(py),
        }
    }

    /// Nodes are the same if they are equal, as 3 and 3.0 are, but for True and 1.
    pub(crate) fn find(&self, node: &Bound<'_, PyAny>) -> PyResult<Option<NodeIndex>> {
        let position = match self.labels {
            Labels::Listed(_) => match self.positions.bind(node.py()).get_item(node) {
                Ok(position) => position.map(|position| position.extract()).transpose()?,
                Err(_) => {
                    return Err(PyTypeError::new_err(format!(
                        "{} is not hashable, so it is no node",
                        shown(node)
                    )));
                }
            },
            Labels::Counted(first, _) => {
                let whole = || {
                    Some(node.cast::<PyFloat>().ok()?.value()).filter(|value| value.fract() == 0.0)
                };
                let number: Option<i64> = node.extract().ok().or_else(|| Some(whole()? as i64));
                number.and_then(|number| usize::try_from(number.checked_sub(first)?).ok())
            }
        };
        let is_alike = |&position: &usize| {
            !is_truth_value(node) || is_truth_value(&self.labels.get(node.py(), position))
        };
        Ok(position
            .filter(|&position| position < self.count)
            .filter(is_alike)
            .map(NodeIndex::new))
    }

    pub(crate) fn traverse(&self, visit: &PyVisit<'_>) -> Traversed {
        visit.call(&self.positions)?;
        self.labels.traverse(visit)
    }

    pub(crate) fn unknown(&self, node: &Bound<'_, PyAny>) -> PyErr {
        PyKeyError::new_err(format!("there is no node {}", shown(node)))
    }
}

/// What stands for an arc in a path.
pub(crate) enum Edges {
    /// Its two nodes, in the direction of travel.
    Pairs,
    /// The same, and then its key.
    Keyed(Labels),
    Labelled(Labels),
}

impl Edges {
    /// With `are_pairs`, the `labels` are keys, if there are any.
    pub(crate) fn new(
        are_pairs: bool,
        labels: Option<&Bound<'_, PyAny>>,
        count: usize,
    ) -> Result<Self> {
        Ok(
            match (
                are_pairs,
                labels
                    .map(|labels| Labels::new(labels, count))
                    .transpose()?,
            ) {
                (true, None) => Self::Pairs,
                (true, Some(keys)) => Self::Keyed(keys),
                (false, labels) => Self::Labelled(labels.unwrap_or(Labels::counted(0))),
            },
        )
    }

    pub(crate) fn traverse(&self, visit: &PyVisit<'_>) -> Traversed {
        match self {
            Self::Pairs => Ok(()),
            Self::Keyed(labels) | Self::Labelled(labels) => labels.traverse(visit),
        }
    }

    pub(crate) fn clone_ref(&self, py: Python<'_>) -> Self {
        match self {
            Self::Pairs => Self::Pairs,
            Self::Keyed(keys) => Self::Keyed(keys.clone_ref(py)),
            Self::Labelled(labels) => Self::Labelled(labels.clone_ref(py)),
        }
    }

    /// Those of the path through `nodes` that takes the arcs at these positions.
    pub(crate) fn list<'py>(
        &self,
        nodes: &Bound<'py, PyList>,
        arcs: &[u32],
    ) -> PyResult<Bound<'py, PyList>> {
        let py = nodes.py();
        let keys = match self {
            Self::Labelled(labels) => return labels.list(py, arcs),
            Self::Keyed(keys) => Some(keys),
            Self::Pairs => None,
        };
        let edge = |(step, &arc): (usize, &u32)| {
            let (tail, head) = (nodes.get_item(step)?, nodes.get_item(step + 1)?);
            match keys {
                Some(keys) => PyTuple::new(py, [tail, head, keys.get(py, arc as usize)]),
                None => PyTuple::new(py, [tail, head]),
            }?
            .into_bound_py_any(py)
        };
        PyList::new(
            py,
            arcs.iter()
                .enumerate()
                .map(edge)
                .collect::<PyResult<Vec<_>>>()?,
        )
    }
}
