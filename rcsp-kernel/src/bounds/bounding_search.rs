//! Trees from the target on the whole graph of a query, steered by the landmarks.
//!
//! A *scout* finds some short path quickly. A *probe* finds a shortest one, and stops at the source.

use rcsp_core::search::Dijkstra;

use crate::A_STAR_STEP;
use crate::bounds::landmarks::{Landmarks, Metric, POINT};
use crate::bounds::reduced_graph::Direction;
use crate::hierarchy::layout::Hierarchy;
use crate::hierarchy::query_graph::{Potential, QueryGraph};
use crate::state::{End, QueryState};
use crate::weights::weighted_sum::{FAR, lengths, max_key, shares, step};

/// A scout overrates the rest of the way by this much, so that it heads straight for the source.
const GREED: f64 = 1.2;

/// One tree, which can be grown further later.
#[derive(Default)]
pub(super) struct Search {
    pub(super) tree: Dijkstra<u64>,
    /// By the query's columns, and by the hierarchy's.
    pub(super) multipliers: Vec<u64>,
    pub(super) stored: Vec<u64>,
    /// The metrics that bound the way from the source, with their shares.
    pub(super) guide: Vec<(usize, f64)>,
    pub(super) scanned: Vec<u32>,
    /// It has run at least up to the source, exactly and on all nodes.
    pub(super) resumable: bool,
}

/// One thread's scratch memory for surveys.
#[derive(Default)]
pub(crate) struct BoundingScratch {
    pub(super) query_graph: QueryGraph,

    pub(super) searches: Vec<Search>,
    pub(super) forward: Dijkstra<u64>,
    /// A node is marked if its entry is `level`. Levels only grow, so marks need no clearing.
    pub(super) marks: Vec<u32>,
    pub(super) level: u32,
    /// For a node that is alive at the end, its index in the corridor.
    pub(super) local: Vec<u32>,
}

pub struct BoundingSearch<'a> {
    pub(super) hierarchy: &'a Hierarchy,
    pub(super) metrics: &'a [Metric],
    /// By metric, computed when first needed.
    pub(super) potentials: Vec<Option<Potential<'a>>>,
    /// The two ends' places in the query_graph. So are all nodes here, but for the ends of arcs.
    pub(super) source: u32,
    pub(super) target: u32,
    pub(super) scratch: &'a mut BoundingScratch,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    /// Marks the nodes that it scans, and never scans one twice.
    Scout,
    Probe,
    /// With `true`, only on marked nodes.
    Sweep(bool),
}

impl<'a> BoundingSearch<'a> {
    pub(crate) fn new(
        hierarchy: &'a Hierarchy,
        landmarks: &'a Landmarks,
        [source, target]: [u32; 2],
        scratch: &'a mut BoundingScratch,
    ) -> Self {
        let metrics = &landmarks.metrics[..];
        scratch.query_graph.build(hierarchy, source, target);

        scratch
            .searches
            .iter_mut()
            .for_each(|search| search.resumable = false);
        if scratch.level > u32::MAX / 2 {
            scratch.marks.clear();
            scratch.level = 0;
        }
        scratch.marks.resize(
            scratch
                .marks
                .len()
                .max(scratch.query_graph.places() as usize),
            0,
        );
        let [source, target] = [source, target].map(|node| scratch.query_graph.place(node));
        Self {
            hierarchy,
            metrics,
            potentials: metrics.iter().map(|_| None).collect(),
            source,
            target,
            scratch,
        }
    }

    pub fn node_count(&self) -> u32 {
        self.hierarchy.nodes
    }

    /// Whether trees head for the source. If not, each spreads evenly, and few should be grown.
    pub fn is_steered(&self) -> bool {
        !self.metrics.is_empty()
    }

    /// Records some path that is fairly short under `multipliers`.
    ///
    /// # Errors
    /// The query is settled, or the budget ran out.
    pub fn scout(&mut self, multipliers: &[u64], state: &mut QueryState<'_>) -> Result<(), End> {
        self.scratch.level += 1;
        self.plant(0, multipliers, state);
        self.grow(0, Mode::Scout, f64::MAX, state)?;
        self.record(0, state).map(drop)
    }

