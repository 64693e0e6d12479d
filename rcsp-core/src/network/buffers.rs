//! The arrays of a network that has been built again, kept for the next time.

use std::sync::Arc;

use derive_where::derive_where;
use petgraph::visit::GraphBase;

use super::column::Column;
use super::flat::{FlatNetwork, Topology};
use super::id_table::IdTable;

/// Arrays to write a network into. Their contents mean nothing.
#[derive_where(Default)]
pub(super) struct Buffers<E, C, R> {
    pub(super) topology: Topology,
    pub(super) edges: Vec<E>,
    pub(super) costs: Vec<C>,
    pub(super) amounts: Vec<Vec<R>>,
}

impl<E, C, R> Buffers<E, C, R> {
    /// Takes those arrays of a network that no other shares.
    pub(super) fn of<G: GraphBase<EdgeId = E>>(
        mut flat: FlatNetwork<C, R>,
        ids: Arc<IdTable<G>>,
    ) -> Self {
        fn values<W>(column: &mut Column<W>) -> Vec<W> {
            Arc::get_mut(&mut column.arcs).map_or(Vec::new(), std::mem::take)
        }
        let resources = Arc::get_mut(&mut flat.resources).unwrap_or_default();
        Self {
            amounts: resources.iter_mut().map(values).collect(),
            costs: Arc::get_mut(&mut flat.costs).map_or(Vec::new(), values),
            edges: Arc::into_inner(ids).map_or(Vec::new(), |ids| ids.edges),
            topology: Arc::into_inner(flat.topology).unwrap_or_default(),
        }
    }
}

/// A network's spare buffers, which its clones do not get.
#[derive_where(Default)]
pub(super) struct Spare<E, C, R>(pub(super) Option<Box<Buffers<E, C, R>>>);

impl<E, C, R> Clone for Spare<E, C, R> {
    fn clone(&self) -> Self {
        Self(None)
    }
}

/// Empties `buffer`.
pub(super) fn emptied<T>(mut buffer: Vec<T>) -> Vec<T> {
    buffer.clear();
    buffer
}
