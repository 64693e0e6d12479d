//! A comparison's results as plots.

use std::collections::BTreeMap;

use rcsp_core::Weight;

use super::results::Results;
use super::run::{QueryResult, Run};
use crate::plot::{Axis, Plot, Series};
use crate::report::Figure;
use crate::text::queries;

/// Markers on each line of a cumulative plot: enough to tell lines apart, and too few to hide them.
const MARKS: usize = 4;
/// More values of tightness than this are rounded to tenths, so that each mean has some queries.
const MOST_TIGHTNESS_VALUES: usize = 13;

/// A query's time. A clock that has not ticked still gives a time that can be divided by.
fn seconds<C: Weight>(run: &Run<C>) -> f64 {
    run.time().as_secs_f64().max(1e-9)
}

impl<C: Weight> Results<C> {
    pub(super) fn figures(&self) -> Vec<Figure> {
        vec![self.profile(), self.time_against_tightness(), self.gaps()]
    }

    /// Dolan and Moré's performance profile.
    fn profile(&self) -> Figure {
        let mut ratios = vec![Vec::new(); self.summaries.len()];
        for query in &self.queries {
            let solved = || query.runs.iter().enumerate().filter(|(_, run)| run.solved);
            let fastest = solved()
                .map(|(_, run)| seconds(run))
                .fold(f64::INFINITY, f64::min);
            solved().for_each(|(solver, run)| ratios[solver].push(seconds(run) / fastest));
        }
        let end = 1.2 * ratios.iter().flatten().copied().fold(1.6, f64::max);
        let series = ratios.into_iter().enumerate().map(|(solver, ratios)| {
            let marks = self.mark_positions(solver).map(|share| end.powf(share));
            self.cumulative(solver, ratios, self.queries.len(), (1.0, end))
                .marked_at(marks)
        });
        Figure {
            name: "profile",
            title: "Performance profile",
            caption: "Higher and further left is better. The left edge shows how often a solver \
                was the fastest, and the right edge how often it was right. A query counts as \
                solved when the solver finished with the optimum, proven or not, or with a proof \
                that there is none. Preparation is not counted."
                .to_owned(),
            plot: Some(Plot {
                x: Axis::logarithmic("time allowed, as a multiple of the fastest"),
                y: Axis::linear("queries solved (%)").covering(&[0.0, 100.0]),
                series: series.collect(),
            }),
        }
    }

    fn time_against_tightness(&self) -> Figure {
        let group = |steps: f64| {
            let mut groups: BTreeMap<i64, Vec<&QueryResult<C>>> = BTreeMap::new();
            for query in &self.queries {
                if let Some(tightness) = query.tightness {
                    let key = (tightness.clamp(-0.1, 1.1) * steps).round() / steps;
                    groups
                        .entry((key * 100.0).round() as i64)
                        .or_default()
                        .push(query);
                }
            }
            groups
        };
        let groups = Some(group(100.0))
            .filter(|groups| groups.len() <= MOST_TIGHTNESS_VALUES)
            .unwrap_or_else(|| group(10.0));
        let series = self.summaries.iter().enumerate().map(|(solver, summary)| {
            let point = |(&key, group): (&i64, &Vec<&QueryResult<C>>)| {
                let runs = group.iter().map(|query| &query.runs[solver]);
                let times: Vec<_> = runs.filter(|run| run.status.is_ok()).map(seconds).collect();
                (
                    key as f64 / 100.0,
                    1e3 * times.iter().sum::<f64>() / times.len() as f64,
                )
            };
            Series::line(summary.name(), solver, groups.iter().map(point).collect())
        });

        let mut caption = "At tightness 0 the limit is the least amount that any path uses; at 1 \
            it is the amount that the cheapest path uses."
            .to_owned();
        if groups.keys().any(|key| !(0..=100).contains(key)) {
            caption += " Limits far outside that range are drawn at -0.1 or 1.1.";
        }
        let without = self.queries.len() - groups.values().map(Vec::len).sum::<usize>();
        if without > 0 {
            caption += &format!(
                " Left out: {} with no tightness, as when the cheapest path also uses the least, \
                 or there are negative cycles or windows.",
                queries(without)
            );
        }
        Figure {
            name: "tightness",
            title: "Time against tightness",
            caption,
            plot: (!groups.is_empty()).then(|| Plot {
                x: Axis::tightness(),
                y: Axis::logarithmic("mean time a query (ms)"),
                series: series.collect(),
            }),
        }
    }

    fn gaps(&self) -> Figure {
        let known = self.known_optima();
        let solvers = || self.summaries.iter().enumerate();
        let all_gaps = solvers().flat_map(|(_, summary)| &summary.gaps);
        let worst = all_gaps
            .copied()
            .filter(|gap| gap.is_finite())
            .fold(0.0, f64::max);
        let end = if worst > 0.0 { 105.0 * worst } else { 1.0 };
        let series = solvers().map(|(solver, summary)| {
            let gaps = summary.gaps.iter().map(|gap| 100.0 * gap).collect();
            let marks = self.mark_positions(solver).map(|share| end * share);
            self.cumulative(solver, gaps, known, (0.0, end))
                .marked_at(marks)
        });
        let caption = if known == 0 {
            "No solver proved an optimum, so there are no gaps to show.".to_owned()
        } else {
            format!(
                "How far the paths are from the optimum, over the {} whose optimum is known. The \
                 left edge shows how often a solver found the optimum; those that always did lie \
                 on top of each other at 100%.",
                queries(known)
            )
        };
        Figure {
            name: "gaps",
            title: "Gap distribution",
            caption,
            plot: (known > 0).then(|| Plot {
                x: Axis::linear("gap to the optimum (%)"),
                y: Axis::linear("queries within that gap (%)").covering(&[95.0, 100.0]),
                series: series.collect(),
            }),
        }
    }

    /// The percentage of `total` that `values` make up, up to each x from `start` to `end`.
    fn cumulative(
        &self,
        solver: usize,
        mut values: Vec<f64>,
        total: usize,
        (start, end): (f64, f64),
    ) -> Series {
        values.retain(|&value| value < end);
        values.extend([start, end]);
        values.sort_by(f64::total_cmp);
        let share = |x: f64| {
            let count = values.partition_point(|&value| value <= x) - 1 - usize::from(x == end);
            (x, 100.0 * count as f64 / total.max(1) as f64)
        };
        let points = values.iter().copied().map(share).collect();
        Series::steps(self.summaries[solver].name(), solver, points)
    }

    /// Fractions of the axis that differ between solvers, so that lines that coincide all show.
    fn mark_positions(&self, solver: usize) -> impl Iterator<Item = f64> {
        let offset = (solver as f64 + 0.5) / self.summaries.len() as f64;
        (0..MARKS).map(move |mark| (mark as f64 + offset) / MARKS as f64)
    }
}
