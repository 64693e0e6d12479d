//! One path under each reduction: potentials, windows, trees that meet in the middle, and float limits.

use rand::RngExt;
use rcsp_solvers::petgraph::graph::EdgeIndex;
use rcsp_solvers::{
    Auto, Error, Feature, Ids, Labeling, Lagrange, Larac, Query, RcspSolver, RevTree, Status,
    Technique, Weight,
};

use crate::scenario::{Scenario, Twists, costs_within, same_costs};
use crate::support::{Arc, network, rng, town};

/// Asks for paths from `source` whose limits lie on the totals of undominated ones.
fn finds_the_optima<W: Weight>(seed: u64, scenario: &Scenario<W>, source: u32) {
    let (fronts, mut rng, mut prepared) =
        (scenario.fronts(source), rng(seed), scenario.prepared(seed));
    prepared.push(
        Lagrange::new()
            .prepare(&scenario.network, scenario.names)
            .unwrap(),
    );
    for round in 0..16 {
        let target = rng.random_range(0..fronts.len());
        let front = &fronts[target];
        let limits = front
            .get(rng.random_range(0..=front.len()))
            .map_or(&[][..], |point| &point[1..]);
        let query = scenario.query(source, target as u32, limits);
        let alone = (round < 4).then(|| Auto::new().solve(&scenario.network, &query));
        for solution in prepared
            .iter()
            .map(|prepared| prepared.solve(&query))
            .chain(alone)
            .map(Result::unwrap)
        {
            assert!(matches!(
                solution.status(),
                Status::Optimal | Status::Infeasible
            ));
            assert_eq!(
                same_costs(solution.cost(), costs_within(front, limits).take(1)),
                Ok(()),
                "seed {seed}, round {round}"
            );
        }
    }
}

#[test]
fn hills_and_windows_keep_the_optimum() {
    for seed in 0..24 {
        let (resources, twists) = (1 + seed as usize / 16, Twists::of(seed));
        let (side, most) = (14 / resources as u32, [100, 5, 1 << 30][seed as usize % 3]);
        finds_the_optima(
            seed,
            &Scenario::town(seed, side, resources, most, |value| value),
            1,
        );
        // Eighths add without rounding, so that no cycle is negative.
        finds_the_optima(
            seed,
            &Scenario::town(seed, side, resources, 30, |value| value as f64 / 8.0),
            1,
        );
        if twists.hills == [false; 2] {
            finds_the_optima(
                seed,
                &Scenario::town(seed, side, resources, 12, |value| value as f32 / 10.0),
                1,
            );
        }
    }
}

/// Preferential attachment, with a few one-way links.
fn hubs(seed: u64, nodes: u32) -> Vec<Arc> {
    let (mut rng, mut arcs) = (rng(seed), vec![(0, 1, vec![1, 1]), (1, 0, vec![1, 1])]);
    for node in (2..nodes).flat_map(|node| [node; 3]) {
        let (other, weights) = (
            arcs[rng.random_range(0..arcs.len())].0,
            vec![rng.random_range(0..60), rng.random_range(0..60)],
        );
        arcs.extend(
            [(node, other, weights.clone()), (other, node, weights)]
                .into_iter()
                .filter(|_| rng.random_ratio(19, 20)),
        );
    }
    arcs
}

#[test]
fn trees_that_meet_in_the_middle_find_the_optima_and_scan_little() {
    let nodes = 3000;
    for seed in [3, 5] {
        let scenario = Scenario::new(
            seed,
            nodes,
            hubs(seed, nodes),
            60,
            Twists::of(seed),
            |value| value,
        );
        finds_the_optima(seed, &scenario, nodes - 1);
        let (query, fronts) = (
            scenario.query(nodes - 1, nodes - 2, &[]),
            scenario.fronts(nodes - 1),
        );
        let prepared = Auto::new().prepare(&scenario.network, &["a"]).unwrap();
        let front = prepared.pareto_front(&query, &["a"]).unwrap();
        assert_eq!(
            same_costs(
                front.iter().map(|path| path.cost()),
                costs_within(&fronts[nodes as usize - 2], &[])
            ),
            Ok(())
        );
        let [met, one_way] =
            [Auto::new(), Auto::new().without(Technique::Bidirectional)].map(|solver| {
                solver
                    .prepare(&scenario.network, &["a"])
                    .unwrap()
                    .k_cheapest(&query, 20)
                    .unwrap()
            });
        assert_eq!(
            same_costs(
                met.iter().map(|path| path.cost()),
                one_way.iter().map(|path| path.cost())
            ),
            Ok(())
        );
    }
    let network = network(nodes, &hubs(0, nodes));
    let [met, one_way] =
        [Auto::new(), Auto::new().without(Technique::Bidirectional)].map(|solver| {
            let prepared = solver.prepare(&network, &["a"]).unwrap();
            let solve = |node: u32| {
                prepared
                    .solve(&Query::new(node.into(), (node / 2).into()).limit("a", 80))
                    .unwrap()
            };
            (2000..2020)
                .map(|node| solve(node).counters().nodes_scanned)
                .sum::<u64>()
        });
    assert!(2 * met < one_way, "{met} against {one_way}");
}

