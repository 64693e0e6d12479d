//! Closes the gap between the Lagrangian bound and the best path, by label setting.

use rcsp_core::Stop;
use rcsp_kernel::Technique;
use rcsp_kernel::bounds::bounding_search::BoundingSearch;
use rcsp_kernel::bounds::reduce;
use rcsp_kernel::bounds::reduced_graph::ReducedGraph;
use rcsp_kernel::bounds::shared_search::SharedSearch;
use rcsp_kernel::method::{Method, ShortestPath};
use rcsp_kernel::proof::Flow;
use rcsp_kernel::state::QueryState;
use rcsp_kernel::trial::Schedule;
use rcsp_kernel::weights::weighted_sum::{single_columns, whole};
use rcsp_labeling::internal::{GeneralSearch, Scratch, search_reduced_graph, search_together};

use crate::dual::Dual;
use crate::lanes::corrected;
use crate::maximise::{from_scratch, on_reduced_graph, on_whole_graph};

/// How near its best the dual value is brought, as a ratio. Nearer takes more trees and leaves less to
/// search; trees are dear on the whole graph, and cheap on the reduced one.
pub(crate) const WHOLE_GRAPH_TOLERANCE: f64 = 0.02;
const REDUCED_GRAPH_TOLERANCE: f64 = 0.001;
/// The trial bounds that the graph is reduced for.
const TRIALS: Schedule = Schedule {
    first: 0.008,
    last: 0.5,
    growth: 3.5,
    most_rise: f64::INFINITY,
};

/// The method of [`Lagrange`](crate::Lagrange): dual maximisation, and then label setting pruned by its trees.
#[derive(Clone, Debug)]
pub struct CloseGap;

impl Method for CloseGap {
    type Scratch = Scratch;
    type LastStage = GeneralSearch<'static>;

    fn solve_plain(
        &self,
        search: &mut BoundingSearch<'_>,
        state: &mut QueryState<'_>,
        scratch: &mut Scratch,
    ) -> Flow {
        let (mut dual, mut trees) = (Dual::new(state), single_columns(state.width()));
        if search.is_goal_directed() {
            let last = on_whole_graph(&mut dual, search, state, WHOLE_GRAPH_TOLERANCE)?;
            let last = [last];
            let least =
                |dual: &Dual, state: &QueryState<'_>| dual.ceiling.max(state.lower_bound as f64);
            for step in TRIALS.steps(least(&dual, state)) {
                let trial = (least(&dual, state) + step) as u64;
                if trial >= state.upper_bounds[0] || !state.techniques.uses(Technique::Guessing) {
                    break;
                }
                state.with_trial_bound(trial.saturating_add(1), |state| {
                    close(reduce(search, &last, state)?, &mut dual, state, scratch)
                })?;
            }
            // Without a path to beat, only the limits keep the search near the two ends.
            if state.upper_bounds[0] < u64::MAX {
                trees = last.into();
            }
        }
        close(reduce(search, &trees, state)?, &mut dual, state, scratch)
    }

    fn maximise(
        &self,
        shortest_path: ShortestPath<'_>,
        state: &mut QueryState<'_>,
        tolerance: f64,
    ) -> Flow {
        from_scratch(shortest_path, state, tolerance)
    }

    fn solve_together(
        &self,
        search: &mut SharedSearch<'_>,
        scratch: &mut Scratch,
    ) -> Result<(), Stop> {
        corrected::search_together(search)?;
        search_together(search, scratch)
    }
}

/// Closes the gap on one reduced graph. It ends only with a proof, or when the budget runs out.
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
    on_reduced_graph(dual, graph, state, REDUCED_GRAPH_TOLERANCE)?;
    graph.pruning_trees(&whole(&dual.multipliers), state)
}
