//! Sets the two phases up for a query, and says what they have proved.

use fixedbitset::FixedBitSet;
use rcsp_core::search::{Budget, Dijkstra, Outcome, Problem};
use rcsp_core::{Counters, Stop, Weight};
use rcsp_kernel::bounds::a_star::A_STAR_STEP;
use rcsp_kernel::bounds::column_hierarchy::ColumnScratch;
use smallvec::{SmallVec, smallvec};

use crate::dead_ends::OpenNodes;
use crate::guarantee;
use crate::label::{Amounts, Label, Overflow};
use crate::lower_bound::LowerBound;
use crate::potential::Potential;
use crate::prepared::PreparedNetwork;
use crate::reverse_tree::{ReverseTree, Rooms};
use crate::two_phases::{Phases, phase_one};

/// A label holds this many amounts without allocating. More would make every such label larger.
const INLINE_AMOUNTS: usize = 12;

/// One thread's scratch memory.
#[derive(Default)]
pub(crate) struct Scratch<C: Weight, R: Weight> {
    rooms: Vec<(Rooms<R>, ColumnScratch)>,
    closed: FixedBitSet,
    one_resource: Dijkstra<Label<C, [R; 1]>>,
    several_resources: Dijkstra<Label<C, SmallVec<[R; INLINE_AMOUNTS]>>>,
}

/// How phase 2 ended.
enum Ending {
    Path(Vec<u32>),
    /// The labels ran out, and none that could matter was lost on the way.
    ExhaustedExactly,
    /// The labels ran out, but a lost one might have reached the target.
    Exhausted,
    Stopped(Stop),
}

impl<C: Weight, R: Weight> Scratch<C, R> {
    pub(crate) fn search(
        &mut self,
        prepared: &PreparedNetwork<R>,
        problem: &Problem<'_, C, R>,
    ) -> Outcome<C> {
        let (limits, ends) = (problem.limits(), [problem.source(), problem.target()]);
        prepared.dead_ends.open(&mut self.closed, ends);
        self.rooms
            .resize_with(limits.len().max(self.rooms.len()), Default::default);
        let open = OpenNodes {
            network: problem.network(),
            closed: &self.closed,
        };
        let is_limited = |index| limits.iter().any(|limit| limit.resource() == index);
        let limited = prepared.resources.iter().filter(|r| is_limited(r.index));
        let only_resource = limited.clone().next().filter(|_| limits.len() == 1);
        let epsilon = only_resource.and_then(|only| only.epsilon);
        let trees = limits.iter().zip(limited).zip(&mut self.rooms);
        let reverse_trees = trees.map(|((&limit, resource), (rooms, scratch))| {
            let potential = Potential::new(resource.landmarks.as_ref(), ends);
            ReverseTree::new(problem, limit, &resource.incoming, open, rooms, potential)
                .with_hierarchy(resource.hierarchy.as_ref(), problem.target(), scratch)
        });
        let potential = &Potential::new(prepared.costs.as_ref(), ends);
        let mut phases = Phases {
            problem,
            reverse_trees: reverse_trees.collect(),
            open,
            potential,
            bound: LowerBound::new(potential),
            overflow: Overflow::NotSeen,
            budget: problem.budget(),
            scanned: 0,
        };
        let ending = match limits.len() {
            0 | 1 => run(&mut phases, &mut self.one_resource, [R::zero()]),
            count => {
                let zeros = smallvec![R::zero(); count];
                run(&mut phases, &mut self.several_resources, zeros)
            }
        };
        let outcome = conclude(&mut phases, ending, epsilon).with_counters(counters(&phases));
        prepared.dead_ends.close(&mut self.closed, ends);
        outcome
    }
}

/// Runs phase 2, and once more with saturating costs if only an overflow kept it from the target.
fn run<C: Weight, R: Weight, A: Amounts<R>>(
    phases: &mut Phases<'_, C, R>,
    labels: &mut Dijkstra<Label<C, A>>,
    zeros: A,
) -> Ending {
    let network = phases.problem.network();
    let step = network.costs().typical() * A_STAR_STEP;
    labels.reset(network.node_count(), step);
    let (cost, used) = (C::zero(), zeros.clone());
    match phases.phase_two(labels, Label { cost, used }) {
        Ok(Some(arcs)) => Ending::Path(arcs),
        Ok(None) if !phases.bound.is_exact() => Ending::Exhausted,
        // No feasible path has a cost that fits. If there is one, `solve` reports its overflow.
        Ok(None) if phases.overflow == Overflow::Seen => {
            phases.overflow = Overflow::Saturates;
            run(phases, labels, zeros)
        }
        Ok(None) => Ending::ExhaustedExactly,
        Err(stop) => Ending::Stopped(stop),
    }
}

/// The outcome that `ending` and the lower bounds justify.
fn conclude<C: Weight, R: Weight>(
    phases: &mut Phases<'_, C, R>,
    ending: Ending,
    epsilon: Option<f64>,
) -> Outcome<C> {
    // With one resource, the reverse tree's own path is feasible once phase 2 has begun.
    let mut fallback = || match &mut phases.reverse_trees[..] {
        [only] if phases.scanned > 0 => {
            // Where a hierarchy has stood in for the tree, that has yet to reach the source.
            only.budget = Budget::default();
            let has_path = phase_one(only, phases.problem.source(), R::zero()) == Ok(true);
            has_path.then(|| only.path(phases.problem.network()))
        }
        _ => None,
    };
    let bound = &phases.bound;
    match ending {
        Ending::Path(arcs) => {
            let cost = bound.last_cost();
            let promised =
                epsilon.map(|epsilon| guarantee::lower_bound::<C, R>(cost, arcs.len(), epsilon));
            let proved = bound.given(cost);
            let bound = promised
                .filter(|&promised| promised > proved)
                .unwrap_or(proved);
            let outcome = if bound >= cost || phases.overflow == Overflow::Saturates {
                Outcome::optimal(arcs)
            } else {
                Outcome::feasible(arcs)
            };
            epsilon
                .into_iter()
                .fold(outcome.with_lower_bound(bound), Outcome::with_epsilon)
        }
        Ending::ExhaustedExactly => Outcome::infeasible(),
        Ending::Exhausted => fallback()
            .map_or_else(Outcome::unknown, Outcome::feasible)
            .with_lower_bound(bound.given(C::max_value())),
        Ending::Stopped(stop) => {
            Outcome::stopped(stop, fallback()).with_lower_bound(bound.given(bound.of_queue()))
        }
    }
}

fn counters<C: Weight, R: Weight>(phases: &Phases<'_, C, R>) -> Counters {
    let mut counters = Counters::default();
    counters.trees = phases.reverse_trees.len() as u64 + 1;
    let in_phase_one = phases.reverse_trees.iter().map(|tree| tree.scanned);
    counters.nodes_scanned = phases.scanned + in_phase_one.sum::<u64>();
    counters
}
