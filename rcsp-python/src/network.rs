//! A dataset with its cost, its resources and the caller's labels.

use std::sync::{Arc, OnceLock};

use petgraph::graph::NodeIndex;
use pyo3::PyVisit;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyInt, PyString};
use rcsp_frontend::{Footprint, Least, Stage, columns_off_arcs, limit_ranges, memory};
use rcsp_io::internal::{
    arc_ends, arc_finder, dataset_from_bytes, dataset_to_bytes, may_close, resources_fit_floats,
    usable, with_names,
};
use rcsp_io::{Column, Dataset, Precision, Request, Selection};

use crate::collections::is_truth_value;
use crate::errors::{Result, invalid, shown, warn_of, wrong_type};
use crate::labels::{Edges, Nodes, Traversed};
use crate::numbers::Kind;
use crate::update::Update;
use crate::waiting::Work;

/// A dataset, and the kind of each of its columns.
#[pyclass(frozen, module = "rcsp._native")]
pub(crate) struct Data {
    pub(crate) dataset: Arc<Dataset>,
    kinds: Vec<Kind>,
}

impl Data {
    /// Columns beyond the `kinds` hold integers.
    pub(crate) fn new(dataset: Dataset, mut kinds: Vec<Kind>) -> Self {
        kinds.resize(dataset.columns().len(), Kind::Int);
        Self {
            dataset: Arc::new(dataset),
            kinds,
        }
    }
}

#[pymethods]
impl Data {
    /// `used` are the cost and the resources.
    #[staticmethod]
    fn from_bytes(
        py: Python<'_>,
        bytes: &[u8],
        kinds: Vec<String>,
        used: Vec<String>,
    ) -> Result<Self> {
        let kinds: Option<_> = kinds.iter().map(|name| Kind::named(name)).collect();
        memory::require_room("opening the pickle", 4 * bytes.len() as u64)?;
        let dataset = py.detach(|| dataset_from_bytes(bytes, &used))?;
        Ok(Self::new(
            dataset,
            kinds.ok_or_else(|| invalid("a column is of no known kind"))?,
        ))
    }

    #[getter]
    fn arc_count(&self) -> usize {
        self.dataset.arc_count()
    }

    #[getter]
    fn has_undirected_edges(&self) -> bool {
        self.dataset.undirected_count() > 0
    }

    /// The positions of each arc's two nodes.
    fn arc_ends(&self) -> Vec<(u32, u32)> {
        let ends = arc_ends(&self.dataset).iter();
        ends.map(|&ends| ends.into()).collect()
    }

    fn to_bytes<'py>(&self, py: Python<'py>) -> Result<(Bound<'py, PyBytes>, Vec<&'static str>)> {
        Footprint::of_dataset(&self.dataset, self.kinds.len()).require(Stage::BUILDING)?;
        let bytes = py.detach(|| dataset_to_bytes(&self.dataset))?;
        Ok((
            PyBytes::new(py, &bytes),
            self.kinds.iter().map(|kind| kind.name()).collect(),
        ))
    }
}

type ArcFinder = Box<dyn Fn([NodeIndex; 2]) -> bool + Send + Sync>;

#[pyclass(frozen, module = "rcsp._native")]
pub(crate) struct Network {
    pub(crate) dataset: Arc<Dataset>,
    /// Each column's name and kind.
    pub(crate) columns: Vec<(Py<PyString>, Kind)>,
    /// A position among those.
    pub(crate) cost_column: usize,
    #[pyo3(get)]
    pub(crate) cost: String,
    #[pyo3(get)]
    resources: Vec<String>,
    /// The columns that only thresholds read.
    #[pyo3(get)]
    attributes: Vec<String>,
    /// The resources that have a total only in a network that was built with them.
    pub(crate) always_selected: Vec<String>,
    pub(crate) nodes: Nodes,
    pub(crate) edges: Edges,
    /// The package's `EdgeNames`, for the way back from an edge to its position.
    pub(crate) edge_names: Py<PyAny>,
    /// The dataset's own names are then those of the nodes.
    pub(crate) is_from_file: bool,
    /// Whether the cost was chosen among several weights, and not by the caller.
    is_cost_a_choice: bool,
    arc_finder: Arc<OnceLock<ArcFinder>>,
}

