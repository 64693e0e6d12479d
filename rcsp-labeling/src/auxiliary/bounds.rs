//! Bounds on each column alone, from shortest-path trees that allow negative values.

use std::ops::Range;

use rcsp_core::Stop;
use rcsp_core::search::Dijkstra;
use rcsp_kernel::NONE;
use rcsp_kernel::graph::adjacency::{Adjacency, topological_ranks};
use rcsp_kernel::graph::direction::Direction;
use rcsp_kernel::meter::Meter;
use rcsp_kernel::weights::encoding::{Arithmetic, Encoded};

use super::graph::Graph;

/// A tree that scans each node more often than this is taken to be caught in a negative cycle, and
/// gives no bounds. A higher limit would save a few slow trees, and waste more on such cycles.
const SCANS_PER_NODE: u64 = 8;
/// The queue's step for keys that are topological ranks: it gives each rank a bucket.
const RANK_STEP: f64 = 128.0;

pub(crate) struct ColumnBounds<'a, 'm, N> {
    graph: &'a Graph<N>,
    pub(crate) adjacency: [Adjacency; 2],
    /// A topological order, if the graph has no cycle.
    ranks: Option<Vec<u32>>,
    tree: Dijkstra<N>,
    pub(crate) meter: &'a mut Meter<'m>,
}

impl<'a, 'm, N: Encoded> ColumnBounds<'a, 'm, N> {
    pub(crate) fn new(graph: &'a Graph<N>, meter: &'a mut Meter<'m>) -> Self {
        let adjacency = Adjacency::both(graph.nodes, &graph.ends, 0..graph.ends.len() as u32);
        Self {
            graph,
            ranks: topological_ranks(&adjacency),
            adjacency,
            tree: Dijkstra::new(),
            meter,
        }
    }

    pub(crate) fn is_acyclic(&self) -> bool {
        self.ranks.is_some()
    }

    /// The least that a column can still gain from each node; `MAX` where no target is in reach.
    pub(crate) fn least_to_go(&mut self, column: usize) -> Result<Option<Vec<N>>, Stop> {
        self.least_to(column, self.targets())
    }

    /// The least that a column can still gain from each node, on the way to one of `roots`.
    pub(crate) fn least_to(
        &mut self,
        column: usize,
        roots: impl Iterator<Item = u32>,
    ) -> Result<Option<Vec<N>>, Stop> {
        let graph = self.graph;
        self.grow_to(roots, column, |rest, arc| {
            Some(graph.prepend(column, rest, arc))
        })
    }

    fn targets(&self) -> Range<u32> {
        match self.graph.sink {
            NONE => 0..self.graph.nodes,
            sink => sink..sink + 1,
        }
    }

    /// The least float cost from each node to a target, with every sum rounded down. Each lap of a negative cycle
    /// then lowers the values however large they are, so they settle only if there is no such cycle.
    pub(crate) fn least_cost_rounded_down(&mut self) -> Result<Option<Vec<N>>, Stop> {
        let graph = self.graph;
        self.grow_to(self.targets(), 0, |rest, arc| {
            let terms = graph.terms(0, arc);
            Some(terms.into_iter().fold(rest, Arithmetic::add_down))
        })
    }

    fn grow_to(
        &mut self,
        roots: impl Iterator<Item = u32>,
        column: usize,
        prepend: impl Fn(N, u32) -> Option<N>,
    ) -> Result<Option<Vec<N>>, Stop> {
        let arithmetic = self.graph.rules[column].arithmetic;
        let is_finite = |&rest: &N| arithmetic.approx(rest) > f64::NEG_INFINITY;
        let found = self.grow((Direction::Backward, roots), column, N::ZERO, prepend)?;
        Ok(found.filter(|rests| rests.iter().all(is_finite)))
    }

