//! The auxiliary graph, with the resource extension function of each of its columns.

use rcsp_kernel::weights::encoding::{Arithmetic, Encoded};

use super::column::{ColumnRule, NodeValues};

/// Walks of up to this many arcs go unchecked for cycles, where a resource limits their number. A
/// higher depth lets fewer passes end in cuts that prove nothing, and lets more walks run in circles.
pub(crate) const UNCHECKED_DEPTH: u32 = 100;

pub(crate) struct Graph<N> {
    pub(crate) nodes: u32,
    /// The network's nodes come before the start, and only the sink after it.
    pub(crate) start: u32,
    /// `NONE` if every node is a target.
    pub(crate) sink: u32,
    /// The network's node that the start copies.
    pub(crate) source: u32,
    pub(crate) revisits: bool,
    /// Tail and head of each arc, and the network's arc behind it.
    pub(crate) ends: Vec<[u32; 2]>,
    pub(crate) origins: Vec<u32>,
    pub(crate) rules: Vec<ColumnRule<N>>,
    /// The row at the start.
    pub(crate) first_row: Vec<N>,
    /// A row for each arc.
    pub(super) arc_values: Vec<N>,
    /// By column, and then by node; empty for a column that has them on its arcs.
    pub(super) node_values: Vec<Vec<NodeValues<N>>>,
}

impl<N: Encoded> Graph<N> {
    /// Without revisits, no walk that a pass keeps has more arcs than this.
    pub(crate) fn longest_walk(&self) -> u32 {
        self.nodes + UNCHECKED_DEPTH
    }

    #[inline]
    fn parts(&self, column: usize, arc: u32) -> (&ColumnRule<N>, N, Option<&NodeValues<N>>) {
        let rule = &self.rules[column];
        let at_head = rule
            .at_nodes
            .then(|| &self.node_values[column][self.ends[arc as usize][1] as usize]);
        (
            rule,
            self.arc_values[arc as usize * self.rules.len() + column],
            at_head,
        )
    }

    /// A column's value after `arc` and service at its head, adding exactly as the final walk does.
    /// Every step here is monotone in `value`, which is what dominance rests on.
    #[inline(always)]
    pub(crate) fn forward(&self, column: usize, value: N, arc: u32) -> Option<N> {
        let (rule, amount, at_head) = self.parts(column, arc);
        let total = rule
            .arithmetic
            .add(if rule.negated { -value } else { value }, amount);
        Some(rule.store(at_head.map_or(Some(total), |node| rule.serve(total, node))?))
    }

    /// The inverse of [`forward`](Self::forward) for a column that is not negated. `value` is minus
    /// the most that the column may hold after the arc; the result, minus the most before it.
    #[inline]
    pub(crate) fn backward(&self, column: usize, value: N, arc: u32) -> Option<N> {
        let (rule, amount, at_head) = self.parts(column, arc);
        let mut room = -value;
        if let Some(node) = at_head {
            room = Some(rule.arithmetic.room(room, node.amount).min(node.latest))
                .filter(|&room| room >= node.earliest)?;
        }
        Some(-rule.arithmetic.room(room, amount)).filter(|&value| value != N::MAX)
    }

    /// `rest` plus what `arc` and its head add to a column, waiting aside.
    #[inline(always)]
    pub(crate) fn prepend(&self, column: usize, rest: N, arc: u32) -> N {
        let (rule, amount, at_head) = self.parts(column, arc);
        rule.arithmetic.add(
            at_head.map_or(rest, |node| rule.arithmetic.add(rest, node.amount)),
            amount,
        )
    }

    /// What `arc` and its head add to a column, waiting aside.
    pub(crate) fn terms(&self, column: usize, arc: u32) -> [N; 2] {
        let (_, amount, at_head) = self.parts(column, arc);
        [at_head.map_or(N::ZERO, |node| node.amount), amount]
    }

    /// Whether going round `cycle` lowers the cost by more than the rounding of its own weights, as
    /// 0.3 - 0.1 - 0.2 does not. No other weight has a say in that.
    pub(crate) fn is_negative_cycle(&self, cycle: impl Iterator<Item = u32>) -> bool {
        let arithmetic = self.rules[0].arithmetic;
        let terms = cycle.flat_map(|arc| self.terms(0, arc));
        if arithmetic == Arithmetic::Integer {
            return terms.fold(N::ZERO, N::plus) < N::ZERO;
        }
        let (mut sum, mut rounding) = (0.0, 0.0);
        for term in terms
            .map(|term| arithmetic.approx(term))
            .filter(|&term| term != 0.0)
        {
            sum += term;
            rounding += term.abs() * arithmetic.epsilon() + f64::abs(sum) * f64::EPSILON;
        }
        sum == f64::NEG_INFINITY || sum < -rounding
    }

    /// The cost of a path from the start, added up in its own order.
    pub(crate) fn cost(&self, arcs: &[u32]) -> Option<N> {
        arcs.iter()
            .try_fold(self.first_row[0], |cost, &arc| self.forward(0, cost, arc))
    }
}