#[pymethods]
impl Network {
    #[new]
    fn new(
        data: &Data,
        cost: Option<&str>,
        resources: Option<Vec<String>>,
        attributes: Vec<String>,
        nodes: &Bound<'_, PyAny>,
        edge_names: &Bound<'_, PyAny>,
        is_from_file: bool,
    ) -> Result<Self> {
        let (py, dataset) = (nodes.py(), &*data.dataset);
        let own = |name: &str| Ok(dataset.column(name)?.name().to_owned());
        let mut limited = columns_off_arcs(dataset);
        limited.extend(
            resources
                .iter()
                .flatten()
                .map(String::as_str)
                .filter(|_| cost.is_none()),
        );
        let selection = dataset.select(cost, &limited)?;
        let is_cost_a_choice = !selection.notes().is_empty();
        let cost = own(selection.cost())?;
        let mut resources = match resources {
            Some(names) => names
                .iter()
                .map(|name| own(name))
                .collect::<Result<Vec<_>>>()?,
            None => default_resources(&selection)
                .into_iter()
                .map(own)
                .collect::<Result<_>>()?,
        };
        let mut seen = std::collections::HashSet::new();
        resources.retain(|name| seen.insert(name.clone()));
        let is_summed_anyway = |name: &&String| {
            let is_on_arcs_alone = |it: &Column| !it.has_node_amounts() && !it.has_turn_amounts();
            dataset.column(name).is_ok_and(is_on_arcs_alone)
                && selection.reported().any(|reported| reported == *name)
        };
        let always_selected = resources
            .iter()
            .filter(|name| !is_summed_anyway(name))
            .cloned()
            .collect();
        let whole = dataset.select(Some(&cost), &resources)?;
        let attributes = attributes.iter().map(|name| own(name));
        let attributes = attributes.collect::<Result<Vec<_>>>()?;
        let mut summed = whole.resources().chain([whole.cost()]);
        if let Some(name) = summed.find(|name| attributes.iter().any(|own| own == name)) {
            return Err(invalid(format!(
                "`{name}` is summed, so it cannot be among the attributes"
            )));
        }
        if is_from_file {
            let mut warnings = [selection.warnings(), whole.warnings()].concat();
            warnings.dedup();
            warn_of(py, &warnings)?;
        }
        let names = dataset
            .columns()
            .iter()
            .map(|column| PyString::intern(py, column.name()).unbind());
        let edges: (bool, Option<Bound<'_, PyAny>>) = edge_names.getattr("labels")?.extract()?;
        let mut network = Self {
            dataset: Arc::clone(&data.dataset),
            columns: names.zip(data.kinds.iter().copied()).collect(),
            cost_column: position(dataset, &cost),
            nodes: Nodes::new(nodes, dataset.node_count())?,
            edges: Edges::new(edges.0, edges.1.as_ref(), dataset.arc_count())?,
            edge_names: edge_names.clone().unbind(),
            arc_finder: Arc::default(),
            cost,
            resources,
            attributes,
            always_selected,
            is_from_file,
            is_cost_a_choice,
        };
        if dataset.turn_count().is_some() {
            // A refusal of too many turns names their hub.
            network.dataset = network.named_dataset(py)?;
        }
        Ok(network)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Traversed {
        self.nodes.traverse(&visit)?;
        visit.call(&self.edge_names)?;
        self.edges.traverse(&visit)
    }

    /// This network on the data of an `update`.
    fn updated(&self, update: &Update, edge_names: &Bound<'_, PyAny>) -> Self {
        let (py, data) = (edge_names.py(), update.data.get());
        let names = self.columns.iter().map(|(name, _)| name.clone_ref(py));
        Self {
            dataset: Arc::clone(&data.dataset),
            columns: names.zip(data.kinds.iter().copied()).collect(),
            cost: self.cost.clone(),
            resources: self.resources.clone(),
            attributes: self.attributes.clone(),
            always_selected: self.always_selected.clone(),
            nodes: self.nodes.clone_ref(py),
            edges: self.edges.clone_ref(py),
            edge_names: edge_names.clone().unbind(),
            arc_finder: Arc::clone(&self.arc_finder),
            ..*self
        }
    }

    pub(crate) fn has_node(&self, node: &Bound<'_, PyAny>) -> bool {
        matches!(self.nodes.find(node), Ok(Some(_)))
    }

    /// The name of a column of numbers, as the network spells it.
    pub(crate) fn column(&self, name: &str) -> Result<&str> {
        let column = self.dataset.column(name)?;
        Ok(usable(column)?.name())
    }

    /// The dtype that holds any total of a column, or its absence.
    fn dtype(&self, name: &str) -> Result<&'static str> {
        let name = self.column(name)?;
        let selection = self.dataset.select(Some(name), &self.always_selected)?;
        Ok(match self.kind(name) {
            Kind::Single | Kind::Float => "float64",
            // Such a total is infinite where a path takes an arc that only a limit would have closed.
            Kind::Int if name != self.cost && may_close(self.dataset.column(name)?) => {
                let alone = self.dataset.select(Some(&self.cost), &[name])?;
                if resources_fit_floats(&alone) {
                    "float64"
                } else {
                    "object"
                }
            }
            Kind::Int if selection.precision() == Precision::I64 => "Int64",
            _ => "object",
        })
    }

    fn limit_ranges<'py>(
        &self,
        source: &Bound<'py, PyAny>,
        target: &Bound<'py, PyAny>,
    ) -> Result<Bound<'py, PyDict>> {
        let (py, request) = (
            source.py(),
            Request::new(self.node(source)?, self.node(target)?),
        );
        let (dataset, cost, selected) = (
            Arc::clone(&self.dataset),
            self.cost.clone(),
            self.always_selected.clone(),
        );
        self.footprint().require(Stage::SEARCH_ON_A_COPY)?;
        let ranges = Work::on_one_thread(py).run(py, move |_| {
            let found = limit_ranges(&dataset.select(Some(&cost), selected)?, &request)?;
            if found.cheapest == Least::Unknown {
                return Err(pyo3::exceptions::PyTimeoutError::new_err(
                    "the cheapest path was not found in a few seconds",
                )
                .into());
            }
            let ranges = found
                .ranges
                .iter()
                .map(|range| (range.column.to_owned(), [range.least, range.on_cheapest]));
            Ok(Vec::from_iter(ranges))
        })?;
        let by_name = PyDict::new(py);
        for (name, ends) in ranges
            .into_iter()
            .filter(|(name, _)| self.resources.contains(name))
        {
            let kind = self.kind(&name);
            let [least, on_cheapest] =
                ends.map(|end| end.map(|end| kind.to_python(py, end)).transpose());
            by_name.set_item(name, (least?, on_cheapest?))?;
        }
        Ok(by_name)
    }
}

