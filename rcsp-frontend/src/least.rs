//! The least amount of a resource that any path needs, found by making that resource the cost.

use std::fmt;
use std::sync::OnceLock;

use anyhow::Result;
use rcsp_io::{Instance, Number, Request, Scalar, Selection};
use rcsp_solvers::{Auto, RcspSolver, Status};

use crate::budget::Budget;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Least {
    Amount(Number),
    /// No path exists at all, or none meets the windows.
    NoPath,
    /// There is no least amount, or finding it took too long.
    Unknown,
}

impl fmt::Display for Least {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Amount(amount) => amount.fmt(f),
            Self::NoPath | Self::Unknown => f.pad("unknown"),
        }
    }
}

/// The least cost in `instance` of the paths that `request` allows.
pub fn cost<W: Scalar>(
    instance: &Instance<'_, W>,
    request: &Request,
    revisits: bool,
    budget: &Budget,
) -> Result<Least> {
    let query = crate::search::query(instance, request, revisits, budget)?;
    Ok(match Auto::new().solve(instance.network(), &query) {
        Ok(solution) => match (solution.status(), solution.cost()) {
            (Status::Optimal, Some(cost)) => Least::Amount(instance.cost(cost)),
            (Status::Infeasible, _) => Least::NoPath,
            _ => Least::Unknown,
        },
        Err(rcsp_core::Error::Overflow { .. }) => Least::Unknown,
        Err(error) => return Err(error.into()),
    })
}

/// Finds what the queries of one selection need, and builds each network when it is first used.
pub struct Needs<'a, W: Scalar> {
    selection: &'a Selection<'a>,
    instances: Vec<OnceLock<Result<Instance<'a, W>, rcsp_io::Error>>>,
}

impl<'a, W: Scalar> Needs<'a, W> {
    pub fn new(selection: &'a Selection<'a>) -> Self {
        Self {
            selection,
            instances: selection.resources().map(|_| OnceLock::new()).collect(),
        }
    }

    /// For each resource, the least that a path between the request's ends uses, limits aside.
    pub fn of(
        &self,
        request: &Request,
        revisits: bool,
        budget: &Budget,
    ) -> Result<Vec<(&'a str, Least)>> {
        let unlimited = match request.target() {
            Some(target) if !request.is_tour() => Request::new(request.source(), target),
            _ => Request::tour(request.source()),
        };
        let selection = self.selection;
        let columns: Vec<_> = selection.resources().chain([selection.cost()]).collect();
        let mut needs = Vec::new();
        for (name, instance) in selection.resources().zip(&self.instances) {
            let instance =
                instance.get_or_init(|| selection.dataset().select(Some(name), &columns)?.build());
            let instance = instance.as_ref().map_err(Clone::clone)?;
            needs.push((
                name,
                cost(instance, &unlimited, revisits, &budget.shortened())?,
            ));
        }
        Ok(needs)
    }
}
