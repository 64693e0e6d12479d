//! Network reduction to the network's own arcs.
//!
//! Contraction drops each shortcut that another dominates. The k cheapest paths may need it all the
//! same, and so may a path round a closure, one that keeps a battery, or one that meets a float limit
//! only by the luck of its rounding. The hierarchy
//! still gives every node's distance to the target, as in Strasser and Zeitz's CH-Potentials: the way
//! climbs until it meets the backward tree. With that potential, a search on the network itself scans
//! only what lies on paths within the bound.

use std::cell::RefCell;
use std::ops::ControlFlow::Continue;

use rcsp_core::Weight;
use rcsp_core::search::Problem;

use super::a_star::{A_STAR_STEP, FAR, Potential, SearchGraph, exhaust};
use super::bounding_search::{BackwardTree, BoundingScratch, BoundingSearch};
use crate::graph::arc_table::Rows;
use crate::graph::direction::Direction;
use crate::graph::node_set::NodeSet;
use crate::hierarchy::layout::Hierarchy;
use crate::hierarchy::query_graph::QueryGraph;
use crate::prepared_graph::PreparedGraph;
use crate::proof::{Exact, Flow, Search, within_budget};
use crate::reduce::node_amounts::arc_weight;
use crate::state::QueryState;
use crate::weights::encoding::{Encoded, I256};
use crate::weights::weighted_sum::{length_as_key, max_length, single_column, weighted};

const UNREACHED: u64 = u64::MAX;

impl BoundingSearch<'_> {
    /// The part of the network that holds every feasible path of a scaled cost up to `trial`. `graph` is the one that is being searched, and the state has no incumbent.
    pub fn subnetwork<C: Weight, R: Weight>(
        &mut self,
        graph: &PreparedGraph,
        problem: &Problem<'_, C, R>,
        trial: u64,
        state: &mut QueryState<'_>,
    ) -> Flow<PreparedGraph> {
        let mut upper_bounds = state.upper_bounds.clone();
        upper_bounds[0] = trial;
        // Under a high trial bound, a limit keeps the search nearer to the two ends.
        let room = |multipliers: &Vec<u64>| {
            let least = state
                .paths
                .iter()
                .map(|totals| max_length(multipliers, totals))
                .min();
            max_length(multipliers, &upper_bounds) as f64 / (least.unwrap_or(0) as f64 + 1.0)
        };
        let limited = (1..state.width()).filter(|&column| upper_bounds[column] < u64::MAX);
        let others = limited.map(|column| single_column(column, state.width()));
        let multipliers = others.fold(state.best_multipliers.clone(), |best, other| {
            if room(&other) < room(&best) {
                other
            } else {
                best
            }
        });
        if !self
            .scratch
            .trees
            .first()
            .is_some_and(|tree| tree.length.is_some() && tree.multipliers == multipliers)
        {
            // Its path is known, or of no use here.
            let collected = state.collected.replace(Vec::new());
            let grown = self.shortest_path(&multipliers, state);
            state.collected = collected;
            grown?;
        }
        self.subnetwork_of_union(
            graph,
            problem,
            &[Some(max_length(&multipliers, &upper_bounds))],
            state,
        )
    }

    /// The part that holds all paths that are within one of `max_lengths`, each in the tree of its own
    /// number. A tree that has one must have been [grown](Self::shortest_path_in).
    pub fn subnetwork_of_union<C: Weight, R: Weight>(
        &mut self,
        graph: &PreparedGraph,
        problem: &Problem<'_, C, R>,
        max_lengths: &[Option<u64>],
        state: &mut QueryState<'_>,
    ) -> Flow<PreparedGraph> {
        let (hierarchy, resources, mut arcs) = (self.hierarchy, &graph.resources[..], Vec::new());
        for (slot, max_key) in max_lengths
            .iter()
            .map(|length| length.map(length_as_key))
            .enumerate()
        {
            let Some(max_key) = max_key else { continue };
            self.resume(slot, max_key, false, state)?;
            let BoundingScratch {
                graph,
                trees,
                spare_tree,
                below,
                ..
            } = &mut *self.scratch;
            let tree = &trees[slot];
            below.known.reset(hierarchy.nodes);
            below.distances.resize(hierarchy.nodes as usize, 0);
            let potential = ToTarget {
                hierarchy,
                graph,
                tree,
                below: RefCell::new(below),
                through_source: tree
                    .length
                    .filter(|_| !self.is_bidirectional)
                    .unwrap_or(UNREACHED),
                max_key,
            };
            let network = NetworkArcs {
                problem,
                resources,
                hierarchy,
                multipliers: &tree.row_multipliers,
            };
            let typical = hierarchy.scalings.iter().zip(&tree.row_multipliers);
            let step: f64 = typical
                .map(|(scaling, &multiplier)| scaling.typical * multiplier as f64)
                .sum();
            spare_tree.reset(problem.network().node_count(), step * A_STAR_STEP);
            spare_tree.start(problem.source(), 0, f64::NEG_INFINITY);
            state.meter.counters.trees += 1;
            let note = |node, distance| {
                network.for_each_arc(node, |arc, head, length| {
                    arcs.extend((!potential.rules_out(head, distance + length)).then_some(arc));
                });
                true
            };
            within_budget(exhaust(
                spare_tree,
                &network,
                &potential,
                (problem.target(), f64::MAX),
                &mut state.meter,
                note,
            ))?;
        }
        arcs.sort_unstable();
        arcs.dedup();
        Continue(graph.of_arcs(problem, &arcs))
    }
}

