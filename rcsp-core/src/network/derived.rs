//! Networks with the same nodes and arcs as another, and other weights. rcsp's reductions make them.

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::column::{Column, Window};
use super::flat::FlatNetwork;
use crate::Weight;

/// Columns made of this one.
#[easy_ext::ext(ColumnExt)]
pub impl<W: Weight> Column<W> {
    /// The value on each arc.
    fn on_arcs(&self) -> &[W] {
        &self.arcs
    }

    /// Whether the total is raised to zero after each value, and some value is negative. This counts as a window.
    fn is_clamped(&self) -> bool {
        self.is_clamped && self.has_negatives()
    }

    /// A column of this name, with values on arcs only. None may be negative.
    fn with_arcs<V: Weight>(&self, arcs: Vec<V>) -> Column<V> {
        Column {
            name: self.name.clone(),
            arcs: Arc::new(arcs),
            nodes: Vec::new(),
            windows: Vec::new(),
            negatives: 0,
            nonzero_nodes: 0,
            is_clamped: false,
            is_attribute: self.is_attribute,
        }
    }

    /// The same values and windows in another type; `None` if `convert` has none for one of them.
    fn converted<V: Weight>(&self, convert: impl Fn(W) -> Option<V>) -> Option<Column<V>> {
        let all = |values: &[W]| Option::from_iter(values.iter().map(|&value| convert(value)));
        let end = |end: Option<W>| end.map_or(Some(None), |end| convert(end).map(Some));
        let window = |window: &Window<W>| {
            let (earliest, latest) = (end(window.earliest())?, end(window.latest())?);
            Some(Window::from_ends(earliest, latest))
        };
        Some(Column {
            name: self.name.clone(),
            arcs: Arc::new(all(&self.arcs)?),
            nodes: all(&self.nodes)?,
            windows: self.windows.iter().map(window).collect::<Option<_>>()?,
            negatives: self.negatives,
            nonzero_nodes: self.nonzero_nodes,
            is_clamped: self.is_clamped,
            is_attribute: self.is_attribute,
        })
    }
}

/// The nodes and arcs of a network, without the pointers that lead to them.
#[derive(Clone, Copy, Debug)]
pub struct Arrays<'a> {
    /// Where each node's arcs out start.
    pub first_out: &'a [u32],
    /// Where each node's arcs start among `arcs_in`.
    pub first_in: &'a [u32],
    /// The arcs, in the order of their heads.
    pub arcs_in: &'a [u32],
    /// Each arc's tail.
    pub tails: &'a [u32],
    /// Each arc's head.
    pub heads: &'a [u32],
    /// `None` if no arc has ever been banned.
    pub banned: Option<&'a FixedBitSet>,
}

/// Networks made of this one.
#[easy_ext::ext(FlatNetworkExt)]
pub impl<C: Weight, R: Weight> FlatNetwork<C, R> {
    /// Whether this is the line graph of a network with turns.
    fn is_line_graph(&self) -> bool {
        self.topology.is_line_graph
    }

    /// Its arrays, for the innermost loop of a search.
    fn arrays(&self) -> Arrays<'_> {
        let topology = &*self.topology;
        Arrays {
            first_out: &topology.first_out,
            first_in: &topology.first_in,
            arcs_in: &topology.arcs_in,
            tails: &topology.tail,
            heads: &topology.head,
            banned: Some(&*self.banned).filter(|banned| !banned.is_empty()),
        }
    }

    /// This network, with the arcs that `close` adds to the set banned too.
    fn with_bans(&self, close: impl FnOnce(&mut FixedBitSet)) -> Self {
        let mut banned = FixedBitSet::clone(&self.banned);
        banned.grow(self.arc_count() as usize);
        close(&mut banned);
        Self {
            banned: Arc::new(banned),
            ..self.clone()
        }
    }

    /// This network with other costs.
    fn with_costs<D>(&self, costs: Column<D>) -> FlatNetwork<D, R> {
        FlatNetwork {
            topology: Arc::clone(&self.topology),
            costs: Arc::new(costs),
            resources: Arc::clone(&self.resources),
            banned: Arc::clone(&self.banned),
        }
    }

    /// This network with other resources.
    fn with_resources<S>(self, resources: Vec<Column<S>>) -> FlatNetwork<C, S> {
        FlatNetwork {
            topology: self.topology,
            costs: self.costs,
            resources: resources.into(),
            banned: self.banned,
        }
    }
}
