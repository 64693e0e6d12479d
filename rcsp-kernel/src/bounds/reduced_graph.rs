//! The part of the graph that may still hold a better path, and the trees that narrow it.

use rcsp_core::search::Dijkstra;

use crate::NONE;
use crate::graph::forward_star::ForwardStar;
use crate::state::{End, QueryState};
use crate::weights::weighted_sum::{FAR, lengths, shares, step};

/// The distance of a node that a tree has ruled out.
const DEAD: u64 = u64::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// From the source.
    Forward,
    /// From the target, over reversed arcs.
    Backward,
}

impl Direction {
    #[must_use]
    pub fn opposite(self) -> Self {
        if self == Self::Forward {
            Self::Backward
        } else {
            Self::Forward
        }
    }
}

/// Distances under a weighted sum of the columns.
pub struct Tree {
    pub multipliers: Vec<u64>,
    pub direction: Direction,
    /// Lower bounds on the way between each node and the root, for any path that still matters.
    pub distances: Vec<u64>,
    /// Each node's arc toward the root, as a position in the direction's [`ForwardStar`]. May be empty.
    pub parents: Vec<u32>,
}

pub struct ReducedGraph {
    pub source: u32,
    pub target: u32,
    pub forward: ForwardStar,
    pub backward: ForwardStar,
    pub alive: Vec<bool>,
    /// Oldest first, beginning with the survey's.
    pub trees: Vec<Tree>,
    /// For each column, an arc's typical ticks.
    pub steps: Vec<f64>,
}

/// One thread's scratch memory for trees on a corridor.
#[derive(Default)]
pub struct TreeScratch(Dijkstra<u64>);

impl ReducedGraph {
    pub(crate) fn new(
        backward: ForwardStar,
        width: usize,
        [source, target]: [u32; 2],
        trees: Vec<Tree>,
    ) -> Self {
        let steps = (0..width).map(|column| backward.step(column)).collect();
        Self {
            source,
            target,
            forward: backward.reversed(),
            alive: vec![true; backward.node_count()],
            backward,
            trees,
            steps,
        }
    }

    pub fn node_count(&self) -> u32 {
        self.alive.len() as u32
    }

    /// Grows a tree on the living nodes, records its path and bound, and returns its length.
    ///
    /// A path within all caps is no longer than the caps' own weighted sum. So the tree stops
    /// there, and the nodes that it has not reached by then are dead.
    ///
    /// # Errors
    /// The far end is among the dead, or the path is proved optimal, or the budget ran out.
    pub fn grow(
        &mut self,
        multipliers: &[u64],
        direction: Direction,
        TreeScratch(search): &mut TreeScratch,
        state: &mut QueryState<'_>,
    ) -> Result<u64, End> {
        let (star, root, goal) = match direction {
            Direction::Forward => (&self.forward, self.source, self.target),
            Direction::Backward => (&self.backward, self.target, self.source),
        };
        state
            .budget
            .check(self.trees.len() * self.alive.len() * 12)?;
        state.counters.trees += 1;
        // Trees that grew toward this one bound the rest of its way.
        let toward = self
            .trees
            .iter()
            .enumerate()
            .filter(|(_, tree)| tree.direction != direction);
        let guide = shares(
            multipliers,
            toward.map(|(index, tree)| (index, &tree.multipliers[..])),
            &self.steps,
        );
        let guide: Vec<(&[u64], f64)> = guide
            .into_iter()
            .map(|(index, share)| (&self.trees[index].distances[..], share))
            .collect();
        let rest = |node: u32| {
            guide.iter().fold(0.0, |sum, (distances, share)| {
                sum + distances[node as usize] as i64 as f64 * share
            })
        };

        let length = lengths(multipliers);
        let mut most = state.reach(multipliers);
        let (mut distances, mut parents) =
            (vec![DEAD; self.alive.len()], vec![NONE; self.alive.len()]);
        search.reset(
            self.node_count(),
            step(multipliers, &self.steps) * crate::A_STAR_STEP,
        );
        search.start(root, 0, rest(root));
        while let Some((node, distance)) = search.pop_within(most) {
            state.budget.poll(|| 0)?;
            state.counters.nodes_scanned += 1;
            distances[node as usize] = distance;
            parents[node as usize] = search.parent(node).unwrap_or(NONE);
            if node == goal {
                let positions = search.arcs_to_root(goal, |position| star.owner(position));
                let mut path: Vec<u32> = positions.map(|position| star.arc(position).id).collect();
                if direction == Direction::Forward {
                    path.reverse();
                }
                state.record(&path)?;
                most = state.reach(multipliers);
            }
            for position in star.positions(node) {
                let arc = star.arc(position);
                if self.alive[arc.other as usize] {
                    let over = FAR.min(distance + length(arc.scaled));
                    if search.relax(position, arc.other, over, |_| {
                        over as i64 as f64 + rest(arc.other)
                    }) {
                        star.prefetch(arc.other);
                    }
                }
            }
        }
        let length = Some(distances[goal as usize])
            .filter(|&length| length != DEAD)
            .ok_or(End::Proved)?;
        state.bound_by(multipliers, length)?;
        self.alive
            .iter_mut()
            .zip(&distances)
            .for_each(|(alive, &distance)| *alive = distance != DEAD);
        self.trees.push(Tree {
            multipliers: multipliers.to_vec(),
            direction,
            distances,
            parents,
        });
        Ok(length)
    }
}
