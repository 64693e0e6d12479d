//! How the index searches: by its own query where it can, and otherwise by the solver behind it.

use std::sync::Arc;

use rcsp_core::search::Problem;
use rcsp_core::{Stop, Weight};
use rcsp_kernel::bounds::bounding_search::{BoundingScratch, BoundingSearch};
use rcsp_kernel::bounds::shared_search::SharedSearch;
use rcsp_kernel::hierarchy::query_graph::QueryGraph;
use rcsp_kernel::method::{List, Method, ShortestPath, Wanted};
use rcsp_kernel::prepared_graph::PreparedGraph;
use rcsp_kernel::proof::Flow;
use rcsp_kernel::repair::Witnesses;
use rcsp_kernel::state::QueryState;
use rcsp_labeling::internal::{self, GeneralSearch, LabelSetting};
use rcsp_lagrange::internal::lanes::arcs::{Arcs, ArcsScratch};
use rcsp_lagrange::internal::{CloseGap, Fastest, lanes};

use crate::bounds::{CoreHierarchy, DistancesScratch, SweptDistances};
use crate::shortcuts;

/// The solver that searches the shortcuts. Only `Auto` tries the index's own query first.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Behind {
    #[default]
    Auto,
    Labeling,
    Lagrange,
}

/// Evaluates `$body` with `$method` standing for the method of a [`Behind`].
macro_rules! with_method {
    ($behind:expr, $method:ident => $body:expr) => {
        match $behind {
            Behind::Auto => {
                let $method = Fastest;
                $body
            }
            Behind::Labeling => {
                let $method = LabelSetting;
                $body
            }
            Behind::Lagrange => {
                let $method = CloseGap;
                $body
            }
        }
    };
}

#[derive(Clone)]
pub(crate) struct IndexMethod {
    pub(crate) behind: Behind,
    /// The hierarchy of the core; `None` where building it would not pay.
    pub(crate) core: Option<Arc<CoreHierarchy>>,
    /// Whether an update has cost it that hierarchy, which is then built again for a file.
    pub(crate) has_lost_core: bool,
}

#[derive(Default)]
pub(crate) struct Scratch {
    for_arcs: (DistancesScratch, ArcsScratch),
    lanes: lanes::Scratch,
    behind: internal::Scratch,
}

impl IndexMethod {
    /// The arcs for the index's own query, if that is to be tried.
    fn arcs<'a>(
        &'a self,
        (graph, target): (&'a QueryGraph, u32),
        state: &QueryState<'a>,
        (distances, arcs): &'a mut (DistancesScratch, ArcsScratch),
    ) -> Option<Arcs<'a, SweptDistances<'a>>> {
        let is_wanted = self.behind == Behind::Auto && lanes::is_on(state);
        let core = self.core.as_deref().filter(|_| is_wanted)?;
        let distances = SweptDistances::new((state.hierarchy, core), (graph, target), distances);
        Some(Arcs::new(
            (state.hierarchy, graph),
            &core.multipliers,
            distances,
            arcs,
        ))
    }
}

impl Method for IndexMethod {
    type Scratch = Scratch;
    type LastStage = GeneralSearch<'static>;

    fn solve_plain(
        &self,
        search: &mut BoundingSearch<'_>,
        state: &mut QueryState<'_>,
        scratch: &mut Scratch,
    ) -> Flow {
        with_method!(self.behind, method => method.solve_plain(search, state, &mut scratch.behind))
    }

    fn solve_prepared(
        &self,
        search: &mut BoundingSearch<'_>,
        state: &mut QueryState<'_>,
        scratch: &mut Scratch,
    ) -> Flow {
        let (graph, ends) = search.graph();
        if let Some(mut arcs) = self.arcs((graph, ends[1]), state, &mut scratch.for_arcs) {
            state.meter.counters.trees += 1;
            lanes::search(&mut arcs, ends, state, &mut scratch.lanes)?;
        }
        self.solve_plain(search, state, scratch)
    }

    fn maximise(
        &self,
        shortest_path: ShortestPath<'_>,
        state: &mut QueryState<'_>,
        tolerance: f64,
    ) -> Flow {
        with_method!(self.behind, method => method.maximise(shortest_path, state, tolerance))
    }

    fn solve_list<C: Weight, R: Weight>(
        &self,
        graph: &PreparedGraph,
        problem: &Problem<'_, C, R>,
        wanted: Wanted<'_>,
        (bounding, scratch): (&mut BoundingScratch, &mut Scratch),
    ) -> Option<List> {
        with_method!(self.behind, method => method.solve_list(graph, problem, wanted, (bounding, &mut scratch.behind)))
    }

    fn witnesses(&self) -> Box<Witnesses> {
        shortcuts::witnesses()
    }

    /// The core's hierarchy would take longer to bring up to date than all the rest, and its bounds would be worth
    /// less than none if it followed only the arcs that fall.
    fn repaired(&self) -> Self {
        Self {
            behind: self.behind,
            core: None,
            has_lost_core: self.has_lost_core || self.core.is_some(),
        }
    }

    fn solve_together(
        &self,
        search: &mut SharedSearch<'_>,
        scratch: &mut Scratch,
    ) -> Result<(), Stop> {
        if let Some((graph, target, queries, _)) = search.toward_target()
            && let Some(mut arcs) =
                self.arcs((graph, target), &queries[0].state, &mut scratch.for_arcs)
        {
            lanes::search_each(&mut arcs, target, queries, &mut scratch.lanes);
            return internal::search_together(search, &mut scratch.behind);
        }
        with_method!(self.behind, method => method.solve_together(search, &mut scratch.behind))
    }
}
