//! Lower bounds on distances in the core, from the triangle inequality at a few landmarks.

use rcsp_core::search::Dijkstra;

use crate::bounds::reduced_graph::Direction;
use crate::hierarchy::layout::Hierarchy;
use crate::weights::weighted_sum::{step, unit, weighted};

/// Distances are capped here. That keeps the triangle inequality, and differences within 32 bits.
const FAR: i32 = (1 << 30) - 1;
/// A metric's multipliers are fixed-point numbers with this many bits after the point.
pub(crate) const POINT: u32 = 16;
/// A typical arc's length in a metric that mixes columns.
const MIXED_ARC: f64 = 2048.0;

/// How many of the tables a query uses. Searches wait mostly for memory, so a few that suit the
/// query beat all of them.
const ACTIVE: usize = 6;

/// A way to measure arcs, with tables of the core's distances in it.
pub(crate) struct Metric {
    pub(crate) multipliers: Vec<u64>,
    /// For each landmark, the distances from it and minus the distances to it. Along an arc, a
    /// table grows by at most the arc's length. So the difference between two nodes' entries is a
    /// lower bound on the way from one to the other.
    pub(crate) tables: Vec<Vec<i32>>,
}

/// The tables chosen for one query, each with its entry at one fixed end.
#[derive(Clone, Copy, Default)]
pub struct Active<'a>([(&'a [i32], i32); ACTIVE]);

