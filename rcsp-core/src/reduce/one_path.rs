//! The cheapest path over all parts.

use petgraph::visit::GraphBase;

use super::parts::parts;
use super::plan::{Plan, restore};
use crate::search::{Outcome, Problem};
use crate::weight::Sum;
use crate::{Counters, Error, Network, Solution, Status, Stop, Weight};

/// Up to `most_pairs` pairs of ends are searched one by one, each for a path below the best so far.
pub(crate) fn solve_in_parts<G: GraphBase, C: Weight, R: Weight>(
    network: &Network<G, C, R>,
    problem: &Problem<'_, C, R>,
    most_pairs: usize,
    mut search: impl FnMut(&Network<G, C, R>, &Problem<'_, C, R>) -> Result<Outcome<C>, Error>,
) -> Result<Solution<G, C, R>, Error> {
    let (plan, parts) = (
        Plan::new(network, problem, false),
        parts(problem, most_pairs),
    );
    let mut merged = Merged::default();
    for part in &parts {
        let (first, outcome) = match (problem.budget().check(0), plan.stays_at(part)) {
            (Err(stop), _) => (0, Outcome::stopped(stop, None)),
            (_, Some(node)) => (node, Outcome::of_empty_path(&problem.between(node, node))),
            _ => plan.search(part, false, |network, mut own| -> Result<_, Error> {
                own.below = merged.best.as_ref().and_then(|best| best.cost.get());
                let outcome = search(network, &own)?;
                Ok(
                    match outcome
                        .arcs()
                        .map(|arcs| restore(network, &own, arcs))
                        .transpose()?
                    {
                        Some((first, arcs)) => (first, outcome.with_arcs(arcs)),
                        None => (0, outcome),
                    },
                )
            })?,
        };
        if parts.len() == 1 {
            let own = outcome
                .arcs()
                .map(|arcs| problem.along(first, arcs))
                .transpose()?;
            return outcome.into_solution(network, own.as_ref().unwrap_or(problem));
        }
        merged.add(problem, first, &outcome)?;
    }
    let own = merged
        .best
        .as_ref()
        .map(|best| problem.along(best.first, &best.arcs))
        .transpose()?;
    merged
        .into_outcome()
        .into_solution(network, own.as_ref().unwrap_or(problem))
}

struct Best<C> {
    cost: Sum<C>,
    /// Of two paths of one cost, that whose bounded totals fit their types is the better.
    overflows: bool,
    first: u32,
    arcs: Vec<u32>,
    multipliers: Vec<f64>,
}

#[derive(Default)]
struct Merged<C> {
    best: Option<Best<C>>,
    /// The lower bound of each part that has no proof.
    open: Vec<Option<C>>,
    is_unbounded: bool,
    stop: Stop,
    counters: Counters,
}

impl<C: Weight> Merged<C> {
    fn add<R: Weight>(
        &mut self,
        problem: &Problem<'_, C, R>,
        first: u32,
        outcome: &Outcome<C>,
    ) -> Result<(), Error> {
        self.counters += outcome.counters();
        self.is_unbounded |= outcome.status() == Status::Unbounded;
        if matches!(outcome.status(), Status::Feasible | Status::Unknown) {
            self.open.push(outcome.lower_bound());
        }
        if self.stop == Stop::Finished {
            self.stop = outcome.stop();
        }
        let Some(arcs) = outcome.arcs() else {
            return Ok(());
        };
        let (cost, totals) = problem.along(first, arcs)?.sums(arcs, &[])?;
        let overflows = problem
            .bounded_resources()
            .any(|resource| totals[resource].get().is_none());
        if self
            .best
            .as_ref()
            .is_none_or(|best| (cost, overflows) < (best.cost, best.overflows))
        {
            let (arcs, multipliers) = (arcs.to_vec(), outcome.multipliers().to_vec());
            self.best = Some(Best {
                cost,
                overflows,
                first,
                arcs,
                multipliers,
            });
        }
        Ok(())
    }

    fn into_outcome(self) -> Outcome<C> {
        let at_best = self
            .best
            .as_ref()
            .map(|best| best.cost)
            .filter(|&cost| cost <= Sum::new(C::max_value()));
        let bounds = self.open.iter().copied().chain(at_best.map(Sum::get));
        let least = bounds.reduce(|a, b| if b < a { b } else { a }).flatten();
        let (arcs, multipliers) = self.best.map(|best| (best.arcs, best.multipliers)).unzip();
        let outcome = match least {
            _ if self.is_unbounded => Outcome::unbounded(),
            _ if self.open.is_empty() => arcs.map_or_else(Outcome::infeasible, Outcome::optimal),
            Some(bound) => Outcome::stopped(self.stop, arcs).with_lower_bound(bound),
            None => Outcome::stopped(self.stop, arcs),
        };
        outcome
            .with_counters(self.counters)
            .with_multipliers(multipliers.unwrap_or_default())
    }
}
