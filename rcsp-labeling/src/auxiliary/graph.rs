//! The auxiliary graph, with the resource extension function of each of its columns.

use rcsp_kernel::rules::column::{ColumnRule, Kind};
use rcsp_kernel::rules::custom::States;
use rcsp_kernel::rules::via::Via;
use rcsp_kernel::rules::windows::Service;
use rcsp_kernel::weights::encoding::{Arithmetic, Encoded, encode_float};

/// Walks of up to this many arcs go unchecked for cycles, where a resource limits their number. A
/// higher depth lets fewer passes end in cuts that prove nothing, and lets more walks run in circles.
pub(crate) const UNCHECKED_DEPTH: u32 = 100;

pub(crate) struct Graph<N> {
    pub(crate) nodes: u32,
    /// The node at which paths start. The subgraph's nodes come before it, and only the sink after it.
    pub(crate) start: u32,
    /// The node at which paths end, or `NONE` if every node is a target.
    pub(crate) sink: u32,
    /// The node that the start copies.
    pub(crate) source: u32,
    pub(crate) revisits: bool,
    /// How often a path can come to one node, if there are no revisits. That is once, except on ng-routes.
    pub(crate) most_visits: f64,
    /// Tail and head of each arc, and the network's arc behind it.
    pub(crate) ends: Vec<[u32; 2]>,
    pub(crate) origins: Vec<u32>,
    /// The network's node behind each node.
    pub(crate) node_origins: Vec<u32>,
    /// The rule of each column. The columns of the via nodes come last.
    pub(crate) rules: Vec<ColumnRule<N>>,
    pub(crate) via: Via,
    /// The row at the start.
    pub(crate) first_row: Vec<N>,
    /// A row for each arc.
    pub(super) arc_values: Vec<N>,
    /// What each node does to each column, by column and then by node. It is empty for a column that has the nodes'
    /// amounts on its arcs.
    pub(super) services: Vec<Vec<Service<N>>>,
}

impl<N: Encoded> Graph<N> {
    /// Adds a column, but for its values on arcs. `first` is its total on leaving the start.
    pub(super) fn add_column(&mut self, rule: ColumnRule<N>, first: N, services: Vec<Service<N>>) {
        self.first_row.push(rule.store(first));
        self.services.push(services);
        self.rules.push(rule);
    }

    /// Without revisits, no walk that a pass keeps has more arcs than this.
    pub(crate) fn longest_walk(&self) -> f64 {
        f64::from(self.nodes + UNCHECKED_DEPTH) * self.most_visits
    }

    /// The least and the most that its window lets a column hold on leaving `node`.
    pub(crate) fn window(&self, column: usize, node: u32) -> [N; 2] {
        let (rule, at_nodes) = (&self.rules[column], &self.services[column]);
        let Some(service) = at_nodes.get(node as usize) else {
            return [-N::MAX, N::MAX];
        };
        let range = service.range_after(rule.arithmetic);
        range.map(|end| end.max(rule.floor))
    }

    /// The nodes at which a path can come to touch the via node at this `position`.
    pub(crate) fn copies_of_via(&self, position: usize) -> Vec<u32> {
        let is_copy = |&node: &u32| {
            node != self.start && self.via.is_at(position, self.node_origins[node as usize])
        };
        (0..self.nodes).filter(is_copy).collect()
    }

    /// The resource extension functions: writes the row after `arc`, unless that breaks a window or one
    /// of `most`, which are the upper bounds at its head.
    #[inline(always)]
    pub(crate) fn extend(&self, from: &[N], arc: u32, most: &[N], to: &mut [N]) -> Option<()> {
        for column in 1..to.len() {
            to[column] = self
                .forward(column, from[column], arc)
                .filter(|&value| value <= most[column])?;
        }
        to[0] = match from[0] {
            unbounded if unbounded == -N::MAX => unbounded,
            cost => self.forward(0, cost, arc)?,
        };
        Some(())
    }

    /// Whether a path may end with `row`.
    pub(crate) fn is_within_limits(&self, row: &[N]) -> bool {
        row.iter()
            .zip(&self.rules)
            .all(|(&value, rule)| value <= rule.limit)
    }

