//! A reduced graph and its trees in the network's own indices, for solvers outside the kernel.

use rcsp_core::Weight;
use rcsp_core::search::{FlatNetwork, Problem};
use smallvec::SmallVec;

use super::reduced_graph::{ReducedGraph, Tree};
use super::tree_bounds::{MOST_SCALED, TreeBounds};
use crate::NONE;
use crate::state::QueryState;
use crate::transform::node_amounts::without_source;
use crate::weights::encoding::{I256, decode_down, encode};
use crate::weights::scaling::Scaling;
use crate::weights::weighted_sum::single_column;

/// The arcs that a better path may take, and the bounds on the rest of a path from each node.
pub struct ReducedNetwork {
    /// Whether each arc of the network is kept.
    is_kept: Vec<bool>,
    /// For each node of the network, its number in the reduced graph, or `NONE`.
    index: Vec<u32>,
    cost_to_go: Vec<u64>,
    bounds: TreeBounds,
    scalings: Vec<Scaling>,
}

impl ReducedNetwork {
    /// The hierarchy must have no shortcuts. `None` unless the backward `trees` include one on the cost alone.
    pub fn new<C: Weight, R: Weight>(
        network: &FlatNetwork<C, R>,
        graph: &ReducedGraph<'_>,
        trees: &[usize],
        state: &QueryState<'_>,
    ) -> Option<Self> {
        let hierarchy = state.hierarchy;
        let mut is_kept = vec![false; network.arc_count() as usize];
        let mut index = vec![NONE; network.node_count() as usize];
        let is_alive = |node: u32| graph.alive[node as usize];
        for tail in (0..graph.node_count()).filter(|&node| is_alive(node)) {
            for arc in graph.forward.arcs(tail).filter(|arc| is_alive(arc.other)) {
                let [own, _] = hierarchy.parts(arc.id);
                is_kept[own as usize] = true;
                index[network.tail(own) as usize] = tail;
                index[network.head(own) as usize] = arc.other;
            }
        }
        let trees: Vec<&Tree> = trees.iter().map(|&tree| &graph.trees[tree]).collect();
        let cost_alone = single_column(0, state.width());
        let on_cost = trees.iter().find(|tree| tree.multipliers == cost_alone)?;
        Some(Self {
            is_kept,
            index,
            cost_to_go: on_cost.distances.clone(),
            bounds: TreeBounds::new(&trees, &graph.alive, &state.upper_bounds),
            scalings: Vec::from_iter((0..state.width()).map(|at| state.scaling(at).clone())),
        })
    }

    #[inline]
    pub fn keeps(&self, arc: u32) -> bool {
        self.is_kept[arc as usize]
    }

    #[inline]
    pub fn cost_to_go<C: Weight>(&self, node: u32) -> C {
        match self.index[node as usize] {
            NONE => C::max_value(),
            index => decode_down(self.scalings[0].unscaled(self.cost_to_go[index as usize])),
        }
    }

    /// Whether the trees let a path go on that has these totals at `node`.
    pub fn admits<C: Weight, R: Weight>(
        &self,
        problem: &Problem<'_, C, R>,
        node: u32,
        cost: C,
        used: &[R],
    ) -> bool {
        let (source, index) = (problem.source(), self.index[node as usize]);
        let cost = without_source(encode(cost), problem.network().costs(), source);
        let amounts = used.iter().zip(problem.limits());
        let amounts =
            amounts.map(|(&used, limit)| without_source(encode(used), limit.amounts(), source));
        let totals = [cost].into_iter().chain(amounts).zip(&self.scalings);
        let scaled: SmallVec<[u64; 4]> = totals
            .map(|(total, scaling)| scaling.scaled(total.max(I256::ZERO)).min(MOST_SCALED))
            .collect();
        index != NONE && self.bounds.slacks(index, &scaled).all(|own| own.is_some())
    }
}
