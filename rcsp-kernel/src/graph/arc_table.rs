//! A plain problem's arcs as rows of lanes: the cost, then one amount for each resource.

use rcsp_core::Weight;
use rcsp_core::search::{Column, FlatNetwork};

use crate::NONE;
use crate::weights::encoding::{Arithmetic, Encoded, I256, encode, fits_64_bits};
use crate::weights::scaling::Scaling;

/// Rows in one of the two lane widths.
pub enum Rows {
    I64(Vec<i64>),
    I256(Vec<I256>),
}

/// Evaluates an expression that is generic over the lane type.
#[doc(hidden)]
#[macro_export]
macro_rules! with_rows {
    ($rows:expr, $name:ident => $body:expr) => {
        match $rows {
            $crate::graph::arc_table::Rows::I64($name) => $body,
            $crate::graph::arc_table::Rows::I256($name) => $body,
        }
    };
}

/// What an arc stands for: `[arc of the network, NONE]`, or the two arcs of a shortcut.
pub(crate) type Parts = [u32; 2];

/// The graph of a table, with no nodes of a special kind.
///
/// A node's amounts are added to the arcs that enter it. An end-only node is split in two: its
/// own index keeps the arcs that leave, and a new one takes those that enter.
pub struct Shape {
    pub(crate) nodes: u32,
    /// For each node of the network, the node at which paths to it end. Empty if none is split.
    pub(crate) entry: Vec<u32>,
    /// Tail and head; `NONE` for an arc that a shortcut has dominated.
    pub(crate) ends: Vec<[u32; 2]>,
    pub(crate) parts: Vec<Parts>,
    /// Floats add in double precision here, whatever their type: see `Scaling::relax`.
    pub(crate) arithmetic: Vec<Arithmetic>,
}

pub(crate) struct ArcTable {
    pub(crate) shape: Shape,
    pub(crate) rows: Rows,
}

impl ArcTable {
    pub(crate) fn new<C: Weight, R: Weight>(
        network: &FlatNetwork<C, R>,
        resources: &[usize],
    ) -> Self {
        let count = network.node_count();
        let mut nodes = count;
        let mut entry = Vec::new();
        if (0..count).any(|node| network.is_end_only(node)) {
            entry.extend((0..count).map(|node| {
                nodes += u32::from(network.is_end_only(node));
                if network.is_end_only(node) {
                    nodes - 1
                } else {
                    node
                }
            }));
        }
        // A loop never helps when nothing is negative.
        let arcs = network
            .arcs()
            .filter(|&arc| network.tail(arc) != network.head(arc));
        let parts: Vec<Parts> = arcs.map(|arc| [arc, NONE]).collect();
        let ends = parts.iter().map(|&[arc, _]| {
            let head = network.head(arc);
            [
                network.tail(arc),
                entry.get(head as usize).copied().unwrap_or(head),
            ]
        });
        let ends = ends.collect();

        let columns: Vec<&Column<R>> = resources
            .iter()
            .map(|&resource| &network.resources()[resource])
            .collect();
        let (arcs, steps) = (network.arc_count(), 2.0 * f64::from(count));
        let narrow = fits_64_bits(network.costs(), count, arcs, steps)
            && columns.iter().all(|c| fits_64_bits(c, count, arcs, steps));
        let rows = if narrow {
            Rows::I64(rows(network, &columns, &parts))
        } else {
            Rows::I256(rows(network, &columns, &parts))
        };
        let arithmetic = std::iter::once(arithmetic::<C>())
            .chain(columns.iter().map(|_| arithmetic::<R>()))
            .collect();
        Self {
            shape: Shape {
                nodes,
                entry,
                ends,
                parts,
                arithmetic,
            },
            rows,
        }
    }

    pub(crate) fn scalings(&self) -> Vec<Scaling> {
        let arithmetic = &self.shape.arithmetic;
        let scale = |(column, &own): (usize, &Arithmetic)| with_rows!(&self.rows, rows => Scaling::new(own, rows.chunks_exact(arithmetic.len()).map(|row| row[column])));
        arithmetic.iter().enumerate().map(scale).collect()
    }
}

fn arithmetic<W: Weight>() -> Arithmetic {
    if W::EPSILON == 0.0 {
        Arithmetic::Integer
    } else {
        Arithmetic::Double
    }
}

fn rows<N: Encoded, C: Weight, R: Weight>(
    network: &FlatNetwork<C, R>,
    columns: &[&Column<R>],
    parts: &[Parts],
) -> Vec<N> {
    fn value<N: Encoded, W: Weight>(column: &Column<W>, arc: u32, head: u32) -> N {
        arithmetic::<W>().add(encode(column.arc(arc)), encode(column.node(head)))
    }
    let mut rows = Vec::with_capacity(parts.len() * (1 + columns.len()));
    for &[arc, _] in parts {
        let head = network.head(arc);
        rows.push(value(network.costs(), arc, head));
        rows.extend(
            columns
                .iter()
                .map(|column| value::<N, R>(column, arc, head)),
        );
    }
    rows
}
