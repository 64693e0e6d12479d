//! A shortest-path tree that grows by many nodes at a time, after Dong, Gu, Sun and Zhang's ρ-stepping.
//!
//! Without a potential, a tree on a large graph mostly waits for memory. So each step takes about the nearer half
//! of the waiting nodes, starts to load all their arcs, and then scans them in any order and without branching. A node
//! whose distance falls is scanned again. Distances are only compared here, so they can be the bits of floats too.

use radix_heap::RadixHeapMap;
use rcsp_core::Stop;
use rcsp_core::internal::BudgetExt;

use crate::NONE;
use crate::graph::prefetch::prefetch;
use crate::meter::Meter;

/// The distance of a node that has not been reached.
pub(super) const UNREACHED: u64 = u64::MAX;
/// A step ends at the median of this many waiting distances.
const SAMPLE: usize = 9;
/// Once the scans are this many for each node, and 1,000 more, the tree goes on in Dijkstra's order. That bounds the
/// work where steps keep undoing each other.
const MOST_SCANS: (usize, usize) = (2, 1000);
/// What scanning a node counts for, toward the next look at the clock.
const VALUES_PER_NODE: usize = 64;

/// The arcs that a tree follows.
pub(super) trait SteppingGraph {
    /// Calls `visit(arc, other end, its distance)` for each arc of a `node` at this `distance`. None may lower it.
    fn for_each_step(&self, node: u32, distance: u64, visit: impl FnMut(u32, u32, u64));

    /// Starts to load what is needed to scan `node`. Returns at least the number of its arcs.
    fn load(&self, node: u32) -> usize;
}

/// A node that waits. Its `nearness` is the complement of its distance, so that a zeroed array reaches no node.
#[derive(Clone, Copy, Default)]
struct Entry {
    nearness: u64,
    node: u32,
    arc: u32,
}

/// A list into which entries are written ahead, so that they can be taken or refused without a branch.
#[derive(Default)]
struct Pile {
    entries: Vec<Entry>,
    count: usize,
}

impl Pile {
    /// Room for so many `more` entries.
    #[inline(always)]
    fn spare(&mut self, more: usize) -> &mut [Entry] {
        if self.entries.len() < self.count + more {
            self.entries.resize(self.count + more, Entry::default());
        }
        &mut self.entries[self.count..]
    }

    fn push(&mut self, entry: Entry) {
        self.spare(1)[0] = entry;
        self.count += 1;
    }

    fn take(&mut self) -> &[Entry] {
        &self.entries[..std::mem::take(&mut self.count)]
    }
}

#[derive(Default)]
pub(super) struct SteppingTree {
    nearness: Vec<u64>,
    /// For each node that has been scanned, one more than the arc that it came by. A root has the greatest number.
    parents: Vec<u32>,
    /// The nodes that have been scanned, each once.
    scanned: Vec<u32>,
    scans: usize,
    /// The nodes of this step, those just reached, and those that wait for a later step.
    near: Pile,
    reached: Pile,
    far: Pile,
    /// Where the nodes wait once this tree, or an earlier one, has scanned too often. It suits lengths of any sizes.
    in_order: Option<RadixHeapMap<u64, (u32, u32)>>,
    refused: Vec<Entry>,
    /// Each node that is nearer than this has its true distance.
    radius: u64,
}

