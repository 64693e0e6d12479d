//! What sets one solver on the kernel apart from the others.

use rcsp_core::search::{Outcome, Problem};
use rcsp_core::{Counters, Error, Stop, Weight};

use crate::Techniques;
use crate::bounds::bounding_search::{BoundingScratch, BoundingSearch};
use crate::bounds::shared_search::SharedSearch;
use crate::prepared_graph::PreparedGraph;
use crate::proof::Flow;
use crate::state::QueryState;
use crate::weights::encoding::I256;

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

/// The complete answer, unless the search was stopped. Paths are in the network's arcs.
#[derive(Default)]
pub struct List {
    pub paths: Vec<Vec<u32>>,
    /// No path costs less, in the encoding of the problem's costs.
    pub lower_bound: Option<I256>,
    pub stop: Stop,
    pub counters: Counters,
}

pub trait Method: Send + Sync + 'static {
    /// One thread's scratch memory.
    type Scratch: Default + Send;

    /// Whether `solve_plain` ends only with a proof, or when the budget runs out.
    const IS_EXACT: bool = true;

    /// Searches a plain problem.
    fn solve_plain(
        &self,
        search: &mut BoundingSearch<'_>,
        state: &mut QueryState<'_>,
        scratch: &mut Self::Scratch,
    ) -> Flow;

    /// Searches a problem that cannot be reduced to a plain one, or on which `solve_plain` found neither
    /// path nor proof.
    fn solve_rest<C: Weight, R: Weight>(
        &self,
        problem: &Problem<'_, C, R>,
        techniques: Techniques,
    ) -> Result<Outcome<C>, Error>;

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

    /// Settles as many as it can of some plain queries with an end in common.
    fn solve_together(
        &self,
        _search: &mut SharedSearch<'_>,
        _scratch: &mut Self::Scratch,
    ) -> Result<(), Stop> {
        Ok(())
    }
}
