//! Maps the caller's node ids to their positions in a list.
//!
//! petgraph's `to_index` leaves holes in some graph types and panics in others, so ids are only hashed and
//! compared. Most are small integers all the same, and an array finds those several times as fast as a map.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;

const NONE: u32 = u32::MAX;
/// An array may have this many entries for each node. More would take more memory than a map.
const MAX_ENTRIES_PER_NODE: usize = 4;

pub(super) enum NodeIndices<N> {
    /// Each id's [`number`] is its position.
    Numbered,
    /// The positions, indexed by the ids' [`number`]s, which all differ.
    Array(Vec<u32>),
    Map(FxHashMap<N, u32>),
}

impl<N: Copy + Hash + Eq> NodeIndices<N> {
    /// An id that is listed twice gets its last position.
    pub(super) fn of(nodes: &[N]) -> Self {
        if (0..)
            .zip(nodes)
            .all(|(position, &node)| number(node) == position)
        {
            return Self::Numbered;
        }
        let mut array = Vec::with_capacity(nodes.len());
        let fits = nodes.iter().zip(0..).all(|(&node, index)| {
            let number = number(node);
            if (array.len()..MAX_ENTRIES_PER_NODE * nodes.len()).contains(&number) {
                array.resize(number + 1, NONE);
            }
            let earlier = array
                .get_mut(number)
                .map(|entry| std::mem::replace(entry, index));
            earlier.is_some_and(|earlier| earlier == NONE || nodes[earlier as usize] == node)
        });
        if fits {
            Self::Array(array)
        } else {
            Self::Map(nodes.iter().copied().zip(0..).collect())
        }
    }

    /// The position of `node` among the `nodes` that this was made of.
    #[inline(always)]
    pub(super) fn get(&self, node: N, nodes: &[N]) -> Option<u32> {
        #[inline(never)]
        fn in_map<N: Hash + Eq>(map: &FxHashMap<N, u32>, node: N) -> Option<u32> {
            map.get(&node).copied()
        }
        let position = match self {
            Self::Numbered => number(node),
            Self::Array(array) => *array.get(number(node))? as usize,
            Self::Map(map) => return in_map(map, node),
        };
        (nodes.get(position) == Some(&node)).then_some(position as u32)
    }

    /// Changes each position `p` to `new[p]`.
    pub(super) fn renumber(&mut self, new: &[u32]) {
        let follow = |index: &mut u32| *index = new.get(*index as usize).copied().unwrap_or(NONE);
        match self {
            Self::Numbered => *self = Self::Array(new.to_vec()),
            Self::Array(array) => array.iter_mut().for_each(follow),
            Self::Map(map) => map.values_mut().for_each(follow),
        }
    }
}

/// The last integer that an id gives a hasher.
#[inline]
pub(super) fn number(node: impl Hash) -> usize {
    struct Last(u64);

    impl Hasher for Last {
        #[inline]
        fn write(&mut self, bytes: &[u8]) {
            self.0 = match *bytes {
                [a, b, c, d] => u32::from_ne_bytes([a, b, c, d]).into(),
                _ => bytes.try_into().map_or(u64::MAX, u64::from_ne_bytes),
            };
        }

        fn finish(&self) -> u64 {
            self.0
        }
    }

    let mut last = Last(u64::MAX);
    node.hash(&mut last);
    last.finish() as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_id_is_found_only_if_it_is_listed() {
        // The pairs give a hasher the same last integer as each other, or as one that is not listed.
        for nodes in [
            [(0u32, 2u32), (0, 0), (0, 5)],
            [(0, 0), (3, 1), (0, 2)],
            [(0, 2), (1, 2), (0, 5)],
            [(0, 2), (0, 0), (0, 500)],
        ] {
            let indices = NodeIndices::of(&nodes);
            assert_eq!(
                nodes.map(|node| indices.get(node, &nodes)),
                [0, 1, 2].map(Some)
            );
            assert_eq!(
                [(7, 2), (0, 1), (0, 9)].map(|node| indices.get(node, &nodes)),
                [None; 3]
            );
        }
        assert!(matches!(
            NodeIndices::of(&[2u32, 0, 5]),
            NodeIndices::Array(_)
        ));
    }
}
