//! The columns of a label's row: the cost, and one or two for each resource that matters.

use rcsp_core::Weight;
use rcsp_core::search::Column;
use rcsp_kernel::weights::encoding::{Arithmetic, Encoded, encode, encode_float};

/// What a column's total is.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind<N> {
    Sum,
    /// What a battery of this capacity lacks.
    Battery(N),
    /// Whether one via node has been touched.
    Via,
    /// How many of the via nodes have been touched in order.
    ViaInOrder,
}

/// How one column changes along a path, and what it must end at.
#[derive(Clone, Copy)]
pub(crate) struct ColumnRule<N> {
    pub(crate) arithmetic: Arithmetic,
    pub(crate) kind: Kind<N>,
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
    pub(super) fn new<W: Weight>(column: &Column<W>, capacity: Option<N>) -> Self {
        let windows = column.has_windows() || capacity.is_some();
        Self {
            arithmetic: Arithmetic::of::<W>(),
            kind: capacity.map_or(Kind::Sum, Kind::Battery),
            negated: false,
            limit: N::MAX,
            ceiling: N::MAX,
            monotone: !column.has_negatives(),
            windows,
            at_nodes: windows || (column.has_node_values() && W::EPSILON > 0.0),
            restricts: false,
            objective: false,
            typical: 0.0,
        }
    }

    /// The columns of one resource, given its limits, its capacity and whether it is an axis of the front.
    pub(super) fn of_resource<W: Weight>(
        column: &Column<W>,
        nodes: u32,
        [most, least, capacity]: [Option<N>; 3],
        objective: bool,
    ) -> Vec<Self> {
        let base = Self::new(column, capacity);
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

    /// A count that must reach `least`, and goes no further.
    pub(super) fn of_via(kind: Kind<N>, least: usize) -> Self {
        let (least, is_in_order) = (N::from_i64(least as i64), kind == Kind::ViaInOrder);
        Self {
            arithmetic: Arithmetic::Integer,
            kind,
            negated: true,
            limit: -least,
            ceiling: least,
            monotone: true,
            // As with waiting, what it gains at a node depends on what it holds.
            windows: is_in_order,
            at_nodes: is_in_order,
            restricts: true,
            objective: false,
            typical: 0.0,
        }
    }

    pub(crate) fn is_via(&self) -> bool {
        matches!(self.kind, Kind::Via | Kind::ViaInOrder)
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

    /// The total after waiting and service at a node; `None` if its window has closed, or a battery has run
    /// out. No window of a battery opens below zero.
    #[inline]
    pub(super) fn serve(&self, arrival: N, node: &NodeValues<N>) -> Option<N> {
        let start = arrival.max(node.earliest);
        let total = (start <= node.latest).then(|| self.arithmetic.add(start, node.amount))?;
        match self.kind {
            Kind::Battery(capacity) => (arrival.max(total) <= capacity).then(|| total.max(N::ZERO)),
            _ => Some(total),
        }
    }

    /// The least that a total can be at any time.
    pub(super) fn floor(&self) -> N {
        match self.kind {
            Kind::Battery(_) => N::ZERO,
            _ => -N::MAX,
        }
    }

    /// The most that a total may be at any time, given that it may be `most` otherwise.
    #[inline]
    pub(super) fn within_capacity(&self, most: N) -> Option<N> {
        match self.kind {
            Kind::Battery(capacity) => (most >= N::ZERO).then(|| most.min(capacity)),
            _ => Some(most),
        }
    }

    /// What the column holds for a total.
    #[inline]
    pub(super) fn store(&self, total: N) -> N {
        let total = total.min(self.ceiling);
        if self.negated { -total } else { total }
    }
}
