//! Takes one query through the stages of its plan: it relaxes, checks and refines.

use std::ops::ControlFlow::Break;

use rcsp_core::internal::ProblemExt;
use rcsp_core::search::{Goal, Outcome, Outcomes, Problem};
use rcsp_core::{Error, Feature, Status, Stop, Weight};

use crate::bounds::bounding_search::BoundingScratch;
use crate::bounds::ellipse::arcs_in_range;
use crate::closures::is_mostly_lost;
use crate::found::Found;
use crate::graph::subgraph::Subgraph;
use crate::graph::usable::usable_arcs;
use crate::last_stage::{LastStage, Scope};
use crate::method::Method;
use crate::plan::{Graph, NON_NEGATIVE, Plan, axes, first_unsupported};
use crate::proof::Conclusion;
use crate::refine::general::{self, Refinement};
use crate::refine::plain::Solve;
use crate::refine::unprepared;
use crate::relaxation::{PlainNetwork, Relaxation};
use crate::relaxed_search::{Scratch, search_list, search_one};
use crate::weights::encoding::{I256, encode};
use crate::{Technique, Techniques};

/// The name under which the general search refuses a query.
const REFUSED_BY: &str = "labeling";
/// A smaller network is laid out as a whole, which takes less time than a second ellipse would.
const LEAST_ARCS_FOR_ELLIPSES: u32 = 8192;

/// One query, and all that it is searched with.
pub(crate) struct Stages<'a, M, L, C: Weight, R: Weight> {
    pub(crate) problem: &'a Problem<'a, C, R>,
    /// `None` for the cheapest path.
    pub(crate) goal: Option<&'a Goal<C>>,
    pub(crate) plan: Plan,
    pub(crate) prepared: Option<&'a PlainNetwork<R>>,
    pub(crate) method: &'a M,
    pub(crate) last: &'a L,
    pub(crate) techniques: Techniques,
}

