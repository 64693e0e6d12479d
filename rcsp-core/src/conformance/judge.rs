//! Compares a solver's answers with the list of all feasible paths.

use std::cmp::Ordering;

use petgraph::graph::NodeIndex;

use super::enumerate::ListedPath;
use super::instance::Instance;
use crate::search::Goal;
use crate::weight::Sum;
use crate::{Error, Feature, Ids, Path, PathSet, RcspSolver, Solution, Status, Stop, Weight};

/// How much a solver promises. Whatever it promises, everything that it says must be true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim {
    /// Unless it is stopped, it answers optimal, infeasible or unbounded.
    Exact,
    /// With at most one bounded resource, it finds a path or proves that there is none. A path
    /// whose totals do not fit their types leaves the answer unknown, and so may negative floats
    /// among the amounts.
    DecidesFeasibility,
    /// It may answer unknown at any time.
    Heuristic,
}

type Verdict = Result<(), String>;

fn require(holds: bool, fault: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(fault()) }
}

pub(super) fn judge<C: Weight, R: Weight>(
    solver: &dyn RcspSolver<Ids, C, R>,
    claim: Claim,
    instance: &Instance<C, R>,
) -> Verdict {
    let network = instance.network().map_err(|error| error.to_string())?;
    let names = instance.names();
    let names = Vec::from_iter(names.iter().map(String::as_str));
    let mut paths = instance.feasible_paths();
    paths.sort_by(|a, b| a.cost.partial_cmp(&b.cost).unwrap_or(Ordering::Equal));
    let bounded = instance.resources.iter().filter(|r| r.is_bounded());
    let one_resource = bounded.count() <= 1;
    let signed_floats = R::EPSILON > 0.0
        && (0..names.len())
            .any(|at| instance.resources[at].is_bounded() && instance.has_negatives(at));
    let claim = if claim == Claim::DecidesFeasibility && (!one_resource || signed_floats) {
        Claim::Heuristic
    } else {
        claim
    };

    for memory_limit in [None, Some(instance.memory_limit)] {
        let mut query = instance.query();
        query.memory_limit = memory_limit;
        let truth = |is_end: &dyn Fn(usize) -> bool| Truth {
            paths: paths.iter().filter(|path| is_end(path.end)).collect(),
            claim,
            may_stop: memory_limit.is_some(),
        };
        let mut at_target = truth(&|end| instance.is_target(end));
        // Under the memory limit it is also prepared for a resource that it does not limit.
        let needs_all =
            memory_limit.is_some() || matches!(instance.goal, Some(Goal::ParetoFront { .. }));
        let count = names.len() - usize::from(!needs_all);
        let prepared = solver
            .prepare(&network, &names[..count])
            .map_err(|error| error.to_string())?;
        let mut searcher = prepared.searcher();
        let mut back = query.clone();
        (back.source, back.target) = (query.target.unwrap_or(query.source), Some(query.source));
        // Whatever this leaves in the scratch memory must not reach the next answer.
        let _ = searcher.solve(&back);
        let both = |alone: Verdict, prepared: Verdict| {
            alone.and(prepared.map_err(|fault| format!("prepared: {fault}")))
        };
        match &instance.goal {
            None => both(
                at_target.solution(solver.solve(&network, &query)),
                at_target.solution(searcher.solve(&query)),
            )?,
            Some(Goal::AllTargets) => {
                for all in [
                    solver.solve_to_all(&network, &query),
                    searcher.solve_to_all(&query),
                ] {
                    let all = all.map_err(|error| error.to_string())?;
                    for end in 0..instance.end_only.len() {
                        truth(&|other| other == end)
                            .solution(all.solution(NodeIndex::new(end)))
                            .map_err(|fault| format!("to {end}: {fault}"))?;
                    }
                }
            }
            &Some(Goal::KCheapest { k, below }) => {
                let (alone, prepared) = match below {
                    None => (
                        solver.k_cheapest(&network, &query, k),
                        searcher.k_cheapest(&query, k),
                    ),
                    Some(below) => {
                        at_target.paths.retain(|path| path.cost < Sum::new(below));
                        let alone = solver.k_cheapest_below(&network, &query, k, below);
                        (alone, searcher.k_cheapest_below(&query, k, below))
                    }
                };
                both(
                    at_target.k_cheapest(alone, k),
                    at_target.k_cheapest(prepared, k),
                )?;
            }
            &Some(Goal::ParetoFront {
                ref resources,
                epsilon,
            }) => {
                let against: Vec<&str> = resources.iter().map(|&at| names[at]).collect();
                let alone = if epsilon > 0.0 {
                    solver.pareto_front_within(&network, &query, &against, epsilon)
                } else {
                    solver.pareto_front(&network, &query, &against)
                };
                let prepared = searcher.pareto_front_within(&query, &against, epsilon);
                let judge = |answer| at_target.front(answer, resources, epsilon);
                both(judge(alone), judge(prepared))?;
            }
        }
    }
    Ok(())
}

