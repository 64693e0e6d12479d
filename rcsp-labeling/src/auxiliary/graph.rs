//! A problem in one form: a start, a sink, and columns whose values are better when less.
//!
//! The start and the sink are copies of the source and the target, so tours, end-only nodes and
//! revisits differ only in which arcs exist. Column 0 is the cost. A resource gets one column for
//! its upper bounds and another, negated, for its lower limit; a label then dominates another only
//! if it is no worse for both.

use std::ops::Range;

use rcsp_core::search::{Column, Problem};
use rcsp_core::{Feature, Weight};
use rcsp_kernel::bounds::reduced_graph::Direction;
use rcsp_kernel::weights::encoding::{Arithmetic, Encoded, encode, encode_float};
use rcsp_kernel::{NONE, group};

/// How one column changes along a path, and what it must end at.
#[derive(Clone, Copy)]
pub(crate) struct Rule<N> {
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
    at_nodes: bool,
    /// The column restricts paths, rather than only being compared.
    pub(crate) restricts: bool,
    /// The column is an axis of the Pareto front.
    pub(crate) objective: bool,
    /// The mean size of a step along an arc and through its head; zero only if nothing is used.
    pub(crate) typical: f64,
}

#[derive(Clone, Copy)]
struct AtNode<N> {
    earliest: N,
    latest: N,
    amount: N,
}

pub(crate) struct Graph<N> {
    pub(crate) nodes: u32,
    pub(crate) start: u32,
    /// `NONE` if every node is a target.
    pub(crate) sink: u32,
    /// The network's node that the start copies.
    pub(crate) source: u32,
    pub(crate) revisits: bool,
    /// Tail and head of each arc, and the network's arc behind it.
    pub(crate) ends: Vec<[u32; 2]>,
    pub(crate) origin: Vec<u32>,
    pub(crate) rules: Vec<Rule<N>>,
    /// The row at the start; `None` if a window there has already closed.
    pub(crate) first_row: Option<Vec<N>>,
    values: Vec<N>,
    at_nodes: Vec<Vec<AtNode<N>>>,
}

/// The arcs that a search in one direction follows from each node.
pub(crate) struct Adjacency {
    first: Vec<u32>,
    /// Each arc with the node that it leads to.
    pub(crate) arcs: Vec<(u32, u32)>,
}

impl Adjacency {
    #[inline]
    pub(crate) fn positions(&self, node: u32) -> Range<u32> {
        self.first[node as usize]..self.first[node as usize + 1]
    }

    pub(crate) fn of(&self, node: u32) -> &[(u32, u32)] {
        let positions = self.positions(node);
        &self.arcs[positions.start as usize..positions.end as usize]
    }
}

impl<N: Encoded> Graph<N> {
    pub(crate) fn new<C: Weight, R: Weight>(
        problem: &Problem<'_, C, R>,
        objectives: &[usize],
        to_all: bool,
    ) -> Self {
        let network = problem.network();
        let count = network.node_count();
        let mut graph = Self {
            nodes: count + 2,
            start: count,
            sink: if to_all { NONE } else { count + 1 },
            source: problem.source(),
            revisits: problem.features().contains(Feature::Revisits),
            ends: Vec::new(),
            origin: Vec::new(),
            rules: Vec::new(),
            first_row: Some(Vec::new()),
            values: Vec::new(),
            at_nodes: Vec::new(),
        };
        graph.add_arcs(problem);
        let mut columns =
            vec![graph.add_column(problem, network.costs(), Rule::new(network.costs()))];
        for (resource, column) in network.resources().iter().enumerate() {
            let limit = |limits: &[rcsp_core::search::Limit<'_, R>]| {
                limits
                    .iter()
                    .find(|l| l.resource() == resource)
                    .map(|l| encode::<N, R>(l.value()))
            };
            let rules = Rule::of_resource(
                column,
                count,
                limit(problem.limits()),
                limit(problem.lower_limits()),
                objectives.contains(&resource),
            );
            columns.extend(
                rules
                    .into_iter()
                    .map(|rule| graph.add_column(problem, column, rule)),
            );
        }
        graph.values = (0..graph.ends.len())
            .flat_map(|arc| columns.iter().map(move |column| column[arc]))
            .collect();
        graph
    }

    fn add_arcs<C: Weight, R: Weight>(&mut self, problem: &Problem<'_, C, R>) {
        let (network, source) = (problem.network(), problem.source());
        let target = if self.sink == NONE {
            NONE
        } else {
            problem.target()
        };
        let tour = problem.features().contains(Feature::Tours);
        let inner = |node: u32| {
            !network.is_end_only(node) && (self.revisits || (node != source && node != target))
        };
        for arc in network.arcs() {
            let (tail, head) = (network.tail(arc), network.head(arc));
            if tail == head && !self.revisits {
                continue;
            }
            for from in [
                (tail == source).then_some(self.start),
                inner(tail).then_some(tail),
            ]
            .into_iter()
            .flatten()
            {
                // A tour that has only looped at its depot has not left it yet.
                let stays = tour && from == self.start && head == source;
                let ends_here = self.sink == NONE && head != source;
                let on =
                    (inner(head) || ends_here).then_some(if stays { self.start } else { head });
                for to in [on, (head == target && !stays).then_some(self.sink)]
                    .into_iter()
                    .flatten()
                {
                    self.ends.push([from, to]);
                    self.origin.push(arc);
                }
            }
        }
    }

