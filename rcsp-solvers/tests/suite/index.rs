//! The index's own query and its building: bounds from fixed multipliers, rounds on several threads, and giving up.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc as Shared, Mutex};

use rand::RngExt;
use rcsp_solvers::{Auto, Error, Index, Query, RcspSolver, Weight, Window};

use crate::support::{Arc, builder, fronts, graph, network, rng, roads, town};

/// Asks for each point of each front from a few sources, and for just less. Returns the share of the queries that
/// needed no tree but the index's sweep.
fn agrees_with_the_fronts<W: Weight>(
    nodes: u32,
    arcs: &[Arc<W>],
    in_core: impl Fn(usize) -> bool,
    seed: u64,
) -> f64 {
    // A window keeps its node in the core, even one that every path meets.
    let window = |node| Window::from_ends(in_core(node).then_some(W::zero()), None);
    let graph = graph(nodes, arcs);
    let network = builder(&graph, arcs)
        .window("a", |node| window(node.index()))
        .build()
        .unwrap();
    let (index, mut rng) = (Index::new().prepare(&network, &["a"]).unwrap(), rng(seed));
    let (mut searcher, mut counts) = (index.searcher(), [0.0; 2]);
    for source in [0; 3].map(|_| rng.random_range(0..nodes)) {
        for (target, front) in (0..)
            .zip(fronts(nodes, arcs, source))
            .filter(|&(target, _)| target != source)
        {
            let query = Query::new(source.into(), target.into());
            let drawn = front
                .get(rng.random_range(0..front.len().max(1)))
                .map(|totals| totals[1]);
            let just_less = drawn.map(|limit| W::round_down((limit.approx() * 0.999).max(0.0)));
            for limit in [None, drawn, just_less] {
                let within = front
                    .iter()
                    .filter(|totals| limit.is_none_or(|limit| totals[1] <= limit));
                let optimum = within
                    .map(|totals| totals[0])
                    .reduce(|a, b| if b < a { b } else { a });
                let answer = searcher
                    .solve(
                        &limit
                            .into_iter()
                            .fold(query.clone(), |query, limit| query.limit("a", limit)),
                    )
                    .unwrap();
                let error = |(a, b): (W, W)| {
                    a != b && (a.approx() - b.approx()).abs() >= 64.0 * W::EPSILON * b.approx()
                };
                let is_wrong = answer.cost().is_some() != optimum.is_some()
                    || answer.cost().zip(optimum).is_some_and(error);
                assert!(
                    !is_wrong,
                    "seed {seed}, {source} to {target} within {limit:?}: {answer}, not {optimum:?}"
                );
                counts[usize::from(answer.counters().trees <= 1)] += 1.0;
            }
        }
    }
    counts[1] / (counts[0] + counts[1])
}

fn converted<W>(arcs: &[Arc], convert: impl Fn(i64) -> W) -> Vec<Arc<W>> {
    arcs.iter()
        .map(|(u, v, w)| (*u, *v, w.iter().copied().map(&convert).collect()))
        .collect()
}

#[test]
fn the_own_query_is_exact_for_any_core() {
    for seed in 0..24 {
        let arcs = town(seed, 8, 1, [3, 40, 1000, 1 << 22][seed as usize % 4]);
        let in_core = |node: usize| node.is_multiple_of([1, 2, 5][seed as usize % 3]);
        let own = agrees_with_the_fronts(64, &arcs, in_core, seed);
        assert!(
            own > 0.8,
            "seed {seed}: only {own} of the queries were its own"
        );
    }
}

#[test]
fn the_own_query_is_exact_for_floats_wide_integers_and_outliers() {
    for seed in 0..9 {
        let (arcs, in_core) = (town(seed, 7, 1, 60), |node: usize| {
            node.is_multiple_of(1 + seed as usize % 3)
        });
        agrees_with_the_fronts(
            49,
            &converted(&arcs, |value| value as f64 * 0.1),
            in_core,
            seed,
        );
        agrees_with_the_fronts(
            49,
            &converted(&arcs, |value| (value as u128) << 90 | (value as u128 % 7)),
            in_core,
            seed,
        );
        // These reach the caps on scaled weights, on lengths and on limits.
        let outlier = |value: i64| {
            if value % 9 == 1 {
                value << [24, 33, 50][seed as usize % 3]
            } else {
                value
            }
        };
        agrees_with_the_fronts(49, &converted(&arcs, outlier), in_core, seed);
    }
}

#[test]
fn a_long_arc_goes_only_if_a_path_dominates_it() {
    for seed in 0..20 {
        let (mut arcs, mut rng) = (town(seed, 8, 1, 12), rng(seed));
        // Some are dominated, some use less than any path, and some are the only way.
        let mut long = || vec![rng.random_range(200..400), rng.random_range(0..90)];
        arcs.extend((0..66).map(|node| (node, (node * 7 + 3) % 66, long())));
        agrees_with_the_fronts(66, &arcs, |node| seed % 2 == 0 && node % 4 == 0, seed);
    }
}

#[test]
fn equal_weights_lose_no_path_in_a_round() {
    // Here every two nodes of a round could be each other's witness.
    for (seed, most) in [(0, 1), (1, 2), (2, 2), (3, 3)] {
        let arcs = converted(&town(seed, 24, 1, most), |value| value.min(2) + 1);
        agrees_with_the_fronts(24 * 24, &arcs, |node| seed > 1 && node % 9 == 0, seed);
    }
}

