//! A limit on the cost gives what the same limit on a copy of the cost does.

use rand::RngExt;
use rcsp_solvers::petgraph::graph::NodeIndex;
use rcsp_solvers::{
    Auto, Error, Ids, Index, Labeling, Lagrange, Larac, Network, PathSet, Query, RcspSolver,
    RevTree, Status, Violation, Weight,
};

use crate::support::{Arc, builder, graph, network, rng, town};

const SIDE: u32 = 5;

fn costs<W: Weight>(paths: Result<PathSet<Ids, W>, Error>) -> Vec<W> {
    paths.unwrap().iter().map(|path| path.cost()).collect()
}

/// Resource `b` is the copy. `weight` makes a weight of a small integer.
fn compare<W: Weight>(seed: u64, weight: fn(i64) -> W) {
    let mut rng = rng(seed);
    // Potentials make costs negative, but no cycle.
    let height = |node: u32| i64::from(node * 7 % 5) * i64::from(seed % 4 == 1);
    let with_copy = |(u, v, w): Arc| {
        let cost = w[0] + height(v) - height(u);
        (u, v, [cost, w[1], cost].map(weight).to_vec())
    };
    let arcs = Vec::from_iter(town(seed, SIDE, 1, 5).into_iter().map(with_copy));
    let graph = graph(SIDE * SIDE, &arcs);
    let network = match seed % 4 {
        2 => builder(&graph, &arcs)
            .turn_cost(|_, via, _| Some(weight(via.index() as i64 % 3)))
            .turn_amount("b", |_, via, _| weight(via.index() as i64 % 3)),
        _ => builder(&graph, &arcs),
    };
    let network = network.build().unwrap();
    let [source, target, other] = [(); 3].map(|()| rng.random_range(0..SIDE * SIDE).into());
    let plain = Query::new(source, target).limit("a", weight(14));
    let base = match seed % 3 {
        0 => plain.clone().also_to(other),
        _ => plain.clone(),
    };
    let auto = Auto::new();
    let mut limits = costs(auto.k_cheapest(&network, &base, 4));
    limits.extend([0, 4, 9].map(weight));
    let solvers: [&dyn RcspSolver<Ids, W>; 3] = [&auto, &Labeling::new(), &Index::new()];
    let solver = solvers[seed as usize / 12 % 3];
    let prepared = solver.prepare(&network, &["a"]).unwrap();
    // Costs that differ only by rounding are a tie.
    let rounded = |cost: W| (cost.approx() * 1e6).round();
    let all_rounded = |costs: Vec<W>| Vec::from_iter(costs.into_iter().map(rounded));
    for most in limits {
        let both =
            |query: &Query<NodeIndex, W>| ["cost", "b"].map(|name| query.clone().limit(name, most));
        let [query, copied] = both(&base);
        let wanted = auto.solve(&network, &copied).unwrap();
        for found in [solver.solve(&network, &query), prepared.solve(&query)] {
            let found = found.unwrap();
            assert_eq!(found.status(), wanted.status(), "seed {seed}, {most}");
            assert_eq!(found.cost().map(rounded), wanted.cost().map(rounded));
            assert!(found.cost() <= Some(most));
        }
        assert_eq!(
            all_rounded(costs(prepared.k_cheapest(&query, 6))),
            all_rounded(costs(auto.k_cheapest(&network, &copied, 6)))
        );
        let least = |front: Result<PathSet<Ids, W>, Error>| {
            let totals = front
                .unwrap()
                .into_iter()
                .filter_map(|path| path.total("a"));
            totals.map(rounded).reduce(f64::min)
        };
        let front = auto.pareto_front(&network, &copied, &["a"]);
        let found = prepared.pareto_front(&query, &["a"]);
        assert_eq!(
            least(found.clone()),
            least(front.clone()),
            "seed {seed}, {most}"
        );
        assert!(W::EPSILON > 0.0 || costs(found) == costs(front.clone()));
        let few = prepared.pareto_front_within(&query, &["a"], 9.0);
        assert_eq!(least(few).is_some(), least(front).is_some());

        let [query, copied] = both(&Query::to_all(source).limit("a", weight(14)));
        let all = prepared.solve_to_all(&query).unwrap();
        let wanted = auto.solve_to_all(&network, &copied).unwrap();
        let nodes = Vec::from_iter(graph.node_indices());
        let rules = |query: Query<_, _>| query.limit("a", weight(14)).cost_limit(most);
        let matrix = prepared.solve_matrix(&[source], &nodes, rules, |found| found.status());
        for (&node, &status) in nodes.iter().zip(&matrix.unwrap()[0]) {
            let wanted = wanted.solution(node).unwrap().status();
            let found = [all.solution(node).unwrap().status(), status];
            assert_eq!(found, [wanted; 2], "seed {seed}, {most}, {node:?}");
        }
    }
}

#[test]
fn every_question_in_integers() {
    (0..36).for_each(|seed| compare(seed, |weight| weight));
}

#[test]
fn every_question_in_tenths() {
    (0..36).for_each(|seed| compare(seed, |weight| weight as f64 / 10.0));
}

