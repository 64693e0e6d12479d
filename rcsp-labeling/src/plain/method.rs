//! Label setting as a method of the kernel: one backward tree for each weight, and then labels.

use rcsp_core::search::Problem;
use rcsp_core::{Stop, Weight};
use rcsp_kernel::Technique;
use rcsp_kernel::bounds::bounding_search::{BoundingScratch, BoundingSearch};
use rcsp_kernel::bounds::reduce;
use rcsp_kernel::bounds::shared_search::SharedSearch;
use rcsp_kernel::graph::direction::Direction;
use rcsp_kernel::method::{List, Method, Wanted};
use rcsp_kernel::prepared_graph::PreparedGraph;
use rcsp_kernel::proof::Flow;
use rcsp_kernel::state::QueryState;
use rcsp_kernel::weights::weighted_sum::single_columns;

use super::list::search_list;
use super::matrix::search_together;
use super::model::Pruning;
use super::search::{Scratch, search_up_to};
use crate::general::entry::GeneralSearch;

/// The method of [`Labeling`](crate::Labeling).
#[derive(Clone)]
pub struct LabelSetting;

impl Method for LabelSetting {
    type Scratch = Scratch;
    type LastStage = GeneralSearch<'static>;

    fn solve_plain(
        &self,
        search: &mut BoundingSearch<'_>,
        state: &mut QueryState<'_>,
        scratch: &mut Scratch,
    ) -> Flow {
        let regrow = state.techniques.uses(Technique::Completion);
        run(search, state, scratch, regrow, u32::MAX)
    }

    fn solve_list<C: Weight, R: Weight>(
        &self,
        graph: &PreparedGraph,
        problem: &Problem<'_, C, R>,
        wanted: Wanted<'_>,
        scratch: (&mut BoundingScratch, &mut Scratch),
    ) -> Option<List> {
        search_list(self, graph, problem, wanted, scratch)
    }

    fn solve_together(
        &self,
        search: &mut SharedSearch<'_>,
        scratch: &mut Scratch,
    ) -> Result<(), Stop> {
        search_together(search, scratch)
    }
}

/// Searches as [`LabelSetting`] does, but grows no tree twice, and gives up after `most_labels` labels.
pub fn try_briefly(
    search: &mut BoundingSearch<'_>,
    state: &mut QueryState<'_>,
    scratch: &mut Scratch,
    most_labels: u32,
) -> Flow {
    run(search, state, scratch, false, most_labels)
}

fn run(
    search: &mut BoundingSearch<'_>,
    state: &mut QueryState<'_>,
    scratch: &mut Scratch,
    regrow: bool,
    most_labels: u32,
) -> Flow {
    let columns = single_columns(state.width());
    let mut graph = reduce(search, &columns, state)?;
    // Grown again on the reduced graph, the trees are tighter and have paths to complete labels along.
    for multipliers in columns.iter().rev().filter(|_| regrow) {
        graph.grow(multipliers, Direction::Backward, state)?;
    }
    let newest: Vec<usize> = (graph.trees.len() - columns.len()..graph.trees.len()).collect();
    let mut pruning = Pruning::new(&graph, &newest, state);
    search_up_to(&mut pruning, graph.source, most_labels, state, scratch)
}
