//! Times the solvers in turn on a worker thread, and outlives one that panics or never returns.

use std::hash::Hash;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use rayon::ThreadPoolBuildError;
use rcsp_core::petgraph::visit::GraphBase;
use rcsp_core::{Error, Network, Prepared, Query, Solution, Weight};

use super::plan::Plan;
use super::run::{Failure, Run};

/// Each solver first answers this many queries, untimed and cut short, to touch its memory. More,
/// or longer ones, would steady the first times further and lengthen every comparison.
const WARM_UPS: usize = 3;
const WARM_UP_LIMIT: Duration = Duration::from_millis(250);
/// What a solver may take beyond twice the time limit before it counts as hung. Less would give up
/// on honest solvers on a busy machine.
const GRACE: Duration = Duration::from_secs(2);
/// How soon a cancellation is seen. Waking more often would disturb the solver that is being timed.
const LOOK_AT_CLOCK: Duration = Duration::from_millis(100);
/// More than a main thread has, for solvers that recurse.
const STACK: usize = 16 << 20;

/// Calls into a solver, and turns an error or a panic into a failure.
pub(super) fn guarded<T>(call: impl FnOnce() -> Result<T, Error>) -> Result<T, Failure> {
    let result = catch_unwind(AssertUnwindSafe(call)).map_err(|payload| {
        let text = payload.downcast_ref::<&str>().copied();
        let text = text.or(payload.downcast_ref::<String>().map(String::as_str));
        Failure::Panicked(text.unwrap_or("no message").to_owned())
    })?;
    result.map_err(Failure::Error)
}

/// One solver on one query.
struct Turn {
    solver: usize,
    query: usize,
    timed: bool,
}

/// What the worker needs. It is shared, not borrowed, because a worker may have to be left behind.
struct Job<G: GraphBase, C: Weight, R: Weight> {
    network: Network<G, C, R>,
    prepared: Vec<Result<Prepared<'static, G, C, R>, Failure>>,
    queries: Vec<Query<G::NodeId, R>>,
    plan: Plan,
}

impl<G: GraphBase<NodeId: Hash + Eq>, C: Weight, R: Weight> Job<G, C, R> {
    /// The schedule. In each round every solver has one turn; the order rotates, and changes
    /// direction after each full rotation, so that no solver always follows the same one.
    fn turn(&self, number: usize) -> Option<Turn> {
        let solvers = self.prepared.len();
        let (round, place) = (number.checked_div(solvers)?, number % solvers);
        let place = if (round / solvers).is_multiple_of(2) {
            place
        } else {
            solvers - 1 - place
        };
        let query = match round.checked_sub(WARM_UPS) {
            Some(timed) => timed / self.plan.repeats,
            None => round.checked_rem(self.queries.len())?,
        };
        (query < self.queries.len()).then_some(Turn {
            solver: (round + place) % solvers,
            query,
            timed: round >= WARM_UPS,
        })
    }

    /// Takes the turns from `first` on, until nobody listens.
    fn work(&self, first: usize, hung: &[bool], runs: &Sender<Run<C>>) {
        let mut searchers: Vec<_> = self.prepared.iter().map(|_| None).collect();
        for turn in (first..).map_while(|number| self.turn(number)) {
            let mut query = self.plan.apply(&self.queries[turn.query]);
            if !turn.timed {
                query = query.time_limit(
                    self.plan
                        .time_limit
                        .map_or(WARM_UP_LIMIT, |limit| limit.min(WARM_UP_LIMIT)),
                );
            }
            let mut time = Duration::ZERO;
            let answer = match &self.prepared[turn.solver] {
                Err(failure) => Err(failure.clone()),
                Ok(_) if hung[turn.solver] => Err(Failure::Hung),
                Ok(prepared) => guarded(|| {
                    // A panic drops the searcher, whose scratch memory may then be in any state.
                    let kept = &mut searchers[turn.solver];
                    let mut searcher = kept.take().unwrap_or_else(|| prepared.searcher());
                    let start = Instant::now();
                    let answer = searcher.solve(&query);
                    time = start.elapsed();
                    *kept = Some(searcher);
                    self.verified(&query, &answer?, time)
                }),
            };
            let run = answer.unwrap_or_else(|failure| Run::failed(failure, time));
            if runs.send(run).is_err() {
                return;
            }
        }
    }

