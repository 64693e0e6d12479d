//! Closes the gap between the Lagrangian bound and the best path, by label setting.
//!
//! The optimum is usually just above the bound, while both the nodes and the labels that survive
//! multiply with the distance from it. So both stages first take a trial bound, and raise it on failure.

use std::iter::successors;

use rcsp_core::search::{Outcome, Problem};
use rcsp_core::{Error, Stop, Weight};
use rcsp_kernel::bounds::bounding_search::BoundingSearch;
use rcsp_kernel::bounds::reduced_graph::ReducedGraph;
use rcsp_kernel::bounds::shared_search::SharedSearch;
use rcsp_kernel::method::Method;
use rcsp_kernel::proof::Flow;
use rcsp_kernel::state::QueryState;
use rcsp_kernel::weights::weighted_sum::{single_columns, whole};
use rcsp_kernel::{Technique, Techniques};
use rcsp_labeling::internal::{
    Options, Scratch, search_general, search_reduced_graph, search_together,
};

use crate::dual::Dual;
use crate::maximise;

/// How near its best the dual value is brought, as a ratio. Nearer takes more trees and leaves less to
/// search; trees are dear on the whole graph, and cheap on the reduced one.
pub(crate) const WHOLE_GRAPH_TOLERANCE: f64 = 0.02;
const REDUCED_GRAPH_TOLERANCE: f64 = 0.001;
/// The trial bounds that the graph is reduced for, as ratios above the dual value: the first, how they
/// grow, and the most. Lower ones leave smaller graphs, and more often leave the optimum out.
const FIRST_MARGIN: f64 = 0.008;
const MARGIN_GROWTH: f64 = 3.5;
const LAST_MARGIN: f64 = 0.5;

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
        if search.is_goal_directed() {
            let last = [maximise::on_whole_graph(
                &mut dual,
                search,
                state,
                WHOLE_GRAPH_TOLERANCE,
            )?];
            let tries = state.techniques.uses(Technique::Guessing);
            let margins = successors(Some(FIRST_MARGIN), |margin| Some(margin * MARGIN_GROWTH));
            for margin in margins.take_while(|&margin| tries && margin <= LAST_MARGIN) {
                let trial = (dual.ceiling.max(state.lower_bound as f64) * (1.0 + margin)) as u64;
                if trial >= state.upper_bounds[0] {
                    break;
                }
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
        search_general(problem, Options::new(techniques))
    }

    fn solve_together(
        &self,
        search: &mut SharedSearch<'_>,
        scratch: &mut Scratch,
    ) -> Result<(), Stop> {
        search_together(search, scratch)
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
    search_reduced_graph(&graph, &trees, state, scratch)
}

/// Finishes the dual maximisation, and returns the positions of the trees to prune labels by.
pub(crate) fn grow_pruning_trees(
    graph: &mut ReducedGraph<'_>,
    dual: &mut Dual,
    state: &mut QueryState<'_>,
) -> Flow<Vec<usize>> {
    maximise::on_reduced_graph(dual, graph, state, REDUCED_GRAPH_TOLERANCE)?;
    graph.pruning_trees(&whole(&dual.multipliers), state)
}
