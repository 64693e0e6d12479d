//! Runs passes over the rounded graph, and keeps what one hands on to the next.

use std::marker::PhantomData;

use fixedbitset::FixedBitSet;
use rcsp_core::Stop;
use rcsp_core::search::Budget;
use rcsp_kernel::graph::direction::Direction;
use rcsp_kernel::meter::Meter;
use rcsp_kernel::proof::{Exact, Exactness, Heuristic};

use super::completion_bounds::CompletionBounds;
use super::duplicates::Duplicates;
use super::graph::{COST, ORDER, RoundedGraph};
use super::pass::{Arrival, GoesOn, Pass};
use super::pruning::Pruning;
use crate::auxiliary::graph::UNCHECKED_DEPTH;
use crate::dominance::settled::Dominance;
use crate::elementary::cycle_cuts::CycleCuts;
use crate::elementary::label_walks::LabelWalks;
use crate::elementary::ng_memory::NgMemory;
use crate::label_setting::set_labels;
use crate::labels::Labels;

/// A pass hands out this many of its cheapest walks, and the cheapest by each last node. More teach
/// more cycles, and take longer to write out than that saves.
const MOST_WALKS: usize = 1000;

/// On a small graph, walks go unchecked for this many times its nodes. More let fewer passes end in
/// cuts, and waste more where the limit is loose.
const UNCHECKED_LAPS: u32 = 4;

/// What a pass has found below its cutoff.
pub(super) struct Walks {
    /// The cost and the arcs of the cheapest walks, in order.
    pub(super) cheapest: Vec<(i64, Vec<u32>)>,
    /// The cycles that were cut off. If there are any, an exact pass has run out of labels only by that, and proves
    /// nothing.
    pub(super) cut: Vec<Vec<u32>>,
    /// `Finished` if the pass was no longer needed.
    pub(super) stop: Result<(), Stop>,
}

pub(super) struct RoundedSearch<'a> {
    pub(super) graph: RoundedGraph<'a>,
    /// The number of the graph's columns that are in use. The others have not yet been broken by a cheapest walk.
    width: usize,
    /// The arcs that may lie on a path below the cutoff.
    arcs: Vec<u32>,
    /// The direction of the next pass.
    direction: Direction,
    /// The completion bounds for passes in each direction.
    bounds: [Option<CompletionBounds>; 2],
    labels: Labels<i64>,
    /// The number of labels that the last exact pass made.
    exact_labels: usize,
    simd: bool,
}

impl<'a> RoundedSearch<'a> {
    pub(super) fn new(graph: RoundedGraph<'a>, simd: bool) -> Self {
        Self {
            width: COST + 1,
            arcs: graph.arcs.clone(),
            graph,
            direction: Direction::Forward,
            bounds: [None, None],
            labels: Labels::default(),
            exact_labels: 0,
            simd,
        }
    }

    /// Forgets all that rests on the cutoff or the ng-memory.
    pub(super) fn restart(&mut self) {
        self.arcs.clone_from(&self.graph.arcs);
        (self.width, self.direction, self.bounds) = (COST + 1, Direction::Forward, [None, None]);
    }

    /// Whether the last exact pass went backward, and so bounds forward ones as well as it can.
    pub(super) fn bounds_forward(&self) -> bool {
        self.direction == Direction::Forward && self.bounds[Direction::Forward as usize].is_some()
    }

