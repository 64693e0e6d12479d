//! Collects the labels that reach a target, for each kind of answer.

use std::collections::{BTreeSet, BinaryHeap};

use rcsp_core::search::{AnswerSize, Outcomes, Prefix};
use rcsp_kernel::NONE;
use rcsp_kernel::weights::encoding::{Encoded, I256};

use crate::auxiliary::graph::Graph;
use crate::elementary::ng_memory::NgMemory;
use crate::label_setting::{Dominance, Labels, SettledLabels};

/// How many of a pass's cheapest walks with cycles are learned from, beyond the k asked for.
const LESSONS: usize = 10_000;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Want {
    /// The `k` cheapest paths that cost less than `below`.
    Cheapest {
        k: usize,
        below: I256,
    },
    Front,
    AllTargets,
}

/// The cheapest paths so far. Each pass adds to them.
pub(crate) struct Cheapest<N> {
    k: usize,
    below: N,
    pub(crate) paths: BTreeSet<(N, Vec<u32>)>,
    /// This pass's cheapest walks that repeat a node, by their nodes.
    walks: BTreeSet<(N, Vec<u32>)>,
    /// The costs of this pass's k cheapest arrivals, with cycles or not.
    arrivals: BinaryHeap<N>,
    pub(crate) bytes: usize,
    /// Of `paths`.
    pub(crate) size: AnswerSize,
}

impl<N: Encoded> Cheapest<N> {
    pub(crate) fn new(k: usize, below: N) -> Self {
        Self {
            k,
            below,
            paths: BTreeSet::new(),
            walks: BTreeSet::new(),
            arrivals: BinaryHeap::new(),
            bytes: 0,
            size: AnswerSize::default(),
        }
    }

    pub(crate) fn spare(&self) -> usize {
        self.k - 1
    }

    /// Only a path that costs less than this can enter the answer.
    pub(crate) fn cutoff(&self) -> N {
        self.paths
            .last()
            .filter(|_| self.paths.len() == self.k)
            .map_or(self.below, |path| path.0)
    }

    /// Only a walk that costs less than this can be among the k cheapest of this pass.
    pub(crate) fn pass_cutoff(&self) -> N {
        self.arrivals
            .peek()
            .filter(|_| self.arrivals.len() == self.k)
            .map_or(N::MAX, |&cost| cost)
            .min(self.cutoff())
    }

    /// Takes a walk from the start to the sink.
    pub(crate) fn arrive(&mut self, graph: &Graph<N>, memory: &mut NgMemory, arcs: Vec<u32>) {
        let Some(cost) = graph.cost(&arcs).filter(|&cost| cost < self.cutoff()) else {
            return;
        };
        self.arrivals.push(cost);
        if self.arrivals.len() > self.k {
            self.arrivals.pop();
        }
        let nodes: Vec<u32> = arcs
            .iter()
            .map(|&arc| graph.ends[arc as usize][1])
            .collect();
        let bytes = 2 * size_of::<(N, Vec<u32>)>() + size_of_val(&arcs[..]);
        if !graph.revisits && memory.repeats(&nodes) {
            self.walks.insert((cost, nodes));
            if self.walks.len() > self.k.saturating_add(LESSONS) {
                self.walks.pop_last();
            } else {
                self.bytes += bytes;
            }
        } else if self.paths.insert((cost, arcs)) {
            self.size.add(nodes.len());
            self.bytes += bytes;
            if self.paths.len() > self.k
                && let Some((_, dearest)) = self.paths.pop_last()
            {
                self.size.remove(dearest.len());
                self.bytes -= bytes;
            }
        }
    }

    /// This pass's walks with cycles, cheapest first.
    pub(crate) fn walks(&self) -> Vec<&[u32]> {
        self.walks.iter().map(|walk| &walk.1[..]).collect()
    }

    /// Ends a pass. Returns the walks with cycles that beat the cutoff, cheapest first.
    ///
    /// If there are none the answer is complete: for each elementary path that it lacks, the pass
    /// found k walks that cost no more, and none of them has a cycle or else none beats the cutoff.
    pub(crate) fn end_pass(&mut self) -> Vec<(N, Vec<u32>)> {
        self.arrivals.clear();
        let cutoff = self.cutoff();
        std::mem::take(&mut self.walks)
            .into_iter()
            .filter(|walk| walk.0 < cutoff)
            .collect()
    }
}

