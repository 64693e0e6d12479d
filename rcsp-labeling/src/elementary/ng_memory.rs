//! Which visits a label remembers: ng-routes whose neighbourhoods grow on demand.
//!
//! Each node has a neighbourhood: a list of nodes. A label arriving there forgets all other
//! visits, and may never return to a node that it remembers. Every elementary path obeys that, so
//! each pass solves a relaxation. A label that remembers a subset of what another does is allowed
//! everything that the other is, so it may dominate it. When a pass's answer has a cycle, the
//! nodes on the cycle add its repeated node to their lists, and it cannot come back.

use rcsp_kernel::NONE;

pub(crate) struct NgMemory {
    /// Each node's list. Lists only grow at the end, so a bit means the same in every pass.
    pub(super) neighbourhoods: Vec<Vec<u32>>,
    /// A dense number for each node that is on some list, or `NONE`.
    pub(super) numbers: Vec<u32>,
    numbered: u32,
    /// For each node and number, the position on that node's list, or `NONE`.
    pub(super) positions: Vec<Vec<u32>>,
    longest: usize,
    bytes: usize,
    /// Where each node was last seen on the walk under study, or `NONE`.
    seen_at: Vec<u32>,
}

impl NgMemory {
    pub(crate) fn new(nodes: u32) -> Self {
        let nodes = nodes as usize;
        Self {
            neighbourhoods: vec![Vec::new(); nodes],
            numbers: vec![NONE; nodes],
            numbered: 0,
            positions: vec![Vec::new(); nodes],
            longest: 0,
            bytes: 0,
            seen_at: vec![NONE; nodes],
        }
    }

    /// The 64-bit words in a label's mask. Bit `i` stands for entry `i` of its node's list.
    pub(crate) fn words(&self) -> usize {
        self.longest.div_ceil(64)
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    pub(crate) fn repeats(&mut self, walk: &[u32]) -> bool {
        let repeats = walk
            .iter()
            .any(|&node| std::mem::replace(&mut self.seen_at[node as usize], 0) != NONE);
        walk.iter()
            .for_each(|&node| self.seen_at[node as usize] = NONE);
        repeats
    }

    /// Whether a label could follow `walk` to its end.
    pub(super) fn allows(&self, walk: &[u32]) -> bool {
        let keeps = |at: u32, node: u32| {
            self.positions[at as usize]
                .get(self.numbers[node as usize] as usize)
                .is_some_and(|&position| position != NONE)
        };
        let returns = |(at, &node): (usize, &u32)| {
            walk[at + 1..]
                .iter()
                .find(|&&later| later == node || !keeps(later, node))
                == Some(&node)
        };
        !walk.iter().enumerate().any(returns)
    }

    /// Makes sure that no label can follow `walk`, in either direction. Not to be called during a pass.
    ///
    /// Most walks share a cycle with one before them. Each that is learned weakens dominance, so
    /// those that are already forbidden are skipped.
    pub(crate) fn forbid(&mut self, walk: &[u32]) {
        if self.allows(walk) {
            self.learn(walk);
        }
    }

    fn learn(&mut self, walk: &[u32]) {
        for (at, &node) in (0..).zip(walk) {
            let before = std::mem::replace(&mut self.seen_at[node as usize], at);
            if before != NONE {
                walk[before as usize + 1..at as usize]
                    .iter()
                    .for_each(|&between| self.keep(between, node));
            }
        }
        walk.iter()
            .for_each(|&node| self.seen_at[node as usize] = NONE);
    }

    fn keep(&mut self, at: u32, node: u32) {
        let number = &mut self.numbers[node as usize];
        if *number == NONE {
            *number = self.numbered;
            self.numbered += 1;
        }
        let (positions, kept) = (
            &mut self.positions[at as usize],
            &mut self.neighbourhoods[at as usize],
        );
        let more = (*number as usize + 1).saturating_sub(positions.len());
        positions.resize(positions.len() + more, NONE);
        self.bytes += more * 2 * size_of::<u32>();
        if positions[*number as usize] == NONE {
            positions[*number as usize] = kept.len() as u32;
            kept.push(node);
            self.longest = self.longest.max(kept.len());
        }
    }
}
