//! New values in one column of a network.

use std::sync::Arc;

use pyo3::prelude::*;
use rcsp_frontend::{Change, Stage};
use rcsp_io::internal::updated;

use crate::errors::{Result, shown};
use crate::network::{Data, Network, position};
use crate::numbers::{Kind, Value};

/// The data after the update, and where it differs from that before.
#[pyclass(frozen, module = "rcsp._native")]
pub(crate) struct Update {
    #[pyo3(get)]
    pub(crate) data: Py<Data>,
    pub(crate) change: Arc<Change>,
}

#[pymethods]
impl Update {
    /// `values` are by the positions of arcs. With `decimals`, a float stands for the decimal that prints it.
    #[new]
    fn new(
        py: Python<'_>,
        network: &Network,
        column: &str,
        values: Vec<(u32, Bound<'_, PyAny>)>,
        decimals: bool,
    ) -> Result<Self> {
        let column = network.column(column)?;
        let at = position(&network.dataset, column);
        let mut kinds = Vec::from_iter(network.columns.iter().map(|&(_, kind)| kind));
        let (mut kind, mut numbers) = (kinds[at], Vec::new());
        for (arc, value) in values {
            let edge = || network.edge(py, arc).map(|edge| shown(&edge));
            let what = || format!("edge {}: `{column}`", edge().unwrap_or_default());
            let value = Value::term(&value, what)?;
            kind = kind.max(value.kind());
            numbers.push((arc, value.number()));
        }
        // A column that is held as floats takes the nearest float.
        kinds[at] = match network.dataset.columns()[at].is_exact() {
            true if decimals && kind.is_float() => Kind::Decimal,
            true => kind,
            false => kind.min(Kind::Float),
        };
        // A file's decimals are added exactly.
        let has_floats = kinds
            .iter()
            .map(|kind| kind.is_float() && !network.is_from_file);
        let has_floats = Vec::from_iter(has_floats);
        network.footprint().require(Stage::BUILDING)?;
        let dataset = py.detach(|| updated(&network.dataset, column, &numbers, &has_floats))?;
        let data = Data::new(dataset, kinds);
        Ok(Self {
            change: Arc::new(Change {
                dataset: Arc::clone(&data.dataset),
                column: column.to_owned(),
                positions: numbers.into_iter().map(|(arc, _)| arc).collect(),
            }),
            data: Py::new(py, data)?,
        })
    }
}
