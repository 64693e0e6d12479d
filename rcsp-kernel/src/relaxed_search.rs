//! Lets a method solve a relaxation, and undoes the shift in what it finds.

use rcsp_core::internal::ProblemExt;
use rcsp_core::search::{Goal, Limit, Outcome, Problem};
use rcsp_core::{Status, Weight};

use crate::bounds::bounding_search::BoundingScratch;
use crate::bounds::shared_search::SharedSearch;
use crate::method::{List, Method, Wanted};
use crate::outcome::if_proved;
use crate::refine::plain::{self, Solve};
use crate::relaxation::{PlainNetwork, Relaxation, on_graph};
use crate::threshold::cheapest_below;
use crate::transform::negative_weights::ShiftedProblem;
use crate::weights::encoding::{I256, decode_down, encode};
use crate::with_shifted;

/// One thread's scratch memory.
pub(crate) type Scratch<M> = (BoundingScratch, <M as Method>::Scratch);

/// The relaxation's cheapest path, and a lower bound on the scaled cost of any.
pub(crate) fn search_one<M: Method, C: Weight, R: Weight>(
    method: &M,
    relaxation: &Relaxation<'_, C, R>,
    is_prepared: bool,
    (bounding, own): &mut Scratch<M>,
) -> (Outcome<C>, u64) {
    let (network @ PlainNetwork { graph, shift }, relaxed) =
        (relaxation.network, &relaxation.relaxed);
    let below = network.on_arcs(relaxed, relaxed.below());
    let solve: Solve<'_> = &mut |search, state, is_first| {
        if is_first && is_prepared {
            method.solve_prepared(search, state, own)
        } else {
            method.solve_plain(search, state, own)
        }
    };
    let (outcome, bound) = match shift
        .as_ref()
        .and_then(|shift| Some((shift, shift.problem(relaxed)?)))
    {
        None => plain::solve(graph, relaxed, below, bounding, solve),
        Some((shift, shifted)) => {
            let (outcome, bound) = with_shifted!(&shifted, shifted => plain::solve(graph, shifted, below, bounding, solve));
            (shift.restore(relaxed, &outcome), bound)
        }
    };
    (with_every_multiplier(relaxation, outcome), bound)
}

/// Gives each limit that the relaxation lacks a multiplier of zero.
fn with_every_multiplier<C: Weight, R: Weight>(
    relaxation: &Relaxation<'_, C, R>,
    outcome: Outcome<C>,
) -> Outcome<C> {
    if relaxation.keeps_sums || outcome.multipliers().is_empty() {
        return outcome;
    }
    let multiplier = |limit: &Limit<'_, R>| {
        let mut kept = relaxation
            .relaxed
            .limits()
            .iter()
            .zip(outcome.multipliers());
        kept.find(|(own, _)| own.resource() == limit.resource())
            .map_or(0.0, |(_, &multiplier)| multiplier)
    };
    let multipliers = relaxation.problem.limits().iter().map(multiplier).collect();
    outcome.with_multipliers(multipliers)
}

/// Whether only rounding puts a path beyond the limit on the cost. It may then have beaten one that is within it.
fn just_misses_the_limit<C: Weight, R: Weight>(problem: &Problem<'_, C, R>, arcs: &[u32]) -> bool {
    let Some(below) = problem.below().filter(|_| C::EPSILON > 0.0) else {
        return false;
    };
    let network = problem.network();
    let sizes = arcs
        .iter()
        .map(|&arc| network.costs().arc(arc).approx().abs());
    let size = below.approx().abs() + sizes.sum::<f64>();
    let rounding = 4.0 * f64::from(network.node_count()) * C::EPSILON * size;
    (problem.check_path(arcs))
        .is_ok_and(|cost| cost >= below && cost.approx() - below.approx() <= rounding)
}

