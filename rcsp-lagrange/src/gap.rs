//! Closes the gap between the Lagrangian bound and the best path, by label setting.
//!
//! The optimum is usually just above the bound, while both the nodes and the labels that survive
//! multiply with the distance from it. So both stages first take a trial bound, and raise it on failure.

use std::ops::ControlFlow::Continue;

use rcsp_core::search::{Outcome, Problem};
use rcsp_core::{Error, Weight};
use rcsp_kernel::bounds::bounding_search::BoundingSearch;
use rcsp_kernel::bounds::reduced_graph::ReducedGraph;
use rcsp_kernel::driver::Method;
use rcsp_kernel::proof::Flow;
use rcsp_kernel::state::QueryState;
use rcsp_kernel::weights::weighted_sum::single_columns;
use rcsp_kernel::{Technique, Techniques};
use rcsp_labeling::internal::{Scratch, search_general, search_reduced_graph};

use crate::dual::{Dual, whole};
use crate::maximise;

/// How near its best the dual value is brought, as a ratio. Nearer takes more trees and leaves less to
/// search; trees are dear on the whole graph, and cheap on the reduced one.
pub(crate) const WHOLE_GRAPH_TOLERANCE: f64 = 0.02;
const REDUCED_GRAPH_TOLERANCE: f64 = 0.001;
/// The trial bounds that the graph is reduced for, as ratios above the dual value. Lower ones leave
/// smaller graphs, and more often leave the optimum out.
const REDUCTION_MARGINS: [f64; 2] = [0.008, 0.03];
/// The first trial bound of label setting, as a ratio above the lower bound, and how that step grows.
/// Smaller steps overshoot the optimum less, and repeat the search more often.
const FIRST_STEP: f64 = 0.002;
const STEP_GROWTH: f64 = 1.5;
/// The ratio between the best multiplier and its neighbours. A larger one prunes the labels that are
/// far from their share of a resource, and a smaller one those that are near it.
const SPREAD: f64 = 1.5;

/// Dual maximisation, and then label setting pruned by its trees.
#[derive(Debug)]
pub struct CloseGap;

impl Method for CloseGap {
    type Scratch = Scratch;

    fn solve_plain(
        &self,
        search: &mut BoundingSearch<'_>,
        state: &mut QueryState<'_>,
        scratch: &mut Scratch,
    ) -> Flow {
        let (mut dual, mut trees) = (Dual::new(state), single_columns(state.width()));
        if search.has_landmarks() {
            let last = [maximise::on_whole_graph(
                &mut dual,
                search,
                state,
                WHOLE_GRAPH_TOLERANCE,
            )?];
            let tries = state.techniques.uses(Technique::Guessing);
            for margin in REDUCTION_MARGINS.into_iter().filter(|_| tries) {
                let trial = (dual.ceiling.max(state.lower_bound as f64) * (1.0 + margin)) as u64;
                state.with_trial_bound(trial.saturating_add(1), |state| {
                    close(search.reduce(&last, state)?, &mut dual, state, scratch)
                })?;
            }
            // Without a path to beat, only the limits keep the search near the two ends.
            if state.upper_bounds[0] < u64::MAX {
                trees = last.into();
            }
        }
        close(search.reduce(&trees, state)?, &mut dual, state, scratch)
    }

    fn solve_rest<C: Weight, R: Weight>(
        &self,
        problem: &Problem<'_, C, R>,
        techniques: Techniques,
    ) -> Result<Outcome<C>, Error> {
        search_general(problem, techniques, None)
    }
}

/// Ends only with a proof, or when the budget runs out.
fn close(
    mut graph: ReducedGraph<'_>,
    dual: &mut Dual,
    state: &mut QueryState<'_>,
    scratch: &mut Scratch,
) -> Flow {
    let trees = grow_pruning_trees(&mut graph, dual, state)?;
    let first_bound = state.lower_bound as f64;
    let mut step = (first_bound * FIRST_STEP).max(1.0);
    while state.techniques.uses(Technique::Guessing)
        && step < first_bound
        && state.lower_bound as f64 + STEP_GROWTH * step < state.upper_bounds[0] as f64
    {
        state.with_trial_bound(state.lower_bound + step as u64, |state| {
            search_reduced_graph(&graph, &trees, state, scratch)
        })?;
        step *= STEP_GROWTH;
    }
    search_reduced_graph(&graph, &trees, state, scratch)
}

/// Finishes the dual maximisation, and returns the positions of the trees to prune labels by.
pub(crate) fn grow_pruning_trees(
    graph: &mut ReducedGraph<'_>,
    dual: &mut Dual,
    state: &mut QueryState<'_>,
) -> Flow<Vec<usize>> {
    maximise::on_reduced_graph(dual, graph, state, REDUCED_GRAPH_TOLERANCE)?;
    let (best, mut wanted) = (&dual.multipliers, Vec::new());
    if state.techniques.uses(Technique::LagrangianPruning) {
        wanted.push(whole(best));
        // A label that has used more or less than its share of a resource is bounded best by a higher
        // or lower multiplier, so the best ones get neighbours on both sides.
        for resource in (0..best.len()).filter(|&resource| best[resource] > 0.0) {
            for factor in [SPREAD, 1.0 / SPREAD] {
                let mut neighbour = best.clone();
                neighbour[resource] *= factor;
                wanted.push(whole(&neighbour));
            }
        }
    }
    wanted.extend(single_columns(state.width()).into_iter().rev());
    let mut trees = Vec::new();
    for multipliers in wanted {
        trees.push(graph.backward_tree(&multipliers, state)?);
    }
    Continue(trees)
}
