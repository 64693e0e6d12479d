//! The model for plain problems: A* order on the cost, pruned by any set of backward trees.

use rcsp_kernel::bounds::reduced_graph::{ReducedGraph, Tree};
use rcsp_kernel::graph::arc_table::Rows;
use rcsp_kernel::state::{End, QueryState};
use rcsp_kernel::weights::encoding::Encoded;
use rcsp_kernel::weights::scaling::Scaling;
use rcsp_kernel::weights::weighted_sum::{threshold, unit, weighted};
use rcsp_kernel::{NONE, Technique};

use super::Scratch;
use super::completion::Completion;
use crate::label_setting::{Dominance, Key, Labels, Model, Visit};

/// Totals in ticks are capped here before they are weighted. That can only weaken a bound.
const MOST_SCALED: u64 = 1 << 38;

/// Finds the best path within the caps, pruning by the corridor's `trees`. They must be backward
/// ones, and include one on the cost alone. Returns `Ok` if it gives up after `most_labels`.
///
/// # Errors
/// No better path is within the caps, or the budget ran out.
pub fn search_reduced_graph(
    reduced: &ReducedGraph,
    trees: &[usize],
    most_labels: u32,
    state: &mut QueryState<'_>,
    scratch: &mut Scratch,
) -> Result<(), End> {
    match state.rows() {
        Rows::I64(rows) => run(
            reduced,
            trees,
            most_labels,
            state,
            rows,
            scratch.narrow.get_or_insert_default(),
        ),
        Rows::I256(rows) => run(
            reduced,
            trees,
            most_labels,
            state,
            rows,
            scratch.wide.get_or_insert_default(),
        ),
    }
}

fn run<N: Encoded>(
    reduced: &ReducedGraph,
    trees: &[usize],
    most_labels: u32,
    state: &mut QueryState<'_>,
    rows: &[N],
    labels: &mut Labels<N>,
) -> Result<(), End> {
    let width = state.columns.len();
    let trees: Vec<&Tree> = trees.iter().map(|&tree| &reduced.trees[tree]).collect();
    // The tree on the cost gives the order. Its distances are consistent, so a label
    // never has a smaller key than its parent, and those at one node come out cheapest first.
    let on_cost = trees.iter().find(|tree| tree.multipliers == unit(0, width));
    let to_go = &on_cost.expect("callers pass a tree on the cost").distances;
    let mut distances = Vec::with_capacity(reduced.alive.len() * trees.len());
    for (node, &alive) in reduced.alive.iter().enumerate() {
        distances.extend(
            trees
                .iter()
                .map(|tree| if alive { tree.distances[node] } else { 0 }),
        );
    }
    let completes =
        |tree: &&&Tree| !tree.parents.is_empty() && state.techniques.uses(Technique::Completion);
    let (mut budget, mut counters) = (state.budget.clone(), state.counters);
    let dominance = Dominance {
        skipped: 1,
        simd: state.techniques.uses(Technique::Simd),
        ..Dominance::default()
    };
    let start = to_go[reduced.source as usize] as f64;
    labels.start(
        reduced.node_count(),
        dominance,
        reduced.steps[0] / 8.0,
        (reduced.source, &vec![N::ZERO; width]),
        start,
    );

    let mut model = Bounded {
        reduced,
        rows,
        stride: state.row_width(),
        columns: (0..width)
            .map(|column| (state.columns[column], state.scale(column)))
            .collect(),
        multipliers: trees
            .iter()
            .flat_map(|tree| tree.multipliers.iter().copied())
            .collect(),
        completions: trees
            .iter()
            .filter(completes)
            .take(3)
            .map(|tree| Completion::new(reduced, tree))
            .collect(),
        distances,
        to_go,
        limits: Vec::new(),
        thresholds: Vec::new(),
        slack: vec![0; trees.len()],
        scaled: vec![0; width],
        key: start,
        end: None,
        most_labels,
        state,
    };
    model.tighten();
    let stopped = labels.run(&mut model, &mut budget, &mut counters);
    let (end, key) = (model.end, model.key);
    state.counters = counters;
    end.map_or(Ok(()), Err)?;
    if stopped.is_ok() && labels.count() <= most_labels {
        return Err(End::Proved);
    }
    state.raise_lower_bound(key.next_down() as u64)?;
    Ok(stopped?)
}

