//! RevTree's bounds, against every feasible path.

use fixedbitset::FixedBitSet;
use rcsp_core::internal::samples::{Sample, Shape};
use rcsp_core::{Feature, Status, Weight, run_samples};
use rcsp_kernel::Techniques;

use crate::dead_ends::OpenNodes;
use crate::guarantee;
use crate::potential::Potential;
use crate::prepared::PreparedNetwork;
use crate::reverse_tree::{ReverseTree, Rooms};
use crate::search::Scratch;
use crate::two_phases::phase_one;

const SHAPE: Shape = Shape {
    count: 1000,
    sometimes: &[Feature::SeveralResources, Feature::EndOnlyNodes],
    ..Shape::DEFAULT
};

fn prepare<C: Weight, R: Weight>(sample: &Sample<'_, C, R>) -> PreparedNetwork<R> {
    PreparedNetwork::new(
        sample.network,
        sample.problem.bounded_resources().collect(),
        Techniques::default(),
    )
}

#[test]
fn condition_4_and_keys() {
    fn test<C: Weight, R: Weight>(sample: &Sample<'_, C, R>) -> bool {
        let (problem, network, prepared) = (&sample.problem, sample.network, prepare(sample));
        let ends = [problem.source(), problem.target()];
        let limit = problem.limits()[0];
        let resource = &prepared.resources[0];
        let (mut closed, mut rooms) = (FixedBitSet::new(), Rooms::default());
        prepared.dead_ends.open(&mut closed, ends);
        let open = OpenNodes {
            network,
            closed: &closed,
        };
        let [on_cost, on_amount] = [&prepared.costs, &resource.landmarks]
            .map(|landmarks| Potential::new(landmarks.as_ref(), ends));
        let mut tree = ReverseTree::new(
            problem,
            limit,
            &resource.incoming,
            open,
            &mut rooms,
            on_amount,
        );
        for path in &sample.paths {
            let (mut cost, mut used) = (C::zero(), R::zero());
            for &arc in &path.arcs {
                let node = network.tail(arc);
                assert_eq!(phase_one(&mut tree, node, used), Ok(true));
                assert!(on_cost.final_cost(cost, node) <= path.cost);
                (cost, used) = (
                    cost + network.costs().arc(arc),
                    used + limit.amounts().arc(arc),
                );
            }
        }
        prepared.costs.is_some() || C::EPSILON > f64::EPSILON
    }
    run_samples!(SHAPE, test);
}

#[test]
fn the_hierarchy_agrees_with_phase_one() {
    fn test<C: Weight, R: Weight>(sample: &Sample<'_, C, R>) -> bool {
        let (problem, network, prepared) = (&sample.problem, sample.network, prepare(sample));
        let (limit, resource) = (problem.limits()[0], &prepared.resources[0]);
        let (closed, mut rooms, mut scratch) =
            (&FixedBitSet::new(), Rooms::default(), Default::default());
        let (open, none) = (OpenNodes { network, closed }, Potential::new(None, [0; 2]));
        let mut tree = ReverseTree::new(problem, limit, &resource.incoming, open, &mut rooms, none)
            .with_hierarchy(resource.hierarchy.as_ref(), problem.target(), &mut scratch);
        // The tree also counts ways through an end-only source, which no path takes.
        if network.is_end_only(problem.source()) {
            return false;
        }
        let mut has_told = false;
        for path in &sample.paths {
            let mut used = R::zero();
            for &arc in &path.arcs {
                // The amounts of feasible paths often meet the limit exactly, at their own nodes and at others.
                for node in (0..network.node_count()).filter(|&node| !network.is_end_only(node)) {
                    let known = tree.is_surely_within(node, used);
                    assert!(
                        known.is_none_or(|known| phase_one(&mut tree, node, used) == Ok(known))
                    );
                    has_told |= known.is_some();
                }
                used = used + limit.amounts().arc(arc);
            }
        }
        has_told
    }
    run_samples!(SHAPE, test);
}

#[test]
fn lower_bound_from_lost_labels() {
    fn test<C: Weight, R: Weight>(sample: &Sample<'_, C, R>) -> bool {
        let found = Scratch::default().search(&prepare(sample), &sample.problem);
        let optimum = sample.paths[0].cost;
        assert!(found.status() != Status::Infeasible && found.lower_bound() <= Some(optimum));
        found.status() != Status::Optimal
    }
    run_samples!(SHAPE, test);
}

#[test]
fn lower_bound_from_epsilon() {
    /// The guarantee rests on this: a path that uses more than another costs at least that one's bound.
    fn test<C: Weight, R: Weight>(sample: &Sample<'_, C, R>) -> bool {
        let Some(epsilon) = guarantee::epsilon(sample.network, 0) else {
            return false;
        };
        let amounts = sample.problem.limits()[0].amounts();
        let used = |arcs: &[u32]| {
            arcs.iter()
                .fold(R::zero(), |used, &arc| used + amounts.arc(arc))
        };
        for found in &sample.paths {
            let bound = guarantee::lower_bound::<C, R>(found.cost, found.arcs.len(), epsilon);
            let mut others = sample.paths.iter();
            assert!(
                others.all(|other| used(&other.arcs) < used(&found.arcs) || bound <= other.cost)
            );
        }
        true
    }
    run_samples!(SHAPE, test);
}
