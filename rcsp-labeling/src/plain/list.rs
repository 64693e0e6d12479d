//! Answers of a plain problem that are lists of paths.

use std::ops::ControlFlow::Break;

use rcsp_core::search::Problem;
use rcsp_core::{Stop, Weight};
use rcsp_kernel::bounds::bounding_search::BoundingScratch;
use rcsp_kernel::method::{List, Method, Wanted};
use rcsp_kernel::prepared_graph::PreparedGraph;
use rcsp_kernel::proof::{Conclusion, Flow};

use super::search::Scratch;
use super::{front, k_cheapest};

/// `method` finds the cheapest path, where a list starts from that. `None` if the query needs a resource
/// that was not prepared.
pub fn search_list<C: Weight, R: Weight>(
    method: &impl Method<Scratch = Scratch>,
    graph: &PreparedGraph,
    problem: &Problem<'_, C, R>,
    wanted: Wanted<'_>,
    scratch: (&mut BoundingScratch, &mut Scratch),
) -> Option<List> {
    match wanted {
        Wanted::Front { axes, epsilon } => {
            front::search(method, graph, problem, (axes, epsilon), scratch)
        }
        Wanted::Cheapest {
            k,
            below,
            threshold,
        } => k_cheapest::search(method, graph, problem, (k, below, threshold), scratch),
    }
}

/// Why a search for a list has ended with `flow`. A proof says that no further path belongs in it.
pub(super) fn stop_of<T>(flow: &Flow<T>) -> Stop {
    match flow {
        &Break(Conclusion::Stopped(stop)) => stop,
        _ => Stop::Finished,
    }
}
