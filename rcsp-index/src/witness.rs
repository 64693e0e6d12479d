//! Looks for paths that make a shortcut needless.
//!
//! A witness avoids the node under trial, joins the shortcut's two ends, and is no worse in any
//! weight. The search may give up at any time: a shortcut too many is slow, never wrong.

use rcsp_core::Counters;
use rcsp_core::search::Budget;
use rcsp_kernel::NONE;
use rcsp_kernel::hierarchy::contraction::{Contraction, Neighbour, Trial, no_worse};
use rcsp_kernel::weights::encoding::Encoded;
use rcsp_labeling::internal::{Dominance, Key, Labels, Model, Visit};

use crate::potential::WitnessPotential;

/// A search gives up after expanding this many labels.
const MOST_LABELS: usize = 200;

#[derive(Default)]
pub(crate) struct Witnesses<N: Encoded> {
    labels: Labels<N>,
    /// For each node, the first candidate of the current tail that ends there, or `NONE`.
    first_candidate: Vec<u32>,
    potential: WitnessPotential,
}

impl<N: Encoded> Witnesses<N> {
    /// Marks the candidates that have a witness, with one label-setting search for each tail.
    pub(crate) fn discard_needless(
        &mut self,
        graph: &Contraction<'_, N>,
        avoided: u32,
        trial: &mut Trial<N>,
    ) {
        self.first_candidate
            .resize(graph.node_count() as usize, NONE);
        let nothing = vec![N::ZERO; graph.arithmetic().len()];
        if !trial.candidates.is_empty() {
            self.potential.survey(graph, avoided);
        }
        let mut start = 0;
        while let Some(&first) = trial.candidates.get(start) {
            let end = start
                + trial.candidates[start..]
                    .iter()
                    .take_while(|other| other.tail == first.tail)
                    .count();
            for at in (start..end).rev() {
                self.first_candidate[trial.candidates[at].head as usize] = at as u32;
            }
            let step = graph.arithmetic()[0].approx(trial.row(&first)[0]);
            let dominance = Dominance {
                skipped: 1,
                simd: true,
                ..Dominance::default()
            };
            self.labels.start(
                graph.node_count(),
                dominance,
                step,
                (first.tail, &nothing),
                f64::MIN,
            );
            let mut search = Search {
                graph,
                avoided,
                trial,
                span: start..end,
                first_candidate: &self.first_candidate,
                potential: &self.potential,
                allowance: 0.0,
                most: nothing.clone(),
                left: MOST_LABELS,
                arcs: &[],
            };
            search.tighten();
            // Without a budget, nothing stops the search.
            let _ = self.labels.run(
                &mut search,
                &mut Budget::default(),
                &mut Counters::default(),
            );
            for candidate in &trial.candidates[start..end] {
                self.first_candidate[candidate.head as usize] = NONE;
            }
            start = end;
        }
    }
}

struct Search<'a, 'g, N> {
    graph: &'a Contraction<'g, N>,
    avoided: u32,
    trial: &'a mut Trial<N>,
    span: std::ops::Range<usize>,
    first_candidate: &'a [u32],
    potential: &'a WitnessPotential,
    /// Nor can one whose cost plus its node's horizon is above this.
    allowance: f64,
    /// A label above this in any weight can be a witness to no candidate that is still needed.
    most: Vec<N>,
    /// How many more labels may be expanded.
    left: usize,
    arcs: &'a [Neighbour],
}

impl<N: Encoded> Search<'_, '_, N> {
    fn tighten(&mut self) {
        self.most.fill(-N::MAX);
        self.allowance = f64::NEG_INFINITY;
        for candidate in self.trial.candidates[self.span.clone()]
            .iter()
            .filter(|candidate| candidate.needed)
        {
            self.most
                .iter_mut()
                .zip(self.trial.row(candidate))
                .for_each(|(most, &value)| *most = value.max(*most));
            let cost = self.graph.arithmetic()[0].approx(self.trial.row(candidate)[0]);
            self.allowance = self
                .allowance
                .max(cost + self.potential.start(candidate.head));
        }
    }
}

impl<N: Encoded> Model<N> for Search<'_, '_, N> {
    #[inline]
    fn open(&mut self, labels: &Labels<N>, label: u32, key: f64) -> Visit {
        if self.left == 0 || key > self.allowance {
            return Visit::End;
        }
        if !no_worse(labels.row(label), &self.most) {
            return Visit::Drop;
        }
        self.left -= 1;
        self.arcs = self.graph.outgoing(labels.node(label));
        Visit::Expand(0..self.arcs.len() as u32)
    }

    #[inline]
    fn extend(&mut self, position: u32, from: &[N], _: u32, to: &mut [N]) -> Option<(u32, u32)> {
        let Neighbour { node, arc } = self.arcs[position as usize];
        let terms = from
            .iter()
            .zip(self.graph.row(arc))
            .zip(self.graph.arithmetic());
        for ((to, &most), ((&from, &value), arithmetic)) in to.iter_mut().zip(&self.most).zip(terms)
        {
            *to = Some(arithmetic.add(from, value)).filter(|&sum| sum <= most)?;
        }
        let key = self.graph.arithmetic()[0].approx(to[0]) + self.potential.bound(node);
        (node != self.avoided && key <= self.allowance).then_some((node, arc))
    }

    #[inline]
    fn place(&mut self, labels: &mut Labels<N>, label: u32) -> Option<Key<N>> {
        let (node, row) = (labels.node(label), labels.row(label));
        let mut found = false;
        for at in self.first_candidate[node as usize] as usize..self.span.end {
            let candidate = self.trial.candidates[at];
            if candidate.head != node {
                break;
            }
            if candidate.needed && no_worse(row, self.trial.row(&candidate)) {
                (self.trial.candidates[at].needed, found) = (false, true);
            }
        }
        if found {
            self.tighten();
        }
        Some(Key {
            approx: self.graph.arithmetic()[0].approx(row[0]) + self.potential.bound(node),
            exact: row[0],
            tie: row[row.len() - 1],
        })
    }
}