/// The feasible paths to one target, cheapest first, and what the solver has promised.
struct Truth<'a, C, R> {
    paths: Vec<&'a ListedPath<C, R>>,
    claim: Claim,
    may_stop: bool,
}

impl<C: Weight, R: Weight> Truth<'_, C, R> {
    fn find(&self, path: &Path<Ids, C, R>) -> Result<&ListedPath<C, R>, String> {
        let arcs = Vec::from_iter(path.edges().iter().map(|edge| edge.index()));
        let start = path.nodes()[0].index();
        let mut paths = self.paths.iter();
        let listed = paths.find(|listed| listed.start == start && listed.arcs == arcs);
        let listed = listed.ok_or_else(|| format!("{path:?} is not feasible"))?;
        let totals = listed.totals.iter().filter_map(|total| total.get());
        let same = listed.cost == Sum::new(path.cost()) && totals.eq(path.totals().map(|t| t.1));
        require(same, || format!("{path:?} has the wrong totals"))?;
        Ok(listed)
    }

    /// Judges an error. An overflow is right if a path that does not fit belongs in the answer: any one for a
    /// set, and otherwise a cheapest one. A solver that is not exact may take negative values
    /// only in some networks, such as those without a negative cycle.
    fn error(&self, error: &Error, only_cheapest: bool) -> Verdict {
        let belongs =
            |path: &ListedPath<C, R>| !only_cheapest || path.costs_no_more_than(self.paths[0]);
        let excused = matches!(error, Error::Overflow { .. })
            && self.paths.iter().any(|p| p.overflows() && belongs(p));
        let refuses_cycles = self.claim != Claim::Exact
            && matches!(
                error,
                Error::Unsupported {
                    feature: Feature::NegativeCosts | Feature::NegativeAmounts,
                    together_with: Some(_),
                    ..
                }
            );
        require(excused || refuses_cycles, || {
            format!("it returns an error: {error}")
        })
    }

    fn status(&self, status: Status, stop: Stop) -> Verdict {
        let stopped = stop != Stop::Finished;
        require(!stopped || self.may_stop, || {
            format!("it stops for no reason: {stop}")
        })?;
        let allowed = match status {
            Status::Optimal => true,
            Status::Infeasible => self.paths.is_empty() && !stopped,
            Status::Unbounded => false,
            Status::Feasible => stopped || self.claim != Claim::Exact,
            Status::Unknown => match self.claim {
                Claim::Exact => stopped,
                // The path that it found may be one that does not fit.
                Claim::DecidesFeasibility => stopped || self.paths.iter().any(|p| p.overflows()),
                Claim::Heuristic => true,
            },
        };
        let best = self.paths.first();
        require(allowed, || {
            format!("it says {status}; the cheapest path is {best:?}")
        })
    }

    fn solution(&self, answer: Result<Solution<Ids, C, R>, Error>) -> Verdict {
        let solution = match answer {
            Ok(solution) => solution,
            Err(error) => return self.error(&error, true),
        };
        self.status(solution.status(), solution.stop())?;
        let found = solution.path().map(|path| self.find(path)).transpose()?;
        let Some(best) = self.paths.first() else {
            return Ok(());
        };
        let complain =
            |what: &str| format!("{what}: it says {solution}, but the cheapest path is {best:?}");
        // A bound is a value of the type, so it cannot be as low as a cost that overflows downward.
        let holds = |bound: C| {
            let magnitude = found.map_or(0.0, |found| found.magnitude);
            let mut paths = self.paths.iter();
            bound == C::min_value() || paths.all(|p| p.is_not_below(Sum::new(bound), magnitude))
        };
        require(solution.lower_bound().is_none_or(holds), || {
            complain("wrong bound")
        })?;
        let is_cheapest =
            |found: &ListedPath<C, R>| self.paths.iter().all(|path| found.costs_no_more_than(path));
        require(
            solution.status() != Status::Optimal || found.is_some_and(is_cheapest),
            || complain("not optimal"),
        )?;
        if let (Some(epsilon), Some(cost), Some(optimum)) =
            (solution.epsilon(), solution.cost(), best.cost.get())
        {
            let promised = (1.0 + epsilon) * optimum.approx() * (1.0 + 1e-12 + 16.0 * C::EPSILON);
            require(cost.approx() <= promised, || {
                complain(&format!("epsilon {epsilon} does not hold"))
            })?;
        }
        Ok(())
    }

    /// The set's paths, if it claims to be complete.
    fn complete_set(
        &self,
        answer: Result<PathSet<Ids, C, R>, Error>,
        is_exact: bool,
    ) -> Result<Option<Vec<&ListedPath<C, R>>>, String> {
        let set = match answer {
            Ok(set) => set,
            Err(error) => return self.error(&error, false).map(|()| None),
        };
        let within_epsilon =
            !is_exact && (set.status(), set.stop()) == (Status::Feasible, Stop::Finished);
        if !within_epsilon {
            self.status(set.status(), set.stop())?;
        }
        let found = set.iter().map(|path| self.find(path));
        let found = found.collect::<Result<Vec<_>, _>>()?;
        let repeats =
            (0..found.len()).any(|at| found[..at].iter().any(|other| other.is_same_as(found[at])));
        require(!repeats, || "it returns a path twice".to_owned())?;
        Ok((within_epsilon || set.status() == Status::Optimal).then_some(found))
    }

    fn k_cheapest(&self, answer: Result<PathSet<Ids, C, R>, Error>, k: usize) -> Verdict {
        let Some(found) = self.complete_set(answer, true)? else {
            return Ok(());
        };
        let right = found.len() <= k
            && self.paths.iter().all(|path| {
                found.iter().any(|listed| listed.is_same_as(path))
                    || (found.len() == k && found.iter().all(|f| f.costs_no_more_than(path)))
            });
        let cheapest = &self.paths[..k.min(self.paths.len())];
        require(right, || {
            format!("it returns {found:?}, but the cheapest are {cheapest:?}")
        })
    }

    fn front(
        &self,
        answer: Result<PathSet<Ids, C, R>, Error>,
        resources: &[usize],
        epsilon: f64,
    ) -> Verdict {
        let Some(found) = self.complete_set(answer, epsilon == 0.0)? else {
            return Ok(());
        };
        let uses_no_more = |a: &ListedPath<C, R>, b: &ListedPath<C, R>| {
            resources.iter().all(|&at| a.totals[at] <= b.totals[at])
        };
        for &path in &self.paths {
            let covered = found.iter().any(|&point| {
                (point.costs_no_more_than(path) || is_within(point.cost, path.cost, epsilon))
                    && resources
                        .iter()
                        .all(|&at| is_within(point.totals[at], path.totals[at], epsilon))
            });
            require(covered, || format!("the front {found:?} misses {path:?}"))?;
        }
        for (at, &point) in found.iter().enumerate() {
            let beats = |(position, other): (usize, &&ListedPath<C, R>)| {
                position != at && other.cost <= point.cost && uses_no_more(other, point)
            };
            require(!found.iter().enumerate().any(beats), || {
                format!("{point:?} is dominated within the front")
            })?;
        }
        Ok(())
    }
}

/// Whether `value` is at most `other` plus `epsilon` times its size.
fn is_within<W: Weight>(value: Sum<W>, other: Sum<W>, epsilon: f64) -> bool {
    let slack = epsilon * (1.0 + 1e-12 + 16.0 * W::EPSILON);
    let is_close =
        |(value, other): (W, W)| value.approx() - other.approx() <= slack * other.approx().abs();
    // A total that does not fit its type cannot be compared within epsilon, so it passes.
    value <= other || (epsilon > 0.0 && value.get().zip(other.get()).is_none_or(is_close))
}
