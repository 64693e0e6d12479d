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

    /// How many are done in order at `node`, if `count` were before it.
    pub(super) fn count_after<N: Encoded>(&self, count: N, node: u32) -> N {
        if self.contains(count.low() as usize, node) {
            count.next()
        } else {
            count
        }
    }
}

/// Adds the columns to `graph`, and returns each one's value on each arc.
pub(super) fn add_columns<N: Encoded, C: Weight, R: Weight>(
    graph: &mut Graph<N>,
    problem: &Problem<'_, C, R>,
) -> Vec<Vec<N>> {
    let via = Via {
        groups: problem.via().to_vec(),
        in_order: problem.is_in_order(),
        first_column: graph.rules.len(),
        start: graph.start,
        copied: [problem.source(), problem.target()],
    };
    let mut columns = Vec::new();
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
        columns.push(vec![N::ZERO; graph.ends.len()]);
    } else {
        for group in 0..via.len() {
            let touches = |node: u32| N::from_i64(via.contains(group, node).into());
            graph.rules.push(ColumnRule::of_via(Kind::Via, 1));
            graph.first_row.push(-touches(graph.start));
            graph.node_values.push(Vec::new());
            columns.push(graph.ends.iter().map(|&[_, head]| touches(head)).collect());
        }
    }
    graph.via = via;
    columns
}
