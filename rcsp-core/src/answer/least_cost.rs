//! One cell of a matrix of costs.

use petgraph::visit::GraphBase;

use super::{Solution, Status};
use crate::Weight;

/// What has been proved of the least cost between two nodes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LeastCost<C> {
    /// The cheapest feasible path costs this much.
    Optimal(C),
    /// No path is feasible.
    Infeasible,
    /// Feasible paths get cheaper without end.
    Unbounded,
    /// Nothing has been proved.
    Unknown,
}

impl<C: Weight> LeastCost<C> {
    pub(crate) fn of<G: GraphBase, R: Weight>(solution: &Solution<G, C, R>) -> Self {
        match (solution.status(), solution.cost()) {
            (Status::Optimal, Some(cost)) => Self::Optimal(cost),
            (Status::Infeasible, _) => Self::Infeasible,
            (Status::Unbounded, _) => Self::Unbounded,
            _ => Self::Unknown,
        }
    }

    /// The cost as a float: infinity if infeasible, minus infinity if unbounded, and NaN if unknown.
    pub fn approx(self) -> f64 {
        match self {
            Self::Optimal(cost) => cost.approx(),
            Self::Infeasible => f64::INFINITY,
            Self::Unbounded => f64::NEG_INFINITY,
            Self::Unknown => f64::NAN,
        }
    }
}
