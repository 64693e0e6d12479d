//! Holds the answers to one query against each other.

use rcsp_core::{Error, Status, Stop, Weight};

use super::contradiction::Contradiction;
use super::run::{Failure, QueryResult, Run};

/// Each solver's runs on one query.
type Runs<C> = [Vec<Run<C>>];

/// The cheapest verified path. Whatever a solver claims must agree with it.
struct Witness<'a, C> {
    solver: usize,
    cost: C,
    run: &'a Run<C>,
}

fn each<C>(runs: &Runs<C>) -> impl Iterator<Item = (usize, &Run<C>)> {
    let of_solver = |solver: usize| runs[solver].iter().map(move |run| (solver, run));
    (0..runs.len()).flat_map(of_solver)
}

fn witness<C: Weight>(runs: &Runs<C>) -> Option<Witness<'_, C>> {
    let paths =
        each(runs).filter_map(|(solver, run)| run.cost.map(|cost| Witness { solver, cost, run }));
    paths.reduce(|best, other| if other.cost < best.cost { other } else { best })
}

pub(super) struct Referee<'a, C> {
    names: &'a [String],
    show: &'a dyn Fn(C) -> String,
}

impl<'a, C: Weight> Referee<'a, C> {
    pub(super) fn new(names: &'a [String], show: &'a dyn Fn(C) -> String) -> Self {
        Self { names, show }
    }

    /// Whether `value`, a cost or bound of `run`, is above the witness by more than floats round.
    /// Only the two paths count: no other arc has a part in their sums.
    fn exceeds(&self, value: C, run: &Run<C>, best: &Witness<'_, C>) -> bool {
        let terms = (run.arcs + best.run.arcs + 2) as f64;
        let rounding = 2.0 * C::EPSILON * terms * best.run.magnitude.max(run.magnitude);
        value > best.cost && (C::EPSILON == 0.0 || value.approx() - best.cost.approx() > rounding)
    }

    /// At most one contradiction for each solver.
    pub(super) fn contradictions(
        &self,
        query: usize,
        name: &str,
        runs: &Runs<C>,
    ) -> Vec<Contradiction> {
        let best = witness(runs);
        let refute = |(solver, own): (&String, &Vec<Run<C>>)| {
            let fault = own.iter().find_map(|run| {
                self.fault_alone(run, runs)
                    .or_else(|| self.fault_against(run, best.as_ref()?))
            })?;
            Some(Contradiction {
                query,
                solver: solver.clone(),
                text: format!("({name}): {solver} {fault}"),
            })
        };
        self.names.iter().zip(runs).filter_map(refute).collect()
    }

    /// A fault that needs no other path to show it.
    fn fault_alone(&self, run: &Run<C>, runs: &Runs<C>) -> Option<String> {
        match &run.status {
            Err(Failure::Error(Error::InvalidPath(violation))) => {
                Some(format!("returns an invalid path: {violation}"))
            }
            Ok(Status::Unbounded) => {
                let denies = |other: &Run<C>| {
                    other.lower_bound.is_some() || other.status == Ok(Status::Infeasible)
                };
                let (other, _) = each(runs).find(|(_, other)| denies(other))?;
                Some(format!(
                    "says unbounded, but {} proves a bound or infeasibility",
                    self.names[other]
                ))
            }
            _ => {
                let (stated, cost) = run.stated_cost.zip(run.cost).filter(|(a, b)| a != b)?;
                let [stated, cost] = [stated, cost].map(self.show);
                Some(format!(
                    "gives the cost {stated} for a path that costs {cost}"
                ))
            }
        }
    }

    fn fault_against(&self, run: &Run<C>, best: &Witness<'_, C>) -> Option<String> {
        let above = |value: Option<C>| value.filter(|&value| self.exceeds(value, run, best));
        let claim = match (run.status().ok()?, above(run.cost), above(run.lower_bound)) {
            (Status::Infeasible, ..) => "says infeasible".to_owned(),
            (Status::Optimal, Some(cost), _) => {
                format!("says that {} is optimal", (self.show)(cost))
            }
            (_, _, Some(bound)) => format!("gives the lower bound {}", (self.show)(bound)),
            (_, Some(cost), _) => {
                let rounding = 1e-12 + 2.0 * C::EPSILON * (run.arcs + best.run.arcs) as f64;
                let broken =
                    |epsilon: &f64| gap(cost, best.cost) > epsilon + (1.0 + epsilon) * rounding;
                let epsilon = run.epsilon.filter(broken)?;
                format!(
                    "promises that {} is within epsilon {epsilon} of the optimum",
                    (self.show)(cost)
                )
            }
            _ => return None,
        };
        let (finder, cost) = (&self.names[best.solver], (self.show)(best.cost));
        Some(format!("{claim}, but {finder} has a path of cost {cost}"))
    }

    /// Keeps one run for each solver, and measures it against the optimum.
    pub(super) fn judge(&self, tightness: Option<f64>, runs: Vec<Vec<Run<C>>>) -> QueryResult<C> {
        let best = witness(&runs);
        let proves = |best: &Witness<'_, C>, run: &Run<C>| {
            run.status == Ok(Status::Optimal)
                && run.cost.is_some_and(|cost| !self.exceeds(cost, run, best))
        };
        let optimum = best
            .as_ref()
            .filter(|best| each(&runs).any(|(_, run)| proves(best, run)));
        let keep = |own: &Vec<Run<C>>| {
            let mut run = representative(own).clone();
            run.gap = run.cost.zip(optimum).map(|(cost, optimum)| {
                if self.exceeds(cost, &run, optimum) {
                    gap(cost, optimum.cost)
                } else {
                    0.0
                }
            });
            run.solved = run.stop() == Stop::Finished
                && match run.status {
                    Ok(Status::Infeasible) => best.is_none(),
                    Ok(Status::Unbounded) => true,
                    _ => run.gap == Some(0.0),
                };
            run
        };
        QueryResult {
            tightness,
            optimum: optimum.map(|optimum| optimum.cost),
            runs: runs.iter().map(keep).collect(),
        }
    }
}

/// For a cost above the optimum. It is never zero, even where both round to the same `f64`.
fn gap<C: Weight>(cost: C, optimum: C) -> f64 {
    let excess = cost.room(optimum).map_or(f64::MAX, C::approx);
    excess / optimum.approx().abs()
}

/// A run that failed, or else the one with the median time.
fn representative<C: Weight>(runs: &[Run<C>]) -> &Run<C> {
    let mut by_time: Vec<_> = runs.iter().collect();
    by_time.sort_by_key(|run| run.time());
    let failed = runs.iter().find(|run| run.status.is_err());
    failed.unwrap_or(by_time[runs.len() / 2])
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    fn run(status: Status, cost: u32, seconds: u64) -> Run<u32> {
        let mut run = Run::failed(Failure::Hung, Duration::from_secs(seconds));
        (run.status, run.cost) = (Ok(status), Some(cost));
        run
    }

    #[test]
    fn the_median_run_is_kept_and_counts_as_solved_only_with_the_optimum() {
        let runs = [
            (Status::Optimal, 4),
            (Status::Feasible, 4),
            (Status::Feasible, 5),
        ];
        let runs =
            runs.map(|(status, cost)| Vec::from([9, 1, 3].map(|time| run(status, cost, time))));
        let judged = Referee::new(&[], &|cost: u32| cost.to_string()).judge(None, runs.into());
        let kept = Vec::from_iter(
            judged
                .runs
                .iter()
                .map(|run| (run.time().as_secs(), run.solved)),
        );
        assert_eq!(kept, [(3, true), (3, true), (3, false)]);
    }
}
