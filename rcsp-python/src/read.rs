//! Networks and query tables from files.

use std::path::PathBuf;

use petgraph::graph::NodeIndex;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyRange};
use rcsp_frontend::memory;
use rcsp_io::internal::{
    Form, RULES, Rule, hold_index, is_whole, open_queries, rules_of, set_attribute, sparing,
};
use rcsp_io::{Column, Dataset, Input};

use crate::errors::{Result, warn_of};
use crate::network::{Data, Network};
use crate::numbers::Kind;
use crate::reading::Reading;
use crate::waiting::Work;

/// The data and the nodes.
#[pyfunction]
pub(crate) fn read<'py>(
    py: Python<'py>,
    paths: Vec<PathBuf>,
    nodes: Option<PathBuf>,
    turns: Option<PathBuf>,
    reading: Reading<'_>,
    decimals: bool,
    attributes: Vec<String>,
) -> Result<(Data, Bound<'py, PyAny>)> {
    let options = reading.options()?;
    let dataset = Work::on_one_thread(py).run(py, move |_| {
        let spare_bytes = memory::to_spare_while_reading();
        let input = |path| sparing(Input::path(path), spare_bytes);
        let mut dataset = Dataset::read(&Vec::from_iter(paths.into_iter().map(input)), &options)?;
        hold_index(&mut dataset)?;
        if let Some(path) = nodes {
            dataset.read_nodes(&input(path), &options)?;
        }
        if let Some(path) = turns {
            dataset.read_turns(&input(path), &options)?;
        }
        for name in attributes {
            set_attribute(&mut dataset, &name)?;
        }
        Ok(dataset)
    })?;
    warn_of(py, dataset.warnings())?;
    let kind = |column: &Column| match (is_whole(column), decimals && column.is_exact()) {
        (true, _) => Kind::Int,
        (false, true) => Kind::Decimal,
        (false, false) => Kind::Float,
    };
    let (kinds, nodes) = (
        dataset.columns().iter().map(kind).collect(),
        node_labels(py, &dataset)?,
    );
    Ok((Data::new(dataset, kinds), nodes))
}

/// Integers if each name is one as Python would print it, and otherwise the names.
fn node_labels<'py>(py: Python<'py>, dataset: &Dataset) -> PyResult<Bound<'py, PyAny>> {
    let names = || (0..dataset.node_count()).map(|node| dataset.node_name(NodeIndex::new(node)));
    let integer = |name: &str| {
        name.parse::<i64>()
            .ok()
            .filter(|number| number.to_string() == name)
    };
    if (1..)
        .zip(names())
        .all(|(number, name)| integer(&name) == Some(number))
    {
        return PyRange::new(py, 1, dataset.node_count() as isize + 1)?.into_bound_py_any(py);
    }
    match names()
        .map(|name| integer(&name))
        .collect::<Option<Vec<_>>>()
    {
        Some(integers) => integers.into_bound_py_any(py),
        None => Vec::from_iter(names()).into_bound_py_any(py),
    }
}

/// A query's id, source, target and options.
type Row<'py> = (
    Option<String>,
    Bound<'py, PyAny>,
    Bound<'py, PyAny>,
    Bound<'py, PyDict>,
);

#[pyfunction]
pub(crate) fn read_queries<'py>(
    py: Python<'py>,
    network: &Network,
    path: PathBuf,
    reading: Reading<'_>,
) -> Result<Vec<Row<'py>>> {
    let (options, mut dataset) = (
        reading.options()?,
        std::sync::Arc::unwrap_or_clone(network.named_dataset(py)?),
    );
    let known = dataset.warnings().len();
    let table = py.detach(|| open_queries(&mut dataset, &Input::path(path), &options))?;
    warn_of(py, &dataset.warnings()[known..])?;
    let node = |node: NodeIndex| network.nodes.labels.get(py, node.index());
    let mut rows = Vec::new();
    for row in 0..table.len() {
        let request = table.request(row, &dataset)?;
        let options = PyDict::new(py);
        for spec in RULES {
            let mut rules = rules_of(&request).of_kind(spec.kind).peekable();
            if rules.peek().is_none() {
                continue;
            } else if spec.form.is_on_column() {
                let by_name = PyDict::new(py);
                for (name, number) in rules.filter_map(Rule::bound) {
                    by_name.set_item(name, Kind::Decimal.to_python(py, number)?)?;
                }
                options.set_item(spec.option, by_name)?;
            } else if spec.form == Form::Edges {
                let edges = rules.flat_map(Rule::list).map(|&at| network.edge(py, at));
                options.set_item(spec.option, edges.collect::<PyResult<Vec<_>>>()?)?;
            } else {
                let nodes = rules.flat_map(Rule::nodes).map(node);
                options.set_item(spec.option, Vec::from_iter(nodes))?;
            }
        }
        let target = request.target().unwrap_or(request.source());
        rows.push((
            request.id().map(String::from),
            node(request.source()),
            node(target),
            options,
        ));
    }
    Ok(rows)
}
