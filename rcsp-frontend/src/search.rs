//! One solver on one network, in that network's type of number.

use std::any::Any;
use std::io::{self, Write};
use std::time::Instant;

use petgraph::graph::NodeIndex;
use rcsp_core::internal::ClosuresExt;
use rcsp_core::{Ids, LeastCost, Prepared, Query, RcspSolver, search};
use rcsp_io::{Dataset, ErrorKind, Instance, Request, Scalar};
use rcsp_solvers::internal::{Choice, OnProgress};
use rcsp_solvers::{Auto, Index, IndexFileError};

use crate::closures::CommonClosures;
use crate::columns::is_same_column;
use crate::error::Error;
use crate::index_file::{Loaded, ReadIndex, write_prepared};
use crate::matrix::Matrix;
use crate::refusal::diagnose;
use crate::reply::{Emit, Outcome, Reply};
use crate::task::{Goal, Task, query};

/// A [`Search`], whatever its type of number.
pub(crate) trait AnySearch: Send + Sync {
    /// `closed` is a request on this network that has just the `closures`, if there are any.
    fn prepare(&mut self, closures: &CommonClosures, closed: Option<&Request>)
    -> Result<(), Error>;
    /// Takes a stored index in place of that, if it is for this network.
    fn load(&mut self, solver: &Index, stored: ReadIndex) -> Result<Loaded, Error>;
    /// Repairs what an `earlier` search has prepared in place of that, if it is in the same type of number.
    fn take_over(&mut self, earlier: &dyn AnySearch) -> Result<(), Error>;
    fn prepared(&self) -> Option<&dyn Any>;
    fn is_prepared(&self) -> bool {
        self.prepared().is_some()
    }
    fn answer(&self, request: &Request, task: &Task, emit: Emit<'_>) -> Result<(), Error>;
    /// Whether the network's closed arcs are those of `request`.
    fn serves(&self, request: &Request) -> bool;
    /// Writes what has been prepared as an index file, with the `network` in it if one is given.
    fn write(&self, network: Option<&Dataset>, output: &mut dyn Write) -> io::Result<()>;
    fn matrix(&self, matrix: &Matrix<'_>, task: &Task, emit: Emit<'_>) -> Result<(), Error>;
    /// The least costs, row by row.
    fn cost_matrix(&self, matrix: &Matrix<'_>, task: &Task) -> Result<Vec<f64>, Error>;
}

pub(crate) struct Search<'a, W: Scalar> {
    instance: &'a Instance<'a, W>,
    name: &'static str,
    solver: Box<dyn RcspSolver<Ids, W>>,
    /// It lacks the arcs that `closures` close.
    prepared: Option<Prepared<'static, Ids, W>>,
    closures: CommonClosures,
}

impl<W: Scalar> AnySearch for Search<'_, W> {
    fn prepare(
        &mut self,
        closures: &CommonClosures,
        closed: Option<&Request>,
    ) -> Result<(), Error> {
        (self.prepared, self.closures) = (Some(self.make_prepared(closed)?), closures.clone());
        Ok(())
    }

    fn load(&mut self, solver: &Index, stored: ReadIndex) -> Result<Loaded, Error> {
        let resources = Vec::from_iter(self.instance.selection().resources());
        match stored.0.on(solver, self.instance.network(), &resources) {
            Ok((prepared, is_rebuilt)) => {
                self.prepared = Some(prepared);
                Ok(if is_rebuilt {
                    Loaded::Rebuilt
                } else {
                    Loaded::AsStored
                })
            }
            Err(IndexFileError::Prepare(cause)) => Err(cause.into()),
            Err(_) => Ok(Loaded::OtherNetwork),
        }
    }

    fn take_over(&mut self, earlier: &dyn AnySearch) -> Result<(), Error> {
        let earlier: Option<&Prepared<'static, Ids, W>> =
            earlier.prepared().and_then(<dyn Any>::downcast_ref);
        let repaired = earlier.map(|earlier| earlier.updated_to(self.instance.network()));
        self.prepared = repaired.transpose()?;
        Ok(())
    }

    fn prepared(&self) -> Option<&dyn Any> {
        Some(self.prepared.as_ref()?)
    }

    fn serves(&self, request: &Request) -> bool {
        !self
            .instance
            .query(request)
            .is_err_and(|error| error.kind() == ErrorKind::ClosedArcs)
    }

    fn write(&self, network: Option<&Dataset>, output: &mut dyn Write) -> io::Result<()> {
        let prepared = self
            .prepared
            .as_ref()
            .ok_or_else(|| io::Error::other("nothing has been prepared"))?;
        write_prepared(self.instance, prepared, network, output)
    }

    fn answer(&self, request: &Request, task: &Task, emit: Emit<'_>) -> Result<(), Error> {
        let query = task
            .budget
            .apply(query(self.instance, request, task.allows_revisits)?);
        let (prepared, start) = (self.prepared_for(request), Instant::now());
        let outcome = self.run(&*self.solver, prepared, &query, &task.goal);
        let reply = Reply {
            instance: self.instance,
            request,
            task,
            elapsed: start.elapsed(),
        };
        outcome
            .and_then(|outcome| reply.emit(&outcome, emit))
            .map_err(|cause| self.diagnose(cause, request, query, &task.goal))
    }

