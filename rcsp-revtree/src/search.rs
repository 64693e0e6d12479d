//! Runs the two phases, and says what they have proved.

use fixedbitset::FixedBitSet;
use rcsp_core::search::{Dijkstra, FlatNetwork, Outcome, Problem};
use rcsp_core::{Counters, Weight};
use rcsp_kernel::bounds::network_landmarks::NetworkLandmarks;
use rcsp_kernel::{Technique, Techniques};
use smallvec::{SmallVec, smallvec};

use crate::dead_ends::DeadEnds;
use crate::guarantee;
use crate::potential::{Potential, keys_are_exact};
use crate::reverse::{Incoming, ReverseTree, Rooms};
use crate::two_phases::Forward;

/// What is worked out from the network alone.
pub(crate) struct Facts<R> {
    costs: Option<NetworkLandmarks>,
    dead_ends: DeadEnds,
    resources: Vec<Resource<R>>,
}

struct Resource<R> {
    index: usize,
    epsilon: Option<f64>,
    incoming: Incoming<R>,
    estimates: Option<NetworkLandmarks>,
}

impl<R: Weight> Facts<R> {
    pub(crate) fn new<C: Weight>(
        network: &FlatNetwork<C, R>,
        mut resources: Vec<usize>,
        techniques: Techniques,
    ) -> Self {
        resources.retain(|&resource| !network.resources()[resource].has_negatives());
        let steers = techniques.uses(Technique::Landmarks) && !network.costs().has_negatives();
        let mut estimates = steers
            .then(|| NetworkLandmarks::of(network, &resources))
            .into_iter()
            .flatten();
        let costs = estimates
            .next()
            .filter(|costs| keys_are_exact(network, costs));
        let resource = |index| Resource {
            index,
            epsilon: guarantee::epsilon(network, index),
            incoming: Incoming::new(network, index),
            estimates: estimates.next(),
        };
        let dead_ends = if techniques.uses(Technique::Contraction) {
            DeadEnds::new(network)
        } else {
            DeadEnds::default()
        };
        Self {
            costs,
            dead_ends,
            resources: resources.into_iter().map(resource).collect(),
        }
    }
}

#[derive(Default)]
pub(crate) struct Scratch<C: Weight, R: Weight> {
    rooms: Vec<Rooms<R>>,
    closed: FixedBitSet,
    one_resource: Dijkstra<(C, [R; 1])>,
    several_resources: Dijkstra<(C, SmallVec<[R; 12]>)>,
}

impl<C: Weight, R: Weight> Scratch<C, R> {
    pub(crate) fn search(&mut self, facts: &Facts<R>, problem: &Problem<'_, C, R>) -> Outcome<C> {
        let (count, ends) = (problem.limits().len(), [problem.source(), problem.target()]);
        facts.dead_ends.open(&mut self.closed, ends);
        self.rooms
            .resize_with(count.max(self.rooms.len()), Rooms::default);
        let potential = |estimates| Potential::new(estimates, problem.source(), problem.target());
        let is_limited = |resource: &&Resource<R>| {
            problem
                .limits()
                .iter()
                .any(|limit| limit.resource() == resource.index)
        };
        let limited = facts.resources.iter().filter(is_limited);
        let trees = problem
            .limits()
            .iter()
            .zip(limited.clone())
            .zip(&mut self.rooms);
        let reverse = trees.map(|((&limit, resource), rooms)| {
            ReverseTree::new(
                problem,
                limit,
                &resource.incoming,
                &self.closed,
                rooms,
                potential(resource.estimates.as_ref()),
            )
        });
        let mut forward = Forward::new(
            problem,
            reverse.collect(),
            potential(facts.costs.as_ref()),
            &self.closed,
        );
        let mut search = |forward: &mut Forward<'_, C, R>| match count {
            0 | 1 => forward.search(&mut self.one_resource, [R::zero()]),
            _ => forward.search(&mut self.several_resources, smallvec![R::zero(); count]),
        };
        let mut found = search(&mut forward);
        if matches!(found, Ok(None)) && forward.overflowed && forward.shut_out.is_none() {
            // No feasible path has a cost that fits. If there is one, `solve` reports its overflow.
            forward.saturates = true;
            found = search(&mut forward);
        }

        let (mut bound, alone) = (
            forward.lower_bound(),
            forward.reverse.first().filter(|_| count == 1),
        );
        let outcome = match found {
            Ok(Some(arcs)) => {
                let epsilon = alone
                    .and(limited.clone().next())
                    .and_then(|resource| resource.epsilon);
                let promised = epsilon.map(|epsilon| {
                    guarantee::lower_bound::<C, R>(forward.reached, arcs.len(), epsilon)
                });
                bound = promised
                    .filter(|&promised| promised > bound)
                    .unwrap_or(bound);
                let outcome = if bound >= forward.reached || forward.saturates {
                    Outcome::optimal(arcs)
                } else {
                    Outcome::feasible(arcs)
                };
                epsilon.into_iter().fold(outcome, Outcome::with_epsilon)
            }
            Ok(None) if forward.shut_out.is_none() => Outcome::infeasible(),
            // With one resource only an overflow ends the labels, and the reverse tree's path may fit.
            Ok(None) => alone.map_or_else(Outcome::unknown, |tree| Outcome::feasible(tree.path())),
            // With one resource, the reverse tree's own path is feasible once phase 2 has begun.
            Err(stop) => Outcome::stopped(
                stop,
                alone.filter(|_| forward.scanned > 0).map(ReverseTree::path),
            ),
        };
        let mut counters = Counters::default();
        counters.trees = count as u64 + 1;
        counters.nodes_scanned =
            forward.scanned + forward.reverse.iter().map(|tree| tree.scanned).sum::<u64>();
        facts.dead_ends.close(&mut self.closed, ends);
        outcome.with_lower_bound(bound).with_counters(counters)
    }
}
