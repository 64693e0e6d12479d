//! The model for one pass of label setting over the auxiliary graph.

use std::marker::PhantomData;

use rcsp_core::search::AnswerSize;
use rcsp_kernel::NONE;
use rcsp_kernel::graph::direction::Direction;
use rcsp_kernel::proof::{Exactness, Exhausted, Search};
use rcsp_kernel::weights::encoding::{Encoded, no_worse};

use super::pass_kind::PassKind;
use super::plan::Plan;
use super::unbounded::repeat_negative_cycle;
use crate::answers::answer::Answer;
use crate::auxiliary::adjacency::Adjacency;
use crate::auxiliary::graph::Graph;
use crate::custom::States;
use crate::elementary::bucket_filter::BucketFilter;
use crate::elementary::completion_bounds::CompletionBounds;
use crate::elementary::cycle_cuts::CycleCuts;
use crate::elementary::duplicates::Duplicates;
use crate::elementary::label_memory::LabelMemory;
use crate::elementary::ng_memory::NgMemory;
use crate::label_setting::{Model, Visit};
use crate::labels::{Key, Labels, SPARE_LABELS};

/// What each pass is given, and hands on to the next.
pub(super) struct Knowledge<'s, 't, N> {
    pub(super) answer: Answer<N>,
    pub(super) memory: NgMemory,
    pub(super) states: Option<&'s mut (dyn States + 't)>,
    pub(super) direction: Direction,
    /// From the last exact pass, which came the other way.
    pub(super) completion_bounds: Option<CompletionBounds<N>>,
    /// How many labels that pass made.
    pub(super) exact_labels: usize,
    /// No feasible path costs less, unless it is an incumbent.
    pub(super) lower_bound: N,
    pub(super) unbounded: bool,
}

pub(super) enum PassEnd<E> {
    Exhausted(Exhausted<E>),
    /// It ran out of labels only by cutting off these cycles, which proves nothing.
    Cut(Vec<Vec<u32>>),
    Unbounded,
}

pub(super) struct Pass<'a, 's, 't, N, K> {
    plan: &'a Plan<'a, N>,
    graph: &'a Graph<N>,
    known: &'a mut Knowledge<'s, 't, N>,
    adjacency: &'a Adjacency,
    upper_bounds: &'a [N],
    /// The far end, and the most that each column may hold there.
    goal: u32,
    last_row: Vec<N>,
    /// Only a walk that costs less can matter.
    cutoff: N,
    open_label: u32,
    /// Each label's number of arcs, and what it remembers.
    depths: Vec<u32>,
    memories: LabelMemory,
    cuts: Option<CycleCuts>,
    bucket_filter: Option<BucketFilter>,
    filter_dominates: bool,
    duplicates: Option<Duplicates<N>>,
    /// The most that a label of the pass before may hold to complete the newest one.
    room: Vec<N>,
    kind: PhantomData<K>,
}

impl<'a, 's, 't, N: Encoded, K: PassKind> Pass<'a, 's, 't, N, K> {
    const IS_EXACT: bool = K::Exactness::IS_EXACT;

    /// Sets a pass up, and queues its first label.
    pub(super) fn start(
        plan: &'a Plan<'a, N>,
        known: &'a mut Knowledge<'s, 't, N>,
        labels: &mut Labels<N>,
    ) -> Self {
        let (graph, direction) = (plan.graph, known.direction);
        let (start, first_row, last_row) = plan.ends(direction);
        let dominance = K::dominance(plan, &known.memory);
        labels.start(
            graph.nodes,
            dominance,
            plan.order.step(graph),
            (start, &first_row),
            f64::NEG_INFINITY,
        );
        known.answer.restart();

        let (adjacency, upper_bounds) = (
            &plan.adjacency[direction as usize],
            &plan.upper_bounds[direction as usize],
        );
        let column = plan
            .order
            .resource()
            .filter(|_| plan.facts.allow_bucket_filter());
        let mut bucket_filter = column.and_then(|column| {
            BucketFilter::new(graph, adjacency, column, first_row[column], upper_bounds)
        });
        if let (Some(filter), Some(bounds), Answer::Cheapest(cheapest)) =
            (&mut bucket_filter, &known.completion_bounds, &known.answer)
        {
            filter.add_completion_bounds(bounds, cheapest.cutoff());
        }
        let two_values_decide = plan.facts.two_values_decide(dominance.spare + 1);
        // The table holds one word of memory, and pays only by sparing the completion bounds' test.
        let drops_duplicates = Self::IS_EXACT
            && two_values_decide
            && known.memory.words() == 1
            && known.completion_bounds.is_some();
        Self {
            plan,
            graph,
            adjacency,
            upper_bounds,
            goal: if direction == Direction::Forward {
                graph.sink
            } else {
                graph.start
            },
            last_row,
            cutoff: N::MAX,
            open_label: 0,
            depths: vec![0],
            memories: LabelMemory::new(&known.memory),
            cuts: Self::IS_EXACT.then(|| plan.cycle_cuts()).flatten(),
            bucket_filter,
            filter_dominates: two_values_decide,
            duplicates: drops_duplicates.then(|| Duplicates::new(known.exact_labels)),
            room: vec![N::MAX; graph.rules.len()],
            kind: PhantomData,
            known,
        }
    }

