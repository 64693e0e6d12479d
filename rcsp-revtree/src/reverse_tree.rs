//! What phase 1 computes: the reverse tree of one resource.

use std::cmp::Reverse;

use rcsp_core::search::{Budget, Dijkstra, FlatNetwork, Limit, Problem};
use rcsp_core::{Stop, Weight};
use rcsp_kernel::bounds::a_star::A_STAR_STEP;
use rcsp_kernel::bounds::column_hierarchy::{ColumnDistances, ColumnHierarchy, ColumnScratch};
use rcsp_kernel::graph::prefetch::prefetch;
use rcsp_kernel::meter::Meter;

use crate::dead_ends::OpenNodes;
use crate::potential::Potential;

/// Covers the rounding of the few `f64` operations in a key.
const MARGIN: f64 = 1e-14;
const EXACT_INTEGERS: f64 = (1u64 << 52) as f64;

/// The labels of a reverse tree.
///
/// The paper stores pi(u), the least amount needed from u to the target. This stores the room
/// R - pi(u): the most that a path may have used on reaching u. The two say the same, but room
/// cannot overflow, and with floats it agrees exactly with sums taken from the source.
pub(crate) type Rooms<R> = Dijkstra<Reverse<R>>;

/// The arcs into each node, each with its tail and its amount of one resource.
pub(crate) struct Incoming<R> {
    first: Vec<u32>,
    arcs: Vec<(u32, u32, R)>,
}

impl<R: Weight> Incoming<R> {
    pub(crate) fn new<C: Weight>(network: &FlatNetwork<C, R>, resource: usize) -> Self {
        let (mut first, mut arcs) = (vec![0], Vec::with_capacity(network.arc_count() as usize));
        let amounts = &network.resources()[resource];
        let entry = |arc| (arc, network.tail(arc), amounts.arc(arc));
        for node in 0..network.node_count() {
            arcs.extend(network.in_arcs(node).map(entry));
            first.push(arcs.len() as u32);
        }
        Self { first, arcs }
    }

    #[inline]
    pub(crate) fn of(&self, node: u32) -> &[(u32, u32, R)] {
        &self.arcs[self.first[node as usize] as usize..self.first[node as usize + 1] as usize]
    }

    #[inline]
    fn prefetch(&self, node: u32) {
        let first = self.first[node as usize] as usize;
        prefetch(&self.arcs, first);
        prefetch(&self.arcs, first + 2);
    }
}

/// A reverse tree that grows on demand. A node's key is pi plus a lower bound on the way from the source to it.
pub(crate) struct ReverseTree<'a, C: Weight, R: Weight> {
    pub(crate) limit: Limit<'a, R>,
    pub(crate) incoming: &'a Incoming<R>,
    rooms: &'a mut Rooms<R>,
    open: OpenNodes<'a, C, R>,
    source: u32,
    potential: Potential<'a>,
    /// The limit, raised by more than rounding can move a key.
    most: f64,
    /// Stands in for the tree wherever rounding leaves no doubt.
    distances: Option<ColumnDistances<'a>>,
    pub(crate) budget: Budget<'a>,
    pub(crate) scanned: u64,
}

impl<'a, C: Weight, R: Weight> ReverseTree<'a, C, R> {
    pub(crate) fn new(
        problem: &Problem<'a, C, R>,
        limit: Limit<'a, R>,
        incoming: &'a Incoming<R>,
        open: OpenNodes<'a, C, R>,
        rooms: &'a mut Rooms<R>,
        potential: Potential<'a>,
    ) -> Self {
        let nodes = problem.network().node_count();
        rooms.reset(nodes, limit.amounts().typical() * A_STAR_STEP);
        rooms.start(problem.target(), Reverse(limit.value()), f64::NEG_INFINITY);
        let most = limit.value().approx();
        Self {
            limit,
            incoming,
            rooms,
            open,
            source: problem.source(),
            potential,
            most: most + most.abs() * (MARGIN + 2.0 * f64::from(nodes) * R::EPSILON),
            distances: None,
            budget: problem.budget(),
            scanned: 0,
        }
    }

    /// Takes the distances of a `hierarchy`, unless the budget runs out first.
    pub(crate) fn with_hierarchy(
        mut self,
        hierarchy: Option<&'a ColumnHierarchy>,
        target: u32,
        scratch: &'a mut ColumnScratch,
    ) -> Self {
        let meter = &mut Meter::new(self.budget.clone());
        self.distances = hierarchy
            .and_then(|own| ColumnDistances::new(own, (target, self.most), scratch, meter).ok());
        self.scanned = meter.counters.nodes_scanned;
        self
    }

    /// Whether `used + pi(node) <= R`, if the hierarchy can tell. It cannot where the two sides are within rounding.
    #[inline]
    pub(crate) fn is_surely_within(&mut self, node: u32, used: R) -> Option<bool> {
        let [least, most] = self
            .distances
            .as_mut()?
            .bounds(node)
            .map(|rest| used.approx() + rest);
        let limit = self.limit.value().approx();
        // Small whole numbers add exactly.
        let margin = if R::EPSILON == 0.0 && limit < EXACT_INTEGERS {
            0.0
        } else {
            self.most - limit
        };
        (least > limit + margin || most <= limit - margin).then_some(most <= limit)
    }

    /// Whether the tree so far shows that `used + pi(node) <= R`. A label that is not final yet still
    /// stands for a real path to the target.
    #[inline]
    pub(crate) fn has_room(&self, node: u32, used: R) -> bool {
        self.rooms.label(node).is_some_and(|room| used <= room.0)
    }

    /// The greatest key of any node on a path from `node` that leaves room for `used`.
    #[inline]
    pub(crate) fn max_key(&self, node: u32, used: R) -> f64 {
        self.most - used.approx() + self.potential.before(node)
    }

    /// The next node to scan and its room, unless its key is above `max_key`.
    #[inline]
    pub(crate) fn pop_within(&mut self, max_key: f64) -> Result<Option<(u32, R)>, Stop> {
        self.budget.poll(|| 0)?;
        let next = self.rooms.pop_within(max_key);
        self.scanned += u64::from(next.is_some());
        Ok(next.map(|(node, Reverse(room))| (node, room)))
    }

    /// Offers `room` to the `tail` of `arc`.
    #[inline]
    pub(crate) fn relax(&mut self, arc: u32, tail: u32, room: R) {
        let key = |_: &_| self.limit.value().approx() - room.approx() + self.potential.before(tail);
        if self.open.contains(tail, self.source) && self.rooms.relax(arc, tail, Reverse(room), key)
        {
            self.incoming.prefetch(tail);
        }
    }

    /// The tree's path from the source, once the source is known to have room.
    pub(crate) fn path(&self, network: &FlatNetwork<C, R>) -> Vec<u32> {
        self.rooms
            .arcs_to_root(self.source, |arc| network.head(arc))
            .collect()
    }
}
