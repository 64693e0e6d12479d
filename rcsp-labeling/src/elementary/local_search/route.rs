//! A feasible path, and the moves that change it.
//!
//! Moves are weighed in `f64`, but one is made only after the graph's own walk has accepted it.

use fastrand::Rng;
use rcsp_kernel::weights::encoding::Encoded;

use super::steps::{Step, Steps};
use crate::auxiliary::graph::Graph;

/// How far chance may raise a node's merit while a route is filled, as a ratio. More gives more
/// varied routes, and worse ones.
const NOISE: f64 = 0.2;
/// The most of a route that a perturbation removes. More escapes further, and takes longer to refill.
const MOST_REMOVED_PERCENT: u32 = 60;

#[derive(Clone)]
pub(super) struct Route<'a, N> {
    graph: &'a Graph<N>,
    steps: &'a Steps,
    column: usize,
    /// From the start to the sink; none comes twice.
    nodes: Vec<u32>,
    pub(super) cost: N,
    /// What is left of the ordering column's limit.
    room: f64,
}

impl<'a, N: Encoded> Route<'a, N> {
    /// `None` unless the arcs exist and the path keeps every window and limit.
    pub(super) fn new(
        graph: &'a Graph<N>,
        steps: &'a Steps,
        column: usize,
        nodes: Vec<u32>,
    ) -> Option<Self> {
        let (mut cost, mut room) = (N::ZERO, 0.0);
        for (at, (&first, rule)) in graph.first_row.iter().zip(&graph.rules).enumerate().rev() {
            let last = steps
                .arcs(&nodes)
                .try_fold(first, |value, arc| graph.forward(at, value, arc?))
                .filter(|&last| last <= rule.limit)?;
            if at == 0 {
                cost = last;
            } else if at == column {
                room = rule.arithmetic.approx(rule.limit) - rule.arithmetic.approx(last);
            }
        }
        Some(Self {
            graph,
            steps,
            column,
            nodes,
            cost,
            room,
        })
    }

    pub(super) fn arcs(&self) -> Vec<u32> {
        self.steps.arcs(&self.nodes).flatten().collect()
    }

    fn edited(&self, edit: impl FnOnce(&mut Vec<u32>)) -> Option<Self> {
        let mut nodes = self.nodes.clone();
        edit(&mut nodes);
        Self::new(self.graph, self.steps, self.column, nodes)
    }

    fn outside(&self) -> impl Iterator<Item = u32> {
        (0..self.graph.start).filter(|node| !self.nodes.contains(node))
    }

    /// The position at which `node` adds least cost, and what it adds there.
    #[inline]
    fn cheapest_gap(&self, node: u32) -> (usize, Step) {
        let mut best = (1, Step::NO_ARC);
        for (gap, ends) in (1..).zip(self.nodes.windows(2)) {
            let detour = self.steps.detour(ends[0], node, ends[1]);
            if detour.cost < best.1.cost {
                best = (gap, detour);
            }
        }
        best
    }

    /// The route without a random stretch and, if it fits, with a random node.
    pub(super) fn perturbed(&self, rng: &mut Rng) -> Option<Self> {
        let inner = self.nodes.len() as u32 - 2;
        let count = rng.u32(0..=inner * MOST_REMOVED_PERCENT / 100);
        let first = 1 + rng.u32(0..=inner - count) as usize;
        let rest = self.edited(|nodes| drop(nodes.drain(first..first + count as usize)))?;
        let node = Some(rng.u32(0..self.graph.start)).filter(|node| !rest.nodes.contains(node));
        node.and_then(|node| rest.edited(|nodes| nodes.insert(rest.cheapest_gap(node).0, node)))
            .or(Some(rest))
    }

