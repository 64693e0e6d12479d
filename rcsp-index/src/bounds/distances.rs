//! One query's distances to the target.
//!
//! A sweep goes from the target up both hierarchies, and gives the ways that only descend. Any other way climbs
//! first, and is worked out when a node's distance is first wanted, as in Strasser and Zeitz's CH-Potentials.

use fixedbitset::FixedBitSet;
use multiversion::multiversion;
use rcsp_kernel::graph::direction::Direction::{Backward, Forward};
use rcsp_kernel::hierarchy::layout::Hierarchy;
use rcsp_kernel::hierarchy::query_graph::QueryGraph;

use rcsp_lagrange::internal::lanes::distances::{Distances, number, sweep_climb, sweep_descent};

use super::{CoreHierarchy, Lengths};

const BITS: usize = usize::BITS as usize;

/// One thread's memory for distances. Nodes are numbered as in the query's graph, except that those of the core go by rank.
#[derive(Default)]
pub(crate) struct DistancesScratch {
    lengths: Vec<Lengths>,
    /// The nodes of the core that the sweep has reached.
    reached: FixedBitSet,
    /// The nodes whose distance is final, by rank and as a list.
    is_known: Vec<bool>,
    known: Vec<u32>,
}

impl DistancesScratch {
    fn reset(&mut self, core: usize, nodes: usize) {
        let known = self.known.drain(..).map(|rank| rank as usize);
        for rank in self.reached.ones().chain(known) {
            (self.lengths[rank], self.is_known[rank]) = (Lengths::FAR, false);
        }
        self.lengths.truncate(core);
        self.lengths.resize(nodes, Lengths::FAR);
        self.reached.clear();
        self.reached.grow(core);
        self.is_known.resize(core, false);
    }
}

/// The distances of one query.
pub(crate) struct SweptDistances<'a> {
    core: &'a CoreHierarchy,
    scratch: &'a mut DistancesScratch,
}

impl<'a> SweptDistances<'a> {
    pub(crate) fn new(
        (hierarchy, core): (&Hierarchy, &'a CoreHierarchy),
        (graph, target): (&QueryGraph, u32),
        scratch: &'a mut DistancesScratch,
    ) -> Self {
        scratch.reset(core.ranks.len(), graph.node_count() as usize);
        scratch.lengths[number(&core.ranks, target)] = Lengths::ZERO;
        sweep_descent(
            (hierarchy, graph),
            &core.multipliers,
            &core.ranks,
            &mut scratch.lengths,
        );
        let exits = graph
            .core_nodes(Backward)
            .map(|node| number(&core.ranks, node));
        scratch.reached.extend(exits);
        sweep_core(core, scratch.reached.as_mut_slice(), &mut scratch.lengths);
        let mut distances = Self { core, scratch };
        distances.work_out(graph.core_nodes(Forward));
        sweep_climb(
            (hierarchy, graph),
            &core.multipliers,
            &core.ranks,
            &mut distances.scratch.lengths,
        );
        distances
    }
}

impl Distances for SweptDistances<'_> {
    #[inline(always)]
    fn from(&self, node: u32) -> &Lengths {
        let number = number(&self.core.ranks, node);
        debug_assert_ne!(self.scratch.is_known.get(number), Some(&false));
        &self.scratch.lengths[number]
    }

    /// It makes those above them final too.
    fn work_out(&mut self, nodes: impl Iterator<Item = u32>) {
        let (core, known) = (self.core, &mut self.scratch.known);
        let (is_known, first) = (&mut self.scratch.is_known[..], known.len());
        let mut add = |rank: u32, known: &mut Vec<u32>| {
            if !is_known[rank as usize] {
                is_known[rank as usize] = true;
                known.push(rank);
                core.prefetch(rank, Forward);
            }
        };
        nodes
            .filter_map(|node| core.ranks.get(node as usize))
            .for_each(|&rank| add(rank, known));
        let mut next = first;
        while let Some(&rank) = known.get(next) {
            next += 1;
            core.arcs(rank, Forward)
                .for_each(|(upper, _)| add(upper, known));
        }
        known[first..].sort_unstable();
        climb_core(core, &known[first..], &mut self.scratch.lengths);
    }
}

/// Passes the nodes that are `reached` in the order of their ranks.
#[multiversion(targets("x86_64+avx2"))]
fn sweep_core(core: &CoreHierarchy, reached: &mut [usize], lengths: &mut [Lengths]) {
    for word in 0..reached.len() {
        let lowest = |bits: usize| (word * BITS) as u32 + bits.trailing_zeros();
        let mut passed = 0;
        while let waiting @ 1.. = reached[word] & !passed {
            let (rank, later) = (lowest(waiting), waiting & (waiting - 1));
            passed |= waiting - later;
            if later != 0 {
                core.prefetch(lowest(later), Backward);
            }
            let rest = lengths[rank as usize];
            for (tail, own) in core.arcs(rank, Backward) {
                lengths[tail as usize].relax(own, &rest);
                reached[tail as usize / BITS] |= 1 << (tail as usize % BITS);
            }
        }
    }
}

/// Makes the distances of `ranks` final. They are in rising order, and every other node above them is final.
#[multiversion(targets("x86_64+avx2"))]
fn climb_core(core: &CoreHierarchy, ranks: &[u32], lengths: &mut [Lengths]) {
    for &rank in ranks.iter().rev() {
        let mut least = lengths[rank as usize];
        for (head, own) in core.arcs(rank, Forward) {
            least.relax(own, &lengths[head as usize]);
        }
        lengths[rank as usize] = least;
    }
}