    /// Returns the column's value on each arc.
    fn add_column<C: Weight, R: Weight, W: Weight>(
        &mut self,
        problem: &Problem<'_, C, R>,
        column: &Column<W>,
        mut rule: Rule<N>,
    ) -> Vec<N> {
        let returns = problem.features().contains(Feature::Tours);
        let at_node = |node: u32| {
            let original = if node < self.start {
                node
            } else if node == self.start {
                problem.source()
            } else {
                problem.target()
            };
            let window = column.window(original);
            AtNode {
                earliest: window.earliest().map_or(-N::MAX, encode),
                latest: window.latest().map_or(N::MAX, encode),
                amount: if returns && node == self.sink {
                    N::ZERO
                } else {
                    encode(column.node(original))
                },
            }
        };
        let folds = column.has_node_values() && !rule.at_nodes;
        let value = |(&arc, &[_, head]): (&u32, &[u32; 2])| {
            let own: N = encode(column.arc(arc));
            if folds {
                own.plus(at_node(head).amount)
            } else {
                own
            }
        };
        let values = self.origin.iter().zip(&self.ends).map(value).collect();
        let size = |(&arc, &[_, head]): (&u32, &[u32; 2])| {
            column.arc(arc).approx().abs() + rule.arithmetic.approx(at_node(head).amount).abs()
        };
        let count = self.origin.len().max(1) as f64;
        rule.typical = self
            .origin
            .iter()
            .zip(&self.ends)
            .map(|step| size(step) / count)
            .sum();

        let first = rule
            .serve(N::ZERO, &at_node(self.start))
            .map(|total| rule.store(total));
        self.at_nodes.push(if rule.at_nodes {
            (0..self.nodes).map(at_node).collect()
        } else {
            Vec::new()
        });
        self.first_row = self
            .first_row
            .take()
            .zip(first)
            .map(|(row, first)| [row, vec![first]].concat());
        self.rules.push(rule);
        values
    }

    /// The arcs for a search in `direction`.
    pub(crate) fn adjacency(&self, direction: Direction) -> Adjacency {
        let from = usize::from(direction == Direction::Backward);

        let (first, arcs) = group(self.nodes as usize, 0..self.ends.len() as u32, |arc| {
            self.ends[arc as usize][from] as usize
        });
        Adjacency {
            first,
            arcs: arcs
                .into_iter()
                .map(|arc| (arc, self.ends[arc as usize][1 - from]))
                .collect(),
        }
    }

    #[inline]
    fn parts(&self, column: usize, arc: u32) -> (&Rule<N>, N, Option<&AtNode<N>>) {
        let rule = &self.rules[column];
        let at_head = rule
            .at_nodes
            .then(|| &self.at_nodes[column][self.ends[arc as usize][1] as usize]);
        (
            rule,
            self.values[arc as usize * self.rules.len() + column],
            at_head,
        )
    }

    /// A column's value after `arc` and service at its head, adding exactly as the final walk does.
    /// Every step here is monotone in `value`, which is what dominance rests on.
    #[inline]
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
    #[inline]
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
            .try_fold(self.first_row.as_ref()?[0], |cost, &arc| {
                self.forward(0, cost, arc)
            })
    }
}

impl<N: Encoded> Rule<N> {
    fn new<W: Weight>(column: &Column<W>) -> Self {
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

    fn of_resource<W: Weight>(
        column: &Column<W>,
        nodes: u32,
        most: Option<N>,
        least: Option<N>,
        objective: bool,
    ) -> Vec<Self> {
        let plain = Self::new(column);
        let last_close: Option<N> = (0..if plain.windows { nodes } else { 0 })
            .filter_map(|node| column.window(node).latest().map(encode))
            .max();
        // A total that never falls stays late once it is past the last window, and stays enough
        // once it has reached the lower limit.
        let ceiling = |at: N| if plain.monotone { at } else { N::MAX };
        let upper = match most {
            Some(limit) => Some(Self {
                limit,
                restricts: true,
                objective,
                ..plain
            }),
            None => last_close.map(|close| Self {
                ceiling: ceiling(plain.arithmetic.above(close)),
                restricts: true,
                ..plain
            }),
        };
        let compared = (objective && most.is_none()).then_some(Self { objective, ..plain });
        let lower = least.map(|least| Self {
            negated: true,
            limit: -least,
            ceiling: ceiling(least),
            restricts: true,
            ..plain
        });
        [upper, compared, lower].into_iter().flatten().collect()
    }

    /// How far, as a ratio, a sum of `terms` values can be moved by rounding.
    pub(crate) fn rounding(&self, terms: u32) -> f64 {
        2.0 * f64::from(terms) * self.arithmetic.epsilon()
    }

    /// A lower bound on the final total of a path that holds `value` and has `to_go` to gain.
    /// Floats, which must not be negative, leave a margin for the order of their additions.
    pub(crate) fn at_least(&self, value: N, to_go: N, nodes: u32) -> N {
        match self.arithmetic {
            Arithmetic::Integer => value.plus(to_go),
            float => {
                let sum = (float.approx(value) + float.approx(to_go)).min(f64::from(f32::MAX));
                value.max(encode_float(sum * (1.0 - self.rounding(nodes)).max(0.0)))
            }
        }
    }

    #[inline]
    fn serve(&self, arrival: N, node: &AtNode<N>) -> Option<N> {
        let start = arrival.max(node.earliest);
        (start <= node.latest).then(|| self.arithmetic.add(start, node.amount))
    }

    #[inline]
    fn store(&self, total: N) -> N {
        let total = total.min(self.ceiling);
        if self.negated { -total } else { total }
    }
}
