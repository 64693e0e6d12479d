//! The arcs that labels may take, out of the many that a node of the core has.
//!
//! An arc's detour is how much longer the way to the target is over that arc than from its tail. A label can
//! take it only if that is within its slack in every lane: otherwise that lane's bound after the arc is above
//! the upper bound.

use std::array::from_fn;
use std::ops::Range;

use multiversion::multiversion;
use rcsp_kernel::graph::direction::Direction::Forward;
use rcsp_kernel::hierarchy::layout::Hierarchy;
use rcsp_kernel::hierarchy::query_graph::QueryGraph;

use super::distances::Distances;
use super::lengths::{LANES, Multipliers};

pub struct Arc {
    pub id: u32,
    pub head: u32,
    detours: [i32; LANES],
}

impl Arc {
    #[inline(always)]
    pub fn is_within(&self, slacks: &[i32; LANES]) -> bool {
        let lanes = self.detours.iter().zip(slacks);
        lanes.fold(true, |all, (detour, slack)| all & (detour <= slack))
    }
}

#[derive(Default)]
pub struct ArcsScratch {
    /// For each node, the detour up to which its arcs have been listed, and their positions.
    lists: Vec<Option<(i32, Range<u32>)>>,
    listed: Vec<u32>,
    arcs: Vec<Arc>,
}

/// A query's graph, whose nodes list their arcs when a label comes there.
pub struct Arcs<'a, D> {
    hierarchy: &'a Hierarchy,
    pub graph: &'a QueryGraph,
    pub multipliers: &'a Multipliers,
    pub distances: D,
    /// The one lane by whose detours the lists go.
    pub lane: usize,
    scratch: &'a mut ArcsScratch,
}

impl<'a, D: Distances> Arcs<'a, D> {
    pub fn new(
        (hierarchy, graph): (&'a Hierarchy, &'a QueryGraph),
        multipliers: &'a Multipliers,
        distances: D,
        scratch: &'a mut ArcsScratch,
    ) -> Self {
        Self {
            hierarchy,
            graph,
            multipliers,
            distances,
            lane: 0,
            scratch,
        }
    }

    /// Begins a query, whose lists go by this `lane`.
    pub fn start(&mut self, lane: usize) {
        let scratch = &mut *self.scratch;
        for node in scratch.listed.drain(..) {
            scratch.lists[node as usize] = None;
        }
        scratch.lists.resize(self.graph.node_count() as usize, None);
        scratch.arcs.clear();
        self.lane = lane;
    }

    /// The positions of at least those arcs of `node` whose detours are within `slack`. A new list goes as
    /// far as `usual`, so that it serves later labels too.
    #[inline(always)]
    pub fn of(&mut self, node: u32, slack: i32, usual: i32) -> Range<u32> {
        match &self.scratch.lists[node as usize] {
            Some((most, positions)) if *most >= slack => positions.clone(),
            _ => list(self, node, slack.max(usual)),
        }
    }

    #[inline(always)]
    pub fn at(&self, position: u32) -> &Arc {
        &self.scratch.arcs[position as usize]
    }

    /// How many lists have been made.
    pub fn lists(&self) -> usize {
        self.scratch.listed.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.scratch.arcs[..])
    }
}

/// Lists the arcs of `node` whose detours are at most `most`, and returns their positions.
#[multiversion(targets("x86_64+avx2"))]
fn list<'a, D: Distances>(all: &mut Arcs<'a, D>, node: u32, most: i32) -> Range<u32> {
    let (hierarchy, graph, multipliers) = (all.hierarchy, all.graph, all.multipliers);
    let (distances, lane, scratch) = (&mut all.distances, all.lane, &mut *all.scratch);
    if node < hierarchy.core {
        let arcs = hierarchy.arcs(node, Forward);
        distances.work_out(arcs.map(|arc| hierarchy.arc(arc).head));
    }
    let (here, start) = (distances.from(node).0, scratch.arcs.len() as u32);
    for run in graph.arcs(hierarchy, node, Forward) {
        let data = hierarchy
            .data(run.clone())
            .chunks_exact(2 + hierarchy.scalings.len());
        for (id, arc) in run.zip(data) {
            let (head, scaled) = (graph.index(arc[1]), &arc[2..]);
            let rest = &distances.from(head).0;
            if multipliers.length(scaled, lane) + rest[lane] - here[lane] > most {
                continue;
            }
            let own = multipliers.lengths(scaled).0;
            scratch.arcs.push(Arc {
                id: hierarchy.original(id),
                head,
                detours: from_fn(|lane| own[lane] + rest[lane] - here[lane]),
            });
            if head < hierarchy.core && scratch.lists[head as usize].is_none() {
                hierarchy.prefetch(head, Forward);
            }
        }
    }
    let positions = start..scratch.arcs.len() as u32;
    scratch.lists[node as usize] = Some((most, positions.clone()));
    scratch.listed.push(node);
    positions
}
