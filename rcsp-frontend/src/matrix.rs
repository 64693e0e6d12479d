//! One request's limits, from each of many sources to each of many targets.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use petgraph::graph::NodeIndex;
use rcsp_core::{Ids, Prepared, Query, Solution};
use rcsp_io::internal::under_rules_of;
use rcsp_io::{Instance, Request, Scalar};

use crate::answer::{Found, Totals};
use crate::reply::{Emit, Reply, Summary};
use crate::task::Task;

/// This many pairs are solved before any is handed out, with paths and without. More would share more
/// work, and take more memory.
const PAIRS_AT_ONCE: [usize; 2] = [1 << 15, 1 << 18];

pub struct Matrix<'a> {
    pub sources: &'a [NodeIndex],
    pub targets: &'a [NodeIndex],
    /// Its ends do not count.
    pub limits: &'a Request,
    /// Without them, an answer's path has its totals but no nodes or arcs.
    pub wants_paths: bool,
}

impl Matrix<'_> {
    /// Hands out the answers row by row, until `emit` breaks or the task is cancelled. The time of each
    /// is its share of the pairs that were solved with it.
    pub(crate) fn answer<W: Scalar>(
        &self,
        instance: &Instance<'_, W>,
        prepared: &Prepared<'_, Ids, W>,
        query: &Query<NodeIndex, W>,
        task: &Task,
        emit: Emit<'_>,
    ) -> Result<(), rcsp_core::Error> {
        let keep = |solution: Solution<Ids, W>| {
            let summary = Summary::new(instance, &solution);
            let totals = solution.path().map(|path| {
                instance
                    .totals(self.limits, path)
                    .into_iter()
                    .map(|(_, total)| total)
                    .collect()
            });
            let cost = solution.cost().map(|cost| instance.cost(cost));
            (
                summary,
                cost.zip(totals),
                solution.into_path().filter(|_| self.wants_paths),
            )
        };
        let rows_at_once =
            PAIRS_AT_ONCE[usize::from(!self.wants_paths)].div_ceil(self.targets.len().max(1));
        for sources in self
            .sources
            .chunks(rows_at_once)
            .take_while(|_| !task.budget.is_cancelled())
        {
            let start = Instant::now();
            // A pair whose path is past the memory limit is solved again when its turn comes.
            let held = AtomicUsize::new(0);
            let keep_if_it_fits = |solution| {
                let kept = keep(solution);
                let bytes = kept
                    .2
                    .as_ref()
                    .map_or(0, |path| 2 * size_of_val(path.nodes()));
                let fits = bytes == 0
                    || held.fetch_add(bytes, Ordering::Relaxed) <= task.budget.memory_bytes();
                fits.then_some(kept)
            };
            let rows =
                prepared.solve_matrix(sources, self.targets, |_| query.clone(), keep_if_it_fits)?;
            let elapsed = Duration::from_secs_f64(
                start.elapsed().as_secs_f64() / (sources.len() * self.targets.len()).max(1) as f64,
            );
            for (&source, row) in sources.iter().zip(rows) {
                for (&target, kept) in self.targets.iter().zip(row) {
                    let (summary, totals, path) = match kept {
                        Some(kept) => kept,
                        None => prepared
                            .solve_matrix(&[source], &[target], |_| query.clone(), keep)?
                            .remove(0)
                            .remove(0),
                    };
                    let request = &under_rules_of(Request::new(source, target), self.limits);
                    let (with_path, without) =
                        ((instance, path.as_slice()), Totals { instance, totals });
                    let found: &dyn Found = if self.wants_paths {
                        &with_path
                    } else {
                        &without
                    };
                    if emit(
                        Reply {
                            instance,
                            request,
                            task,
                            elapsed,
                        }
                        .answer(found, target, summary),
                    )
                    .is_break()
                    {
                        return Ok(());
                    }
                }
            }
        }
        Ok(())
    }
}
