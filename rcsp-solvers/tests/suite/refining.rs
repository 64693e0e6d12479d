//! Rules that the relaxation leaves out: their answers against enumeration, and their work against plain queries.

use rand::RngExt;
use rcsp_solvers::petgraph::graph::NodeIndex;
use rcsp_solvers::search::Goal;
use rcsp_solvers::{
    Auto, Counters, CustomResource, Ids, Index, Labeling, Query, RcspSolver, Solution, Status,
    Step, Weight, Window,
};

use crate::scenario::{Scenario, same_costs};
use crate::support::{Arc, builder, graph, network, no_worse, rng};

/// Asks for via nodes or a lower limit that some dear path meets. Returns how often that made the answer dearer.
fn agrees<W: Weight>(seed: u64, scenario: &Scenario<W>) -> usize {
    let (mut rng, prepared, mut dearer) = (rng(seed), scenario.prepared(seed), 0);
    let (source, target) = (rng.random_range(0..10), rng.random_range(15..25));
    let routes = scenario.routes(source, target);
    for round in 0..routes.len().min(6) {
        let (nodes, totals) = &routes[rng.random_range(0..routes.len())];
        let mut stops = Vec::from_iter((0..round % 4).map(|_| rng.random_range(0..nodes.len())));
        stops.sort_unstable();
        // Now and then a stop is anywhere, and may be out of reach.
        let stop = |at: usize| {
            if rng.random_ratio(1, 8) {
                rng.random_range(0..25)
            } else {
                nodes[at]
            }
        };
        let (via, in_order) = (
            Vec::from_iter(stops.into_iter().map(stop)),
            seed.is_multiple_of(3),
        );
        let least = (via.is_empty() || round == 5).then(|| routes[routes.len() / 8].1[1]);

        let mut query = scenario.query(source, target, &totals[1..]);
        query = via
            .iter()
            .fold(query, |query, &node| query.via(node.into()));
        query = if in_order { query.in_order() } else { query };
        query = least
            .into_iter()
            .fold(query, |query, least| query.at_least("a", least));
        let obeys = |(nodes, own): &&(Vec<u32>, Vec<W>)| {
            let places = Vec::from_iter(
                via.iter()
                    .map(|via| nodes.iter().position(|node| node == via)),
            );
            no_worse(&own[1..], &totals[1..])
                && least.is_none_or(|least| own[1] >= least)
                && !places.contains(&None)
                && (!in_order || places.is_sorted())
        };
        let expected = Vec::from_iter(routes.iter().filter(obeys).map(|route| route.1[0]).take(3));
        dearer += usize::from(expected.first() > Some(&routes[0].1[0]));

        let unprepared = Auto::new().solve(&scenario.network, &query);
        for solution in prepared
            .iter()
            .map(|prepared| prepared.solve(&query))
            .chain([unprepared])
        {
            let solution = solution.unwrap();
            assert!(matches!(
                solution.status(),
                Status::Optimal | Status::Infeasible
            ));
            assert_eq!(
                same_costs(solution.cost(), expected.first().copied()),
                Ok(()),
                "seed {seed}, round {round}"
            );
        }
        let listed = prepared[round % 3].k_cheapest(&query, 3).unwrap();
        assert_eq!(
            same_costs(listed.iter().map(|path| path.cost()), expected),
            Ok(()),
            "seed {seed}, round {round}"
        );
    }
    dearer
}

#[test]
fn via_nodes_and_lower_limits_get_their_exact_answers() {
    let mut dearer = 0;
    for seed in 0..48 {
        let most = [100, 5, 1 << 30][seed as usize / 8 % 3];
        dearer += agrees(
            seed,
            &Scenario::town(seed, 5, 1 + seed as usize / 40, most, |value| value),
        );
        dearer += agrees(
            seed,
            &Scenario::town(seed, 5, 1, 30, |value| value as f64 / 8.0),
        );
    }
    assert!(dearer > 100, "{dearer}");
}

const SIDE: u32 = 40;
const LAST: u32 = SIDE * SIDE - 1;

/// A grid of two-way streets with independent weights.
fn streets() -> Vec<Arc> {
    let mut rng = rng(1);
    let across = (0..LAST)
        .filter(|node| node % SIDE + 1 < SIDE)
        .map(|node| (node, node + 1));
    let streets = across.chain((0..=LAST - SIDE).map(|node| (node, node + SIDE)));
    let both_ways = |(u, v)| {
        let weights = vec![rng.random_range(1..1000), rng.random_range(1..1000)];
        [(u, v, weights.clone()), (v, u, weights)]
    };
    streets.flat_map(both_ways).collect()
}

