//! Each bound of the kernel, at every label of every feasible path.

use rcsp_core::internal::samples::{Sample, Shape};
use rcsp_core::search::Outcome;
use rcsp_core::{Feature, Weight, run_samples};

use super::a_star::Potential;
use super::a_star::SearchGraph;
use super::bounding_search::BoundingScratch;
use super::hierarchy_potential::ToTarget;
use super::landmark_potential::LandmarkPotential;
use super::network_arcs::NetworkArcs;
use super::network_landmarks::NetworkLandmarks;
use super::reduced_graph::ReducedGraph;
use super::scratch::DistancesBelow;
use super::{bound_by_detour, reduce, reduce_to_union, subnetwork};
use crate::graph::direction::Direction;
use crate::outcome::lower_bound;
use crate::proof::Exact;
use crate::samples::{Route, any_multipliers, prepare, routes, start, unproved};
use crate::state::QueryState;
use crate::transform::negative_weights::Shift;
use crate::weights::encoding::no_worse;
use crate::weights::weighted_sum::{length_as_key, max_length, surely_shortest};
use crate::with_shifted;

#[test]
fn scaled_weights_and_float_margins() {
    fn test<C: Weight, R: Weight>(sample: &Sample<'_, C, R>) -> bool {
        let (prepared, mut scratch) = (prepare(sample, true), BoundingScratch::default());
        let (_, mut state, routes) = start(&prepared, sample, &mut scratch);
        for route in &routes {
            assert!(no_worse(route.totals(), &state.upper_bounds));
            state.lower_bound = route.totals()[0];
            let cost = sample
                .problem
                .check_path(&state.unpack(&sample.problem, &route.arcs));
            assert!(lower_bound(&sample.problem, &state) <= cost.unwrap());
        }
        !routes.is_empty()
    }
    run_samples!(Shape::DEFAULT, test);
}

#[test]
fn shifted_limits_and_thresholds() {
    fn test<C: Weight, R: Weight>(sample: &Sample<'_, C, R>) -> bool {
        let problem = &sample.problem;
        let resources = Vec::from_iter(problem.bounded_resources());
        let Some(shift) = Shift::new(problem.network(), &resources, &problem.budget()) else {
            return false;
        };
        let Some(shifted) = shift.problem(problem) else {
            return false;
        };
        for path in &sample.paths {
            let cost = with_shifted!(&shifted, shifted => shifted.check_path(&path.arcs)).unwrap();
            assert!(
                sample
                    .threshold
                    .is_none_or(|threshold| cost < shift.threshold(problem, threshold))
            );
            let restored = shift.restore(problem, &Outcome::unknown().with_lower_bound(cost));
            assert!(restored.lower_bound() <= Some(path.cost));
        }
        true
    }
    let shape = Shape {
        always: &[Feature::NegativeCosts],
        sometimes: &[
            Feature::NegativeAmounts,
            Feature::NodeAmounts,
            Feature::SeveralResources,
            Feature::Battery,
        ],
        is_shifted: true,
        ..Shape::DEFAULT
    };
    run_samples!(shape, test);
}

#[test]
fn landmarks() {
    fn test<C: Weight, R: Weight>(sample: &Sample<'_, C, R>) -> bool {
        let (prepared, mut scratch) = (prepare(sample, true), BoundingScratch::default());
        let (mut search, mut state, routes) = start(&prepared, sample, &mut scratch);
        let (multipliers, mut is_positive) = (any_multipliers(sample, &state), false);
        search.start_tree(0, &multipliers, &mut state);
        let potential =
            LandmarkPotential::<Exact>::new(&search.source_bounds, &search.scratch.trees[0].shares);
        for route in &routes {
            for (at, &arc) in (1..).zip(&route.arcs) {
                let bound = potential.at(search.scratch.graph.index(state.hierarchy.arc(arc).head));
                assert!(bound <= length_as_key(route.lengths(&multipliers, at)[0]));
                is_positive |= bound > 0.0;
            }
        }
        is_positive
    }
    run_samples!(Shape::DEFAULT, test);
}