    /// The pruning for a forward pass in the true weights.
    pub(super) fn pruning(&self, cutoff: i64) -> Pruning<'_> {
        let forward = Direction::Forward;
        let bounds = self.bounds[forward as usize].as_ref();
        Pruning::new(&self.graph, &self.arcs, forward, bounds, cutoff)
    }

    /// Gives back the memory that [`bytes`](Self::bytes) does not count.
    pub(super) fn free_labels(&mut self) {
        self.labels = Labels::default();
    }

    pub(super) fn bytes(&self) -> usize {
        self.bounds.iter().flatten().map(|own| own.bytes).sum()
    }

    /// Takes in the first of the unused resources whose limit `walk` breaks, and tells whether there is one. Unless
    /// `repeats_count`, the walk must break it even without its repeated visits.
    pub(super) fn take_in_resource(&mut self, walk: &[u32], repeats_count: bool) -> bool {
        // Without completion bounds, a pass with one more resource is many times slower.
        if self.bounds[self.direction as usize].is_none() {
            return false;
        }
        let graph = &self.graph;
        let is_broken = |&column: &usize| {
            let mut seen = FixedBitSet::with_capacity(graph.nodes as usize);
            let counts =
                |arc: &u32| !seen.put(graph.ends[*arc as usize][1] as usize) || repeats_count;
            !graph.keeps(column, walk.iter().copied().filter(counts))
        };
        let Some(broken) = (self.width..graph.columns.len()).find(is_broken) else {
            return false;
        };
        self.graph.columns.swap(self.width, broken);
        self.width += 1;
        true
    }

    /// Looks for elementary paths only.
    pub(super) fn heuristic_pass(
        &mut self,
        memory: &NgMemory,
        cutoff: i64,
        meter: &mut Meter<'_>,
        goes_on: GoesOn<'_>,
    ) -> Walks {
        self.pass::<Heuristic>(memory, cutoff, meter, goes_on)
    }

    /// Finds the cheapest walks below `cutoff`, which may not be higher than before.
    pub(super) fn exact_pass(
        &mut self,
        memory: &NgMemory,
        cutoff: i64,
        meter: &mut Meter<'_>,
        goes_on: GoesOn<'_>,
    ) -> Walks {
        let walks = self.pass::<Exact>(memory, cutoff, meter, goes_on);
        self.exact_labels = self.labels.count() as usize;
        if walks.cut.is_empty() && walks.stop.is_ok() && !walks.cheapest.is_empty() {
            self.direction = self.direction.opposite();
            self.bounds[self.direction as usize] =
                Some(CompletionBounds::new(self.graph.nodes, &mut self.labels));
            self.eliminate_arcs(cutoff, meter.budget.clone());
        }
        walks
    }

    /// Removes each arc on which no forward label meets a backward one below the cutoff, by their
    /// costs and the ordering resource alone. Both halves of a true path have labels that dominate them.
    fn eliminate_arcs(&mut self, cutoff: i64, mut budget: Budget<'_>) {
        let [Some(backward), Some(forward)] = &self.bounds else {
            return;
        };
        let graph = &self.graph;
        let corners = |bounds: &CompletionBounds| {
            Vec::from_iter((0..graph.nodes).map(|node| {
                let mut stairs = bounds.stairs(node).to_vec();
                stairs.dedup_by_key(|stair| stair.1);
                stairs
            }))
        };
        let (forward, backward) = (corners(forward), corners(backward));
        self.arcs.retain(|&arc| {
            if budget.poll(|| 0).is_err() {
                return true;
            }
            let [tail, head] = graph.ends[arc as usize].map(|node| node as usize);
            let [amount, cost] =
                [ORDER, COST].map(|column| graph.columns[column].amounts[arc as usize]);
            let mut after = &backward[head][..];
            forward[tail].iter().any(|before| {
                while let [rest @ .., last] = after
                    && before.0 + amount + last.0 > 0
                {
                    after = rest;
                }
                after
                    .last()
                    .is_some_and(|last| before.1 + cost + last.1 < cutoff)
            })
        });
    }

    fn pass<E: Exactness>(
        &mut self,
        memory: &NgMemory,
        cutoff: i64,
        meter: &mut Meter<'_>,
        goes_on: GoesOn<'_>,
    ) -> Walks {
        let (graph, direction) = (&self.graph, self.direction);
        let (start, goal) = match direction {
            Direction::Forward => (graph.start, graph.sink),
            Direction::Backward => (graph.sink, graph.start),
        };
        let first = |column: usize| match (direction, column) {
            (Direction::Forward, _) => graph.columns[column].first,
            (Direction::Backward, COST) => 0,
            (Direction::Backward, _) => graph.columns[column].range(direction, start)[0],
        };
        // Labels are settled in the order of their first value, so it need not be compared.
        let dominance = Dominance {
            skipped: 1,
            spare: 0,
            individual: E::IS_EXACT,
            simd: self.simd,
        };
        let amount = |&arc: &u32| graph.columns[ORDER].amounts[arc as usize] as f64;
        let step = self.arcs.iter().map(amount).sum::<f64>() / self.arcs.len() as f64;
        let first_row = Vec::from_iter((0..self.width).map(first));
        let (labels, first) = (&mut self.labels, (start, &first_row[..]));
        labels.start(graph.nodes, dominance, step, first, f64::NEG_INFINITY);

        let bounds = self.bounds[direction as usize].as_ref();
        // The table holds one word of memory, and pays only by sparing the completion bounds' test.
        let drops_duplicates =
            E::IS_EXACT && self.width == COST + 1 && memory.words() == 1 && bounds.is_some();
        let unchecked_depth = UNCHECKED_DEPTH.min(graph.nodes.saturating_mul(UNCHECKED_LAPS));
        let cuts = (E::IS_EXACT && memory.forbids_all_cycles())
            .then(|| CycleCuts::new(graph.nodes, unchecked_depth, Some(ORDER)));
        let mut pass = Pass::<E> {
            graph,
            direction,
            pruning: Pruning::new(graph, &self.arcs, direction, bounds, cutoff),
            memory,
            walks: LabelWalks::new(memory, cuts),
            duplicates: drops_duplicates.then(|| Duplicates::new(self.exact_labels)),
            goal,
            cutoff,
            arrivals: Vec::new(),
            other_bytes: self.bytes() + memory.bytes(),
            goes_on,
            exactness: PhantomData,
        };
        let may_start = meter.budget.check(0);
        let stop = may_start.and_then(|()| set_labels(&mut self.labels, &mut pass, meter));
        Walks {
            cheapest: self.walks(pass.arrivals),
            cut: pass.walks.into_cut_cycles(),
            stop: stop.and_then(|ended| ended.map(drop).ok_or(Stop::Finished)),
        }
    }

    fn walks(&self, mut arrivals: Vec<Arrival>) -> Vec<(i64, Vec<u32>)> {
        arrivals.sort_unstable();
        let (mut seen, mut ranks) = (FixedBitSet::with_capacity(self.graph.nodes as usize), 0..);
        arrivals.retain(|&(_, label, _)| {
            !seen.put(self.labels.node(label) as usize) | (ranks.next() < Some(MOST_WALKS))
        });
        let walk = |(cost, label, arc): Arrival| {
            let mut arcs = self.labels.arcs(label);
            arcs.push(arc);
            if self.direction == Direction::Backward {
                arcs.reverse();
            }
            (cost, arcs)
        };
        arrivals.into_iter().map(walk).collect()
    }
}