/// The labels at the sink, for a Pareto front. Each pass starts afresh.
pub(crate) struct Front<N> {
    axes: Vec<usize>,
    /// For each axis, a lower bound on what it gains from each node; empty if one is lacking.
    to_go: Vec<Vec<N>>,
    /// The points so far, by their resources. Its users keep to the order of cost.
    points: SettledLabels<N>,
    point: Vec<N>,
    pub(crate) labels: Vec<u32>,
}

impl<N: Encoded> Front<N> {
    pub(crate) fn new(axes: Vec<usize>, to_go: Option<Vec<Vec<N>>>) -> Self {
        Self {
            axes,
            to_go: to_go.unwrap_or_default(),
            points: SettledLabels::default(),
            point: Vec::new(),
            labels: Vec::new(),
        }
    }

    pub(crate) fn restart(&mut self) {
        self.labels.clear();
        self.points.reset(1, self.axes.len(), Dominance::default());
    }

    /// In the order of cost: whether a point so far is no worse than anything that a label with
    /// `row` at `node` can lead to.
    pub(crate) fn covers(&mut self, graph: &Graph<N>, node: u32, row: &[N]) -> bool {
        if self.labels.is_empty() || self.to_go.len() < self.axes.len() {
            return false;
        }
        self.point.clear();
        let least = |(&axis, to_go): (&usize, &Vec<N>)| {
            graph.rules[axis].at_least(row[axis], to_go[node as usize], graph.nodes)
        };
        self.point
            .extend(self.axes.iter().zip(&self.to_go).map(least));
        self.points.dominate(0, &self.point, 0, |_| true)
    }

    /// Adds a point, and tells whether those before it leave it undominated.
    pub(crate) fn arrive(&mut self, label: u32, row: &[N]) -> bool {
        self.labels.push(label);
        self.point.clear();
        self.point.extend(self.axes.iter().map(|&axis| row[axis]));
        let new = !self.points.dominate(0, &self.point, 0, |_| true);
        if new {
            self.points.insert(0, &self.point, label, 0);
        }
        new
    }

    /// Ends a pass: one label for each point of its front.
    pub(crate) fn end_pass(&mut self, labels: &Labels<N>) -> Vec<u32> {
        let mut all = std::mem::take(&mut self.labels);
        let point = |label: u32| {
            [0].iter()
                .chain(&self.axes)
                .map(move |&column| labels.row(label)[column])
        };
        all.sort_by(|&a, &b| point(a).cmp(point(b)));
        self.restart();
        all.retain(|&label| self.arrive(label, labels.row(label)));
        all
    }
}

pub(crate) enum Finds<N> {
    Cheapest(Cheapest<N>),
    Front(Front<N>),
    /// Each node's cheapest label that may end there, or `NONE`.
    AllTargets(Vec<u32>),
}

/// Writes out the paths of `ends`, sharing their prefixes as the labels do.
pub(crate) fn outcomes<N: Encoded>(graph: &Graph<N>, labels: &Labels<N>, ends: &[u32]) -> Outcomes {
    let mut outcomes = Outcomes::new();
    let mut prefixes: Vec<Option<Prefix>> = vec![None; labels.count() as usize];
    let mut pending = Vec::new();
    for &end in ends {
        if labels.row(end)[0] == -N::MAX {
            outcomes.add_unbounded(labels.node(end));
            continue;
        }
        pending.extend(
            labels
                .lineage(end)
                .take_while(|&label| prefixes[label as usize].is_none()),
        );
        for label in pending.drain(..).rev() {
            let link = labels.link(label);
            let before = prefixes
                .get(link.parent as usize)
                .copied()
                .flatten()
                .unwrap_or_default();
            prefixes[label as usize] = Some(if link.parent == NONE {
                before
            } else {
                outcomes.extend(before, graph.origin[link.arc as usize])
            });
        }
        outcomes.add_path(prefixes[end as usize].unwrap_or_default());
    }
    outcomes
}
