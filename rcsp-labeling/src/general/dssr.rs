//! Runs passes until the answer of one has no cycle: decremental state-space relaxation.

use rcsp_core::search::{Budget, Outcomes};
use rcsp_core::{Counters, Stop};
use rcsp_kernel::bounds::reduced_graph::Direction;
use rcsp_kernel::weights::encoding::{Arithmetic, Encoded, I256};
use rcsp_kernel::{NONE, Technique, Techniques};

use super::pass::{Own, Pass, Report};
use crate::answers::k_cheapest::{self, Cheapest, Finds, Front, Want};
use crate::auxiliary::bounds::Trees;
use crate::auxiliary::graph::{Adjacency, Graph};
use crate::custom::States;
use crate::elementary::bucket_filter::BucketFilter;
use crate::elementary::completion_bounds::CompletionBounds;
use crate::elementary::duplicates::Duplicates;
use crate::elementary::local_search::LocalSearch;
use crate::elementary::ng_memory::NgMemory;
use crate::label_setting::{Dominance, Labels};
use crate::soundness::{Order, Plan, Rigour};

/// Paths are in the network's arcs.
#[derive(Default)]
pub(super) struct Answer {
    /// For [`Want::Cheapest`], cheapest first.
    pub(super) cheapest: Vec<Vec<u32>>,
    /// For the other kinds.
    pub(super) others: Outcomes,
    pub(super) unbounded: bool,
    pub(super) bound: Option<I256>,
    pub(super) stop: Stop,
    pub(super) counters: Counters,
}

// Not generic, so that the search is compiled here, once, and not in each user's crate.
pub(super) fn narrow(
    graph: &Graph<i64>,
    want: Want,
    techniques: Techniques,
    states: Option<&mut dyn States>,
    budget: Budget<'_>,
) -> Answer {
    solve(graph, want, techniques, states, budget)
}

pub(super) fn wide(
    graph: &Graph<I256>,
    want: Want,
    techniques: Techniques,
    states: Option<&mut dyn States>,
    budget: Budget<'_>,
) -> Answer {
    solve(graph, want, techniques, states, budget)
}

fn solve<N: Encoded>(
    graph: &Graph<N>,
    want: Want,
    techniques: Techniques,
    states: Option<&mut dyn States>,
    budget: Budget<'_>,
) -> Answer {
    let Some(first_row) = &graph.first_row else {
        return Answer::default();
    };
    match Dssr::new(graph, first_row, want, techniques, states, budget) {
        Ok(mut rounds) => {
            let stop = rounds.run().err().unwrap_or_default();
            rounds.answer(stop)
        }
        Err(stop) => Answer {
            stop,
            ..Answer::default()
        },
    }
}

struct Dssr<'a, 's, N> {
    graph: &'a Graph<N>,
    first_row: &'a [N],
    plan: Plan<N>,
    simd: bool,
    /// The arcs and the caps of forward and of backward labels.
    adjacency: [Adjacency; 2],
    upper_bounds: [Vec<N>; 2],
    direction: Direction,
    join: Option<CompletionBounds<N>>,
    polish: Option<LocalSearch<'a, N>>,
    memory: NgMemory,
    finds: Finds<N>,
    states: Option<&'a mut (dyn States + 's)>,
    labels: Labels<N>,
    /// How many labels the last exact pass made.
    exact_labels: usize,
    unbounded: bool,
    bound: N,
    budget: Budget<'a>,
    counters: Counters,
}

