//! Prepared networks after chains of updates, against solving each network without preparing it.

use std::sync::Arc as Shared;
use std::sync::atomic::{AtomicUsize, Ordering};

use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use rcsp_solvers::petgraph::graph::{EdgeIndex, NodeIndex};
use rcsp_solvers::petgraph::visit::EdgeRef;
use rcsp_solvers::{
    Auto, Ids, Index, Labeling, Larac, Network, PathSet, Prepared, Query, RcspSolver, RevTree,
    Status, Weight, Window,
};

use crate::support::{Arc, NAMES, builder, graph, rng, roads, town};

const SIDE: u32 = 10;
const NODES: u32 = SIDE * SIDE;
const ROUNDS: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Roads,
    TwoResources,
    NodeRules,
    Turns,
    Hills,
}

/// A town whose values are multiples of `unit`, and the names of its resources.
fn draw_network<W: Weight>(
    kind: Kind,
    seed: u64,
    unit: f64,
) -> (Network<Ids, W>, &'static [&'static str]) {
    let arcs = match kind {
        Kind::TwoResources => town(seed, SIDE, 2, 6),
        _ => roads(seed, SIDE),
    };
    let height = |node: u32| {
        if kind == Kind::Hills {
            i64::from(node * 7 % 60)
        } else {
            0
        }
    };
    let value = |units: i64| W::round_down(units as f64 * unit);
    let typed = |(u, v, values): &Arc| {
        (
            *u,
            *v,
            Vec::from_iter(
                values
                    .iter()
                    .map(|own| value(own + height(*v) - height(*u))),
            ),
        )
    };
    let arcs = Vec::from_iter(arcs.iter().map(typed));
    let graph = graph(NODES, &arcs);
    let builder = match (kind, builder(&graph, &arcs)) {
        (Kind::NodeRules, builder) => builder
            .end_only(|node| node.index() % 23 == 0)
            .node_amount("a", |node| value(node.index() as i64 % 3))
            .window("a", |node| match node.index() % 11 {
                0 => Window::new(value(150), value(700)),
                _ => Window::default(),
            }),
        (Kind::Turns, builder) => {
            builder.turn_cost(|from, _, to| (from != to).then(|| value(to.index() as i64 % 5)))
        }
        (_, builder) => builder,
    };
    (builder.build().unwrap(), &NAMES[..arcs[0].2.len() - 1])
}

/// A few values rise or fall, some by far. An edge may close or open, and a node may get a cost.
fn change<W: Weight>(
    network: &mut Network<Ids, W>,
    names: &[&str],
    unit: f64,
    closed: &mut Vec<EdgeIndex>,
    rng: &mut ChaCha8Rng,
) {
    let edges = Vec::from_iter(network.edges());
    for _ in 0..2 {
        let column = names
            .get(rng.random_range(0..=names.len()))
            .unwrap_or(&"cost");
        let units = [0, 3, 60, 150, 400, 1i64 << 33][rng.random_range(0..6)];
        let value = W::round_down(rng.random_range(units / 2..=units) as f64 * unit);
        let edge = edges[rng.random_range(0..edges.len())];
        network.update(column, [(edge, value)]).unwrap();
    }
    let edge = edges[rng.random_range(0..edges.len())];
    match rng.random_range(0..5) {
        0 | 1 => {
            closed.push(edge.id());
            network.ban_edge(edge.id())
        }
        2 => network.unban_edge(closed.pop().unwrap_or(edge.id())),
        3 => network.set_node_cost(edge.target(), W::round_down(40.0 * unit)),
        _ => Ok(()),
    }
    .unwrap();
}

fn assert_same<W: Weight>(found: impl IntoIterator<Item = W>, wanted: impl IntoIterator<Item = W>) {
    let [found, wanted] = [Vec::from_iter(found), Vec::from_iter(wanted)];
    let is_same = |(a, b): (&W, &W)| {
        a == b || (a.approx() - b.approx()).abs() < 1e3 * W::EPSILON * a.approx().abs()
    };
    assert!(
        found.len() == wanted.len() && found.iter().zip(&wanted).all(is_same),
        "{found:?}, not {wanted:?}"
    );
}

