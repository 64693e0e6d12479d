//! Bounds on each column alone, from shortest-path trees that allow negative values.

use rcsp_core::search::{Budget, Dijkstra};
use rcsp_core::{Counters, Stop};
use rcsp_kernel::NONE;
use rcsp_kernel::bounds::reduced_graph::Direction;
use rcsp_kernel::weights::encoding::{Arithmetic, Encoded};

use crate::auxiliary::graph::{Adjacency, Graph};

/// A tree that scans each node more often than this is taken to be caught in a negative cycle.
/// Giving up on a tree only costs its bounds.
const SCANS_A_NODE: u64 = 8;

pub(crate) struct Trees<'a, N> {
    graph: &'a Graph<N>,
    pub(crate) adjacency: [Adjacency; 2],
    /// A topological order, if the graph has no cycle.
    ranks: Option<Vec<u32>>,
    search: Dijkstra<N>,
    budget: Budget<'a>,
    pub(crate) counters: Counters,
}

impl<'a, N: Encoded> Trees<'a, N> {
    pub(crate) fn new(graph: &'a Graph<N>, budget: Budget<'a>) -> Self {
        let [forward, backward] =
            [Direction::Forward, Direction::Backward].map(|direction| graph.adjacency(direction));
        let mut waiting: Vec<usize> = (0..graph.nodes)
            .map(|node| backward.of(node).len())
            .collect();
        let mut ready: Vec<u32> = (0..graph.nodes)
            .filter(|&node| waiting[node as usize] == 0)
            .collect();
        let (mut ranks, mut ranked) = (vec![0; waiting.len()], 0);
        while let Some(node) = ready.pop() {
            ranks[node as usize] = ranked;
            ranked += 1;
            for &(_, head) in forward.of(node) {
                waiting[head as usize] -= 1;
                ready.extend((waiting[head as usize] == 0).then_some(head));
            }
        }
        Self {
            graph,
            adjacency: [forward, backward],
            ranks: (ranked == graph.nodes).then_some(ranks),
            search: Dijkstra::new(),
            budget,
            counters: Counters::default(),
        }
    }

    pub(crate) fn is_acyclic(&self) -> bool {
        self.ranks.is_some()
    }

    /// The least that a column can still gain from each node; `MAX` where no target is in reach.
    pub(crate) fn least_to_go(&mut self, column: usize) -> Result<Option<Vec<N>>, Stop> {
        let graph = self.graph;
        self.to_go(column, |rest, arc| graph.prepend(column, rest, arc))
    }

    /// The same for a float cost, with every sum rounded down. Each lap of a negative cycle then
    /// lowers the values however large they are, so they settle only if there is no such cycle.
    pub(crate) fn least_cost_rounded_down(&mut self) -> Result<Option<Vec<N>>, Stop> {
        let graph = self.graph;
        self.to_go(0, |rest, arc| {
            graph
                .terms(0, arc)
                .into_iter()
                .fold(rest, Arithmetic::add_down)
        })
    }

    fn to_go(
        &mut self,
        column: usize,
        prepend: impl Fn(N, u32) -> N,
    ) -> Result<Option<Vec<N>>, Stop> {
        let found = self.grow(Direction::Backward, column, N::ZERO, |rest, arc| {
            Some(prepend(rest, arc))
        })?;
        let arithmetic = self.graph.rules[column].arithmetic;
        Ok(found.filter(|rests| {
            rests
                .iter()
                .all(|&rest| arithmetic.approx(rest) > f64::NEG_INFINITY)
        }))
    }

    /// For each node and column, the most that a label going in `direction` may hold there.
    ///
    /// Forward, that is the most from which the column alone can still reach a target in time and
    /// within its limit. Backward, a label must leave room for the least that the way from the
    /// start needs.
    pub(crate) fn upper_bounds(&mut self, direction: Direction) -> Result<Vec<N>, Stop> {
        let (graph, width) = (self.graph, self.graph.rules.len());
        let mut upper_bounds = vec![N::MAX; graph.nodes as usize * width];
        for (column, rule) in graph
            .rules
            .iter()
            .enumerate()
            .filter(|(_, rule)| rule.restricts && !rule.negated)
        {
            let found = match (direction, &graph.first_row) {
                (Direction::Forward, _) => {
                    self.grow(Direction::Backward, column, -rule.limit, |value, arc| {
                        graph.backward(column, value, arc)
                    })?
                }
                (_, Some(row)) => {
                    self.grow(Direction::Forward, column, row[column], |value, arc| {
                        graph.forward(column, value, arc)
                    })?
                }
                (_, None) => None,
            };
            for (cap, value) in upper_bounds[column..]
                .iter_mut()
                .step_by(width)
                .zip(found.into_iter().flatten())
            {
                *cap = -value;
            }
        }
        Ok(upper_bounds)
    }

    /// The least value that `step` can bring to each node, or `None` if the values do not settle.
    fn grow(
        &mut self,
        direction: Direction,
        column: usize,
        first: N,
        step: impl Fn(N, u32) -> Option<N>,
    ) -> Result<Option<Vec<N>>, Stop> {
        let (graph, rule) = (self.graph, &self.graph.rules[column]);
        let adjacency = &self.adjacency[direction as usize];
        let (roots, sign) = match direction {
            Direction::Forward => (graph.start..graph.start + 1, 1.0),
            Direction::Backward if graph.sink == NONE => (0..graph.nodes, -1.0),
            Direction::Backward => (graph.sink..graph.sink + 1, -1.0),
        };
        let arithmetic: Arithmetic = rule.arithmetic;
        let key = |node: u32, value: N| {
            self.ranks.as_ref().map_or_else(
                || arithmetic.approx(value),
                |ranks| sign * f64::from(ranks[node as usize]),
            )
        };
        self.search.reset(
            graph.nodes,
            if self.ranks.is_some() {
                128.0
            } else {
                rule.typical
            },
        );
        roots.for_each(|root| self.search.start(root, first, key(root, first)));
        self.counters.trees += 1;
        let mut scans_left = SCANS_A_NODE * u64::from(graph.nodes);
        while let Some((node, value)) = self.search.pop() {
            self.budget.poll(|| 0)?;
            self.counters.nodes_scanned += 1;
            scans_left -= 1;
            if scans_left == 0 {
                return Ok(None);
            }
            for &(arc, other) in adjacency.of(node) {
                if let Some(next) = step(value, arc) {
                    self.search.relax(arc, other, next, |_| key(other, next));
                }
            }
        }
        Ok(Some(
            (0..graph.nodes)
                .map(|node| self.search.label(node).copied().unwrap_or(N::MAX))
                .collect(),
        ))
    }
}
