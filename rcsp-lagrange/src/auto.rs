//! The method of `Auto` and of `Index` for plain problems: Lagrangian relaxation, with label setting to close
//! the gap. Label setting gets two brief tries first: from both ends, and on a small network with trees.

use rcsp_core::search::{Outcome, Problem};
use rcsp_core::{Stop, Weight};
use rcsp_kernel::bounds::bounding_search::{BoundingScratch, BoundingSearch};
use rcsp_kernel::bounds::shared_search::SharedSearch;
use rcsp_kernel::method::{List, Method, ShortestPath, Wanted};
use rcsp_kernel::prepared_graph::PreparedGraph;
use rcsp_kernel::proof::Flow;
use rcsp_kernel::state::QueryState;
use rcsp_kernel::{Technique, Techniques};
use rcsp_labeling::internal::{GeneralSearch, Scratch, search_list, try_both_ends, try_briefly};

use crate::gap::CloseGap;

/// Up to this many nodes, label setting often ends before the multipliers would be found. On larger
/// networks its trees alone cost more than that saves.
const SMALL_NETWORK: u32 = 1200;
/// The brief try gives up after this many labels for the cost and for each resource. More would settle more queries,
/// and waste more on the others.
const LABELS_PER_COLUMN: u32 = 300;

/// The fastest exact method.
#[derive(Clone, Debug)]
pub struct Fastest;

impl Method for Fastest {
    type Scratch = Scratch;
    type LastStage = GeneralSearch<'static>;

    fn try_first<C: Weight, R: Weight>(
        &self,
        problem: &Problem<'_, C, R>,
        techniques: Techniques,
    ) -> Option<Outcome<C>> {
        let is_on = techniques.uses(Technique::Bidirectional);
        is_on.then(|| try_both_ends(problem, true))?
    }

    fn solve_plain(
        &self,
        search: &mut BoundingSearch<'_>,
        state: &mut QueryState<'_>,
        scratch: &mut Scratch,
    ) -> Flow {
        if search.node_count() <= SMALL_NETWORK {
            let most_labels = LABELS_PER_COLUMN.saturating_mul(state.width() as u32);
            try_briefly(search, state, scratch, most_labels)?;
        }
        CloseGap.solve_plain(search, state, scratch)
    }

    fn maximise(
        &self,
        shortest_path: ShortestPath<'_>,
        state: &mut QueryState<'_>,
        tolerance: f64,
    ) -> Flow {
        CloseGap.maximise(shortest_path, state, tolerance)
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
        CloseGap.solve_together(search, scratch)
    }
}
