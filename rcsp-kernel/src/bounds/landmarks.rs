//! Lower bounds on distances in the core, from the triangle inequality at a few landmarks.

use std::sync::Arc;

use super::propagation::{UNREACHED, propagate};
use super::stepping::{SteppingGraph, SteppingTree};
use crate::graph::direction::Direction;
use crate::graph::prefetch::prefetch;
use crate::hierarchy::layout::Hierarchy;
use crate::hierarchy::patch::Edit;
use crate::meter::Meter;
use crate::weights::weighted_sum::{single_columns, typical_length, weighted};

/// A metric's multipliers are fixed-point numbers with this many bits after the point.
pub(super) const POINT: u32 = 16;
/// A typical arc's length in a metric that mixes columns. Longer arcs lose less to rounding, and
/// reach the cap on distances sooner.
const MIXED_ARC: f64 = 2048.0;
/// From one mix to the next, the resources count this many times as much. A smaller ratio suits
/// the usual multipliers better, and covers fewer of the others.
const MIX_RATIO: f64 = 3.0;
/// How many of the tables a query uses. More give higher bounds, but searches wait mostly for memory.
const ACTIVE: usize = 6;
/// How many nodes are tried in the search for the largest component. Each costs a full tree.
const SEEDS: u32 = 5;

/// A way to measure arcs, with tables of the core's distances in it.
#[derive(Clone)]
#[cfg_attr(
    feature = "stored",
    derive(borsh::BorshSerialize, borsh::BorshDeserialize)
)]
pub(crate) struct Metric {
    pub(super) multipliers: Vec<u64>,
    /// For each landmark, the distances from it and minus the distances to it. Along an arc, a
    /// table grows by at most the arc's length. So the difference between two nodes' entries is a
    /// lower bound on the way from one to the other.
    tables: Vec<Arc<Vec<i32>>>,
}

impl Metric {
    #[inline]
    pub(super) fn length(&self, scaled: &[u32]) -> u64 {
        (weighted(&self.multipliers, scaled) >> POINT).min(UNREACHED as u64)
    }

    fn typical_length(&self, hierarchy: &Hierarchy) -> f64 {
        typical_length(&self.multipliers, &hierarchy.typical) / f64::from(1 << POINT)
    }
}

/// The tables chosen for one query, each with its entry at one fixed end.
#[derive(Clone, Copy, Default)]
pub struct ActiveLandmarks<'a>([(&'a [i32], i32); ACTIVE]);

impl<'a> ActiveLandmarks<'a> {
    /// Chooses by `score` among the tables of `metric`, whose entries at the fixed end are `fixed`.
    pub(super) fn choose(
        metric: &'a Metric,
        fixed: impl Fn(&[i32]) -> i32,
        score: impl Fn(&[i32], i32) -> i32,
    ) -> Self {
        let mut all = Vec::from_iter(metric.tables.iter().map(|table| (&table[..], fixed(table))));
        all.sort_by_key(|&(table, fixed)| std::cmp::Reverse(score(table, fixed)));
        Self(std::array::from_fn(|at| all[at]))
    }

    /// A lower bound on the way from the fixed end to `node`; `None` outside the core.
    #[inline]
    pub fn bound_to(&self, node: u32) -> Option<i32> {
        self.0.iter().try_fold(0, |most, (table, fixed)| {
            Some(most.max(table.get(node as usize)? - fixed))
        })
    }

    /// A lower bound on the way from `node` to the fixed end.
    #[inline]
    pub fn bound_from(&self, node: u32) -> i32 {
        self.0.iter().fold(0, |most, (table, fixed)| {
            most.max(fixed - table[node as usize])
        })
    }
}

/// One metric for each column, and some that mix them. A sum of single columns' bounds is weak
/// where the columns pull different ways, and that is where Lagrangian trees run.
#[derive(Clone, Default)]
#[cfg_attr(
    feature = "stored",
    derive(borsh::BorshSerialize, borsh::BorshDeserialize)
)]
pub(crate) struct Landmarks {
    pub(super) metrics: Vec<Metric>,
}

