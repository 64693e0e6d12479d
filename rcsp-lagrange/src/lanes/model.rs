//! Label setting below a trial bound, in the order of the best Lagrangian bound.
//!
//! Labels at a node do not come in the order of their costs, so dominance compares those too. A label that
//! dominates another has no higher bound, so on some optimal path there is always a label in the queue whose key
//! is at most the optimum.

use std::ops::ControlFlow::Continue;

use multiversion::multiversion;
use rcsp_kernel::extension::Extension;
use rcsp_kernel::proof::{Exact, Flow, Proof, Search, proved, within_budget};
use rcsp_kernel::state::QueryState;
use rcsp_kernel::weights::encoding::Encoded;
use rcsp_labeling::internal::{Dominance, Key, Labels, Model, ScaledTotals, Visit, set_labels};

use super::arcs::Arcs;
use super::bound::LagrangianBound;
use super::distances::Distances;
use super::lengths::LANES;

/// What the searches of one query share.
pub(super) struct Shared<'s, 'a, D> {
    pub(super) arcs: &'s mut Arcs<'a, D>,
    pub(super) ends: [u32; 2],
    pub(super) bound: LagrangianBound,
    /// How many more labels may be expanded.
    pub(super) labels_left: usize,
}

/// Sets labels up to the upper bound. It ends without a conclusion if it may expand no more of them.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn search<'s, 'a, 'q, N: Encoded, D: Distances>(
    shared: &mut Shared<'s, 'a, D>,
    labels: &mut Option<Labels<N>>,
    state: &mut QueryState<'q>,
) -> Flow {
    let (extension, source, most) = (state.extension(), shared.ends[0], state.upper_bounds[0]);
    let Shared { arcs, bound, .. } = &*shared;
    let key = bound.of(&[0], arcs.distances.from(source));
    let slacks = bound.slacks(&[0], arcs.distances.from(source), most);
    let (labels, nodes) = (labels.get_or_insert_default(), arcs.graph.node_count());
    let first = (source, &extension.first_row[..]);
    let step = (most as f64 - key) / 4.0;
    labels.start(nodes, Dominance::default(), step, first, key);
    let mut meter = state.meter.clone();
    let mut model = LaneModel {
        first_slack: slacks[arcs.lane],
        shared,
        extension,
        scaled: ScaledTotals::new(state),
        state,
        slacks,
        key,
        flow: Continue(()),
    };
    let ended = set_labels(labels, &mut model, &mut meter);
    let flow = model.flow;
    state.meter.counters = meter.counters;
    flow?;
    within_budget(ended)?.map_or(Continue(()), |exhausted| {
        proved(Proof::Exhausted(exhausted))
    })
}

struct LaneModel<'p, 's, 'a, 'q, N, D> {
    shared: &'p mut Shared<'s, 'a, D>,
    state: &'p mut QueryState<'q>,
    extension: Extension<'q, N>,
    scaled: ScaledTotals<'q>,
    /// The source's slack in the lane of the lists. Slack only shrinks along a path, rounding aside.
    first_slack: i32,
    /// The slacks of the open label, and the key of its last extension.
    slacks: [i32; LANES],
    key: f64,
    /// A path that is offered may conclude the query.
    flow: Flow,
}

impl<N, D> Search for LaneModel<'_, '_, '_, '_, N, D> {
    type Exactness = Exact;
}

impl<N: Encoded, D: Distances> Model<N> for LaneModel<'_, '_, '_, '_, N, D> {
    #[inline(always)]
    fn open(&mut self, labels: &Labels<N>, label: u32, key: f64) -> Visit {
        let (most, shared) = (self.state.upper_bounds[0], &mut *self.shared);
        // The key is a lower bound on the label's final cost, and none in the queue is smaller.
        if key > most as f64 {
            return Visit::PruneAll;
        }
        if self.flow.is_break() || shared.labels_left == 0 {
            return Visit::GiveUp;
        }
        shared.labels_left -= 1;
        let (arcs, bound) = (&mut shared.arcs, &shared.bound);
        let node = labels.node(label);
        self.scaled.set(labels.row(label));
        self.slacks = bound.slacks(&self.scaled.values, arcs.distances.from(node), most);
        Visit::Extend(arcs.of(node, self.slacks[arcs.lane], self.first_slack))
    }

    #[inline(always)]
    fn extend(&mut self, position: u32, from: &[N], _: u32, to: &mut [N]) -> Option<(u32, u32)> {
        let Shared { arcs, bound, .. } = &*self.shared;
        let arc = Some(arcs.at(position)).filter(|arc| arc.is_within(&self.slacks))?;
        self.extension.forward(from, arc.id, to)?;
        self.scaled.set(to);
        self.key = bound.of(&self.scaled.values, arcs.distances.from(arc.head));
        (self.key <= self.state.upper_bounds[0] as f64).then_some((arc.head, arc.id))
    }

    #[inline(always)]
    fn arrive(&mut self, labels: &mut Labels<N>, label: u32) -> Option<Key<N>> {
        if labels.node(label) != self.shared.ends[1] {
            // Of equal bounds, the one that has come furthest is the nearest to a path.
            let row = labels.row(label);
            return Some(Key {
                approx: self.key,
                exact: -row[0],
                tie: row[row.len() - 1],
            });
        }
        if self.flow.is_continue() {
            self.flow = self.state.offer(&labels.arcs(label));
        }
        self.extension.limits[0] = N::from_i256(self.state.limits[0]);
        None
    }

    fn bytes(&self) -> usize {
        self.shared.arcs.bytes()
    }
}