fn across() -> Query<NodeIndex, i64> {
    Query::new(0.into(), LAST.into()).limit("a", 27_000)
}

/// The nodes that a proof has scanned and the labels that it has made.
fn work(solution: &Solution<Ids, i64>) -> u64 {
    assert!(matches!(
        solution.status(),
        Status::Optimal | Status::Infeasible
    ));
    let Counters {
        nodes_scanned,
        labels_created,
        ..
    } = solution.counters();
    nodes_scanned + labels_created
}

#[test]
fn a_rule_that_does_not_bind_takes_no_work() {
    let network = network(LAST + 1, &streets());
    let solvers: [&dyn RcspSolver<Ids, i64>; 3] = [&Auto::new(), &Index::new(), &Labeling::new()];
    for solver in solvers {
        let prepared = solver.prepare(&network, &["a"]).unwrap();
        let plain =
            [prepared.solve(&across()), solver.solve(&network, &across())].map(Result::unwrap);
        let middle = plain[0].path().unwrap().nodes()[SIDE as usize];
        for query in [
            across().at_least("a", 20_000),
            across().via(0.into()),
            across().via(middle),
        ] {
            let ruled =
                [prepared.solve(&query), solver.solve(&network, &query)].map(Result::unwrap);
            for (ruled, plain) in ruled.iter().zip(&plain) {
                assert_eq!((ruled.cost(), work(ruled)), (plain.cost(), work(plain)));
            }
        }
    }
}

/// Forbids one node.
#[derive(Clone)]
struct Shuns(NodeIndex);

impl CustomResource<Ids> for Shuns {
    type State = ();

    fn start(&self, _: NodeIndex) -> Option<()> {
        Some(())
    }

    fn extend(&self, (): &(), step: Step<Ids>) -> Option<()> {
        (step.target() != self.0).then_some(())
    }

    fn dominates(&self, (): &(), (): &()) -> bool {
        true
    }
}

#[test]
fn a_custom_resource_is_bounded_by_the_prepared_network() {
    let network = network(LAST + 1, &streets());
    let plain = Labeling::new().prepare(&network, &["a"]).unwrap();
    let best = plain.solve(&across()).unwrap();
    let shunning = |node| {
        Labeling::new()
            .with_resource(Shuns(node))
            .prepare(&network, &["a"])
            .unwrap()
            .solve(&across())
            .unwrap()
    };

    let aside = shunning((SIDE - 1).into());
    assert_eq!((aside.cost(), work(&aside)), (best.cost(), work(&best)));
    let middle = best.path().unwrap().nodes()[SIDE as usize];
    assert_eq!(
        shunning(middle).cost(),
        plain.solve(&across().avoid_node(middle)).unwrap().cost()
    );
    assert!(shunning(middle).cost() > best.cost());
}

#[test]
fn a_negative_cycle_counts_only_if_a_path_can_reach_it() {
    let plain = Auto::new()
        .solve(&network(LAST + 1, &streets()), &across())
        .unwrap();
    let cycle = [(LAST + 1, LAST + 2), (LAST + 2, LAST + 1), (5, LAST + 1)];
    let arcs = [streets(), cycle.map(|(u, v)| (u, v, vec![-5, -1])).into()].concat();
    for query in [across(), across().allow_revisits()] {
        let solution = Auto::new()
            .solve(&network(LAST + 3, &arcs), &query)
            .unwrap();
        assert_eq!(solution.cost(), plain.cost());
        assert!(work(&solution) <= 2 * work(&plain));
    }
}

#[test]
fn a_window_on_the_cost_that_does_not_bind_takes_no_work() {
    let arcs = streets();
    let plain = Auto::new()
        .solve(&network(LAST + 1, &arcs), &across())
        .unwrap();
    let windows = builder(&graph(LAST + 1, &arcs), &arcs)
        .cost_window(|_| Window::new(0, 1_000_000))
        .build();
    let solution = Auto::new().solve(&windows.unwrap(), &across()).unwrap();
    assert_eq!(
        (solution.cost(), work(&solution)),
        (plain.cost(), work(&plain))
    );
}

#[test]
fn a_dead_end_needs_no_search() {
    let spur = [(700, LAST + 1), (LAST + 1, LAST + 2)];
    let spur = spur
        .into_iter()
        .flat_map(|(u, v)| [(u, v, vec![1, 1]), (v, u, vec![1, 1])]);
    let network = network(LAST + 3, &Vec::from_iter(streets().into_iter().chain(spur)));
    let plain = Auto::new().solve(&network, &across()).unwrap();

    let through = Auto::new()
        .solve(&network, &across().via((LAST + 1).into()))
        .unwrap();
    assert_eq!(through.status(), Status::Infeasible);
    assert!(work(&through) <= 3 * work(&plain));
    let tour = Auto::new()
        .solve(
            &network,
            &Query::tour((LAST + 2).into()).at_least("a", 5_000),
        )
        .unwrap();
    assert_eq!(tour.status(), Status::Infeasible);
    assert!(work(&tour) < 20);
}

