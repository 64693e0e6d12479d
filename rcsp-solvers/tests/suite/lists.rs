//! The k cheapest paths and fronts, on networks that are contracted and reduced.

use rand::RngExt;
use rcsp_solvers::{Auto, Error, Query, RcspSolver, Status, Stop, Weight};

use crate::scenario::{Scenario, Twists, costs_within, is_close, point, same_costs};
use crate::support::{Arc, network, no_worse, rng, town};

fn ranks_as_enumeration_does<W: Weight>(seed: u64, most: i64, convert: fn(i64) -> W) -> usize {
    let resources = 1 + seed as usize / 8 % 2;
    let scenario = Scenario::town(seed, 5, resources, most, convert);
    let (prepared, mut rng, mut listed) = (scenario.prepared(seed), rng(seed), 0);
    for _ in 0..3 {
        let (source, target) = (rng.random_range(0..10), rng.random_range(10..25));
        let paths = scenario.all_paths(source, target);
        let Some(some) = paths.get(rng.random_range(0..paths.len().max(1)) / 4) else {
            continue;
        };
        let (limits, k) = (&some[1..], [2, 7, 40, usize::MAX][rng.random_range(0..4)]);
        let query = scenario.query(source, target, limits);
        let answers = prepared
            .iter()
            .map(|prepared| prepared.k_cheapest(&query, k));
        for set in answers
            .chain([Auto::new().k_cheapest(&scenario.network, &query, k)])
            .map(Result::unwrap)
        {
            let result = same_costs(
                set.iter().map(|path| path.cost()),
                costs_within(&paths, limits).take(k),
            );
            assert_eq!(
                (set.status(), result),
                (Status::Optimal, Ok(())),
                "seed {seed}"
            );
            let mut edges = Vec::from_iter(set.iter().map(|path| path.edges()));
            edges.sort();
            assert!(
                edges.windows(2).all(|pair| pair[0] != pair[1]),
                "seed {seed}"
            );
            listed += edges.len();
        }
        if W::EPSILON == 0.0 {
            let below = prepared[0].k_cheapest_below(&query, k, some[0]).unwrap();
            let expected = costs_within(&paths, limits)
                .filter(|&cost| cost < some[0])
                .take(k);
            assert_eq!(
                same_costs(below.iter().map(|path| path.cost()), expected),
                Ok(()),
                "seed {seed}"
            );
        }
    }
    listed
}

#[test]
fn the_k_cheapest_are_those_of_enumeration() {
    let mut listed = 0;
    for seed in 0..48 {
        listed +=
            ranks_as_enumeration_does(seed, [3, 100, 1 << 30][seed as usize % 3], |value| value);
        listed += ranks_as_enumeration_does(seed, 12, |value| value as f64 / 10.0);
    }
    assert!(listed > 5000, "{listed}");
}

#[test]
fn a_large_dead_end_and_a_large_k_take_little_work() {
    let work = |side: u32, k| {
        // The only path is 0, 1, 2. A grid hangs from node 1.
        let grid = (0..side * side).flat_map(|node| {
            let others = [
                (node % side + 1 < side).then_some(node + 1),
                (node + side < side * side).then_some(node + side),
            ];
            others
                .into_iter()
                .flatten()
                .map(move |other| (3 + node, 3 + other))
        });
        let edges = grid.chain([(0, 1), (1, 2), (1, 3)]);
        let arcs: Vec<Arc> = edges
            .flat_map(|(u, v)| [(u, v, vec![1]), (v, u, vec![1])])
            .collect();
        let set = Auto::new()
            .k_cheapest(
                &network(3 + side * side, &arcs),
                &Query::new(0.into(), 2.into()),
                k,
            )
            .unwrap();
        assert_eq!((set.status(), set.paths().len()), (Status::Optimal, 1));
        set.counters().labels_created
    };
    assert_eq!(work(30, 2), work(30, usize::MAX));
    assert!(work(30, 2) < 10 * 30 * 30, "{}", work(30, 2));
}

