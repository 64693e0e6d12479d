//! Tightens the search on the rounded graph for as long as its cheapest walk breaks a rule that it can learn.
//!
//! Its paths are offered to the answer, and its optimum bounds the true one. If nothing was rounded
//! or left out, the two meet, and the cheapest path needs no pass in the true weights.

use std::ops::ControlFlow::Continue;

use rcsp_core::Stop;
use rcsp_core::internal::BudgetExt;
use rcsp_core::search::Budget;
use rcsp_kernel::Technique;
use rcsp_kernel::meter::Meter;
use rcsp_kernel::proof::{Flow, within_budget};
use rcsp_kernel::weights::encoding::Encoded;

use super::first_neighbours::first_neighbours;
use super::graph::RoundedGraph;
use super::hints::Hints;
use super::local_search::iterated::{LocalSearch, Offer};
use super::pass::GoesOn;
use super::search::{RoundedSearch, Walks};
use crate::elementary::ng_memory::NgMemory;
use crate::general::knowledge::Knowledge;
use crate::general::setup::Setup;

/// Local search may weigh this many moves for each label that the passes have expanded. More find better paths to
/// prune against; this many take about a tenth of the passes' time.
const MOVES_PER_LABEL: u64 = 16;
/// The search around earlier paths may weigh this many moves, which takes a few milliseconds.
const MOVES_NEAR_HINTS: u64 = 1_000_000;
/// The neighbours that earlier searches learned come in this round. Before it, there are no
/// completion bounds to keep their weaker dominance in check.
const ROUND_FOR_HINTS: u32 = 3;

/// What the rounds keep from one of their turns to the next.
pub(super) struct Rounds<'a> {
    pub(super) search: RoundedSearch<'a>,
    local_search: Option<LocalSearch>,
    /// The labels that the passes have expanded.
    labels: u64,
    /// The rounds since the last restart.
    count: u32,
}

impl<'a> Rounds<'a> {
    pub(super) fn new<N: Encoded>(setup: &Setup<'a, N>) -> Option<Self> {
        let (graph, techniques) = (RoundedGraph::new(setup)?, setup.techniques);
        let seeks_paths = techniques.uses(Technique::Completion);
        Some(Self {
            local_search: seeks_paths.then(|| LocalSearch::new(&graph)).flatten(),
            search: RoundedSearch::new(graph, techniques.uses(Technique::Simd)),
            labels: 0,
            count: 0,
        })
    }

    /// Begins again, for a higher cutoff and an empty ng-memory.
    pub(super) fn restart(&mut self) {
        self.search.restart();
        self.count = 0;
    }

    /// Runs until a true pass is due, and returns how many labels that may expand.
    pub(super) fn run<N: Encoded>(
        &mut self,
        setup: &Setup<'_, N>,
        known: &mut Knowledge<'_, N>,
        hints: Option<&Hints>,
        meter: &mut Meter<'_>,
    ) -> Flow<u64> {
        let mut turn = Turn {
            rounds: self,
            setup,
            known,
            meter,
        };
        let most_labels = turn.run(hints)?;
        self.search.free_labels();
        Continue(most_labels)
    }
}

