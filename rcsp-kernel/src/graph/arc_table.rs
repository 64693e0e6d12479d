//! A plain problem's arcs as rows of encoded weights: the cost, then one amount for each resource.

use rcsp_core::internal::FlatNetworkExt;
use rcsp_core::search::{Column, FlatNetwork};
use rcsp_core::{Weight, Window};

use crate::transform::end_only::NodeSplit;
use crate::transform::node_amounts::arc_weight;
use crate::weights::encoding::{Arithmetic, Encoded, Rows, fits_64_bits};
use crate::weights::scaling::Scaling;
use crate::{NONE, with_rows};

/// What an arc stands for: `[arc of the network, NONE]`, or the two arcs of a shortcut.
pub(crate) type Parts = [u32; 2];

/// All of a table that does not depend on its encoding.
pub(crate) struct Shape {
    pub(crate) split: NodeSplit,
    /// Each arc's tail and head; `NONE` for an arc that a shortcut has dominated.
    pub(crate) ends: Vec<[u32; 2]>,
    pub(crate) parts: Vec<Parts>,
    /// How each column adds.
    pub(crate) arithmetic: Vec<Arithmetic>,
    /// Whether each column's nodes have neither amounts nor windows.
    on_arcs_only: Vec<bool>,
    /// Whether each node has a window, and so may not lie inside a shortcut. Empty if none has.
    pub(crate) has_window: Vec<bool>,
    pub(crate) is_line_graph: bool,
}

impl Shape {
    /// A shape with one node for each entry of `has_window`, to which a contraction is to add arcs.
    pub(crate) fn without_arcs(has_window: Vec<bool>, arithmetic: Vec<Arithmetic>) -> Self {
        Self {
            split: NodeSplit::none(has_window.len() as u32),
            ends: Vec::new(),
            parts: Vec::new(),
            arithmetic,
            on_arcs_only: Vec::new(),
            has_window,
            is_line_graph: false,
        }
    }
}

/// The network after every transformation: only arcs have weights, and nodes at most windows.
pub(crate) struct ArcTable {
    pub(crate) shape: Shape,
    pub(crate) rows: Rows,
}

impl ArcTable {
    pub(crate) fn new<C: Weight, R: Weight>(
        network: &FlatNetwork<C, R>,
        resources: &[usize],
    ) -> Self {
        let split = NodeSplit::new(network);
        // A loop never helps when nothing is negative.
        let is_no_loop = |&arc: &u32| network.tail(arc) != network.head(arc);
        let arcs = network.arcs().filter(is_no_loop);
        let parts: Vec<Parts> = arcs.map(|arc| [arc, NONE]).collect();
        let ends = |&[arc, _]: &Parts| [network.tail(arc), split.entry(network.head(arc))];
        let ends = parts.iter().map(ends).collect();

        let (nodes, columns) = (
            network.node_count(),
            resources.iter().map(|&at| &network.resources()[at]),
        );
        let small = are_small(network, resources, 0..nodes, 0..network.arc_count());
        let mut table = Self::of_arcs(network, resources, split, parts, ends, small);
        let (split, has_window) = (&table.shape.split, &mut table.shape.has_window);
        for column in columns.filter(|column| column.has_windows()) {
            has_window.resize(split.nodes as usize, false);
            for node in (0..nodes).filter(|&node| column.window(node) != Window::default()) {
                has_window[split.entry(node) as usize] = true;
            }
        }
        table
    }

    /// A table of some of the network's arcs, between the nodes of `split`. It is not to be contracted.
    pub(crate) fn of_arcs<C: Weight, R: Weight>(
        network: &FlatNetwork<C, R>,
        resources: &[usize],
        split: NodeSplit,
        parts: Vec<Parts>,
        ends: Vec<[u32; 2]>,
        in_64_bits: bool,
    ) -> Self {
        let columns = Vec::from_iter(resources.iter().map(|&at| &network.resources()[at]));
        let rows = if in_64_bits {
            Rows::I64(rows(network, &columns, &parts))
        } else {
            Rows::I256(rows(network, &columns, &parts))
        };
        let mut arithmetic = vec![Arithmetic::in_double_precision::<R>(); 1 + columns.len()];
        arithmetic[0] = Arithmetic::in_double_precision::<C>();
        let mut on_arcs_only = vec![!network.costs().has_node_values()];
        for column in &columns {
            on_arcs_only.push(!column.has_node_values() && !column.has_windows());
        }
        let shape = Shape {
            split,
            ends,
            parts,
            arithmetic,
            on_arcs_only,
            has_window: Vec::new(),
            is_line_graph: network.is_line_graph(),
        };
        Self { shape, rows }
    }

    /// Each column's scaling. It suits the arcs as they are now, so it is chosen before contraction. `totals` is empty,
    /// or has the most that matters in each column.
    pub(crate) fn scalings(&self, totals: &[f64]) -> Vec<Scaling> {
        let width = self.shape.arithmetic.len();
        let scaling = |column: usize| {
            let (arithmetic, on_arcs_only) =
                (self.shape.arithmetic[column], &self.shape.on_arcs_only);
            with_rows!(&self.rows, rows => {
                let values = (rows.len() / width, |arc: usize| rows[arc * width + column]);
                Scaling::new(arithmetic, values, on_arcs_only[column], totals.get(column).copied())
            })
        };
        (0..width).map(scaling).collect()
    }
}

/// Whether a table of these `nodes` and `arcs` can have its rows in 64 bits.
pub(crate) fn are_small<C: Weight, R: Weight>(
    network: &FlatNetwork<C, R>,
    resources: &[usize],
    nodes: impl Iterator<Item = u32> + Clone,
    arcs: impl Iterator<Item = u32> + Clone,
) -> bool {
    let terms = 2.0 * f64::from(network.node_count());
    let mut columns = resources.iter().map(|&at| &network.resources()[at]);
    fits_64_bits(network.costs(), nodes.clone(), arcs.clone(), terms)
        && columns.all(|column| fits_64_bits(column, nodes.clone(), arcs.clone(), terms))
}

fn rows<N: Encoded, C: Weight, R: Weight>(
    network: &FlatNetwork<C, R>,
    columns: &[&Column<R>],
    parts: &[Parts],
) -> Vec<N> {
    let mut rows = Vec::with_capacity(parts.len() * (1 + columns.len()));
    for &[arc, _] in parts {
        let head = network.head(arc);
        rows.push(arc_weight(network.costs(), arc, head));
        let amount = |column: &&Column<R>| arc_weight::<N, R>(column, arc, head);
        rows.extend(columns.iter().map(amount));
    }
    rows
}