    /// `cost` after a custom resource has `added` to it.
    #[inline]
    pub(crate) fn add_cost(&self, cost: N, added: f64) -> N {
        match self.rules[0].arithmetic {
            _ if added == 0.0 => cost,
            Arithmetic::Integer => cost.plus(N::from_i64(added as i64)),
            float => float.add(cost, encode_float(added)),
        }
    }

    #[inline]
    fn parts(&self, column: usize, arc: u32) -> (&ColumnRule<N>, N, Option<&Service<N>>) {
        let rule = &self.rules[column];
        let at_head = rule
            .at_nodes
            .then(|| &self.services[column][self.ends[arc as usize][1] as usize]);
        let amount = self.arc_values[arc as usize * self.rules.len() + column];
        (rule, amount, at_head)
    }

    /// A column's value after `arc` and service at its head, adding exactly as the final walk does.
    /// Every step here is monotone in `value`, which is what dominance rests on.
    #[inline(always)]
    pub(crate) fn forward(&self, column: usize, value: N, arc: u32) -> Option<N> {
        let (rule, amount, at_head) = self.parts(column, arc);
        let total = rule
            .arithmetic
            .add(if rule.negated { -value } else { value }, amount);
        Some(rule.store(match at_head {
            Some(service) => rule.serve(total, service)?,
            None if matches!(rule.kind, Kind::ViaInOrder) => {
                let head = self.ends[arc as usize][1];
                self.via
                    .count_after(total, self.node_origins[head as usize])
            }
            None => total,
        }))
    }

    /// The inverse of [`forward`](Self::forward) for a column that is not negated. `value` is minus
    /// the most that the column may hold after the arc; the result, minus the most before it.
    #[inline]
    pub(crate) fn backward(&self, column: usize, value: N, arc: u32) -> Option<N> {
        let (rule, amount, at_head) = self.parts(column, arc);
        Some(-rule.room_before(-value, amount, at_head)?).filter(|&value| value != N::MAX)
    }

    /// `rest` plus what `arc` and its head add to a column, waiting aside.
    ///
    /// A float stops at its greatest value. The sum from the source may fit where this one does not, and
    /// infinity would then be no lower bound.
    #[inline(always)]
    pub(crate) fn prepend(&self, column: usize, rest: N, arc: u32) -> N {
        let (rule, amount, at_head) = self.parts(column, arc);
        let add = |a: N, b: N| rule.arithmetic.add(a, b).min(rule.arithmetic.largest());
        add(at_head.map_or(rest, |node| add(rest, node.amount)), amount)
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
        let terms = terms.map(|term| arithmetic.approx(term));
        for term in terms.filter(|&term| term != 0.0) {
            sum += term;
            rounding += term.abs() * arithmetic.epsilon() + f64::abs(sum) * f64::EPSILON;
        }
        sum == f64::NEG_INFINITY || sum < -rounding
    }

    /// The cost of a walk from the start to the sink, if it keeps every window, limit and custom resource.
    pub(crate) fn cost(
        &self,
        arcs: &[u32],
        mut states: Option<&mut (dyn States + '_)>,
    ) -> Option<N> {
        for (column, rule) in self.rules.iter().enumerate().skip(1) {
            let total = arcs.iter().try_fold(self.first_row[column], |total, &arc| {
                self.forward(column, total, arc)
            });
            total.filter(|&total| total <= rule.limit)?;
        }
        if states.as_mut().is_some_and(|states| !states.start()) {
            return None;
        }
        let mut cost = self.first_row[0];
        for (from, &arc) in (0..).zip(arcs) {
            cost = self.forward(0, cost, arc)?;
            if let Some(states) = &mut states {
                let added = states.extend(from, self.origins[arc as usize], from + 1)?;
                cost = self.add_cost(cost, added);
            }
        }
        states
            .is_none_or(|states| states.accepts(arcs.len() as u32))
            .then_some(cost)
    }

    /// The nodes that `arcs` lead to.
    pub(crate) fn heads(&self, arcs: &[u32]) -> Vec<u32> {
        arcs.iter().map(|&arc| self.ends[arc as usize][1]).collect()
    }
}
