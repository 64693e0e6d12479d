//! What stays the same from one pass to the next.

use rcsp_core::Stop;
use rcsp_kernel::graph::direction::Direction;
use rcsp_kernel::weights::encoding::{Arithmetic, Encoded};
use rcsp_kernel::{Technique, Techniques};

use super::order::Order;
use crate::answers::answer::{Answer, Wanted};
use crate::auxiliary::adjacency::Adjacency;
use crate::auxiliary::bounds::ColumnBounds;
use crate::auxiliary::graph::{Graph, UNCHECKED_DEPTH};
use crate::elementary::cycle_cuts::CycleCuts;
use crate::soundness::Facts;

pub(super) struct Plan<'a, N> {
    pub(super) graph: &'a Graph<N>,
    pub(super) order: Order<N>,
    pub(super) facts: Facts,
    pub(super) techniques: Techniques,
    /// The ordering column, if passes alternate in direction.
    pub(super) alternates: Option<usize>,
    /// By direction: the arcs, and the most that a label may hold at each node. The backward bounds
    /// are empty if labels are in the order of cost from the outset.
    pub(super) adjacency: [Adjacency; 2],
    pub(super) upper_bounds: [Vec<N>; 2],
}

impl<'a, N: Encoded> Plan<'a, N> {
    /// Grows the trees that the passes and their answer need.
    pub(super) fn new(
        graph: &'a Graph<N>,
        mut bounds: ColumnBounds<'_, '_, N>,
        wanted: Wanted,
        techniques: Techniques,
        custom_resource: bool,
    ) -> Result<(Self, Answer<N>), Stop> {
        let mut order = Order::choose(graph, &mut bounds)?;
        let mut upper_bounds = [bounds.upper_bounds(Direction::Forward)?, Vec::new()];
        if !order.keeps_cost_order() {
            // What spoils the potential may be a negative cost on an arc that the limits rule out.
            upper_bounds[1] = bounds.upper_bounds(Direction::Backward)?;
            if bounds.remove_unusable_arcs(&upper_bounds) {
                order = Order::choose(graph, &mut bounds)?;
            }
        }
        let (cost, resources) = (&graph.rules[0], &graph.rules[1..]);
        let facts = Facts {
            revisits: graph.revisits,
            acyclic: bounds.is_acyclic(),
            custom_resource,
            lower_limits: resources.iter().any(|rule| rule.negated),
            cost_windows: cost.windows,
            negative_costs: !cost.monotone,
            negative_amounts: resources.iter().any(|rule| !rule.monotone),
            float_costs: cost.arithmetic != Arithmetic::Integer,
            columns: graph.rules.len(),
            cheapest: if let Wanted::Cheapest { k, .. } = wanted {
                Some(k)
            } else {
                None
            },
            in_cost_order: order.keeps_cost_order(),
            in_resource_order: order.resource().is_some(),
        };
        let answer = Answer::new(wanted, graph, &mut bounds)?;
        let may_alternate =
            facts.allow_completion_bounds() && techniques.uses(Technique::Bidirectional);
        let alternates = order.resource().filter(|_| may_alternate);
        let adjacency = bounds.adjacency;
        Ok((
            Self {
                graph,
                order,
                facts,
                techniques,
                alternates,
                adjacency,
                upper_bounds,
            },
            answer,
        ))
    }

    /// The node and row at which labels start in `direction`, and the most that they may hold at the
    /// far end. Backward, a resource's value is minus the room that is left for the way before.
    pub(super) fn ends(&self, direction: Direction) -> (u32, Vec<N>, Vec<N>) {
        let graph = self.graph;
        let limits: Vec<N> = graph.rules.iter().map(|rule| rule.limit).collect();
        let mirrored = |cost: N, row: &[N]| {
            [cost]
                .into_iter()
                .chain(row[1..].iter().map(|&value| -value))
                .collect()
        };
        match direction {
            Direction::Forward => (graph.start, graph.first_row.clone(), limits),
            Direction::Backward => (
                graph.sink,
                mirrored(N::ZERO, &limits),
                mirrored(N::MAX, &graph.first_row),
            ),
        }
    }

    /// What keeps an exact pass finite, if it needs anything.
    pub(super) fn cycle_cuts(&self) -> Option<CycleCuts> {
        let walks_are_limited = match self.order {
            _ if self.facts.custom_resource => false,
            Order::Cost { .. } => !self.facts.negative_amounts,
            Order::Resource(_) => true,
            Order::Depth => false,
        };
        let depth = if walks_are_limited {
            UNCHECKED_DEPTH.min(self.graph.nodes)
        } else {
            0
        };
        (!self.facts.cycles_are_harmless())
            .then(|| CycleCuts::new(self.graph.nodes, depth, self.order.resource()))
    }
}
