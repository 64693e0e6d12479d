//! Bidirectional label setting, which needs no trees and no layout, and so reads only the arcs near the two ends.
//!
//! Each side takes its labels in the order of cost. A new label is joined at once with those of the other side at
//! its node. Take a path that has not been matched by such a join. On each side, follow the labels that dominate its
//! parts for as long as they have been extended. The two chains do not reach each other, so each ends in a label
//! that is still open, and those two stand for disjoint parts of the path. Hence in every column the path totals at
//! least one side's label plus the least open label of the other side. That prunes labels, and ends the search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rcsp_kernel::graph::direction::Direction::{self, Backward, Forward};
use rcsp_kernel::meter::Meter;
use rcsp_kernel::proof::{Exact, Exhausted, Search};

/// A queue's entry holds a label's id in so many low bits, and the leading bits of its cost above them.
const ID_BITS: u32 = 24;
const ID_MASK: u64 = (1 << ID_BITS) - 1;
/// The id that ends a chain. Zero, so that a large network's table of nodes costs only the pages that are touched.
const END: u32 = 0;
const DOMINATED: u32 = u32::MAX;
/// The least open amounts are worked out again after this many labels, and one more for every four in the queues.
const LABELS_PER_REFRESH: usize = 6;
/// Room for so many labels serves most searches without growing.
const USUAL_LABELS: usize = 256;

/// A graph whose arcs can be followed both ways. An arc's row is its cost and then its amounts, none negative.
pub(super) trait TwoWayArcs<const W: usize> {
    fn node_count(&self) -> usize;

    /// Calls `visit(arc, other end, row)` for each arc that leaves `node`, or going backward, enters it.
    fn for_each_arc(&self, node: u32, direction: Direction, visit: impl FnMut(u32, u32, [f64; W]));
}

/// How many arcs and labels a search may look at.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    pub(super) base: usize,
    /// It may take this many if its queues have held more labels than it has extended. The two balls then grow
    /// exponentially and will soon meet, as they do among hubs. On roads and grids only a thin rim is open.
    pub(super) most: usize,
}

#[derive(Clone, Copy)]
struct Label<const W: usize> {
    row: [f64; W],
    node: u32,
    parent: u32,
    arc: u32,
    /// The next label of this side and node, or `DOMINATED`.
    next: u32,
}

/// The state of the search. Arrays of two are by [`Direction`].
pub(super) struct BothEnds<const W: usize> {
    labels: Vec<Label<W>>,
    /// The first of each node's labels that are not dominated.
    first: Vec<[u32; 2]>,
    queues: [BinaryHeap<Reverse<u64>>; 2],
    /// No open label is below this in any column. A label's extensions are no lower, so an old value still holds.
    least_open: [[f64; W]; 2],
    /// The most that a path may total to be feasible and cheaper than the best.
    limits: [f64; W],
    /// The two labels of the best path.
    best: Option<[u32; 2]>,
    /// The arcs and labels that have been looked at.
    work: usize,
}

impl<const W: usize> Search for BothEnds<W> {
    type Exactness = Exact;
}

impl<const W: usize> BothEnds<W> {
    /// Begins a search between two different `ends`, for paths within `limits`.
    pub(super) fn new(graph: &impl TwoWayArcs<W>, ends: [u32; 2], limits: [f64; W]) -> Self {
        let mut search = Self {
            labels: Vec::with_capacity(USUAL_LABELS),
            first: vec![[END; 2]; graph.node_count()],
            queues: [(); 2].map(|()| BinaryHeap::with_capacity(USUAL_LABELS / 2)),
            least_open: [[0.0; W]; 2],
            limits,
            best: None,
            work: 0,
        };
        let root = |node| Label {
            row: [0.0; W],
            node,
            parent: END,
            arc: 0,
            next: END,
        };
        search.labels.push(root(0));
        search.insert(Forward, root(ends[0]), true);
        search.insert(Backward, root(ends[1]), true);
        search
    }

    /// Runs until no cheaper path can be left. `None` if that takes more than its `allowance`, or than the budget has.
    pub(super) fn run(
        &mut self,
        graph: &impl TwoWayArcs<W>,
        allowance: Allowance,
        meter: &mut Meter<'_>,
    ) -> Option<Exhausted<Exact>> {
        let (mut until_refresh, mut most_open) = (LABELS_PER_REFRESH, 0);
        while let [Some(&Reverse(a)), Some(&Reverse(b))] = self.queues.each_ref().map(|q| q.peek())
        {
            [self.least_open[0][0], self.least_open[1][0]] = [a, b].map(cost_of);
            let sizes = self.queues.each_ref().map(BinaryHeap::len);
            until_refresh -= 1;
            if until_refresh == 0 {
                until_refresh = LABELS_PER_REFRESH + (sizes[0] + sizes[1]) / 4;
                self.refresh();
            }
            if !self.may_matter(Forward, self.least_open[0]) {
                break;
            }
            let side = if sizes[1] < sizes[0] {
                Backward
            } else {
                Forward
            };
            let id = id_of(self.queues[side as usize].pop()?.0);
            let Label {
                row, node, next, ..
            } = self.labels[id as usize];
            if next == DOMINATED || !self.may_matter(side, row) {
                continue;
            }
            meter.budget.poll(|| self.bytes()).ok()?;
            meter.counters.labels_expanded += 1;
            graph.for_each_arc(
                node,
                side,
                #[inline(always)]
                |arc, node, added| {
                    let (row, parent, next) = (sum(row, added), id, END);
                    self.offer(
                        side,
                        Label {
                            row,
                            node,
                            parent,
                            arc,
                            next,
                        },
                    );
                },
            );
            most_open = most_open.max(self.queues[0].len() + self.queues[1].len());
            let grows_fast = most_open as u64 > meter.counters.labels_expanded;
            let allowed = if grows_fast {
                allowance.most
            } else {
                allowance.base
            };
            // A hub may have made more labels than have ids. Nothing has read their entries yet.
            if self.work > allowed || self.labels.len() as u64 > ID_MASK {
                return None;
            }
        }
        meter.counters.labels_created += self.labels.len() as u64 - 1;
        Some(Exhausted::by(self))
    }

