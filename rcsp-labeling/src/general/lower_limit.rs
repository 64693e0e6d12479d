//! The bound on the cost that a lower limit implies.
//!
//! For any multiplier m >= 0, a way on that must still use `need` costs at least m * need, plus the sum
//! of cost - m * amount over its arcs. An elementary path leaves each node at most once, so that sum
//! is at least what each node's best arc gives, where that is negative. With m the least ratio of cost
//! to amount, no arc is negative, and the bound holds for walks too.

use rcsp_core::Stop;
use rcsp_core::search::Budget;
use rcsp_kernel::graph::adjacency::Adjacency;
use rcsp_kernel::weights::encoding::{Arithmetic, Encoded};

use crate::auxiliary::graph::Graph;
use crate::auxiliary::margins::{MOST_MARGIN, as_bound, lowered, margin};

/// Any multiplier gives a bound. Higher ones than this could overflow.
const MOST_MULTIPLIER: f64 = 1e100;
/// Each further binary digit of the multiplier takes another scan of all arcs.
const MULTIPLIER_DIGITS: u32 = 7;

pub(super) struct LowerLimitBound<N> {
    /// No feasible path costs less; `MAX` if there is none.
    pub(super) at_start: N,
    /// The bound for each label. It is `None` if `at_start` says all, as when the cost is the resource itself.
    lagrangian: Option<Lagrangian>,
}

struct Lagrangian {
    column: usize,
    multiplier: f64,
    margin: f64,
    /// The most that leaving each node can gain, and the sum of that.
    gains: Vec<f64>,
    all_gains: f64,
}

impl<N: Encoded> LowerLimitBound<N> {
    /// Returns the highest of the lower limits' bounds. Waiting raises a total for free, so a column with windows
    /// gives none.
    pub(super) fn new(
        graph: &Graph<N>,
        arcs: &Adjacency,
        has_cycles: bool,
        budget: &Budget<'_>,
    ) -> Result<Option<Self>, Stop> {
        let mut bounds = Vec::new();
        for (column, rule) in graph.rules.iter().enumerate() {
            if !rule.negated || rule.windows || rule.is_via() {
                continue;
            }
            let is_same = |&(arc, _): &(u32, u32)| graph.terms(0, arc) == graph.terms(column, arc);
            let is_cost = rule.arithmetic == graph.rules[0].arithmetic
                && graph.first_row[0] >= -graph.first_row[column]
                && arcs.arcs.iter().all(is_same);
            let (at_start, lagrangian) = if !has_cycles && is_out_of_reach(graph, arcs, column) {
                (N::MAX, None)
            } else if is_cost {
                (-rule.limit, None)
            } else if let Some(own) = Lagrangian::new(graph, arcs, column, has_cycles, budget)? {
                (own.bound(graph, &graph.first_row, 0.0), Some(own))
            } else {
                continue;
            };
            bounds.push(Self {
                at_start,
                lagrangian,
            });
        }
        Ok(bounds.into_iter().max_by_key(|bound| bound.at_start))
    }

    /// Whether the bound depends on the label.
    pub(super) fn varies(&self) -> bool {
        self.lagrangian.is_some()
    }

    pub(super) fn gain(&self, node: u32) -> f64 {
        let lagrangian = self.lagrangian.as_ref();
        lagrangian.map_or(0.0, |own| own.gains[node as usize])
    }

    /// The bound for an elementary path with `row`, which has left nodes whose [gains](Self::gain) add up to
    /// `spent`.
    pub(super) fn at(&self, graph: &Graph<N>, row: &[N], spent: f64) -> N {
        let lagrangian = self.lagrangian.as_ref();
        lagrangian.map_or(self.at_start, |own| own.bound(graph, row, spent))
    }
}