impl<M: Method, L: LastStage, C: Weight, R: Weight> Stages<'_, M, L, C, R> {
    pub(crate) fn cheapest(&self, scratch: &mut Scratch<M>) -> Result<Outcome<C>, Error> {
        let (custom, (bounding, own)) = (self.last.custom(), &mut *scratch);
        let solve: Solve<'_> = &mut |search, state, _| self.method.solve_plain(search, state, own);
        if self.is_better_unprepared()
            && let Some(outcome) =
                unprepared::solve_relaxed(self.problem, self.techniques, bounding, solve)
        {
            return Ok(outcome);
        }
        let below = self.problem.below().map_or(I256::MAX, encode);
        self.with_relaxation(|relaxation| {
            let Some(relaxation) = relaxation else {
                return self.search_whole(below)?.into_outcome(custom);
            };
            let is_prepared = self.plan.relax_on == Some(Graph::Prepared);
            if is_prepared && is_mostly_lost(relaxation, &mut scratch.0) {
                let plan = Plan {
                    relax_on: Some(Graph::Own),
                    ..self.plan
                };
                return Self { plan, ..*self }.cheapest(scratch);
            }
            let (relaxed, bound) = search_one(self.method, relaxation, is_prepared, scratch);
            let is_open = (relaxed.status(), relaxed.stop()) == (Status::Unknown, Stop::Finished);
            if !is_open && relaxed.arcs().is_none_or(|arcs| relaxation.holds(arcs)) {
                return Ok(relaxed);
            }

            // A path that obeys every rule at a higher cost is the one to beat.
            let with_cost = |arcs: &[u32]| Some((relaxation.cost(arcs)?, arcs.to_vec()));
            let incumbent = relaxed
                .arcs()
                .and_then(with_cost)
                .filter(|path| path.0 < below);
            let below = incumbent.as_ref().map_or(below, |path| path.0);
            let mut found = match relaxed.stop() {
                Stop::Finished => self.refine(relaxation, bound, below, &mut scratch.0)?,
                stop => Found::nothing(Break(Conclusion::Stopped(stop))),
            };
            found.cheapest.extend(incumbent);
            let found = found.after(relaxed.counters(), relaxed.lower_bound().map(encode));
            let multipliers = relaxed.multipliers().to_vec();
            Ok(found.into_outcome(custom)?.with_multipliers(multipliers))
        })
    }

    /// Whether to search ellipses of the network as it stands, and no graph of all of it.
    fn is_better_unprepared(&self) -> bool {
        let (problem, techniques) = (self.problem, self.techniques);
        let lacks_graph = match self.plan.relax_on {
            Some(Graph::Prepared) => self.prepared.is_some_and(|own| own.graph.is_too_coarse),
            graph => graph.is_some(),
        };
        let features = (NON_NEGATIVE
            .with(Feature::Windows)
            .with(Feature::NegativeCosts))
        .with(Feature::LowerLimits)
        .with(Feature::ViaNodes);
        lacks_graph
            && M::IS_EXACT
            && problem.network().arc_count() >= LEAST_ARCS_FOR_ELLIPSES
            && techniques.uses(Technique::Reduction)
            && techniques.uses(Technique::Guessing)
            && first_unsupported(features, problem).is_none()
            && !problem.network().costs().has_windows()
            && self.last.custom().is_none()
    }

    pub(crate) fn list(&self, goal: &Goal<C>, scratch: &mut Scratch<M>) -> Result<Outcomes, Error> {
        let found = self.with_relaxation(|relaxation| {
            let Some(relaxation) = relaxation else {
                return self.search_whole(I256::MAX);
            };
            let listed = search_list(self.method, relaxation, goal, scratch);
            let Some((mut list, is_thinned)) = listed else {
                return self.refine(relaxation, 0, I256::MAX, &mut scratch.0);
            };
            let count = list.paths.len();
            list.paths.retain(|arcs| relaxation.holds(arcs));
            if list.paths.len() == count || list.stop != Stop::Finished {
                return Ok(list.into_found(is_thinned));
            }
            let found = self.refine(relaxation, 0, I256::MAX, &mut scratch.0)?;
            Ok(found.after(list.counters, list.lower_bound))
        })?;
        found.into_outcomes::<C>(self.problem.target(), self.last.custom())
    }

    /// Calls `search` with the relaxation that the plan names, if there is such a one, unless the plan refuses.
    pub(crate) fn with_relaxation<T>(
        &self,
        search: impl FnOnce(Option<&Relaxation<'_, C, R>>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let problem = self.problem;
        let own;
        let network = match self.plan.relax_on {
            None => None,
            Some(Graph::Prepared) => self.prepared,
            Some(Graph::Own) => {
                let axes = axes(self.goal);
                own = PlainNetwork::for_problem(problem, axes, M::IS_EXACT, self.techniques);
                own.as_ref()
            }
        };
        let relaxation = network.map(|network| network.relax(problem, self.last.custom()));
        // A heuristic cannot refine, so only a relaxation that leaves nothing out is of use to it.
        let relaxation = relaxation.filter(|relaxation| relaxation.is_exact || M::IS_EXACT);
        if !relaxation
            .as_ref()
            .is_some_and(|own| own.settles(self.goal))
        {
            self.refuse_if_endless()?;
        }
        search(relaxation.as_ref())
    }

    /// A query that is out of time is not refused, since that may be why its weights have not been shifted.
    fn refuse_if_endless(&self) -> Result<(), Error> {
        match self.plan.endless {
            Some(other) if M::IS_EXACT && self.problem.budget().check(0).is_ok() => Err(
                Error::unsupported_together(REFUSED_BY, Feature::Revisits, other),
            ),
            _ => Ok(()),
        }
    }

    /// Searches under every rule for paths that cost less than `below`. None has a scaled cost below `lower_bound`.
    fn refine(
        &self,
        relaxation: &Relaxation<'_, C, R>,
        lower_bound: u64,
        below: I256,
        scratch: &mut BoundingScratch,
    ) -> Result<Found, Error> {
        let refinement = Refinement {
            relaxation,
            goal: self.goal,
            lower_bound,
            below,
            maximise: &|oracle, state, tolerance| self.method.maximise(oracle, state, tolerance),
            last: &|scope| self.last.search(self.problem, self.goal, scope),
        };
        let by_parts = M::IS_EXACT && self.plan.uses_trial_bounds && self.plan.endless.is_none();
        let found = by_parts.then(|| general::search(&refinement, scratch));
        found.flatten().unwrap_or_else(|| self.search_whole(below))
    }

    /// Runs the last stage on every arc that a path can take, for paths that cost less than `cutoff`.
    fn search_whole(&self, cutoff: I256) -> Result<Found, Error> {
        self.refuse_if_endless()?;
        let (problem, network) = (self.problem, self.problem.network());
        let to_all = self.goal == Some(&Goal::AllTargets);
        // Neighbourhoods go by the network's own numbers.
        let in_range = problem.budget().check(0).and_then(|()| {
            match to_all && !self.last.additions().ng_routes {
                true => arcs_in_range(problem),
                false => Ok(None),
            }
        });
        let subgraph = match in_range {
            Err(stop) => return Ok(Found::nothing(Break(Conclusion::Stopped(stop)))),
            Ok(Some(arcs)) => Subgraph::new(network, arcs, &[problem.source()]),
            Ok(None) if to_all => Subgraph::spanning(network, network.arcs().collect()),
            Ok(None) => Subgraph::spanning(network, usable_arcs(problem)),
        };
        let all = Scope::all(subgraph, self.techniques);
        self.last
            .search(self.problem, self.goal, &Scope { cutoff, ..all })
    }
}