#[test]
fn landmarks_on_the_network() {
    fn test<C: Weight, R: Weight>(sample: &Sample<'_, C, R>) -> bool {
        let (problem, network) = (&sample.problem, sample.network);
        let landmarks = NetworkLandmarks::of(network, &[]).remove(0);
        let [from_source, to_target] = landmarks.activate(problem.source(), problem.target());
        // Only integers beyond 53 bits round here, and hardly.
        let in_units = |arcs: &[u32]| {
            arcs.iter()
                .map(|&arc| network.costs().arc(arc).approx())
                .sum::<f64>()
                / landmarks.unit
                + 1e-3
        };
        let mut is_positive = false;
        for path in &sample.paths {
            for at in 1..path.arcs.len() {
                let (node, (before, after)) = (network.tail(path.arcs[at]), path.arcs.split_at(at));
                assert!(f64::from(from_source.bound_to(node).unwrap()) <= in_units(before));
                assert!(f64::from(to_target.bound_from(node)) <= in_units(after));
                is_positive |= to_target.bound_from(node) > 0;
            }
        }
        is_positive
    }
    run_samples!(
        Shape {
            sometimes: &[Feature::EndOnlyNodes],
            ..Shape::DEFAULT
        },
        test
    );
}

#[test]
fn trees_and_their_dual_values() {
    fn test<C: Weight, R: Weight>(sample: &Sample<'_, C, R>) -> bool {
        let (prepared, mut scratch) = (prepare(sample, true), BoundingScratch::default());
        let (mut search, mut state, routes) = start(&prepared, sample, &mut scratch);
        for _ in 0..3 {
            let multipliers = any_multipliers(sample, &state);
            let length = unproved(search.shortest_path(&multipliers, &mut state));
            for route in &routes {
                assert!(surely_shortest(length.length) <= route.lengths(&multipliers, 0)[1]);
                assert!(state.lower_bound <= route.totals()[0]);
            }
        }
        search.is_bidirectional && state.lower_bound > 0
    }
    run_samples!(Shape::DEFAULT, test);
}

/// Checks that `graph` has all `routes`, and that none is shorter than a tree says or later than its windows allow.
#[track_caller]
fn holds<'a>(
    graph: &ReducedGraph<'_>,
    state: &QueryState<'_>,
    source: u32,
    routes: impl IntoIterator<Item = &'a Route>,
) {
    for route in routes {
        let nodes = route.nodes_in(graph, source).expect("the path is kept");
        for (at, &node) in nodes.iter().enumerate() {
            let added = |(column, first)| {
                state
                    .scaling(column)
                    .scaled(route.rows[at][column])
                    .saturating_sub(first)
            };
            let added = Vec::from_iter(
                state
                    .columns
                    .scaled_first_row()
                    .into_iter()
                    .enumerate()
                    .map(added),
            );
            assert!(graph.is_in_time(node, &added));
            for tree in &graph.trees {
                let distance = tree.distances[node as usize];
                let lengths = route.lengths(&tree.multipliers, at);
                assert!(distance <= lengths[tree.direction as usize]);
            }
        }
    }
}

/// Whether `graph` has lost an arc.
fn is_reduced(graph: &ReducedGraph<'_>, state: &QueryState<'_>) -> bool {
    let alive = (0..graph.node_count()).filter(|&node| graph.alive[node as usize]);
    alive.flat_map(|node| graph.forward.positions(node)).count() < state.hierarchy.arc_count()
}

fn reduces<C: Weight, R: Weight>(sample: &Sample<'_, C, R>) -> bool {
    let (prepared, mut scratch) = (prepare(sample, true), BoundingScratch::default());
    let (mut search, mut state, routes) = start(&prepared, sample, &mut scratch);
    let wanted = [(); 5].map(|()| any_multipliers(sample, &state));
    let mut graph = unproved(reduce(&mut search, &wanted[..2], &mut state));
    holds(&graph, &state, graph.source, &routes);
    for (multipliers, direction) in
        wanted[2..]
            .iter()
            .zip([Direction::Backward, Direction::Forward, Direction::Backward])
    {
        unproved(graph.grow(multipliers, direction, &mut state));
    }
    graph
        .grow_all(&wanted, Direction::Backward, &mut state.meter)
        .unwrap();
    holds(&graph, &state, graph.source, &routes);
    assert!(
        routes
            .iter()
            .all(|route| state.lower_bound <= route.totals()[0])
    );
    is_reduced(&graph, &state)
        && graph.has_windows() == sample.problem.features().contains(Feature::Windows)
}

#[test]
fn network_reduction() {
    run_samples!(Shape::DEFAULT, reduces);
}

#[test]
fn earliest_and_latest_totals() {
    run_samples!(
        Shape {
            always: &[Feature::Windows],
            ..Shape::DEFAULT
        },
        reduces
    );
}

