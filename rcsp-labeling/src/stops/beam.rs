//! The model for one pass over the stops: a beam search, which is exact if its width never binds.
//!
//! A label's *state* is its node with the set of stops that it lacks, and labels dominate only within a state. Without
//! revisits the set also has the nodes that earlier passes have seen repeated. Labels come out by the number of stops that
//! they have touched, and then by their bounds.

use rcsp_kernel::NONE;
use rcsp_kernel::proof::{Exact, Search};
use rcsp_kernel::weights::encoding::{Encoded, encode_float};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::legs::Legs;
use super::relaxation::Ways;
use crate::dominance::settled::Dominance;
use crate::general::knowledge::Knowledge;
use crate::general::setup::Setup;
use crate::label_setting::{Model, Visit};
use crate::labels::{Key, Labels};

/// The way between two stops is no longer followed once this many times the width have come to the next.
const ARRIVALS_PER_PLACE: usize = 4;

/// A bit for each stop that a label lacks, and then for each remembered node that it has not touched.
type Free = SmallVec<[u64; 3]>;

#[derive(Clone, Default)]
struct State {
    node: u32,
    free: Free,
    /// The number of stops that it lacks, and the sum of their prizes.
    left: usize,
    prizes: i64,
}

impl State {
    fn missing(&self) -> impl Iterator<Item = usize> {
        let words = self.free.iter().enumerate().flat_map(|(at, &word)| {
            let rests = std::iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1)));
            rests
                .take_while(|&word| word != 0)
                .map(move |word| 64 * at + word.trailing_zeros() as usize)
        });
        words.take(self.left)
    }
}

pub(super) struct Beam<'a, 'k, N> {
    setup: &'a Setup<'a, N>,
    legs: &'a Legs,
    ways: &'a Ways,
    known: &'a mut Knowledge<'k, N>,
    /// Each node's bit, or `NONE`.
    bits: &'a [u32],
    /// A label's node, as the loop sees it, is its position here.
    states: Vec<State>,
    positions: FxHashMap<(u32, Free), u32>,
    open: usize,
    new_bound: N,
    width: usize,
    /// By the number of stops left: the labels that have come to a stop, and those of them that were extended.
    arrivals: Vec<[usize; 2]>,
    /// In a pass for any path, the last label whose own nodes each node was among.
    visited_by: Option<Vec<u32>>,
    open_label: u32,
    /// Whether the width has dropped a label.
    pub(super) is_cut: bool,
    /// The cost and the nodes of the cheapest walk that repeats one.
    pub(super) cyclic: Option<(N, Vec<u32>)>,
    /// The arcs that have been looked at.
    pub(super) work: u64,
}

impl<'a, 'k, N: Encoded> Beam<'a, 'k, N> {
    /// Sets a pass up, and queues its first label. `bits` are below `bit_count`.
    pub(super) fn start(
        (setup, legs, ways): (&'a Setup<'a, N>, &'a Legs, &'a Ways),
        known: &'a mut Knowledge<'k, N>,
        (bits, bit_count): (&'a [u32], usize),
        width: usize,
        labels: &mut Labels<N>,
    ) -> Self {
        let (graph, mut free): (_, Free) = (setup.graph, smallvec![0; bit_count.div_ceil(64)]);
        (0..bit_count).for_each(|bit| free[bit / 64] |= 1 << (bit % 64));
        // The set stands for the columns of the via nodes.
        let row = &graph.first_row[..graph.rules.len() - graph.via.width()];
        labels.start(2, Dominance::default(), 1.0, (1, row), 0.0);
        let (left, prizes) = (legs.count, ways.prizes.iter().sum());
        Self {
            setup,
            legs,
            ways,
            known,
            bits,
            // The first is where an extension waits until it has a state.
            states: vec![
                State::default(),
                State {
                    node: graph.start,
                    free,
                    left,
                    prizes,
                },
            ],
            positions: FxHashMap::default(),
            open: 1,
            new_bound: N::ZERO,
            width,
            arrivals: vec![[0; 2]; left + 1],
            visited_by: None,
            open_label: 0,
            is_cut: false,
            cyclic: None,
            work: 0,
        }
    }

    /// Makes this a pass that proves nothing, but is more likely to find a path. Under deadlines it puts the most urgent
    /// stops first, and without revisits it repeats no node at all.
    pub(super) fn for_any_path(self) -> Self {
        Self {
            visited_by: Some(vec![NONE; self.setup.graph.nodes as usize]),
            is_cut: true,
            ..self
        }
    }

    /// The least that the new label can come to cost, unless it cannot touch the stops that it lacks.
    #[inline]
    fn bound(&self, row: &[N], touches: Option<usize>) -> Option<N> {
        let (new, time) = (&self.states[0], self.legs.time(row));
        let rest = match touches {
            Some(stop) => self.ways.after_stop(stop, new.left, time)?,
            None => {
                self.ways
                    .after_node(self.legs, new.node, time, (new.left, new.missing()))?
                    .0
            }
        };
        let least = self.legs.least_cost(
            self.setup.graph.rules[0].arithmetic,
            row[0],
            rest + new.prizes,
        );
        (least < self.known.answer.cutoff()
            && self.legs.are_in_reach(new.node, time, new.missing()))
        .then_some(least)
    }

    fn offer(&mut self, cost: N, arcs: Vec<u32>) {
        let (graph, Knowledge { answer, memory, .. }) = (self.setup.graph, &mut *self.known);
        let nodes = graph.heads(&arcs);
        if graph.revisits || !memory.repeats(&nodes) {
            answer
                .cheapest()
                .into_iter()
                .for_each(|cheapest| cheapest.offer_path(cost, arcs.clone()));
        } else if self.cyclic.as_ref().is_none_or(|own| cost < own.0) {
            self.cyclic = Some((cost, nodes));
        }
    }
}

/// It is exact unless it [is cut](Beam::is_cut), which its caller must check.
impl<N> Search for Beam<'_, '_, N> {
    type Exactness = Exact;
}

impl<N: Encoded> Model<N> for Beam<'_, '_, N> {
    fn open(&mut self, labels: &Labels<N>, label: u32, _: f64) -> Visit {
        self.open = labels.node(label) as usize;
        let (&State { node, left, .. }, parent) =
            (&self.states[self.open], labels.link(label).parent);
        if self
            .known
            .rivals
            .take_turn(self.setup, &mut self.known.answer, || 16 * left)
        {
            return Visit::GiveUp;
        }
        let has_room = if parent == NONE || self.states[labels.node(parent) as usize].left > left {
            self.arrivals[left][1] += 1;
            self.arrivals[left][1] <= self.width
        } else {
            left == 0 || self.arrivals[left - 1][0] / ARRIVALS_PER_PLACE <= self.width
        };
        if !has_room {
            self.is_cut = true;
            return Visit::Prune;
        }
        if let Some(visited_by) = self
            .visited_by
            .as_mut()
            .filter(|_| !self.setup.graph.revisits)
        {
            labels
                .nodes(label)
                .for_each(|state| visited_by[self.states[state as usize].node as usize] = label);
        }
        self.open_label = label;
        let arcs = self.setup.adjacency.positions(node);
        self.work += arcs.len() as u64;
        Visit::Extend(arcs)
    }

