//! Completion bounds: the labels of a finished pass bound those of the next, which comes the other way.
//!
//! Take an elementary path that beats the cutoff, and split it at any node. The finished pass kept
//! a label there that dominates the one half, and the new pass holds one that dominates the other.
//! The two fit together: their costs beat the cutoff, the one's amounts are within the other's
//! room, and they remember no visit in common. So a new label that fits no old one is not needed.

use rcsp_kernel::weights::encoding::Encoded;

use crate::auxiliary::graph::Graph;
use crate::dominance::settled::SettledLabels;
use crate::labels::Labels;

pub(crate) struct CompletionBounds<N> {
    labels_before: SettledLabels<N>,
    /// For each node's labels in order: the value of the ordering column, and the least cost so far.
    steps: Vec<Vec<(f64, f64)>>,
    bytes: usize,
}

impl<N: Encoded> CompletionBounds<N> {
    /// Takes over the settled labels of a pass that ran in the order of `column`.
    pub(crate) fn new(graph: &Graph<N>, labels: &mut Labels<N>, column: usize) -> Self {
        let labels_before = std::mem::take(&mut labels.settled);
        let steps_at = |node| {
            let (settled, mut cheapest) = (labels_before.settled(node), f64::INFINITY);
            let step = |at| {
                let row = labels.row(settled.id(at));
                cheapest = cheapest.min(graph.rules[0].arithmetic.approx(row[0]));
                (graph.rules[column].arithmetic.approx(row[column]), cheapest)
            };
            (0..settled.len()).map(step).collect()
        };
        let steps: Vec<Vec<_>> = (0..graph.nodes).map(steps_at).collect();
        Self {
            bytes: labels_before.bytes()
                + steps
                    .iter()
                    .map(|steps| size_of_val(&steps[..]))
                    .sum::<usize>(),
            labels_before,
            steps,
        }
    }

    pub(crate) fn steps(&self, node: u32) -> &[(f64, f64)] {
        &self.steps[node as usize]
    }

    /// Whether one of the first `count` labels at `node` is within `most` and remembers nothing
    /// of `signature`.
    #[inline]
    pub(crate) fn fits(&self, node: u32, most: &[N], signature: u64, count: u32) -> bool {
        self.labels_before.may_match(
            node,
            most,
            signature,
            self.steps(node).len().min(count as usize),
        )
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }
}