/// A way to search near some walks: [`LocalSearch::iterate`] or [`LocalSearch::spread`].
type Method = fn(&mut LocalSearch, &RoundedGraph<'_>, &[Vec<u32>], i64, Offer<'_>, &Budget<'_>);

/// The rounds between two passes in the true weights, with what they borrow from the general search.
struct Turn<'t, 'a, 'k, 'm, N> {
    rounds: &'t mut Rounds<'a>,
    setup: &'t Setup<'t, N>,
    known: &'t mut Knowledge<'k, N>,
    meter: &'t mut Meter<'m>,
}

impl<'a, N: Encoded> Turn<'_, 'a, '_, '_, N> {
    fn run(&mut self, hints: Option<&Hints>) -> Flow<u64> {
        loop {
            let has_learned = self.round(hints)?;
            if !self.rounds.search.bounds_forward() {
                continue;
            }
            if !has_learned {
                return Continue(u64::MAX);
            }
            // The rules that the rounded graph lacks may make the true problem far easier, so the two take turns.
            let (own, all) = (self.rounds.labels, self.meter.counters.labels_expanded);
            if self.setup.premises.exceed_rounded_graph() && all <= 2 * own {
                return Continue(own);
            }
        }
    }

    /// Runs a heuristic pass and an exact one. Tells whether the cheapest walk has made the search tighter.
    fn round(&mut self, hints: Option<&Hints>) -> Flow<bool> {
        self.rounds.count += 1;
        let round = self.rounds.count;
        let neighbours = match hints {
            _ if round == 1 => &first_neighbours(&self.rounds.search.graph)[..],
            Some(hints) if round == ROUND_FOR_HINTS => &hints.neighbours,
            _ => &[],
        };
        for &[at, node] in neighbours {
            self.known.memory.keep(at, node);
        }
        if let Some(hints) = hints.filter(|_| round == 1) {
            self.search_locally(LocalSearch::spread, &hints.paths, MOVES_NEAR_HINTS);
        }
        self.find_paths()?;
        self.known.conclude()?;

        let (costs, cutoff) = (
            *self.rounds.search.graph.costs(),
            self.known.answer.cutoff(),
        );
        let (walks, nodes) = self.pass(RoundedSearch::exact_pass)?;
        if walks.cut.is_empty() {
            let least = walks.cheapest.first().map(|walk| costs.restore(walk.0));
            self.known.lower_bound = self.known.lower_bound.max(least.unwrap_or(cutoff));
        }
        if self.known.lower_bound < self.known.answer.cutoff() {
            self.search_locally(LocalSearch::iterate, &nodes, 0);
        }
        self.known.conclude()?;

        let (memory, mut has_learned) = (&mut self.known.memory, !walks.cut.is_empty());
        if let Some(((_, arcs), nodes)) = walks.cheapest.first().zip(nodes.first()) {
            let repeats = memory.repeats(nodes);
            has_learned |= self.rounds.search.take_in_resource(arcs, !repeats) || repeats;
        }
        let cutoff = costs.up(self.known.answer.cutoff());
        let below = walks.cheapest.partition_point(|walk| walk.0 < cutoff);
        memory.forbid_all(nodes[..below].iter().chain(&walks.cut));
        Continue(has_learned)
    }

    /// Lowers the cutoff by a heuristic pass and local search.
    fn find_paths(&mut self) -> Flow {
        let paths = loop {
            let (paths, nodes) = self.pass(RoundedSearch::heuristic_pass)?;
            let (search, best) = (&mut self.rounds.search, paths.cheapest.first());
            if !best.is_some_and(|path| search.take_in_resource(&path.1, true)) {
                break nodes;
            }
        };
        self.search_locally(LocalSearch::iterate, &paths, 0);
        // Most of the k cheapest paths are a move away from another of them.
        if let Some(cheapest) = self.known.answer.cheapest()
            && cheapest.sought() > 1
        {
            let incumbents = cheapest.incumbents.iter();
            let paths = Vec::from_iter(incumbents.map(|path| self.setup.graph.heads(&path.1)));
            let moves = MOVES_PER_LABEL * self.rounds.labels / u64::from(self.rounds.count);
            self.search_locally(LocalSearch::spread, &paths, moves);
        }
        Continue(())
    }

    /// Runs a pass, and offers its paths. Returns its walks, and their nodes.
    fn pass(
        &mut self,
        pass: fn(&mut RoundedSearch<'a>, &NgMemory, i64, &mut Meter<'_>, GoesOn<'_>) -> Walks,
    ) -> Flow<(Walks, Vec<Vec<u32>>)> {
        let (rounds, setup, known) = (&mut *self.rounds, self.setup, &mut *self.known);
        let costs = *rounds.search.graph.costs();
        let before = self.meter.counters.labels_expanded;
        let cutoff = costs.up(known.answer.cutoff());
        let goes_on = &mut |scans| !known.rivals.take_turn(setup, &mut known.answer, || scans);
        let walks = pass(
            &mut rounds.search,
            &known.memory,
            cutoff,
            self.meter,
            goes_on,
        );
        let nodes = Vec::from_iter(walks.cheapest.iter().map(|walk| setup.graph.heads(&walk.1)));
        let mut entry_cost = i64::MAX;
        for ((cost, arcs), nodes) in walks.cheapest.iter().zip(&nodes) {
            if *cost < entry_cost && !known.memory.repeats(nodes) {
                entry_cost = costs.up(offer(setup, known, arcs.clone()));
            }
        }
        if walks.stop == Err(Stop::Finished) {
            known.conclude()?;
        }
        within_budget(walks.stop)?;
        let labels = self.meter.counters.labels_expanded - before;
        rounds.labels += labels;
        if let Some(search) = &mut rounds.local_search {
            search.allow(labels * MOVES_PER_LABEL);
        }
        Continue((walks, nodes))
    }

    /// Offers paths that lie near `walks`, with `more_moves` beyond those that the passes have earned.
    fn search_locally(&mut self, method: Method, walks: &[Vec<u32>], more_moves: u64) {
        let (known, budget) = (&mut *self.known, &self.meter.budget);
        let (Some(search), Some(cheapest), [_, ..]) = (
            &mut self.rounds.local_search,
            known.answer.cheapest(),
            walks,
        ) else {
            return;
        };
        let graph = &self.rounds.search.graph;
        let cutoff = graph.costs().up(cheapest.entry_cost());
        search.allow(more_moves);
        let offer = &mut |arcs| {
            let entry_cost = graph.costs().up(offer(self.setup, known, arcs));
            // Local search keeps two more copies of each path.
            let has_room = budget.check_with_answer(3 * known.answer.bytes(), known.answer.size());
            has_room.map_or(i64::MIN, |()| entry_cost)
        };
        method(search, graph, walks, cutoff, offer, budget);
    }
}

/// Offers a path of the rounded graph, if it is truly feasible. Returns the cost that the next must be below.
fn offer<N: Encoded>(setup: &Setup<'_, N>, known: &mut Knowledge<'_, N>, arcs: Vec<u32>) -> N {
    let cost = setup.graph.cost(&arcs, known.states.as_deref_mut());
    let Some(cheapest) = known.answer.cheapest() else {
        return N::MAX;
    };
    if let Some(cost) = cost {
        cheapest.offer_path(cost, arcs);
    }
    cheapest.entry_cost()
}