/// The relaxation's list, and whether a front in it has used up its epsilon. `None` if the method has no such
/// search, or rounding leaves the list in doubt.
pub(crate) fn search_list<M: Method, C: Weight, R: Weight>(
    method: &M,
    relaxation: &Relaxation<'_, C, R>,
    goal: &Goal<C>,
    (bounding, own): &mut Scratch<M>,
) -> Option<(List, bool)> {
    let (network @ PlainNetwork { graph, shift }, relaxed) =
        (relaxation.network, &relaxation.relaxed);
    let mut search = |wanted| {
        // Without its windows a battery's total is too low, so no front against it can be bounded.
        let is_axis = |battery: &Limit<'_, R>| matches!(wanted, Wanted::Front { axes, .. } if axes.contains(&battery.resource()));
        let list = on_graph!(relaxation, problem => {
            let whole = relaxed.capacities().iter().any(is_axis).then(|| graph.of_all_arcs(problem));
            method.solve_list(whole.as_ref().unwrap_or(graph), problem, wanted, (bounding, own))?
        });
        // A path may meet a limit only by the shift's margin.
        let has_margin = shift.as_ref().is_some_and(|shift| shift.is_relaxation());
        (!has_margin || list.paths.iter().all(|path| relaxed.is_feasible(path))).then_some(list)
    };
    let mut list = match *goal {
        _ if !relaxation.can_list(goal) => return None,
        // A ratio does not survive the shift, so the exact front is thinned out afterwards.
        Goal::ParetoFront {
            ref resources,
            epsilon,
            ..
        } => search(Wanted::Front {
            axes: resources,
            epsilon: if shift.is_none() { epsilon } else { 0.0 },
        })
        .filter(|front| {
            !front
                .paths
                .iter()
                .any(|path| just_misses_the_limit(relaxed, path))
        })?,
        Goal::KCheapest {
            k,
            below: threshold,
            ..
        } => {
            let below = network.on_arcs(relaxed, threshold);
            let exact = threshold
                .filter(|_| shift.is_none())
                .map_or(I256::MAX, encode);
            cheapest_below(relaxed, k, threshold, |k| {
                search(Wanted::Cheapest {
                    k,
                    below,
                    threshold: exact,
                })
            })?
        }
        _ => return None,
    };
    if let Some(shift) = shift {
        let restored = list
            .lower_bound
            .and_then(|bound| shift.lower_bound(relaxed, decode_down(bound)));
        list.lower_bound = restored.map(encode);
    }
    Some((list, shift.is_none()))
}

/// An outcome for each of the relaxations that a search with shared trees settles. They have an end in common.
pub(crate) fn search_together<M: Method, C: Weight, R: Weight>(
    method: &M,
    PlainNetwork { graph, shift }: &PlainNetwork<R>,
    relaxations: &[Relaxation<'_, C, R>],
    (bounding, own): &mut Scratch<M>,
) -> Option<Vec<Option<Outcome<C>>>> {
    let solve = |search: &mut SharedSearch<'_>| method.solve_together(search, own);
    let problems: Vec<Problem<'_, C, R>> =
        relaxations.iter().map(|own| own.relaxed.clone()).collect();
    let outcomes = match shift {
        None => graph.search_together(&problems, bounding, solve, if_proved)?,
        Some(shift) => {
            let (mut on_costs, mut on_all) = (Vec::new(), Vec::new());
            for problem in &problems {
                match shift.problem(problem)? {
                    ShiftedProblem::Costs(shifted) => on_costs.push(shifted),
                    ShiftedProblem::All(shifted) => on_all.push(shifted),
                }
            }
            let outcomes = if on_all.is_empty() {
                graph.search_together(&on_costs, bounding, solve, if_proved)?
            } else {
                graph.search_together(&on_all, bounding, solve, if_proved)?
            };
            let restore = |(outcome, problem): (Option<Outcome<i128>>, _)| {
                Some(shift.restore(problem, &outcome?))
                    .filter(|outcome| outcome.status() != Status::Unknown)
            };
            outcomes.into_iter().zip(&problems).map(restore).collect()
        }
    };
    let complete =
        |(outcome, relaxation): (Option<_>, _)| Some(with_every_multiplier(relaxation, outcome?));
    Some(
        outcomes
            .into_iter()
            .zip(relaxations)
            .map(complete)
            .collect(),
    )
}
