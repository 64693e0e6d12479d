//! Via nodes as columns. A path that has touched more of them is no worse off, so each is a lower limit.
//!
//! In any order, each has a column that counts to one. In order, one column counts how many are done:
//! touching the next as soon as it can never hurts, and a higher count leaves a part of the same to do.

use std::ops::Range;

use rcsp_core::Weight;
use rcsp_core::search::Problem;
use rcsp_kernel::weights::encoding::Encoded;

use super::column::{ColumnRule, Kind, NodeValues};
use super::graph::Graph;

#[derive(Default)]
pub(crate) struct Via {
    /// For each via node, the network's nodes that stand for it.
    groups: Vec<Range<u32>>,
    pub(super) in_order: bool,
    /// Its columns are the last of a row.
    pub(super) first_column: usize,
    /// The start, and the network's nodes that it and the sink copy.
    start: u32,
    copied: [u32; 2],
}

impl Via {
    pub(crate) fn len(&self) -> usize {
        self.groups.len()
    }

    fn contains(&self, group: usize, node: u32) -> bool {
        let own = node
            .checked_sub(self.start)
            .map_or(node, |end| self.copied[end as usize]);
        self.groups
            .get(group)
            .is_some_and(|nodes| nodes.contains(&own))
    }

    /// The nodes at which a path can come to touch a via node.
    pub(super) fn members(&self, group: usize) -> impl Iterator<Item = u32> + use<> {
        let sink = Some(self.start + 1).filter(|&sink| self.contains(group, sink));
        self.groups[group].clone().chain(sink)
    }

    /// Each column's value on an arc to `head`. The count in order rises at nodes, and not on arcs.
    pub(super) fn on_arc_to<N: Encoded>(&self, head: u32) -> impl Iterator<Item = N> {
        let columns = if self.in_order { 1 } else { self.len() };
        let touches = move |group| !self.in_order && self.contains(group, head);
        (0..columns).map(move |group| N::from_i64(touches(group).into()))
    }

    /// How many are done in order at `node`, if `count` were before it.
    pub(super) fn count_after<N: Encoded>(&self, count: N, node: u32) -> N {
        if self.contains(count.low() as usize, node) {
            count.next()
        } else {
            count
        }
    }
}

/// What the columns of via nodes in any order take: a value on each arc, and an upper bound at each node in
/// each direction.
pub(crate) fn bytes_of_columns<N, C: Weight, R: Weight>(problem: &Problem<'_, C, R>) -> usize {
    let (network, count) = (problem.network(), problem.via().len());
    let values = network.arc_count() as usize + 2 * network.node_count() as usize;
    let columns = if problem.is_in_order() { 0 } else { count };
    values.saturating_mul(columns * size_of::<N>())
}

/// Adds the columns to `graph`, all but their [values on arcs](Via::on_arc_to).
pub(super) fn add_columns<N: Encoded, C: Weight, R: Weight>(
    graph: &mut Graph<N>,
    problem: &Problem<'_, C, R>,
) {
    let via = Via {
        groups: problem.via().to_vec(),
        in_order: problem.is_in_order(),
        first_column: graph.rules.len(),
        start: graph.start,
        copied: [problem.source(), problem.target()],
    };
    if via.in_order {
        let open = NodeValues {
            earliest: -N::MAX,
            latest: N::MAX,
            amount: N::ZERO,
        };
        graph
            .rules
            .push(ColumnRule::of_via(Kind::ViaInOrder, via.len()));
        graph.first_row.push(-via.count_after(N::ZERO, graph.start));
        graph.node_values.push(vec![open; graph.nodes as usize]);
    } else {
        for group in 0..via.len() {
            let touches = N::from_i64(via.contains(group, graph.start).into());
            graph.rules.push(ColumnRule::of_via(Kind::Via, 1));
            graph.first_row.push(-touches);
            graph.node_values.push(Vec::new());
        }
    }
    graph.via = via;
}
