//! Custom resources that add to the cost, alone and in pairs, against enumeration.

use std::sync::atomic::{AtomicU32, Ordering};

use rand::RngExt;
use rcsp_solvers::petgraph::graph::NodeIndex;
use rcsp_solvers::{
    CustomResource, Error, Ids, Labeling, Network, Path, Pricer, Query, RcspSolver, Status, Step,
    SubsetRowCuts, Violation, Window,
};

use crate::routing::{NODES, SEEDS, costs, whole};
use crate::support::{Arc, builder, graph, network, rng};

type Cuts = Vec<(Vec<NodeIndex>, i64)>;

/// Some seeds have more cuts than one word has bits.
fn cuts(seed: u64) -> (Cuts, SubsetRowCuts<NodeIndex>) {
    let (mut rng, mut resource) = (rng(seed), SubsetRowCuts::new());
    let (count, dearest) = if seed % 6 == 5 { (140, 2) } else { (4, 16) };
    let mut cut = |_| {
        (
            Vec::from_iter((1..NODES).filter(|_| rng.random()).map(NodeIndex::from)),
            rng.random_range(0..dearest),
        )
    };
    let cuts = Vec::from_iter((0..count).map(&mut cut));
    cuts.iter()
        .for_each(|(nodes, penalty)| resource.add(nodes.clone(), *penalty as f64));
    (cuts, resource)
}

fn with_penalties(path: &Path<Ids, i64>, cuts: &Cuts) -> i64 {
    let visits = |nodes: &[NodeIndex]| {
        path.nodes()[1..]
            .iter()
            .filter(|node| nodes.contains(node))
            .count() as i64
    };
    path.cost()
        + cuts
            .iter()
            .map(|(nodes, penalty)| visits(nodes) / 2 * penalty)
            .sum::<i64>()
}

/// Each visit to an odd node costs `toll` for each one before it, and there may be two.
#[derive(Clone)]
struct Tolls(f64);

impl CustomResource<Ids> for Tolls {
    type State = u32;

    fn start(&self, _: NodeIndex) -> Option<u32> {
        Some(0)
    }

    fn extend(&self, visits: &u32, step: Step<Ids>) -> Option<u32> {
        Some(visits + step.target().index() as u32 % 2).filter(|&visits| visits <= 2)
    }

    fn dominates(&self, a: &u32, b: &u32) -> bool {
        a <= b
    }

    fn added_cost(&self, &visits: &u32, step: Step<Ids>) -> f64 {
        if visits > 0 && step.target().index() % 2 == 1 {
            self.0
        } else {
            0.0
        }
    }
}

fn tolls(path: &Path<Ids, i64>, toll: i64) -> Option<i64> {
    let visits = path.nodes()[1..]
        .iter()
        .filter(|node| node.index() % 2 == 1)
        .count();
    [0, 0, toll].get(visits).copied()
}

fn sorted(costs: impl Iterator<Item = i64>) -> Vec<i64> {
    let mut costs = Vec::from_iter(costs);
    costs.sort_unstable();
    costs
}

#[test]
fn cuts_and_tolls_give_the_cheapest_routes_and_fronts() {
    for seed in 0..SEEDS {
        let (mut routing, (cuts, resource)) = (whole(seed), cuts(seed));
        // Without prices, labels are in the order of cost.
        (0..NODES)
            .filter(|_| seed % 4 == 3)
            .for_each(|node| routing.network.set_node_cost(node.into(), 0).unwrap());
        let (routes, network, query) = (
            routing.elementary_routes(),
            &routing.network,
            &routing.query,
        );
        let price = |path| Some(with_penalties(path, &cuts) + tolls(path, 7)?);
        let (all, solver) = (
            sorted(routes.iter().filter_map(price)),
            Labeling::new().with_resource((resource, Tolls(7.0))),
        );
        assert_eq!(
            solver.solve(network, query).unwrap().cost(),
            all.first().copied(),
            "seed {seed}"
        );
        assert_eq!(
            costs(&solver.k_cheapest(network, query, 5).unwrap()),
            all[..all.len().min(5)],
            "seed {seed}"
        );

        let points = Vec::from_iter(
            routes
                .iter()
                .filter_map(|path| Some((price(path)?, path.total("a")))),
        );
        let mut front = points.clone();
        front.retain(|a| !points.iter().any(|b| b != a && b.0 <= a.0 && b.1 <= a.1));
        front.sort_unstable();
        front.dedup();
        let found = solver.pareto_front(network, query, &["a"]).unwrap();
        assert_eq!(
            Vec::from_iter(found.iter().map(|path| (path.cost(), path.total("a")))),
            front,
            "seed {seed}"
        );
    }
}

