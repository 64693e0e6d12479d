//! The part of the graph that may still hold a better path, and the trees that reduce it further.

use std::ops::ControlFlow::Continue;

use rcsp_core::Stop;
use rcsp_core::search::Dijkstra;

use super::a_star::{A_STAR_STEP, Ending, Potential, SearchGraph, a_star, exhaust};
use crate::NONE;
use crate::graph::direction::Direction;
use crate::graph::forward_star::{ForwardStar, ForwardStarArc};
use crate::meter::Meter;
use crate::proof::{Exact, Flow, Proof, Search, proved, within_budget};
use crate::state::{QueryState, Shortest};
use crate::weights::weighted_sum::{ArcLength, pruning_multipliers, shares, typical_length};

/// The distance of a node that a tree has ruled out.
pub(super) const DEAD: u64 = u64::MAX;

/// Distances under a weighted sum of the columns.
pub struct Tree {
    pub multipliers: Vec<u64>,
    pub direction: Direction,
    /// Lower bounds on the way between each node and the root, for any path that still matters.
    pub distances: Vec<u64>,
    /// Each node's arc toward the root, as a position in the direction's [`ForwardStar`]. May be empty.
    pub parents: Vec<u32>,
}

/// A copy of what a reduction has left of a query's graph, with its nodes numbered anew.
pub struct ReducedGraph<'a> {
    pub source: u32,
    pub target: u32,
    pub forward: ForwardStar,
    pub backward: ForwardStar,
    pub alive: Vec<bool>,
    /// The trees so far, oldest first, beginning with those of the reduction.
    pub trees: Vec<Tree>,
    /// For each column, an arc's typical scaled weight.
    pub typical: Vec<f64>,
    /// For each column with windows: the most that a label's arcs may have added at each node, scaled.
    pub(super) deadlines: Vec<(usize, Vec<u64>)>,
    pub(super) labels: &'a mut Dijkstra<u64>,
}

impl<'a> ReducedGraph<'a> {
    pub(super) fn new(
        backward: ForwardStar,
        [source, target]: [u32; 2],
        trees: Vec<Tree>,
        labels: &'a mut Dijkstra<u64>,
    ) -> Self {
        Self {
            source,
            target,
            typical: backward.typical(),
            forward: backward.reversed(),
            alive: vec![true; backward.node_count()],
            backward,
            trees,
            deadlines: Vec::new(),
            labels,
        }
    }

    pub fn node_count(&self) -> u32 {
        self.alive.len() as u32
    }

    /// Grows a tree on the living nodes, records its path and bound, and returns that path.
    ///
    /// A path within all upper bounds is no longer than their own weighted sum. So the tree stops
    /// there, and the nodes that it has not reached by then are dead.
    pub fn grow(
        &mut self,
        multipliers: &[u64],
        direction: Direction,
        state: &mut QueryState<'_>,
    ) -> Flow<Shortest> {
        let (star, root, goal) = match direction {
            Direction::Forward => (&self.forward, self.source, self.target),
            Direction::Backward => (&self.backward, self.target, self.source),
        };
        let nodes = self.alive.len();
        within_budget(state.meter.budget.check(self.tree_bytes()))?;
        state.meter.counters.trees += 1;
        let (trees, typical) = (&self.trees, &self.typical);
        let potential = OppositeTrees::new(trees, &self.alive, multipliers, direction, typical);
        let arcs = ReducedArcs(star, ArcLength::new(multipliers));
        let (labels, step) = (&mut *self.labels, typical_length(multipliers, typical));
        labels.reset(nodes as u32, step * A_STAR_STEP);
        labels.start(root, 0, potential.at(root));

        let (mut distances, mut totals) = (vec![DEAD; nodes], Vec::new());
        let exhausted = loop {
            let note = |node: u32, distance| {
                distances[node as usize] = distance;
                true
            };
            // The path to the goal may lower the upper bound, and with it the greatest key.
            let ends = (goal, state.max_key(multipliers));
            let ending = a_star(labels, &arcs, &potential, ends, &mut state.meter, note);
            match within_budget(ending)? {
                Ending::Goal(_) => {
                    totals = state.record(&path_to(goal, labels, star, direction))?
                }
                Ending::Exhausted(exhausted) => break exhausted,
            }
        };
        let length = distances[goal as usize];
        if length == DEAD {
            return proved(Proof::Exhausted(exhausted));
        }
        state.bound_by(multipliers, length)?;
        self.keep_tree(multipliers, direction, distances);
        Continue(Shortest { length, totals })
    }

