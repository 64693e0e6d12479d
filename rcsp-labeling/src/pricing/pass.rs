//! The model for one pass of label setting over the rounded graph.

use std::marker::PhantomData;

use rcsp_kernel::graph::direction::Direction;
use rcsp_kernel::proof::{Exactness, Search};

use super::duplicates::Duplicates;
use super::graph::{COST, ORDER, RoundedGraph};
use super::pruning::Pruning;
use crate::elementary::label_walks::LabelWalks;
use crate::elementary::ng_memory::NgMemory;
use crate::label_setting::{Model, Visit};
use crate::labels::{Key, Labels};

/// A walk to the far end: its cost, its last label before that end, and its last arc.
pub(super) type Arrival = (i64, u32, u32);

pub(super) type GoesOn<'a> = &'a mut dyn FnMut(usize) -> bool;

/// An exact pass finds the cheapest ng-routes. In a heuristic one, labels remember every visit, but dominate each
/// other regardless.
pub(super) struct Pass<'a, E> {
    pub(super) graph: &'a RoundedGraph<'a>,
    pub(super) direction: Direction,
    pub(super) pruning: Pruning<'a>,
    pub(super) memory: &'a NgMemory,
    pub(super) walks: LabelWalks,
    pub(super) duplicates: Option<Duplicates>,
    pub(super) goal: u32,
    pub(super) cutoff: i64,
    pub(super) arrivals: Vec<Arrival>,
    /// What the search holds beside this pass.
    pub(super) other_bytes: usize,
    /// Gives the rivals their turn for a label with so many others at its node. Tells whether the pass is still needed.
    pub(super) goes_on: GoesOn<'a>,
    pub(super) exactness: PhantomData<E>,
}

impl<E: Exactness> Search for Pass<'_, E> {
    type Exactness = E;
}

impl<E: Exactness> Model<i64> for Pass<'_, E> {
    fn open(&mut self, labels: &Labels<i64>, label: u32, _: f64) -> Visit {
        if !(self.goes_on)(labels.settled.scanned(labels.node(label))) {
            return Visit::GiveUp;
        }
        if self.walks.cut(labels, label) {
            return Visit::Prune;
        }
        let row = labels.row(label);
        let steps = self.pruning.open(labels.node(label), row[ORDER], row[COST]);
        self.walks
            .open(self.memory, labels, label, !E::IS_EXACT, steps.len());
        Visit::Extend(steps)
    }

    #[inline]
    fn extend(
        &mut self,
        number: u32,
        from: &[i64],
        new: u32,
        to: &mut [i64],
    ) -> Option<(u32, u32)> {
        let (step, columns) = (self.pruning.step(number), &self.graph.columns);
        to[ORDER] = columns[ORDER].extend(self.direction, from[ORDER], step.amount, step.node)?;
        to[COST] = from[COST] + step.cost;
        for (at, column) in columns[..to.len()].iter().enumerate().skip(COST + 1) {
            let amount = column.amounts[step.arc as usize];
            to[at] = column.extend(self.direction, from[at], amount, step.node)?;
        }
        if step.node == self.goal {
            let cost = match self.direction {
                Direction::Forward => to[COST],
                Direction::Backward => to[COST] + columns[COST].first,
            };
            if cost < self.cutoff {
                self.arrivals.push((cost, self.walks.open_label, step.arc));
            }
            return None;
        }
        if !self.walks.memories.extend(self.memory, step.node, new) {
            return None;
        }
        let signature = self.walks.memories.signature(new);
        let (duplicates, pruning) = (self.duplicates.as_mut(), &mut self.pruning);
        if duplicates.is_some_and(|table| table.dominate(step.node, signature, to[COST], to[ORDER]))
            || !pruning.completes(number, step.node, signature, |column| to[column])
        {
            return None;
        }
        self.walks.add(new);
        Some((step.node, step.arc))
    }

    #[inline]
    fn arrive(&mut self, labels: &mut Labels<i64>, label: u32) -> Option<Key<i64>> {
        let (node, row) = (labels.node(label), labels.row(label));
        // A label that remembers nothing dominates by its row alone, and does so from the queue
        // already: it will be settled or dominated in its turn.
        if row.len() == COST + 1 && (!E::IS_EXACT || self.walks.memories.is_empty(label)) {
            let [least, _] = self.graph.columns[ORDER].range(self.direction, node);
            let value = Some(row[ORDER]).filter(|&value| value > least);
            self.pruning.filter.add_label(node, value, row[COST]);
        }
        Some(Key {
            approx: row[ORDER] as f64,
            exact: row[ORDER],
            tie: row[COST],
        })
    }

    #[inline]
    fn signature(&self, label: u32) -> u64 {
        if E::IS_EXACT {
            self.walks.memories.signature(label)
        } else {
            0
        }
    }

    #[inline]
    fn confirms(&self, _: &Labels<i64>, settled: u32, label: u32) -> bool {
        !E::IS_EXACT || self.walks.memories.is_subset(settled, label)
    }

    fn bytes(&self) -> usize {
        self.other_bytes + size_of_val(&self.arrivals[..]) + self.walks.bytes()
    }
}
