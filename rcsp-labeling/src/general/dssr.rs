//! Decremental state-space relaxation: runs passes until the answer of one has no cycle.
//!
//! Each exact pass solves a relaxation that forbids only the cycles which earlier answers had. An
//! answer without cycles is thus the best among all elementary paths too.

use std::ops::ControlFlow::{Break, Continue};

use rcsp_kernel::found::Found;
use rcsp_kernel::meter::Meter;
use rcsp_kernel::proof::{Conclusion, Flow, Proof, proved, within_budget};
use rcsp_kernel::weights::encoding::{Encoded, I256};

use super::knowledge::Knowledge;
use super::pass::{Pass, PassEnd};
use super::pass_kind::{ExactPass, GreedyPass, HeuristicPass, PassKind};
use super::rivals::{FIRST_STEPS_PER_NODE, Rivals};
use super::setup::Setup;
use super::task::Task;
use crate::answers::answer::{Answer, outcomes};
use crate::auxiliary::graph::Graph;
use crate::elementary::cyclic_labels::cyclic_labels;
use crate::elementary::ng_memory::NgMemory;
use crate::label_setting::set_labels;
use crate::labels::Labels;
use crate::pricing::{Hints, Pricing};
use crate::stops;

struct Dssr<'a, 'o, N> {
    setup: Setup<'a, N>,
    task: &'a Task<'o>,
    known: Knowledge<'o, N>,
    pricing: Pricing<'a>,
    labels: Labels<N>,
    meter: Meter<'a>,
}

impl<N: Encoded> Dssr<'_, '_, N> {
    /// Runs the search. It ends without a conclusion only if the problem is unbounded, or the scope's labels are
    /// used up.
    fn run(&mut self) -> Flow {
        // Out of the order of cost, a search for k paths that is stopped would lack the cheapest.
        if let Some(cheapest) = self.known.answer.cheapest()
            && !self.setup.order.is_by_cost()
        {
            cheapest.begin_with_first();
        }
        let flow = self.search();
        if let Break(Conclusion::Proved(_)) = flow
            && let Some(cheapest) = self.known.answer.cheapest()
            && let Some(first) = cheapest.go_on_to_rest()
        {
            self.known.lower_bound = first;
            if self.pricing.is_active() {
                self.known.memory = NgMemory::new(self.setup.graph.nodes, self.task.neighbourhoods);
                self.pricing.restart();
            }
            return self.search();
        }
        flow
    }

    /// Runs passes until the paths that the answer now seeks are proved.
    fn search(&mut self) -> Flow {
        self.start_rivals()?;
        if let Some(legs) = &self.setup.stops {
            return stops::search(
                &self.setup,
                legs,
                &mut self.known,
                &mut self.labels,
                &mut self.meter,
            );
        }
        let (premises, is_priced) = (&self.setup.premises, self.pricing.is_active());
        if premises.cheapest && (!is_priced || premises.exceed_rounded_graph()) {
            self.quick_pass::<GreedyPass>(u64::MAX)?;
        }
        loop {
            let mut most_labels = u64::MAX;
            // Other answers have no cutoff, and use only pricing's bucket filter.
            if is_priced && self.setup.premises.cheapest {
                // The memory limit counts the labels of one kind of pass at a time.
                self.labels = Labels::default();
                most_labels = self
                    .pricing
                    .run(&self.setup, &mut self.known, &mut self.meter)?;
            }
            let expanded = self.meter.counters.labels_expanded;
            let Some(labels_left) = self.task.scope.most_labels.checked_sub(expanded) else {
                return Continue(());
            };
            let is_last = labels_left < most_labels;
            let most_labels = most_labels.min(labels_left);
            if self.heuristic_pass_pays() {
                self.quick_pass::<HeuristicPass>(most_labels)?;
            }
            let end = self.pass::<ExactPass>(most_labels)?;
            if self.known.unbounded {
                return Continue(());
            }
            let cheapest_cyclic = self.learn_from_answer()?;
            if let (PassEnd::Exhausted(_), Some(cost)) = (&end, cheapest_cyclic) {
                self.known.lower_bound = self.known.lower_bound.max(cost);
            }
            self.known.conclude()?;
            match end {
                PassEnd::Exhausted(all) if cheapest_cyclic.is_none() => {
                    return proved(Proof::Exhausted(all));
                }
                PassEnd::Cut(cycles) => self.known.memory.forbid_all(&cycles),
                PassEnd::GivenUp if is_last => return Continue(()),
                _ => {}
            }
        }
    }

    /// Starts the rivals. A depth-first search goes first, until it has a path.
    fn start_rivals(&mut self) -> Flow {
        let (setup, Knowledge { rivals, answer, .. }) = (&self.setup, &mut self.known);
        *rivals = Rivals::new(setup, self.task.resource, answer.sought());
        for _ in 0..setup.graph.nodes {
            if !rivals.go_deep() || !answer.lacks_first_path() {
                break;
            }
            within_budget(self.meter.budget.poll(|| 0))?;
            rivals.advance(setup, answer, FIRST_STEPS_PER_NODE);
        }
        Continue(())
    }

