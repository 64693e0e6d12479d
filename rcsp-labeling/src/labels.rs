//! The labels of one search: their rows, their parents, the queue, and those that are settled.

#![allow(missing_docs, missing_debug_implementations, reason = "not public API")]

use rcsp_core::Stop;
use rcsp_core::search::Queue;
use rcsp_kernel::NONE;
use rcsp_kernel::weights::encoding::Encoded;

use crate::dominance::settled::{Dominance, SettledLabels};

/// Arrays by label grow this far beyond their need. More would resize them less often, and clear
/// more that a small search never uses.
pub(crate) const SPARE_LABELS: usize = 64;

/// A label's place in the queue: by `approx`, then `exact`, then `tie`.
pub struct Key<N> {
    pub approx: f64,
    pub exact: N,
    pub tie: N,
}

/// Where a label is, and how it got there.
#[derive(Clone, Copy, Default)]
pub(crate) struct Link {
    pub(crate) node: u32,
    pub(crate) parent: u32,
    pub(crate) arc: u32,
}

/// Labels go by their ids, from 0. None is ever deleted, and the memory is kept for the next search.
pub struct Labels<N> {
    width: usize,
    count: u32,
    rows: Vec<N>,
    links: Vec<Link>,
    queue: Queue<(N, N, u32)>,
    pub(crate) settled: SettledLabels<N>,
}

impl<N: Encoded> Default for Labels<N> {
    fn default() -> Self {
        Self {
            width: 0,
            count: 0,
            rows: Vec::new(),
            links: Vec::new(),
            queue: Queue::new(1.0),
            settled: SettledLabels::default(),
        }
    }
}

impl<N: Encoded> Labels<N> {
    /// Begins a search on nodes `0..nodes` with label 0, of values `row`, at `start`.
    /// `step` is as in [`Queue::new`].
    pub fn start(
        &mut self,
        nodes: u32,
        dominance: Dominance,
        step: f64,
        (start, row): (u32, &[N]),
        key: f64,
    ) {
        self.width = row.len();
        self.count = 1;
        self.rows.clear();
        self.rows.extend_from_slice(row);
        self.links.clear();
        self.links.push(Link {
            node: start,
            parent: NONE,
            arc: NONE,
        });
        self.settled.reset(nodes, row.len(), dominance);
        self.queue.reset(step);
        self.queue.push(key, (-N::MAX, N::ZERO, 0));
    }

    /// The next label in the queue, with its key.
    #[inline]
    pub(crate) fn pop(&mut self) -> Option<(u32, f64)> {
        self.queue.pop().map(|(key, (_, _, label))| (label, key))
    }

    /// Settles a label, and makes room for its `extensions`.
    #[inline]
    pub(crate) fn settle(
        &mut self,
        label: u32,
        signature: u64,
        extensions: usize,
    ) -> Result<(), Stop> {
        let row = &self.rows[label as usize * self.width..][..self.width];
        self.settled
            .insert(self.links[label as usize].node, row, label, signature);
        let needed = self.count as usize + extensions;
        if needed > self.links.len() {
            if needed + SPARE_LABELS >= NONE as usize {
                return Err(Stop::MemoryLimit);
            }
            self.links.resize(needed + SPARE_LABELS, Link::default());
            self.rows
                .resize((needed + SPARE_LABELS) * self.width, N::ZERO);
        }
        Ok(())
    }

    /// Lets `step(row of parent, new id, new row)` write the next label and give its node and arc.
    /// It lasts only if it is then [pushed](Self::push).
    #[inline(always)]
    pub(crate) fn extend(
        &mut self,
        parent: u32,
        step: impl FnOnce(&[N], u32, &mut [N]) -> Option<(u32, u32)>,
    ) -> Option<u32> {
        let (new, width) = (self.count, self.width);
        let (old, unused) = self.rows.split_at_mut(new as usize * width);
        let from = &old[parent as usize * width..][..width];
        let (node, arc) = step(from, new, &mut unused[..width])?;
        self.links[new as usize] = Link { node, parent, arc };
        Some(new)
    }

    /// Queues the last extension.
    #[inline]
    pub(crate) fn push(&mut self, key: Key<N>) {
        self.queue
            .push(key.approx, (key.exact, key.tie, self.count));
        self.count += 1;
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.rows[..])
            + size_of_val(&self.links[..])
            + self.queue.bytes()
            + self.settled.bytes()
    }

    /// The number of values in a row.
    pub(crate) fn width(&self) -> usize {
        self.width
    }

    /// The number of labels so far; ids are below it.
    pub(crate) fn count(&self) -> u32 {
        self.count
    }

    #[inline]
    pub fn row(&self, label: u32) -> &[N] {
        &self.rows[label as usize * self.width..][..self.width]
    }

    /// Puts an extension at another `node`, which may be new to the search.
    pub(crate) fn move_to(&mut self, label: u32, node: u32) {
        self.links[label as usize].node = node;
        self.settled.make_room(node + 1);
    }

    pub(crate) fn row_mut(&mut self, label: u32) -> &mut [N] {
        &mut self.rows[label as usize * self.width..][..self.width]
    }

    #[inline]
    pub fn node(&self, label: u32) -> u32 {
        self.links[label as usize].node
    }

    #[inline]
    pub(crate) fn link(&self, label: u32) -> Link {
        self.links[label as usize]
    }

    /// `label`, its parent, and so on to the start.
    pub(crate) fn lineage(&self, label: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(label), |&label| {
            Some(self.link(label).parent).filter(|&parent| parent != NONE)
        })
    }

    /// The nodes of a label's walk, last first.
    pub(crate) fn nodes(&self, label: u32) -> impl Iterator<Item = u32> {
        self.lineage(label).map(|label| self.node(label))
    }

    /// The arcs from the start to `label`.
    pub fn arcs(&self, label: u32) -> Vec<u32> {
        let mut arcs = Vec::from_iter(self.lineage(label).map(|label| self.link(label).arc));
        arcs.pop();
        arcs.reverse();
        arcs
    }
}