impl Landmarks {
    /// Whether they have the sizes and the ranges that [`choose`](Self::choose) gives.
    #[cfg(feature = "stored")]
    pub(crate) fn suit(&self, hierarchy: &Hierarchy) -> bool {
        let is_table = |table: &Arc<Vec<i32>>| {
            let all_within = |range: std::ops::RangeInclusive<i32>| {
                table.iter().all(|entry| range.contains(entry))
            };
            table.len() == hierarchy.core as usize
                && (all_within(0..=UNREACHED) || all_within(-UNREACHED..=0))
        };
        self.metrics.iter().all(|metric| {
            let multipliers = metric.multipliers.iter().copied();
            multipliers.len() == hierarchy.scalings.len()
                && multipliers.fold(0, u64::saturating_add) <= u32::MAX.into()
                && metric.tables.len() >= ACTIVE
                && metric.tables.iter().all(is_table)
        })
    }

    /// Picks `count` landmarks, at least three, in the metric of the cost, and fills every metric's tables.
    pub(crate) fn choose(hierarchy: &Hierarchy, count: usize, mixes: i32) -> Self {
        let (mut metrics, mut landmarks) = (Vec::new(), Vec::new());
        for multipliers in metric_multipliers(hierarchy, mixes) {
            let tables = vec![Arc::default(); 2 * count];
            let mut metric = Metric {
                multipliers,
                tables,
            };
            if hierarchy.core > 0 {
                fill_tables(hierarchy, &mut metric, &mut landmarks);
            }
            metrics.push(metric);
        }
        Self { metrics }
    }

    /// Whether no table grows along an `arc` of the core by more than its length.
    #[cfg(test)]
    pub(crate) fn allow(&self, arc: &crate::hierarchy::layout::Arc<'_>) -> bool {
        self.metrics.iter().all(|metric| {
            let growth = |table: &[i32]| table[arc.head as usize] - table[arc.tail as usize];
            metric
                .tables
                .iter()
                .all(|table| growth(table) <= metric.length(arc.scaled) as i32)
        })
    }

    /// The landmarks for a `hierarchy` in which only the `written` arcs are new or have changed.
    ///
    /// The bounds need no more than that a table grows by at most an arc's length along it. So where an arc has become
    /// too short for that, the distances beyond it are lowered, and an arc that has risen only weakens them.
    pub(crate) fn repaired(&self, hierarchy: &Hierarchy, written: &[Edit]) -> Self {
        let in_core = written.iter().filter(|arc| hierarchy.is_in_core(arc.ends));
        let scaled = |arc: &Edit| Vec::from_iter(arc.scaled(&hierarchy.scalings));
        let arcs = Vec::from_iter(in_core.map(|arc| (arc.ends, scaled(arc))));
        let mut repaired = self.clone();
        for (metric, old) in repaired.metrics.iter_mut().zip(&self.metrics) {
            let length = |scaled: &[u32]| old.length(scaled) as i32;
            let (count, step) = (old.tables.len() / 2, old.typical_length(hierarchy));
            for (at, table) in metric.tables.iter_mut().enumerate() {
                let (direction, sign) = if at < count {
                    (Direction::Forward, 1)
                } else {
                    (Direction::Backward, -1)
                };
                let distance = |node: u32| table[node as usize].abs();
                let seeds = Vec::from_iter(arcs.iter().filter_map(|(ends, scaled)| {
                    let [near, far] =
                        [direction, direction.opposite()].map(|end| ends[end as usize]);
                    let over_arc = distance(near) + length(scaled);
                    (over_arc < distance(far)).then_some((far, over_arc))
                }));
                if seeds.is_empty() {
                    continue;
                }
                let table = Arc::make_mut(table);
                table.iter_mut().for_each(|entry| *entry = entry.abs());
                propagate(
                    (hierarchy, direction, length),
                    step,
                    seeds.into_iter(),
                    table,
                );
                table.iter_mut().for_each(|entry| *entry *= sign);
            }
        }
        repaired
    }
}

/// The multipliers of each metric: one for each column alone, and then those of the `mixes`.
fn metric_multipliers(hierarchy: &Hierarchy, mixes: i32) -> Vec<Vec<u64>> {
    let width = hierarchy.scalings.len();
    let mut all = single_columns(width);
    all.iter_mut().flatten().for_each(|own| *own <<= POINT);
    for mix in (0..mixes).filter(|_| width > 1) {
        let resources = MIX_RATIO.powi(mix - mixes / 2);
        let multiplier = |column: usize| {
            let each_resource = resources / (width - 1) as f64;
            let part = if column == 0 { 1.0 } else { each_resource };
            let length = part / (1.0 + resources) * MIXED_ARC;
            (length / hierarchy.scalings[column].typical * f64::from(1 << POINT)) as u64
        };
        all.push((0..width).map(multiplier).collect());
    }
    all
}

