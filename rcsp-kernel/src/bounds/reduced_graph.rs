//! The part of the graph that may still hold a better path, and the trees that reduce it further.

use std::ops::ControlFlow::Continue;

use rcsp_core::search::Dijkstra;

use super::a_star::{A_STAR_STEP, Ending, Potential, SearchGraph, a_star};
use crate::NONE;
use crate::graph::direction::Direction;
use crate::graph::forward_star::ForwardStar;
use crate::proof::{Exact, Flow, Proof, Search, proved, within_budget};
use crate::state::QueryState;
use crate::weights::weighted_sum::{ArcLength, shares, typical_length};

/// The distance of a node that a tree has ruled out.
const DEAD: u64 = u64::MAX;

/// Distances under a weighted sum of the columns.
pub struct Tree {
    pub multipliers: Vec<u64>,
    pub direction: Direction,
    /// Lower bounds on the way between each node and the root, for any path that still matters.
    pub distances: Vec<u64>,
    /// Each node's arc toward the root, as a position in the direction's [`ForwardStar`]. May be empty.
    pub parents: Vec<u32>,
}

pub struct ReducedGraph<'a> {
    pub source: u32,
    pub target: u32,
    pub forward: ForwardStar,
    pub backward: ForwardStar,
    pub alive: Vec<bool>,
    /// Oldest first, beginning with those of the reduction.
    pub trees: Vec<Tree>,
    /// For each column, an arc's typical scaled weight.
    pub typical: Vec<f64>,
    labels: &'a mut Dijkstra<u64>,
}

impl<'a> ReducedGraph<'a> {
    pub(super) fn new(
        backward: ForwardStar,
        width: usize,
        [source, target]: [u32; 2],
        trees: Vec<Tree>,
        labels: &'a mut Dijkstra<u64>,
    ) -> Self {
        Self {
            source,
            target,
            typical: (0..width).map(|column| backward.typical(column)).collect(),
            forward: backward.reversed(),
            alive: vec![true; backward.node_count()],
            backward,
            trees,
            labels,
        }
    }

    pub fn node_count(&self) -> u32 {
        self.alive.len() as u32
    }

    /// Grows a tree on the living nodes, records its path and bound, and returns its length.
    ///
    /// A path within all upper bounds is no longer than their own weighted sum. So the tree stops
    /// there, and the nodes that it has not reached by then are dead.
    pub fn grow(
        &mut self,
        multipliers: &[u64],
        direction: Direction,
        state: &mut QueryState<'_>,
    ) -> Flow<u64> {
        let (star, root, goal) = match direction {
            Direction::Forward => (&self.forward, self.source, self.target),
            Direction::Backward => (&self.backward, self.target, self.source),
        };
        let nodes = self.alive.len();
        within_budget(
            state
                .meter
                .budget
                .check(self.trees.len() * nodes * size_of::<[u32; 3]>()),
        )?;
        state.meter.counters.trees += 1;
        let potential = OppositeTrees::new(
            &self.trees,
            &self.alive,
            multipliers,
            direction,
            &self.typical,
        );
        let (arcs, labels) = (
            Weighted(star, ArcLength::new(multipliers)),
            &mut *self.labels,
        );
        labels.reset(
            nodes as u32,
            typical_length(multipliers, &self.typical) * A_STAR_STEP,
        );
        labels.start(root, 0, potential.at(root));

        let mut distances = vec![DEAD; nodes];
        let exhausted = loop {
            let note = |node: u32, distance| {
                distances[node as usize] = distance;
                true
            };
            // The path to the goal may lower the upper bound, and with it the greatest key.
            let ends = (goal, state.max_key(multipliers));
            match within_budget(a_star(
                labels,
                &arcs,
                &potential,
                ends,
                &mut state.meter,
                note,
            ))? {
                Ending::Goal(_) => state.record(&path_to(goal, labels, star, direction))?,
                Ending::Exhausted(exhausted) => break exhausted,
            }
        };
        let length = distances[goal as usize];
        if length == DEAD {
            return proved(Proof::Exhausted(exhausted));
        }
        state.bound_by(multipliers, length)?;

        self.alive = distances.iter().map(|&distance| distance != DEAD).collect();
        let parents = (0..nodes as u32)
            .map(|node| labels.parent(node).unwrap_or(NONE))
            .collect();
        self.trees.push(Tree {
            multipliers: multipliers.to_vec(),
            direction,
            distances,
            parents,
        });
        Continue(length)
    }

    /// The position among [`trees`](Self::trees) of the newest backward one under `multipliers`. It
    /// is grown if there is none.
    pub fn backward_tree(
        &mut self,
        multipliers: &[u64],
        state: &mut QueryState<'_>,
    ) -> Flow<usize> {
        let suits =
            |tree: &Tree| tree.direction == Direction::Backward && tree.multipliers == multipliers;
        if let Some(position) = self.trees.iter().rposition(suits) {
            return Continue(position);
        }
        self.grow(multipliers, Direction::Backward, state)?;
        Continue(self.trees.len() - 1)
    }
}

/// The hierarchy's arcs from source to target, along a tree that has reached its `goal`.
fn path_to(
    goal: u32,
    labels: &Dijkstra<u64>,
    star: &ForwardStar,
    direction: Direction,
) -> Vec<u32> {
    let positions = labels.arcs_to_root(goal, |position| star.owner(position));
    let mut path: Vec<u32> = positions.map(|position| star.arc(position).id).collect();
    if direction == Direction::Forward {
        path.reverse();
    }
    path
}

/// The arcs in one direction, under one tree's multipliers. An arc goes by its position.
struct Weighted<'a>(&'a ForwardStar, ArcLength<'a>);

impl SearchGraph for Weighted<'_> {
    #[inline(always)]
    fn for_each_arc(&self, node: u32, mut visit: impl FnMut(u32, u32, u64)) {
        for position in self.0.positions(node) {
            let arc = self.0.arc(position);
            visit(position, arc.other, self.1.of(arc.scaled));
        }
    }

    #[inline]
    fn prefetch(&self, node: u32) {
        self.0.prefetch(node);
    }
}

/// The potential of a new tree: shares of the distances in the trees that grew toward its root.
struct OppositeTrees<'a> {
    terms: Vec<(&'a [u64], f64)>,
    alive: &'a [bool],
}

impl<'a> OppositeTrees<'a> {
    fn new(
        trees: &'a [Tree],
        alive: &'a [bool],
        multipliers: &[u64],
        direction: Direction,
        typical: &[f64],
    ) -> Self {
        let opposite = trees
            .iter()
            .enumerate()
            .filter(|(_, tree)| tree.direction != direction);
        let known = opposite.map(|(index, tree)| (index, &tree.multipliers[..]));
        let term = |(index, share): (usize, f64)| (&trees[index].distances[..], share);
        let terms = shares(multipliers, known, typical)
            .into_iter()
            .map(term)
            .collect();
        Self { terms, alive }
    }
}

impl Search for OppositeTrees<'_> {
    type Exactness = Exact;
}

impl Potential for OppositeTrees<'_> {
    #[inline]
    fn at(&self, node: u32) -> f64 {
        let terms = self.terms.iter();
        terms.fold(0.0, |sum, (distances, share)| {
            sum + distances[node as usize] as i64 as f64 * share
        })
    }

    #[inline]
    fn rules_out(&self, node: u32, _: u64) -> bool {
        !self.alive[node as usize]
    }
}
