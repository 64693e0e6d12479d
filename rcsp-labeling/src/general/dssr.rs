//! Decremental state-space relaxation: runs passes until the answer of one has no cycle.
//!
//! Each exact pass solves a relaxation that forbids only the cycles which earlier answers had. An
//! answer without cycles is thus the best among all elementary paths too.

use std::ops::ControlFlow::Continue;

use rcsp_core::Counters;
use rcsp_core::search::Outcomes;
use rcsp_kernel::graph::direction::Direction;
use rcsp_kernel::proof::{Flow, Proof, proved, within_budget};
use rcsp_kernel::state::Meter;
use rcsp_kernel::weights::encoding::{Encoded, I256};
use rcsp_kernel::{Technique, Techniques};

use super::pass::{Knowledge, Pass, PassEnd};
use super::pass_kind::{ExactPass, GreedyPass, HeuristicPass, PassKind};
use super::plan::Plan;
use crate::answers::answer::{Answer, Wanted, outcomes};
use crate::auxiliary::bounds::ColumnBounds;
use crate::auxiliary::graph::Graph;
use crate::custom::States;
use crate::elementary::completion_bounds::CompletionBounds;
use crate::elementary::cyclic_labels::cyclic_labels;
use crate::elementary::local_search::iterated::LocalSearch;
use crate::elementary::ng_memory::NgMemory;
use crate::label_setting::set_labels;
use crate::labels::Labels;

struct Dssr<'a, 's, 't, N> {
    plan: Plan<'a, N>,
    known: Knowledge<'s, 't, N>,
    local_search: Option<LocalSearch<'a, N>>,
    labels: Labels<N>,
    meter: Meter<'a>,
}

impl<N: Encoded> Dssr<'_, '_, '_, N> {
    /// Ends without a conclusion only if the problem is unbounded.
    fn run(&mut self) -> Flow {
        if self.plan.facts.cheapest.is_some() {
            self.quick_pass::<GreedyPass>()?;
        }
        loop {
            if self.heuristic_pass_pays() {
                self.quick_pass::<HeuristicPass>()?;
            }
            let (exhausted, cut) = match self.pass::<ExactPass>()? {
                PassEnd::Exhausted(exhausted) => (Some(exhausted), Vec::new()),
                PassEnd::Cut(cycles) => (None, cycles),
                PassEnd::Unbounded => return Continue(()),
            };
            self.known.exact_labels = self.labels.count() as usize;
            self.search_locally();
            let cheapest_cyclic = self.learn_from_answer()?;
            cut.iter().for_each(|cycle| self.known.memory.forbid(cycle));
            let forward = self.known.direction == Direction::Forward;
            match (
                exhausted.filter(|_| forward || self.plan.facts.backward_pass_proves()),
                cheapest_cyclic,
            ) {
                (Some(exhausted), None) => return proved(Proof::Exhausted(exhausted)),
                (Some(_), Some(cost)) => self.known.lower_bound = self.known.lower_bound.max(cost),
                (None, _) => {}
            }
            if let Some(column) = self.plan.alternates.filter(|_| cut.is_empty()) {
                let bounds = CompletionBounds::new(self.plan.graph, &mut self.labels, column);
                self.known.completion_bounds = Some(bounds);
                self.known.direction = self.known.direction.opposite();
            }
        }
    }

    fn pass<K: PassKind>(&mut self) -> Flow<PassEnd<K::Exactness>> {
        if self
            .known
            .states
            .as_mut()
            .is_some_and(|states| !states.start())
        {
            return proved(Proof::SourceIsInfeasible);
        }
        within_budget(self.meter.budget.check(0))?;
        let mut pass = Pass::<N, K>::start(&self.plan, &mut self.known, &mut self.labels);
        let exhausted = within_budget(set_labels(&mut self.labels, &mut pass, &mut self.meter))?;
        Continue(pass.finish(exhausted))
    }

    /// Runs a pass only for the incumbents that it finds.
    fn quick_pass<K: PassKind>(&mut self) -> Flow {
        self.pass::<K>()?;
        if let Answer::Cheapest(cheapest) = &mut self.known.answer {
            cheapest.end_pass();
        }
        Continue(())
    }

    /// Without the order of cost, only a good incumbent prunes. A heuristic pass finds a better one
    /// at the beginning, and whenever there are new completion bounds.
    fn heuristic_pass_pays(&self) -> bool {
        let Plan { facts, order, .. } = &self.plan;
        let has_news = self.known.memory.words() == 0 || self.known.completion_bounds.is_some();
        facts.cheapest.is_some() && !facts.revisits && !order.is_by_cost() && has_news
    }

    /// Offers paths that lie near the last pass's walks.
    fn search_locally(&mut self) {
        if let (Some(search), Answer::Cheapest(cheapest)) =
            (&mut self.local_search, &mut self.known.answer)
        {
            let Meter { budget, counters } = &self.meter;
            for arcs in
                search.paths_near(&cheapest.cyclic_walks(), counters.labels_expanded, budget)
            {
                cheapest.offer(self.plan.graph, &mut self.known.memory, arcs);
            }
        }
    }

    /// Ends a pass, and forbids the cycles in its answer. If there are any, it returns a cost that
    /// none of their walks is below.
    fn learn_from_answer(&mut self) -> Flow<Option<N>> {
        if let Answer::Cheapest(cheapest) = &mut self.known.answer {
            let walks = cheapest.end_pass();
            walks
                .iter()
                .for_each(|(_, nodes)| self.known.memory.forbid(nodes));
            return Continue(walks.first().map(|&(cost, _)| cost));
        }
        let (_, cyclic) = self.ends();
        for &label in &cyclic {
            within_budget(self.meter.budget.poll(|| self.known.memory.bytes()))?;
            self.known
                .memory
                .forbid(&self.labels.nodes(label).collect::<Vec<_>>());
        }
        Continue((!cyclic.is_empty()).then_some(-N::MAX))
    }

    /// The labels of the last pass's answer: those that are paths, and those with a forbidden cycle.
    fn ends(&mut self) -> (Vec<u32>, Vec<u32>) {
        let ends = self.known.answer.ends(&self.labels);
        if ends.is_empty() || self.plan.facts.cycles_are_harmless() {
            return (ends, Vec::new());
        }
        let cyclic = cyclic_labels(&self.labels, self.plan.graph.nodes);
        ends.into_iter()
            .partition(|&label| !cyclic.contains(label as usize))
    }

    fn into_found(mut self, flow: Flow) -> Found {
        let (graph, (ends, _)) = (self.plan.graph, self.ends());
        let mut found = Found {
            unbounded: self.known.unbounded,
            counters: self.meter.counters,
            ..Found::nothing(flow)
        };
        if let Answer::Cheapest(cheapest) = self.known.answer {
            let best = cheapest.incumbents.first().map_or(N::MAX, |best| best.0);
            let bound = self.known.lower_bound.min(best);
            found.bound = (bound > -N::MAX).then(|| bound.to_i256());
            for (_, mut arcs) in cheapest.incumbents {
                arcs.iter_mut()
                    .for_each(|arc| *arc = graph.origins[*arc as usize]);
                found.cheapest.push(arcs);
            }
        } else if !found.unbounded {
            found.others = outcomes(graph, &self.labels, &ends);
        }
        found
    }
}

