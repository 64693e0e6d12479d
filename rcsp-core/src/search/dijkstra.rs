//! The state of a shortest-path search, reusable from one search to the next.

use super::queue::Queue;

const ROOT: u32 = u32::MAX;

/// A node's label, its parent, and the round of the search that wrote them. Slots of earlier searches count as empty.
/// An array of tuples of zeros comes from the allocator untouched, so a search pays only for the pages that it reaches.
type Slot<L> = (L, u32, u32);

/// Dijkstra's algorithm, with one label of type `L` per node; the caller supplies the arcs.
///
/// Nodes come out by least key, then by least label. With the label's own size as the key this is
/// Dijkstra's algorithm; adding a lower bound on the rest of the way makes it A*. A node that gets
/// a better label after it came out comes out again.
///
/// ```
/// use rcsp_core::search::Dijkstra;
///
/// let arcs = [(0, 1, 5), (0, 2, 1), (2, 1, 2)]; // tail, head, length
/// let mut tree = Dijkstra::new();
/// tree.reset(3, 2.0);
/// tree.start(0, 0u32, 0.0);
/// while let Some((node, distance)) = tree.pop() {
///     for (arc, &(_, head, length)) in (0..).zip(&arcs).filter(|(_, arc)| arc.0 == node) {
///         tree.relax(arc, head, distance + length, |&label| label.into());
///     }
/// }
/// assert_eq!(tree.label(1), Some(&3));
/// assert_eq!(tree.arcs_from_root(1, |arc| arcs[arc as usize].0), [1, 2]);
/// ```
#[derive(Clone, Debug)]
pub struct Dijkstra<L> {
    slots: Vec<Slot<L>>,
    queue: Queue<(L, u32)>,
    round: u32,
}

impl<L: Clone + Default + PartialOrd> Default for Dijkstra<L> {
    fn default() -> Self {
        Self::new()
    }
}

impl<L: Clone + Default + PartialOrd> Dijkstra<L> {
    /// A search on no nodes; [`reset`](Self::reset) gives it some.
    pub fn new() -> Self {
        Self {
            slots: Vec::new(),
            queue: Queue::new(1.0),
            round: 1,
        }
    }

    /// Forgets the last search in constant time, and makes room for nodes `0..nodes`.
    /// `step` is as in [`Queue::new`].
    pub fn reset(&mut self, nodes: u32, step: f64) {
        if self.round == u32::MAX {
            self.slots.clear();
            self.round = 0;
        }
        self.round += 1;
        if self.slots.len() < nodes as usize {
            // The next search may have a few more.
            self.slots = vec![Slot::default(); nodes as usize + nodes as usize / 8];
        }
        self.queue.reset(step);
    }

    /// Makes `node` a root.
    pub fn start(&mut self, node: u32, label: L, key: f64) {
        self.relax(ROOT, node, label, |_| key);
    }

    /// Offers `label` to `node`, reached over `arc`, and tells whether it was better than the one
    /// there. `key` is called only if it is.
    #[inline(always)]
    pub fn relax(&mut self, arc: u32, node: u32, label: L, key: impl FnOnce(&L) -> f64) -> bool {
        let slot = &mut self.slots[node as usize];
        let better = (slot.2 != self.round) | (label < slot.0);
        if better {
            *slot = (label.clone(), arc, self.round);
            self.queue.push(key(&label), (label, node));
        }
        better
    }

    /// The next node to scan, with its label.
    #[inline]
    pub fn pop(&mut self) -> Option<(u32, L)> {
        self.pop_within(f64::INFINITY)
    }

    /// The next node to scan, unless its key is above `most`. The search can go on later.
    #[inline(always)]
    pub fn pop_within(&mut self, most: f64) -> Option<(u32, L)> {
        loop {
            let (key, (label, node)) = self.queue.pop()?;
            if key > most {
                self.queue.push(key, (label, node));
                return None;
            }
            if self.slots[node as usize].0 == label {
                return Some((node, label));
            }
        }
    }

    /// The key of the next node to scan, which stays in the queue.
    #[inline]
    pub fn next_key(&mut self) -> Option<f64> {
        loop {
            let (key, (label, node)) = self.queue.pop()?;
            if self.slots[node as usize].0 == label {
                self.queue.push(key, (label, node));
                return Some(key);
            }
        }
    }

    /// The best label that `node` has been offered. It is final once the node has come out.
    #[inline]
    pub fn label(&self, node: u32) -> Option<&L> {
        self.slot(node).map(|slot| &slot.0)
    }

    /// The arc over which `node` got its label; `None` for a root and for a node not reached.
    #[inline]
    pub fn parent(&self, node: u32) -> Option<u32> {
        self.slot(node)
            .map(|slot| slot.1)
            .filter(|&arc| arc != ROOT)
    }

    /// The tree's arcs from `node` to its root. `from` gives the node that an arc was relaxed
    /// from: its tail in a forward search and its head in a backward one.
    pub fn arcs_to_root(&self, node: u32, from: impl Fn(u32) -> u32) -> impl Iterator<Item = u32> {
        std::iter::successors(self.parent(node), move |&arc| self.parent(from(arc)))
    }

    /// The arcs of [`arcs_to_root`](Self::arcs_to_root) in the opposite order: after a forward
    /// search, the path to `node`.
    pub fn arcs_from_root(&self, node: u32, from: impl Fn(u32) -> u32) -> Vec<u32> {
        let mut arcs: Vec<u32> = self.arcs_to_root(node, from).collect();
        arcs.reverse();
        arcs
    }

    #[inline]
    fn slot(&self, node: u32) -> Option<&Slot<L>> {
        self.slots
            .get(node as usize)
            .filter(|slot| slot.2 == self.round)
    }
}
