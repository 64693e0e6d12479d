//! Tells which witnesses may have passed an arc that has risen.
//!
//! Witnesses are not stored. But each cost no more than the way that it stood in for, so one that passed a risen arc
//! can only have stood in for a way that costs as much as getting to such an arc, along it, and on from one.

use crate::bounds::propagation::{UNREACHED, propagate};
use crate::graph::direction::Direction::{Backward, Forward};
use crate::hierarchy::layout::Hierarchy;

/// The true cost of two arcs is less than two units above their scaled cost. Rounding floats adds less than one more.
const ROUNDING: i64 = 2;

/// Lower bounds on scaled costs in the old hierarchy, by node. Two of them add up to less than a scaled cost that
/// was clamped, so a way with such a cost is always in doubt.
pub(super) struct Doubt {
    /// To the head of a risen arc by way of that arc, and from the head of one.
    before: Vec<i32>,
    after: Vec<i32>,
    /// The contracted nodes that have a way in doubt.
    pub(super) nodes: Vec<u32>,
}

impl Doubt {
    pub(super) fn new(old: &Hierarchy, risen: &[u32]) -> Self {
        let cost = |scaled: &[u32]| scaled[0].min(UNREACHED as u32) as i32;
        let arcs = || risen.iter().map(|&arc| old.arc(arc));
        let [mut before, mut after] = [(); 2].map(|()| vec![UNREACHED; old.nodes as usize]);
        let (upward, step) = (|side| (old, side, cost), old.typical[0]);
        let tails = arcs().map(|arc| (arc.tail, cost(arc.scaled)));
        propagate(upward(Backward), step, tails, &mut before);
        propagate(
            upward(Forward),
            step,
            arcs().map(|arc| (arc.head, 0)),
            &mut after,
        );

        // Some shortest path climbs, crosses the core and descends. One sweep adds the parts that are missing.
        let mut nodes = Vec::new();
        for node in old.core..old.nodes {
            let sweep = |side, own: &mut [i32], other: &[i32]| {
                let (mut least, mut slack) = (own[node as usize], i64::from(i32::MIN) << 8);
                for arc in old.arcs(node, side).map(|arc| old.arc(arc)) {
                    let upper = arc.far_end(side) as usize;
                    least = least.min(own[upper] + cost(arc.scaled));
                    slack = slack.max(i64::from(arc.scaled[0]) - i64::from(other[upper]));
                }
                own[node as usize] = least;
                slack
            };
            let slack = sweep(Forward, &mut before, &after) + sweep(Backward, &mut after, &before);
            nodes.extend((slack + ROUNDING >= 0).then_some(node));
        }
        Self {
            before,
            after,
            nodes,
        }
    }

    /// Whether this may [cover](Self::covers) a way from `tail` of at most this scaled `cost`: nothing `after` is negative.
    #[inline]
    pub(super) fn may_leave(&self, tail: u32, cost: u64) -> bool {
        i64::from(self.before[tail as usize]) - ROUNDING <= cost.min(u32::MAX.into()) as i64
    }

    /// Whether the witness of one arc or two in a row, with these `ends` and this scaled `cost`, may have risen.
    #[inline]
    pub(super) fn covers(&self, [tail, head]: [u32; 2], cost: u64) -> bool {
        let least = self.before[tail as usize] + self.after[head as usize];
        i64::from(least) - ROUNDING <= cost.min(u32::MAX.into()) as i64
    }
}
