//! The model for plain problems: A* order on the cost, pruned by any set of backward trees.

use std::ops::ControlFlow::Continue;

use rcsp_kernel::bounds::reduced_graph::{ReducedGraph, Tree};
use rcsp_kernel::bounds::tree_bounds::{MOST_SCALED, TreeBounds};
use rcsp_kernel::proof::{Exact, Flow, Search};
use rcsp_kernel::state::QueryState;
use rcsp_kernel::weights::encoding::Encoded;
use rcsp_kernel::weights::scaling::Scaling;
use rcsp_kernel::weights::weighted_sum::single_column;
use rcsp_kernel::{NONE, Technique};

use super::completion::Completion;
use crate::dominance::settled::Dominance;
use crate::label_setting::{Model, Visit};
use crate::labels::{Key, Labels};

/// Labels are completed along this many trees. More find good paths sooner, and slow every label.
const COMPLETING_TREES: usize = 3;
/// A key grows by about this share of an arc's cost. It sizes the queue's buckets, as `A_STAR_STEP`
/// does for the trees.
const KEY_STEP: f64 = 0.125;

pub(super) struct PlainModel<'a, 'q, N> {
    graph: &'a ReducedGraph<'a>,
    state: &'a mut QueryState<'q>,
    /// The arcs' true weights, and the length of a row.
    rows: &'a [N],
    stride: usize,
    /// Each column's position in a row, and its scaling.
    columns: Vec<(usize, &'a Scaling)>,
    limits: Vec<N>,
    cost_to_go: &'a [u64],
    bounds: TreeBounds,
    completions: Vec<Completion<'a>>,
    most_labels: u32,
    /// Of the open label: its key, its scaled totals, and for each tree what it may still add.
    key: f64,
    scaled: Vec<u64>,
    slacks: Vec<u64>,
    /// A path that is offered may conclude the query.
    flow: Flow,
}

impl<'a, 'q, N: Encoded> PlainModel<'a, 'q, N> {
    /// Sets the model up, and queues the label at the source.
    pub(super) fn start(
        graph: &'a ReducedGraph<'a>,
        trees: &[&'a Tree],
        rows: &'a [N],
        state: &'a mut QueryState<'q>,
        labels: &mut Labels<N>,
        most_labels: u32,
    ) -> Self {
        let (width, techniques) = (state.width(), state.techniques);
        // The tree on the cost gives the order. Its distances are consistent, so a label never has a
        // smaller key than its parent. Those at one node come out cheapest first, and dominance
        // need not compare their costs.
        let on_cost = trees
            .iter()
            .find(|tree| tree.multipliers == single_column(0, width));
        let cost_to_go = &on_cost.expect("callers pass a tree on the cost").distances;
        let simd = techniques.uses(Technique::Simd);
        let dominance = Dominance {
            skipped: 1,
            simd,
            ..Dominance::default()
        };
        let (key, step) = (
            cost_to_go[graph.source as usize] as f64,
            graph.typical[0] * KEY_STEP,
        );
        labels.start(
            graph.node_count(),
            dominance,
            step,
            (graph.source, &vec![N::ZERO; width]),
            key,
        );

        let completes =
            |tree: &&&Tree| !tree.parents.is_empty() && techniques.uses(Technique::Completion);
        let completing = trees.iter().filter(completes).take(COMPLETING_TREES);
        Self {
            graph,
            rows,
            stride: state.row_width(),
            columns: (0..width)
                .map(|column| (state.columns[column], state.scaling(column)))
                .collect(),
            limits: state
                .limits
                .iter()
                .map(|&limit| N::from_i256(limit))
                .collect(),
            cost_to_go,
            bounds: TreeBounds::new(trees, &graph.alive, &state.upper_bounds),
            completions: completing
                .map(|tree| Completion::new(graph, tree))
                .collect(),
            most_labels,
            key,
            scaled: vec![0; width],
            slacks: vec![0; trees.len()],
            flow: Continue(()),
            state,
        }
    }

    /// Whether a path has concluded the query, and the last key that came out of the queue.
    pub(super) fn finish(self) -> (Flow, f64) {
        (self.flow, self.key)
    }

    fn offer(&mut self, path: &[u32]) {
        let flow = self.state.offer(path).map_continue(drop);
        if flow.is_break() {
            self.flow = flow;
        }
        self.limits[0] = N::from_i256(self.state.limits[0]);
        self.bounds.tighten(&self.state.upper_bounds);
    }

    /// Offers the paths that follow the trees from the open label, where they look good enough.
    fn complete(&mut self, labels: &Labels<N>, label: u32) {
        let link = labels.link(label);
        for at in 0..self.completions.len() {
            let completion = &mut self.completions[at];
            // A label that follows the tree has the same completion as its parent.
            if link.parent != NONE
                && completion
                    .next(labels.node(link.parent))
                    .is_some_and(|(arc, _)| arc == link.arc)
            {
                continue;
            }
            let totals = completion.totals(link.node).iter().zip(&self.scaled);
            if totals
                .zip(&self.state.upper_bounds)
                .all(|((rest, own), most)| rest + own <= *most)
            {
                let mut path = labels.arcs(label);
                path.extend(completion.arcs(link.node));
                self.offer(&path);
            }
        }
    }
}

impl<N> Search for PlainModel<'_, '_, N> {
    type Exactness = Exact;
}

impl<N: Encoded> Model<N> for PlainModel<'_, '_, N> {
    #[inline]
    fn open(&mut self, labels: &Labels<N>, label: u32, key: f64) -> Visit {
        // The key is a lower bound on the label's final cost, and no later key is smaller.
        if key > self.state.upper_bounds[0] as f64 {
            return Visit::PruneAll;
        }
        if self.flow.is_break() || labels.count() > self.most_labels {
            return Visit::GiveUp;
        }
        self.key = key;
        let totals = labels.row(label).iter().zip(&self.columns);
        for (scaled, (&total, (_, scaling))) in self.scaled.iter_mut().zip(totals) {
            *scaled = scaling.scaled(total).min(MOST_SCALED);
        }
        let node = labels.node(label);
        for (own, slack) in self
            .slacks
            .iter_mut()
            .zip(self.bounds.slacks(node, &self.scaled))
        {
            let Some(slack) = slack else {
                return Visit::Prune;
            };
            *own = slack;
        }
        self.complete(labels, label);
        Visit::Extend(self.graph.forward.positions(node))
    }

