//! The network's own arcs under a mix of the cost and one resource. Distances are the bits of floats.

use rcsp_core::Weight;
use rcsp_core::internal::{Arrays, ColumnExt, FlatNetworkExt};
use rcsp_core::search::{Column, FlatNetwork};

use super::stepping::SteppingGraph;
use crate::graph::direction::Direction::{self, Backward, Forward};
use crate::graph::prefetch::prefetch;

/// The arcs in one direction. Each is as long as the mix of its weights and those of its head.
pub(super) struct MixedArcs<'a, C, R> {
    arrays: Arrays<'a>,
    direction: Direction,
    multipliers: [f64; 2],
    columns: (&'a Column<C>, Option<&'a Column<R>>),
    /// A column that is not in the mix has no values here.
    on_arcs: (&'a [C], &'a [R]),
    has_node_values: bool,
}

impl<'a, C: Weight, R: Weight> MixedArcs<'a, C, R> {
    pub(super) fn new(
        network: &'a FlatNetwork<C, R>,
        amounts: Option<&'a Column<R>>,
        multipliers: [f64; 2],
        direction: Direction,
    ) -> Self {
        let (costs, amounts) = (network.costs(), amounts.filter(|_| multipliers[1] > 0.0));
        let on_arcs = if multipliers[0] > 0.0 {
            costs.on_arcs()
        } else {
            &[]
        };
        Self {
            arrays: network.arrays(),
            direction,
            multipliers,
            columns: (costs, amounts),
            on_arcs: (on_arcs, amounts.map_or(&[], Column::on_arcs)),
            has_node_values: costs.has_node_values()
                || amounts.is_some_and(Column::has_node_values),
        }
    }

    /// The distance after `arc`. A sum stops at the greatest float, which keeps it a lower bound.
    #[inline(always)]
    fn after(&self, distance: u64, arc: u32, head: u32) -> u64 {
        let ([on_cost, on_amount], (costs, amounts)) = (self.multipliers, self.on_arcs);
        let mut length = f64::from_bits(distance);
        if let Some(cost) = costs.get(arc as usize) {
            length += on_cost * cost.approx();
        }
        if let Some(amount) = amounts.get(arc as usize) {
            length += on_amount * amount.approx();
        }
        if self.has_node_values {
            let (costs, amounts) = self.columns;
            length += on_cost * costs.node(head).approx();
            length += amounts.map_or(0.0, |amounts| on_amount * amounts.node(head).approx());
        }
        length.to_bits().min(f64::MAX.to_bits())
    }
}

impl<C: Weight, R: Weight> SteppingGraph for MixedArcs<'_, C, R> {
    #[inline(always)]
    fn for_each_step(&self, node: u32, distance: u64, mut visit: impl FnMut(u32, u32, u64)) {
        let (arrays, at) = (&self.arrays, node as usize);
        let is_open = |arc: u32| {
            arrays
                .banned
                .is_none_or(|banned| !banned.contains(arc as usize))
        };
        match self.direction {
            Forward => {
                for arc in
                    (arrays.first_out[at]..arrays.first_out[at + 1]).filter(|&arc| is_open(arc))
                {
                    let head = arrays.heads[arc as usize];
                    visit(arc, head, self.after(distance, arc, head));
                }
            }
            Backward => {
                let arcs =
                    &arrays.arcs_in[arrays.first_in[at] as usize..arrays.first_in[at + 1] as usize];
                for &arc in arcs.iter().filter(|&&arc| is_open(arc)) {
                    visit(
                        arc,
                        arrays.tails[arc as usize],
                        self.after(distance, arc, node),
                    );
                }
            }
        }
    }

    #[inline(always)]
    fn load(&self, node: u32) -> usize {
        let (arrays, at) = (&self.arrays, node as usize);
        let (first, ends) = match self.direction {
            Forward => (arrays.first_out, arrays.heads),
            Backward => (arrays.first_in, arrays.tails),
        };
        // Neighbours are near each other in memory, so the arcs into a node have about the numbers of their places.
        let (start, end) = (first[at] as usize, first[at + 1] as usize);
        if self.direction == Backward {
            prefetch(arrays.arcs_in, start);
        }
        prefetch(ends, start);
        for arc in [start, end] {
            prefetch(self.on_arcs.0, arc);
            prefetch(self.on_arcs.1, arc);
        }
        end - start
    }
}