/// Asks every kind of question.
fn compare<W: Weight>(
    all: &[Prepared<'_, Ids, W>],
    names: &[&str],
    unit: f64,
    rng: &mut ChaCha8Rng,
) {
    let (network, solver) = (all[0].network(), Labeling::new());
    let [sources, targets, [via, avoided, _]] =
        [(); 3].map(|()| [(); 3].map(|()| NodeIndex::new(rng.random_range(0..NODES as usize))));
    let limit = W::round_down(
        f64::from(rng.random_range(300..800)) * unit / if names.len() > 1 { 25.0 } else { 1.0 },
    );
    let limits = |query: Query<_, W>| {
        names
            .iter()
            .fold(query, |query, &name| query.limit(name, limit))
    };
    let query = |source, target| limits(Query::new(source, target));
    let first = query(sources[0], targets[0]);
    let mut queries = Vec::from_iter(
        sources
            .iter()
            .flat_map(|&source| targets.map(|target| query(source, target))),
    );
    queries.extend([first.clone().via(via), first.clone().avoid_node(avoided)]);
    let wanted = Vec::from_iter(
        queries
            .iter()
            .map(|query| solver.solve(network, query).unwrap().cost()),
    );
    let costs = |set: Result<PathSet<Ids, W>, _>| {
        Vec::from_iter(set.unwrap().into_iter().map(|path| path.cost()))
    };
    let front = costs(solver.pareto_front(network, &first, names));
    let cheapest = costs(solver.k_cheapest(network, &first, 4));
    for prepared in all {
        for (query, &wanted) in queries.iter().zip(&wanted) {
            assert_same(prepared.solve(query).unwrap().cost(), wanted);
        }
        let matrix = prepared.solve_matrix(&sources, &targets, limits, |solution| solution.cost());
        for (cost, &wanted) in matrix.unwrap().into_iter().flatten().zip(&wanted) {
            assert_same(cost, wanted);
        }
        assert_same(costs(prepared.k_cheapest(&first, 4)), cheapest.clone());
        // Which of two nearly equal paths is on a front of floats is up to rounding.
        if W::EPSILON == 0.0 {
            assert_eq!(costs(prepared.pareto_front(&first, names)), front);
        }
    }
}

/// Returns the share of the updates after which the index was repaired, and not built again.
fn follow_updates<W: Weight>(kind: Kind, units: &[f64]) -> f64 {
    let (builds, folder) = (
        Shared::new(AtomicUsize::new(0)),
        tempfile::tempdir().unwrap(),
    );
    let count = Shared::clone(&builds);
    let index = Index::new().on_progress(move |done, total| {
        _ = count.fetch_add((done == total).into(), Ordering::Relaxed)
    });
    let file = folder.path().join("town.rcsp");
    for (seed, &unit) in (0..).zip(units) {
        let (mut network, names) = draw_network::<W>(kind, seed, unit);
        let (rng, closed) = (&mut rng(seed), &mut Vec::new());
        let mut all = [
            index.prepare(&network, names),
            Auto::new().prepare(&network, names),
        ]
        .map(Result::unwrap);
        let first = all.clone();
        for round in 0..ROUNDS {
            change(&mut network, names, unit, closed, rng);
            all = all.map(|prepared| prepared.updated_to(&network).unwrap());
            if round == 1 {
                Index::save(&all[0], &file).unwrap();
                all[0] = index.load(&network, &file).unwrap();
            }
            compare(&all, names, unit, rng);
        }
        compare(&first, names, unit, rng);
    }
    1.0 - (builds.load(Ordering::Relaxed) - units.len()) as f64 / (ROUNDS * units.len()) as f64
}

#[test]
fn every_answer_is_exact_after_a_repair() {
    for kind in [
        Kind::Roads,
        Kind::TwoResources,
        Kind::NodeRules,
        Kind::Turns,
        Kind::Hills,
    ] {
        let repaired = [
            follow_updates::<i64>(kind, &[1.0, 1.0, 1e5]),
            follow_updates::<f64>(kind, &[1.0, 0.1, 1e-200]),
        ];
        // Closures change the line graph, and updates of hills may make a cycle negative.
        let least = if matches!(kind, Kind::Turns | Kind::Hills) {
            0.2
        } else {
            1.0
        };
        assert!(repaired.iter().all(|&share| share >= least), "{repaired:?}");
    }
}

#[test]
fn what_cannot_be_repaired_is_prepared_anew() {
    let (network, names) = draw_network::<i64>(Kind::Roads, 1, 1.0);
    let (first, rng) = (Index::new().prepare(&network, names).unwrap(), &mut rng(1));
    let edges = Vec::from_iter(network.edges());
    for (column, step, value) in [("cost", 1, 5), ("cost", 40, 1i64 << 58), ("a", 40, -4)] {
        let values = edges.iter().step_by(step).map(|&edge| (edge, value));
        compare(&[first.updated(column, values).unwrap()], names, 1.0, rng);
    }
}

#[test]
fn heuristics_follow_updates() {
    let (mut network, names) = draw_network::<i64>(Kind::Roads, 2, 1.0);
    let mut all = [
        RevTree::new().prepare(&network, names),
        Larac::new().prepare(&network, names),
    ]
    .map(Result::unwrap);
    let rng = &mut rng(2);
    for edge in network.edges().step_by(17) {
        network
            .set_edge_cost(edge.id(), rng.random_range(0..2) * 500)
            .unwrap();
        all = all.map(|prepared| prepared.updated_to(&network).unwrap());
        // Under a limit that does not bind, both find the cheapest path.
        let query = Query::new(edge.source(), (NODES / 2).into()).limit("a", 1 << 20);
        let wanted = Auto::new().solve(&network, &query).unwrap();
        for found in all.iter().map(|prepared| prepared.solve(&query).unwrap()) {
            assert_eq!(found.cost(), wanted.cost());
            assert_ne!(found.status(), Status::Unknown);
        }
    }
}
