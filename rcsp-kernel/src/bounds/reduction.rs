//! Narrows the graph of a query to a corridor.
//!
//! Trees run on to their thresholds, each on the nodes that those before it left alive. A node dies
//! when the bounds on the ways to it and from it add up to more than the threshold: no path through
//! it is within the caps.

use rcsp_core::search::Dijkstra;

use super::bounding_search::{BoundingScratch, BoundingSearch, Mode, Search};
use crate::A_STAR_STEP;
use crate::bounds::reduced_graph::{Direction, ReducedGraph, Tree};
use crate::graph::forward_star::ForwardStar;
use crate::state::{End, QueryState};
use crate::weights::weighted_sum::{FAR, lengths, step};

impl BoundingSearch<'_> {
    /// Runs the trees with these multipliers, by slot, to their thresholds and returns what survives.
    ///
    /// # Errors
    /// As for [`scout`](Self::scout).
    pub fn narrow(
        &mut self,
        trees: &[Vec<u64>],
        state: &mut QueryState<'_>,
    ) -> Result<ReducedGraph, End> {
        let mut lengths = Vec::new();
        for (slot, multipliers) in trees.iter().enumerate() {
            let kept = self
                .scratch
                .searches
                .get(slot)
                .filter(|search| search.resumable && search.multipliers == *multipliers);
            let length = kept.and_then(|search| search.tree.label(self.source).copied());
            lengths.push(length.map_or_else(|| self.probe(slot, multipliers, state), Ok)?);
        }
        trees
            .iter()
            .zip(&lengths)
            .try_for_each(|(multipliers, &length)| state.bound_by(multipliers, length))?;
        let reaches: Vec<f64> = trees
            .iter()
            .map(|multipliers| state.reach(multipliers))
            .collect();
        // The tree with the least slack kills most, so it goes first.
        let slack = |slot: usize| reaches[slot] / (lengths[slot] as f64 + 1.0);
        let mut order: Vec<usize> = (0..trees.len()).collect();
        order.sort_by(|&a, &b| slack(a).total_cmp(&slack(b)));
        let mut alive = Vec::new();
        for (turn, &slot) in order.iter().enumerate() {
            self.grow(slot, Mode::Sweep(turn > 0), reaches[slot], state)?;
            let BoundingScratch {
                searches,
                marks,
                level,
                ..
            } = &mut *self.scratch;
            searches[slot].resumable = turn == 0;
            *level += 1;
            alive.clear();
            for &node in &searches[slot].scanned {
                let mark = &mut marks[node as usize];
                if turn == 0 || *mark == *level - 1 {
                    *mark = *level;
                    alive.push(node);
                }
            }
            if turn == 0 {
                self.mirror(slot, reaches[slot], &mut alive, state)?;
            }
        }
        let marked = |node: u32| self.scratch.marks[node as usize] == self.scratch.level;
        if !(marked(self.source) && marked(self.target)) {
            return Err(End::Proved);
        }
        alive.sort_unstable();
        Ok(self.copy_out(&alive, trees.len(), order[0], reaches[order[0]], state))
    }

    /// Grows the twin of a tree from the source. It is steered by exact distances, so it scans
    /// just the nodes on paths within `reach`, and leaves only those marked and `alive`.
    fn mirror(
        &mut self,
        slot: usize,
        reach: f64,
        alive: &mut Vec<u32>,
        state: &mut QueryState<'_>,
    ) -> Result<(), End> {
        let (
            hierarchy,
            BoundingScratch {
                query_graph,
                searches,
                forward,
                marks,
                level,
                ..
            },
        ) = (self.hierarchy, &mut *self.scratch);
        let (Search { tree, stored, .. }, marked) = (&searches[slot], *level);
        *level += 1;
        alive.clear();
        state.counters.trees += 1;
        forward.reset(
            query_graph.places(),
            step(stored, &hierarchy.steps) * A_STAR_STEP,
        );
        let length = lengths(stored);
        forward.start(self.source, 0, f64::NEG_INFINITY);
        while let Some((node, distance)) = forward.pop() {
            state.budget.poll(|| 0)?;
            state.counters.nodes_scanned += 1;
            if std::mem::replace(&mut marks[node as usize], *level) == marked {
                alive.push(node);
            }
            for run in query_graph
                .arcs(hierarchy, node, Direction::Forward)
                .filter(|_| node != self.target)
            {
                for id in run {
                    let arc = hierarchy.arc(id);
                    let head = query_graph.place(arc.head);
                    let Some(rest) = tree.label(head).filter(|_| marks[head as usize] >= marked)
                    else {
                        continue;
                    };
                    let over = FAR.min(distance + length(arc.scaled));
                    let key = (over + rest) as i64 as f64;
                    if key <= reach && forward.relax(id, head, over, |_| key) {
                        hierarchy.prefetch(arc.head, Direction::Forward);
                    }
                }
            }
        }
        Ok(())
    }

    /// Builds the corridor from the first `count` trees, and the twin of the one in `mirrored`.
    fn copy_out(
        &mut self,
        alive: &[u32],
        count: usize,
        mirrored: usize,
        reach: f64,
        state: &QueryState<'_>,
    ) -> ReducedGraph {
        let (
            hierarchy,
            BoundingScratch {
                query_graph,
                searches,
                forward,
                marks,
                level,
                local,
                ..
            },
        ) = (self.hierarchy, &mut *self.scratch);
        local.resize(marks.len(), 0);
        alive
            .iter()
            .zip(0..)
            .for_each(|(&node, index)| local[node as usize] = index);
        let copy = |search: &Search, tree: &Dijkstra<u64>, direction| Tree {
            multipliers: search.multipliers.clone(),
            direction,
            distances: alive
                .iter()
                .map(|&node| tree.label(node).copied().unwrap_or(0))
                .collect(),
            parents: Vec::new(),
        };
        let mut trees = vec![copy(&searches[mirrored], forward, Direction::Forward)];
        trees.extend(
            searches[..count]
                .iter()
                .map(|search| copy(search, &search.tree, Direction::Backward)),
        );

        let (before, after) = (&trees[0].distances, &trees[1 + mirrored].distances);
        let length = lengths(&searches[mirrored].stored);
        let mut star = ForwardStar::with_capacity(state.columns.len(), alive.len());
        for (&node, rest) in alive.iter().zip(after) {
            // No useful path returns to the source or leaves the target.
            for run in query_graph
                .arcs(hierarchy, node, Direction::Backward)
                .filter(|_| node != self.source)
            {
                for id in run {
                    let arc = hierarchy.arc(id);
                    let tail = query_graph.place(arc.tail);
                    if marks[tail as usize] != *level || tail == self.target {
                        continue;
                    }
                    // An arc dies as a node does.
                    let tail = local[tail as usize];
                    if (before[tail as usize] + length(arc.scaled) + rest) as i64 as f64 <= reach {
                        star.push(
                            tail,
                            id,
                            state.columns.iter().map(|&column| arc.scaled[column]),
                        );
                    }
                }
            }
            star.close_node();
        }
        ReducedGraph::new(
            star,
            state.columns.len(),
            [self.source, self.target].map(|node| local[node as usize]),
            trees,
        )
    }
}
