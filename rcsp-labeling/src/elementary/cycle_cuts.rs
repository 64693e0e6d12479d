//! Cuts off walks that run in circles, so that a pass which remembers too little still ends.
//!
//! A walk that is cut off may have dominated a needed label. So a pass with any cut proves nothing,
//! and serves only to learn the cycles.

use rcsp_kernel::NONE;
use rcsp_kernel::weights::encoding::Encoded;

use crate::labels::Labels;

pub(crate) struct CycleCuts {
    /// Walks of up to this many arcs may repeat nodes.
    unchecked_depth: u32,
    /// The column that orders the labels, if a resource does.
    ordering: Option<usize>,
    /// For each node, the first label that was settled there, or `NONE`.
    first_settled: Vec<u32>,
    /// The nodes of each cycle that was cut.
    pub(crate) cycles: Vec<Vec<u32>>,
    pub(crate) bytes: usize,
}

impl CycleCuts {
    pub(crate) fn new(nodes: u32, unchecked_depth: u32, ordering: Option<usize>) -> Self {
        Self {
            unchecked_depth,
            ordering,
            first_settled: vec![NONE; nodes as usize],
            cycles: Vec::new(),
            bytes: 0,
        }
    }

    /// Tells whether a label of `depth` arcs, which is about to be settled, is cut off instead.
    #[inline]
    pub(crate) fn cut<N: Encoded>(&mut self, labels: &Labels<N>, label: u32, depth: u32) -> bool {
        let node = labels.node(label);
        let first = self.first_settled[node as usize].min(label);
        self.first_settled[node as usize] = first;
        // A cycle that uses nothing would be repeated up to the unchecked depth, so it is cut at once.
        let nothing_used_since = |older: u32| {
            self.ordering
                .is_some_and(|column| labels.row(older)[column] == labels.row(label)[column])
        };
        let is_checked = |&older: &u32| {
            older >= first && (depth > self.unchecked_depth || nothing_used_since(older))
        };
        let mut earlier = labels.lineage(label).skip(1).take_while(is_checked);
        let Some(between) = earlier.position(|older| labels.node(older) == node) else {
            return false;
        };
        let cycle: Vec<u32> = labels.nodes(label).take(between + 2).collect();
        self.bytes += 2 * size_of_val(&cycle) + size_of_val(&cycle[..]);
        self.cycles.push(cycle);
        true
    }
}
