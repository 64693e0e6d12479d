//! The model for one pass of label setting over the auxiliary graph.

use std::marker::PhantomData;

use rcsp_core::internal::AnswerSize;
use rcsp_kernel::NONE;
use rcsp_kernel::proof::{Exactness, Exhausted, Search};
use rcsp_kernel::weights::encoding::{Arithmetic, Encoded, I256};

use super::knowledge::Knowledge;
use super::pass_kind::PassKind;
use super::setup::Setup;
use super::unbounded::repeat_negative_cycle;
use crate::answers::answer::Answer;
use crate::auxiliary::graph::Graph;
use crate::elementary::label_walks::LabelWalks;
use crate::label_setting::{Model, Visit};
use crate::labels::{Key, Labels};
use crate::pricing::{Pricing, Pruning};

pub(super) enum PassEnd<E> {
    Exhausted(Exhausted<E>),
    /// The pass ran out of labels only by cutting off these cycles, which proves nothing.
    Cut(Vec<Vec<u32>>),
    GivenUp,
}

pub(super) struct Pass<'a, 'k, N, K> {
    setup: &'a Setup<'a, N>,
    graph: &'a Graph<N>,
    known: &'a mut Knowledge<'k, N>,
    pruning: Option<Pruning<'a>>,
    /// Pricing's bucket filter may drop labels by dominance too.
    filter_dominates: bool,
    /// Only a walk that costs less can matter.
    cutoff: N,
    /// The pass gives up when it has opened this many labels.
    most_opened: u64,
    opened: u64,
    walks: LabelWalks,
    pricing_bytes: usize,
    kind: PhantomData<K>,
}

impl<'a, 'k, N: Encoded, K: PassKind> Pass<'a, 'k, N, K> {
    const IS_EXACT: bool = K::Exactness::IS_EXACT;

    /// Sets a pass up, and queues its first label.
    pub(super) fn start(
        setup: &'a Setup<'a, N>,
        known: &'a mut Knowledge<'k, N>,
        pricing: &'a Pricing<'_>,
        labels: &mut Labels<N>,
        most_opened: u64,
    ) -> Self {
        let (graph, cutoff) = (setup.graph, known.answer.cutoff());
        let sought = known.answer.sought();
        let dominance = K::dominance(setup, &known.memory, sought);
        let (step, first) = (setup.order.step(graph), (graph.start, &graph.first_row[..]));
        labels.start(graph.nodes, dominance, step, first, f64::NEG_INFINITY);
        known.answer.restart();
        let cuts = Self::IS_EXACT.then(|| setup.cycle_cuts()).flatten();
        Self {
            setup,
            graph,
            pruning: pricing.pruning(cutoff),
            filter_dominates: setup.premises.two_values_decide(dominance.spare + 1),
            cutoff,
            most_opened,
            opened: 0,
            walks: LabelWalks::new(&known.memory, cuts),
            pricing_bytes: pricing.bytes(),
            kind: PhantomData,
            known,
        }
    }

    /// Tells how the pass has ended, from what the label-setting loop returned.
    pub(super) fn finish(
        self,
        exhausted: Option<Exhausted<K::Exactness>>,
    ) -> PassEnd<K::Exactness> {
        match exhausted.filter(|_| !self.known.unbounded) {
            Some(_) if self.walks.has_cut() => PassEnd::Cut(self.walks.into_cut_cycles()),
            Some(exhausted) => PassEnd::Exhausted(exhausted),
            None => PassEnd::GivenUp,
        }
    }

    fn may_end(&self, labels: &Labels<N>, label: u32) -> bool {
        let states = self.known.states.as_ref();
        self.graph.is_within_limits(labels.row(label))
            && states.is_none_or(|states| states.accepts(label))
    }

    /// Whether the rest of the pass is not needed, or not allowed.
    fn is_over(&mut self) -> bool {
        let known = &mut *self.known;
        let is_settled = known.answer.cheapest().is_some_and(|cheapest| {
            let is_full = cheapest.incumbents.len() == cheapest.k;
            let implied = self.setup.lower_limit.as_ref();
            (cheapest.any_will_do && is_full)
                || implied.is_some_and(|bound| bound.at_start >= cheapest.cutoff())
        });
        is_settled
            || known.unbounded
            || known.rivals.proof.is_some()
            || self.opened > self.most_opened
    }

    fn refresh_cutoff(&mut self) {
        if let Answer::Cheapest(cheapest) = &self.known.answer {
            self.cutoff = if Self::IS_EXACT && self.setup.order.is_by_cost() {
                cheapest.pass_cutoff()
            } else {
                cheapest.cutoff()
            };
            if let Some(pruning) = &mut self.pruning {
                pruning.lower_cutoff(self.cutoff);
            }
        }
    }

    /// Whether a label reaches no target, or the front so far covers it. Labels must be in the order of cost.
    fn is_hopeless(&mut self, node: u32, row: &[N], least_cost: N) -> bool {
        match &mut self.known.answer {
            _ if least_cost == N::MAX => true,
            Answer::Front(front) => front.covers(self.graph, node, row),
            _ => false,
        }
    }

    /// Offers the walk of a label at the sink to the k cheapest.
    fn offer_walk(&mut self, labels: &Labels<N>, label: u32) {
        let (known, cost) = (&mut *self.known, labels.row(label)[0]);
        if let Some(cheapest) = known.answer.cheapest()
            && cost < cheapest.cutoff()
            && !known.unbounded
        {
            cheapest.offer_walk(self.graph, &mut known.memory, cost, labels.arcs(label));
            self.refresh_cutoff();
        }
    }
}

