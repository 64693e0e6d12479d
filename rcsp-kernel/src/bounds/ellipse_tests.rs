//! Stepping finds true distances, and an ellipse or a ball keeps every arc of every path that matters.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rcsp_core::internal::samples::{Sample, Shape};
use rcsp_core::{Feature, Weight, run_samples};

use super::ellipse::{Ellipses, arcs_in_range};
use super::stepping::{SteppingGraph, SteppingTree, UNREACHED};
use crate::graph::usable::usable_arcs;
use crate::meter::Meter;

/// For each node, the head and the length of its three arcs.
struct Lists(Vec<[(u32, u64); 3]>);

impl SteppingGraph for Lists {
    fn for_each_step(&self, node: u32, distance: u64, mut visit: impl FnMut(u32, u32, u64)) {
        for (arc, (head, length)) in (3 * node..).zip(self.0[node as usize]) {
            visit(arc, head, distance + length);
        }
    }

    fn load(&self, _: u32) -> usize {
        3
    }
}

impl Lists {
    fn dijkstra(&self) -> Vec<u64> {
        let (mut distances, mut heap) = (
            vec![UNREACHED; self.0.len()],
            BinaryHeap::from([Reverse((0, 0))]),
        );
        while let Some(Reverse((distance, node))) = heap.pop() {
            if distance < distances[node as usize] {
                distances[node as usize] = distance;
                self.for_each_step(node, distance, |_, head, next| {
                    heap.push(Reverse((next, head)))
                });
            }
        }
        distances
    }
}

#[test]
fn stepping_gives_true_distances_whenever_it_pauses() {
    let (nodes, mut state) = (4000, 1u64);
    let mut draw = |count: u64| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (state >> 33) % count
    };
    // Lengths of many sizes make steps undo each other, so that the tree goes on in order.
    for bits in [1, 4, 45] {
        let mut tree = SteppingTree::default();
        for _ in 0..4 {
            let arcs = |node| {
                [1, 60, nodes - 1].map(|step| ((node + step) % nodes, draw(4) << draw(bits)))
            };
            let graph = Lists((0..nodes).map(arcs).collect());
            let distances = graph.dijkstra();
            tree.start(nodes, [(0, 0)]);
            for goal in [5, 700, 3000] {
                tree.grow(
                    &graph,
                    (Some(goal), UNREACHED),
                    |_, _| true,
                    &mut Meter::default(),
                )
                .unwrap();
                let length = |arc: u32| graph.0[arc as usize / 3][arc as usize % 3].1;
                let way = tree.arcs_to_root(goal, |arc| arc / 3).map(length);
                assert_eq!(way.sum::<u64>(), distances[goal as usize]);
                for (node, &distance) in (0..).zip(&distances) {
                    assert!(tree.lower_bound(node) <= distance);
                    assert!(!tree.is_final(node) || tree.distance(node) == distance);
                }
            }
        }
    }
}

fn holds_paths<C: Weight, R: Weight>(arcs: &[u32], sample: &Sample<'_, C, R>) -> bool {
    sample
        .paths
        .iter()
        .flat_map(|path| &path.arcs)
        .all(|arc| arcs.contains(arc))
}

#[test]
fn ellipses_and_their_bounds() {
    fn test<C: Weight, R: Weight>(sample: &Sample<'_, C, R>) -> bool {
        let (problem, meter) = (&sample.problem, &mut Meter::default());
        let (limit, mut ellipses) = (
            problem.limits()[sample.draw(problem.limits().len())],
            Ellipses::new(problem),
        );
        let [least, most] = [0, sample.paths.len() - 1].map(|at| sample.paths[at].cost.approx());
        let allowed = limit.value().approx();
        let (length, _) = ellipses
            .shortest_in(0, least, meter)
            .unwrap()
            .expect("there is a path");
        assert!(ellipses.least_cost([1.0, 0.0], length, 0.0) <= least);
        ellipses.amounts = Some(limit.amounts());
        assert!(ellipses.shortest_in(1, allowed, meter).unwrap().is_some());

        let slope = problem.network().costs().typical() / limit.amounts().typical();
        let mix = [1.0, slope * (1 + sample.draw(30)) as f64 / 10.0];
        if mix[1].is_normal() {
            let (length, _) = ellipses
                .shortest(mix, [least, allowed], meter)
                .unwrap()
                .expect("there is a path");
            assert!(ellipses.least_cost(mix, length, allowed) <= least);
        }
        let mut has_cut = false;
        for multipliers in [[1.0, 0.0], [0.0, 1.0], mix]
            .into_iter()
            .filter(|own| own[1].is_finite())
        {
            let arcs = ellipses
                .arcs_within(multipliers, [most, allowed], meter)
                .unwrap();
            assert!(holds_paths(&arcs, sample));
            has_cut |= arcs.len() < problem.network().arc_count() as usize / 2;
        }
        has_cut
    }
    run_samples!(Shape::DEFAULT, test);
}

#[test]
fn the_range_and_the_blocks_hold_the_paths_to_each_target() {
    fn test<C: Weight, R: Weight>(sample: &Sample<'_, C, R>) -> bool {
        let (source, in_range) = (
            sample.problem.source(),
            arcs_in_range(&sample.problem).unwrap(),
        );
        for target in (0..sample.network.node_count()).filter(|&target| target != source) {
            let sample = sample.between(source, target);
            assert!(holds_paths(&usable_arcs(&sample.problem), &sample));
            assert!(
                in_range
                    .as_ref()
                    .is_none_or(|arcs| holds_paths(arcs, &sample))
            );
        }
        in_range.is_some_and(|arcs| arcs.len() < sample.problem.network().arc_count() as usize)
    }
    run_samples!(
        Shape {
            always: &[Feature::Closures],
            ..Shape::DEFAULT
        },
        test
    );
}