    /// For each node and column, the most that a label going in `direction` may hold there.
    ///
    /// Forward, that is the most from which the column alone can still reach a target in time and
    /// within its limit. Backward, a label must leave room for the least that the way from the
    /// start needs.
    pub(crate) fn upper_bounds(&mut self, direction: Direction) -> Result<Vec<N>, Stop> {
        let (graph, width) = (self.graph, self.graph.rules.len());
        let mut bounds = vec![N::MAX; graph.nodes as usize * width];
        for (column, rule) in graph.rules.iter().enumerate() {
            let found = match direction {
                _ if !rule.restricts || rule.negated => None,
                Direction::Forward => {
                    let step = |value, arc| graph.backward(column, value, arc);
                    let roots = (Direction::Backward, self.targets());
                    self.grow(roots, column, -rule.limit, step)?
                }
                Direction::Backward => {
                    let step = |value, arc| graph.forward(column, value, arc);
                    let roots = (Direction::Forward, graph.start..=graph.start);
                    self.grow(roots, column, graph.first_row[column], step)?
                }
            };
            let of_column = bounds[column..].iter_mut().step_by(width);
            of_column
                .zip(found.into_iter().flatten())
                .for_each(|(bound, value)| *bound = -value);
        }
        Ok(bounds)
    }

    /// Removes the arcs that no feasible path can use, and tells whether one of them has a negative
    /// cost. `forward` and `backward` are the two [`upper_bounds`](Self::upper_bounds).
    ///
    /// Extension is monotone. So if even the least value that can come to an arc's tail is too much
    /// at its head, every label's is.
    pub(crate) fn remove_unusable_arcs(&mut self, [forward, backward]: &[Vec<N>; 2]) -> bool {
        let (graph, width) = (self.graph, self.graph.rules.len());
        let is_usable = |&arc: &u32| {
            let [tail, head] = graph.ends[arc as usize].map(|node| node as usize * width);
            (1..width).all(|column| match -backward[tail + column] {
                unknown if unknown == -N::MAX => true,
                unreached if unreached == N::MAX => false,
                least => graph
                    .forward(column, least, arc)
                    .is_some_and(|value| value <= forward[head + column]),
            })
        };
        let (usable, unusable): (Vec<u32>, Vec<u32>) =
            (0..graph.ends.len() as u32).partition(is_usable);
        let is_negative = |&arc: &u32| graph.prepend(0, N::ZERO, arc) < N::ZERO;
        if !unusable.is_empty() {
            self.adjacency = Adjacency::both(graph.nodes, &graph.ends, usable.iter().copied());
            self.ranks = topological_ranks(&self.adjacency);
        }
        unusable.iter().any(is_negative)
    }

    /// The least value that `step` can bring to each node, or `None` if the values do not settle.
    /// This is label correcting: a node whose value falls is scanned again.
    fn grow(
        &mut self,
        (direction, roots): (Direction, impl Iterator<Item = u32>),
        column: usize,
        first: N,
        step: impl Fn(N, u32) -> Option<N>,
    ) -> Result<Option<Vec<N>>, Stop> {
        let (graph, rule, tree) = (self.graph, &self.graph.rules[column], &mut self.tree);
        let key = |node: u32, value: N| match (&self.ranks, direction) {
            (Some(ranks), Direction::Forward) => f64::from(ranks[node as usize]),
            (Some(ranks), Direction::Backward) => -f64::from(ranks[node as usize]),
            (None, _) => rule.arithmetic.approx(value),
        };
        let key_step = self.ranks.as_ref().map_or(rule.typical, |_| RANK_STEP);
        tree.reset(graph.nodes, key_step);
        roots.for_each(|root| tree.start(root, first, key(root, first)));
        self.meter.counters.trees += 1;
        let mut scans_left = SCANS_PER_NODE * u64::from(graph.nodes);
        while let Some((node, value)) = tree.pop() {
            self.meter.budget.poll(|| 0)?;
            self.meter.counters.nodes_scanned += 1;
            scans_left -= 1;
            if scans_left == 0 {
                return Ok(None);
            }
            for &(arc, other) in self.adjacency[direction as usize].of(node) {
                if let Some(next) = step(value, arc) {
                    tree.relax(arc, other, next, |_| key(other, next));
                }
            }
        }
        let value = |node| tree.label(node).copied().unwrap_or(N::MAX);
        Ok(Some((0..graph.nodes).map(value).collect()))
    }
}
