//! Reduces a graph by its windows.
//!
//! The other trees ignore windows, and so bound a relaxation. Here one search finds the earliest that
//! each node can be left, and another the latest from which the target is still in reach. Both take
//! one resource at a time, in scaled weights, so every feasible path lies between the two.

use std::cmp::Reverse;
use std::ops::ControlFlow::Continue;

use rcsp_core::search::Dijkstra;

use super::a_star::FAR;
use super::reduced_graph::{ReducedGraph, path_to};
use crate::graph::direction::Direction;
use crate::proof::{Flow, Proof, proved, within_budget};
use crate::state::QueryState;

impl ReducedGraph<'_> {
    pub(super) fn apply_windows(&mut self, state: &mut QueryState<'_>) -> Flow {
        let (hierarchy, offsets) = (state.hierarchy, state.scaled_first_row());
        for (column, position) in state.columns.clone().into_iter().enumerate() {
            if !hierarchy.node_rules.has_windows[position] {
                continue;
            }
            let window = |node: u32| match self.backward.positions(node).next() {
                Some(first) if self.alive[node as usize] => hierarchy
                    .node_rules
                    .scaled_window(hierarchy.arc(self.backward.arc(first).id).head, position),
                _ if node == self.source => [0, u64::MAX],
                _ => [1, 0],
            };
            let mut windows: Vec<[u64; 2]> = (0..self.node_count()).map(window).collect();
            windows[self.target as usize][1] = windows[self.target as usize][1]
                .min(state.upper_bounds[column].saturating_add(offsets[column]));

            self.raise_earliest(&mut windows, column, state)?;
            self.lower_latest(&mut windows, column, state)?;
            self.alive = windows
                .iter()
                .map(|[earliest, latest]| earliest <= latest)
                .collect();
            if !self.alive[self.source as usize] {
                return proved(Proof::BoundsMeet);
            }
            let deadlines = windows
                .iter()
                .map(|[_, latest]| latest.saturating_sub(offsets[column]));
            self.deadlines.push((column, deadlines.collect()));
        }
        Continue(())
    }

    /// Also offers the path that comes to the target first.
    fn raise_earliest(
        &mut self,
        windows: &mut [[u64; 2]],
        column: usize,
        state: &mut QueryState<'_>,
    ) -> Flow {
        let (star, labels) = (&self.forward, &mut *self.labels);
        let first = state
            .scaling(column)
            .scaled(state.first_row[column])
            .min(FAR);
        labels.reset(windows.len() as u32, self.typical[column]);
        labels.start(self.source, first, first as f64);
        state.meter.counters.trees += 1;
        while let Some((node, total)) = labels.pop() {
            within_budget(state.meter.budget.poll(|| 0))?;
            state.meter.counters.nodes_scanned += 1;
            for position in star.positions(node) {
                let arc = star.arc(position);
                let [earliest, latest] = windows[arc.other as usize];
                let total = (total + u64::from(arc.scaled[column]))
                    .max(earliest)
                    .min(FAR);
                if total <= latest {
                    labels.relax(position, arc.other, total, |&total| total as f64);
                }
            }
        }
        for (node, window) in (0..).zip(windows) {
            *window = labels
                .label(node)
                .map_or([1, 0], |&earliest| [earliest, window[1]]);
        }
        if labels.label(self.target).is_none() {
            return proved(Proof::BoundsMeet);
        }
        state.offer(&path_to(self.target, labels, star, Direction::Forward))
    }

    fn lower_latest(
        &self,
        windows: &mut [[u64; 2]],
        column: usize,
        state: &mut QueryState<'_>,
    ) -> Flow {
        let (mut labels, last) = (Dijkstra::new(), windows[self.target as usize][1]);
        let key = |&Reverse(latest): &Reverse<u64>| -(latest as f64);
        labels.reset(windows.len() as u32, self.typical[column]);
        labels.start(self.target, Reverse(last), key(&Reverse(last)));
        state.meter.counters.trees += 1;
        while let Some((node, Reverse(room))) = labels.pop() {
            within_budget(state.meter.budget.poll(|| 0))?;
            state.meter.counters.nodes_scanned += 1;
            for position in self.backward.positions(node) {
                let arc = self.backward.arc(position);
                let [earliest, latest] = windows[arc.other as usize];
                let room = if room == u64::MAX {
                    Some(room)
                } else {
                    room.checked_sub(arc.scaled[column].into())
                };
                if let Some(room) = room
                    .map(|room| room.min(latest))
                    .filter(|&room| room >= earliest)
                {
                    labels.relax(position, arc.other, Reverse(room), key);
                }
            }
        }
        for (node, window) in (0..).zip(windows) {
            *window = labels
                .label(node)
                .map_or([1, 0], |latest| [window[0], latest.0]);
        }
        Continue(())
    }

    /// Whether a label at `node`, whose arcs have added `scaled`, can still meet the windows ahead.
    #[inline]
    pub fn is_in_time(&self, node: u32, scaled: &[u64]) -> bool {
        self.deadlines
            .iter()
            .all(|(column, latest)| scaled[*column] <= latest[node as usize])
    }

    pub fn has_windows(&self) -> bool {
        !self.deadlines.is_empty()
    }
}