    fn matrix(&self, matrix: &Matrix<'_>, task: &Task, emit: Emit<'_>) -> Result<(), Error> {
        self.for_matrix(matrix, task, |prepared, query| {
            matrix.answer(self.instance, prepared, query, task, emit)
        })
    }

    fn cost_matrix(&self, matrix: &Matrix<'_>, task: &Task) -> Result<Vec<f64>, Error> {
        let as_float = |cost| match cost {
            LeastCost::Optimal(cost) => self.instance.cost(cost).to_f64(),
            other => other.approx(),
        };
        self.for_matrix(matrix, task, |prepared, query| {
            let rows = prepared.cost_matrix(matrix.sources, matrix.targets, |_| query.clone())?;
            Ok(rows.into_iter().flatten().map(as_float).collect())
        })
    }
}

impl<'a, W: Scalar> Search<'a, W> {
    /// Calls `answer` with a prepared network that suits the matrix, and the query for its limits.
    fn for_matrix<T>(
        &self,
        matrix: &Matrix<'_>,
        task: &Task,
        answer: impl FnOnce(&Prepared<'_, Ids, W>, &Query<NodeIndex, W>) -> Result<T, rcsp_core::Error>,
    ) -> Result<T, Error> {
        let query = task
            .budget
            .apply(query(self.instance, matrix.limits, task.allows_revisits)?);
        let prepared = match self.prepared_for(matrix.limits) {
            Some(kept) => kept,
            None => &self.make_prepared(Some(matrix.limits))?,
        };
        answer(prepared, &query)
            .map_err(|cause| self.diagnose(cause, matrix.limits, query, &task.goal))
    }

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
            closures: CommonClosures::default(),
        }
    }

    fn prepared_for(&self, request: &Request) -> Option<&Prepared<'static, Ids, W>> {
        self.prepared
            .as_ref()
            .filter(|_| self.closures.are_all_in(request))
    }

    /// Without the arcs that a request has `closed`.
    fn make_prepared(&self, closed: Option<&Request>) -> Result<Prepared<'static, Ids, W>, Error> {
        let network = match closed {
            Some(request) => &self
                .instance
                .network()
                .with_closures_of(&self.instance.query(request)?)?,
            None => self.instance.network(),
        };
        let resources = Vec::from_iter(self.instance.selection().resources());
        Ok(self.solver.prepare(network, &resources)?)
    }

    fn diagnose(
        &self,
        cause: rcsp_core::Error,
        request: &Request,
        query: Query<NodeIndex, W>,
        goal: &Goal,
    ) -> Error {
        diagnose(cause, self.name, self.instance.selection(), request, || {
            self.auto_takes(&query, goal)
        })
    }

    fn run(
        &self,
        solver: &dyn RcspSolver<Ids, W>,
        prepared: Option<&Prepared<'_, Ids, W>>,
        query: &Query<NodeIndex, W>,
        goal: &Goal,
    ) -> Result<Outcome<W>, rcsp_core::Error> {
        let network = self.instance.network();
        // A prepared solver takes the same questions, less the network.
        macro_rules! ask {
            ($method:ident($($argument:expr),*)) => {
                match prepared {
                    Some(prepared) => prepared.$method(query $(, $argument)*),
                    None => solver.$method(network, query $(, $argument)*),
                }?
            };
        }
        Ok(match *goal {
            Goal::Cheapest if query.target().is_none() => {
                Outcome::ToAll(Box::new(ask!(solve_to_all())))
            }
            Goal::Cheapest => Outcome::One(ask!(solve())),
            Goal::ParetoFront {
                ref resources,
                epsilon,
            } => {
                let resources = self.axes(resources);
                Outcome::List(ask!(pareto_front_within(&resources, epsilon)))
            }
            Goal::KCheapest { k, below: None } => Outcome::List(ask!(k_cheapest(k))),
            Goal::KCheapest {
                k,
                below: Some(cost),
            } => Outcome::List(ask!(k_cheapest_below(k, self.instance.threshold(cost)))),
        })
    }

    /// The network's names for the resources that a front is `asked` against.
    fn axes<'n>(&'n self, asked: &'n [String]) -> Vec<&'n str> {
        let selection = self.instance.selection();
        let in_network = |asked: &'n String| {
            let mut names = selection.resources();
            names
                .find(|name| is_same_column(selection.dataset(), name, asked))
                .unwrap_or(asked)
        };
        asked.iter().map(in_network).collect()
    }

    fn auto_takes(&self, query: &Query<NodeIndex, W>, goal: &Goal) -> bool {
        let network = self.instance.network();
        let goal = match goal {
            Goal::Cheapest => query.target().is_none().then_some(search::Goal::AllTargets),
            Goal::ParetoFront { resources, .. } => {
                let indices = self
                    .axes(resources)
                    .into_iter()
                    .flat_map(|name| network.flat().resource_index(name));
                Some(search::Goal::pareto_front(indices.collect()))
            }
            &Goal::KCheapest { k, .. } => Some(search::Goal::k_cheapest(k, None)),
        };
        let checked = Auto::new().check(network, query, goal.as_ref());
        !matches!(checked, Err(rcsp_core::Error::Unsupported { .. }))
    }
}
