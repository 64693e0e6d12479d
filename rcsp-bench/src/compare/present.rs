//! A comparison's results as tables and prose.

use std::time::Duration;

use rcsp_core::{Counters, Status, Weight};

use super::results::Results;
use super::summary::Summary;
use crate::report::{Block, Report};
use crate::text::{NONE, duration, percent, queries, rounded};

/// A wrong solver is often wrong on every query; more would bury the tables.
const CONTRADICTIONS_SHOWN: usize = 20;

impl<C: Weight> Results<C> {
    /// The verdict, the tables and three plots: `profile`, `tightness` and `gaps`.
    pub fn report(&self) -> Report {
        let mut blocks = self.verdict();
        blocks.extend([Block::heading("Time"), self.times()]);
        blocks.extend(self.quality());
        blocks.extend(self.statuses());
        blocks.extend([Block::heading("Mean work a query"), self.work()]);
        blocks.push(Block::Figures(self.figures()));

        let mut method =
            "queries on one thread, after a warm-up, with the solvers in turn".to_owned();
        if self.plan.repeats > 1 {
            method += &format!("; median of {} runs a query", self.plan.repeats);
        }
        method.extend(
            self.plan
                .time_limit
                .map(|limit| format!("; limit {} a query", duration(limit))),
        );
        let size = format!("{} nodes, {} arcs", self.size.0, self.size.1);
        Report::new(
            "Solver comparison",
            blocks,
            &[("Size", size), ("Timing", method)],
        )
    }

    fn verdict(&self) -> Vec<Block> {
        let mut scope = queries(self.queries.len());
        if self.queries.len() < self.planned {
            scope += &format!(" of {}, after which the run was cancelled", self.planned);
        }
        let found = self.contradictions.len();
        let text = match found {
            0 => format!("No contradiction on {scope}. Every path was verified again."),
            1 => format!("FAILED: 1 contradiction on {scope}."),
            _ => format!("FAILED: {found} contradictions on {scope}."),
        };
        let shown = self.contradictions.iter().take(CONTRADICTIONS_SHOWN);
        let mut items: Vec<_> = shown.map(ToString::to_string).collect();
        if found > items.len() {
            items.push(format!("and {} more", found - items.len()));
        }
        let mut blocks = vec![Block::Verdict {
            good: found == 0,
            text,
        }];
        blocks.extend((found > 0).then_some(Block::List(items)));
        blocks
    }

    fn times(&self) -> Block {
        let show = |time: Option<Duration>| time.map_or(NONE.to_owned(), duration);
        let row = |summary: &Summary| {
            [
                summary.name().to_owned(),
                duration(summary.preparation_time()),
                show(summary.mean_time()),
                show(summary.time_percentile(50)),
                show(summary.time_percentile(95)),
                show(summary.time_percentile(100)),
            ]
        };
        let header = ["solver", "prepare", "mean", "median", "95th pct", "worst"];
        Block::table(header, self.summaries.iter().map(row))
    }

    fn quality(&self) -> [Block; 3] {
        let known = self.known_optima();
        let show = |gap: Option<f64>| gap.map_or(NONE.to_owned(), percent);
        let row = |summary: &Summary| {
            [
                summary.name().to_owned(),
                format!("{}/{known}", summary.optima_found()),
                show(summary.mean_gap()),
                show(summary.worst_gap()),
            ]
        };
        [
            Block::heading("Quality"),
            Block::table(
                ["solver", "found the optimum", "mean gap", "worst gap"],
                self.summaries.iter().map(row),
            ),
            Block::text(format!(
                "Over the {} whose optimum some solver proved.",
                queries(known)
            )),
        ]
    }

    fn statuses(&self) -> Vec<Block> {
        let mut statuses = vec![
            Status::Optimal,
            Status::Feasible,
            Status::Infeasible,
            Status::Unknown,
        ];
        if self
            .summaries
            .iter()
            .any(|summary| summary.count(Status::Unbounded) > 0)
        {
            statuses.push(Status::Unbounded);
        }
        let row = |summary: &Summary| {
            let counts = statuses.iter().map(|&status| summary.count(status));
            let counts = counts.chain([summary.failed(), summary.stopped()]);
            let mut row = vec![summary.name().to_owned()];
            row.extend(counts.map(|count| count.to_string()));
            row
        };
        let mut header = vec!["solver".to_owned()];
        header.extend(statuses.iter().map(Status::to_string));
        header.extend(["failed", "stopped"].map(String::from));

        let mut blocks = vec![
            Block::heading("What each solver said"),
            Block::Table(header, self.summaries.iter().map(row).collect()),
            Block::text(
                "Feasible is a path without a proof, and failed is no answer at all. Stopped counts \
                 the feasible and unknown answers that a time or memory limit cut short.",
            ),
        ];
        let failures: Vec<_> = (0..self.summaries.len())
            .filter_map(|solver| self.failure(solver))
            .collect();
        blocks.extend((!failures.is_empty()).then_some(Block::List(failures)));
        blocks
    }

    fn failure(&self, solver: usize) -> Option<String> {
        let summary = &self.summaries[solver];
        let (number, failure) = (1usize..)
            .zip(&self.queries)
            .find_map(|(number, query)| Some((number, query.runs[solver].status().err()?)))?;
        Some(format!(
            "{} failed on {}, first on query {number}: {failure}",
            summary.name(),
            queries(summary.failed())
        ))
    }

    fn work(&self) -> Block {
        let row = |summary: &Summary| {
            let work = summary.counters();
            let mean = |total: u64| {
                if work == Counters::default() {
                    return NONE.to_owned();
                }
                rounded(total as f64 / summary.answered() as f64)
            };
            [
                summary.name().to_owned(),
                mean(work.trees),
                mean(work.nodes_scanned),
                mean(work.labels_created),
                mean(work.labels_expanded),
            ]
        };
        let header = [
            "solver",
            "trees",
            "nodes scanned",
            "labels created",
            "labels expanded",
        ];
        Block::table(header, self.summaries.iter().map(row))
    }
}
