//! The cheapest path over all parts.

use petgraph::visit::GraphBase;

use super::parts::{Part, pairs, parts};
use super::stand_in::{StandIn, restore};
use crate::internal::ProblemExt;
use crate::search::{Outcome, Problem};
use crate::weight::{Sum, lesser};
use crate::{Counters, Error, Feature, Network, Solution, Status, Stop, Weight};

/// Pairs of ends are searched one by one until they have scanned `BASE_WORK` nodes and labels, and one more
/// per `ARCS_PER_WORK` arcs of the network. By then they have taken a third as long as one search of joined ends.
const BASE_WORK: u64 = 2000;
const ARCS_PER_WORK: u64 = 3;

/// Searches each part, and returns the cheapest of their paths.
///
/// With `by_pairs`, each pair of ends is tried on its own first. On a prepared network most pairs take next to
/// no time, since they cannot beat the best path so far, while joining the ends makes an unprepared network.
pub(crate) fn solve_in_parts<G: GraphBase, C: Weight, R: Weight>(
    network: &Network<G, C, R>,
    problem: &Problem<'_, C, R>,
    by_pairs: bool,
    mut search: impl FnMut(&Network<G, C, R>, &Problem<'_, C, R>) -> Result<Outcome<C>, Error>,
) -> Result<Solution<G, C, R>, Error> {
    let mut merged = Merged::default();
    let pairs = by_pairs.then(|| pairs(problem)).flatten();
    if let Some(pairs) = &pairs {
        if search_pairs(network, problem, pairs, &mut merged, &mut search)? {
            return merged.into_solution(network, problem);
        }
        (merged.unproved_bounds, merged.is_unbounded) = (Vec::new(), false);
    }
    let (stand_in, parts) = (StandIn::new(network, problem, false), parts(problem));
    for part in &parts {
        let (first, outcome) = search_part(&stand_in, problem, part, &merged, &mut search)?;
        if parts.len() == 1 && pairs.is_none() {
            let pair = outcome.arcs().map(|arcs| problem.along(first, arcs));
            return outcome.into_solution(network, pair.transpose()?.as_ref().unwrap_or(problem));
        }
        merged.add(problem, first, &outcome)?;
    }
    merged.into_solution(network, problem)
}

/// Searches the pairs one by one, and tells whether `merged` is then the answer.
///
/// Lower limits and via nodes are left out, since they can make even an irrelevant pair hard. That is a
/// relaxation, except from a node to itself, where via nodes turn the empty path into a round trip.
fn search_pairs<G: GraphBase, C: Weight, R: Weight>(
    network: &Network<G, C, R>,
    problem: &Problem<'_, C, R>,
    pairs: &[Part],
    merged: &mut Merged<C>,
    search: &mut impl FnMut(&Network<G, C, R>, &Problem<'_, C, R>) -> Result<Outcome<C>, Error>,
) -> Result<bool, Error> {
    if problem.has(Feature::ViaNodes) && pairs.iter().any(|pair| pair.sources == pair.targets) {
        return Ok(false);
    }
    let relaxed = &problem.relaxed(|_| true, |_| true);
    let stand_in = StandIn::new(network, relaxed, false);
    let max_work = BASE_WORK + u64::from(network.flat().arc_count()) / ARCS_PER_WORK;
    let mut is_answer = true;
    for pair in pairs {
        is_answer = merged.counters.nodes_scanned + merged.counters.labels_expanded <= max_work;
        if !is_answer {
            break;
        }
        let (first, outcome) = search_part(&stand_in, relaxed, pair, merged, search)?;
        merged.add(relaxed, first, &outcome)?;
    }
    if !problem.has(Feature::ViaNodes) && !problem.has(Feature::LowerLimits) {
        return Ok(is_answer);
    }
    let breaks_a_rule = merged.best.take_if(|best| {
        let pair = problem.along(best.first, &best.arcs);
        !pair.is_ok_and(|pair| pair.check_path(&best.arcs).is_ok())
    });
    Ok(is_answer && breaks_a_rule.is_none() && !merged.is_unbounded)
}

/// Searches for a path below the best so far. Returns it in the caller's arcs, with its first node.
fn search_part<G: GraphBase, C: Weight, R: Weight>(
    stand_in: &StandIn<'_, G, C, R>,
    problem: &Problem<'_, C, R>,
    part: &Part,
    merged: &Merged<C>,
    search: &mut impl FnMut(&Network<G, C, R>, &Problem<'_, C, R>) -> Result<Outcome<C>, Error>,
) -> Result<(u32, Outcome<C>), Error> {
    if let Err(stop) = problem.budget().check(0) {
        return Ok((0, Outcome::stopped(stop, None)));
    }
    if let Some(node) = stand_in.stays_at(part) {
        return Ok((node, Outcome::of_empty_path(&problem.between(node, node))));
    }
    stand_in.search(part, false, |network, mut reduced| {
        let to_beat = merged.best.as_ref().and_then(|best| best.cost.get());
        reduced.below = lesser(problem.below, to_beat);
        let outcome = search(network, &reduced)?;
        let Some(arcs) = outcome.arcs() else {
            return Ok((0, outcome));
        };
        let (first, arcs) = restore(network, &reduced, arcs)?;
        Ok((first, outcome.with_arcs(arcs)))
    })
}

/// The cheapest path so far, in the caller's arcs.
struct Best<C> {
    cost: Sum<C>,
    /// A bounded total does not fit its type. Of two paths of equal cost, one without an overflow is better.
    overflows: bool,
    first: u32,
    arcs: Vec<u32>,
    multipliers: Vec<f64>,
}

/// What the parts that have been searched say together.
#[derive(Default)]
struct Merged<C> {
    best: Option<Best<C>>,
    /// The lower bound of each part that has no proof.
    unproved_bounds: Vec<Option<C>>,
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
            self.unproved_bounds.push(outcome.lower_bound());
        }
        if self.stop == Stop::Finished {
            self.stop = outcome.stop();
        }
        let Some(arcs) = outcome.arcs() else {
            return Ok(());
        };
        let (cost, totals) = problem.along(first, arcs)?.sums(arcs, &[])?;
        let mut bounded = problem.bounded_resources();
        let overflows = bounded.any(|resource| totals[resource].get().is_none());
        let is_beaten = |best: &Best<C>| (cost, overflows) < (best.cost, best.overflows);
        if self.best.as_ref().is_none_or(is_beaten) {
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

    fn into_solution<G: GraphBase, R: Weight>(
        self,
        network: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
    ) -> Result<Solution<G, C, R>, Error> {
        let pair = match &self.best {
            Some(best) => &problem.along(best.first, &best.arcs)?,
            None => problem,
        };
        self.into_outcome().into_solution(network, pair)
    }

    fn into_outcome(self) -> Outcome<C> {
        let best_cost = self.best.as_ref().map(|best| best.cost);
        let at_best = best_cost.filter(|&cost| cost <= Sum::new(C::max_value()));
        let unproved = self.unproved_bounds.iter().copied();
        let bounds = unproved.chain(at_best.map(Sum::get));
        let least = bounds.reduce(|a, b| if b < a { b } else { a }).flatten();
        let (arcs, multipliers) = self.best.map(|best| (best.arcs, best.multipliers)).unzip();
        let outcome = match least {
            _ if self.is_unbounded => Outcome::unbounded(),
            _ if self.unproved_bounds.is_empty() => {
                arcs.map_or_else(Outcome::infeasible, Outcome::optimal)
            }
            Some(bound) => Outcome::stopped(self.stop, arcs).with_lower_bound(bound),
            None => Outcome::stopped(self.stop, arcs),
        };
        outcome
            .with_counters(self.counters)
            .with_multipliers(multipliers.unwrap_or_default())
    }
}
