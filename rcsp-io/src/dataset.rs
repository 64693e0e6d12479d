//! A network as its files describe it.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::Arc;

use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};

use crate::column::{Column, Role, usable};
use crate::error::quote;
use crate::index_file::IndexFile;
use crate::leads::{Leads, Ways};
use crate::names::{Aliases, Names};
use crate::notation::{Marks, is_grouped};
use crate::spelling::{column_key, list, suggest, trim};
use crate::turns::Turns;
use crate::{Error, ErrorKind, Format, Location, Request};

/// The petgraph graph of a [`Dataset`], which keeps the names and numbers beside it.
pub type Graph = DiGraph<(), ()>;

/// Nodes, arcs and columns, read from one file or from several DIMACS files.
///
/// An arc's *position* is its place among the input's arcs, from 0.
#[derive(Clone, Debug)]
pub struct Dataset {
    format: Format,
    pub(crate) names: Names,
    /// Shared, so that an updated copy does not copy them.
    pub(crate) ends: Arc<Vec<[u32; 2]>>,
    pub(crate) columns: Vec<Column>,
    /// How many of the columns stand to the left of the arcs' ends.
    pub(crate) columns_before_ends: usize,
    /// The column that files of this kind have as their cost.
    pub(crate) usual_cost: Option<usize>,
    pub(crate) ways: Option<Ways>,
    /// The positions of the arcs that also lead backward. Loops are left out.
    pub(crate) two_way: Vec<u32>,
    /// The nodes that a path may not pass through, in ascending order.
    pub(crate) zones: Vec<u32>,
    pub(crate) turns: Option<Turns>,
    pub(crate) aliases: Aliases,
    /// The decimal marks of all tables read so far.
    pub(crate) marks: Marks,
    /// Whether its numbers are meant to be added as floats, or may be.
    pub(crate) allows_floats: bool,
    pub(crate) request: Option<Request>,
    pub(crate) warnings: Vec<Error>,
    pub(crate) index: Option<IndexFile>,
    /// The files that the network was read from, its tables of nodes and turns included.
    pub(crate) files: Vec<PathBuf>,
}

impl Dataset {
    pub(crate) fn new(
        format: Format,
        names: Names,
        mut ends: Vec<[u32; 2]>,
        columns: Vec<Column>,
    ) -> Self {
        ends.shrink_to_fit();
        Self {
            format,
            names,
            ends: Arc::new(ends),
            columns,
            columns_before_ends: 0,
            usual_cost: None,
            ways: None,
            two_way: Vec::new(),
            zones: Vec::new(),
            turns: None,
            aliases: Aliases::default(),
            marks: Marks::default(),
            allows_floats: false,
            request: None,
            warnings: Vec::new(),
            index: None,
            files: Vec::new(),
        }
    }

    /// Takes note of a table's decimal marks. A comma makes faults of all doubtful points.
    pub(crate) fn add_marks(&mut self, marks: Marks) {
        self.marks = Marks::of([std::mem::take(&mut self.marks), marks]);
        for column in self
            .columns
            .iter_mut()
            .filter(|column| column.fault.is_none())
        {
            column.fault = self.marks.refuse(column.doubt.as_ref());
        }
    }

    /// What was left out while reading. None of it can change an answer.
    pub fn warnings(&self) -> &[Error] {
        &self.warnings
    }

