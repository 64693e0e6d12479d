//! One solver on one network, in that network's type of number.

use std::time::{Duration, Instant};

use petgraph::graph::NodeIndex;
use rcsp_core::{Prepared, Query, RcspSolver, Searcher};
use rcsp_io::{Graph, Instance, Request, Scalar};
use rcsp_solvers::Auto;
use rcsp_solvers::by_name::{Choice, OnProgress};

use crate::columns::is_same_column;
use crate::error::Error;
use crate::refusal::diagnose;
use crate::reply::{Emit, Outcome, Reply};
use crate::task::{Goal, Task, query};

/// A solver refuses a problem before it searches, so asking whether it would takes no longer.
/// More would only delay the message.
const TRIAL: Duration = Duration::from_millis(50);

/// Answers requests on one thread, and owns that thread's scratch memory.
pub(crate) type SearchFn<'a> = Box<dyn FnMut(&Request, &Task, Emit<'_>) -> Result<(), Error> + 'a>;

/// A [`Search`], whatever its type of number.
pub(crate) trait AnySearch: Send + Sync {
    fn prepare(&mut self) -> Result<(), Error>;
    fn for_thread(&self) -> SearchFn<'_>;
}

pub(crate) struct Search<'a, W: Scalar> {
    instance: &'a Instance<'a, W>,
    name: &'static str,
    solver: Box<dyn RcspSolver<Graph, W>>,
    prepared: Option<Prepared<'static, Graph, W>>,
}

impl<W: Scalar> AnySearch for Search<'_, W> {
    fn prepare(&mut self) -> Result<(), Error> {
        let resources = Vec::from_iter(self.instance.selection().resources());
        self.prepared = Some(self.solver.prepare(self.instance.network(), &resources)?);
        Ok(())
    }

    fn for_thread(&self) -> SearchFn<'_> {
        let mut searcher = None;
        Box::new(move |request, task, emit| {
            let query = task
                .budget
                .apply(query(self.instance, request, task.allows_revisits)?);
            let searcher = (self.prepared.as_ref())
                .map(|prepared| searcher.get_or_insert_with(|| prepared.searcher()));
            let start = Instant::now();
            let outcome = self.run(&*self.solver, searcher, &query, &task.goal);
            let elapsed = start.elapsed();
            let reply = Reply {
                instance: self.instance,
                request,
                task,
                elapsed,
            };
            outcome
                .and_then(|outcome| reply.emit(&outcome, emit))
                .map_err(|cause| {
                    let auto_takes_it = || self.auto_takes(query, &task.goal);
                    diagnose(
                        cause,
                        self.name,
                        self.instance.selection(),
                        request,
                        auto_takes_it,
                    )
                })
        })
    }
}

impl<'a, W: Scalar> Search<'a, W> {
    pub(crate) fn new(
        instance: &'a Instance<'a, W>,
        choice: &Choice,
        on_indexing: &OnProgress,
    ) -> Self {
        Self {
            instance,
            name: choice.name(),
            solver: choice.build(on_indexing),
            prepared: None,
        }
    }

    fn run(
        &self,
        solver: &dyn RcspSolver<Graph, W>,
        searcher: Option<&mut Searcher<'_, Graph, W>>,
        query: &Query<NodeIndex, W>,
        goal: &Goal,
    ) -> Result<Outcome<W>, rcsp_core::Error> {
        let (network, selection) = (self.instance.network(), self.instance.selection());
        Ok(match (goal, searcher) {
            (Goal::Cheapest, _) if query.target().is_none() => {
                Outcome::ToAll(solver.solve_to_all(network, query)?)
            }
            (Goal::Cheapest, Some(searcher)) => Outcome::One(searcher.solve(query)?),
            (Goal::Cheapest, None) => Outcome::One(solver.solve(network, query)?),
            (Goal::ParetoFront(asked), _) => {
                let in_network = |asked: &str| {
                    selection
                        .resources()
                        .find(|name| is_same_column(selection.dataset(), name, asked))
                };
                let resources =
                    Vec::from_iter(asked.iter().map(|asked| in_network(asked).unwrap_or(asked)));
                Outcome::List(solver.pareto_front(network, query, &resources)?)
            }
            (&Goal::KCheapest { k, below: None }, _) => {
                Outcome::List(solver.k_cheapest(network, query, k)?)
            }
            (
                &Goal::KCheapest {
                    k,
                    below: Some(cost),
                },
                _,
            ) => Outcome::List(solver.k_cheapest_below(
                network,
                query,
                k,
                self.instance.threshold(cost),
            )?),
        })
    }

    /// Its declared features do not tell, since it refuses some of them in combination.
    fn auto_takes(&self, query: Query<NodeIndex, W>, goal: &Goal) -> bool {
        let trial = self.run(&Auto::new(), None, &query.time_limit(TRIAL), goal);
        !matches!(trial, Err(rcsp_core::Error::Unsupported { .. }))
    }
}
