//! The potential of a search from the target: the landmarks' bounds on the way from the source.

use std::marker::PhantomData;

use super::a_star::{FAR, Potential};
use super::landmarks::{ActiveLandmarks, Metric};
use super::propagation::UNREACHED;
use crate::graph::direction::Direction;
use crate::hierarchy::layout::Hierarchy;
use crate::hierarchy::query_graph::QueryGraph;
use crate::proof::{Exactness, Search};

/// Weighted A* overrates the rest of the way by this much. More heads straighter for the source,
/// and finds a longer path.
const INFLATION: f64 = 1.2;
/// Tables are chosen by their bounds at this many of the nodes where the descent begins. Those lie
/// close together, so more would take longer and choose the same.
const SAMPLED_EXITS: usize = 4;

/// Lower bounds in one metric on the way from the source to each node of a query's graph. They hold
/// for every path that climbs, crosses the core and descends, and some optimal path does.
pub(super) struct SourceBounds<'a> {
    in_core: ActiveLandmarks<'a>,
    core: u32,
    /// The bounds outside the core, by position among the query graph's members.
    members: Vec<u64>,
}

impl<'a> SourceBounds<'a> {
    pub(super) fn new(hierarchy: &Hierarchy, graph: &QueryGraph, metric: &'a Metric) -> Self {
        let arcs = |node, side| hierarchy.arcs(node, side).map(|arc| hierarchy.arc(arc));
        let mut members = vec![FAR; graph.member_count()];
        members[0] = 0;
        for &node in graph.side(Direction::Forward) {
            let before = members[graph.position(node)];
            for arc in arcs(node, Direction::Forward) {
                let bound = &mut members[graph.position(arc.head)];
                *bound = (before + metric.length(arc.scaled)).min(*bound);
            }
        }
        let in_core = choose_tables(graph, metric, &members);
        let mut bounds = Self {
            in_core,
            core: hierarchy.core,
            members,
        };
        for &node in graph.side(Direction::Backward) {
            let over = arcs(node, Direction::Backward)
                .map(|arc| bounds.at(graph.index(arc.tail)) + metric.length(arc.scaled));
            bounds.members[graph.position(node)] =
                over.fold(bounds.members[graph.position(node)], u64::min);
        }
        bounds
    }

    #[inline]
    fn at(&self, index: u32) -> u64 {
        match self.in_core.bound_to(index) {
            Some(bound) => bound as u64,
            None => self.members[(index - self.core) as usize],
        }
    }
}

/// The tables with the best bounds across the core, where `climbed` has the source's distance to each member.
fn choose_tables<'a>(
    graph: &QueryGraph,
    metric: &'a Metric,
    climbed: &[u64],
) -> ActiveLandmarks<'a> {
    let distance = |node: u32| climbed[graph.position(node)].min(1 << 32) as i64;
    let entries = graph.core_nodes(Direction::Forward);
    let entries = Vec::from_iter(entries.map(|node| (node as usize, distance(node))));
    let exits = Vec::from_iter(graph.core_nodes(Direction::Backward).take(SAMPLED_EXITS));
    let at_source = |table: &[i32]| {
        let through = |&(node, distance): &(usize, i64)| i64::from(table[node]) - distance;
        let least = (-UNREACHED).into();
        entries.iter().map(through).fold(least, i64::max) as i32
    };
    let at_exits = |table: &[i32], source: i32| {
        let bounds = exits.iter().map(|&exit| table[exit as usize] - source);
        bounds.min().unwrap_or(0)
    };
    ActiveLandmarks::choose(metric, at_source, at_exits)
}

/// A sum of shares of several metrics' bounds. As a heuristic it is inflated, for weighted A*.
pub(super) struct LandmarkPotential<'a, E>(Vec<(&'a SourceBounds<'a>, f64)>, PhantomData<E>);

impl<'a, E: Exactness> LandmarkPotential<'a, E> {
    /// `shares` names metrics, whose entries in `bounds` must have been computed.
    pub(super) fn new(bounds: &'a [Option<SourceBounds<'a>>], shares: &[(usize, f64)]) -> Self {
        let factor = if E::IS_EXACT { 1.0 } else { INFLATION };
        let term =
            |&(metric, share): &(usize, f64)| Some((bounds[metric].as_ref()?, share * factor));
        Self(shares.iter().filter_map(term).collect(), PhantomData)
    }
}

impl<E: Exactness> Search for LandmarkPotential<'_, E> {
    type Exactness = E;
}

impl<E: Exactness> Potential for LandmarkPotential<'_, E> {
    #[inline]
    fn at(&self, node: u32) -> f64 {
        self.0.iter().fold(0.0, |sum, (bounds, share)| {
            sum + bounds.at(node) as i64 as f64 * share
        })
    }
}
