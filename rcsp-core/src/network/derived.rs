//! Networks with the same nodes and arcs as another, and other weights. rcsp's reductions make them.

use std::sync::Arc;

use super::column::{Column, Window};
use super::flat::FlatNetwork;
use crate::Weight;

#[doc(hidden)]
impl<W: Weight> Column<W> {
    /// A column of this name, with values on arcs only. None may be negative.
    pub fn with_arcs<V: Weight>(&self, arcs: Vec<V>) -> Column<V> {
        Column {
            name: self.name.clone(),
            arcs,
            nodes: Vec::new(),
            windows: Vec::new(),
            negatives: 0,
            nonzero_nodes: 0,
            is_clamped: false,
        }
    }

    /// The same values and windows in another type; `None` if `convert` has none for one of them.
    pub fn converted<V: Weight>(&self, convert: impl Fn(W) -> Option<V>) -> Option<Column<V>> {
        let all = |values: &[W]| {
            values
                .iter()
                .map(|&value| convert(value))
                .collect::<Option<_>>()
        };
        let end = |end: Option<W>| end.map_or(Some(None), |end| convert(end).map(Some));
        let window = |window: &Window<W>| {
            Some(Window::from_ends(
                end(window.earliest())?,
                end(window.latest())?,
            ))
        };
        Some(Column {
            name: self.name.clone(),
            arcs: all(&self.arcs)?,
            nodes: all(&self.nodes)?,
            windows: self.windows.iter().map(window).collect::<Option<_>>()?,
            negatives: self.negatives,
            nonzero_nodes: self.nonzero_nodes,
            is_clamped: self.is_clamped,
        })
    }
}

#[doc(hidden)]
impl<C: Weight, R: Weight> FlatNetwork<C, R> {
    pub fn with_costs<D>(&self, costs: Column<D>) -> FlatNetwork<D, R> {
        FlatNetwork {
            topology: Arc::clone(&self.topology),
            costs: Arc::new(costs),
            resources: Arc::clone(&self.resources),
            banned: Arc::clone(&self.banned),
        }
    }

    pub fn with_resources<S>(self, resources: Vec<Column<S>>) -> FlatNetwork<C, S> {
        FlatNetwork {
            topology: self.topology,
            costs: self.costs,
            resources: resources.into(),
            banned: self.banned,
        }
    }
}
