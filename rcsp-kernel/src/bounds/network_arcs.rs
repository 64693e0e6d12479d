//! The network's own arcs, as a graph for a tree to grow on.

use rcsp_core::Weight;
use rcsp_core::search::{Column, Dijkstra, FlatNetwork, Problem};

use super::a_star::{A_STAR_STEP, SearchGraph};
use crate::graph::direction::Direction;
use crate::graph::usable::may_take;
use crate::hierarchy::layout::Hierarchy;
use crate::transform::node_amounts::arc_weight;
use crate::weights::encoding::{I256, Rows};
use crate::weights::scaling::Scaling;

/// The scaled weight of one of the network's arcs, in the column at this `position` of the hierarchy's rows.
/// `resources` are those of the rows.
#[inline]
pub(super) fn scaled_weight<C: Weight, R: Weight>(
    network: &FlatNetwork<C, R>,
    (hierarchy, resources): (&Hierarchy, &[usize]),
    arc: u32,
    position: usize,
) -> u32 {
    #[inline]
    fn scaled<W: Weight>(
        rows: &Rows,
        scaling: &Scaling,
        weights: &Column<W>,
        arc: u32,
        head: u32,
    ) -> u32 {
        match rows {
            Rows::I64(_) => scaling.scaled_arc::<i64>(arc_weight(weights, arc, head)),
            Rows::I256(_) => scaling.scaled_arc::<I256>(arc_weight(weights, arc, head)),
        }
    }
    let (rows, scaling) = (hierarchy.rows(), &hierarchy.scalings[position]);
    let (amounts, head) = (network.resources(), network.head(arc));
    match position.checked_sub(1) {
        None => scaled(rows, scaling, network.costs(), arc, head),
        Some(at) => scaled(rows, scaling, &amounts[resources[at]], arc, head),
    }
}

/// The arcs that a path may take, in one direction and under one tree's multipliers.
pub(super) struct NetworkArcs<'a, C: Weight, R: Weight> {
    pub(super) problem: &'a Problem<'a, C, R>,
    /// The hierarchy, and the resources of its rows.
    pub(super) rows: (&'a Hierarchy, &'a [usize]),
    pub(super) multipliers: &'a [u64],
    pub(super) direction: Direction,
}

impl<C: Weight, R: Weight> NetworkArcs<'_, C, R> {
    /// Starts `tree` afresh from `root`, for A* on these arcs.
    pub(super) fn start(&self, tree: &mut Dijkstra<u64>, root: u32) {
        let terms = self.rows.0.scalings.iter().zip(self.multipliers);
        let lengths = terms.map(|(scaling, &multiplier)| scaling.typical * multiplier as f64);
        let step = lengths.sum::<f64>() * A_STAR_STEP;
        tree.reset(self.problem.network().node_count(), step);
        tree.start(root, 0, f64::NEG_INFINITY);
    }
}

impl<C: Weight, R: Weight> SearchGraph for NetworkArcs<'_, C, R> {
    #[inline]
    fn for_each_arc(&self, node: u32, mut visit: impl FnMut(u32, u32, u64)) {
        let network = self.problem.network();
        let mut offer = |arc: u32, other: u32| {
            if may_take(self.problem, arc) {
                let all = self.multipliers.iter().enumerate();
                let used = all.filter(|(_, multiplier)| **multiplier > 0);
                let weight = |position| u64::from(scaled_weight(network, self.rows, arc, position));
                let terms = used.map(|(position, multiplier)| multiplier * weight(position));
                visit(arc, other, terms.sum());
            }
        };
        match self.direction {
            Direction::Forward => network
                .out_arcs(node)
                .for_each(|arc| offer(arc, network.head(arc))),
            Direction::Backward => network
                .in_arcs(node)
                .for_each(|arc| offer(arc, network.tail(arc))),
        }
    }
}
