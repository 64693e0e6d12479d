//! Solvers on tables that are written out in the tests.

use std::sync::Arc;

use rcsp_frontend::{Answer, Budget, Columns, Error, Goal, NamedNetwork, NetworkSolver, Task};
use rcsp_io::{Dataset, Input, Options, Request};

pub(crate) fn dataset(table: &str) -> Dataset {
    let input = Input::bytes("arcs.csv", table);
    Dataset::read(&[input], &Options::new()).unwrap()
}

pub(crate) fn network(table: &str, resources: &[&str]) -> NamedNetwork {
    let columns = Columns {
        resources: resources.iter().map(ToString::to_string).collect(),
        ..Columns::default()
    };
    NamedNetwork::new(Arc::new(dataset(table)), columns).unwrap()
}

pub(crate) fn solver(network: &NamedNetwork, name: &str, expected: &[Request]) -> NetworkSolver {
    let choice = name.parse().unwrap();
    NetworkSolver::new(network.clone(), choice, expected, Arc::new(|_, _| {})).unwrap()
}

/// From `s` to `t`.
pub(crate) fn request(dataset: &Dataset, limits: &[(&str, &str)]) -> Request {
    let [source, target] = ["s", "t"].map(|name| dataset.node(name).unwrap());
    let limit =
        |request: Request, &(name, most): &(&str, &str)| request.limit(name, most.parse().unwrap());
    limits.iter().fold(Request::new(source, target), limit)
}

pub(crate) fn task(goal: Goal) -> Task {
    let mut budget = Budget::brief();
    budget.time = None;
    Task {
        goal,
        allows_revisits: false,
        explains: true,
        to_all: rcsp_frontend::ToAll::default(),
        budget,
    }
}

/// What `read` makes of each answer to one request.
pub(crate) fn ask<T>(
    solver: &NetworkSolver,
    request: &Request,
    task: &Task,
    read: impl Fn(&Answer<'_>) -> T,
) -> Result<Vec<T>, Error> {
    let mut values = Vec::new();
    let take = |answer: &Answer<'_>| {
        values.push(read(answer));
        Ok::<_, Error>(())
    };
    solver.answer(request, task, take)?;
    Ok(values)
}

pub(crate) fn cost(answer: &Answer<'_>) -> Option<String> {
    answer.first_path().map(|path| path.cost.to_string())
}