    fn pass<K: PassKind>(&mut self, most_labels: u64) -> Flow<PassEnd<K::Exactness>> {
        if let Some(states) = &mut self.known.states
            && !states.start()
        {
            return proved(Proof::SourceIsInfeasible);
        }
        within_budget(self.meter.budget.check(0))?;
        let (known, labels) = (&mut self.known, &mut self.labels);
        let mut pass = Pass::<N, K>::start(&self.setup, known, &self.pricing, labels, most_labels);
        let exhausted = within_budget(set_labels(labels, &mut pass, &mut self.meter))?;
        Continue(pass.finish(exhausted))
    }

    /// Runs a pass only for the incumbents that it finds.
    fn quick_pass<K: PassKind>(&mut self, most_labels: u64) -> Flow {
        self.pass::<K>(most_labels)?;
        if let Some(cheapest) = self.known.answer.cheapest() {
            cheapest.end_pass();
        }
        self.known.conclude()
    }

    /// Without the order of cost, only a good incumbent prunes. A heuristic pass finds one at the
    /// beginning, and whenever there are new bounds from pricing, whose own paths may not count.
    fn heuristic_pass_pays(&self) -> bool {
        let (premises, order) = (&self.setup.premises, &self.setup.order);
        let has_news = if self.pricing.is_active() {
            premises.exceed_rounded_graph()
        } else {
            self.known.memory.words() == 0
        };
        premises.cheapest && !premises.revisits && !order.is_by_cost() && has_news
    }

    /// Ends a pass, and forbids the cycles in its answer. If there are any, it returns a cost that
    /// none of their walks is below.
    fn learn_from_answer(&mut self) -> Flow<Option<N>> {
        if let Some(cheapest) = self.known.answer.cheapest() {
            let walks = cheapest.end_pass();
            let nodes = walks.iter().map(|(_, nodes)| nodes);
            self.known.memory.forbid_all(nodes);
            return Continue(walks.first().map(|&(cost, _)| cost));
        }
        let (_, cyclic) = self.ends();
        for &label in &cyclic {
            within_budget(self.meter.budget.poll(|| self.known.memory.bytes()))?;
            let nodes = Vec::from_iter(self.labels.nodes(label));
            self.known.memory.forbid(&nodes);
        }
        Continue((!cyclic.is_empty()).then_some(-N::MAX))
    }

    /// The labels of the last pass's answer: those that are paths, and those with a forbidden cycle.
    fn ends(&mut self) -> (Vec<u32>, Vec<u32>) {
        let ends = self.known.answer.ends(&self.labels);
        if ends.is_empty() || self.setup.premises.cycles_are_harmless() {
            return (ends, Vec::new());
        }
        let cyclic = cyclic_labels(&self.labels, self.setup.graph.nodes);
        ends.into_iter()
            .partition(|&label| !cyclic.contains(label as usize))
    }

    fn into_found(mut self, flow: Flow) -> Found {
        let (graph, (ends, _)) = (self.setup.graph, self.ends());
        let mut found = Found {
            unbounded: self.known.unbounded,
            counters: self.meter.counters,
            ..Found::nothing(flow)
        };
        if let Answer::Cheapest(cheapest) = self.known.answer {
            let best = cheapest.incumbents.first().map(|path| path.0);
            let bound = self
                .known
                .lower_bound
                .max(self.known.rivals.lower_bound(&self.setup))
                .min(best.unwrap_or(cheapest.cutoff()));
            found.lower_bound = (bound > -N::MAX).then(|| bound.to_i256());
            let paths = cheapest.incumbents.iter().map(|path| graph.heads(&path.1));
            self.pricing.finish(paths, &self.known.memory);
            for (cost, mut arcs) in cheapest.incumbents {
                arcs.iter_mut()
                    .for_each(|arc| *arc = graph.origins[*arc as usize]);
                found.cheapest.push((cost.to_i256(), arcs));
            }
        } else if !found.unbounded {
            found.others = outcomes(graph, &self.labels, &ends);
        }
        found
    }
}

// These two are not generic, so that the search is compiled here, once, and not in each user's crate.
pub(super) fn solve_i64(
    graph: Graph<i64>,
    task: &Task<'_>,
    hints: Option<&mut Hints>,
    meter: Meter<'_>,
) -> Option<Found> {
    solve(graph, task, hints, meter)
}

pub(super) fn solve_i256(
    graph: Graph<I256>,
    task: &Task<'_>,
    hints: Option<&mut Hints>,
    meter: Meter<'_>,
) -> Option<Found> {
    solve(graph, task, hints, meter)
}

/// Runs the general search. Returns `None` if ng-routes are wanted, and nothing keeps them finite.
fn solve<N: Encoded>(
    mut graph: Graph<N>,
    task: &Task<'_>,
    hints: Option<&mut Hints>,
    mut meter: Meter<'_>,
) -> Option<Found> {
    let stopped = |stop| Some(Found::nothing(within_budget(Err(stop))));
    let mut ng_column = None;
    if task.neighbourhoods.is_some() {
        match Pricing::limit_ng_routes(&mut graph, &mut meter) {
            Ok(column) => ng_column = Some(column?),
            Err(stop) => return stopped(stop),
        }
    }
    let (setup, answer) = match Setup::new(&graph, task, ng_column, &mut meter) {
        Ok(ready) => ready,
        Err(stop) => return stopped(stop),
    };
    let mut dssr = Dssr {
        known: Knowledge::new(&setup, task, answer),
        pricing: Pricing::new(&setup, hints),
        setup,
        task,
        labels: Labels::default(),
        meter,
    };
    let flow = dssr.run();
    Some(dssr.into_found(flow))
}
