//! Runs queries, and turns what solvers return into the file's names and numbers.

use std::time::Instant;

use anyhow::{Result, anyhow};
use petgraph::graph::NodeIndex;
use rcsp_core::{AllTargets, Error, Feature, Query, Searcher};
use rcsp_io::{Graph, Instance, Number, Request, Scalar};

use crate::answer::Answer;
use crate::budget::Budget;

/// What to find for each query.
#[derive(Clone, Debug)]
pub enum Goal {
    Cheapest,
    /// The front of the cost against these resources.
    Pareto(Vec<String>),
    Several {
        most: usize,
        below: Option<Number>,
    },
}

/// All that the queries of one run share.
pub struct Job<'a, W: Scalar> {
    pub instance: &'a Instance<'a, W>,
    pub solver: Box<dyn rcsp_core::RcspSolver<Graph, W>>,
    pub goal: Goal,
    pub budget: Budget,
    pub revisits: bool,
}

impl<'a, W: Scalar> Job<'a, W> {
    /// Answers one request, with the thread's searcher if the solver was prepared.
    pub fn answer<'r>(
        &self,
        request: &'r Request,
        searcher: Option<&mut Searcher<'_, Graph, W>>,
    ) -> Result<Answer<'r>>
    where
        'a: 'r,
    {
        let query = query(self.instance, request, self.revisits, &self.budget)?;
        let (network, solver) = (self.instance.network(), &self.solver);
        let start = Instant::now();
        let paths = match &self.goal {
            Goal::Cheapest => {
                let solution = match searcher {
                    Some(searcher) => searcher.solve(&query),
                    None => solver.solve(network, &query),
                };
                let elapsed = start.elapsed();
                let solution = solution.map_err(|error| self.explain(error, request))?;
                return Answer::of_solution(self.instance, request, &solution, elapsed);
            }
            Goal::Pareto(resources) => {
                let resources: Vec<_> = resources.iter().map(String::as_str).collect();
                solver.pareto_front(network, &query, &resources)
            }
            Goal::Several { most, below: None } => solver.k_cheapest(network, &query, *most),
            Goal::Several {
                most,
                below: Some(cost),
            } => solver.k_cheapest_below(network, &query, *most, self.instance.threshold(*cost)),
        };
        let elapsed = start.elapsed();
        let paths = paths.map_err(|error| self.explain(error, request))?;
        Ok(Answer::of_paths(self.instance, request, &paths, elapsed))
    }

    /// Searches once, and hands `emit` the answer for each node in the input's order.
    pub fn answer_all(
        &self,
        request: &'a Request,
        mut emit: impl FnMut(Answer<'a>) -> Result<()>,
    ) -> Result<()> {
        let query = query(self.instance, request, self.revisits, &self.budget)?;
        let start = Instant::now();
        let found = self.solver.solve_to_all(self.instance.network(), &query);
        let elapsed = start.elapsed();
        let found: AllTargets<Graph, W> = found.map_err(|error| self.explain(error, request))?;
        for target in (0..self.instance.selection().dataset().node_count()).map(NodeIndex::new) {
            let solution = found
                .solution(target)
                .map_err(|error| self.explain(error, request))?;
            let mut answer = Answer::of_solution(self.instance, request, &solution, elapsed)?;
            answer.target = target;
            emit(answer)?;
        }
        Ok(())
    }

    /// A solver's error, with the place in the input that caused it.
    fn explain(&self, error: Error, request: &Request) -> anyhow::Error {
        let selection = self.instance.selection();
        let (suspects, advice) = match &error {
            Error::Unsupported { feature, .. } => {
                let suspects = match feature {
                    Feature::NegativeCosts => vec![selection.cost()],
                    Feature::NegativeAmounts => selection.resources().collect(),
                    _ => Vec::new(),
                };
                (suspects, "; --solver auto does")
            }
            Error::Overflow { .. } => (Vec::new(), ": the sum overflows"),
            _ => (Vec::new(), ""),
        };
        let negative = suspects.into_iter().find_map(|name| {
            let location = selection.dataset().column(name).ok()?.first_negative()?;
            Some(format!("{location}: `{name}` is negative here, and "))
        });
        let place = negative.or_else(|| request.location().map(|location| format!("{location}: ")));
        anyhow!("{}{error}{advice}", place.unwrap_or_default())
    }
}

pub(crate) fn query<W: Scalar>(
    instance: &Instance<'_, W>,
    request: &Request,
    revisits: bool,
    budget: &Budget,
) -> Result<Query<NodeIndex, W>> {
    let query = budget.apply(instance.query(request)?);
    Ok(if revisits {
        query.allow_revisits()
    } else {
        query
    })
}