#[test]
fn a_path_within_the_limit_by_its_last_digit_is_found() {
    for [first, second] in [[0.1, 0.3], [0.3, 0.1]] {
        let way = |via: u32, [a, b]: [f64; 2]| {
            [(0, via, a), (via, via + 1, 0.2), (via + 1, 1, b)]
                .map(|(u, v, cost)| (u, v, vec![cost, 1.0]))
        };
        let network = network(
            6,
            &[way(2, [first, second]), way(4, [second, first])].concat(),
        );
        let query = Query::new(0.into(), 1.into())
            .limit("a", 3.0)
            .limit("cost", 0.6);
        let prepared = Index::new().prepare(&network, &["a"]).unwrap();
        assert_eq!(
            Auto::new().solve(&network, &query).unwrap().cost(),
            Some(0.6)
        );
        assert_eq!(prepared.solve(&query).unwrap().cost(), Some(0.6));
        assert_eq!(costs(prepared.pareto_front(&query, &["a"])), [0.6]);
        assert_eq!(
            costs(Auto::new().pareto_front(&network, &query, &["a"])),
            [0.6]
        );
    }
}

#[test]
fn a_solver_without_lists_does_not_take_a_tie_for_a_proof() {
    let way = |nodes: [u32; 4], costs: [f64; 3]| {
        [0, 1, 2].map(|at| (nodes[at], nodes[at + 1], vec![costs[at]]))
    };
    let ways = [
        way([0, 1, 2, 5], [0.6, 0.3, 0.1]),
        way([0, 3, 4, 5], [0.1, 0.3, 0.6]),
    ];
    let prepared = Lagrange::new()
        .prepare(&network(6, &ways.concat()), &[])
        .unwrap();
    let status = |most: f64| {
        prepared
            .solve(&Query::new(0.into(), 5.into()).cost_limit(most))
            .unwrap()
            .status()
    };
    assert_ne!(status(0.6 + 0.3 + 0.1), Status::Infeasible);
    assert_eq!(
        [0.999, 1.0].map(status),
        [Status::Infeasible, Status::Optimal]
    );
}

#[test]
fn a_heuristic_claims_only_what_its_bound_proves() {
    // The path of cost 9 is off the convex hull, where the bound is 6.
    let network = network(2, &[[1, 10], [9, 5], [11, 0]].map(|w| (0, 1, w.to_vec())));
    let query = Query::new(0.into(), 1.into()).limit("a", 5);
    let status = |most| {
        let found = Larac::new().solve(&network, &query.clone().limit("cost", most));
        found.unwrap().status()
    };
    assert_eq!(
        [5, 8, 11].map(status),
        [Status::Infeasible, Status::Unknown, Status::Feasible]
    );
    let found = RevTree::new()
        .solve(&network, &query.limit("cost", 8))
        .unwrap();
    assert_eq!((found.cost(), found.epsilon()), (None, None));
}

#[test]
fn the_limit_is_compared_exactly_in_any_type() {
    let graph = graph(2, &[(0, 1, vec![0])]);
    let network = Network::builder(&graph, |_| (1u64 << 53) + 1)
        .resource("a", |_| 1.0)
        .build()
        .unwrap();
    let query = || Query::new(0.into(), 1.into());
    let status = |query| {
        Auto::new()
            .solve(&network, &query)
            .map(|found| found.status())
    };
    for (query, wanted) in [
        (query().limit("cost", 2f64.powi(53)), Status::Infeasible),
        (query().limit("cost", -1.0), Status::Infeasible),
        (query().limit("cost", f64::INFINITY), Status::Optimal),
        (query().cost_limit((1u64 << 53) + 1), Status::Optimal),
        (
            query().cost_limit(u64::MAX).limit("cost", 5.0),
            Status::Infeasible,
        ),
    ] {
        assert_eq!(status(query), Ok(wanted));
    }
    assert!(matches!(
        status(query().cost_limit(f32::NAN)),
        Err(Error::NotFinite { .. })
    ));
    assert_eq!(
        network.verify(&query().cost_limit(5), &[0.into(), 1.into()], &[0.into()]),
        Err(Violation::AboveLimit("cost".to_owned()).into())
    );
}

#[test]
fn a_resource_named_cost_keeps_its_name() {
    let graph = graph(2, &[(0, 1, vec![0])]);
    let network = Network::builder(&graph, |_| 7)
        .resource("cost", |_| 1)
        .build()
        .unwrap();
    let query = Query::new(0.into(), 1.into()).limit("cost", 1);
    let cost = |query| Auto::new().solve(&network, &query).unwrap().cost();
    assert_eq!(
        [cost(query.clone()), cost(query.cost_limit(6))],
        [Some(7), None]
    );
}

#[test]
fn paths_to_all_targets_end_at_the_limit() {
    let network = network(900, &town(1, 30, 1, 100));
    let labels = |query| {
        let found = Auto::new().solve_to_all(&network, &query).unwrap();
        found.counters().labels_created
    };
    let query = Query::to_all(465.into()).limit("a", 10_000);
    assert!(10 * labels(query.clone().limit("cost", 100)) < labels(query));
}