    /// The format that was read.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.names.len()
    }

    /// The number of arcs in the input, where an undirected edge counts once.
    pub fn arc_count(&self) -> usize {
        self.ends.len()
    }

    /// How many of the arcs are undirected edges between two different nodes.
    pub fn undirected_count(&self) -> usize {
        self.two_way.len()
    }

    /// The nodes where a path may start or end, but through which it may not pass.
    pub fn zones(&self) -> impl ExactSizeIterator<Item = NodeIndex> {
        self.zones.iter().map(|&node| node.into())
    }

    /// How many turns [`read_turns`](Self::read_turns) has read, if it was called.
    pub fn turn_count(&self) -> Option<usize> {
        self.turns.as_ref().map(|turns| turns.rows.len())
    }

    /// The query that the file carries: OR-Library's path, or the tour from a routing problem's depot.
    pub fn request(&self) -> Option<&Request> {
        self.request.as_ref()
    }

    /// Adds the limits of the file's [own query](Self::request) on the columns that `request` leaves open.
    pub fn with_own_limits(&self, request: Request) -> Request {
        (self.request.iter()).fold(request, Request::with_other_limits_of)
    }

    /// The node of that name, or else the only one with that alias: a `label` or `name` in GraphML,
    /// or the same integer spelled another way, such as `0` for `0.0`.
    ///
    /// # Errors
    /// There is none. The message suggests the nearest name.
    pub fn node(&self, name: &str) -> Result<NodeIndex, Error> {
        let node = self.find_node(name)?;
        node.ok_or_else(|| self.names.unknown(name, &self.aliases))
    }

    /// As [`node`](Self::node), without the time that it takes to suggest a name.
    pub(crate) fn find_node(&self, name: &str) -> Result<Option<NodeIndex>, Error> {
        let name = trim(name);
        let node = match self.names.find(name) {
            Some(node) => Some(node),
            None => (self.aliases.find(name)?).or_else(|| self.names.find_by_value(name)),
        };
        Ok(node.map(NodeIndex::from))
    }

    /// A node's name.
    ///
    /// # Panics
    /// If the node is not one of this dataset's.
    pub fn node_name(&self, node: NodeIndex) -> Cow<'_, str> {
        self.names
            .name(node.index())
            .expect("the node belongs to this dataset")
    }

    /// Every column, in the input's order, and `hops`, which is 1 on every arc.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The column of that name, in any letter case.
    ///
    /// # Errors
    /// There is none. The message suggests the nearest name.
    pub fn column(&self, name: &str) -> Result<&Column, Error> {
        match self.find_column(name) {
            Some(index) => Ok(&self.columns[index]),
            None => Err(self.unknown_column(name)),
        }
    }

    pub(crate) fn find_column(&self, name: &str) -> Option<usize> {
        let exact = self.columns.iter().position(|column| column.name() == name);
        exact.or_else(|| {
            let key = column_key(name);
            // `time` is the pair of `time_ab` and `time_ba`.
            let is_pair_of = |column: &Column| {
                column.pair.is_some() && column.key.strip_suffix("_ab") == Some(&key)
            };
            (self.columns.iter().position(|column| column.key == key))
                .or_else(|| self.columns.iter().position(is_pair_of))
        })
    }

    /// A new column that only `owners` have, named in the table with this `header`. It carries the
    /// error for a query that leaves it unused, since its name may be a slip.
    pub(crate) fn column_not_on_arcs(&self, name: &str, owners: &str, header: &Location) -> Column {
        let unknown = self.unknown_column(name).at(header.clone());
        let mut column = Column::new(name);
        column.role = Role::NotOnArcs(unknown.reworded(|unknown| {
            format!("{unknown} (a column that only {owners} have must be the cost or have a limit)")
        }));
        column
    }

    pub(crate) fn unknown_column(&self, name: &str) -> Error {
        let names = self.columns.iter().map(Column::name);
        let hint = match name {
            "" => format!("the columns are {}", list(names)),
            _ => suggest(name, "columns", names),
        };
        let message = format!("the network has no column {}; {hint}", quote(name));
        Error::new(ErrorKind::UnknownColumn, message)
    }

    pub(crate) fn unknown_position(&self, text: &str) -> Error {
        let (text, count) = (quote(text), self.arc_count());
        let message = format!(
            "there is no arc at position {text}; the network's {count} arcs are counted from 0"
        );
        Error::new(ErrorKind::UnknownEdge, message)
    }

    /// Builds the graph. Each undirected edge becomes two arcs, since a file may mix both kinds.
    ///
    /// The graph has the arcs as the input lists them. Closed arcs, and the rows of a table that lead
    /// only backward or back at other numbers, take effect in the network of a [`Selection`](crate::Selection).
    pub fn to_graph(&self) -> Graph {
        let mut graph =
            Graph::with_capacity(self.node_count(), self.ends.len() + self.two_way.len());
        for _ in 0..self.node_count() {
            graph.add_node(());
        }
        let backward = self.two_way.iter().map(|&position| {
            let [tail, head] = self.ends[position as usize];
            [head, tail]
        });
        for [tail, head] in self.ends.iter().copied().chain(backward) {
            graph.add_edge(tail.into(), head.into(), ());
        }
        graph
    }

    /// The position in the input of an edge of [`to_graph`](Self::to_graph)'s graph, or of an
    /// [`Instance`](crate::Instance)'s network.
    ///
    /// # Panics
    /// If the edge is not one of theirs.
    pub fn position(&self, edge: EdgeIndex) -> usize {
        let Some(twin) = edge.index().checked_sub(self.ends.len()) else {
            return edge.index();
        };
        match twin.checked_sub(self.two_way.len()) {
            Some(row) if self.ways.is_some() && row < self.ends.len() => row,
            _ => self.two_way[twin] as usize,
        }
    }
}

/// Makes a column one that only thresholds read: it gets no totals, and is not the default cost.
pub fn set_attribute(dataset: &mut Dataset, name: &str) -> Result<(), Error> {
    usable(dataset.column(name)?)?;
    let at = dataset.find_column(name).unwrap_or_default();
    if dataset.columns[at].role == Role::Weight {
        dataset.columns[at].role = Role::Identifier;
    }
    Ok(())
}

/// The position of one of the dataset's arcs, from its text.
pub fn parse_position(dataset: &Dataset, text: &str) -> Result<u32, Error> {
    // One gap in a column of integers makes floats of them.
    let whole = text.strip_suffix(".0").unwrap_or(text);
    let is_known = |&position: &u32| (position as usize) < dataset.arc_count();
    (whole.parse().ok().filter(is_known)).ok_or_else(|| dataset.unknown_position(text))
}

/// Tells of any two nodes whether an arc leads from the one to the other.
pub fn arc_finder(dataset: &Dataset) -> impl Fn([NodeIndex; 2]) -> bool + use<> {
    let leads = |row: usize| {
        dataset
            .ways
            .as_ref()
            .map_or(Leads::FORWARD, |ways| ways.leads[row])
    };
    let mut arcs = Vec::new();
    for (row, &[tail, head]) in dataset.ends.iter().enumerate() {
        arcs.extend(leads(row).forward.then_some([tail, head]));
        arcs.extend(leads(row).backward.then_some([head, tail]));
    }
    for row in dataset.two_way.iter().map(|&row| row as usize) {
        let [tail, head] = dataset.ends[row];
        if leads(row) != Leads::NOWHERE {
            arcs.extend([[tail, head], [head, tail]]);
        }
    }
    arcs.sort_unstable();
    move |ends| {
        arcs.binary_search(&ends.map(|node| node.index() as u32))
            .is_ok()
    }
}

/// Whether a number that was typed with a point, such as `1.500`, could be in thousands, since the tables have a
/// decimal comma.
pub fn may_be_thousands(dataset: &Dataset, typed: &str) -> bool {
    dataset.marks.comma.is_some() && typed.contains('.') && is_grouped(typed, '.')
}
