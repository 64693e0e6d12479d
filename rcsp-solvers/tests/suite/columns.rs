//! The rounded relaxation, quick columns and ng-routes, against enumeration.

use std::time::Duration;

use rand::RngExt;
use rcsp_solvers::petgraph::graph::NodeIndex;
use rcsp_solvers::{
    Auto, Error, Ids, Labeling, PathSet, Pricer, Query, RcspSolver, Status, Stop, Technique, Weight,
};

use crate::routing::{NODES, Routing, SEEDS, costs, whole};
use crate::support::{Arc, network, rng, town};

fn lists_agree<W: Weight>(weights: [&dyn Fn(i64) -> W; 2]) {
    for seed in 0..SEEDS {
        let routing = Routing::new(seed, weights);
        let all = costs(&routing.elementary_routes());
        // Local search would hide a pass that loses a path.
        for solver in [
            Labeling::new(),
            Labeling::new().without(Technique::Completion),
        ] {
            for k in [1, 6] {
                let found = solver
                    .k_cheapest(&routing.network, &routing.query, k)
                    .unwrap();
                assert_eq!(costs(&found), all[..k.min(all.len())], "seed {seed}");
            }
            if let Some(&threshold) = all.get(seed as usize % 5) {
                let found = solver
                    .k_cheapest_below(&routing.network, &routing.query, 9, threshold)
                    .unwrap();
                assert_eq!(
                    costs(&found),
                    all[..all.partition_point(|&cost| cost < threshold)],
                    "seed {seed}"
                );
            }
        }
    }
}

#[test]
fn windows_and_a_load_give_the_cheapest_routes() {
    lists_agree([&|cost| cost, &|amount| amount]);
}

#[test]
fn so_do_integers_that_differ_only_in_bits_that_are_rounded_away() {
    lists_agree([&|cost| ((cost / 4) << 56) + cost * cost % 11, &|amount| {
        (amount << 54) + amount * amount % 3 - i64::from(amount > 9)
    }]);
}

#[test]
fn so_do_floats_that_tie_but_for_rounding() {
    lists_agree([&|cost| cost as f32 * 0.1, &|amount| amount as f32 * 0.1]);
    lists_agree([
        &|cost| if cost > 16 { 1e30 } else { cost as f32 * 1e-3 },
        &|amount| amount as f32 * 1e-41,
    ]);
}

#[test]
fn one_pricer_stays_right_through_changes_of_costs_bans_and_networks() {
    let (mut pricer, mut proofs) = (Pricer::new(), 0);
    for seed in 0..SEEDS {
        let (mut routing, mut rng) = (whole(seed), rng(seed));
        for round in 0..4 {
            let all = routing.elementary_routes();
            let threshold = all.first().map_or(0, |best| best.cost()) + [9, 1, 0, 30][round];
            let below = &all[..all.partition_point(|route| route.cost() < threshold)];
            let found = pricer
                .columns(&routing.network, &routing.query, 3, threshold)
                .unwrap();
            let status = if below.is_empty() {
                Status::Infeasible
            } else {
                Status::Feasible
            };
            assert_eq!(
                (found.status(), found.stop()),
                (status, Stop::Finished),
                "seed {seed}"
            );
            assert!(found.paths().len() <= 3 && found.iter().all(|path| below.contains(path)));
            assert!(found.paths().windows(2).all(|pair| pair[0] != pair[1]));
            assert!(found.lower_bound() <= all.first().map(|best| best.cost()));
            let best = pricer.cheapest(&routing.network, &routing.query).unwrap();
            assert_eq!(
                best.cost(),
                all.first().map(|best| best.cost()),
                "seed {seed}"
            );
            proofs += u64::from(below.is_empty());

            routing
                .network
                .set_node_cost(rng.random_range(1..NODES).into(), rng.random_range(-40..9))
                .unwrap();
            if let Some(best) = best.path() {
                routing.network.ban_edge(best.edges()[1]).unwrap();
            }
        }
    }
    assert!(proofs >= SEEDS);
}

#[test]
fn a_pricer_takes_networks_without_negative_cycles_too() {
    let arcs: Vec<Arc> = vec![
        (0, 1, vec![-5, 3]),
        (0, 1, vec![-2, 1]),
        (1, 2, vec![-4, 3]),
        (1, 2, vec![1, 1]),
    ];
    let (network, query) = (
        network(3, &arcs),
        Query::new(0.into(), 2.into()).limit("a", 4),
    );
    let columns = |threshold| {
        Pricer::new()
            .columns(&network, &query, 2, threshold)
            .unwrap()
    };
    assert_eq!(
        (costs(&columns(0)), columns(0).status()),
        (vec![-6, -4], Status::Feasible)
    );
    assert_eq!(columns(-6).status(), Status::Infeasible);
    assert_eq!(
        Pricer::new().cheapest(&network, &query).unwrap().cost(),
        Some(-6)
    );
}