impl<'a> Active<'a> {
    /// Chooses by `score` among the tables of `metric`, whose entries at the fixed end are `fixed`.
    pub(crate) fn choose(
        metric: &'a Metric,
        fixed: impl Fn(&[i32]) -> i32,
        score: impl Fn(&[i32], i32) -> i32,
    ) -> Self {
        let mut all: Vec<_> = metric
            .tables
            .iter()
            .map(|table| (&table[..], fixed(table)))
            .collect();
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

/// A table's entry for a source that reaches the core only at these nodes, after these distances.
pub(crate) fn entry_of_source(table: &[i32], entries: &[(u32, u64)]) -> i32 {
    let through = |&(node, distance): &(u32, u64)| {
        i64::from(table[node as usize]) - distance.min(1 << 32) as i64
    };
    entries.iter().map(through).fold((-FAR).into(), i64::max) as i32
}

impl Metric {
    #[inline]
    pub(crate) fn length(&self, scaled: &[u32]) -> u64 {
        (weighted(&self.multipliers, scaled) >> POINT).min(FAR as u64)
    }
}

/// One metric for each column, and some that mix them. A sum of single columns' bounds is weak
/// where the columns pull different ways, and that is where Lagrangian trees run.
#[derive(Default)]
pub(crate) struct Landmarks {
    pub(crate) metrics: Vec<Metric>,
}

impl Landmarks {
    /// Picks `count` landmarks, at least three. Each is as far as can be from those before it.
    pub(crate) fn choose(hierarchy: &Hierarchy, count: usize, mixes: i32) -> Self {
        let (core, width) = (hierarchy.core as usize, hierarchy.scalings.len());
        let single = (0..width).map(|column| {
            unit(column, width)
                .iter()
                .map(|multiplier| multiplier << POINT)
                .collect()
        });
        let mixed = (0..if width > 1 { mixes } else { 0 }).map(|mix| {
            let resources = 3f64.powi(mix - mixes / 2);
            let share = |column: usize| if column == 0 { 1.0 } else { resources / (width - 1) as f64 } / (1.0 + resources);
            let scalings = hierarchy.scalings.iter().enumerate();
            scalings.map(|(column, scale)| (share(column) * MIXED_ARC / scale.typical * f64::from(1 << POINT)) as u64).collect()
        });
        let mut metrics: Vec<Metric> = single
            .chain(mixed)
            .map(|multipliers| Metric {
                multipliers,
                tables: vec![Vec::new(); 2 * count],
            })
            .collect();
        if core == 0 {
            return Self { metrics };
        }

        let mut roots = Vec::new();
        for metric in &mut metrics {
            let mut trees = [Direction::Forward, Direction::Backward]
                .map(|direction| Trees::new(hierarchy, metric, direction));
            let two_way = trees[0].first == trees[1].first && trees[0].arcs == trees[1].arcs;
            let mut nearest = if roots.is_empty() {
                trees[0].mainland_distances()
            } else {
                Vec::new()
            };
            for landmark in 0..count {
                let reached = (0..).zip(&nearest).filter(|&(_, &distance)| distance < FAR);
                roots.extend(
                    reached
                        .max_by_key(|&(_, distance)| distance)
                        .map(|(node, _): (u32, _)| node),
                );
                let from: Vec<i32> = trees[0].distances(roots[landmark]).collect();
                let mut to = if two_way {
                    from.clone()
                } else {
                    trees[1].distances(roots[landmark]).collect()
                };
                to.iter_mut().for_each(|distance| *distance = -*distance);
                for (nearest, (&from, &to)) in nearest
                    .iter_mut()
                    .zip(from.iter().zip(&to))
                    .filter(|(nearest, _)| **nearest < FAR)
                {
                    let apart = from.min(-to);
                    *nearest = if landmark == 0 && apart < FAR {
                        apart
                    } else {
                        apart.min(*nearest)
                    };
                }
                (metric.tables[landmark], metric.tables[count + landmark]) = (from, to);
            }
        }
        Self { metrics }
    }
}

/// Full trees on the core, in one metric and one direction.
struct Trees {
    first: Vec<u32>,
    /// Each arc's other end and length.
    arcs: Vec<(u32, u32)>,
    step: f64,
    tree: Dijkstra<u32>,
}

impl Trees {
    fn new(hierarchy: &Hierarchy, metric: &Metric, direction: Direction) -> Self {
        let (mut first, mut arcs) = (vec![0], Vec::new());
        for node in 0..hierarchy.core {
            let start = arcs.len();
            for arc in hierarchy
                .arcs(node, direction)
                .map(|arc| hierarchy.arc(arc))
            {
                let (other, length) = (arc.far_end(direction), metric.length(arc.scaled) as u32);
                match arcs[start..].last_mut() {
                    Some((parallel, least)) if *parallel == other => *least = length.min(*least),
                    _ => arcs.push((other, length)),
                }
            }
            first.push(arcs.len() as u32);
        }
        Self {
            first,
            arcs,
            step: step(&metric.multipliers, &hierarchy.steps) / f64::from(1 << POINT),
            tree: Dijkstra::new(),
        }
    }

    /// The distances from whichever of a few nodes reaches most, so that no island takes the landmarks.
    fn mainland_distances(&mut self) -> Vec<i32> {
        let (nodes, mut best) = (self.first.len() - 1, (0, Vec::new()));
        for fifth in 0..5 {
            let distances: Vec<i32> = self.distances((nodes * fifth / 5) as u32).collect();
            best = best.max((
                distances.iter().filter(|&&distance| distance < FAR).count(),
                distances,
            ));
            if 2 * best.0 > nodes {
                break;
            }
        }
        best.1
    }

    fn distances(&mut self, root: u32) -> impl Iterator<Item = i32> {
        let Self {
            first,
            arcs,
            step,
            tree,
        } = self;
        let nodes = first.len() as u32 - 1;
        tree.reset(nodes, *step);
        tree.start(root, 0, 0.0);
        while let Some((node, distance)) = tree.pop() {
            for &(other, length) in
                &arcs[first[node as usize] as usize..first[node as usize + 1] as usize]
            {
                if tree.relax(
                    node,
                    other,
                    (distance + length).min(FAR as u32),
                    |&distance| distance.into(),
                ) {
                    crate::prefetch(arcs, first[other as usize] as usize);
                }
            }
        }
        (0..nodes).map(|node| tree.label(node).map_or(FAR, |&distance| distance as i32))
    }
}