pub(super) struct Request<'a, 's, 't> {
    pub(super) wanted: Wanted,
    pub(super) techniques: Techniques,
    pub(super) states: Option<&'s mut (dyn States + 't)>,
    pub(super) meter: Meter<'a>,
}

/// Paths are in the network's arcs.
pub(super) struct Found {
    pub(super) flow: Flow,
    /// For [`Wanted::Cheapest`], cheapest first.
    pub(super) cheapest: Vec<Vec<u32>>,
    /// For the other kinds.
    pub(super) others: Outcomes,
    pub(super) unbounded: bool,
    pub(super) bound: Option<I256>,
    pub(super) counters: Counters,
}

impl Found {
    pub(super) fn nothing(flow: Flow) -> Self {
        Self {
            flow,
            cheapest: Vec::new(),
            others: Outcomes::new(),
            unbounded: false,
            bound: None,
            counters: Counters::default(),
        }
    }
}

// Not generic, so that the search is compiled here, once, and not in each user's crate.
pub(super) fn solve_i64(graph: &Graph<i64>, request: Request<'_, '_, '_>) -> Found {
    solve(graph, request)
}

pub(super) fn solve_i256(graph: &Graph<I256>, request: Request<'_, '_, '_>) -> Found {
    solve(graph, request)
}

fn solve<N: Encoded>(graph: &Graph<N>, request: Request<'_, '_, '_>) -> Found {
    let Request {
        wanted,
        techniques,
        states,
        mut meter,
    } = request;
    let bounds = ColumnBounds::new(graph, &mut meter);
    let (plan, answer) = match Plan::new(graph, bounds, wanted, techniques, states.is_some()) {
        Ok(planned) => planned,
        Err(stop) => return Found::nothing(within_budget(Err(stop))),
    };
    let searches_locally =
        plan.facts.allow_local_search() && techniques.uses(Technique::Completion);
    let column = plan.order.resource().filter(|_| searches_locally);
    let known = Knowledge {
        answer,
        memory: NgMemory::new(graph.nodes),
        states,
        direction: Direction::Forward,
        completion_bounds: None,
        exact_labels: 0,
        lower_bound: -N::MAX,
        unbounded: false,
    };
    let local_search = column.and_then(|column| LocalSearch::new(graph, column));
    let mut dssr = Dssr {
        plan,
        known,
        local_search,
        labels: Labels::default(),
        meter,
    };
    let flow = dssr.run();
    dssr.into_found(flow)
}
