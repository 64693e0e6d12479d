//! One weight on all arcs and nodes of a network.

use std::sync::Arc;

use crate::Weight;

/// When a node may be served, in terms of one resource's running total.
///
/// On arrival the total is first raised to `earliest` (waiting), must then be at most `latest`,
/// and then gains the node's own amount (service). The default window is always open.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Window<R> {
    earliest: Option<R>,
    latest: Option<R>,
}

impl<R: Copy> Window<R> {
    /// A window with both ends.
    pub fn new(earliest: R, latest: R) -> Self {
        Self::from_ends(Some(earliest), Some(latest))
    }

    /// A window that is open at any end given as `None`.
    pub fn from_ends(earliest: Option<R>, latest: Option<R>) -> Self {
        Self { earliest, latest }
    }

    /// The total that an early arrival waits for.
    pub fn earliest(&self) -> Option<R> {
        self.earliest
    }

    /// The greatest total at which service may start.
    pub fn latest(&self) -> Option<R> {
        self.latest
    }
}

/// The costs, or one resource's amounts, on all arcs and nodes.
#[derive(Clone, Debug)]
pub struct Column<W> {
    pub(super) name: String,
    /// Shared, so that an update of one resource does not copy the others.
    pub(super) arcs: Arc<Vec<W>>,
    /// Each node's value. Empty if all are zero.
    pub(super) nodes: Vec<W>,
    /// Each node's window. Empty if all are open.
    pub(super) windows: Vec<Window<W>>,
    /// How many values on arcs and nodes are below zero.
    pub(super) negatives: usize,
    pub(super) nonzero_nodes: usize,
    /// The total is raised to zero after each value, as a battery's is. Only the cost can have this.
    pub(super) is_clamped: bool,
    pub(super) is_attribute: bool,
}

impl<W: Weight> Column<W> {
    /// A column that drops `nodes` if all are zero, and `windows` if all are open.
    pub(super) fn new(
        name: String,
        arcs: Vec<W>,
        mut nodes: Vec<W>,
        mut windows: Vec<Window<W>>,
    ) -> Self {
        let nonzero_nodes = nodes.iter().filter(|value| !value.is_zero()).count();
        if nonzero_nodes == 0 {
            nodes = Vec::new();
        }
        if windows.iter().all(|window| *window == Window::default()) {
            windows = Vec::new();
        }
        let is_negative = |value: &&W| **value < W::zero();
        Self {
            negatives: arcs.iter().chain(&nodes).filter(is_negative).count(),
            name,
            arcs: Arc::new(arcs),
            nodes,
            windows,
            nonzero_nodes,
            is_clamped: false,
            is_attribute: false,
        }
    }

    /// This column on a derived network with `nodes` nodes and the values `arcs`. For each derived node,
    /// the closures name the original node whose amount and whose window it has, if any.
    pub(super) fn derive(
        &self,
        arcs: Vec<W>,
        nodes: usize,
        amount_of: impl Fn(usize) -> Option<u32>,
        window_of: impl Fn(usize) -> Option<u32>,
    ) -> Self {
        let all_if = |is_needed: bool| 0..if is_needed { nodes } else { 0 };
        let amounts = all_if(self.has_node_values())
            .map(|node| amount_of(node).map_or(W::zero(), |original| self.node(original)));
        let window = |node| window_of(node).map_or_else(Window::default, |node| self.window(node));
        let windows = all_if(self.has_windows()).map(window).collect();
        Self {
            is_clamped: self.is_clamped,
            is_attribute: self.is_attribute,
            ..Self::new(self.name.clone(), arcs, amounts.collect(), windows)
        }
    }

    /// The resource's name, or `cost`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether only thresholds read the column, so that it has no totals.
    pub fn is_attribute(&self) -> bool {
        self.is_attribute
    }

    /// The value on an arc.
    #[inline]
    pub fn arc(&self, arc: u32) -> W {
        self.arcs[arc as usize]
    }

    /// The value gained at every visit to a node.
    #[inline]
    pub fn node(&self, node: u32) -> W {
        self.nodes.get(node as usize).copied().unwrap_or_default()
    }

    /// The window at a node.
    #[inline]
    pub fn window(&self, node: u32) -> Window<W> {
        self.windows.get(node as usize).copied().unwrap_or_default()
    }

    /// Whether any node has a value other than zero.
    pub fn has_node_values(&self) -> bool {
        self.nonzero_nodes > 0
    }

    /// Whether any node has a window.
    pub fn has_windows(&self) -> bool {
        !self.windows.is_empty() || (self.is_clamped && self.has_negatives())
    }

    /// Whether the total is a battery's, even if no value is below zero.
    pub(crate) fn is_battery_total(&self) -> bool {
        self.is_clamped
    }

    /// Whether any node or arc, banned or not, has a value below zero.
    pub fn has_negatives(&self) -> bool {
        self.negatives > 0
    }

    /// The mean size of an arc's value, from a sample: the `step` for a [`Queue`](crate::search::Queue).
    pub fn typical(&self) -> f64 {
        let sample = self.arcs.iter().step_by(self.arcs.len() / 61 + 1);
        let count = sample.len().max(1) as f64;
        sample.map(|value| value.approx().abs() / count).sum()
    }
}
