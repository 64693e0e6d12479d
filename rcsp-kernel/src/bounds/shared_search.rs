//! Trees that serve many queries with one end in common.
//!
//! They grow from that end, the root. One for each weight settles every query whose limits cannot be
//! met, or do not bind. The others then share one reduced graph, and the trees on it.

use std::ops::ControlFlow::Continue;

use rcsp_core::Stop;
use rcsp_core::search::Dijkstra;

use super::a_star::{Zero, exhaust};
use super::query_arcs::QueryArcs;
use super::reduced_graph::ReducedGraph;
use super::scratch::{BoundingScratch, KeptTree};
use super::union::Union;
use crate::NONE;
use crate::graph::direction::Direction;
use crate::hierarchy::layout::Hierarchy;
use crate::hierarchy::query_graph::QueryGraph;
use crate::meter::Meter;
use crate::proof::{Flow, Proof, proved};
use crate::state::QueryState;
use crate::weights::weighted_sum::{length_as_key, single_column};

/// One of the queries. Its paths run from its own end to the root, whichever of them is the source.
pub struct SharedQuery<'a> {
    /// Its own end: in the query graph at first, and then in the reduced graph.
    pub end: u32,
    pub state: QueryState<'a>,
    pub flow: Flow,
}

/// Grows the trees that several queries share.
pub struct SharedSearch<'a> {
    hierarchy: &'a Hierarchy,
    /// The way that the trees grow.
    direction: Direction,
    root: u32,
    scratch: &'a mut BoundingScratch,
    pub queries: Vec<SharedQuery<'a>>,
    pub(crate) meter: Meter<'a>,
}

impl<'a> SharedSearch<'a> {
    /// `queries` has each one's own end in the hierarchy, and its state. There must be at least one.
    pub(crate) fn new(
        hierarchy: &'a Hierarchy,
        (root, direction): (u32, Direction),
        queries: Vec<(u32, QueryState<'a>)>,
        scratch: &'a mut BoundingScratch,
    ) -> Self {
        let ends = Vec::from_iter(queries.iter().map(|query| query.0));
        match direction {
            Direction::Backward => scratch.graph.build(hierarchy, &ends, &[root]),
            Direction::Forward => scratch.graph.build(hierarchy, &[root], &ends),
        }
        let meter = queries[0].1.meter.clone();
        let query = |(end, state)| SharedQuery {
            end: scratch.graph.index(end),
            state,
            flow: Continue(()),
        };
        Self {
            hierarchy,
            direction,
            root: scratch.graph.index(root),
            queries: queries.into_iter().map(query).collect(),
            scratch,
            meter,
        }
    }

    /// The graph, the root, the queries and the meter of shared work, if the root is the queries' target.
    pub fn toward_target(
        &mut self,
    ) -> Option<(&QueryGraph, u32, &mut [SharedQuery<'a>], &mut Meter<'a>)> {
        let parts = (
            &self.scratch.graph,
            self.root,
            &mut self.queries[..],
            &mut self.meter,
        );
        (self.direction == Direction::Backward).then_some(parts)
    }

    /// Grows a tree on one column until it has come to each open query's end, or passed its bound.
    /// Each of those queries gets its path and its bound.
    pub fn shortest_paths(&mut self, column: usize) -> Result<(), Stop> {
        let (state, trees) = (&self.queries[0].state, &mut self.scratch.trees);
        let multipliers = single_column(column, state.width());
        trees.resize_with(trees.len().max(state.width()), KeptTree::default);
        let tree = &mut trees[column];
        tree.row_multipliers = state.columns.by_position(&multipliers);
        let arcs = QueryArcs::backward(self.hierarchy, &self.scratch.graph, &tree.row_multipliers);
        let (arcs, step) = (arcs.going(self.direction), arcs.typical_length());
        let (labels, meter) = (&mut tree.labels, &mut self.meter);
        arcs.reset(labels, 1.0);
        labels.start(self.root, 0, 0.0);
        meter.counters.trees += 1;
        let open = self.queries.iter_mut().filter(|own| own.flow.is_continue());
        for SharedQuery { end, state, flow } in open {
            // A label is final once no key below it is left.
            let most = state.upper_bounds[column];
            let known = |labels: &Dijkstra<u64>| {
                length_as_key(labels.label(*end).map_or(most, |&length| length.min(most)))
            };
            while let Some(next) = labels.next_key().filter(|&next| next <= known(labels)) {
                let radius = (next + step).min(known(labels));
                exhaust(labels, &arcs, &Zero, (NONE, radius), meter, |_, _| true)?;
            }
            *flow = match labels.label(*end).filter(|&&length| length <= most) {
                None => proved(Proof::BoundsMeet),
                Some(&length) => {
                    let path = arcs.path_to_root(labels, *end);
                    state.record_shortest(&path, &multipliers, length)
                }
            };
        }
        Ok(())
    }

    /// The graph that the open queries need, each by the tree that leaves it least room. Its target is
    /// the root, and its arcs are turned round if that is the queries' source.
    pub fn reduce(
        &mut self,
    ) -> Result<(ReducedGraph<'_>, &mut [SharedQuery<'a>], &mut Meter<'a>), Stop> {
        let (scratch, meter) = (&mut *self.scratch, &mut self.meter);
        let columns = &self.queries[0].state.columns;
        let mut starts = vec![Vec::new(); columns.positions.len()];
        for query in self.queries.iter().filter(|query| query.flow.is_continue()) {
            let (end, most) = (query.end, &query.state.upper_bounds);
            let length = |column: usize| *scratch.trees[column].labels.label(end).unwrap_or(&0);
            let room = |column: usize| most[column] as f64 / (length(column) as f64 + 1.0);
            let tightest = (0..starts.len()).min_by(|&a, &b| room(a).total_cmp(&room(b)));
            let tightest = tightest.unwrap_or(0);
            starts[tightest].push((end, most[tightest]));
        }
        let mut union = Union::new(self.hierarchy, self.direction);
        for (column, starts) in starts.iter().enumerate() {
            let Some(longest) = starts.iter().map(|start| start.1).max() else {
                continue;
            };
            let tree = &mut scratch.trees[column];
            let arcs = QueryArcs::backward(self.hierarchy, &scratch.graph, &tree.row_multipliers);
            let (arcs, ends) = (arcs.going(self.direction), (NONE, length_as_key(longest)));
            exhaust(&mut tree.labels, &arcs, &Zero, ends, meter, |_, _| true)?;
            union.add(scratch, column, starts, meter)?;
        }

        let mut ends = vec![self.root];
        ends.extend(self.queries.iter().map(|query| query.end));
        let star = union.copy(scratch, &union.arcs(), &mut ends, columns);
        for (query, &end) in self.queries.iter_mut().zip(&ends[1..]) {
            query.end = end;
        }
        let graph = ReducedGraph::new(star, [NONE, ends[0]], Vec::new(), &mut scratch.spare_tree);
        Ok((graph, &mut self.queries, &mut self.meter))
    }

    /// The queries, with their paths from source to target. The first is charged with the shared work.
    pub(crate) fn finish(mut self) -> Vec<SharedQuery<'a>> {
        self.queries[0].state.meter.counters += self.meter.counters;
        if self.direction == Direction::Forward {
            for query in &mut self.queries {
                if let Some(path) = &mut query.state.incumbent {
                    path.reverse();
                }
            }
        }
        self.queries
    }
}