    /// Takes what the label-setting loop returned.
    pub(super) fn finish(
        self,
        exhausted: Option<Exhausted<K::Exactness>>,
    ) -> PassEnd<K::Exactness> {
        match (exhausted, self.cuts) {
            (Some(_), Some(cuts)) if !cuts.cycles.is_empty() && !self.known.unbounded => {
                PassEnd::Cut(cuts.cycles)
            }
            (Some(exhausted), _) if !self.known.unbounded => PassEnd::Exhausted(exhausted),
            _ => PassEnd::Unbounded,
        }
    }

    fn may_end(&self, labels: &Labels<N>, label: u32) -> bool {
        no_worse(labels.row(label), &self.last_row)
            && self
                .known
                .states
                .as_ref()
                .is_none_or(|states| states.accepts(label))
    }

    fn refresh_cutoff(&mut self) {
        if let Answer::Cheapest(cheapest) = &self.known.answer {
            // Labels that will bound another pass must cover every path below the true cutoff.
            self.cutoff = if self.plan.order.is_by_cost() {
                cheapest.pass_cutoff()
            } else {
                cheapest.cutoff()
            };
        }
    }

    /// In the order of cost: whether a label reaches no target, or the front so far covers it.
    fn is_hopeless(&mut self, node: u32, row: &[N], least_cost: N) -> bool {
        match &mut self.known.answer {
            _ if least_cost == N::MAX => true,
            Answer::Front(front) => front.covers(self.graph, node, row),
            _ => false,
        }
    }

    /// The resource extension functions: writes the row after `arc`, unless it breaks a bound at `node`.
    #[inline(always)]
    fn extend_row(&self, from: &[N], arc: u32, node: u32, to: &mut [N]) -> Option<()> {
        let (graph, forward) = (self.graph, self.known.direction == Direction::Forward);
        let upper_bounds = &self.upper_bounds[node as usize * to.len()..][..to.len()];
        for column in 1..to.len() {
            let value = if forward {
                graph.forward(column, from[column], arc)
            } else {
                graph.backward(column, from[column], arc)
            };
            to[column] = value.filter(|&value| value <= upper_bounds[column])?;
        }
        to[0] = match from[0] {
            unbounded if unbounded == -N::MAX => unbounded,
            cost if forward => graph.forward(0, cost, arc)?,
            cost => graph.prepend(0, cost, arc),
        };
        Some(())
    }

    /// Whether one of the first `partners` labels of the pass before completes a label at `node`.
    #[inline(always)]
    fn has_completion(&mut self, node: u32, row: &[N], signature: u64, partners: u32) -> bool {
        let Some(bounds) = &self.known.completion_bounds else {
            return true;
        };
        self.room[0] = if self.cutoff == N::MAX {
            N::MAX.previous()
        } else {
            self.graph.rules[0]
                .arithmetic
                .room(self.cutoff.previous(), row[0])
        };
        self.room
            .iter_mut()
            .zip(row)
            .skip(1)
            .for_each(|(room, &value)| *room = -value);
        bounds.fits(node, &self.room, signature, partners)
    }

    /// Offers the walk of a label at the goal to the k cheapest.
    fn offer_walk(&mut self, labels: &Labels<N>, label: u32) {
        let Knowledge {
            answer: Answer::Cheapest(cheapest),
            memory,
            direction,
            unbounded: false,
            ..
        } = self.known
        else {
            return;
        };
        let backward = *direction == Direction::Backward;
        let at_start = if backward {
            self.graph.first_row[0]
        } else {
            N::ZERO
        };
        if self.graph.rules[0]
            .arithmetic
            .add(labels.row(label)[0], at_start)
            < cheapest.cutoff()
        {
            let mut arcs = labels.arcs(label);
            if backward {
                arcs.reverse();
            }
            cheapest.offer(self.graph, memory, arcs);
            self.refresh_cutoff();
        }
    }
}

impl<N, K: PassKind> Search for Pass<'_, '_, '_, N, K> {
    type Exactness = K::Exactness;
}