#[test]
fn a_pricer_takes_new_cuts_each_round_on_either_kind_of_route() {
    let pricer = || Pricer::new().with_resource(SubsetRowCuts::new());
    let neighbours = (0..NODES).map(|node| {
        (
            node.into(),
            (0..NODES)
                .filter(move |other| (node + other) % 3 > 0)
                .map(NodeIndex::from),
        )
    });
    let mut pricers = [pricer(), pricer().with_ng_neighbourhoods(neighbours)];
    for seed in (0..SEEDS / 2).filter(|seed| seed % 7 != 6) {
        let (routing, (cuts, resource)) = (whole(seed), cuts(seed));
        let routes = [
            routing.elementary_routes(),
            routing.routes(|at, node| (at.index() + node.index()) % 3 > 0),
        ];
        for (pricer, routes) in pricers.iter_mut().zip(routes) {
            *pricer.resource_mut() = resource.clone();
            let best = routes.iter().map(|path| with_penalties(path, &cuts)).min();
            assert_eq!(
                pricer
                    .cheapest(&routing.network, &routing.query)
                    .unwrap()
                    .cost(),
                best,
                "seed {seed}"
            );
            let mut columns = |slack| {
                pricer
                    .columns(
                        &routing.network,
                        &routing.query,
                        1,
                        best.unwrap_or(0) + slack,
                    )
                    .unwrap()
            };
            assert_eq!(columns(0).status(), Status::Infeasible, "seed {seed}");
            assert_eq!(costs(&columns(1)), Vec::from_iter(best), "seed {seed}");
        }
    }
}

fn line() -> Vec<Arc> {
    vec![
        (0, 1, vec![1]),
        (1, 2, vec![1]),
        (2, 3, vec![1]),
        (0, 2, vec![5]),
    ]
}

#[test]
fn paths_to_all_targets_pay_too() {
    let (network, query) = (network(4, &line()), Query::to_all(0.into()));
    for (toll, expected) in [(2.0, [0, 1, 2, 5]), (2f64.powi(53), [0, 1, 2, 6])] {
        let all = Labeling::new()
            .with_resource(Tolls(toll))
            .solve_to_all(&network, &query)
            .unwrap();
        assert_eq!(
            [0, 1, 2, 3].map(|node| all.solution(node.into()).unwrap().cost()),
            expected.map(Some)
        );
    }
}

#[test]
fn a_cost_that_cannot_be_added_is_an_error_that_names_its_edge() {
    let (arcs, query) = (line(), Query::new(0.into(), 3.into()));
    let complaint = |network: &Network<Ids, i64>, toll| {
        Labeling::new()
            .with_resource(Tolls(toll))
            .solve(network, &query)
            .unwrap_err()
            .to_string()
    };
    for (toll, reason) in [
        (-1.0, "not negative"),
        (f64::NAN, "finite"),
        (0.5, "whole number"),
        (1e18, "at most 2^53"),
    ] {
        let text = complaint(&network(4, &arcs), toll);
        assert!(
            text.contains("from node 2 to node 3") && text.contains(reason),
            "{text}"
        );
    }
    let graph = graph(4, &arcs);
    let with_windows = builder(&graph, &arcs)
        .cost_window(|_| Window::new(0, 99))
        .build()
        .unwrap();
    assert!(complaint(&with_windows, 1.0).ends_with("the cost has windows"));
}

/// Allows so many steps in all, whatever their paths.
#[derive(Clone)]
struct Fickle<'a>(&'a AtomicU32);

impl CustomResource<Ids> for Fickle<'_> {
    type State = ();

    fn start(&self, _: NodeIndex) -> Option<()> {
        Some(())
    }

    fn extend(&self, (): &(), _: Step<Ids>) -> Option<()> {
        self.0
            .fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| {
                left.checked_sub(1)
            })
            .ok()
            .map(drop)
    }

    fn dominates(&self, (): &(), (): &()) -> bool {
        true
    }
}

#[test]
fn the_final_walk_asks_the_resource_again() {
    // A tour has no relaxation, so the search takes the two steps that the resource allows.
    let network = network(2, &[(0, 1, vec![1]), (1, 0, vec![1])]);
    let (query, steps) = (Query::tour(0.into()), AtomicU32::new(2));
    let solver = Labeling::new().with_resource(Fickle(&steps));
    assert_eq!(
        solver.solve(&network, &query).unwrap_err(),
        Error::InvalidPath(Violation::Custom)
    );
    steps.store(2, Ordering::Relaxed);
    assert_eq!(
        solver.k_cheapest(&network, &query, 2).unwrap_err(),
        Error::InvalidPath(Violation::Custom)
    );
}
