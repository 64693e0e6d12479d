//! Network reduction to the arcs that any one of several trees leaves alive.
//!
//! One path must stay within all upper bounds, so there each tree reduces what the last has left. The
//! paths of a front, or of several queries, each need to stay within only one.

use std::ops::ControlFlow::Continue;

use fixedbitset::FixedBitSet;
use rcsp_core::Stop;
use rcsp_core::internal::group;

use super::a_star::{A_STAR_STEP, FAR, Potential, SearchGraph, TreeDistances, list_scanned};
use super::bounding_search::BoundingSearch;
use super::query_arcs::QueryArcs;
use super::reduced_graph::ReducedGraph;
use super::scratch::BoundingScratch;
use super::windows::apply_windows;
use crate::NONE;
use crate::columns::Columns;
use crate::graph::direction::Direction::{self, Backward, Forward};
use crate::graph::forward_star::ForwardStar;
use crate::hierarchy::layout::Hierarchy;
use crate::hierarchy::query_graph::QueryGraph;
use crate::meter::Meter;
use crate::proof::{Flow, within_budget};
use crate::state::QueryState;
use crate::weights::weighted_sum::length_as_key;

/// Keeps the paths that are within one of `max_lengths`. Each length is for the tree in the same slot, which must
/// have been [grown](BoundingSearch::shortest_path_in).
pub fn reduce_to_union<'s>(
    search: &'s mut BoundingSearch<'_>,
    max_lengths: &[Option<u64>],
    state: &mut QueryState<'_>,
) -> Flow<ReducedGraph<'s>> {
    let (hierarchy, source, target) = (search.hierarchy, search.source, search.target);
    let mut union = Union::new(hierarchy, Backward);
    for (slot, max_length) in max_lengths.iter().enumerate() {
        if let Some(max_length) = *max_length {
            search.resume(slot, length_as_key(max_length), false, state)?;
            let starts = [(source, max_length)];
            within_budget(union.add(search.scratch, slot, &starts, &mut state.meter))?;
        }
    }
    // No useful path returns to the source or leaves the target.
    let (mut arcs, graph) = (union.arcs(), &search.scratch.graph);
    arcs.retain(|&arc| {
        let arc = hierarchy.arc(arc);
        graph.index(arc.head) != source && graph.index(arc.tail) != target
    });
    let mut ends = [source, target];
    let backward = union.copy(search.scratch, &arcs, &mut ends, &state.columns);
    let mut graph = ReducedGraph::new(backward, ends, Vec::new(), &mut search.scratch.spare_tree);
    apply_windows(&mut graph, state)?;
    Continue(graph)
}

/// The arcs that some of the kept trees leave alive.
pub(super) struct Union<'a> {
    hierarchy: &'a Hierarchy,
    /// The direction in which those trees have grown.
    direction: Direction,
    kept: FixedBitSet,
}

impl<'a> Union<'a> {
    pub(super) fn new(hierarchy: &'a Hierarchy, direction: Direction) -> Self {
        Self {
            hierarchy,
            direction,
            kept: FixedBitSet::with_capacity(hierarchy.arc_bound() as usize),
        }
    }

    pub(super) fn arcs(&self) -> Vec<u32> {
        self.kept.ones().map(|arc| arc as u32).collect()
    }

    /// Adds the arcs of each path that joins one of `starts` to the root of the tree in `slot`, and is within
    /// that start's length. The tree must have grown at least that far.
    pub(super) fn add(
        &mut self,
        scratch: &mut BoundingScratch,
        slot: usize,
        starts: &[(u32, u64)],
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let (tree, opposite) = (&scratch.trees[slot], &mut scratch.spare_tree);
        let longest = FAR.min(starts.iter().map(|start| start.1).max().unwrap_or(0));
        let max_key = match longest {
            FAR => f64::MAX,
            _ => length_as_key(longest),
        };
        let potential = TreeDistances::new(&tree.labels, max_key);
        let backward = QueryArcs::backward(self.hierarchy, &scratch.graph, &tree.row_multipliers);
        let arcs = backward.going(self.direction.opposite());
        arcs.reset(opposite, A_STAR_STEP);
        // A start with a lower length begins as far behind.
        for &(node, length) in starts {
            let behind = longest - length.min(FAR);
            opposite.start(node, behind, behind as f64 + potential.at(node));
        }
        meter.counters.trees += 1;
        let (reached, _) = list_scanned(opposite, &arcs, &potential, (NONE, f64::MAX), meter)?;

        let (before, after) = match self.direction {
            Backward => (&*opposite, &tree.labels),
            Forward => (&tree.labels, &*opposite),
        };
        for head in reached {
            let rest = after.label(head).copied().unwrap_or(0);
            backward.for_each_arc(head, |arc, tail, length| {
                let is_within = |so_far| (so_far + length + rest) as f64 <= max_key;
                if before.label(tail).is_some_and(is_within) {
                    self.kept.insert(arc as usize);
                }
            });
        }
        Ok(())
    }

    /// Numbers the ends of `arcs` and the nodes `ends` anew, and groups the arcs as the trees follow them.
    pub(super) fn copy(
        &self,
        scratch: &mut BoundingScratch,
        arcs: &[u32],
        ends: &mut [u32],
        columns: &Columns<'_>,
    ) -> ForwardStar {
        let (hierarchy, direction) = (self.hierarchy, self.direction);
        let end = |graph: &QueryGraph, arc, side| graph.index(hierarchy.arc(arc).far_end(side));
        let (graph, nodes) = (&scratch.graph, &mut scratch.nodes);
        let both_ends = |&arc: &u32| [Forward, Backward].map(|side| end(graph, arc, side));
        let all = arcs.iter().flat_map(both_ends).chain(ends.iter().copied());
        nodes.reset(graph.node_count());
        let mut alive = Vec::from_iter(all.filter(|&node| nodes.insert(node)));
        scratch.number(&mut alive);
        for end in ends {
            *end = scratch.reduced_index[*end as usize];
        }

        let reduced = |arc, side| scratch.reduced_index[end(&scratch.graph, arc, side) as usize];
        let owner = |arc| reduced(arc, direction.opposite()) as usize;
        let (first, arcs) = group(alive.len(), arcs.iter().copied(), owner);
        let mut star = ForwardStar::with_capacity(columns.positions.len(), alive.len());
        for span in first.windows(2) {
            for &arc in &arcs[span[0] as usize..span[1] as usize] {
                let scaled = columns.pick(hierarchy.arc(arc).scaled);
                star.push(reduced(arc, direction), arc, scaled);
            }
            star.close_node();
        }
        star
    }
}