    /// Records a shortest path under `multipliers` and its bound, and returns its length. The tree
    /// is kept in `slot`, for [`narrow`](Self::narrow) to go on with.
    ///
    /// # Errors
    /// As for [`scout`](Self::scout).
    pub fn probe(
        &mut self,
        slot: usize,
        multipliers: &[u64],
        state: &mut QueryState<'_>,
    ) -> Result<u64, End> {
        self.plant(slot, multipliers, state);
        self.grow(
            slot,
            Mode::Probe,
            max_key(multipliers, &state.upper_bounds),
            state,
        )?;
        let length = self.record(slot, state)?;
        self.scratch.searches[slot].resumable = true;
        state.bound_by(multipliers, length).map(|()| length)
    }

    fn plant(&mut self, slot: usize, multipliers: &[u64], state: &mut QueryState<'_>) {
        let (hierarchy, scratch) = (self.hierarchy, &mut *self.scratch);
        scratch
            .searches
            .resize_with(scratch.searches.len().max(slot + 1), Search::default);
        let search = &mut scratch.searches[slot];
        search.multipliers = multipliers.to_vec();
        search.stored = vec![0; hierarchy.scalings.len()];
        state
            .columns
            .iter()
            .zip(multipliers)
            .for_each(|(&column, &multiplier)| search.stored[column] = multiplier);
        search.guide = shares(
            &search.stored,
            self.metrics
                .iter()
                .map(|metric| &metric.multipliers[..])
                .enumerate(),
            &hierarchy.steps,
        );
        for (metric, share) in &mut search.guide {
            *share *= f64::from(1 << POINT);
            self.potentials[*metric]
                .get_or_insert_with(|| scratch.query_graph.aim(hierarchy, &self.metrics[*metric]));
        }
        search.scanned.clear();
        search.resumable = false;
        search.tree.reset(
            scratch.query_graph.places(),
            step(&search.stored, &hierarchy.steps) * A_STAR_STEP,
        );
        search.tree.start(self.target, 0, f64::NEG_INFINITY);
        state.counters.trees += 1;
    }

    /// Scans nodes up to the key `most`; in a scout or probe, up to the source.
    ///
    /// # Errors
    /// A scout or probe did not come to the source, so there is no path within the caps.
    pub(super) fn grow(
        &mut self,
        slot: usize,
        mode: Mode,
        most: f64,
        state: &mut QueryState<'_>,
    ) -> Result<(), End> {
        let (
            hierarchy,
            BoundingScratch {
                query_graph,
                searches,
                marks,
                level,
                ..
            },
        ) = (self.hierarchy, &mut *self.scratch);
        let Search {
            tree,
            stored,
            guide,
            scanned,
            ..
        } = &mut searches[slot];
        let length = lengths(stored);
        let greed = if mode == Mode::Scout { GREED } else { 1.0 };
        let potential = |&(metric, share): &(usize, f64)| {
            Some((self.potentials[metric].as_ref()?, share * greed))
        };
        let guide: Vec<_> = guide.iter().filter_map(potential).collect();
        let ahead = |node: u32| {
            guide.iter().fold(0.0, |sum, &(potential, share)| {
                sum + query_graph.bound(potential, node) as i64 as f64 * share
            })
        };
        while let Some((node, distance)) = tree.pop_within(most) {
            let mark = &mut marks[node as usize];
            match mode {
                Mode::Scout if std::mem::replace(mark, *level) == *level => continue,
                Mode::Sweep(true) if *mark != *level => continue,
                _ => {}
            }
            state.budget.poll(|| 0)?;
            state.counters.nodes_scanned += 1;
            scanned.push(node);
            match mode {
                _ if node != self.source => {}
                Mode::Sweep(_) => continue,
                _ => return Ok(()),
            }
            for run in query_graph.arcs(hierarchy, node, Direction::Backward) {
                for id in run {
                    let arc = hierarchy.arc(id);
                    let over = FAR.min(distance + length(arc.scaled));
                    if tree.relax(id, query_graph.place(arc.tail), over, |_| {
                        over as i64 as f64 + ahead(arc.tail)
                    }) {
                        hierarchy.prefetch(arc.tail, Direction::Backward);
                    }
                }
            }
        }
        if matches!(mode, Mode::Sweep(_)) {
            Ok(())
        } else {
            Err(End::Proved)
        }
    }

    fn record(&self, slot: usize, state: &mut QueryState<'_>) -> Result<u64, End> {
        let tree = &self.scratch.searches[slot].tree;
        state.record(
            &tree
                .arcs_to_root(self.source, |arc| {
                    self.scratch.query_graph.place(self.hierarchy.arc(arc).head)
                })
                .collect::<Vec<_>>(),
        )?;
        Ok(tree.label(self.source).copied().unwrap_or(0))
    }
}