    #[inline]
    fn extend(&mut self, position: u32, from: &[N], _: u32, to: &mut [N]) -> Option<(u32, u32)> {
        let arc = self.graph.forward.arc(position);
        if !self.graph.alive[arc.other as usize]
            || !self.bounds.admit_arc(&self.slacks, arc.scaled, arc.other)
        {
            return None;
        }
        let row = &self.rows[arc.id as usize * self.stride..][..self.stride];
        let columns = self.columns.iter().zip(&self.limits);
        for ((to, &from), (&(position, scaling), &limit)) in to.iter_mut().zip(from).zip(columns) {
            *to = scaling.arithmetic().add(from, row[position]);
            if *to > limit {
                return None;
            }
        }
        Some((arc.other, arc.id))
    }

    #[inline]
    fn arrive(&mut self, labels: &mut Labels<N>, label: u32) -> Option<Key<N>> {
        let (node, row) = (labels.node(label), labels.row(label));
        if node == self.graph.target {
            self.offer(&labels.arcs(label));
            return None;
        }
        let (_, scaling) = self.columns[0];
        Some(Key {
            approx: scaling
                .scaled(row[0])
                .saturating_add(self.cost_to_go[node as usize]) as f64,
            exact: row[0],
            tie: row.get(1).copied().unwrap_or(N::ZERO),
        })
    }
}