impl<N, K: PassKind> Search for Pass<'_, '_, N, K> {
    type Exactness = K::Exactness;
}

impl<N: Encoded, K: PassKind> Model<N> for Pass<'_, '_, N, K> {
    fn open(&mut self, labels: &Labels<N>, label: u32, _: f64) -> Visit {
        let (graph, node, row) = (self.graph, labels.node(label), labels.row(label));
        self.opened += 1;
        let Knowledge { rivals, answer, .. } = &mut *self.known;
        rivals.take_turn(self.setup, answer, || labels.settled.scanned(node));
        if self.is_over() {
            return Visit::GiveUp;
        }
        self.refresh_cutoff();
        if let Some(least_cost) = self.setup.least_cost(node, row) {
            if self.is_hopeless(node, row, least_cost) {
                return Visit::Prune;
            }
            // That is its key, so no label in the queue can come to less.
            if least_cost >= self.setup.key_cutoff(self.cutoff) {
                return Visit::PruneAll;
            }
            if Self::IS_EXACT && !self.walks.has_cut() && least_cost < self.cutoff {
                self.known.lower_bound = self.known.lower_bound.max(least_cost);
            }
        }
        if self.walks.cut(labels, label) {
            return Visit::Prune;
        }
        let to_all = graph.sink == NONE && node != graph.source && node != graph.start;
        if (to_all || node == graph.sink) && self.may_end(labels, label) {
            let depth = self.walks.depth(label) as usize;
            self.known.answer.offer(labels, label, depth);
        }

        let arcs = match &mut self.pruning {
            Some(pruning) => pruning.open_true(node, row),
            None => self.setup.adjacency.positions(node),
        };
        let (walks, memory) = (&mut self.walks, &self.known.memory);
        walks.open(memory, labels, label, K::REMEMBERS_ALL, arcs.len());
        Visit::Extend(arcs)
    }

    #[inline]
    fn extend(&mut self, position: u32, from: &[N], new: u32, to: &mut [N]) -> Option<(u32, u32)> {
        let (arc, node) = match &self.pruning {
            Some(pruning) => pruning.arc(position),
            None => self.setup.adjacency.arcs[position as usize],
        };
        self.setup.extend(from, arc, node, to)?;
        if !self.walks.memories.extend(&self.known.memory, node, new) {
            return None;
        }
        if let Some(states) = &mut self.known.states {
            let added =
                states.extend(self.walks.open_label, self.graph.origins[arc as usize], new)?;
            to[0] = self.graph.add_cost(to[0], added);
        }
        let signature = self.walks.memories.signature(new);
        if let Some(pruning) = &mut self.pruning
            && !pruning.completes_true(position, node, signature, to)
        {
            return None;
        }
        self.walks.add(new);
        Some((node, arc))
    }

    #[inline]
    fn arrive(&mut self, labels: &mut Labels<N>, label: u32) -> Option<Key<N>> {
        let node = labels.node(label);
        if node == self.graph.sink {
            if !self.may_end(labels, label) {
                return None;
            }
            self.known.unbounded |= labels.row(label)[0] == -N::MAX;
            if self.setup.premises.cheapest {
                self.offer_walk(labels, label);
                return None;
            }
        }
        if self.setup.premises.may_be_unbounded() {
            repeat_negative_cycle(self.graph, labels, label);
        }
        let row = labels.row(label);
        // A label that remembers nothing dominates from the queue already, as in pricing's passes.
        if let Some(pruning) = &mut self.pruning
            && self.filter_dominates
            && (!Self::IS_EXACT || self.walks.memories.is_empty(label))
        {
            pruning.add_true(node, row);
        }
        let least_cost = self.setup.least_cost(node, row);
        if least_cost.is_some_and(|least| {
            self.is_hopeless(node, row, least) || least >= self.setup.key_cutoff(self.cutoff)
        }) {
            return None;
        }
        let depth = self.walks.depth(label);
        Some(self.setup.order.key(self.graph, row, depth, least_cost))
    }

    #[inline]
    fn signature(&self, label: u32) -> u64 {
        if Self::IS_EXACT {
            self.walks.memories.signature(label)
        } else {
            0
        }
    }

    /// With a custom resource, `settled` must be cheaper by as much as any way on can add to it beyond
    /// what it adds to `label`. It then ends no dearer.
    #[inline]
    fn confirms(&self, labels: &Labels<N>, settled: u32, label: u32) -> bool {
        let covers = |margin: f64| {
            let [own, other] = [settled, label].map(|label| labels.row(label)[0]);
            margin <= 0.0
                || match self.graph.rules[0].arithmetic {
                    Arithmetic::Integer => {
                        margin < i128::MAX as f64
                            && other.to_i256() - own.to_i256() >= I256::from(margin.ceil() as i128)
                    }
                    float => float.approx(other) - float.approx(own) >= margin,
                }
        };
        let states = self.known.states.as_ref();
        (!Self::IS_EXACT || self.walks.memories.is_subset(settled, label))
            && states.is_none_or(|states| states.margin(settled, label).is_some_and(covers))
    }

    fn answer_size(&self) -> AnswerSize {
        self.known.answer.size()
    }

    fn bytes(&self) -> usize {
        let known = &self.known;
        self.walks.bytes()
            + known.answer.bytes()
            + known.memory.bytes()
            + known.rivals.bytes()
            + known.states.as_ref().map_or(0, |states| states.bytes())
            + self.pricing_bytes
    }
}
