//! The least cost of any path, for remarks beside an answer.

use rcsp_io::{Number, Request, Selection};
use rcsp_solvers::{Auto, RcspSolver, Status};

use crate::budget::Budget;
use crate::error::Error;
use crate::scalar::{AnyInstance, with_instance};
use crate::task::query;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Least {
    Amount(Number),
    /// No path exists at all, or none meets the windows.
    NoPath,
    /// There is no least amount, or it could not be found within the budget.
    Unknown,
}

/// The least cost of the paths that `request` allows, if a brief search finds it.
pub(crate) fn least_cost(selection: &Selection<'_>, request: &Request) -> Result<Least, Error> {
    let instance = AnyInstance::new(&selection.for_request(request))?;
    least_in(&instance, request, false, &Budget::brief())
}

pub(crate) fn least_in(
    instance: &AnyInstance<'_>,
    request: &Request,
    allows_revisits: bool,
    budget: &Budget,
) -> Result<Least, Error> {
    use rcsp_core::Error::{Overflow, Unsupported};

    with_instance!(instance, instance => {
        let query = budget.apply(query(instance, request, allows_revisits)?);
        match Auto::new().solve(instance.network(), &query) {
            Ok(solution) => Ok(match (solution.status(), solution.cost()) {
                (Status::Optimal, Some(cost)) => Least::Amount(instance.cost(cost)),
                (Status::Infeasible, _) => Least::NoPath,
                _ => Least::Unknown,
            }),
            Err(Overflow { .. } | Unsupported { .. }) => Ok(Least::Unknown),
            Err(error) => Err(error.into()),
        }
    })
}