fn has_the_textbook_fronts<W: Weight>(
    seed: u64,
    side: u32,
    resources: usize,
    most: i64,
    convert: fn(i64) -> W,
) -> usize {
    let scenario = Scenario::town(seed, side, resources, most, convert);
    let (prepared, mut rng, mut points) = (scenario.prepared(seed), rng(seed), 0);
    let source = rng.random_range(0..side);
    let fronts = scenario.fronts(source);
    for round in 0..6 {
        let target = rng.random_range(side..side * side);
        let (front, epsilon) = (
            &fronts[target as usize],
            [0.0, 0.0, 0.02, 0.0, 0.0, 0.3][round],
        );
        // In later rounds there are limits, and only the first resource is an axis.
        let limits = front
            .get(front.len() / 2)
            .filter(|_| round >= 3)
            .map_or(&[][..], |point| &point[1..]);
        let (query, axes) = (
            scenario.query(source, target, limits),
            if round >= 3 { 1 } else { resources },
        );
        let names = &scenario.names[..axes];
        let answers = prepared
            .iter()
            .map(|prepared| prepared.pareto_front_within(&query, names, epsilon));
        for set in answers
            .chain([Auto::new().pareto_front_within(&scenario.network, &query, names, epsilon)])
            .map(Result::unwrap)
        {
            let found = Vec::from_iter(set.iter().map(|path| point(path)[..=axes].to_vec()));
            let is_within = |a: W, b: W| {
                a <= b || (epsilon > 0.0 && a.approx() <= b.approx() + epsilon * b.approx().abs())
            };
            let covers = |a: &[W], b: &[W]| {
                (is_within(a[0], b[0]) || is_close(a[0], b[0]))
                    && (1..=axes).all(|axis| is_within(a[axis], b[axis]))
            };
            for expected in front.iter().filter(|point| no_worse(&point[1..], limits)) {
                assert!(
                    found.iter().any(|point| covers(point, expected)),
                    "seed {seed}, round {round}: {expected:?} is missed"
                );
            }
            let is_beaten =
                |point: &Vec<W>| found.iter().filter(|other| no_worse(other, point)).count() > 1;
            assert!(!found.iter().any(is_beaten), "seed {seed}, round {round}");
            let status = if found.is_empty() {
                Status::Infeasible
            } else if epsilon > 0.0 {
                Status::Feasible
            } else {
                Status::Optimal
            };
            assert_eq!((set.status(), set.stop()), (status, Stop::Finished));
            points += found.len();
        }
    }
    points
}

#[test]
fn fronts_are_those_of_label_correcting() {
    let mut points = 0;
    for seed in 0..16 {
        points +=
            has_the_textbook_fronts(seed, 14, 1, [5, 300, 1 << 30][seed as usize % 3], |value| {
                value
            });
        points += has_the_textbook_fronts(seed, 7, 2 + seed as usize / 8, 100, |value| value);
        // Label correcting would go round a cycle that only rounding makes negative.
        if Twists::of(seed).hills == [false; 2] {
            points += has_the_textbook_fronts(seed, 9, 1, 12, |value| value as f64 / 10.0);
            points += has_the_textbook_fronts(seed, 7, 2, 12, |value| value as f32 / 10.0);
        }
    }
    assert!(points > 2000, "{points}");
}

#[test]
fn an_epsilon_spares_paths_and_labels() {
    let prepared = Auto::new()
        .prepare(&network(400, &town(3, 20, 2, 1000)), &["a", "b"])
        .unwrap();
    let query = Query::new(21.into(), 378.into());
    let [exact, within] = [0.0, 0.1].map(|epsilon| {
        prepared
            .pareto_front_within(&query, &["a", "b"], epsilon)
            .unwrap()
    });
    assert!(
        5 * within.paths().len() < exact.paths().len(),
        "{} of {}",
        within.paths().len(),
        exact.paths().len()
    );
    assert!(3 * within.counters().labels_created < exact.counters().labels_created);
    for epsilon in [-0.1, f64::NAN, f64::INFINITY] {
        assert!(matches!(
            prepared.pareto_front_within(&query, &["a"], epsilon),
            Err(Error::InvalidQuery { .. })
        ));
    }
    let for_one = Auto::new().prepare(prepared.network(), &["a"]).unwrap();
    assert!(matches!(
        for_one.pareto_front(&query, &["b"]),
        Err(Error::NotPrepared { .. })
    ));
}

#[test]
fn a_large_epsilon_covers_a_dominated_path_with_a_negative_total() {
    // An epsilon of 2 lets 2 stand for -3, but not for the dominated -1.
    let arcs = [[1, 2], [2, -3], [3, -1]].map(|weights: [i64; 2]| (0, 1, weights.to_vec()));
    let (network, query) = (network(2, &arcs), Query::new(0.into(), 1.into()));
    let front = Auto::new()
        .pareto_front_within(&network, &query, &["a"], 2.0)
        .unwrap();
    assert!(front.iter().any(|path| path.total("a") <= Some(1)));
}
