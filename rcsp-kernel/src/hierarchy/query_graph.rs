//! The graph of one query: the core, the climb from the source, and the descent to the target.
//!
//! It numbers its nodes anew, so that a search's arrays are no larger than they must be: a core node
//! keeps its number, and the others follow the core. An arc's ends are still in the hierarchy's
//! numbers; [`QueryGraph::index`] converts them.

use std::ops::Range;

use super::layout::Hierarchy;
use crate::NONE;
use crate::graph::direction::Direction;

/// A node that the climb or the descent touches. Arrays are by [`Direction`].
#[derive(Clone, Copy)]
struct Member {
    node: u32,
    /// Whether it is on the climb from the source, and on the descent to the target.
    joined: [bool; 2],
    /// The start of its list of arcs from the other side.
    first_extra: [u32; 2],
}

#[derive(Default)]
pub struct QueryGraph {
    core: u32,
    /// Each node's position among the members, or `NONE`.
    positions: Vec<u32>,
    /// The nodes that the climb or the descent touches. The source comes first.
    members: Vec<Member>,
    /// The hierarchy lists an arc only at its lower end. These linked lists of runs of arcs let a
    /// search follow those of the climb and the descent from the upper end.
    extras: Vec<(Range<u32>, u32)>,
    /// The contracted nodes of the climb and of the descent, each in the order of travel.
    sides: [Vec<u32>; 2],
    /// The climb's sources, and how many of the members and of the extras it has.
    sources: Vec<u32>,
    climb: [usize; 2],
}

impl QueryGraph {
    /// The targets of a matrix come one by one, and share the climb from its sources. Only a prepared graph is searched
    /// from several sources, and only with scratch memory of its own, so that climb is in the same hierarchy.
    pub(crate) fn build(&mut self, hierarchy: &Hierarchy, sources: &[u32], targets: &[u32]) {
        let keeps_climb = sources.len() > 1 && sources == self.sources;
        let [members, extras] = if keeps_climb { self.climb } else { [0; 2] };
        for member in self.members.drain(members..) {
            self.positions[member.node as usize] = NONE;
        }
        for member in &mut self.members {
            (member.joined[1], member.first_extra[0]) = (false, NONE);
        }
        self.extras.truncate(extras);
        if !keeps_climb {
            self.positions.resize(hierarchy.nodes as usize, NONE);
            self.core = hierarchy.core;
            self.search_upward(hierarchy, sources, Direction::Forward);
            self.sides[0].sort_unstable_by(|a, b| b.cmp(a));
            sources.clone_into(&mut self.sources);
            self.climb = [self.members.len(), self.extras.len()];
        }
        self.search_upward(hierarchy, targets, Direction::Backward);
        self.sides[1].sort_unstable();
    }

    /// Joins all that lies between `ends` and the core.
    fn search_upward(&mut self, hierarchy: &Hierarchy, ends: &[u32], side: Direction) {
        self.sides[side as usize].clear();
        ends.iter().for_each(|&end| _ = self.join(end, side));
        let mut next = 0;
        while let Some(&node) = self.sides[side as usize].get(next) {
            next += 1;
            let (mut arcs, stride) = (hierarchy.arcs(node, side), 2 + hierarchy.scalings.len());
            let data = hierarchy.data(arcs.clone());
            let mut upper_ends = data
                .iter()
                .skip(side.opposite() as usize)
                .step_by(stride)
                .peekable();
            while let Some(&upper) = upper_ends.next() {
                let first = arcs.start;
                arcs.start += 1;
                while upper_ends.next_if_eq(&&upper).is_some() {
                    arcs.start += 1;
                }
                let known = self.sides[side as usize].len();
                let member = self.join(upper, side);
                if self.sides[side as usize].len() > known {
                    hierarchy.prefetch(upper, side);
                }
                let list = &mut self.members[member].first_extra[side.opposite() as usize];
                let rest = std::mem::replace(list, self.extras.len() as u32);
                self.extras.push((first..arcs.start, rest));
            }
        }
    }

    /// Makes `node` a member of one side, and returns its position.
    fn join(&mut self, node: u32, side: Direction) -> usize {
        let position = &mut self.positions[node as usize];
        if *position == NONE {
            *position = self.members.len() as u32;
            self.members.push(Member {
                node,
                joined: [false; 2],
                first_extra: [NONE; 2],
            });
        }
        let joined = &mut self.members[*position as usize].joined[side as usize];
        if !std::mem::replace(joined, true) && node >= self.core {
            self.sides[side as usize].push(node);
        }
        *position as usize
    }

    /// This graph's number for a node of the hierarchy.
    #[inline]
    pub fn index(&self, node: u32) -> u32 {
        if node < self.core {
            node
        } else {
            self.core + self.positions[node as usize]
        }
    }

    /// The inverse of [`index`](Self::index).
    #[inline]
    pub(crate) fn node(&self, index: u32) -> u32 {
        index
            .checked_sub(self.core)
            .map_or(index, |member| self.members[member as usize].node)
    }

    /// The [`index`](Self::index) of a node, or `None` if it is not in this graph.
    #[inline]
    pub(crate) fn find(&self, node: u32) -> Option<u32> {
        (node < self.core || self.positions[node as usize] != NONE).then(|| self.index(node))
    }

    pub fn node_count(&self) -> u32 {
        self.core + self.members.len() as u32
    }

    /// The arcs that a search in `direction` follows from the node at `index`, in runs.
    #[inline]
    pub fn arcs(
        &self,
        hierarchy: &Hierarchy,
        index: u32,
        direction: Direction,
    ) -> impl Iterator<Item = Range<u32>> {
        let node = self.node(index);
        let member = self.members.get(self.position(node));
        let listed =
            node < self.core || member.is_some_and(|member| member.joined[direction as usize]);
        let mut run = Some(if listed {
            hierarchy.arcs(node, direction)
        } else {
            0..0
        });
        let mut next = member.map_or(NONE, |member| member.first_extra[direction as usize]);
        std::iter::from_fn(move || {
            run.take().or_else(|| {
                let (run, after) = self.extras.get(next as usize)?;
                next = *after;
                Some(run.clone())
            })
        })
    }

    pub(crate) fn member_count(&self) -> usize {
        self.members.len()
    }

    /// The position among the members of a node of the hierarchy.
    #[inline]
    pub(crate) fn position(&self, node: u32) -> usize {
        self.positions[node as usize] as usize
    }

    /// The contracted nodes of the climb or of the descent, in the order of travel.
    pub fn side(&self, side: Direction) -> &[u32] {
        &self.sides[side as usize]
    }

    /// The core nodes at which the climb ends, or the descent begins.
    pub fn core_nodes(&self, side: Direction) -> impl Iterator<Item = u32> {
        let members = self.members.iter();
        let joined = members.filter(move |member| member.joined[side as usize]);
        joined.map(|own| own.node).filter(|&node| node < self.core)
    }
}