#[test]
fn a_long_arc_that_is_the_last_resort_stays_beside_a_window() {
    // From 0 to 3, the way by 1 and 2 dominates the long arc, but comes too late at 1.
    let mut arcs: Vec<Arc> = vec![
        (0, 1, vec![1, 5]),
        (1, 2, vec![1, 1]),
        (2, 3, vec![1, 1]),
        (0, 3, vec![900, 900]),
    ];
    arcs.extend((3..12).map(|node| (node, node + 1, vec![1, 1])));
    let graph = graph(13, &arcs);
    let window = |node| Window::from_ends(None, Some(if node == 1 { 4 } else { 5000 }));
    let network = builder(&graph, &arcs)
        .window("a", |node| window(node.index()))
        .build()
        .unwrap();
    let index = Index::new().prepare(&network, &["a"]).unwrap();
    assert_eq!(
        index.solve(&Query::new(0.into(), 3.into())).unwrap().cost(),
        Some(900)
    );
}

#[test]
fn a_query_that_outgrows_the_fixed_multipliers_is_handed_on() {
    // Subset sum: no label dominates another.
    let (mut rng, rungs) = (rng(5), 16);
    let weights = Vec::from_iter((0..rungs).map(|_| 2 * rng.random_range(1000..100_000)));
    let rung = |(node, &weight): (u32, &i64)| {
        [
            (node, node + 1, vec![weight, 0]),
            (node, node + 1, vec![0, weight]),
        ]
    };
    let network = network(
        rungs + 1,
        &Vec::from_iter((0..).zip(&weights).flat_map(rung)),
    );
    let query =
        Query::new(0.into(), rungs.into()).limit("a", (weights.iter().sum::<i64>() / 2) | 1);
    let answer = Index::new()
        .prepare(&network, &["a"])
        .unwrap()
        .solve(&query)
        .unwrap();
    assert_eq!(
        answer.cost(),
        Auto::new().solve(&network, &query).unwrap().cost()
    );
    assert!(answer.counters().trees > 1, "{:?}", answer.counters());
}

#[test]
fn progress_rises_to_the_end_and_a_flag_cancels() {
    let (network, reports) = (
        network(900, &roads(1, 30)),
        Shared::new(Mutex::new(Vec::new())),
    );
    let log = Shared::clone(&reports);
    Index::new()
        .on_progress(move |done, total| log.lock().unwrap().push((done, total)))
        .prepare(&network, &["a"])
        .unwrap();
    let reports = reports.lock().unwrap();
    assert!(reports.len() > 20 && reports.is_sorted());
    assert_eq!(reports.last(), Some(&(900, 900)));

    let (flag, calls) = (
        Shared::new(AtomicBool::new(false)),
        Shared::new(AtomicUsize::new(0)),
    );
    let (own_flag, own_calls) = (Shared::clone(&flag), Shared::clone(&calls));
    let cancel_at_third = move |_, _| {
        own_flag.store(
            own_calls.fetch_add(1, Ordering::Relaxed) >= 2,
            Ordering::Relaxed,
        )
    };
    let cancelled = Index::new()
        .cancel_flag(flag)
        .on_progress(cancel_at_third)
        .prepare(&network, &["a"]);
    assert_eq!(
        (cancelled.err(), calls.load(Ordering::Relaxed)),
        (Some(Error::Cancelled), 3)
    );
}

#[test]
fn building_gives_up_early_on_a_grid() {
    let (side, mut rng) = (70, rng(2));
    let streets = (0..side * side)
        .flat_map(|node| [1, side].map(|step| (node, (node + step) % (side * side))));
    let arcs = streets.flat_map(|(u, v)| [(u, v), (v, u)]).map(|(u, v)| {
        (
            u,
            v,
            vec![rng.random_range(1..1000), rng.random_range(1..1000)],
        )
    });
    let furthest = Shared::new(AtomicUsize::new(0));
    let own = Shared::clone(&furthest);
    let note = move |done, total| _ = own.fetch_max(done % total, Ordering::Relaxed);
    Index::new()
        .on_progress(note)
        .prepare(&network(side * side, &Vec::from_iter(arcs)), &["a"])
        .unwrap();
    assert!(
        furthest.load(Ordering::Relaxed) < 100,
        "{furthest:?} of 4900"
    );
}

#[test]
fn the_way_round_a_closure_is_sought_with_the_querys_own_multipliers() {
    let network = network(900, &roads(1, 30));
    let index = Index::new().prepare(&network, &["a"]).unwrap();
    let mut detours = 0;
    for source in 0..60 {
        let query = Query::new(source.into(), (899 - source).into());
        let cheapest = index.solve(&query).unwrap();
        let Some(used) = cheapest.path().and_then(|path| path.total("a")) else {
            continue;
        };
        let query = query.limit("a", used - 1);
        let open = index.solve(&query).unwrap();
        let Some(path) = open.path().filter(|_| open.counters().trees == 1) else {
            continue;
        };
        let query = query.avoid_node(path.nodes()[path.nodes().len() / 2]);
        let closed = index.solve(&query).unwrap();
        assert_eq!(
            closed.cost(),
            Auto::new().solve(&network, &query).unwrap().cost()
        );
        assert_ne!(
            closed.multipliers().next(),
            open.multipliers().next(),
            "from {source}"
        );
        detours += 1;
    }
    assert!(detours > 5, "{detours}");
}
