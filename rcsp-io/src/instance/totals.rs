//! The totals that are reported with a path, of columns in the network and of the others.

use petgraph::graph::{EdgeIndex, NodeIndex};
use rcsp_core::internal::{AllTargetsExt, End};
use rcsp_core::{AllTargets, Ids, Path};

use super::Instance;
use crate::column::Column;
use crate::{Number, Request, Scalar};

impl<W: Scalar> Instance<'_, W> {
    /// The totals of a path that answers `request`, for each of [`Selection::reported_for`](crate::Selection::reported_for).
    ///
    /// A total is infinite if the path takes an arc that is `inf` in a column that nothing bounds.
    pub fn totals(&self, request: &Request, path: &Path<Ids, W>) -> Vec<(&str, Number)> {
        let visits = &path.nodes()[usize::from(request.is_tour())..];
        let total = |(name, column): (_, &Column)| match self.known(
            column,
            path.total(name),
            path.cost(),
        ) {
            Some(total) => (name, total),
            None => (name, self.sum(column, (path.nodes(), path.edges()), visits)),
        };
        let reported = self
            .selection
            .reported_columns(self.selection.has_cost_limit(request));
        reported.map(total).collect()
    }

    /// The same numbers for the path to any end of a `tree`. They take time by its size, and not by its paths.
    #[doc(hidden)]
    pub fn tree_totals(
        &self,
        request: &Request,
        tree: &AllTargets<Ids, W>,
    ) -> impl Fn(&End<Ids, W, W>) -> Vec<Number> {
        let along_tree = |column: &Column| {
            let mut steps = vec![(None, request.source())];
            let mut sums = vec![self.sum(column, (&[], &[]), &[request.source()])];
            for (before, edge, head) in tree.steps() {
                let (last, tail) = steps[before];
                let turn = last.map(|last| [last, tail, head]);
                let added = self.sum(
                    column,
                    (turn.as_ref().map_or(&[], |turn| turn), &[edge]),
                    &[head],
                );
                sums.push(sums[before].plus(added));
                steps.push((Some(tail), head));
            }
            sums
        };
        let reported = self
            .selection
            .reported_columns(self.selection.has_cost_limit(request));
        let position = |name| self.network().flat().resource_index(name).ok();
        let columns = Vec::from_iter(
            reported.map(|(name, column)| (column, position(name), along_tree(column))),
        );
        move |end| {
            let total = |(column, position, sums): &(&Column, Option<usize>, Vec<Number>)| {
                let known = |(cost, totals): &(W, Vec<Option<W>>)| {
                    let is_summed =
                        |&at: &usize| !self.network().flat().resources()[at].is_attribute();
                    self.known(
                        column,
                        position.filter(is_summed).and_then(|at| totals[at]),
                        *cost,
                    )
                };
                end.totals
                    .as_ref()
                    .and_then(known)
                    .unwrap_or(sums[end.step])
            };
            columns.iter().map(total).collect()
        }
    }

    /// A column's total, if the solver has it: as that of a resource, or as the `cost`.
    fn known(&self, column: &Column, total: Option<W>, cost: W) -> Option<Number> {
        let total = total.or(self.selection.cost.is(column).then_some(cost))?;
        Some(column.arcs.unit().number(total))
    }

    /// The sum of a column over some `edges`, the turns along some `nodes`, and some `visits`.
    fn sum(
        &self,
        column: &Column,
        (nodes, edges): (&[NodeIndex], &[EdgeIndex]),
        visits: &[NodeIndex],
    ) -> Number {
        let mut on_arcs = self.selection.edges.sum(column, edges);
        if let Some(turns) = self.selection.turns.filter(|_| column.has_turn_amounts()) {
            let amount = |nodes: &[NodeIndex]| turns.amount(column, [nodes[0], nodes[1], nodes[2]]);
            on_arcs = nodes
                .windows(3)
                .filter_map(amount)
                .fold(on_arcs, Number::plus);
        }
        if !column.has_node_amounts() {
            return on_arcs;
        }
        let at_nodes = visits
            .iter()
            .filter_map(|node| column.amounts.get(&(node.index() as u32)));
        at_nodes.copied().fold(on_arcs, Number::plus)
    }
}