/// Whether a path without a repeated node may take `arc`.
#[inline]
pub(crate) fn may_take<C: Weight, R: Weight>(problem: &Problem<'_, C, R>, arc: u32) -> bool {
    let network = problem.network();
    let (tail, head) = (network.tail(arc), network.head(arc));
    tail != problem.target()
        && head != tail
        && head != problem.source()
        && (head == problem.target() || !network.is_end_only(head))
        && !problem.is_closed(arc)
}

/// Those arcs, under one tree's multipliers.
struct NetworkArcs<'a, C: Weight, R: Weight> {
    problem: &'a Problem<'a, C, R>,
    /// Those of the hierarchy's rows.
    resources: &'a [usize],
    hierarchy: &'a Hierarchy,
    multipliers: &'a [u64],
}

impl<C: Weight, R: Weight> NetworkArcs<'_, C, R> {
    fn length<N: Encoded>(&self, arc: u32, head: u32) -> u64 {
        let network = self.problem.network();
        let amounts = self
            .resources
            .iter()
            .map(|&resource| arc_weight::<N, R>(&network.resources()[resource], arc, head));
        let weights = [arc_weight(network.costs(), arc, head)]
            .into_iter()
            .chain(amounts);
        let terms = weights.zip(&self.hierarchy.scalings).zip(self.multipliers);
        terms
            .map(|((weight, scaling), multiplier)| {
                multiplier * u64::from(scaling.scaled_arc(weight))
            })
            .sum()
    }
}

impl<C: Weight, R: Weight> SearchGraph for NetworkArcs<'_, C, R> {
    fn for_each_arc(&self, node: u32, mut visit: impl FnMut(u32, u32, u64)) {
        let network = self.problem.network();
        for arc in network.out_arcs(node) {
            let head = network.head(arc);
            if may_take(self.problem, arc) {
                visit(
                    arc,
                    head,
                    match self.hierarchy.rows {
                        Rows::I64(_) => self.length::<i64>(arc, head),
                        Rows::I256(_) => self.length::<I256>(arc, head),
                    },
                );
            }
        }
    }

    fn prefetch(&self, _: u32) {}
}

/// The distances of contracted nodes, worked out when first needed.
#[derive(Default)]
pub(super) struct DistancesBelow {
    known: NodeSet,
    distances: Vec<u64>,
    pending: Vec<u32>,
}

/// Lower bounds on the way from a node of the network to the target, for paths within `max_key`.
struct ToTarget<'a> {
    hierarchy: &'a Hierarchy,
    graph: &'a QueryGraph,
    tree: &'a BackwardTree,
    below: RefCell<&'a mut DistancesBelow>,
    /// A tree that grows from one end does not go on from the source, so it misses the ways that pass
    /// through it. None of those is shorter than the source's own.
    through_source: u64,
    max_key: f64,
}

impl ToTarget<'_> {
    fn in_tree(&self, node: u32) -> u64 {
        let label = self
            .graph
            .find(node)
            .and_then(|index| self.tree.labels.label(index));
        label.copied().unwrap_or(UNREACHED).min(self.through_source)
    }

    fn distance(&self, node: u32) -> u64 {
        let (hierarchy, below) = (self.hierarchy, &mut **self.below.borrow_mut());
        below.pending.push(node);
        while let Some(&lower) = below.pending.last() {
            let (waiting, mut least) = (below.pending.len(), self.in_tree(lower));
            let is_open = !below.known.contains(lower);
            for arc in hierarchy
                .arcs(lower, Direction::Forward)
                .take_while(|_| is_open && lower >= hierarchy.core)
            {
                let arc = hierarchy.arc(arc);
                if below.known.contains(arc.head) {
                    let rest = below.distances[arc.head as usize];
                    let over = FAR
                        .min(weighted(&self.tree.row_multipliers, arc.scaled).saturating_add(rest));
                    least = if rest == UNREACHED {
                        least
                    } else {
                        least.min(over)
                    };
                } else {
                    below.pending.push(arc.head);
                }
            }
            if below.pending.len() == waiting {
                below.pending.pop();
                if below.known.insert(lower) {
                    below.distances[lower as usize] = least;
                }
            }
        }
        below.distances[node as usize]
    }
}

impl Search for ToTarget<'_> {
    type Exactness = Exact;
}

impl Potential for ToTarget<'_> {
    fn at(&self, node: u32) -> f64 {
        self.distance(self.hierarchy.end_of(node)) as f64
    }

    fn rules_out(&self, node: u32, distance: u64) -> bool {
        let rest = self.distance(self.hierarchy.end_of(node));
        rest == UNREACHED || (distance + rest) as f64 > self.max_key
    }
}