#[test]
fn the_heuristics_take_hills_without_an_epsilon_and_refuse_a_negative_cycle() {
    let solvers: [&dyn RcspSolver<Ids, i64>; 2] = [&Larac::new(), &RevTree::new()];
    let twists = Twists {
        hills: [true; 2],
        ..Twists::default()
    };
    let scenario = Scenario::new(1, 100, town(1, 10, 1, 50), 50, twists, |value| value);
    let cyclic = network(2, &[(0, 1, vec![1, -2]), (1, 0, vec![1, 1])]);
    for solver in solvers {
        let prepared = solver.prepare(&scenario.network, &["a"]).unwrap();
        for (target, front) in (0..)
            .zip(scenario.fronts(0))
            .skip(1)
            .filter(|(_, front)| !front.is_empty())
        {
            let solve = |limit| {
                prepared
                    .solve(&scenario.query(0, target, &[limit]))
                    .unwrap()
            };
            let (frugal, middle) = (&front[front.len() - 1], &front[front.len() / 2]);
            assert_eq!(solve(frugal[1] - 1).status(), Status::Infeasible);
            let solution = solve(middle[1]);
            assert!(
                solution.lower_bound() <= Some(middle[0]) && Some(middle[0]) <= solution.cost()
            );
            assert_eq!(solution.epsilon(), None);
        }
        let refusal = solver.solve(&cyclic, &Query::new(0.into(), 1.into()).limit("a", 0));
        assert!(matches!(
            refusal,
            Err(Error::Unsupported {
                feature: Feature::NegativeAmounts,
                together_with: Some(_),
                ..
            })
        ));
    }
}

#[test]
fn new_costs_on_an_acyclic_network_need_no_prepare() {
    let (nodes, mut rng) = (150, rng(4));
    let ahead = (0..nodes).flat_map(|tail| [1, 2, 5, 11].map(|step| (tail, tail + step)));
    let arcs: Vec<Arc<f64>> = ahead
        .filter(|arc| arc.1 < nodes)
        .map(|(u, v)| (u, v, vec![0.0, rng.random_range(1..50).into()]))
        .collect();
    let (mut network, query) = (
        network(nodes, &arcs),
        Query::new(0.into(), (nodes - 1).into()).limit("a", 900.0),
    );
    for _ in 0..4 {
        for edge in (0..arcs.len()).map(EdgeIndex::new) {
            network
                .set_edge_cost(edge, rng.random_range(-100.0..60.0))
                .unwrap();
        }
        // Paths to all targets are searched on the network as given.
        let general = Labeling::new()
            .solve_to_all(&network, &Query::to_all(0.into()).limit("a", 900.0))
            .unwrap();
        let (expected, solution) = (
            general.solution((nodes - 1).into()).unwrap(),
            Auto::new().solve(&network, &query).unwrap(),
        );
        assert_eq!(
            (solution.status(), solution.cost()),
            (Status::Optimal, expected.cost())
        );
        assert!(3 * solution.counters().labels_created < expected.counters().labels_created);
    }
}

#[test]
fn float_limits_take_few_more_labels_than_whole_ones() {
    fn labels<W: Weight>(convert: fn(i64) -> W) -> u64 {
        let converted = |(u, v, weights): Arc| {
            (
                u,
                v,
                vec![
                    W::from_i64(weights[0]).unwrap(),
                    convert(1 + weights[1] % 20),
                ],
            )
        };
        let arcs = Vec::from_iter(
            town(2, 40, 1, 1000)
                .into_iter()
                .filter(|arc| arc.0.abs_diff(arc.1) <= 40)
                .map(converted),
        );
        let prepared = Auto::new().prepare(&network(1600, &arcs), &["a"]).unwrap();
        let solve = |step: i64| {
            prepared
                .solve(&Query::new(41.into(), 1558.into()).limit("a", convert(600 + 7 * step)))
                .unwrap()
        };
        (0..20)
            .map(|step| solve(step).counters().labels_created)
            .sum()
    }
    let whole = labels(|value| value);
    assert!(whole > 1000, "{whole}");
    assert!(labels(|value| value as f32) <= 2 * whole);
    for tenths in [
        labels(|value| value as f64 / 10.0),
        labels(|value| value as f32 / 10.0),
    ] {
        assert!(tenths <= 4 * whole, "{tenths} against {whole}");
    }
}

#[test]
fn a_negative_resource_that_is_not_limited_leaves_float_limits_exact() {
    use rcsp_solvers::Network;
    use rcsp_solvers::petgraph::graph::DiGraph;

    let graph =
        DiGraph::<(), [f64; 3]>::from_edges([(0, 1, [-1.0, 0.1, -0.1]), (0, 1, [5.0, 0.7, 0.3])]);
    let network = Network::builder(&graph, |e| e.weight()[0])
        .resource("time", |e| e.weight()[1])
        .resource("energy", |e| e.weight()[2])
        .build()
        .unwrap();
    let query = Query::new(0.into(), 1.into()).limit("time", 0.1f64.next_down());
    let solvers: [&dyn RcspSolver<_, _, _>; 3] = [&RevTree::new(), &Larac::new(), &Auto::new()];
    for solver in solvers {
        let prepared = solver.prepare(&network, &["time", "energy"]).unwrap();
        assert_eq!(prepared.solve(&query).unwrap().status(), Status::Infeasible);
    }
}
