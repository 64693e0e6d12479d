//! What stays the same from one pass to the next: the order of labels, and the bounds from trees.

use rcsp_core::Stop;
use rcsp_kernel::Techniques;
use rcsp_kernel::graph::direction::Direction;
use rcsp_kernel::meter::Meter;
use rcsp_kernel::weights::encoding::Encoded;

use super::lower_limit::LowerLimitBound;
use super::order::Order;
use super::task::Task;
use super::threshold::FloatThreshold;
use crate::answers::answer::{Answer, AnswerKind};
use crate::auxiliary::bounds::ColumnBounds;
use crate::auxiliary::graph::{Graph, UNCHECKED_DEPTH};
use crate::auxiliary::via_bounds::ViaBound;
use crate::elementary::cycle_cuts::CycleCuts;
use crate::soundness::Premises;
use crate::stops::legs::Legs;
use rcsp_kernel::graph::adjacency::Adjacency;

pub(crate) struct Setup<'a, N> {
    pub(crate) graph: &'a Graph<N>,
    pub(super) order: Order<N>,
    pub(crate) premises: Premises,
    pub(crate) techniques: Techniques,
    pub(crate) adjacency: Adjacency,
    pub(super) lower_limit: Option<LowerLimitBound<N>>,
    /// The lower limit's bound is part of a label's key. Without revisits it needs the nodes that the label has
    /// left, which only the depth-first search knows.
    keys_follow_limit: bool,
    threshold: Option<FloatThreshold<N>>,
    /// By direction, the most that a label may hold at each node. The backward bounds are empty if
    /// labels are in the order of cost from the outset.
    pub(crate) upper_bounds: [Vec<N>; 2],
    /// The bounds by way of the via nodes, for the resources that have limits. There are none beside `stops`.
    pub(crate) via_bounds: Vec<ViaBound<N>>,
    /// The legs between the via nodes, if those are many and have their own search.
    pub(crate) stops: Option<Legs>,
}

impl<'a, N: Encoded> Setup<'a, N> {
    /// Grows the trees that the passes and their answer need. Labels follow `ng_column`, if ng-routes are wanted.
    pub(super) fn new(
        graph: &'a Graph<N>,
        task: &Task<'_>,
        ng_column: Option<usize>,
        meter: &mut Meter<'_>,
    ) -> Result<(Self, Answer<N>), Stop> {
        let (wanted, budget) = (task.wanted, meter.budget.clone());
        let mut bounds = ColumnBounds::new(graph, meter);
        let mut order = match ng_column {
            Some(column) => Order::Resource(column),
            None => Order::choose(graph, &mut bounds)?,
        };
        let mut upper_bounds = [bounds.upper_bounds(Direction::Forward)?, Vec::new()];
        if !order.keeps_cost_order() {
            // What spoils the potential may be a negative cost on an arc that the limits rule out.
            upper_bounds[1] = bounds.upper_bounds(Direction::Backward)?;
            if bounds.remove_unusable_arcs(&upper_bounds) && ng_column.is_none() {
                order = Order::choose(graph, &mut bounds)?;
            }
        }
        let no_negative_cycle = order.keeps_cost_order();
        let threshold = match wanted {
            AnswerKind::Cheapest { below, .. } => FloatThreshold::new(graph, &order, below),
            _ => None,
        };
        let stops = match Legs::suit(graph, task) && threshold.is_none() && order.keeps_cost_order()
        {
            true => Legs::new(graph, &mut bounds, &upper_bounds[0])?,
            false => None,
        };
        if order.is_by_cost()
            && stops.is_none()
            && let Some(bound) = ViaBound::new(graph, 0, &mut bounds, &budget)?
        {
            order = Order::CostVia(bound);
        }
        let mut via_bounds = Vec::new();
        for (column, rule) in graph.rules.iter().enumerate() {
            if rule.limit < N::MAX && !rule.negated && stops.is_none() {
                via_bounds.extend(ViaBound::new(graph, column, &mut bounds, &budget)?);
            }
        }
        let is_acyclic = bounds.is_acyclic();
        let answer = Answer::new(wanted, task.scope.cutoff, graph, &mut bounds)?;
        let [adjacency, _] = bounds.adjacency;
        let cheapest = matches!(wanted, AnswerKind::Cheapest { .. });
        let has_cycles = graph.revisits || ng_column.is_some();
        let lower_limit = if cheapest {
            LowerLimitBound::new(graph, &adjacency, has_cycles, &budget)?
        } else {
            None
        };
        let keys_follow_limit =
            graph.revisits && lower_limit.as_ref().is_some_and(LowerLimitBound::varies);
        let (cost, resources) = (&graph.rules[0], &graph.rules[1..]);
        let premises = Premises {
            revisits: graph.revisits,
            acyclic: is_acyclic,
            custom_resource: task.resource.is_some(),
            rules: task.rules,
            cost_windows: cost.windows,
            negative_costs: !cost.monotone,
            negative_amounts: resources.iter().any(|rule| !rule.monotone),
            ng_routes: ng_column.is_some(),
            columns: graph.rules.len(),
            cheapest,
            float_threshold: threshold.is_some(),
            no_negative_cycle,
            in_cost_order: order.keeps_cost_order() && !keys_follow_limit,
            in_resource_order: order.resource().is_some(),
        };
        let setup = Self {
            graph,
            order,
            premises,
            techniques: task.scope.techniques,
            adjacency,
            lower_limit,
            keys_follow_limit,
            threshold,
            upper_bounds,
            via_bounds,
            stops,
        };
        Ok((setup, answer))
    }

