//! The spur search: the cheapest way to finish a suffix without touching it again.
//!
//! It is label setting backward, with the cheapest prefix that fits as its potential. That is exact
//! unless the prefix crosses the suffix, so most searches walk straight to the source. One that is caught
//! in a dead end sees each of its nodes about once, since a label with a cycle is dominated.
//!
//! Where many paths tie, only a search that heads for the source ends soon. So of equal labels, the one with the
//! earliest prefix goes on, and float costs that differ only by the order of their additions count as equal.

use fixedbitset::FixedBitSet;
use rcsp_core::Stop;
use rcsp_kernel::bounds::reduced_graph::ReducedGraph;
use rcsp_kernel::extension::Extension;
use rcsp_kernel::meter::Meter;
use rcsp_kernel::proof::{Exact, Search};
use rcsp_kernel::state::QueryState;
use rcsp_kernel::weights::encoding::Encoded;
use rcsp_kernel::weights::scaling::Scaling;

use super::prefixes::Prefixes;
use crate::dominance::settled::Dominance;
use crate::label_setting::{Model, Visit, set_labels};
use crate::labels::{Key, Labels};

/// The model of a spur search. Its arcs are positions in the graph's backward star, and its rows are those of
/// [`Extension::backward`].
pub(super) struct Spur<'a, N> {
    graph: &'a ReducedGraph<'a>,
    prefixes: &'a Prefixes<N>,
    pub(super) extension: Extension<'a, N>,
    scaling: &'a Scaling,
    trial: u64,
    /// The nodes of the suffix.
    pub(super) taken: FixedBitSet,
    /// The cost that the search has come to, and the greatest that ties with it.
    level: [N; 2],
    /// The least cost of a path through each label, and the prefix of the newest.
    least_costs: Vec<N>,
    prefix: u32,
    at_source: Option<u32>,
}

impl<'a, N: Encoded> Spur<'a, N> {
    pub(super) fn new(
        graph: &'a ReducedGraph<'a>,
        prefixes: &'a Prefixes<N>,
        state: &QueryState<'a>,
    ) -> Self {
        Self {
            graph,
            prefixes,
            extension: state.extension(),
            scaling: state.scaling(0),
            trial: state.upper_bounds[0],
            taken: FixedBitSet::with_capacity(graph.node_count() as usize),
            level: [N::ZERO; 2],
            least_costs: Vec::new(),
            prefix: 0,
            at_source: None,
        }
    }

    /// Says that no path which is sought from now on costs less than `level`.
    pub(super) fn set_level(&mut self, level: N) {
        self.level = [level, self.scaling.last_tie(level, self.graph.node_count())];
    }

    /// Puts an arc before a suffix, and returns a lower bound on the cost of any path that ends so.
    /// `None` if there is no such path within the upper bounds.
    #[inline]
    pub(super) fn prepend(&mut self, after: &[N], position: u32, before: &mut [N]) -> Option<N> {
        let arc = self.graph.backward.arc(position);
        if self.taken.contains(arc.other as usize) {
            return None;
        }
        self.extension.backward(after, arc.id, before)?;
        let prefix;
        (prefix, self.prefix) = self.prefixes.cheapest(arc.other, before)?;
        let cost = self.extension.arithmetic(0).add(prefix, before[0]);
        let [level, last_tie] = self.level;
        (cost <= self.extension.limits[0] && self.scaling.scaled(cost) <= self.trial)
            .then_some(if cost <= last_tie { level } else { cost })
    }

    /// The cost of the cheapest path that ends with the suffix from `node`, and its other arcs, last first.
    pub(super) fn search(
        &mut self,
        node: u32,
        row: &[N],
        labels: &mut Labels<N>,
        meter: &mut Meter<'_>,
    ) -> Result<Option<(N, Vec<u32>)>, Stop> {
        // Labels at one node do not come out in the order of their own cost, so that is compared too.
        let (nodes, step) = (self.graph.node_count(), self.graph.typical[0]);
        labels.start(nodes, Dominance::default(), step, (node, row), 0.0);
        (self.at_source, self.least_costs) = (None, vec![self.level[0]]);
        set_labels(labels, self, meter)?;
        Ok(self
            .at_source
            .map(|label| (self.level[0], labels.arcs(label))))
    }
}

impl<N> Search for Spur<'_, N> {
    type Exactness = Exact;
}

impl<N: Encoded> Model<N> for Spur<'_, N> {
    #[inline]
    fn open(&mut self, labels: &Labels<N>, label: u32, _: f64) -> Visit {
        if self.least_costs[label as usize] > self.level[1] {
            self.set_level(self.least_costs[label as usize]);
        }
        if labels.node(label) == self.graph.source {
            self.at_source = Some(label);
            return Visit::PruneAll;
        }
        Visit::Extend(self.graph.backward.positions(labels.node(label)))
    }

    #[inline]
    fn extend(&mut self, position: u32, from: &[N], new: u32, to: &mut [N]) -> Option<(u32, u32)> {
        let least_cost = self.prepend(from, position, to)?;
        self.least_costs.truncate(new as usize);
        self.least_costs.push(least_cost);
        Some((self.graph.backward.arc(position).other, position))
    }

    #[inline]
    fn arrive(&mut self, _: &mut Labels<N>, label: u32) -> Option<Key<N>> {
        let least_cost = self.least_costs[label as usize];
        Some(Key {
            approx: self.scaling.scaled(least_cost) as f64,
            exact: least_cost,
            tie: N::from_i64(self.prefix.into()),
        })
    }
}
