//! Lower limits: the depth-first search, and the bound that a limit implies.

use rand::RngExt;
use rcsp_solvers::petgraph::graph::NodeIndex;
use rcsp_solvers::{Auto, Query, RcspSolver, Status, Weight};

use crate::routing::{NODES, Routing, SEEDS, costs};
use crate::support::{Arc, network, rng};

fn agree<W: Weight>(weights: [&dyn Fn(i64) -> W; 2]) {
    for seed in 0..2 * SEEDS {
        let mut routing = Routing::new(seed, weights);
        for node in (0..NODES).filter(|_| seed % 2 == 0) {
            routing
                .network
                .set_node_cost(node.into(), W::zero())
                .unwrap();
        }
        // The limit lies on some route's total, where rounding decides.
        let (routes, name) = (
            routing.elementary_routes(),
            ["a", "b"][seed as usize / 2 % 2],
        );
        let Some(least) = routes
            .get(routes.len() * 2 / 3)
            .and_then(|route| route.total(name))
        else {
            continue;
        };
        routing.query = routing.query.at_least(name, least);
        let all = costs(
            routes
                .iter()
                .filter(|route| route.total(name) >= Some(least)),
        );
        for k in [1, 4] {
            let found = Auto::new()
                .k_cheapest(&routing.network, &routing.query, k)
                .unwrap();
            assert_eq!(costs(&found), all[..k.min(all.len())], "seed {seed}");
        }
        let stopped = Auto::new()
            .solve(&routing.network, &routing.query.memory_limit(300))
            .unwrap();
        assert!(
            stopped.lower_bound().is_none_or(|bound| bound <= all[0]),
            "seed {seed}"
        );
    }
}

#[test]
fn the_cheapest_routes_above_a_limit_match_enumeration() {
    agree([&|cost| cost, &|amount| amount]);
    agree([&|cost| cost as f32 * 0.125, &|amount| amount as f32 * 0.1]);
}

/// A grid of two-way streets of 90 to 110 metres, each costing `cost(metres)`.
fn blocks(side: u32, cost: impl Fn(i64) -> i64) -> Vec<Arc> {
    let (mut rng, mut arcs) = (rng(1), Vec::new());
    for node in 0..side * side {
        let others = [
            (node + 1, node % side + 1 < side),
            (node + side, node / side + 1 < side),
        ];
        for (other, _) in others.into_iter().filter(|other| other.1) {
            let metres = rng.random_range(90..=110);
            arcs.extend(
                [(node, other), (other, node)].map(|(u, v)| (u, v, vec![cost(metres), metres])),
            );
        }
    }
    arcs
}

/// The memory limit stands in for a limit on time: it allows a few thousand labels.
fn round_trip(metres: i64) -> Query<NodeIndex, i64> {
    Query::tour(465.into())
        .at_least("a", metres)
        .memory_limit(1 << 20)
}

#[test]
fn a_long_round_trip_meets_the_bound_that_its_limit_implies() {
    for factor in [1, 3] {
        let found = Auto::new()
            .solve(
                &network(900, &blocks(30, |metres| factor * metres)),
                &round_trip(8000),
            )
            .unwrap();
        assert_eq!(
            (found.status(), found.cost()),
            (Status::Optimal, Some(factor * 8000))
        );
    }
}

#[test]
fn a_stopped_search_has_a_path_and_at_least_that_bound() {
    let between = round_trip(8000).limit("a", 8100);
    // Streets below 100 metres cost 2, or pay 1. No path passes more than the 900 nodes.
    for (cost, least) in [(2, 8000 * 2 / 99), (-1, -900)] {
        let network = network(
            900,
            &blocks(30, |metres| if metres < 100 { cost } else { 3 }),
        );
        let found = Auto::new().solve(&network, &between).unwrap();
        assert!(
            found.path().is_some() && found.lower_bound() >= Some(least),
            "{found:?}"
        );
    }
}

#[test]
fn a_limit_that_no_path_can_reach_is_infeasible_at_once() {
    let found = Auto::new()
        .solve(&network(900, &blocks(30, |_| 1)), &round_trip(100_000))
        .unwrap();
    assert_eq!(found.status(), Status::Infeasible);
}