    /// In the order of cost, a lower bound on the final cost of a label; `MAX` if it reaches no target.
    #[inline]
    pub(super) fn least_cost(&self, node: u32, row: &[N]) -> Option<N> {
        let by_tree = self.order.least_cost(self.graph, node, row)?;
        let by_limit = self.lower_limit.as_ref().filter(|_| self.keys_follow_limit);
        Some(by_limit.map_or(by_tree, |bound| bound.at(self.graph, row, 0.0).max(by_tree)))
    }

    /// A label whose key is at least this leads to no path that matters, if those cost less than `cutoff`.
    #[inline]
    pub(super) fn key_cutoff(&self, cutoff: N) -> N {
        let threshold = self.threshold.filter(|threshold| threshold.below == cutoff);
        threshold.map_or(cutoff, |threshold| threshold.for_keys)
    }

    /// Writes the row after `arc` to `head`, unless no feasible path goes on from there.
    #[inline(always)]
    pub(crate) fn extend(&self, from: &[N], arc: u32, head: u32, to: &mut [N]) -> Option<()> {
        let (graph, width) = (self.graph, self.graph.rules.len());
        let most =
            &self.upper_bounds[Direction::Forward as usize][head as usize * width..][..width];
        graph.extend(from, arc, most, to)?;
        self.via_bounds
            .iter()
            .all(|bound| bound.admits(graph, head, to))
            .then_some(())
    }

    /// The column that orders the labels, if a resource does.
    pub(crate) fn ordering_column(&self) -> Option<usize> {
        self.order.resource()
    }

    /// The cuts that keep an exact pass finite, if it needs any.
    pub(super) fn cycle_cuts(&self) -> Option<CycleCuts> {
        let walks_are_limited = match self.order {
            _ if self.premises.custom_resource => false,
            Order::Cost { .. } | Order::CostVia(_) => !self.premises.negative_amounts,
            Order::Resource(_) => true,
            Order::Depth => false,
        };
        let depth = if walks_are_limited {
            UNCHECKED_DEPTH.min(self.graph.nodes)
        } else {
            0
        };
        (!self.premises.passes_end() && !self.premises.ng_routes)
            .then(|| CycleCuts::new(self.graph.nodes, depth, self.order.resource()))
    }
}