    /// The best path's cost and arcs.
    pub(super) fn best_path(&self) -> Option<(f64, Vec<u32>)> {
        let [forward, backward] = self.best?.map(|id| &self.labels[id as usize]);
        let to_root = |label| {
            let parent = |label: &&Label<W>| Some(&self.labels[label.parent as usize]);
            let chain = std::iter::successors(Some(label), parent);
            chain.map_while(|label| (label.parent != END).then_some(label.arc))
        };
        let mut arcs = Vec::with_capacity(16);
        arcs.extend(to_root(forward));
        arcs.reverse();
        arcs.extend(to_root(backward));
        Some((forward.row[0] + backward.row[0], arcs))
    }

    /// Whether a label can be part of a better path than those that have been joined.
    #[inline]
    fn may_matter(&self, side: Direction, row: [f64; W]) -> bool {
        no_worse(
            sum(row, self.least_open[side.opposite() as usize]),
            self.limits,
        )
    }

    /// Takes an extension, unless it is dominated: the same arcs lead from a row that is no worse to one that is no worse.
    #[inline(always)]
    fn offer(&mut self, side: Direction, new: Label<W>) {
        self.work += 1;
        if !no_worse(new.row, self.limits) {
            return;
        }
        let first = self.first[new.node as usize];
        let mut at = first[side as usize];
        while at != END {
            let old = &self.labels[at as usize];
            if no_worse(old.row, new.row) {
                return;
            }
            (at, self.work) = (old.next, self.work + 1);
        }
        let (mut at, mut is_best) = (first[side.opposite() as usize], false);
        while at != END {
            let other = &self.labels[at as usize];
            let totals = sum(new.row, other.row);
            if no_worse(totals, self.limits) {
                let mut pair = [at; 2];
                pair[side as usize] = self.labels.len() as u32;
                (self.best, self.limits[0], is_best) = (Some(pair), totals[0].next_down(), true);
            }
            (at, self.work) = (other.next, self.work + 1);
        }
        let is_open = self.may_matter(side, new.row);
        if is_open || is_best {
            self.insert(side, new, is_open);
        }
    }

    /// Puts a label first at its node, in place of those that it dominates.
    #[inline]
    fn insert(&mut self, side: Direction, new: Label<W>, is_open: bool) {
        let id = self.labels.len() as u32;
        let next = std::mem::replace(&mut self.first[new.node as usize][side as usize], id);
        self.labels.push(Label { next, ..new });
        let (mut kept, mut at) = (id, next);
        while at != END {
            let old = &mut self.labels[at as usize];
            let next = old.next;
            if no_worse(new.row, old.row) {
                old.next = DOMINATED;
                self.labels[kept as usize].next = next;
            } else {
                kept = at;
            }
            at = next;
        }
        if is_open {
            let entry = new.row[0].to_bits() & !ID_MASK | u64::from(id);
            self.queues[side as usize].push(Reverse(entry));
        }
    }

    fn refresh(&mut self) {
        for (least, queue) in self.least_open.iter_mut().zip(&self.queues) {
            let rows = queue
                .iter()
                .map(|entry| self.labels[id_of(entry.0) as usize].row);
            *least = rows.fold([f64::INFINITY; W], |a, b| {
                std::array::from_fn(|at| if b[at] < a[at] { b[at] } else { a[at] })
            });
        }
    }

    fn bytes(&self) -> usize {
        self.labels.len() * size_of::<(Label<W>, u64)>()
    }
}

/// At most the cost of an entry's label. Floats that are not negative are in the order of their bits.
#[inline]
fn cost_of(entry: u64) -> f64 {
    f64::from_bits(entry & !ID_MASK)
}

#[inline]
fn id_of(entry: u64) -> u32 {
    (entry & ID_MASK) as u32
}

#[inline]
fn sum<const W: usize>(a: [f64; W], b: [f64; W]) -> [f64; W] {
    std::array::from_fn(|at| a[at] + b[at])
}

#[inline]
fn no_worse<const W: usize>(a: [f64; W], b: [f64; W]) -> bool {
    (0..W).fold(true, |all, at| all & (a[at] <= b[at]))
}