impl Lagrangian {
    /// Finds the best multiplier. Returns `None` if rounding leaves no bound.
    fn new<N: Encoded>(
        graph: &Graph<N>,
        arcs: &Adjacency,
        column: usize,
        has_cycles: bool,
        budget: &Budget<'_>,
    ) -> Result<Option<Self>, Stop> {
        let arithmetic = [0, column].map(|column| graph.rules[column].arithmetic);
        let margin = margin(graph, column);
        if margin > MOST_MARGIN || (has_cycles && arithmetic != [Arithmetic::Integer; 2]) {
            return Ok(None);
        }
        let weigh = |&(arc, _): &(u32, u32)| {
            let terms = |at: usize, column| {
                graph
                    .terms(column, arc)
                    .map(|own| arithmetic[at].approx(own))
            };
            let cost = terms(0, 0).map(|term| lowered(term, margin));
            let amount = terms(1, column).map(|term| -lowered(-term, margin));
            [cost, amount].map(|terms| terms.iter().sum())
        };
        let weights: Vec<[f64; 2]> = arcs.arcs.iter().map(weigh).collect();
        // The margin has taken a weight beyond the greatest float, and zero times that is no number.
        if !weights.iter().flatten().all(|weight| weight.is_finite()) {
            return Ok(None);
        }
        let mut this = Self {
            column,
            multiplier: 0.0,
            margin,
            gains: vec![0.0; graph.nodes as usize],
            all_gains: 0.0,
        };
        let need = this.need(graph, &graph.first_row);
        let using = weights.iter().filter(|weights| weights[1] > 0.0);
        let ratios = using.map(|[cost, amount]| cost / amount);
        let least_ratio = lowered(ratios.fold(MOST_MULTIPLIER, f64::min), margin);
        let first = if least_ratio > 0.0 && need > 0.0 {
            least_ratio
        } else {
            0.0
        };
        // The bound is concave in the multiplier, so bisection on its slope finds the best.
        let (mut low, mut high) = (first.to_bits(), MOST_MULTIPLIER.to_bits());
        while !has_cycles && high - low > 1 << (f64::MANTISSA_DIGITS - MULTIPLIER_DIGITS) {
            budget.check(0)?;
            let middle = low.midpoint(high);
            let rises = this.set(f64::from_bits(middle), arcs, &weights) < need;
            *(if rises { &mut low } else { &mut high }) = middle;
        }
        this.set(f64::from_bits(low), arcs, &weights);
        Ok((this.all_gains.is_finite() && !(has_cycles && this.all_gains > 0.0)).then_some(this))
    }

    /// Takes a multiplier, and returns how much the nodes' best arcs use.
    fn set(&mut self, multiplier: f64, arcs: &Adjacency, weights: &[[f64; 2]]) -> f64 {
        let mut used = 0.0;
        for (node, gain) in (0..).zip(&mut self.gains) {
            let mut best = (0.0, 0.0);
            for position in arcs.positions(node) {
                let [cost, amount] = weights[position as usize];
                if multiplier * amount - cost > best.0 {
                    best = (multiplier * amount - cost, amount);
                }
            }
            (*gain, used) = (best.0, used + best.1);
        }
        (self.multiplier, self.all_gains) = (multiplier, self.gains.iter().sum());
        used
    }

    /// The least that a way on from `row` must use.
    fn need<N: Encoded>(&self, graph: &Graph<N>, row: &[N]) -> f64 {
        let rule = &graph.rules[self.column];
        lowered(rule.arithmetic.approx(-rule.limit), self.margin)
            + lowered(rule.arithmetic.approx(row[self.column]), self.margin)
    }

    fn bound<N: Encoded>(&self, graph: &Graph<N>, row: &[N], spent: f64) -> N {
        let arithmetic = graph.rules[0].arithmetic;
        let bound = lowered(arithmetic.approx(row[0]), self.margin)
            + self.multiplier * self.need(graph, row)
            - (self.all_gains * (1.0 + self.margin) - spent);
        as_bound(arithmetic, bound)
    }
}

/// Whether a path that left every node by its longest arc would still fall short.
fn is_out_of_reach<N: Encoded>(graph: &Graph<N>, arcs: &Adjacency, column: usize) -> bool {
    let (rule, margin) = (&graph.rules[column], margin(graph, column));
    let raised = |value: N| -lowered(-rule.arithmetic.approx(value), margin);
    let longest = |node| {
        arcs.of(node)
            .iter()
            .map(|&(arc, _)| graph.terms(column, arc).map(raised).iter().sum())
            .fold(0.0, f64::max)
    };
    let most = raised(-graph.first_row[column]) + (0..graph.nodes).map(longest).sum::<f64>();
    margin <= MOST_MARGIN && most < -raised(rule.limit)
}
