//! A search under eight fixed pairs of multipliers at once, for at most one resource. The index and matrices use it.
//!
//! `lengths` chooses the multipliers and adds in vector lanes. The `distances` to the target in all lanes give a
//! Lagrangian `bound` for any label. The `model` then sets labels in the order of that bound, along the few `arcs` that
//! it admits. An index has its own way to those distances, and without one they are `corrected`.

#![allow(missing_docs, missing_debug_implementations, reason = "not public API")]

pub mod arcs;
pub mod bound;
pub(crate) mod corrected;
pub mod distances;
pub mod lengths;
mod model;

use std::ops::ControlFlow::Continue;

use rcsp_kernel::Technique;
use rcsp_kernel::bounds::shared_search::SharedQuery;
use rcsp_kernel::proof::{Flow, Proof, proved};
use rcsp_kernel::state::QueryState;
use rcsp_kernel::trial::Schedule;
use rcsp_kernel::weights::encoding::I256;
use rcsp_kernel::weights::encoding::Rows;
use rcsp_kernel::weights::weighted_sum::whole;
use rcsp_labeling::internal::Labels;

use self::arcs::Arcs;
use self::bound::{LagrangianBound, MOST_EXACT};
use self::distances::Distances;
use self::lengths::{FAR, LANES, Multipliers};
use self::model::Shared;

/// The trial bounds. A step that is too short repeats the search. One that is too long expands no more labels, but
/// makes more.
const TRIALS: Schedule = Schedule {
    first: 0.006,
    last: f64::INFINITY,
    growth: 2.0,
    most_rise: f64::INFINITY,
};
/// The query gives up after expanding 2000 labels, and one more for each 8 arcs of the core. By then it has spent
/// more than it takes to find multipliers of its own, which prune better.
const MOST_LABELS: (usize, usize) = (2000, 8);
/// A cheapest way is given up after so many arcs, since it may have run into a cycle of no cost.
const MOST_ARCS: usize = 1024;

#[derive(Default)]
pub struct Scratch {
    in_64_bits: Option<Labels<i64>>,
    in_256_bits: Option<Labels<I256>>,
}

/// Whether the techniques that this search stands for are switched on.
pub fn is_on(state: &QueryState<'_>) -> bool {
    state.techniques.uses(Technique::LagrangianPruning)
        && state.techniques.uses(Technique::Guessing)
}

/// Runs [`search`] for each of some `queries` with the same `target`.
pub fn search_each(
    arcs: &mut Arcs<'_, impl Distances>,
    target: u32,
    queries: &mut [SharedQuery<'_>],
    scratch: &mut Scratch,
) {
    let mut tree = vec![None; arcs.graph.node_count() as usize];
    for SharedQuery { end, state, flow } in queries {
        // Where the limit does not bind, the cheapest way meets the bound, and no label is needed.
        let least_amount = arcs.distances.from(*end).0[LANES - 1] as u64;
        if state
            .upper_bounds
            .last()
            .is_some_and(|&most| least_amount <= most)
            && let Some(path) = cheapest_way(arcs, [*end, target], &mut tree)
        {
            *flow = state.offer(&path);
        }
        if flow.is_continue() {
            *flow = search(arcs, [*end, target], state, scratch);
        }
    }
}

/// Follows arcs that are no detour in the cost. The `tree` keeps each node's arc and its head for the next source.
fn cheapest_way(
    arcs: &mut Arcs<'_, impl Distances>,
    [mut node, target]: [u32; 2],
    tree: &mut [Option<(u32, u32)>],
) -> Option<Vec<u32>> {
    let mut path = Vec::new();
    arcs.start(0);
    while node != target && path.len() < MOST_ARCS {
        let next = &mut tree[node as usize];
        if next.is_none() {
            *next = arcs
                .of(node, 0, 0)
                .next()
                .map(|at| (arcs.at(at).id, arcs.at(at).head));
        }
        let arc;
        (arc, node) = (*next)?;
        path.push(arc);
    }
    (node == target).then_some(path)
}

/// Searches between two nodes of the query's graph. If it ends without a conclusion, `state` keeps its best path and its
/// bound.
pub fn search(
    arcs: &mut Arcs<'_, impl Distances>,
    [source, target]: [u32; 2],
    state: &mut QueryState<'_>,
    scratch: &mut Scratch,
) -> Flow {
    let (hierarchy, distances) = (state.hierarchy, &arcs.distances);
    let bound = LagrangianBound::new(arcs.multipliers, state);
    let from_source = distances.from(source);
    let (least, lane) = (bound.of(&[0], from_source), bound.best_lane(from_source));
    if least > state.upper_bounds[0] as f64 {
        return proved(Proof::BoundsMeet);
    }
    report(arcs.multipliers, lane, state);
    state.raise_lower_bound(least as u64)?;
    // There may be no path at all, which one tree shows sooner than labels do.
    if from_source.0[0] == FAR {
        return Continue(());
    }
    arcs.start(lane);
    let mut shared = Shared {
        arcs,
        ends: [source, target],
        bound,
        labels_left: MOST_LABELS.0 + hierarchy.core_arc_count() / MOST_LABELS.1,
    };
    let mut flow = Continue(());
    for step in TRIALS.steps(least.max(state.scaling(0).typical)) {
        if flow.is_break() || shared.labels_left == 0 || least + step > MOST_EXACT as f64 {
            break;
        }
        flow = state.with_trial_bound((least + step) as u64, |state| match state.rows() {
            Rows::I64(_) => model::search(&mut shared, &mut scratch.in_64_bits, state),
            Rows::I256(_) => model::search(&mut shared, &mut scratch.in_256_bits, state),
        });
    }
    state.meter.counters.nodes_scanned += shared.arcs.lists() as u64;
    flow
}

/// Makes the multipliers of a `lane` those of the answer.
fn report(multipliers: &Multipliers, lane: usize, state: &mut QueryState<'_>) {
    if state.width() > 1 {
        let ratio = f64::from(multipliers.on_amount[lane]) / f64::from(multipliers.on_cost[lane]);
        state.best_multipliers = whole(&[ratio]);
        state.multipliers = vec![ratio * state.scaling(0).unit() / state.scaling(1).unit()];
    }
}
