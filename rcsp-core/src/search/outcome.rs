//! What a solver's search returns.

use petgraph::visit::GraphBase;

use super::problem::Problem;
use crate::{Counters, Error, Network, Solution, Status, Stop, Weight};

/// The result of a search, in dense arc indices. `solve` turns it into a [`Solution`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Outcome<C> {
    status: Status,
    arcs: Option<Vec<u32>>,
    added_costs: Vec<f64>,
    lower_bound: Option<C>,
    stop: Stop,
    counters: Counters,
    epsilon: Option<f64>,
    multipliers: Vec<f64>,
}

impl<C: Weight> Outcome<C> {
    fn new(status: Status, arcs: Option<Vec<u32>>) -> Self {
        Self {
            status,
            arcs,
            added_costs: Vec::new(),
            lower_bound: None,
            stop: Stop::Finished,
            counters: Counters::default(),
            epsilon: None,
            multipliers: Vec::new(),
        }
    }

    /// A path, from source to target, that is proven cheapest.
    pub fn optimal(arcs: Vec<u32>) -> Self {
        Self::new(Status::Optimal, Some(arcs))
    }

    /// A feasible path that is not proven cheapest. If one of its totals does not fit its type,
    /// `solve` leaves it out and answers unknown.
    pub fn feasible(arcs: Vec<u32>) -> Self {
        Self::new(Status::Feasible, Some(arcs))
    }

    /// It is proven that no path obeys the limits.
    pub fn infeasible() -> Self {
        Self::new(Status::Infeasible, None)
    }

    /// It is proven that feasible paths get cheaper without end.
    pub fn unbounded() -> Self {
        Self::new(Status::Unbounded, None)
    }

    /// A heuristic gave up, with no path and no proof.
    pub fn unknown() -> Self {
        Self::new(Status::Unknown, None)
    }

    /// A limit of the [`Budget`](super::Budget) was reached; `best` is the cheapest path found by then.
    pub fn stopped(stop: Stop, best: Option<Vec<u32>>) -> Self {
        Self {
            stop,
            ..best.map_or_else(Self::unknown, Self::feasible)
        }
    }

    /// No feasible path costs less than `bound`. An optimal path needs none: its cost is the bound.
    pub fn with_lower_bound(self, bound: C) -> Self {
        Self {
            lower_bound: Some(bound),
            ..self
        }
    }

    /// The work that the search did.
    pub fn with_counters(self, counters: Counters) -> Self {
        Self { counters, ..self }
    }

    /// The path is guaranteed to cost at most `1 + epsilon` times the optimum.
    pub fn with_epsilon(self, epsilon: f64) -> Self {
        Self {
            epsilon: Some(epsilon),
            ..self
        }
    }

    /// The Lagrange multipliers, one for each of [`Problem::limits`].
    pub fn with_multipliers(self, multipliers: Vec<f64>) -> Self {
        Self {
            multipliers,
            ..self
        }
    }

    pub(crate) fn with_arcs(self, arcs: Vec<u32>) -> Self {
        Self {
            arcs: Some(arcs),
            ..self
        }
    }

    /// The same in another type of cost, into which `convert` takes the lower bound.
    pub(crate) fn converted<D>(self, convert: impl FnOnce(C) -> Option<D>) -> Outcome<D> {
        Outcome {
            status: self.status,
            arcs: self.arcs,
            added_costs: self.added_costs,
            lower_bound: self.lower_bound.and_then(convert),
            stop: self.stop,
            counters: self.counters,
            epsilon: self.epsilon,
            multipliers: self.multipliers,
        }
    }

    /// What the outcome claims.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The path, if there is one.
    pub fn arcs(&self) -> Option<&[u32]> {
        self.arcs.as_deref()
    }

    /// The bound given to [`with_lower_bound`](Self::with_lower_bound).
    pub fn lower_bound(&self) -> Option<C> {
        self.lower_bound
    }

    /// Why the search ended.
    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// The work that the search did.
    pub fn counters(&self) -> Counters {
        self.counters
    }

    /// The multipliers given to [`with_multipliers`](Self::with_multipliers).
    pub fn multipliers(&self) -> &[f64] {
        &self.multipliers
    }

    /// The outcome of a problem whose only path is the empty one.
    pub(crate) fn of_empty_path<R: Weight>(problem: &Problem<'_, C, R>) -> Self {
        match problem.check_path(&[]) {
            Err(Error::InvalidPath(_)) => Self::infeasible(),
            _ => Self::optimal(Vec::new()),
        }
    }

    pub(crate) fn into_solution<G: GraphBase, R: Weight>(
        mut self,
        network: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
    ) -> Result<Solution<G, C, R>, Error> {
        let arcs = self.arcs.as_deref();
        let walk = |arcs| network.path(problem, arcs, &self.added_costs);
        let path = match arcs.map(walk) {
            // Only a proof makes this path the answer. Without one, another path may well fit.
            Some(Err(Error::Overflow { .. })) if self.status == Status::Feasible => {
                (self.status, self.epsilon) = (Status::Unknown, None);
                None
            }
            // The path is beyond the limit on the cost.
            Some(Ok(None)) => {
                let is_tie =
                    arcs.is_some_and(|arcs| problem.may_tie_with_limit(arcs, &self.added_costs));
                self.lower_bound
                    .take_if(|_| is_tie && self.status == Status::Optimal);
                self.epsilon = None;
                self.status = match self.status {
                    Status::Optimal if !is_tie => Status::Infeasible,
                    _ => Status::Unknown,
                };
                None
            }
            path => path.transpose()?.flatten(),
        };
        let bounds = self.lower_bound.zip(problem.below);
        if self.status == Status::Unknown && bounds.is_some_and(|(least, below)| least >= below) {
            (self.status, self.stop) = (Status::Infeasible, Stop::Finished);
        }
        let limits = problem.limits().iter();
        let names = limits.map(|limit| limit.amounts().name().to_owned());
        Ok(Solution {
            status: self.status,
            lower_bound: match self.status {
                Status::Optimal => path.as_ref().map(|path| path.cost),
                Status::Feasible | Status::Unknown => self.lower_bound,
                Status::Infeasible | Status::Unbounded => None,
            },
            path,
            stop: self.stop,
            counters: self.counters,
            epsilon: self.epsilon,
            multipliers: names.zip(self.multipliers).collect(),
        })
    }
}

/// The costs of custom resources.
#[easy_ext::ext(OutcomeExt)]
pub impl<C: Weight> Outcome<C> {
    /// What a custom resource adds to the cost of each arc of the path.
    fn with_added_costs(self, added_costs: Vec<f64>) -> Self {
        Self {
            added_costs,
            ..self
        }
    }
}
