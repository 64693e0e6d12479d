//! From what a solver returns to answers.

use std::ops::ControlFlow;
use std::time::Duration;

use petgraph::graph::NodeIndex;
use rcsp_core::internal::AllTargetsExt;
use rcsp_core::{AllTargets, Counters, Ids, PathSet, Solution, Status, Stop};
use rcsp_io::{Instance, Number, Request, Scalar};

use crate::answer::{ASSURED_NODES, Answer, Found, Totals};
use crate::bound::lower_bound;
use crate::task::{Goal, Task, ToAll};

/// An answer takes as much room as this many nodes, before its path adds any. With less, a
/// stopped run would write more answers without a path before it ends.
const NODES_PER_ANSWER: usize = 20;

/// Takes the answers to one request, until it breaks.
pub(crate) type Emit<'a> = &'a mut dyn FnMut(Answer<'_>) -> ControlFlow<()>;

/// What a solver returns for each kind of goal.
pub(crate) enum Outcome<W: Scalar> {
    One(Solution<Ids, W>),
    List(PathSet<Ids, W>),
    ToAll(Box<AllTargets<Ids, W>>),
}

/// All of a solution but its path, in the file's own numbers.
pub(crate) struct Summary<'a> {
    status: Status,
    lower_bound: Option<Number>,
    stop: Stop,
    counters: Counters,
    epsilon: Option<f64>,
    multipliers: Vec<(&'a str, f64)>,
}

impl<'a> Summary<'a> {
    pub(crate) fn new<W: Scalar>(
        instance: &'a Instance<'a, W>,
        solution: &Solution<Ids, W>,
    ) -> Self {
        let one = W::round_down(1.0);
        let unscaled = |(name, multiplier): (&str, f64)| {
            let ratio = instance.cost(one).to_f64() / instance.amount(name, one).ok()?.to_f64();
            Some((
                instance.selection().resources().find(|&own| own == name)?,
                multiplier * ratio,
            ))
        };
        Self {
            status: solution.status(),
            lower_bound: solution
                .lower_bound()
                .map(|bound| lower_bound(instance, bound, solution.cost())),
            stop: solution.stop(),
            counters: solution.counters(),
            epsilon: solution.epsilon(),
            multipliers: solution.multipliers().filter_map(unscaled).collect(),
        }
    }
}

/// Turns what a solver returned for one request into answers.
pub(crate) struct Reply<'a, W: Scalar> {
    pub(crate) instance: &'a Instance<'a, W>,
    pub(crate) request: &'a Request,
    pub(crate) task: &'a Task,
    pub(crate) elapsed: Duration,
}

impl<W: Scalar> Reply<'_, W> {
    pub(crate) fn emit(
        &self,
        outcome: &Outcome<W>,
        emit: Emit<'_>,
    ) -> Result<(), rcsp_core::Error> {
        let target = self.request.target().unwrap_or(self.request.source());
        let _ = match outcome {
            Outcome::One(solution) => self.emit_one(solution, target, emit),
            Outcome::List(set) => self.emit_list(set, target, emit),
            Outcome::ToAll(tree) => return self.emit_all(tree, emit),
        };
        Ok(())
    }

    fn emit_one(
        &self,
        solution: &Solution<Ids, W>,
        target: NodeIndex,
        emit: Emit<'_>,
    ) -> ControlFlow<()> {
        let found = (
            self.instance,
            solution.path().map_or(&[][..], std::slice::from_ref),
        );
        emit(self.answer(&found, target, Summary::new(self.instance, solution)))
    }

    pub(crate) fn answer<'r>(
        &'r self,
        found: &'r dyn Found,
        target: NodeIndex,
        summary: Summary<'r>,
    ) -> Answer<'r> {
        let Summary {
            status,
            lower_bound,
            stop,
            counters,
            epsilon,
            multipliers,
        } = summary;
        Answer {
            lower_bound,
            epsilon,
            multipliers,
            ..self.bare(found, target, status, stop, counters)
        }
    }

    fn emit_list(
        &self,
        set: &PathSet<Ids, W>,
        target: NodeIndex,
        emit: Emit<'_>,
    ) -> ControlFlow<()> {
        let is_complete = set.stop() == Stop::Finished && !set.paths().is_empty();
        let cheapest = set.paths().first().map(|path| path.cost());
        let epsilon = match self.task.goal {
            Goal::ParetoFront { epsilon, .. } if epsilon > 0.0 && is_complete => Some(epsilon),
            _ => None,
        };
        let found = (self.instance, set.paths());
        emit(Answer {
            lower_bound: set
                .lower_bound()
                .map(|bound| lower_bound(self.instance, bound, cheapest)),
            epsilon,
            ..self.bare(&found, target, set.status(), set.stop(), set.counters())
        })
    }

    /// An answer for each node in the input's order. Their paths can hold the square of the nodes,
    /// so once the query is cancelled the rest are left out.
    fn emit_all(&self, tree: &AllTargets<Ids, W>, emit: Emit<'_>) -> Result<(), rcsp_core::Error> {
        let ToAll {
            reached_only,
            totals_only,
        } = self.task.to_all;
        let is_walked = (reached_only || totals_only) && tree.stop() == Stop::Finished;
        let mut ends = if is_walked { tree.ends()? } else { Vec::new() };
        ends.sort_unstable_by_key(|end| end.node);
        let targets = match is_walked && reached_only {
            true => Vec::from_iter(ends.iter().map(|end| end.node)),
            false => (0..self.instance.selection().dataset().node_count())
                .map(NodeIndex::new)
                .collect(),
        };
        let totals =
            (is_walked && totals_only).then(|| self.instance.tree_totals(self.request, tree));
        let (mut ends, mut given_nodes) = (ends.iter().peekable(), 0);
        for target in targets {
            if given_nodes > ASSURED_NODES && self.task.budget.is_cancelled() {
                break;
            }
            given_nodes += NODES_PER_ANSWER;
            let end = ends.next_if(|end| end.node == target);
            let flow = if let Some((end, totals)) = end.zip(totals.as_ref())
                && let Some((cost, _)) = end.totals
            {
                let (instance, cost) = (self.instance, self.instance.cost(cost));
                let found = Totals {
                    instance,
                    totals: Some((cost, totals(end))),
                };
                emit(Answer {
                    lower_bound: Some(cost),
                    ..self.bare(
                        &found,
                        target,
                        Status::Optimal,
                        Stop::Finished,
                        tree.counters(),
                    )
                })
            } else {
                let solution = tree.solution(target)?;
                given_nodes += solution.path().map_or(0, |path| path.nodes().len());
                self.emit_one(&solution, target, emit)
            };
            if flow.is_break() {
                break;
            }
        }
        Ok(())
    }

    fn bare<'r>(
        &'r self,
        found: &'r dyn Found,
        target: NodeIndex,
        status: Status,
        stop: Stop,
        counters: Counters,
    ) -> Answer<'r> {
        Answer {
            request: self.request,
            target,
            status,
            lower_bound: None,
            stop,
            counters,
            epsilon: None,
            multipliers: Vec::new(),
            elapsed: self.elapsed,
            reasons: Vec::new(),
            found,
            budget: &self.task.budget,
        }
    }
}
