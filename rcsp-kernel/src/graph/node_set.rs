//! A set of nodes that is emptied in constant time.

/// A node is in the set if its stamp is the current one.
#[derive(Default)]
pub(crate) struct NodeSet {
    stamps: Vec<u32>,
    current: u32,
}

impl NodeSet {
    /// Empties the set, and makes room for nodes `0..nodes`.
    pub(crate) fn reset(&mut self, nodes: u32) {
        if self.current > u32::MAX / 2 {
            *self = Self::default();
        }
        self.stamps.resize(self.stamps.len().max(nodes as usize), 0);
        self.current += 1;
    }

    #[inline]
    pub(crate) fn contains(&self, node: u32) -> bool {
        self.stamps[node as usize] == self.current
    }

    /// Adds `node`, and tells whether it is new.
    #[inline]
    pub(crate) fn insert(&mut self, node: u32) -> bool {
        std::mem::replace(&mut self.stamps[node as usize], self.current) != self.current
    }

    /// Keeps only those of its nodes that are among `nodes`, and lists them.
    pub(crate) fn intersect(&mut self, nodes: &[u32]) -> Vec<u32> {
        let before = self.current;
        self.current += 1;
        let mut kept = nodes.to_vec();
        kept.retain(|&node| self.stamps[node as usize] == before && self.insert(node));
        kept
    }
}
