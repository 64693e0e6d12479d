//! Phase 1: the reverse tree, from the target over reversed arcs, on a resource.

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;
use rcsp_core::search::{Budget, Dijkstra, FlatNetwork, Limit, Problem};
use rcsp_core::{Stop, Weight};
use rcsp_kernel::{A_STAR_STEP, prefetch};

use crate::potential::Potential;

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
        for node in 0..network.node_count() {
            arcs.extend(network.in_arcs(node).map(|arc| {
                (
                    arc,
                    network.tail(arc),
                    network.resources()[resource].arc(arc),
                )
            }));
            first.push(arcs.len() as u32);
        }
        Self { first, arcs }
    }
}

/// The tree grows only as far as the questions put to it require.
pub(crate) struct ReverseTree<'a, C: Weight, R: Weight> {
    problem: &'a Problem<'a, C, R>,
    pub(crate) limit: Limit<'a, R>,
    incoming: &'a Incoming<R>,
    closed: &'a FixedBitSet,
    rooms: &'a mut Rooms<R>,
    potential: Potential<'a>,
    /// The limit, raised by more than rounding can move a key.
    most: f64,
    pub(crate) scanned: u64,
}

impl<'a, C: Weight, R: Weight> ReverseTree<'a, C, R> {
    pub(crate) fn new(
        problem: &'a Problem<'a, C, R>,
        limit: Limit<'a, R>,
        incoming: &'a Incoming<R>,
        closed: &'a FixedBitSet,
        rooms: &'a mut Rooms<R>,
        potential: Potential<'a>,
    ) -> Self {
        let nodes = problem.network().node_count();
        rooms.reset(nodes, limit.amounts().typical() * A_STAR_STEP);
        rooms.start(problem.target(), Reverse(limit.value()), f64::NEG_INFINITY);
        let most = limit.value().approx();
        let most = most + most.abs() * (1e-14 + 2.0 * f64::from(nodes) * R::EPSILON);
        Self {
            problem,
            limit,
            incoming,
            closed,
            rooms,
            potential,
            most,
            scanned: 0,
        }
    }

    /// Whether `used + pi(node) <= R`.
    #[inline]
    pub(crate) fn has_room(
        &mut self,
        node: u32,
        used: R,
        budget: &mut Budget<'_>,
    ) -> Result<bool, Stop> {
        // A label that is not final yet still stands for a real path to the target.
        let fits = |rooms: &Rooms<R>| rooms.label(node).is_some_and(|room| used <= room.0);
        if fits(self.rooms) {
            return Ok(true);
        }
        // A node's key is pi plus a bound on the way to it. No node on a path from `node` that
        // leaves enough room has a key above this.
        let most = self.most - used.approx() + self.potential.before(node);
        while let Some((scanned, Reverse(room))) = self.rooms.pop_within(most) {
            self.scan(scanned, room);
            if fits(self.rooms) {
                return Ok(true);
            }
            budget.poll(|| 0)?;
        }
        Ok(false)
    }

    fn scan(&mut self, node: u32, room: R) {
        let (network, Incoming { first, arcs }) = (self.problem.network(), self.incoming);
        self.scanned += 1;
        for &(arc, tail, amount) in
            &arcs[first[node as usize] as usize..first[node as usize + 1] as usize]
        {
            if self.closed.contains(tail as usize)
                || (network.is_end_only(tail) && tail != self.problem.source())
            {
                continue;
            }
            let key = |left: &Reverse<R>| {
                self.limit.value().approx() - left.0.approx() + self.potential.before(tail)
            };
            if room
                .room(amount)
                .is_some_and(|left| self.rooms.relax(arc, tail, Reverse(left), key))
            {
                prefetch(arcs, first[tail as usize] as usize);
                prefetch(arcs, first[tail as usize] as usize + 2);
            }
        }
    }

    /// The tree's path from the source, once the source is known to have room.
    pub(crate) fn path(&self) -> Vec<u32> {
        self.rooms
            .arcs_to_root(self.problem.source(), |arc| {
                self.problem.network().head(arc)
            })
            .collect()
    }
}