    /// Grows a tree to all living nodes, whatever the bounds, and lists those in the order of distance.
    pub(super) fn grow_to_all(
        &mut self,
        multipliers: &[u64],
        direction: Direction,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<u32>, Stop> {
        let (star, root) = match direction {
            Direction::Forward => (&self.forward, self.source),
            Direction::Backward => (&self.backward, self.target),
        };
        let potential = OppositeTrees {
            terms: Vec::new(),
            alive: &self.alive,
        };
        let arcs = ReducedArcs(star, ArcLength::new(multipliers));
        let nodes = self.node_count();
        let labels = &mut *self.labels;
        labels.reset(nodes, typical_length(multipliers, &self.typical));
        labels.start(root, 0, 0.0);
        meter.counters.trees += 1;
        let (mut order, mut distances) = (Vec::new(), vec![DEAD; nodes as usize]);
        let note = |node: u32, distance| {
            if std::mem::replace(&mut distances[node as usize], distance) == DEAD {
                order.push(node);
            }
            true
        };
        exhaust(labels, &arcs, &potential, (NONE, f64::MAX), meter, note)?;
        self.keep_tree(multipliers, direction, distances);
        Ok(order)
    }

    /// The memory that the trees take.
    pub(super) fn tree_bytes(&self) -> usize {
        self.trees.len() * self.alive.len() * size_of::<[u32; 3]>()
    }

    /// Whether a label at `node`, whose arcs have added `scaled`, can still meet the windows ahead.
    #[inline]
    pub fn is_in_time(&self, node: u32, scaled: &[u64]) -> bool {
        let mut deadlines = self.deadlines.iter();
        deadlines.all(|(column, latest)| scaled[*column] <= latest[node as usize])
    }

    pub fn has_windows(&self) -> bool {
        !self.deadlines.is_empty()
    }

    pub fn star(&self, direction: Direction) -> &ForwardStar {
        match direction {
            Direction::Forward => &self.forward,
            Direction::Backward => &self.backward,
        }
    }

    /// Keeps only the arcs for which `keeps(tail, arc)` holds. The trees lose their parents.
    pub fn retain_arcs(&mut self, keeps: impl FnMut(u32, &ForwardStarArc<'_>) -> bool) {
        self.forward = self.forward.filtered(keeps);
        self.backward = self.forward.reversed();
        for tree in &mut self.trees {
            tree.parents = Vec::new();
        }
    }

    fn keep_tree(&mut self, multipliers: &[u64], direction: Direction, distances: Vec<u64>) {
        self.alive = distances.iter().map(|&distance| distance != DEAD).collect();
        let parent = |node| self.labels.parent(node).unwrap_or(NONE);
        let parents = (0..self.node_count()).map(parent).collect();
        self.trees.push(Tree {
            multipliers: multipliers.to_vec(),
            direction,
            distances,
            parents,
        });
    }

    /// The hierarchy's arcs from `node` to the root of a tree with parents.
    pub fn path_along(&self, tree: &Tree, node: u32) -> impl Iterator<Item = u32> {
        let star = self.star(tree.direction);
        let parent =
            |node: u32| Some(tree.parents[node as usize]).filter(|&position| position != NONE);
        std::iter::successors(parent(node), move |&position| parent(star.owner(position)))
            .map(|position| star.arc(position).id)
    }

    /// The positions of the trees to prune labels by, around the `best` multipliers.
    pub fn pruning_trees(&mut self, best: &[u64], state: &mut QueryState<'_>) -> Flow<Vec<usize>> {
        let mut trees = Vec::new();
        for multipliers in pruning_multipliers(best, state.techniques) {
            trees.push(self.backward_tree(&multipliers, state)?);
        }
        Continue(trees)
    }

    /// The position among [`trees`](Self::trees) of the newest backward one under `multipliers`. It
    /// is grown if there is none.
    fn backward_tree(&mut self, multipliers: &[u64], state: &mut QueryState<'_>) -> Flow<usize> {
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
pub(super) fn path_to(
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
struct ReducedArcs<'a>(&'a ForwardStar, ArcLength<'a>);

impl SearchGraph for ReducedArcs<'_> {
    #[inline(always)]
    fn for_each_arc(&self, node: u32, mut visit: impl FnMut(u32, u32, u64)) {
        let positions = self.0.positions(node);
        let (first, data) = (positions.start, self.0.data(positions));
        (self.1).for_each(
            data,
            #[inline(always)]
            |at, [other, _], length| visit(first + at, other, length),
        );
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
        let all = trees.iter().enumerate();
        let opposite = all.filter(|(_, tree)| tree.direction != direction);
        let known = opposite.map(|(index, tree)| (index, &tree.multipliers[..]));
        let term = |(index, share): (usize, f64)| (&trees[index].distances[..], share);
        let shares = shares(multipliers, known, typical);
        let terms = shares.into_iter().map(term).collect();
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
