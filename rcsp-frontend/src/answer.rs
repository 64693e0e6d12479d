//! An answer in the file's own numbers, ready to print.

use std::time::Duration;

use anyhow::Result;
use petgraph::graph::NodeIndex;
use rcsp_core::{Counters, Path, PathSet, Solution, Status, Stop};
use rcsp_io::{Graph, Instance, Number, Request, Scalar};

#[derive(Debug)]
pub struct Answer<'a> {
    pub request: &'a Request,
    pub target: NodeIndex,
    pub status: Status,
    /// Cheapest first.
    pub routes: Vec<Route<'a>>,
    pub lower_bound: Option<Number>,
    pub stop: Stop,
    pub counters: Counters,
    pub epsilon: Option<f64>,
    pub multipliers: Vec<(String, f64)>,
    pub elapsed: Duration,
    /// Why there is no path, where that has been looked into.
    pub needs: Vec<(&'a str, crate::least::Least)>,
}

#[derive(Debug)]
pub struct Route<'a> {
    pub cost: Number,
    pub totals: Vec<(&'a str, Number)>,
    pub nodes: Vec<NodeIndex>,
    /// Positions among the input's arcs.
    pub arcs: Vec<usize>,
}

impl<'a> Answer<'a> {
    pub(crate) fn of_solution<W: Scalar>(
        instance: &'a Instance<'_, W>,
        request: &'a Request,
        solution: &Solution<Graph, W>,
        elapsed: Duration,
    ) -> Result<Self> {
        let one = W::round_down(1.0);
        let unscaled = |(name, multiplier): (&str, f64)| {
            let ratio = instance.cost(one).to_f64() / instance.amount(name, one)?.to_f64();
            Ok((name.to_owned(), multiplier * ratio))
        };
        Ok(Self {
            routes: solution
                .path()
                .iter()
                .map(|path| Route::new(instance, request, path))
                .collect(),
            lower_bound: solution.lower_bound().map(|bound| instance.cost(bound)),
            epsilon: solution.epsilon(),
            multipliers: solution
                .multipliers()
                .map(unscaled)
                .collect::<Result<_>>()?,
            ..Self::bare(
                request,
                solution.status(),
                solution.stop(),
                solution.counters(),
                elapsed,
            )
        })
    }

    pub(crate) fn of_paths<W: Scalar>(
        instance: &'a Instance<'_, W>,
        request: &'a Request,
        set: &PathSet<Graph, W>,
        elapsed: Duration,
    ) -> Self {
        let routes: Vec<_> = set
            .paths()
            .iter()
            .map(|path| Route::new(instance, request, path))
            .collect();
        let proven = routes.first().filter(|_| set.status() == Status::Optimal);
        Self {
            lower_bound: proven.map(|route| route.cost),
            routes,
            ..Self::bare(request, set.status(), set.stop(), set.counters(), elapsed)
        }
    }

    fn bare(
        request: &'a Request,
        status: Status,
        stop: Stop,
        counters: Counters,
        elapsed: Duration,
    ) -> Self {
        Self {
            request,
            target: request.target().unwrap_or(request.source()),
            status,
            routes: Vec::new(),
            lower_bound: None,
            stop,
            counters,
            epsilon: None,
            multipliers: Vec::new(),
            elapsed,
            needs: Vec::new(),
        }
    }
}

impl<'a> Route<'a> {
    fn new<W: Scalar>(
        instance: &'a Instance<'_, W>,
        request: &Request,
        path: &Path<Graph, W>,
    ) -> Self {
        let dataset = instance.selection().dataset();
        Self {
            cost: instance.cost(path.cost()),
            totals: instance.totals(request, path),
            nodes: path.nodes().to_vec(),
            arcs: path
                .edges()
                .iter()
                .map(|&edge| dataset.position(edge))
                .collect(),
        }
    }

    pub fn total(&self, column: &str) -> Option<Number> {
        self.totals
            .iter()
            .find(|(name, _)| *name == column)
            .map(|&(_, total)| total)
    }
}
