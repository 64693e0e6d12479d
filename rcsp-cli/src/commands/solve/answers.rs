//! Answers the requests of a run on all threads, and prints them in their order.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::Result;
use rcsp_frontend::{Answer, Goal, NetworkSolver, Task};

use crate::output::{Ordered, Output};
use crate::print::{self, Layout};
use crate::progress::Progress;
use crate::requests::Requests;

/// Answers that are ready before their turn may take a quarter of one search's memory limit, up to
/// this. With less, threads would more often wait behind a slow query.
const MOST_BACKLOG: u64 = 64 << 20;
/// A plot shows this many paths of a front, which is several for each of its pixels.
const PLOTTED_PATHS: usize = 5000;

pub(super) struct Batch<'a> {
    pub(super) solver: &'a NetworkSolver,
    pub(super) requests: &'a Requests,
    pub(super) task: &'a Task,
    pub(super) layout: Layout<'a>,
    pub(super) workers: usize,
    pub(super) wants_plot: bool,
}

/// What a batch got done.
pub(super) struct Printed {
    pub(super) requests: usize,
    /// One for each request, or for each target of a request that has none.
    pub(super) answers: usize,
    /// The first answer's front, as SVG.
    pub(super) plot: Option<String>,
}

impl Batch<'_> {
    pub(super) fn print(&self, output: &mut Output, progress: Progress) -> Result<Printed> {
        let (count, budget) = (self.requests.len(), &self.task.budget);
        print::header(&self.layout, output)?;
        let backlog = MOST_BACKLOG.min(budget.memory / 4) as usize;
        let ordered = Ordered::new(output, count, backlog, &budget.cancel, progress);
        let (answers, plot) = (AtomicUsize::new(0), OnceLock::new());
        self.solver
            .batch(count, self.workers, self.task, |position| {
                ordered.write_part(position, |part| {
                    let request = self
                        .requests
                        .get(position, self.solver.network().dataset())?;
                    self.solver.answer(&request, self.task, |answer| {
                        answers.fetch_add(1, Ordering::Relaxed);
                        if self.wants_plot {
                            plot.get_or_init(|| self.draw(answer));
                        }
                        print::answer(&self.layout, answer, part)
                    })
                });
            });
        Ok(Printed {
            requests: ordered.finish()?,
            answers: answers.into_inner(),
            plot: plot.into_inner().flatten(),
        })
    }

    fn draw(&self, answer: &Answer<'_>) -> Option<String> {
        let Goal::ParetoFront { resources, .. } = &self.task.goal else {
            return None;
        };
        let points = (answer.sample(PLOTTED_PATHS))
            .filter_map(|path| Some((path.total(&resources[0])?.to_f64(), path.cost.to_f64())));
        let cost = self.solver.network().selection().cost();
        Some(rcsp_bench::pareto_svg(
            &Vec::from_iter(points),
            &resources[0],
            cost,
        ))
    }
}
