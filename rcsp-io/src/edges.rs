//! The edges that a selection makes of a dataset's arcs, and their numbers.
//!
//! They are those of [`Dataset::to_graph`]. Where a table is read as pgRouting's, one more edge
//! for each row follows them, which leads back.

use petgraph::graph::EdgeIndex;

use crate::dataset::ReverseCost;
use crate::error::quote;
use crate::{Column, Dataset, Error, ErrorKind, Graph, Number, Scalar};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edges<'a> {
    dataset: &'a Dataset,
    reverse: Option<ReverseCost>,
}

impl<'a> Edges<'a> {
    /// A pgRouting table is an ordinary one to a selection that uses `reverse_cost` itself.
    pub(crate) fn new(
        dataset: &'a Dataset,
        is_selected: impl Fn(&Column) -> bool,
    ) -> Result<Self, Error> {
        let reverse = (dataset.reverse_cost)
            .filter(|reverse| !is_selected(&dataset.columns[reverse.backward]));
        let edges = Self { dataset, reverse };
        let mut costs = edges.cost_columns().into_iter().flatten();
        match costs.find_map(Column::fault).cloned() {
            Some(fault) if fault.kind() == ErrorKind::NotANumber => {
                let reading = "the table is read as pgRouting's, where -1 means no arc";
                let fault = fault.reworded(|fault| format!("{fault}  ({reading})"));
                Err(fault.of_kind(ErrorKind::ReverseCost))
            }
            Some(fault) => Err(fault),
            None => Ok(edges),
        }
    }

    /// Says that the table is read as pgRouting's, if it is.
    pub(crate) fn note(&self) -> Option<Error> {
        let [forward, backward] = self.cost_columns()?.map(|column| quote(column.name()));
        let message = format!(
            "the table is read as pgRouting's: each row leads forward at {forward} and back at \
             {backward}, unless that is negative"
        );
        Some(Error::new(ErrorKind::ReverseCost, message))
    }

    fn cost_columns(&self) -> Option<[&'a Column; 2]> {
        let reverse = self.reverse?;
        Some([reverse.forward, reverse.backward].map(|index| &self.dataset.columns[index]))
    }

    fn first_back(&self) -> usize {
        self.dataset.arc_count() + self.dataset.undirected_count()
    }

    pub(crate) fn len(&self) -> usize {
        self.first_back() + self.reverse.map_or(0, |_| self.dataset.arc_count())
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = EdgeIndex> + use<> {
        (0..self.len()).map(EdgeIndex::new)
    }

    pub(crate) fn graph(&self) -> Graph {
        let mut graph = self.dataset.to_graph();
        if self.reverse.is_some() {
            for &[tail, head] in &self.dataset.ends {
                graph.add_edge(head.into(), tail.into(), ());
            }
        }
        graph
    }

    /// The cost of an edge of a pgRouting table; `None` if there is no such arc.
    fn directed_cost(&self, edge: EdgeIndex) -> Option<Number> {
        let position = self.dataset.position(edge);
        let [forward, backward] = (self.cost_columns()?)
            .map(|column| column.value(position).filter(|cost| !cost.is_negative()));
        let is_back = edge.index() >= self.first_back();
        if self.reverse?.undirected {
            // A row's two arcs differ in nothing but their cost, so the dearer one is of no use.
            let cheaper = forward.into_iter().chain(backward).min();
            cheaper.filter(|_| !is_back)
        } else if is_back {
            backward
        } else {
            forward.filter(|_| edge.index() == position)
        }
    }

    fn has_two_costs(&self, column: &Column) -> bool {
        (self.cost_columns()).is_some_and(|[forward, _]| std::ptr::eq(forward, column))
    }

    pub(crate) fn exists(&self, edge: EdgeIndex) -> bool {
        self.reverse.is_none() || self.directed_cost(edge).is_some()
    }

    pub(crate) fn number(&self, column: &Column, edge: EdgeIndex) -> Number {
        if self.has_two_costs(column) {
            self.directed_cost(edge).unwrap_or_default()
        } else {
            column
                .value(self.dataset.position(edge))
                .unwrap_or_default()
        }
    }

    pub(crate) fn sum(&self, column: &Column, edges: &[EdgeIndex]) -> Number {
        // Adding the stored integers is several times as fast as aligning decimals for each arc.
        let positions = edges.iter().map(|&edge| self.dataset.position(edge));
        let stored = (!self.may_close(column)).then(|| column.arcs.sum(positions));
        stored.flatten().unwrap_or_else(|| {
            let numbers = edges.iter().map(|&edge| self.number(column, edge));
            numbers.fold(Number::default(), Number::plus)
        })
    }

    /// The finite number of an edge, in the column's unit.
    pub(crate) fn scaled<W: Scalar>(&self, column: &Column, edge: EdgeIndex) -> W {
        if self.has_two_costs(column) {
            column.arcs.unit().floor(self.number(column, edge))
        } else {
            column.arcs.get(self.dataset.position(edge))
        }
    }

    /// Whether the column is `inf` on the edge.
    pub(crate) fn is_closed_by(&self, column: &Column, edge: EdgeIndex) -> bool {
        self.may_close(column) && !self.number(column, edge).is_finite()
    }

    /// The edges that stand for no arc, or that one of `columns` closes.
    pub(crate) fn closed(&self, columns: impl Iterator<Item = &'a Column>) -> Vec<EdgeIndex> {
        let closing: Vec<_> = columns.filter(|column| self.may_close(column)).collect();
        if closing.is_empty() && self.reverse.is_none() {
            return Vec::new();
        }
        let is_closed = |&edge: &EdgeIndex| {
            !self.exists(edge) || closing.iter().any(|column| self.is_closed_by(column, edge))
        };
        self.iter().filter(is_closed).collect()
    }

    /// Whether the column can be `inf` on any edge.
    pub(crate) fn may_close(&self, column: &Column) -> bool {
        self.has_two_costs(column) || column.has_infinities()
    }
}
