//! The edges that a dataset's arcs make in a network, and their numbers.
//!
//! They are those of [`Dataset::to_graph`]. Where a table has [`Ways`](crate::leads::Ways), one more edge for each row
//! follows them, which leads back.

use petgraph::graph::{EdgeIndex, NodeIndex};

use crate::column::may_close;
use crate::leads::Leads;
use crate::{Column, Dataset, Graph, Number, Scalar};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edges<'a> {
    pub(crate) dataset: &'a Dataset,
}

impl<'a> Edges<'a> {
    fn first_back(&self) -> usize {
        self.dataset.arc_count() + self.dataset.undirected_count()
    }

    pub(crate) fn len(&self) -> usize {
        self.first_back()
            + self
                .dataset
                .ways
                .as_ref()
                .map_or(0, |ways| ways.leads.len())
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = EdgeIndex> + use<> {
        (0..self.len()).map(EdgeIndex::new)
    }

    pub(crate) fn graph(&self) -> Graph {
        let mut graph = self.dataset.to_graph();
        if self.dataset.ways.is_some() {
            for &[tail, head] in self.dataset.ends.iter() {
                graph.add_edge(head.into(), tail.into(), ());
            }
        }
        graph
    }

    /// The edges of the arc at a position in the input: itself, its twin and its way back.
    pub(crate) fn at(&self, position: u32) -> impl Iterator<Item = EdgeIndex> + use<> {
        let (dataset, row) = (self.dataset, position as usize);
        let twin = dataset.two_way.binary_search(&position).ok();
        let twin = twin.map(|twin| dataset.arc_count() + twin);
        let back = dataset.ways.as_ref().map(|_| self.first_back() + row);
        [Some(row), twin, back]
            .into_iter()
            .flatten()
            .map(EdgeIndex::new)
    }

    pub(crate) fn ends(&self, edge: EdgeIndex) -> (NodeIndex, NodeIndex) {
        let [tail, head] = self.dataset.ends[self.dataset.position(edge)].map(NodeIndex::from);
        match edge.index() < self.dataset.arc_count() {
            true => (tail, head),
            false => (head, tail),
        }
    }

    /// Which of its row's ways an edge stands for; none if there is no such arc.
    fn ways_of(&self, edge: EdgeIndex) -> Leads {
        let Some(ways) = &self.dataset.ways else {
            return Leads::FORWARD;
        };
        let own = match (ways.undirected, edge.index() >= self.first_back()) {
            (true, false) => Leads::BOTH,
            (true, true) => Leads::NOWHERE,
            (false, is_back) => Leads::new(!is_back, is_back),
        };
        own & ways.leads[self.dataset.position(edge)]
    }

    pub(crate) fn exists(&self, edge: EdgeIndex) -> bool {
        self.ways_of(edge) != Leads::NOWHERE
    }

    pub(crate) fn number(&self, column: &Column, edge: EdgeIndex) -> Number {
        let row = self.dataset.position(edge);
        let Some(pair) = column.pair else {
            return column.value(row).unwrap_or_default();
        };
        let numbers = pair.numbers(&self.dataset.columns, row, self.ways_of(edge));
        let least = numbers.into_iter().flatten().min();
        least.unwrap_or(Number::INFINITY)
    }

    pub(crate) fn sum(&self, column: &Column, edges: &[EdgeIndex]) -> Number {
        // Adding the stored integers is several times as fast as aligning decimals for each arc.
        let positions = edges.iter().map(|&edge| self.dataset.position(edge));
        let stored = (!may_close(column)).then(|| column.arcs.sum(positions));
        stored.flatten().unwrap_or_else(|| {
            let numbers = edges.iter().map(|&edge| self.number(column, edge));
            numbers.fold(Number::default(), Number::plus)
        })
    }

    /// The finite number of an edge, in the column's unit.
    pub(crate) fn scaled<W: Scalar>(&self, column: &Column, edge: EdgeIndex) -> W {
        if column.pair.is_some() {
            column.arcs.unit().floor(self.number(column, edge))
        } else {
            column.arcs.get(self.dataset.position(edge))
        }
    }

    /// Whether the column is `inf` on the edge.
    pub(crate) fn is_closed_by(&self, column: &Column, edge: EdgeIndex) -> bool {
        may_close(column) && !self.number(column, edge).is_finite()
    }

    /// The edges that the column may close, or that may stand for no arc.
    pub(crate) fn in_doubt(self, column: &'a Column) -> impl Iterator<Item = EdgeIndex> {
        let (all, infinite) = match self.dataset.ways {
            Some(_) => (self.len(), &[][..]),
            None => (0, &column.infinite[..]),
        };
        let infinite = infinite.iter().flat_map(move |&position| self.at(position));
        self.iter().take(all).chain(infinite)
    }
}