impl Network {
    /// The name of a column whose total is needed.
    pub(crate) fn summed_column(&self, name: &str) -> Result<&str> {
        match self.column(name)? {
            name if self.attributes.iter().any(|own| own == name) => Err(invalid(format!(
                "`{name}` is an attribute and has no total; use each_at_least or each_at_most, or make it a resource"
            ))),
            name => Ok(name),
        }
    }

    /// Refuses limits that put the default cost in doubt, as the command line does.
    pub(crate) fn check_default_cost(&self, limited: &[&str]) -> Result<()> {
        if self.is_cost_a_choice && limited.contains(&self.cost.as_str()) {
            let limited = [limited, &columns_off_arcs(&self.dataset)].concat();
            self.dataset.select(None, &limited)?;
        }
        Ok(())
    }

    /// A file's nodes are also found by their text, and by their labels.
    pub(crate) fn node(&self, node: &Bound<'_, PyAny>) -> Result<NodeIndex> {
        match self.nodes.find(node)? {
            Some(position) => Ok(position),
            None if is_truth_value(node) => Err(wrong_type(format!(
                "{} is a bool, and no node; in place of a mask, give the nodes that it selects",
                shown(node)
            ))),
            None if self.is_from_file
                && (node.is_instance_of::<PyString>() || node.is_instance_of::<PyInt>()) =>
            {
                Ok(self.dataset.node(&node.str()?.to_cow()?)?)
            }
            None => Err(self.nodes.unknown(node).into()),
        }
    }