fn ng_routes_agree<W: Weight>(weights: [&dyn Fn(i64) -> W; 2]) {
    let mut with_cycles = 0;
    // The other seeds have legs that take no time, and too many routes.
    for seed in (0..SEEDS / 2).filter(|seed| seed % 7 != 6) {
        let (routing, mut rng) = (Routing::new(seed, weights), rng(seed));
        let nodes = || (0..NODES).map(NodeIndex::from);
        let lists =
            Vec::from_iter(nodes().map(|_| {
                Vec::from_iter(nodes().filter(|_| rng.random_ratio(1 + seed as u32 % 3, 4)))
            }));
        let all = routing.routes(|at, node| lists[at.index()].contains(&node));
        let mut pricer = Pricer::new().with_ng_neighbourhoods(nodes().zip(lists.clone()));
        let best = pricer.cheapest(&routing.network, &routing.query).unwrap();
        assert_eq!(
            best.cost(),
            all.first().map(|best| best.cost()),
            "seed {seed}"
        );
        for threshold in [0, 3]
            .into_iter()
            .filter_map(|rank| all.get(rank))
            .map(|route| route.cost())
        {
            let found = pricer
                .columns(&routing.network, &routing.query, 4, threshold)
                .unwrap();
            assert_eq!(
                found.status() == Status::Infeasible,
                all[0].cost() == threshold,
                "seed {seed}"
            );
            assert!(found.iter().all(|path| all.contains(path)));
        }
        with_cycles +=
            u64::from(best.cost() != routing.elementary_routes().first().map(|best| best.cost()));
    }
    assert!(with_cycles >= 3);
}

#[test]
fn ng_routes_are_those_that_the_neighbourhoods_allow() {
    ng_routes_agree([&|cost| cost, &|amount| amount]);
    ng_routes_agree([&|cost| cost as f32 * 0.1, &|amount| amount as f32 * 0.1]);
}

#[test]
fn a_size_takes_the_nearest_nodes_other_than_the_depot() {
    // On a line: the depot at 0, and customers at 1, 4 and 9. Each pays 100.
    let places: [i64; 4] = [0, 1, 4, 9];
    let pairs = (0..4)
        .flat_map(|u| (0..4).map(move |v| (u, v)))
        .filter(|(u, v)| u != v);
    let arcs = Vec::from_iter(pairs.map(|(u, v)| {
        (
            u,
            v,
            vec![(places[u as usize] - places[v as usize]).abs(), 1],
        )
    }));
    let mut network = network(4, &arcs);
    (1..4).for_each(|node| network.set_node_cost(node.into(), -100).unwrap());
    let query = Query::tour(0.into()).limit("a", 5);
    let cost = |size| {
        Pricer::new()
            .with_ng_size(size)
            .cheapest(&network, &query)
            .unwrap()
            .cost()
    };
    // 1 2 1 2; then 1 2 3 1, since 3 remembers only 2; then 1 2 3.
    assert_eq!(
        [1, 2, 3].map(cost),
        [Some(14 - 400), Some(18 - 400), Some(18 - 300)]
    );

    let endless = Pricer::new()
        .with_ng_size(2)
        .cheapest(&network, &Query::tour(0.into()));
    assert!(
        endless
            .unwrap_err()
            .to_string()
            .starts_with("ng-routes need a resource")
    );
    let unknown = Pricer::new()
        .with_ng_neighbourhoods([(1.into(), [9.into()])])
        .cheapest(&network, &query);
    assert!(matches!(unknown, Err(Error::UnknownNode { .. })));
}

#[test]
fn a_list_that_is_stopped_has_the_cheapest_path_and_a_bound() {
    let mut rng = rng(3);
    let pairs = (0..14)
        .flat_map(|u| (0..14).map(move |v| (u, v)))
        .filter(|(u, v)| u != v);
    let dense = Vec::from_iter(pairs.map(|(u, v)| {
        (
            u,
            v,
            vec![rng.random_range(-90..60), rng.random_range(1..9)],
        )
    }));
    let tour = (network(14, &dense), Query::tour(0.into()).limit("a", 40));
    let roads = (
        network(400, &town(1, 20, 1, 100)),
        Query::new(42.into(), 357.into()).limit("a", 3000),
    );
    for (network, query) in [tour, roads] {
        let best = Auto::new().solve(&network, &query).unwrap().cost();
        let query = query
            .memory_limit(3 << 20)
            .time_limit(Duration::from_secs(60));
        let found = Auto::new()
            .k_cheapest_below(&network, &query, usize::MAX, 1 << 40)
            .unwrap();
        assert_eq!(
            (found.status(), found.stop()),
            (Status::Feasible, Stop::MemoryLimit)
        );
        assert_eq!(
            (Some(found.paths()[0].cost()), found.lower_bound()),
            (best, best)
        );
        let stored = serde_json::to_string(&found).unwrap();
        assert!(serde_json::from_str::<PathSet<Ids, i64>>(&stored).unwrap() == found);
    }
}
