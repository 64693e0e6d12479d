//! A solver bound to a named network: for single requests, and for batches on several threads.

use std::cmp::Reverse;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

use rcsp_core::Status;
use rcsp_io::internal::{RuleKind, other_ends, rules_of};
use rcsp_io::{Dataset, Request};
use rcsp_solvers::internal::{Choice, OnProgress};
use self_cell::self_cell;

use crate::answer::Answer;
use crate::closures::CommonClosures;
use crate::error::Error;
use crate::footprint::{Footprint, Stage};
use crate::index_file::{Loaded, ReadIndex};
use crate::infeasible::Explainer;
use crate::matrix::Matrix;
use crate::network::NamedNetwork;
use crate::reply::Emit;
use crate::scalar::Change;
use crate::scalar::with_instance;
use crate::search::{AnySearch, Search};
use crate::task::{Goal, Task};

/// Requests that bound different columns can have different closed arcs, and each such set needs a
/// network. More would take memory; a request with any other set has its own built and dropped.
const MOST_NETWORKS: usize = 8;

type BoxedSearch<'a> = Box<dyn AnySearch + 'a>;

self_cell!(
    struct OwnedSearch {
        owner: NamedNetwork,
        #[covariant]
        dependent: BoxedSearch,
    }
);

/// A solver and a network. It borrows nothing, and threads may share it.
pub struct NetworkSolver {
    network: NamedNetwork,
    choice: Choice,
    on_indexing: OnProgress,
    /// One for each set of closed arcs that is kept, the commonest first.
    searches: Vec<OwnedSearch>,
    closures: CommonClosures,
    /// For each search, a request with just those closures, if there are any.
    closed: Vec<Option<Request>>,
    explainer: Explainer,
    footprint: Footprint,
}

impl NetworkSolver {
    /// It answers any request, and fastest those with the same closed arcs as many of `expected`.
    pub fn new(
        network: NamedNetwork,
        choice: Choice,
        expected: &[Request],
        on_indexing: OnProgress,
    ) -> Result<Self, Error> {
        let mut groups = network.selection().groups(expected);
        groups.sort_by_key(|(_, positions)| Reverse(positions.len()));
        let kept = groups
            .iter()
            .take(MOST_NETWORKS)
            .map(|(_, positions)| &expected[positions[0]]);
        let closures = CommonClosures::of(expected);
        let mut closed = Vec::from_iter(kept.clone().map(|request| closures.in_place_of(request)));
        let mut networks = kept
            .map(|request| network.for_request(request))
            .collect::<Result<Vec<_>, _>>()?;
        if networks.is_empty() {
            networks.push(network.clone());
            closed.push(None);
        }
        let search = |network| search_on(network, &choice, &on_indexing);
        Ok(Self {
            searches: networks.into_iter().map(search).collect(),
            closures,
            closed,
            explainer: Explainer::new(network.clone())?,
            footprint: Footprint::of(&network),
            network: network.clone(),
            choice,
            on_indexing,
        })
    }

    /// The solver after a `change`, with what this one has prepared, repaired. `None` unless this one has just one
    /// search, on its whole network. Its requests must have had no common closures.
    pub(crate) fn updated(&self, change: &Change, choice: Choice) -> Result<Option<Self>, Error> {
        let [search] = &self.searches[..] else {
            return Ok(None);
        };
        if !search.borrow_owner().is(&self.network) {
            return Ok(None);
        }
        let earlier = search.borrow_dependent();
        self.require_room(if earlier.is_prepared() {
            Stage::PREPARING
        } else {
            Stage::BUILDING
        })?;
        let mut solver = Self::new(
            self.network.updated(change)?,
            choice,
            &[],
            self.on_indexing.clone(),
        )?;
        solver.searches[0].with_dependent_mut(|_, search| search.take_over(&**earlier))?;
        if earlier.is_prepared() {
            solver.prepare()?;
        }
        Ok(Some(solver))
    }

    /// Lets the requests on the whole network use a `stored` index, whatever their closures.
    pub fn load(&mut self, stored: ReadIndex) -> Result<Loaded, Error> {
        let resources = |network: &NamedNetwork| network.selection().resources().len();
        let whole = self
            .searches
            .iter_mut()
            .find(|search| resources(search.borrow_owner()) == resources(&self.network));
        match whole.zip(self.choice.index(&self.on_indexing)) {
            Some((search, index)) => {
                search.with_dependent_mut(|_, search| search.load(&index, stored))
            }
            None => Ok(Loaded::OtherNetwork),
        }
    }

    /// Builds what speeds up many requests, and the index if one was chosen, unless one has been loaded.
    pub fn prepare(&mut self) -> Result<(), Error> {
        self.searches
            .iter_mut()
            .zip(&self.closed)
            .filter(|(search, _)| !search.borrow_dependent().is_prepared())
            .try_for_each(|(search, closed)| {
                search
                    .with_dependent_mut(|_, search| search.prepare(&self.closures, closed.as_ref()))
            })
    }

    pub(crate) fn is_prepared(&self) -> bool {
        (self.searches.iter()).all(|search| search.borrow_dependent().is_prepared())
    }

    pub fn network(&self) -> &NamedNetwork {
        &self.network
    }

    /// Hands `take` the answer or, for a request with no target, the answer for each node. The
    /// first error of `take` ends that.
    pub fn answer<E: From<Error>>(
        &self,
        request: &Request,
        task: &Task,
        mut take: impl FnMut(&Answer<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let explains = task.explains && request.target().is_some();
        let explain_and_take = |mut answer: Answer<'_>| {
            if explains && answer.status == Status::Infeasible {
                answer.reasons = match self.explainer.reasons(request, task, answer.elapsed) {
                    // Reasons need further networks, and the answer stands without them.
                    Err(error) if error.is_out_of_memory() => Vec::new(),
                    reasons => reasons?,
                };
            }
            take(&answer)
        };
        until_error(explain_and_take, |emit| match self.search_for(request) {
            Some(search) => search.answer(request, task, emit),
            None => {
                let own = search_on(
                    self.network.for_request(request)?,
                    &self.choice,
                    &self.on_indexing,
                );
                own.borrow_dependent().answer(request, task, emit)
            }
        })
    }