    /// That of the network with the cost and all resources.
    pub(crate) fn footprint(&self) -> Footprint {
        Footprint::of_dataset(&self.dataset, 1 + self.resources.len())
    }

    /// That of a column that the dataset has.
    pub(crate) fn kind(&self, name: &str) -> Kind {
        self.columns[position(&self.dataset, name)].1
    }

    /// A node as a sentence names it.
    pub(crate) fn node_name(&self, py: Python<'_>, node: NodeIndex) -> String {
        let node = self.nodes.labels.get(py, node.index());
        node.str()
            .map_or_else(|_| shown(&node), |text| text.to_string())
    }

    /// The edge at a position, as a path names it.
    pub(crate) fn edge<'py>(&self, py: Python<'py>, position: u32) -> PyResult<Bound<'py, PyAny>> {
        let nodes = self
            .nodes
            .labels
            .list(py, &arc_ends(&self.dataset)[position as usize])?;
        self.edges.list(&nodes, &[position])?.get_item(0)
    }

    /// The dataset, in which each node has its text as its name.
    pub(crate) fn named_dataset(&self, py: Python<'_>) -> Result<Arc<Dataset>> {
        if self.is_from_file {
            return Ok(Arc::clone(&self.dataset));
        }
        let nodes = (0..self.dataset.node_count()).map(NodeIndex::new);
        let names = Vec::from_iter(nodes.clone().map(|node| self.node_name(py, node)));
        // 1 and "1" have one text, and so may any two objects.
        let numbered = || {
            Vec::from_iter(
                nodes
                    .zip(&names)
                    .map(|(node, name)| format!("{name} #{}", node.index())),
            )
        };
        Ok(Arc::new(
            with_names(&self.dataset, &names)
                .or_else(|_| with_names(&self.dataset, &numbered()))?,
        ))
    }

    pub(crate) fn has_arc(&self, ends: [NodeIndex; 2]) -> bool {
        self.arc_finder
            .get_or_init(|| Box::new(arc_finder(&self.dataset)))(ends)
    }
}

/// The position of a column that the dataset has.
pub(crate) fn position(dataset: &Dataset, name: &str) -> usize {
    let is_named = |column: &Column| column.name() == name;
    dataset
        .columns()
        .iter()
        .position(is_named)
        .expect("columns go by the dataset's own spelling")
}

/// Those of the file's index, else its weights beside the cost, and those that its own query limits.
fn default_resources<'a>(selection: &'a Selection<'_>) -> Vec<&'a str> {
    let dataset = selection.dataset();
    if let Some(indexed) = rcsp_frontend::indexed_resources(dataset, Some(selection.cost()), &[]) {
        return indexed;
    }
    let own = dataset.request().map_or(&[][..], std::slice::from_ref);
    let mut names = rcsp_frontend::other_weights(selection).unwrap_or_default();
    names.retain(|name| selection.reported().any(|reported| reported == *name));
    names.extend(rcsp_frontend::limited_columns(own));
    names
}
