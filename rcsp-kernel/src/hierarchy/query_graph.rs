//! The graph of one query: the core, the climb from the source, and the descent to the target.

use std::ops::Range;

use crate::NONE;
use crate::bounds::landmarks::{Active, Metric, entry_of_source};
use crate::bounds::reduced_graph::Direction;
use crate::hierarchy::layout::{Arc, Hierarchy};
use crate::weights::weighted_sum::FAR;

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
pub(crate) struct QueryGraph {
    core: u32,
    /// Each node's position among the members, or `NONE`.
    position: Vec<u32>,
    members: Vec<Member>,
    /// The hierarchy lists an arc only at its lower end. These linked lists of runs of arcs let a
    /// search follow those of the climb and the descent from the upper end.
    extras: Vec<(Range<u32>, u32)>,
    /// The contracted nodes of the climb and of the descent, each in the order of travel.
    sides: [Vec<u32>; 2],
}

/// Lower bounds in one metric on the way from the source to each node.
pub(crate) struct Potential<'a> {
    members: Vec<u64>,
    core: Active<'a>,
}

impl QueryGraph {
    pub(crate) fn build(&mut self, hierarchy: &Hierarchy, source: u32, target: u32) {
        for member in self.members.drain(..) {
            self.position[member.node as usize] = NONE;
        }
        self.position.resize(hierarchy.nodes as usize, NONE);
        self.extras.clear();
        self.core = hierarchy.core;
        for (direction, end) in [(Direction::Forward, source), (Direction::Backward, target)] {
            self.sides[direction as usize].clear();
            self.join(hierarchy, end, direction);
            let mut next = 0;
            while let Some(&node) = self.sides[direction as usize].get(next) {
                next += 1;
                let mut arcs = hierarchy.arcs(node, direction);
                while let Some(first) = arcs.clone().next() {
                    let upper = hierarchy.arc(first).far_end(direction);
                    arcs.start = arcs
                        .clone()
                        .find(|&arc| hierarchy.arc(arc).far_end(direction) != upper)
                        .unwrap_or(arcs.end);
                    let member = self.join(hierarchy, upper, direction);
                    let list = &mut self.members[member].first_extra[direction.opposite() as usize];
                    self.extras.push((
                        first..arcs.start,
                        std::mem::replace(list, self.extras.len() as u32),
                    ));
                }
            }
        }
        self.sides[0].sort_unstable_by(|a, b| b.cmp(a));
        self.sides[1].sort_unstable();
    }

    /// Makes `node` a member of one side, and returns its position.
    fn join(&mut self, hierarchy: &Hierarchy, node: u32, side: Direction) -> usize {
        let position = &mut self.position[node as usize];
        if *position == NONE {
            *position = self.members.len() as u32;
            self.members.push(Member {
                node,
                joined: [false; 2],
                first_extra: [NONE; 2],
            });
        }
        let joined = &mut self.members[*position as usize].joined[side as usize];
        if !std::mem::replace(joined, true) && node >= hierarchy.core {
            self.sides[side as usize].push(node);
        }
        *position as usize
    }

    /// Searches know a node of the query's graph by its "place": a core node's own index, and after
    /// the core the members' positions. That keeps their arrays no larger than they must be.
    #[inline]
    pub(crate) fn place(&self, node: u32) -> u32 {
        if node < self.core {
            node
        } else {
            self.core + self.position[node as usize]
        }
    }

    pub(crate) fn places(&self) -> u32 {
        self.core + self.members.len() as u32
    }

    /// The arcs of the query's graph that a search in `direction` follows from `place`, in runs.
    #[inline]
    pub(crate) fn arcs(
        &self,
        hierarchy: &Hierarchy,
        place: u32,
        direction: Direction,
    ) -> impl Iterator<Item = Range<u32>> {
        let node = place
            .checked_sub(self.core)
            .map_or(place, |member| self.members[member as usize].node);
        let member = self.members.get(self.position[node as usize] as usize);
        let listed =
            node < hierarchy.core || member.is_some_and(|member| member.joined[direction as usize]);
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

    /// Computes the bounds in one metric. They hold for every path that climbs, crosses the core
    /// and descends, and some optimal path does.
    pub(crate) fn aim<'a>(&self, hierarchy: &Hierarchy, metric: &'a Metric) -> Potential<'a> {
        let at = |node: u32| self.position[node as usize] as usize;
        let mut members = vec![FAR; self.members.len()];
        members[0] = 0;
        for &node in &self.sides[0] {
            let before = members[at(node)];
            for arc in hierarchy
                .arcs(node, Direction::Forward)
                .map(|arc| hierarchy.arc(arc))
            {
                let bound = &mut members[at(arc.head)];
                *bound = (before + metric.length(arc.scaled)).min(*bound);
            }
        }
        let in_core = |side: usize| {
            self.members
                .iter()
                .filter(move |member| member.joined[side] && member.node < hierarchy.core)
                .map(|member| member.node)
        };
        let (entries, exits): (Vec<_>, Vec<_>) = (
            in_core(0).map(|node| (node, members[at(node)])).collect(),
            in_core(1).take(4).collect(),
        );
        let at_exits = |table: &[i32], source: i32| {
            exits
                .iter()
                .map(|&exit| table[exit as usize] - source)
                .min()
                .unwrap_or(0)
        };
        let mut potential = Potential {
            members,
            core: Active::choose(metric, |table| entry_of_source(table, &entries), at_exits),
        };
        for &node in &self.sides[1] {
            let over = |arc: Arc<'_>| self.bound(&potential, arc.tail) + metric.length(arc.scaled);
            let bounds = hierarchy
                .arcs(node, Direction::Backward)
                .map(|arc| over(hierarchy.arc(arc)));
            potential.members[at(node)] = bounds.fold(potential.members[at(node)], u64::min);
        }
        potential
    }

    /// A lower bound on the way from the source to `node`.
    #[inline]
    pub(crate) fn bound(&self, potential: &Potential<'_>, node: u32) -> u64 {
        potential.core.bound_to(node).map_or_else(
            || potential.members[self.position[node as usize] as usize],
            |bound| bound as u64,
        )
    }
}