    /// Takes in the nodes that gain most for what they use. Adds the moves weighed to `work`.
    pub(super) fn fill(&mut self, rng: &mut Rng, work: &mut u64) {
        let mut outside: Vec<u32> = self.outside().collect();
        loop {
            *work += (outside.len() * self.nodes.len()) as u64;
            let (mut least, mut best) = (0.0, None);
            outside.retain(|&node| {
                let (gap, added) = self.cheapest_gap(node);
                let rate =
                    added.cost / added.used.max(f64::MIN_POSITIVE) * (1.0 + NOISE * rng.f64());
                if added.used <= self.room && rate < least {
                    (least, best) = (rate, Some((node, gap)));
                }
                added.used <= self.room
            });
            let Some((node, gap)) = best else {
                return;
            };
            outside.retain(|&other| other != node);
            if let Some(longer) = self.edited(|nodes| nodes.insert(gap, node)) {
                *self = longer;
            }
        }
    }

    /// The cheapest route that is one move away, if it is cheaper than this one.
    pub(super) fn improved(&self, work: &mut u64) -> Option<Self> {
        let mut choice = Choice {
            from: self,
            change: 0.0,
            best: None,
            work,
        };
        choice.reorder();
        if choice.best.is_none() {
            choice.exchange();
        }
        choice.best
    }
}

/// The best neighbour of a route so far.
struct Choice<'r, 'a, N> {
    from: &'r Route<'a, N>,
    change: f64,
    best: Option<Route<'a, N>>,
    work: &'r mut u64,
}

impl<N: Encoded> Choice<'_, '_, N> {
    /// Weighs the move that `edit` makes, and that changes the totals by about `change`.
    #[inline]
    fn weigh(&mut self, change: Step, edit: impl FnOnce(&mut Vec<u32>)) {
        if change.cost < self.change && change.used <= self.from.room {
            *self.work += 2 * self.from.nodes.len() as u64;
            if let Some(route) = self
                .from
                .edited(edit)
                .filter(|route| route.cost < self.from.cost)
            {
                (self.change, self.best) = (change.cost, Some(route));
            }
        }
    }

    /// Weighs dropping a node, moving one, and reversing a stretch.
    fn reorder(&mut self) {
        let Route { nodes, steps, .. } = self.from;
        let last = nodes.len() - 1;
        *self.work += 2 * nodes.len().pow(2) as u64;
        for at in 1..last {
            let (before, node) = (nodes[at - 1], nodes[at]);
            let dropped = Step::NOTHING - steps.detour(before, node, nodes[at + 1]);
            self.weigh(dropped, |nodes| _ = nodes.remove(at));
            for gap in (1..at).chain(at + 2..=last) {
                let change = dropped + steps.detour(nodes[gap - 1], node, nodes[gap]);
                self.weigh(change, |nodes| swap_in(nodes, at, node, gap));
            }
            let mut inside = Step::NOTHING - steps.between(before, node);
            for end in at + 1..last {
                let [previous, far, after] = [end - 1, end, end + 1].map(|at| nodes[at]);
                inside = inside + steps.between(far, previous) - steps.between(previous, far);
                let rejoined = steps.between(before, far) + steps.between(node, after)
                    - steps.between(far, after);
                self.weigh(inside + rejoined, |nodes| nodes[at..=end].reverse());
            }
        }
    }

    /// Weighs taking in a node, alone or for one that is on the route.
    fn exchange(&mut self) {
        let route @ Route { nodes, steps, .. } = self.from;
        for node in route.outside() {
            *self.work += 2 * nodes.len() as u64;
            let (gap, added) = route.cheapest_gap(node);
            self.weigh(added, |nodes| nodes.insert(gap, node));
            for at in 1..nodes.len() - 1 {
                let (before, after) = (nodes[at - 1], nodes[at + 1]);
                let old = steps.between(before, nodes[at]) + steps.between(nodes[at], after);
                if gap == at || gap == at + 1 {
                    let new = steps.between(before, node) + steps.between(node, after);
                    self.weigh(new - old, |nodes| nodes[at] = node);
                } else {
                    let new = added + steps.between(before, after);
                    self.weigh(new - old, |nodes| swap_in(nodes, at, node, gap));
                }
            }
        }
    }
}

/// Takes out the node at `at`, and puts `node` before the one that was at `gap`.
fn swap_in(nodes: &mut Vec<u32>, at: usize, node: u32, gap: usize) {
    nodes.remove(at);
    nodes.insert(gap - usize::from(gap > at), node);
}