    /// Whether one of the networks that it keeps has the closed arcs of `request`.
    pub(crate) fn serves(&self, request: &Request) -> bool {
        self.search_for(request).is_some()
    }

    fn search_for(&self, request: &Request) -> Option<&BoxedSearch<'_>> {
        self.searches
            .iter()
            .map(OwnedSearch::borrow_dependent)
            .find(|search| !self.explainer.has_closing_resources() || search.serves(request))
    }

    /// Writes what has been prepared for the commonest requests as an index file, which needs a solver that
    /// [takes one](Choice::takes_stored_index). The file holds the `network` if one is given: the dataset, perhaps with
    /// other names.
    pub fn write(&self, network: Option<&Dataset>, output: &mut dyn Write) -> io::Result<()> {
        self.searches[0].borrow_dependent().write(network, output)
    }

    /// Hands `take` the answer for each pair, row by row, working on rayon's current pool. The first error
    /// of `take` ends that. The matrix's limits must be those of an expected request.
    pub fn answer_matrix<E: From<Error>>(
        &self,
        matrix: &Matrix<'_>,
        task: &Task,
        mut take: impl FnMut(&Answer<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let search = self.search_for_matrix(matrix);
        until_error(
            |answer| take(&answer),
            |emit| search.matrix(matrix, task, emit),
        )
    }

    /// The least costs, row by row, as [`LeastCost::approx`](rcsp_core::LeastCost::approx) gives them.
    pub fn cost_matrix(&self, matrix: &Matrix<'_>, task: &Task) -> Result<Vec<f64>, Error> {
        self.search_for_matrix(matrix).cost_matrix(matrix, task)
    }

    fn search_for_matrix(&self, matrix: &Matrix<'_>) -> &dyn AnySearch {
        let first = || &**self.searches[0].borrow_dependent();
        self.search_for(matrix.limits)
            .map_or_else(first, |search| &**search)
    }

    /// How many of `threads` have room for a worker's scratch memory.
    pub fn affordable_workers(&self, threads: usize) -> usize {
        if threads <= 1 {
            return 1;
        }
        threads.min(self.footprint.repeated(self.searches.len()).most_searches())
    }

    /// Refuses a `stage` for which the process has no room.
    pub fn require_room(&self, stage: Stage) -> Result<(), Error> {
        self.footprint.require(stage)
    }

    /// The same for the largest search that one of `requests` needs.
    pub(crate) fn require_room_for(&self, requests: &[Request], goal: &Goal) -> Result<(), Error> {
        let has_one_pair = |request: &Request| other_ends(request).iter().all(Vec::is_empty);
        let is_plain = |request: &Request| {
            let has_only_limits = rules_of(request)
                .iter()
                .all(|rule| rule.kind == RuleKind::Limit);
            has_only_limits && !request.is_tour() && request.target().is_some()
        };
        let is_prepared = self.is_prepared();
        let needs_copy = self.footprint.has_negatives && !is_prepared;
        let is_small = is_prepared || self.network.selection().resources().len() == 0;
        self.require_room(if needs_copy || !requests.iter().all(has_one_pair) {
            Stage::SEARCH_ON_A_COPY
        } else if is_small && matches!(goal, Goal::Cheapest) && requests.iter().all(is_plain) {
            Stage::SMALL_SEARCH
        } else {
            Stage::SEARCH
        })
    }

    /// Calls `each` for the positions below `count`, on up to `workers` threads of rayon's current
    /// pool, and returns its results in their order. Positions are begun in that order too, so
    /// `each` may wait for an earlier one. None is begun once the task is cancelled.
    pub fn batch<T: Send>(
        &self,
        count: usize,
        workers: usize,
        task: &Task,
        each: impl Fn(usize) -> T + Sync,
    ) -> Vec<T> {
        // Positions are drawn singly, since their times differ too much to deal them out in advance.
        let next = AtomicUsize::new(0);
        let draw = || (!task.budget.is_cancelled()).then(|| next.fetch_add(1, Ordering::Relaxed));
        let work = || {
            let drawn = std::iter::from_fn(draw).take_while(|&position| position < count);
            Vec::from_iter(drawn.map(|position| (position, each(position))))
        };
        let mut results = if workers.min(count) > 1 {
            let shares = rayon::broadcast(|thread| (thread.index() < workers).then(work));
            shares.into_iter().flatten().flatten().collect()
        } else {
            work()
        };
        results.sort_by_key(|&(position, _)| position);
        results.into_iter().map(|(_, result)| result).collect()
    }
}

/// Runs `search`, and hands `take` its answers until that fails.
pub(crate) fn until_error<E: From<Error>>(
    mut take: impl FnMut(Answer<'_>) -> Result<(), E>,
    search: impl FnOnce(Emit<'_>) -> Result<(), Error>,
) -> Result<(), E> {
    let mut taken = Ok(());
    search(&mut |answer| {
        taken = take(answer);
        if taken.is_ok() {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    })?;
    taken
}

fn search_on(network: NamedNetwork, choice: &Choice, on_indexing: &OnProgress) -> OwnedSearch {
    OwnedSearch::new(
        network,
        |network| with_instance!(network.instance(), instance => Box::new(Search::new(instance, choice, on_indexing))),
    )
}
