//! The columns of a label's row: the cost, and one or two for each resource that matters.

use rcsp_core::Weight;
use rcsp_core::search::Column;
use rcsp_kernel::weights::encoding::{Arithmetic, Encoded, encode, encode_float};

/// How one column changes along a path, and what it must end at.
#[derive(Clone, Copy)]
pub(crate) struct ColumnRule<N> {
    pub(crate) arithmetic: Arithmetic,
    /// The column holds minus the total.
    pub(crate) negated: bool,
    /// The most that the column may hold at the end.
    pub(crate) limit: N,
    /// Totals above this count as this, because no window or limit can tell them apart.
    ceiling: N,
    /// The total never falls.
    pub(crate) monotone: bool,
    pub(crate) windows: bool,
    /// Nodes change the total in a way that cannot be folded into the arcs.
    pub(super) at_nodes: bool,
    /// The column restricts paths, rather than only being compared.
    pub(crate) restricts: bool,
    /// The column is an axis of the Pareto front.
    pub(crate) objective: bool,
    /// The mean size of a step along an arc and through its head; zero only if nothing is used.
    pub(crate) typical: f64,
}

/// A column's window and amount at one node.
#[derive(Clone, Copy)]
pub(super) struct NodeValues<N> {
    pub(super) earliest: N,
    pub(super) latest: N,
    pub(super) amount: N,
}

impl<N: Encoded> ColumnRule<N> {
    pub(super) fn new<W: Weight>(column: &Column<W>) -> Self {
        Self {
            arithmetic: Arithmetic::of::<W>(),
            negated: false,
            limit: N::MAX,
            ceiling: N::MAX,
            monotone: !column.has_negatives(),
            windows: column.has_windows(),
            at_nodes: column.has_windows() || (column.has_node_values() && W::EPSILON > 0.0),
            restricts: false,
            objective: false,
            typical: 0.0,
        }
    }

    /// The columns of one resource, given its limits and whether it is an axis of the front.
    pub(super) fn of_resource<W: Weight>(
        column: &Column<W>,
        nodes: u32,
        most: Option<N>,
        least: Option<N>,
        objective: bool,
    ) -> Vec<Self> {
        let base = Self::new(column);
        let last_close: Option<N> = (0..if base.windows { nodes } else { 0 })
            .filter_map(|node| column.window(node).latest().map(encode))
            .max();
        // A total that never falls stays late once it is past the last window, and stays enough
        // once it has reached the lower limit.
        let ceiling = |at: N| if base.monotone { at } else { N::MAX };
        let upper = match most {
            Some(limit) => Some(Self {
                limit,
                restricts: true,
                objective,
                ..base
            }),
            None => last_close.map(|close| Self {
                ceiling: ceiling(base.arithmetic.above(close)),
                restricts: true,
                ..base
            }),
        };
        let compared = (objective && most.is_none()).then_some(Self { objective, ..base });
        let lower = least.map(|least| Self {
            negated: true,
            limit: -least,
            ceiling: ceiling(least),
            restricts: true,
            ..base
        });
        [upper, compared, lower].into_iter().flatten().collect()
    }

    /// Whether the column holds a total with upper bounds that never falls.
    pub(crate) fn only_grows(&self) -> bool {
        self.restricts && self.monotone && !self.negated
    }

    /// A lower bound on the final total of a path that holds `value` and has `to_go` to gain.
    /// Floats, which must not be negative, leave a margin for the order of their additions.
    pub(crate) fn at_least(&self, value: N, to_go: N, nodes: u32) -> N {
        match self.arithmetic {
            Arithmetic::Integer => value.plus(to_go),
            float => {
                let sum = (float.approx(value) + float.approx(to_go)).min(f64::from(f32::MAX));
                let margin = 2.0 * f64::from(nodes) * float.epsilon();
                value.max(encode_float(sum * (1.0 - margin).max(0.0)))
            }
        }
    }

    /// The total after waiting and service at a node; `None` if its window has closed.
    #[inline]
    pub(super) fn serve(&self, arrival: N, node: &NodeValues<N>) -> Option<N> {
        let start = arrival.max(node.earliest);
        (start <= node.latest).then(|| self.arithmetic.add(start, node.amount))
    }

    /// What the column holds for a total.
    #[inline]
    pub(super) fn store(&self, total: N) -> N {
        let total = total.min(self.ceiling);
        if self.negated { -total } else { total }
    }
}