/// Fills a metric's tables. If there are no `landmarks` yet, it picks each as far as can be from those before it.
fn fill_tables(hierarchy: &Hierarchy, metric: &mut Metric, landmarks: &mut Vec<u32>) {
    let [forward, backward] = [Direction::Forward, Direction::Backward]
        .map(|side| CoreGraph::new(hierarchy, metric, side));
    let two_way = forward == backward;
    let count = metric.tables.len() / 2;
    let tree = &mut SteppingTree::default();
    let mut nearest = if landmarks.is_empty() {
        forward.main_component(tree)
    } else {
        Vec::new()
    };
    for at in 0..count {
        let reached = (0u32..).zip(&nearest).filter(|own| *own.1 < UNREACHED);
        let furthest = reached.max_by_key(|&(_, distance)| distance);
        landmarks.extend(furthest.map(|(node, _)| node));
        let from = forward.distances(landmarks[at], tree);
        let mut to = if two_way {
            from.clone()
        } else {
            backward.distances(landmarks[at], tree)
        };
        for (nearest, (&from, &to)) in nearest.iter_mut().zip(from.iter().zip(&to)) {
            let apart = from.min(to);
            // The first landmark replaces the seed, which is not a landmark.
            if *nearest < UNREACHED && (apart < *nearest || (at == 0 && apart < UNREACHED)) {
                *nearest = apart;
            }
        }
        to.iter_mut().for_each(|distance| *distance = -*distance);
        (metric.tables[at], metric.tables[count + at]) = (from.into(), to.into());
    }
}

/// The core in one metric and one direction, with only the shortest of parallel arcs.
#[derive(PartialEq)]
struct CoreGraph {
    first: Vec<u32>,
    /// Each arc's other end and length.
    arcs: Vec<(u32, u32)>,
}

impl SteppingGraph for CoreGraph {
    #[inline(always)]
    fn for_each_step(&self, node: u32, distance: u64, mut visit: impl FnMut(u32, u32, u64)) {
        let arcs = self.first[node as usize] as usize..self.first[node as usize + 1] as usize;
        for &(other, length) in &self.arcs[arcs] {
            visit(node, other, distance + u64::from(length));
        }
    }

    #[inline(always)]
    fn load(&self, node: u32) -> usize {
        let [start, end] = [node, node + 1].map(|node| self.first[node as usize] as usize);
        prefetch(&self.arcs, start);
        prefetch(&self.arcs, end);
        end - start
    }
}

impl CoreGraph {
    fn new(hierarchy: &Hierarchy, metric: &Metric, direction: Direction) -> Self {
        let (mut first, mut arcs) = (vec![0], Vec::new());
        for node in 0..hierarchy.core {
            let start = arcs.len();
            for arc in hierarchy.arcs(node, direction) {
                let arc = hierarchy.arc(arc);
                let (other, length) = (arc.far_end(direction), metric.length(arc.scaled) as u32);
                match arcs[start..].last_mut() {
                    Some((parallel, least)) if *parallel == other => *least = length.min(*least),
                    _ => arcs.push((other, length)),
                }
            }
            first.push(arcs.len() as u32);
        }
        Self { first, arcs }
    }

    /// The distances from whichever of a few seeds reaches most, so that no island takes the landmarks.
    fn main_component(&self, tree: &mut SteppingTree) -> Vec<i32> {
        let (nodes, mut best) = (self.first.len() - 1, (0, Vec::new()));
        for seed in 0..SEEDS as usize {
            let distances = self.distances((nodes * seed / SEEDS as usize) as u32, tree);
            let reached = distances.iter().filter(|&&own| own < UNREACHED).count();
            best = best.max((reached, distances));
            if 2 * best.0 > nodes {
                break;
            }
        }
        best.1
    }

    fn distances(&self, root: u32, tree: &mut SteppingTree) -> Vec<i32> {
        let nodes = self.first.len() as u32 - 1;
        tree.start(nodes, [(root, 0)]);
        // Without a budget, nothing stops the search.
        let _ = tree.grow(self, (None, u64::MAX), |_, _| true, &mut Meter::default());
        let distance = |node| tree.distance(node).min(UNREACHED as u64) as i32;
        (0..nodes).map(distance).collect()
    }
}