struct Bounded<'a, 'p, N> {
    reduced: &'a ReducedGraph,
    state: &'a mut QueryState<'p>,
    rows: &'a [N],
    stride: usize,
    /// Each column's position in `rows`, and its scale.
    columns: Vec<(usize, &'a Scaling)>,
    /// The trees' multipliers, tree after tree, and their distances, node after node.
    multipliers: Vec<u64>,
    distances: Vec<u64>,
    to_go: &'a [u64],
    completions: Vec<Completion<'a>>,

    limits: Vec<N>,
    thresholds: Vec<u64>,
    /// Of the open label: its totals in ticks, its key, and for each tree what it may still add.
    scaled: Vec<u64>,
    key: f64,
    slack: Vec<u64>,
    end: Option<End>,
    most_labels: u32,
}

impl<N: Encoded> Bounded<'_, '_, N> {
    /// Takes over the limits, which the best path has lowered.
    fn tighten(&mut self) {
        self.limits = self
            .state
            .limits
            .iter()
            .map(|&limit| N::from_wide(limit))
            .collect();
        self.thresholds = self
            .multipliers
            .chunks_exact(self.state.upper_bounds.len())
            .map(|multipliers| threshold(multipliers, &self.state.upper_bounds))
            .collect();
    }

    fn offer(&mut self, path: &[u32]) {
        self.end = self.end.or(self.state.offer(path).err());
        self.tighten();
    }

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
            let mut totals = completion
                .totals(link.node)
                .iter()
                .zip(&self.scaled)
                .zip(&self.state.upper_bounds);
            if totals.all(|((rest, scaled), cap)| rest + scaled <= *cap) {
                let mut path = labels.arcs(label);
                path.extend(completion.arcs(link.node));
                self.offer(&path);
            }
        }
    }
}

impl<N: Encoded> Model<N> for Bounded<'_, '_, N> {
    #[inline]
    fn open(&mut self, labels: &Labels<N>, label: u32, key: f64) -> Visit {
        // The key is a lower bound on the label's final cost, and no later key is smaller.
        if key > self.state.upper_bounds[0] as f64
            || self.end.is_some()
            || labels.count() > self.most_labels
        {
            return Visit::End;
        }
        self.key = key;
        let node = labels.node(label);
        for ((scaled, &value), (_, scale)) in self
            .scaled
            .iter_mut()
            .zip(labels.row(label))
            .zip(&self.columns)
        {
            *scaled = scale.scaled(value).min(MOST_SCALED);
        }
        // Under any multipliers, a label's weighted totals plus the tree's distance are at most
        // those of any path that completes it. If they pass the caps' own weighted sum, that path
        // passes one of the caps.
        let distances = &self.distances[node as usize * self.slack.len()..];
        for (tree, multipliers) in self.multipliers.chunks_exact(self.scaled.len()).enumerate() {
            let used: u64 = multipliers
                .iter()
                .zip(&self.scaled)
                .map(|(multiplier, scaled)| multiplier * scaled)
                .sum();
            match self.thresholds[tree].checked_sub(used) {
                Some(slack) if slack >= distances[tree] => self.slack[tree] = slack,
                _ => return Visit::Drop,
            }
        }
        self.complete(labels, label);
        Visit::Expand(self.reduced.forward.positions(node))
    }

    #[inline]
    fn extend(&mut self, position: u32, from: &[N], _: u32, to: &mut [N]) -> Option<(u32, u32)> {
        let arc = self.reduced.forward.arc(position);
        if !self.reduced.alive[arc.other as usize] {
            return None;
        }
        let distances = &self.distances[arc.other as usize * self.slack.len()..];
        for ((multipliers, slack), distance) in self
            .multipliers
            .chunks_exact(to.len())
            .zip(&self.slack)
            .zip(distances)
        {
            if weighted(multipliers, arc.scaled) + distance > *slack {
                return None;
            }
        }
        let row = &self.rows[arc.id as usize * self.stride..][..self.stride];
        for (((to, &from), &(stored, scale)), &limit) in
            to.iter_mut().zip(from).zip(&self.columns).zip(&self.limits)
        {
            *to = scale.arithmetic().add(from, row[stored]);
            if *to > limit {
                return None;
            }
        }
        Some((arc.other, arc.id))
    }

    #[inline]
    fn place(&mut self, labels: &mut Labels<N>, label: u32) -> Option<Key<N>> {
        let (node, row) = (labels.node(label), labels.row(label));
        if node == self.reduced.target {
            self.offer(&labels.arcs(label));
            return None;
        }
        let approx = self.columns[0]
            .1
            .scaled(row[0])
            .saturating_add(self.to_go[node as usize]) as f64;
        Some(Key {
            approx,
            exact: row[0],
            tie: row.get(1).copied().unwrap_or(N::ZERO),
        })
    }
}
