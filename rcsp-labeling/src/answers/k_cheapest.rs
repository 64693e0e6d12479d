//! The k cheapest paths; the cheapest path is k = 1.

use std::collections::{BTreeSet, BinaryHeap};

use rcsp_core::search::AnswerSize;
use rcsp_kernel::weights::encoding::Encoded;

use crate::auxiliary::graph::Graph;
use crate::elementary::ng_memory::NgMemory;

/// How many of a pass's cheapest walks with cycles are learned from, beyond the k asked for. More
/// make for fewer passes, each with weaker dominance.
const MOST_CYCLIC_WALKS: usize = 10_000;

/// A cost, and the arcs or nodes of its walk.
type Walk<N> = (N, Vec<u32>);

pub(crate) struct KCheapest<N> {
    pub(crate) k: usize,
    below: N,
    /// The cheapest paths so far, by their arcs. Each pass adds to them.
    pub(crate) incumbents: BTreeSet<Walk<N>>,
    /// This pass's cheapest walks that repeat a node, by their nodes.
    cyclic: BTreeSet<Walk<N>>,
    /// The costs of this pass's k cheapest arrivals, with cycles or not.
    arrivals: BinaryHeap<N>,
    pub(super) bytes: usize,
    /// Of the incumbents.
    pub(super) size: AnswerSize,
}

impl<N: Encoded> KCheapest<N> {
    /// Only paths that cost less than `below` count.
    pub(crate) fn new(k: usize, below: N) -> Self {
        Self {
            k,
            below,
            incumbents: BTreeSet::new(),
            cyclic: BTreeSet::new(),
            arrivals: BinaryHeap::new(),
            bytes: 0,
            size: AnswerSize::default(),
        }
    }

    /// Only a path that costs less than this can enter the answer.
    pub(crate) fn cutoff(&self) -> N {
        let dearest = self
            .incumbents
            .last()
            .filter(|_| self.incumbents.len() == self.k);
        dearest.map_or(self.below, |path| path.0)
    }

    /// Only a walk that costs less than this can be among the k cheapest of this pass.
    pub(crate) fn pass_cutoff(&self) -> N {
        let dearest = self
            .arrivals
            .peek()
            .filter(|_| self.arrivals.len() == self.k);
        dearest.map_or(N::MAX, |&cost| cost).min(self.cutoff())
    }

    /// Takes a walk from the start to the sink.
    pub(crate) fn offer(&mut self, graph: &Graph<N>, memory: &mut NgMemory, arcs: Vec<u32>) {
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
        let bytes = |length: usize| 2 * size_of::<Walk<N>>() + length * size_of::<u32>();
        if !graph.revisits && memory.repeats(&nodes) {
            self.cyclic.insert((cost, nodes));
            if self.cyclic.len() > self.k.saturating_add(MOST_CYCLIC_WALKS) {
                self.cyclic.pop_last();
            } else {
                self.bytes += bytes(arcs.len());
            }
        } else if self.incumbents.insert((cost, arcs)) {
            self.size.add(nodes.len());
            self.bytes += bytes(nodes.len());
            if self.incumbents.len() > self.k
                && let Some((_, dearest)) = self.incumbents.pop_last()
            {
                self.size.remove(dearest.len());
                self.bytes -= bytes(dearest.len());
            }
        }
    }

    /// This pass's walks with cycles, cheapest first.
    pub(crate) fn cyclic_walks(&self) -> Vec<&[u32]> {
        self.cyclic.iter().map(|walk| &walk.1[..]).collect()
    }

    /// Ends a pass. Returns the walks with cycles that beat the cutoff, cheapest first.
    ///
    /// If there are none the answer is complete: for each elementary path that it lacks, the pass
    /// found k walks that cost no more, and none of them has a cycle or else none beats the cutoff.
    pub(crate) fn end_pass(&mut self) -> Vec<Walk<N>> {
        self.arrivals.clear();
        let cutoff = self.cutoff();
        let walks = std::mem::take(&mut self.cyclic).into_iter();
        walks.filter(|walk| walk.0 < cutoff).collect()
    }
}