impl SteppingTree {
    /// Begins a tree on the nodes `0..nodes`, from some `roots` with their distances.
    pub(super) fn start(&mut self, nodes: u32, roots: impl IntoIterator<Item = (u32, u64)>) {
        let waiting = self
            .far
            .take()
            .iter()
            .chain(self.near.take())
            .chain(self.reached.take())
            .copied();
        let waiting = waiting
            .chain(self.refused.drain(..))
            .map(|entry| entry.node);
        let in_order = self
            .in_order
            .iter()
            .flat_map(RadixHeapMap::values)
            .map(|&(node, _)| node);
        for node in self.scanned.drain(..).chain(waiting).chain(in_order) {
            (self.nearness[node as usize], self.parents[node as usize]) = (0, 0);
        }
        if self.nearness.len() < nodes as usize {
            let room = nodes as usize + nodes as usize / 8;
            (self.nearness, self.parents) = (vec![0; room], vec![0; room]);
        }
        self.in_order.iter_mut().for_each(RadixHeapMap::clear);
        (self.scans, self.radius) = (0, 0);
        for (node, distance) in roots {
            let (nearness, arc) = (!distance, NONE - 1);
            if nearness > self.nearness[node as usize] {
                self.nearness[node as usize] = nearness;
                self.far.push(Entry {
                    nearness,
                    node,
                    arc,
                });
            }
        }
    }

    /// The least distance so far of a way to `node`.
    #[inline]
    pub(super) fn distance(&self, node: u32) -> u64 {
        !self.nearness[node as usize]
    }

    /// A distance that no way to `node` is below.
    #[inline]
    pub(super) fn lower_bound(&self, node: u32) -> u64 {
        self.distance(node).min(self.radius)
    }

    /// Whether `node` has its true distance and its way to the root, if it has any.
    #[inline]
    pub(super) fn is_final(&self, node: u32) -> bool {
        self.distance(node) < self.radius || self.radius == UNREACHED
    }

    /// The arcs from a final `node`, which was admitted, to its root. `from` gives the node that an arc was followed from.
    pub(super) fn arcs_to_root(
        &self,
        node: u32,
        from: impl Fn(u32) -> u32,
    ) -> impl Iterator<Item = u32> {
        let parent = |node: u32| {
            self.parents[node as usize]
                .checked_sub(1)
                .filter(|&arc| arc != NONE - 1)
        };
        std::iter::successors(parent(node), move |&arc| parent(from(arc)))
    }

    /// The nodes whose arcs have been followed, each once.
    pub(super) fn scanned(&self) -> &[u32] {
        &self.scanned
    }

    /// Grows until `goal` is final, or else every node within `most` is. Another call goes on from there.
    ///
    /// No way goes on from a node unless it is one that `admits` at its distance. If that holds of a distance, it must
    /// hold of each lower one.
    pub(super) fn grow(
        &mut self,
        graph: &impl SteppingGraph,
        (goal, most): (Option<u32>, u64),
        admits: impl Fn(u32, u64) -> bool,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let goes_on = |tree: &Self| {
            tree.radius <= most
                && tree.radius < UNREACHED
                && goal.is_none_or(|goal| !tree.is_final(goal))
        };
        while self.in_order.is_none() && goes_on(self) {
            let threshold = self.begin_step();
            while self.near.count > 0 && self.in_order.is_none() {
                meter.budget.poll(|| 0)?;
                meter
                    .budget
                    .count_written(VALUES_PER_NODE * self.near.count);
                meter.counters.nodes_scanned += self.scan(graph, &admits) as u64;
                self.sort_out(threshold);
                if self.scans > MOST_SCANS.0 * self.scanned.len() + MOST_SCANS.1 {
                    self.in_order = Some(RadixHeapMap::new());
                }
            }
            if self.near.count == 0 {
                self.radius = (!threshold).saturating_add(1);
            }
        }
        if let Some(queue) = &mut self.in_order {
            for entry in self.near.take().iter().chain(self.far.take()) {
                queue.push(entry.nearness, (entry.node, entry.arc));
            }
        }
        while goes_on(self) {
            meter.budget.poll(|| 0)?;
            meter.counters.nodes_scanned += self.scan_nearest(graph, &admits);
        }
        Ok(())
    }

