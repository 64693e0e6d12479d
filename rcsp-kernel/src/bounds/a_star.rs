//! The A* loop. Dijkstra's algorithm and weighted A* are this loop with other potentials.

use rcsp_core::Stop;
use rcsp_core::search::Dijkstra;

use crate::meter::Meter;
use crate::proof::{Exact, Exhausted, Search};

/// Distances are capped here, which keeps them lower bounds and leaves room to add two.
pub(crate) const FAR: u64 = 1 << 61;
/// Under a good potential, a key grows by about this share of an arc's length. It sizes the queue's
/// buckets: less sends more nodes to its far heap, and more leaves more to sort in each bucket.
pub const A_STAR_STEP: f64 = 0.15;

/// The arcs that a search follows, with their lengths.
pub(crate) trait SearchGraph {
    /// Calls `visit(arc, other end, length)` for each arc of `node`.
    fn for_each_arc(&self, node: u32, visit: impl FnMut(u32, u32, u64));

    /// Starts to load the arcs of a node that will be scanned soon.
    fn prefetch(&self, _node: u32) {}
}

/// An estimate of the distance from each node to the goal. It is [`Exact`] if it never overrates.
pub(crate) trait Potential: Search {
    fn at(&self, node: u32) -> f64;

    /// Whether no path that matters comes to `node` after `distance`.
    #[inline]
    fn rules_out(&self, _node: u32, _distance: u64) -> bool {
        false
    }
}

/// The potential of Dijkstra's algorithm.
pub(crate) struct Zero;

impl Search for Zero {
    type Exactness = Exact;
}

impl Potential for Zero {
    #[inline]
    fn at(&self, _: u32) -> f64 {
        0.0
    }
}

/// The exact potential of a search toward the root of a tree, which has run on to `max_key`. A label
/// that is not final is too large to matter.
pub(crate) struct TreeDistances<'a> {
    labels: &'a Dijkstra<u64>,
    max_key: f64,
}

impl<'a> TreeDistances<'a> {
    pub(super) fn new(labels: &'a Dijkstra<u64>, max_key: f64) -> Self {
        Self { labels, max_key }
    }
}

impl Search for TreeDistances<'_> {
    type Exactness = Exact;
}

impl Potential for TreeDistances<'_> {
    #[inline]
    fn at(&self, node: u32) -> f64 {
        self.labels
            .label(node)
            .map_or(f64::INFINITY, |&rest| rest as i64 as f64)
    }

    #[inline]
    fn rules_out(&self, node: u32, distance: u64) -> bool {
        distance as i64 as f64 + self.at(node) > self.max_key
    }
}

pub(crate) enum Ending<E> {
    /// The goal has come out of the queue, at this distance. Its arcs are not followed.
    Goal(u64),
    /// No node is left with a key within the greatest.
    Exhausted(Exhausted<E>),
}

/// Scans nodes in the order of distance plus potential, up to `goal` or to the key `max_key`.
///
/// `tree` holds the search, so another call goes on with it. `scans` is told of each node that comes
/// out of the queue, and may refuse it.
#[inline]
pub(crate) fn a_star<P: Potential>(
    tree: &mut Dijkstra<u64>,
    graph: &impl SearchGraph,
    potential: &P,
    (goal, max_key): (u32, f64),
    meter: &mut Meter<'_>,
    mut scans: impl FnMut(u32, u64) -> bool,
) -> Result<Ending<P::Exactness>, Stop> {
    while let Some((node, distance)) = tree.pop_within(max_key) {
        if !scans(node, distance) {
            continue;
        }
        meter.budget.poll(|| 0)?;
        meter.counters.nodes_scanned += 1;
        if node == goal {
            return Ok(Ending::Goal(distance));
        }
        graph.for_each_arc(
            node,
            #[inline(always)]
            |arc, other, length| {
                let distance = FAR.min(distance + length);
                // Signed integers convert faster.
                let key = |_: &u64| distance as i64 as f64 + potential.at(other);
                if !potential.rules_out(other, distance) && tree.relax(arc, other, distance, key) {
                    graph.prefetch(other);
                }
            },
        );
    }
    Ok(Ending::Exhausted(Exhausted::by(potential)))
}

/// Runs [`exhaust`], and lists the nodes that it scans.
pub(super) fn list_scanned<P: Potential>(
    tree: &mut Dijkstra<u64>,
    graph: &impl SearchGraph,
    potential: &P,
    ends: (u32, f64),
    meter: &mut Meter<'_>,
) -> Result<(Vec<u32>, Exhausted<P::Exactness>), Stop> {
    let mut scanned = Vec::new();
    let note = |node, _| {
        scanned.push(node);
        true
    };
    let exhausted = exhaust(tree, graph, potential, ends, meter, note)?;
    Ok((scanned, exhausted))
}

/// Runs [`a_star`] on past the goal, up to `max_key`.
pub(crate) fn exhaust<P: Potential>(
    tree: &mut Dijkstra<u64>,
    graph: &impl SearchGraph,
    potential: &P,
    ends: (u32, f64),
    meter: &mut Meter<'_>,
    mut scans: impl FnMut(u32, u64) -> bool,
) -> Result<Exhausted<P::Exactness>, Stop> {
    loop {
        let ending = a_star(tree, graph, potential, ends, meter, &mut scans)?;
        if let Ending::Exhausted(exhausted) = ending {
            return Ok(exhausted);
        }
    }
}