    #[inline]
    fn extend(&mut self, position: u32, from: &[N], _: u32, to: &mut [N]) -> Option<(u32, u32)> {
        let (graph, (arc, node)) = (
            self.setup.graph,
            self.setup.adjacency.arcs[position as usize],
        );
        let (bit, [new, open]) = (
            self.bits[node as usize] as usize,
            self.states.get_disjoint_mut([0, self.open]).ok()?,
        );
        let is_free = open
            .free
            .get(bit / 64)
            .map(|word| word >> (bit % 64) & 1 == 1);
        if (is_free == Some(false) && !graph.revisits) || (node == graph.sink && open.left > 0) {
            return None;
        }
        if self
            .visited_by
            .as_ref()
            .is_some_and(|own| own[node as usize] == self.open_label)
        {
            return None;
        }
        let touches = (is_free == Some(true) && bit < self.legs.count).then_some(bit);
        if let Some(stop) = touches {
            self.legs.after(
                self.legs.time(from),
                &self.legs.at_node(open.node)[stop],
                stop,
            )?;
        }
        self.setup.extend(from, arc, node, to)?;
        new.free.clear();
        new.free.extend_from_slice(&open.free);
        if is_free == Some(true) {
            new.free[bit / 64] ^= 1 << (bit % 64);
        }
        (new.node, new.left) = (node, open.left - usize::from(touches.is_some()));
        new.prizes = open.prizes - touches.map_or(0, |stop| self.ways.prizes[stop]);
        self.new_bound = self.bound(to, touches)?;
        self.arrivals[self.states[0].left][0] += usize::from(touches.is_some());
        Some((0, arc))
    }

    #[inline]
    fn arrive(&mut self, labels: &mut Labels<N>, label: u32) -> Option<Key<N>> {
        let (new, count) = (&self.states[0], self.states.len() as u32);
        if new.node == self.setup.graph.sink {
            if self.setup.graph.is_within_limits(labels.row(label)) {
                self.offer(labels.row(label)[0], labels.arcs(label));
            }
            return None;
        }
        let (touched, position) = (
            self.legs.count - new.left,
            *self
                .positions
                .entry((new.node, new.free.clone()))
                .or_insert(count),
        );
        if position == count {
            self.states.push(new.clone());
        }
        labels.move_to(label, position);
        let (row, approx) = (labels.row(label), touched as f64);
        let is_dominated = labels.settled.dominate(position, row, 0, |_| true);
        let (time, new) = (self.legs.time(row), &self.states[0]);
        let exact = match self.visited_by.is_some() && self.legs.has_deadlines() {
            // It is best to be early, and to lack only stops that can wait.
            true => encode_float(
                2.0 * time
                    - new
                        .missing()
                        .map(|stop| self.legs.deadline(stop))
                        .sum::<f64>(),
            ),
            false => self.new_bound,
        };
        (!is_dominated).then_some(Key {
            approx,
            exact,
            tie: row[row.len() - 1],
        })
    }

    fn bytes(&self) -> usize {
        // A state also has its place in the table, and a list of settled labels.
        3 * size_of_val(&self.states[..]) + self.ways.bytes() + self.known.rivals.bytes()
    }
}