    /// Fills the near pile, and returns the least nearness that belongs to it.
    fn begin_step(&mut self) -> u64 {
        let count = self.far.count;
        if count == 0 {
            return 0;
        }
        let mut sample: [u64; SAMPLE] =
            std::array::from_fn(|at| self.far.entries[at * count / SAMPLE].nearness);
        let threshold = *sample.select_nth_unstable(SAMPLE / 2).1;
        std::mem::swap(&mut self.far, &mut self.reached);
        self.sort_out(threshold);
        threshold
    }

    /// Takes one step of Dijkstra's algorithm, and counts the node if it is scanned.
    #[inline(always)]
    fn scan_nearest(
        &mut self,
        graph: &impl SteppingGraph,
        admits: &impl Fn(u32, u64) -> bool,
    ) -> u64 {
        let next = self
            .in_order
            .as_mut()
            .and_then(|queue| Some((queue.pop()?, queue)));
        let Some(((nearness, (node, arc)), queue)) = next else {
            self.radius = UNREACHED;
            return 0;
        };
        self.radius = !nearness;
        if self.nearness[node as usize] != nearness {
            return 0;
        }
        let entry = Entry {
            nearness,
            node,
            arc,
        };
        if !admits(entry.node, !entry.nearness) {
            self.refused.push(entry);
            return 0;
        }
        note(&mut self.parents, &mut self.scanned, &entry);
        graph.for_each_step(
            entry.node,
            !entry.nearness,
            #[inline(always)]
            |arc, node, distance| {
                let (known, nearness) = (&mut self.nearness[node as usize], !distance);
                if nearness > *known {
                    *known = nearness;
                    queue.push(nearness, (node, arc));
                }
            },
        );
        1
    }

    /// Scans the near pile, and returns how many of its nodes were admitted.
    #[inline(always)]
    fn scan(&mut self, graph: &impl SteppingGraph, admits: &impl Fn(u32, u64) -> bool) -> usize {
        let (count, mut kept, mut arcs) = (std::mem::take(&mut self.near.count), 0, 0);
        let near = &mut self.near.entries[..count];
        for at in 0..count {
            let entry = near[at];
            arcs += graph.load(entry.node);
            prefetch(&self.parents, entry.node as usize);
            if admits(entry.node, !entry.nearness) {
                near[kept] = entry;
                kept += 1;
            } else {
                self.refused.push(entry);
            }
        }
        let (known, reached, mut taken) = (&mut self.nearness[..], self.reached.spare(arcs), 0);
        for entry in &near[..kept] {
            graph.for_each_step(
                entry.node,
                !entry.nearness,
                #[inline(always)]
                |arc, node, distance| {
                    let (old, nearness) = (known[node as usize], !distance);
                    known[node as usize] = old.max(nearness);
                    reached[taken] = Entry {
                        nearness,
                        node,
                        arc,
                    };
                    taken += usize::from(nearness > old);
                },
            );
            note(&mut self.parents, &mut self.scanned, entry);
        }
        (self.reached.count, self.scans) = (taken, self.scans + kept);
        kept
    }

    /// Moves the nodes just reached to the near pile or the far one, unless they have been reached again since.
    #[inline]
    fn sort_out(&mut self, threshold: u64) {
        let (known, reached) = (&self.nearness[..], self.reached.take());
        let (near, far) = (
            self.near.spare(reached.len()),
            self.far.spare(reached.len()),
        );
        let mut taken = [0; 2];
        for &entry in reached {
            let is_current = known[entry.node as usize] == entry.nearness;
            let is_near = entry.nearness >= threshold;
            (near[taken[0]], far[taken[1]]) = (entry, entry);
            taken[0] += usize::from(is_current & is_near);
            taken[1] += usize::from(is_current & !is_near);
        }
        self.near.count += taken[0];
        self.far.count += taken[1];
    }
}

/// Records the arc by which a node is scanned.
#[inline(always)]
fn note(parents: &mut [u32], scanned: &mut Vec<u32>, entry: &Entry) {
    if std::mem::replace(&mut parents[entry.node as usize], entry.arc + 1) == 0 {
        scanned.push(entry.node);
    }
}