#[test]
fn reduction_to_a_union() {
    fn test<C: Weight, R: Weight>(sample: &Sample<'_, C, R>) -> bool {
        let (prepared, mut scratch) = (prepare(sample, true), BoundingScratch::default());
        let (mut search, mut state, routes) = start(&prepared, sample, &mut scratch);
        if routes.is_empty() {
            return false;
        }
        let trees = [0, 1].map(|slot| {
            let multipliers = any_multipliers(sample, &state);
            unproved(search.shortest_path_in(slot, &multipliers, &mut state));
            let most = routes[sample.draw(routes.len())].lengths(&multipliers, 0)[1];
            (multipliers, most)
        });
        let max_lengths = trees.each_ref().map(|tree| Some(tree.1));
        let graph = unproved(reduce_to_union(&mut search, &max_lengths, &mut state));
        let is_within = |route: &&Route| {
            trees
                .iter()
                .any(|(multipliers, most)| route.lengths(multipliers, 0)[1] <= *most)
        };
        holds(
            &graph,
            &state,
            graph.source,
            routes.iter().filter(is_within),
        );
        is_reduced(&graph, &state)
    }
    run_samples!(Shape::DEFAULT, test);
}

#[test]
fn trees_that_queries_share() {
    fn test<C: Weight, R: Weight>(sample: &Sample<'_, C, R>) -> bool {
        let ((graph, _), target) = (prepare(sample, true), sample.problem.target());
        let sources = (0..sample.network.node_count()).filter(|&source| source != target);
        let mut samples = Vec::from_iter(sources.map(|source| sample.between(source, target)));
        samples.retain(|sample| !sample.paths.is_empty());
        let problems = Vec::from_iter(samples.iter().map(|sample| sample.problem.clone()));
        let mut has_run = false;
        graph.search_together(
            &problems,
            &mut BoundingScratch::default(),
            |search| {
                for query in &mut search.queries {
                    query.state.collected = Some(Vec::new());
                }
                for column in 0..search.queries[0].state.width() {
                    search.shortest_paths(column)?;
                }
                let (graph, queries, _) = search.reduce()?;
                for (query, sample) in queries.iter().zip(&samples) {
                    let routes = routes(sample, &query.state);
                    assert!(query.flow.is_continue());
                    assert!(
                        routes
                            .iter()
                            .all(|route| query.state.lower_bound <= route.totals()[0])
                    );
                    holds(&graph, &query.state, query.end, &routes);
                }
                has_run = queries.len() > 1;
                Ok(())
            },
            |_, _, _| Some(()),
        );
        has_run
    }
    run_samples!(
        Shape {
            count: 300,
            ..Shape::DEFAULT
        },
        test
    );
}

#[test]
fn hierarchy_potential_and_subnetwork() {
    fn test<C: Weight, R: Weight>(sample: &Sample<'_, C, R>) -> bool {
        let (prepared, mut scratch) = (prepare(sample, true), BoundingScratch::default());
        let (mut search, mut state, _) = start(&prepared, sample, &mut scratch);
        let (graph, problem, hierarchy) = (&prepared.0, &sample.problem, state.hierarchy);
        state.best_multipliers = any_multipliers(sample, &state);
        unproved(bound_by_detour(&mut search, problem, &mut state));
        assert!(lower_bound(problem, &state) <= sample.paths[0].cost);

        let kept = unproved(subnetwork(
            &mut search,
            problem,
            state.upper_bounds[0],
            &mut state,
        ));
        let (tree, mut below) = (&search.scratch.trees[0], DistancesBelow::default());
        let max_key = length_as_key(max_length(&tree.multipliers, &state.upper_bounds));
        let potential = ToTarget::new(
            (hierarchy, &search.scratch.graph),
            (tree, search.is_bidirectional),
            max_key,
            &mut below,
        );
        let arcs = NetworkArcs {
            problem,
            rows: (hierarchy, &graph.resources),
            multipliers: &tree.row_multipliers,
            direction: Direction::Forward,
        };
        for path in &sample.paths {
            let mut before = 0;
            for &arc in &path.arcs {
                arcs.for_each_arc(sample.network.tail(arc), |own, _, length| {
                    before += if own == arc { length } else { 0 }
                });
                assert!(!potential.rules_out(sample.network.head(arc), before));
                assert!(kept.contains(&arc));
            }
        }
        !hierarchy.has_no_shortcuts() && kept.len() < problem.network().arcs().count()
    }
    run_samples!(
        Shape {
            always: &[Feature::Closures],
            ..Shape::DEFAULT
        },
        test
    );
}
