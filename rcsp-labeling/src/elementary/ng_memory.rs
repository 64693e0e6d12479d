//! Which visits a label remembers: ng-routes whose neighbourhoods grow on demand.
//!
//! Each node has a list of nodes that it keeps in mind. A label arriving there forgets all other
//! visits, and may never return to a node that it remembers. Every elementary path obeys that, so
//! each pass solves a relaxation. A label that remembers a subset of what another does is allowed
//! everything that the other is, so it may dominate it. When a pass's answer has a cycle, the
//! nodes on the cycle learn to keep its repeated node in mind, and it cannot come back.

use fixedbitset::FixedBitSet;
use rcsp_kernel::NONE;

pub(crate) struct NgMemory {
    /// Each node's list. Lists only grow at the end, so a bit means the same in every pass.
    kept: Vec<Vec<u32>>,
    /// A dense number for each node that is on some list, or `NONE`.
    numbers: Vec<u32>,
    numbered: u32,
    /// For each node and number, the position on that node's list, or `NONE`.
    positions: Vec<Vec<u32>>,
    longest: usize,
    bytes: usize,
    /// Where each node was last seen on the walk under study, or `NONE`.
    seen_at: Vec<u32>,
}

impl NgMemory {
    pub(crate) fn new(nodes: u32) -> Self {
        let nodes = nodes as usize;
        Self {
            kept: vec![Vec::new(); nodes],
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
    pub(crate) fn allows(&self, walk: &[u32]) -> bool {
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

    /// Forbids the cycles of `walk`, in both directions. Not to be called during a pass.
    pub(crate) fn learn(&mut self, walk: &[u32]) {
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
            &mut self.kept[at as usize],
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

/// The visits of the label that is being extended.
pub(crate) struct Visited {
    set: FixedBitSet,
    nodes: Vec<u32>,
    numbers: Vec<u32>,
}

impl Visited {
    pub(crate) fn new(nodes: u32) -> Self {
        Self {
            set: FixedBitSet::with_capacity(nodes as usize),
            nodes: Vec::new(),
            numbers: Vec::new(),
        }
    }

    #[inline]
    pub(crate) fn fill(&mut self, memory: &NgMemory, nodes: impl Iterator<Item = u32>) {
        self.nodes
            .drain(..)
            .for_each(|node| self.set.remove(node as usize));
        self.numbers.clear();
        for node in nodes {
            self.set.insert(node as usize);
            self.nodes.push(node);
            self.numbers
                .extend(Some(memory.numbers[node as usize]).filter(|&number| number != NONE));
        }
    }

    /// Takes the visits from the `mask` of a label at `node`, and adds `node` itself.
    #[inline]
    pub(crate) fn recall(&mut self, memory: &NgMemory, node: u32, mask: &[u64]) {
        let kept = &memory.kept[node as usize];
        let remembered = mask.iter().zip(kept.chunks(64)).flat_map(|(&word, kept)| {
            let rests =
                std::iter::successors(Some(word), |&rest| Some(rest & rest.wrapping_sub(1)));
            rests
                .take_while(|&rest| rest != 0)
                .map(|rest| kept[rest.trailing_zeros() as usize])
        });
        self.fill(memory, remembered.chain([node]));
    }

    #[inline]
    pub(crate) fn contains(&self, node: u32) -> bool {
        self.set.contains(node as usize)
    }

    /// Writes what is still remembered on arrival at `node`.
    #[inline]
    pub(crate) fn carry_to(&self, memory: &NgMemory, node: u32, mask: &mut [u64]) {
        mask.iter_mut().for_each(|word| *word = 0);
        let positions = &memory.positions[node as usize];
        for &number in &self.numbers {
            let position = positions.get(number as usize).copied().unwrap_or(NONE);
            if let Some(word) = mask.get_mut(position as usize / 64) {
                *word |= 1 << (position % 64);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_learned_cycle_stays_forbidden_on_a_list_longer_than_one_word() {
        // Node 0 lies on a cycle through each of the others.
        let mut memory = NgMemory::new(101);
        for node in 1..=100 {
            assert!(memory.allows(&[node, 0, node]));
            memory.learn(&[node, 0, node]);
            assert!(!memory.allows(&[node, 0, node]));
        }
        let (mut visited, mut mask) = (Visited::new(101), [0; 2]);
        assert_eq!(memory.words(), mask.len());
        visited.fill(&memory, [3, 64, 65, 100].into_iter());
        visited.carry_to(&memory, 0, &mut mask);
        visited.recall(&memory, 0, &mask);
        assert_eq!(
            (0..=100)
                .filter(|&node| visited.contains(node))
                .collect::<Vec<_>>(),
            [0, 3, 64, 65, 100]
        );
    }
}
