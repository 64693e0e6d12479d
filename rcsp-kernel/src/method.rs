//! What sets one solver on the kernel apart from the others.

use std::ops::ControlFlow::Continue;

use rcsp_core::search::{Outcome, Outcomes, Problem};
use rcsp_core::{Counters, Stop, Weight};

use crate::Techniques;
use crate::bounds::bounding_search::{BoundingScratch, BoundingSearch};
use crate::bounds::shared_search::SharedSearch;
use crate::found::Found;
use crate::last_stage::LastStage;
use crate::prepared_graph::PreparedGraph;
use crate::proof::Flow;
use crate::repair::Witnesses;
use crate::state::{QueryState, Shortest};
use crate::weights::encoding::I256;
use crate::weights::weighted_sum::single_column;

/// Finds a shortest path under whole multipliers, the cost's first, and records it and its bound.
pub type ShortestPath<'a> = &'a mut dyn FnMut(&[u64], &mut QueryState<'_>) -> Flow<Shortest>;

/// A method's [`maximise`](Method::maximise).
pub(crate) type Maximise<'a> = &'a dyn Fn(ShortestPath<'_>, &mut QueryState<'_>, f64) -> Flow;

/// Which paths of a plain problem a list is to hold.
#[derive(Clone, Copy)]
pub enum Wanted<'a> {
    /// The front against these resources, within a factor of `1 + epsilon`.
    Front { axes: &'a [usize], epsilon: f64 },
    /// The `k` cheapest of those whose arcs cost less than `below`. For floats that has a margin, and only
    /// the paths below `threshold` will count in the end.
    Cheapest {
        k: usize,
        below: I256,
        threshold: I256,
    },
}

/// A list of paths, which is complete unless the search was stopped. Paths are in the network's arcs.
#[derive(Default)]
pub struct List {
    pub paths: Vec<Vec<u32>>,
    /// No path costs less, in the encoding of the problem's costs.
    pub lower_bound: Option<I256>,
    pub stop: Stop,
    pub counters: Counters,
}

impl List {
    /// The list as a stage's result. A front that `is_thinned` has used up its epsilon.
    pub(crate) fn into_found(self, is_thinned: bool) -> Found {
        let mut others = Outcomes::new();
        for path in self.paths {
            others.add_arcs(path);
        }
        if is_thinned {
            others.set_thinned();
        }
        others.set_stop(self.stop);
        Found {
            others,
            lower_bound: self.lower_bound,
            counters: self.counters,
            ..Found::nothing(Continue(()))
        }
    }
}

/// The searches that a solver runs on plain problems. The driver does everything else.
pub trait Method: Clone + Send + Sync + 'static {
    /// One thread's scratch memory.
    type Scratch: Default + Send;

    /// What searches a problem that `solve_plain` has left open.
    type LastStage: LastStage + Default;

    /// Whether `solve_plain` ends only with a proof, or when the budget runs out.
    const IS_EXACT: bool = true;

    /// Tries to settle a query for one path on the network as it stands, before a prepared graph is used.
    fn try_first<C: Weight, R: Weight>(
        &self,
        _problem: &Problem<'_, C, R>,
        _techniques: Techniques,
    ) -> Option<Outcome<C>> {
        None
    }

    /// Searches a plain problem.
    fn solve_plain(
        &self,
        search: &mut BoundingSearch<'_>,
        state: &mut QueryState<'_>,
        scratch: &mut Self::Scratch,
    ) -> Flow;

    /// Searches a plain problem on the very graph that was prepared. It need not find multipliers of its own.
    fn solve_prepared(
        &self,
        search: &mut BoundingSearch<'_>,
        state: &mut QueryState<'_>,
        scratch: &mut Self::Scratch,
    ) -> Flow {
        self.solve_plain(search, state, scratch)
    }

    /// Raises the bound of any relaxation that has shortest paths, to within the ratio `tolerance` of its best. A
    /// method that is not Lagrangian bounds by the cost alone.
    fn maximise(
        &self,
        shortest_path: ShortestPath<'_>,
        state: &mut QueryState<'_>,
        _tolerance: f64,
    ) -> Flow {
        shortest_path(&single_column(0, state.width()), state).map_continue(drop)
    }

    /// Searches a plain problem for a list of paths, unless the method has no such search.
    fn solve_list<C: Weight, R: Weight>(
        &self,
        _graph: &PreparedGraph,
        _problem: &Problem<'_, C, R>,
        _wanted: Wanted<'_>,
        _scratch: (&mut BoundingScratch, &mut Self::Scratch),
    ) -> Option<List> {
        None
    }

    /// How a repair of the hierarchy seeks witnesses of more than a few arcs. By default it does not.
    fn witnesses(&self) -> Box<Witnesses> {
        Box::new(|_, _, _| ())
    }

    /// This method for a hierarchy that has been repaired.
    #[must_use]
    fn repaired(&self) -> Self {
        self.clone()
    }

    /// Settles as many as it can of some plain queries with an end in common.
    fn solve_together(
        &self,
        _search: &mut SharedSearch<'_>,
        _scratch: &mut Self::Scratch,
    ) -> Result<(), Stop> {
        Ok(())
    }
}
