//! What is wanted for each request.

use petgraph::graph::NodeIndex;
use rcsp_core::Query;
use rcsp_io::{Instance, Number, Request, Scalar};

use crate::budget::Budget;

/// Which paths to find.
#[derive(Clone, Debug)]
pub enum Goal {
    /// The cheapest; for a request with no target, the cheapest to each node.
    Cheapest,
    /// The front of the cost against these resources, which must be
    /// [always closing](crate::Columns::always_closing).
    ParetoFront {
        resources: Vec<String>,
        /// Zero for the exact front.
        epsilon: f64,
    },
    KCheapest {
        k: usize,
        below: Option<Number>,
    },
}

impl Goal {
    /// Whether an answer is a list, which may hold any number of paths.
    pub fn is_list(&self) -> bool {
        !matches!(self, Self::Cheapest)
    }
}

/// All that the requests of one run share.
#[derive(Clone, Debug)]
pub struct Task {
    pub goal: Goal,
    pub allows_revisits: bool,
    /// Whether an infeasible answer gets its [`reasons`](crate::Answer::reasons).
    pub explains: bool,
    pub to_all: ToAll,
    pub budget: Budget,
}

/// What is left out of the answers to a request that has no target.
#[derive(Clone, Copy, Debug, Default)]
pub struct ToAll {
    /// The targets that are proved infeasible.
    pub reached_only: bool,
    /// The nodes and arcs of the paths.
    pub totals_only: bool,
}

/// The request in the network's numbers.
pub(crate) fn query<W: Scalar>(
    instance: &Instance<'_, W>,
    request: &Request,
    allows_revisits: bool,
) -> Result<Query<NodeIndex, W>, rcsp_io::Error> {
    let query = instance.query(request)?;
    Ok(if allows_revisits {
        query.allow_revisits()
    } else {
        query
    })
}
