//! The cheapest arc between each pair of nodes, in a table.

use std::ops::{Add, Sub};

use rcsp_kernel::NONE;
use rcsp_kernel::weights::encoding::Encoded;

use crate::auxiliary::graph::Graph;

/// What an arc adds to the cost and to the ordering column, waiting aside; or a sum of such.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) cost: f64,
    pub(super) used: f64,
}

impl Step {
    pub(super) const NOTHING: Self = Self {
        cost: 0.0,
        used: 0.0,
    };
    pub(super) const NO_ARC: Self = Self {
        cost: f64::INFINITY,
        used: 0.0,
    };
}

impl Add for Step {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            cost: self.cost + other.cost,
            used: self.used + other.used,
        }
    }
}

impl Sub for Step {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self {
            cost: self.cost - other.cost,
            used: self.used - other.used,
        }
    }
}

pub(super) struct Steps {
    nodes: usize,
    steps: Vec<Step>,
    arcs: Vec<u32>,
}

impl Steps {
    pub(super) fn new<N: Encoded>(graph: &Graph<N>, column: usize) -> Self {
        let nodes = graph.nodes as usize;
        let (mut steps, mut arcs) = (vec![Step::NO_ARC; nodes * nodes], vec![NONE; nodes * nodes]);
        for (arc, &[tail, head]) in (0..).zip(&graph.ends) {
            let [cost, used] = [0, column].map(|column| {
                graph.rules[column]
                    .arithmetic
                    .approx(graph.prepend(column, N::ZERO, arc))
            });
            let pair = tail as usize * nodes + head as usize;
            if cost < steps[pair].cost {
                (steps[pair], arcs[pair]) = (Step { cost, used }, arc);
            }
        }
        Self { nodes, steps, arcs }
    }

    #[inline]
    pub(super) fn between(&self, tail: u32, head: u32) -> Step {
        self.steps[tail as usize * self.nodes + head as usize]
    }

    /// What it adds to go from `tail` to `head` by way of `node`, not directly.
    #[inline]
    pub(super) fn detour(&self, tail: u32, node: u32, head: u32) -> Step {
        self.between(tail, node) + self.between(node, head) - self.between(tail, head)
    }

    /// The arcs that join `nodes`, with `None` for each that is missing.
    pub(super) fn arcs(&self, nodes: &[u32]) -> impl Iterator<Item = Option<u32>> {
        let arc = |ends: &[u32]| self.arcs[ends[0] as usize * self.nodes + ends[1] as usize];
        nodes
            .windows(2)
            .map(move |ends| Some(arc(ends)).filter(|&arc| arc != NONE))
    }
}