impl<'a, 's, N: Encoded> Dssr<'a, 's, N> {
    fn new(
        graph: &'a Graph<N>,
        first_row: &'a [N],
        want: Want,
        techniques: Techniques,
        states: Option<&'a mut (dyn States + 's)>,
        budget: Budget<'a>,
    ) -> Result<Self, Stop> {
        let (rules, mut trees) = (&graph.rules, Trees::new(graph, budget.clone()));
        let may_alternate =
            matches!(want, Want::Cheapest { .. }) && techniques.uses(Technique::Bidirectional);
        let plan = Plan::new(graph, &mut trees, states.is_some(), may_alternate)?;
        let finds = match want {
            Want::Cheapest { k, below } => Finds::Cheapest(Cheapest::new(k, N::from_wide(below))),
            Want::AllTargets => Finds::AllTargets(Vec::new()),
            Want::Front => {
                let axes: Vec<usize> = (0..rules.len())
                    .filter(|&column| rules[column].objective)
                    .collect();
                let bounded = |axis: usize| {
                    rules[axis].monotone || rules[axis].arithmetic == Arithmetic::Integer
                };
                let to_go = axes
                    .iter()
                    .map(|&axis| {
                        if bounded(axis) {
                            trees.least_to_go(axis)
                        } else {
                            Ok(None)
                        }
                    })
                    .collect::<Result<_, _>>()?;
                Finds::Front(Front::new(axes, to_go))
            }
        };

        let upper_bounds = [
            trees.upper_bounds(Direction::Forward)?,
            if plan.alternates.is_some() {
                trees.upper_bounds(Direction::Backward)?
            } else {
                Vec::new()
            },
        ];

        let polishes =
            techniques.uses(Technique::Completion) && states.is_none() && !graph.revisits;
        let polish = match plan.order {
            Order::Column(column) if polishes => LocalSearch::new(graph, column),
            _ => None,
        };
        Ok(Self {
            graph,
            first_row,
            plan,
            simd: techniques.uses(Technique::Simd),

            adjacency: trees.adjacency,
            upper_bounds,
            direction: Direction::Forward,
            join: None,
            polish,
            memory: NgMemory::new(graph.nodes),
            finds,
            states,
            labels: Labels::default(),
            exact_labels: 0,
            unbounded: false,
            bound: -N::MAX,
            budget,
            counters: trees.counters,
        })
    }

    fn run(&mut self) -> Result<(), Stop> {
        let guesses = matches!(self.finds, Finds::Cheapest(_))
            && !matches!(self.plan.order, Order::Cost(_))
            && !self.graph.revisits;
        if matches!(self.finds, Finds::Cheapest(_)) {
            self.pass(Rigour::Greedy)?;
            self.cyclic_answers();
        }
        loop {
            if guesses && (self.join.is_some() || self.memory.words() == 0) {
                self.pass(Rigour::Heuristic)?;
                self.cyclic_answers();
            }
            let report = self.pass(Rigour::Exact)?;
            self.exact_labels = self.labels.count() as usize;
            self.polish();
            let (walks, cheapest) = self.cyclic_answers();
            // A backward pass adds floats in another order than their path does. A walk with huge
            // terms can then dominate there and be dear after all, so such a pass only gives bounds
            // to the next.
            let proves = self.direction == Direction::Forward
                || self.graph.rules[0].arithmetic == Arithmetic::Integer;
            if self.unbounded || (proves && walks.is_empty() && report.cut.is_empty()) {
                return Ok(());
            }
            // Most walks share their cycles with a cheaper one. Every lesson weakens dominance, so those are skipped.
            for walk in walks.iter().chain(&report.cut) {
                if self.memory.allows(walk) {
                    self.memory.learn(walk);
                }
            }
            if report.cut.is_empty() {
                if proves {
                    self.bound = self.bound.max(cheapest);
                }
                if let Some(column) = self.plan.alternates {
                    self.join = Some(CompletionBounds::new(self.graph, &mut self.labels, column));
                    self.direction = self.direction.opposite();
                }
            }
        }
    }

    fn pass(&mut self, rigour: Rigour) -> Result<Report<N>, Stop> {
        let (graph, rules) = (self.graph, &self.graph.rules);
        let limits = rules.iter().map(|rule| rule.limit);
        let (start, mut first_row, mut last_row): (u32, Vec<N>, Vec<N>) = match self.direction {
            Direction::Forward => (graph.start, self.first_row.to_vec(), limits.collect()),
            Direction::Backward => (
                graph.sink,
                limits.map(|limit| -limit).collect(),
                self.first_row.iter().map(|&value| -value).collect(),
            ),
        };
        if self.direction == Direction::Backward {
            (first_row[0], last_row[0]) = (N::ZERO, N::MAX);
        }
        let spare = match &mut self.finds {
            Finds::Cheapest(cheapest) => cheapest.spare(),
            Finds::Front(front) => {
                front.restart();
                0
            }
            Finds::AllTargets(best) => {
                *best = vec![NONE; graph.nodes as usize];
                0
            }
        };
        let dominance = match rigour {
            Rigour::Greedy => Dominance {
                skipped: rules.len(),
                ..Dominance::default()
            },
            Rigour::Heuristic => Dominance {
                individual: self.states.is_some(),
                simd: self.simd,
                ..Dominance::default()
            },
            Rigour::Exact => Dominance {
                skipped: usize::from(self.plan.cheapest_first),
                spare,
                individual: self.states.is_some()
                    || self.memory.words() > 0
                    || self.plan.alternates.is_some(),
                simd: self.simd,
            },
        };
        let step = match self.plan.order {
            Order::Cost(_) => rules[0].typical,
            Order::Column(column) => rules[column].typical,
            Order::Depth => 1.0,
        };
        // A twin's mask and amount must be all there is to tell labels apart by.
        let has_twins = rigour == Rigour::Exact
            && spare == 0
            && self.join.is_some()
            && rules.len() == 2
            && self.memory.words() == 1;
        let twins = has_twins.then(|| Duplicates::new(self.exact_labels));
        self.labels.start(
            graph.nodes,
            dominance,
            step,
            (start, &first_row),
            f64::NEG_INFINITY,
        );
        let report = Report {
            cut: Vec::new(),

            reached: -N::MAX,
            unbounded: false,
        };
        if self.states.as_mut().is_some_and(|states| !states.start()) {
            return Ok(report);
        }
        self.budget.check(0)?;
        let adjacency = &self.adjacency[self.direction as usize];
        let upper_bounds = &self.upper_bounds[self.direction as usize];
        let mut sieve = match self.plan.order {
            Order::Column(column)
                if !graph.revisits && !rules[0].windows && self.states.is_none() =>
            {
                BucketFilter::new(graph, adjacency, column, first_row[column], upper_bounds)
            }
            _ => None,
        };
        if let (Some(sieve), Some(join), Finds::Cheapest(cheapest)) =
            (&mut sieve, &self.join, &self.finds)
        {
            sieve.bar_by(join, cheapest.cutoff());
        }
        let mut pass = Pass {
            graph,
            plan: &self.plan,
            direction: self.direction,
            rigour,
            adjacency,
            upper_bounds,
            sieve,
            twins,
            last_row,
            join: self.join.as_ref(),
            own: Own::new(graph, &self.memory, dominance.spare == 0),
            memory: &mut self.memory,
            finds: &mut self.finds,
            states: self.states.as_deref_mut(),
            report,
        };
        let ended = self
            .labels
            .run(&mut pass, &mut self.budget, &mut self.counters);
        self.unbounded |= pass.report.unbounded;
        if rigour == Rigour::Exact {
            self.bound = self.bound.max(pass.report.reached);
        }
        ended.map(|()| pass.report)
    }

    /// Offers paths that lie near the last pass's walks.
    fn polish(&mut self) {
        if let (Some(polish), Finds::Cheapest(cheapest)) = (&mut self.polish, &mut self.finds) {
            let labels = self.counters.labels_expanded;
            for arcs in polish.paths_near(&cheapest.walks(), labels, &self.budget) {
                cheapest.arrive(self.graph, &mut self.memory, arcs);
            }
        }
    }

    /// The labels that make up the last pass's answer, for the kinds that keep no paths.
    fn ends(&mut self) -> Vec<u32> {
        match &mut self.finds {
            Finds::Cheapest(_) => Vec::new(),
            Finds::Front(front) => front.end_pass(&self.labels),
            Finds::AllTargets(best) => best
                .iter()
                .copied()
                .filter(|&label| label != NONE)
                .collect(),
        }
    }

    /// The nodes of a label's walk, if it has a cycle that is not allowed.
    fn cyclic(&mut self, label: u32) -> Option<Vec<u32>> {
        if self.plan.cycles_are_harmless {
            return None;
        }
        let nodes: Vec<u32> = self
            .labels
            .lineage(label)
            .map(|label| self.labels.node(label))
            .collect();
        self.memory.repeats(&nodes).then_some(nodes)
    }

    /// Ends a pass. Returns the walks with cycles in its answer, and the cost of the cheapest.
    fn cyclic_answers(&mut self) -> (Vec<Vec<u32>>, N) {
        if let Finds::Cheapest(cheapest) = &mut self.finds {
            let walks = cheapest.end_pass();
            let least = walks.first().map_or(-N::MAX, |walk| walk.0);
            return (walks.into_iter().map(|walk| walk.1).collect(), least);
        }
        (
            self.ends()
                .into_iter()
                .filter_map(|label| self.cyclic(label))
                .collect(),
            -N::MAX,
        )
    }

    fn answer(mut self, stop: Stop) -> Answer {
        let mut ends = self.ends();
        ends.retain(|&label| self.cyclic(label).is_none());
        let mut answer = Answer {
            unbounded: self.unbounded,
            stop,
            counters: self.counters,
            ..Answer::default()
        };
        if let Finds::Cheapest(cheapest) = self.finds {
            let bound = cheapest
                .paths
                .first()
                .map_or(self.bound, |best| best.0.min(self.bound));
            answer.bound = (bound > -N::MAX).then(|| bound.wide());
            answer.cheapest = cheapest
                .paths
                .into_iter()
                .map(|(_, arcs)| {
                    arcs.iter()
                        .map(|&arc| self.graph.origin[arc as usize])
                        .collect()
                })
                .collect();
        } else if !self.unbounded {
            answer.others = k_cheapest::outcomes(self.graph, &self.labels, &ends);
        }
        answer
    }
}