#[test]
fn legs_that_would_share_a_street_are_kept_apart() {
    let network = network(LAST + 1, &streets());
    // Both ends lie in one corner and the stop in the other, so the cheapest walk goes there and back one way.
    let query = Query::new(1.into(), SIDE.into()).via((LAST - SIDE - 1).into());
    let walk = Auto::new()
        .solve(&network, &query.clone().allow_revisits())
        .unwrap();
    let path = Auto::new().solve(&network, &query).unwrap();
    assert!(path.cost() > walk.cost());
    assert_eq!(
        (path.status(), path.counters().labels_created),
        (Status::Optimal, 0)
    );
}

#[test]
fn on_two_way_streets_the_penalties_leave_no_gap() {
    let (network, mut rng) = (network(LAST + 1, &streets()), rng(2));
    for _ in 0..40 {
        let [source, stop, target] = [0; 3].map(|_| NodeIndex::from(rng.random_range(0..LAST)));
        let solution = Auto::new().solve(&network, &Query::new(source, target).via(stop));
        assert_eq!(solution.unwrap().counters().labels_created, 0);
    }
}

#[test]
fn many_ends_take_no_more_work_prepared_than_unprepared() {
    let network = network(LAST + 1, &streets());
    let query = (1..30).fold(across().limit("a", 15_000), |query, at| {
        query.also_from(at.into()).also_to((LAST - at).into())
    });
    let prepared = Auto::new()
        .prepare(&network, &["a"])
        .unwrap()
        .solve(&query)
        .unwrap();
    let unprepared = Auto::new().solve(&network, &query).unwrap();
    assert_eq!(prepared.cost(), unprepared.cost());
    assert!(work(&prepared) <= 3 * work(&unprepared));
}

#[test]
fn a_solver_says_what_it_refuses_without_a_search() {
    let (hill, sink) = (
        [(0, 1, vec![1, -1]), (1, 0, vec![1, 1])],
        [(0, 1, vec![1, -2]), (1, 0, vec![1, 1])],
    );
    let query = Query::new(0.into(), 1.into())
        .limit("a", 5)
        .allow_revisits();
    let cases = [
        (&hill, query.clone(), None, true),
        (
            &sink,
            Query::new(0.into(), 1.into()).limit("a", 5),
            None,
            true,
        ),
        (&hill, query.clone(), Some(2), false),
        (&hill, query.clone().via(1.into()), None, false),
        (&sink, query.clone().at_least("a", -9), None, false),
    ];
    for (arcs, query, k, is_taken) in cases {
        let (network, goal) = (network(2, arcs), k.map(|k| Goal::k_cheapest(k, None)));
        let searched = match k {
            Some(k) => Auto::new().k_cheapest(&network, &query, k).map(drop),
            None => Auto::new().solve(&network, &query).map(drop),
        };
        assert_eq!(
            Auto::new().check(&network, &query, goal.as_ref()).is_ok(),
            is_taken,
            "{query:?}"
        );
        assert_eq!(searched.is_ok(), is_taken, "{query:?}");
    }
}

#[test]
fn with_revisits_a_long_tour_goes_back_and_forth_on_the_best_street() {
    // Only the street between 2 and 3 costs no more than its length.
    let street = |(u, v, weights): Arc| {
        (
            u,
            v,
            vec![
                if u + v == 5 { 7 } else { 2 * weights[1] },
                if u + v == 5 { 7 } else { weights[1] },
            ],
        )
    };
    let arcs = Vec::from_iter(streets().into_iter().map(street));
    let query = Query::tour(2.into()).at_least("a", 70_000).allow_revisits();
    let tour = Auto::new()
        .solve(&network(LAST + 1, &arcs), &query)
        .unwrap();
    assert_eq!(tour.cost(), Some(70_000));
    assert!(work(&tour) < 100_000);
}

#[test]
fn a_lower_limit_gets_a_path_at_once_with_revisits_too() {
    let network = network(LAST + 1, &streets());
    let query = Query::new(0.into(), LAST.into())
        .at_least("a", 45_000)
        .memory_limit(1 << 17);
    for query in [query.clone(), query.allow_revisits()] {
        assert_eq!(
            Auto::new().solve(&network, &query).unwrap().status(),
            Status::Feasible
        );
    }
}
