//! The least cost of any path, for remarks beside an answer.

use rcsp_io::{Number, Request, Selection};
use rcsp_solvers::{Auto, RcspSolver, Status};

use crate::budget::Budget;
use crate::error::Error;
use crate::scalar::{AnyInstance, with_instance};
use crate::task::{Goal, Task, query};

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
    Ok(match solve(instance, request, allows_revisits, budget)? {
        (Status::Optimal, Some(cost)) => Least::Amount(cost),
        (Status::Infeasible, _) => Least::NoPath,
        _ => Least::Unknown,
    })
}

/// Whether the task's answer to `request` has a path; `None` if that could not be found out.
pub(crate) fn has_path(
    instance: &AnyInstance<'_>,
    request: &Request,
    task: &Task,
    budget: &Budget,
) -> Result<Option<bool>, Error> {
    let counts = |cost: Number| !matches!(task.goal, Goal::KCheapest { below: Some(below), .. } if cost >= below);
    Ok(
        match solve(instance, request, task.allows_revisits, budget)? {
            (_, Some(cost)) if counts(cost) => Some(true),
            (Status::Unbounded, _) => Some(true),
            (Status::Optimal | Status::Infeasible, _) => Some(false),
            _ => None,
        },
    )
}

fn solve(
    instance: &AnyInstance<'_>,
    request: &Request,
    allows_revisits: bool,
    budget: &Budget,
) -> Result<(Status, Option<Number>), Error> {
    use rcsp_core::Error::{Overflow, Unsupported};

    with_instance!(instance, instance => {
        let query = budget.apply(query(instance, request, allows_revisits)?);
        match Auto::new().solve(instance.network(), &query) {
            Ok(solution) => Ok((solution.status(), solution.cost().map(|cost| instance.cost(cost)))),
            Err(Overflow { .. } | Unsupported { .. }) => Ok((Status::Unknown, None)),
            Err(error) => Err(error.into()),
        }
    })
}
