//! Distances to the target under eight fixed pairs of multipliers at once, with no queue and no tree.
//!
//! Under fixed multipliers one number measures an arc, so the core that shortcuts leave can be contracted to
//! the last node. `contraction` builds that second hierarchy, and `distances` sweeps it for one query. It gives bounds
//! only, so its arcs are never unpacked. An index file has it as `stored` says.

mod contraction;
mod distances;
mod stored;
#[cfg(test)]
mod tests;

use std::ops::Range;

use rcsp_kernel::graph::direction::Direction;
use rcsp_kernel::graph::prefetch::prefetch;

pub(crate) use self::distances::{DistancesScratch, SweptDistances};
use rcsp_lagrange::internal::lanes::lengths::{FAR, LANES, Lengths, Multipliers};

/// A contraction hierarchy of the core, for every lane. Its nodes go by rank, from the first contracted.
pub(crate) struct CoreHierarchy {
    pub(crate) multipliers: Multipliers,
    /// The rank of each node of the core.
    ranks: Vec<u32>,
    /// Where each node's arcs start: first those up from it, and then those down to it.
    first: Vec<u32>,
    /// Each arc's end of higher rank, and its lengths.
    upper_ends: Vec<u32>,
    lengths: Vec<Lengths>,
}

impl CoreHierarchy {
    #[inline]
    fn span(&self, rank: u32, direction: Direction) -> Range<usize> {
        let list = direction as usize * self.ranks.len() + rank as usize;
        self.first[list] as usize..self.first[list + 1] as usize
    }

    #[inline]
    fn prefetch(&self, rank: u32, direction: Direction) {
        let span = self.span(rank, direction);
        span.clone()
            .step_by(16)
            .for_each(|arc| prefetch(&self.upper_ends, arc));
        span.step_by(64 / size_of::<Lengths>())
            .for_each(|arc| prefetch(&self.lengths, arc));
    }

    /// The arcs up from a node, or down to it, each with its upper end.
    #[inline]
    fn arcs(&self, rank: u32, direction: Direction) -> impl Iterator<Item = (u32, &Lengths)> {
        let span = self.span(rank, direction);
        let ends = self.upper_ends[span.clone()].iter().copied();
        ends.zip(&self.lengths[span])
    }
}