    /// The run, with the cost that its path has on the comparison's own network.
    fn verified(
        &self,
        query: &Query<G::NodeId, R>,
        solution: &Solution<G, C, R>,
        time: Duration,
    ) -> Result<Run<C>, Error> {
        let walk = solution
            .path()
            .map(|path| self.network.verify(query, path.nodes(), path.edges()));
        Ok(Run::answered(
            &self.network,
            solution,
            walk.transpose()?.as_ref(),
            time,
        ))
    }
}

/// Yields, for each query in order, the runs of each solver.
pub(super) struct Runner<G: GraphBase, C: Weight, R: Weight> {
    job: Arc<Job<G, C, R>>,
    worker: Option<Receiver<Run<C>>>,
    next_turn: usize,
    hung: Vec<bool>,
}

impl<G, C: Weight, R: Weight> Runner<G, C, R>
where
    G: GraphBase<NodeId: Hash + Eq + Send + Sync, EdgeId: Send + Sync> + 'static,
{
    pub(super) fn new<'a>(
        network: &Network<G, C, R>,
        prepared: Vec<Result<Prepared<'static, G, C, R>, Failure>>,
        queries: impl Iterator<Item = &'a Query<G::NodeId, R>>,
        plan: Plan,
    ) -> Self {
        Self {
            hung: vec![false; prepared.len()],
            job: Arc::new(Job {
                network: network.clone(),
                prepared,
                queries: queries.cloned().collect(),
                plan,
            }),
            worker: None,
            next_turn: 0,
        }
    }

    fn start_worker(&self) -> Result<Receiver<Run<C>>, ThreadPoolBuildError> {
        let (sender, receiver) = channel();
        let (job, first, hung) = (Arc::clone(&self.job), self.next_turn, self.hung.clone());
        // A pool of one keeps a solver that uses rayon to this thread too.
        rayon::ThreadPoolBuilder::new()
            .num_threads(1)
            .thread_name(|_| "solver".to_owned())
            .stack_size(STACK)
            .build()?
            .spawn(move || job.work(first, &hung, &sender));
        Ok(receiver)
    }

    /// Waits for the end of `solver`'s turn; `None` if the comparison is cancelled.
    fn await_run(&mut self, solver: usize) -> Option<Run<C>> {
        let Ok(worker) = self.worker.take().map_or_else(|| self.start_worker(), Ok) else {
            let cause =
                "its thread could not start, for lack of memory or under a limit on threads";
            let failure = Failure::Error(Error::Solver(cause.to_owned()));
            return Some(Run::failed(failure, Duration::ZERO));
        };
        let limit = self.job.plan.time_limit.unwrap_or(Duration::MAX);
        let (start, patience) = (
            Instant::now(),
            limit.saturating_mul(2).saturating_add(GRACE),
        );
        // Waits are counted, not clocked, so that a suspended process does not look hung.
        let mut waited = Duration::ZERO;
        while waited < patience {
            let received = worker.recv_timeout(LOOK_AT_CLOCK);
            if self.job.plan.is_cancelled() {
                return None;
            }
            match received {
                Ok(run) => {
                    self.worker = Some(worker);
                    return Some(run);
                }
                Err(RecvTimeoutError::Timeout) => waited += LOOK_AT_CLOCK,
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        self.hung[solver] = true;
        Some(Run::failed(Failure::Hung, start.elapsed()))
    }
}

impl<G, C: Weight, R: Weight> Iterator for Runner<G, C, R>
where
    G: GraphBase<NodeId: Hash + Eq + Send + Sync, EdgeId: Send + Sync> + 'static,
{
    type Item = Vec<Vec<Run<C>>>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut runs = vec![Vec::new(); self.hung.len()];
        while runs.iter().any(|runs| runs.len() < self.job.plan.repeats) {
            let turn = self.job.turn(self.next_turn)?;
            let run = self.await_run(turn.solver)?;
            self.next_turn += 1;
            runs[turn.solver].extend(turn.timed.then_some(run));
        }
        Some(runs)
    }
}