impl<N: Encoded, K: PassKind> Model<N> for Pass<'_, '_, '_, N, K> {
    fn open(&mut self, labels: &Labels<N>, label: u32, _: f64) -> Visit {
        let (graph, node, row) = (self.graph, labels.node(label), labels.row(label));
        if self.known.unbounded {
            return Visit::GiveUp;
        }
        self.refresh_cutoff();
        if let Some(least_cost) = self.plan.order.least_cost(graph, node, row[0]) {
            if self.is_hopeless(node, row, least_cost) {
                return Visit::Prune;
            }
            // That is its key, so no label in the queue can come to less.
            if least_cost >= self.cutoff {
                return Visit::PruneAll;
            }
            if Self::IS_EXACT && self.cuts.as_ref().is_none_or(|cuts| cuts.cycles.is_empty()) {
                self.known.lower_bound = self.known.lower_bound.max(least_cost);
            }
        }
        let depth = self.depths[label as usize];
        if self
            .cuts
            .as_mut()
            .is_some_and(|cuts| cuts.cut(labels, label, depth))
        {
            return Visit::Prune;
        }
        let to_all = graph.sink == NONE && node != graph.source && node != graph.start;
        if (to_all || node == self.goal) && self.may_end(labels, label) {
            self.known.answer.offer(labels, label, depth as usize);
        }

        if K::REMEMBERS_ALL {
            self.memories
                .open_with(&self.known.memory, labels.nodes(label));
        } else {
            self.memories.open(&self.known.memory, label, node);
        }
        let mut arcs = self.adjacency.positions(node);
        if let Some(filter) = &mut self.bucket_filter {
            filter.filter(row, arcs);
            arcs = 0..filter.passed.len() as u32;
        }
        let needed = labels.count() as usize + arcs.len();
        if needed > self.depths.len() {
            self.depths.resize(needed + SPARE_LABELS, 0);
            self.memories.resize(needed + SPARE_LABELS);
        }
        self.open_label = label;
        Visit::Extend(arcs)
    }

    #[inline]
    fn extend(&mut self, position: u32, from: &[N], new: u32, to: &mut [N]) -> Option<(u32, u32)> {
        let (position, partners) = match &self.bucket_filter {
            Some(filter) => filter.passed[position as usize],
            None => (position, u32::MAX),
        };
        let (arc, node) = self.adjacency.arcs[position as usize];
        self.extend_row(from, arc, node, to)?;
        if !self.memories.extend(&self.known.memory, node, new) {
            return None;
        }
        let signature = self.memories.signature(new);
        // Every arrival at the goal is kept, since each may teach another cycle.
        let duplicates = self.duplicates.as_mut().filter(|_| node < self.graph.start);
        if duplicates.is_some_and(|table| table.dominate(node, signature, to[0], to[1]))
            || !self.has_completion(node, to, signature, partners)
        {
            return None;
        }
        if let Some(states) = &mut self.known.states
            && !states.extend(self.open_label, self.graph.origins[arc as usize], new)
        {
            return None;
        }
        self.depths[new as usize] = self.depths[self.open_label as usize] + 1;
        Some((node, arc))
    }

    #[inline]
    fn arrive(&mut self, labels: &mut Labels<N>, label: u32) -> Option<Key<N>> {
        let node = labels.node(label);
        if node == self.goal {
            if !self.may_end(labels, label) {
                return None;
            }
            self.known.unbounded |= labels.row(label)[0] == -N::MAX;
            if self.plan.facts.cheapest.is_some() {
                self.offer_walk(labels, label);
                return None;
            }
        }
        if self.plan.facts.may_be_unbounded() {
            repeat_negative_cycle(self.graph, labels, label);
        }
        let row = labels.row(label);
        // A label that remembers nothing dominates by its row alone, and does so from the queue
        // already: it will be settled or dominated in its turn.
        if let Some(filter) = &mut self.bucket_filter
            && self.filter_dominates
            && (!Self::IS_EXACT || self.memories.is_empty(label))
        {
            filter.add_label(node, row);
        }
        let least_cost = self.plan.order.least_cost(self.graph, node, row[0]);
        if least_cost
            .is_some_and(|least| self.is_hopeless(node, row, least) || least >= self.cutoff)
        {
            return None;
        }
        Some(
            self.plan
                .order
                .key(self.graph, row, self.depths[label as usize], least_cost),
        )
    }

    #[inline]
    fn signature(&self, label: u32) -> u64 {
        if Self::IS_EXACT {
            self.memories.signature(label)
        } else {
            0
        }
    }

    #[inline]
    fn confirms(&self, settled: u32, label: u32) -> bool {
        (!Self::IS_EXACT || self.memories.is_subset(settled, label))
            && self
                .known
                .states
                .as_ref()
                .is_none_or(|states| states.dominates(settled, label))
    }

    fn answer_size(&self) -> AnswerSize {
        self.known.answer.size()
    }

    fn bytes(&self) -> usize {
        let known = &self.known;
        size_of_val(&self.depths[..])
            + self.memories.bytes()
            + self.cuts.as_ref().map_or(0, |cuts| cuts.bytes)
            + known.answer.bytes()
            + known.memory.bytes()
            + known.states.as_ref().map_or(0, |states| states.bytes())
            + known
                .completion_bounds
                .as_ref()
                .map_or(0, CompletionBounds::bytes)
    }
}
