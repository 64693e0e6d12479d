//! The two forms of a graph that the search follows.

use rcsp_core::internal::{ArcList, ColumnExt};
use rcsp_core::search::Problem;
use rcsp_core::{Feature, Weight};
use rcsp_kernel::graph::direction::Direction;

use super::search::TwoWayArcs;

/// A problem's network, with the values of its columns at hand.
pub(super) struct ProblemArcs<'a, C: Weight, R: Weight, const W: usize> {
    problem: &'a Problem<'a, C, R>,
    costs: &'a [C],
    /// The amounts in each column. Those of the cost's, and of any after the last limit, are empty.
    amounts: [&'a [R]; W],
    has_node_rules: bool,
}

impl<'a, C: Weight, R: Weight, const W: usize> ProblemArcs<'a, C, R, W> {
    pub(super) fn new(problem: &'a Problem<'a, C, R>) -> Self {
        let mut amounts = [&[][..]; W];
        for (own, limit) in amounts[1..].iter_mut().zip(problem.limits()) {
            *own = limit.amounts().on_arcs();
        }
        let has = |feature| problem.features().contains(feature);
        Self {
            problem,
            costs: problem.network().costs().on_arcs(),
            amounts,
            has_node_rules: has(Feature::NodeAmounts) || has(Feature::EndOnlyNodes),
        }
    }

    /// The row of an arc together with its head. `None` if no path may enter that.
    #[inline(always)]
    fn row(&self, arc: u32) -> Option<[f64; W]> {
        let mut row = [self.costs[arc as usize].approx(); W];
        for (value, amounts) in row.iter_mut().zip(&self.amounts).skip(1) {
            *value = amounts.get(arc as usize).map_or(0.0, |own| own.approx());
        }
        if self.has_node_rules {
            let (problem, network) = (self.problem, self.problem.network());
            let head = network.head(arc);
            if head != problem.target() && network.is_end_only(head) {
                return None;
            }
            row[0] += network.costs().node(head).approx();
            for (value, limit) in row[1..].iter_mut().zip(problem.limits()) {
                *value += limit.amounts().node(head).approx();
            }
        }
        Some(row)
    }
}

impl<C: Weight, R: Weight, const W: usize> TwoWayArcs<W> for ProblemArcs<'_, C, R, W> {
    fn node_count(&self) -> usize {
        self.problem.network().node_count() as usize
    }

    #[inline(always)]
    fn for_each_arc(
        &self,
        node: u32,
        direction: Direction,
        mut visit: impl FnMut(u32, u32, [f64; W]),
    ) {
        let network = self.problem.network();
        match direction {
            Direction::Forward => {
                for arc in network.out_arcs(node) {
                    if let Some(row) = self.row(arc) {
                        visit(arc, network.head(arc), row);
                    }
                }
            }
            Direction::Backward => {
                for arc in network.in_arcs(node) {
                    if let Some(row) = self.row(arc) {
                        visit(arc, network.tail(arc), row);
                    }
                }
            }
        }
    }
}

impl<N, E, C: Weight, R: Weight> TwoWayArcs<2> for ArcList<N, E, C, R> {
    fn node_count(&self) -> usize {
        self.node_count()
    }

    #[inline(always)]
    fn for_each_arc(
        &self,
        node: u32,
        direction: Direction,
        mut visit: impl FnMut(u32, u32, [f64; 2]),
    ) {
        let (near, far) = (direction as usize, direction.opposite() as usize);
        for (position, arc) in self.arcs_at(node, near) {
            visit(
                position,
                arc.ends[far],
                [arc.cost.approx(), arc.amount.approx()],
            );
        }
    }
}
