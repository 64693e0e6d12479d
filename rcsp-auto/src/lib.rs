//! The policy of `Auto` and of `Index`: which method takes which problem. **This crate has no public
//! API**: it serves those two, which pin its exact version. Depend on `rcsp-solvers` instead.
//!
//! | problem | method |
//! | --- | --- |
//! | plain, on a small network | label setting for a few labels, and then as below |
//! | plain | Lagrangian relaxation, with label setting to close the gap |
//! | windows, or negative values without a negative cycle | reduced to a plain problem |
//! | a front or the k cheapest paths of any of those | label setting, pruned by weighted trees |
//! | anything else | general label setting |

use rcsp_core::search::{Goal, Outcome, Outcomes, Problem};
use rcsp_core::{Error, Stop, Weight};
use rcsp_kernel::bounds::bounding_search::{BoundingScratch, BoundingSearch};
use rcsp_kernel::bounds::shared_search::SharedSearch;
use rcsp_kernel::method::{List, Method, Wanted};
use rcsp_kernel::prepared_graph::PreparedGraph;
use rcsp_kernel::proof::Flow;
use rcsp_kernel::state::QueryState;
use rcsp_kernel::{Techniques, driver};
#[doc(hidden)]
pub use rcsp_labeling::internal::FEATURES;
use rcsp_labeling::internal::{
    self, Options, Scratch, search_general, search_list, search_together, try_briefly,
};
use rcsp_lagrange::internal::CloseGap;

/// Up to this many nodes, label setting often ends before the multipliers would be found. On larger
/// networks its trees alone cost more than that saves.
const SMALL_NETWORK: u32 = 1200;
/// It gives up after this many labels for each column. More would settle more queries, and waste more
/// on the others.
const LABELS_A_COLUMN: u32 = 300;

#[doc(hidden)]
#[derive(Debug)]
pub struct Policy;

impl Method for Policy {
    type Scratch = Scratch;

    fn solve_plain(
        &self,
        search: &mut BoundingSearch<'_>,
        state: &mut QueryState<'_>,
        scratch: &mut Scratch,
    ) -> Flow {
        if search.node_count() <= SMALL_NETWORK {
            let most_labels = LABELS_A_COLUMN.saturating_mul(state.width() as u32);
            try_briefly(search, state, scratch, most_labels)?;
        }
        CloseGap.solve_plain(search, state, scratch)
    }

    fn solve_rest<C: Weight, R: Weight>(
        &self,
        problem: &Problem<'_, C, R>,
        techniques: Techniques,
    ) -> Result<Outcome<C>, Error> {
        search_general(problem, Options::new(techniques))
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

#[doc(hidden)]
pub fn search_many<C: Weight, R: Weight>(
    problem: &Problem<'_, C, R>,
    goal: &Goal<C>,
    techniques: Techniques,
) -> Result<Outcomes, Error> {
    driver::search_list(Policy, techniques, problem, goal).map_or_else(
        || internal::search_many(problem, goal, Options::new(techniques)),
        Ok,
    )
}
