//! Networks too large to enumerate, where contraction, landmarks and trial bounds all come into play.

use rand::RngExt;
use rcsp_solvers::petgraph::graph::NodeIndex;
use rcsp_solvers::{
    Auto, Ids, Index, Labeling, Lagrange, Larac, Path, Query, RcspSolver, RevTree, Status,
    Technique, Weight,
};

use crate::support::{Arc, NAMES, fronts, network, no_worse, rng, roads, town};

fn agree<W: Weight>(seed: u64, side: u32, resources: usize, most: i64, convert: impl Fn(i64) -> W) {
    let arcs: Vec<Arc<W>> = town(seed, side, resources, most)
        .into_iter()
        .map(|(u, v, w)| (u, v, w.into_iter().map(&convert).collect()))
        .collect();
    let (nodes, names, mut rng) = (side * side, &NAMES[..resources], rng(seed));
    let (network, source) = (network(nodes, &arcs), rng.random_range(0..side));
    let fronts = fronts(nodes, &arcs, source);
    let off = Technique::ALL[seed as usize % Technique::ALL.len()];
    let solvers: [&dyn RcspSolver<Ids, W>; 9] = [
        &Lagrange::new(),
        &Lagrange::new().without(off),
        &Auto::new(),
        &Labeling::new(),
        &Index::new(),
        &Index::lagrange(),
        &Index::labeling().without(off),
        &Larac::new(),
        &RevTree::new(),
    ];
    let prepared = solvers.map(|solver| solver.prepare(&network, names).unwrap());

    let (mut queries, mut optima) = (Vec::new(), Vec::new());
    for _ in 0..25 {
        let target = rng.random_range(0..nodes);
        let front = &fronts[target as usize];
        let mut total = |at: usize| {
            front
                .get(rng.random_range(0..front.len().max(1)))
                .map_or(W::zero(), |totals| totals[at])
        };
        let limits: Vec<W> = (1..=resources).map(&mut total).collect();
        let feasible = front.iter().filter(|totals| {
            totals[1..]
                .iter()
                .zip(&limits)
                .all(|(total, limit)| total <= limit)
        });
        optima.push(
            feasible
                .map(|totals| totals[0])
                .reduce(|a, b| if b < a { b } else { a }),
        );
        queries.push(names.iter().zip(limits).fold(
            Query::new(source.into(), target.into()),
            |query, (&name, limit)| query.limit(name, limit),
        ));
    }
    let at_most =
        |a: W, b: W| a <= b || a.approx() <= b.approx() * (1.0 - f64::EPSILON + 100.0 * W::EPSILON);
    for (at, (solver, prepared)) in solvers.iter().zip(&prepared).enumerate() {
        let alone = queries
            .iter()
            .take(5)
            .map(|query| solver.solve(&network, query));
        for (position, answer) in prepared
            .solve_batch(&queries)
            .into_iter()
            .enumerate()
            .chain(alone.enumerate())
        {
            let (answer, optimum) = (answer.unwrap(), optima[position]);
            let right = match (answer.status(), optimum) {
                (Status::Optimal, Some(optimum)) => at_most(answer.cost().unwrap(), optimum),
                (Status::Infeasible, None) => true,
                (Status::Feasible, Some(optimum)) => {
                    at >= 7 && at_most(answer.lower_bound().unwrap(), optimum)
                }
                (Status::Unknown, _) => at >= 7 && resources > 1,
                _ => false,
            };
            assert!(
                right,
                "seed {seed}, solver {at}, query {position}: {answer}, but the optimum is {optimum:?}"
            );
        }
    }

    let (target, all) = (
        nodes - 1,
        Auto::new()
            .solve_to_all(&network, &Query::to_all(source.into()))
            .unwrap(),
    );
    let front = Auto::new()
        .pareto_front(&network, &Query::new(source.into(), target.into()), names)
        .unwrap();
    let point = |path: &Path<Ids, W>| {
        let totals = path.totals().map(|(_, total)| total);
        [path.cost()].into_iter().chain(totals).collect()
    };
    let points: Vec<Vec<W>> = front.paths().iter().map(point).collect();
    let covers = |a: &Vec<W>, b: &Vec<W>| at_most(a[0], b[0]) && no_worse(&a[1..], &b[1..]);
    for expected in &fronts[target as usize] {
        let covered = points.iter().any(|point| covers(point, expected));
        assert!(covered, "seed {seed}: the front misses {expected:?}");
    }
    for point in &points {
        let beaten = points.iter().filter(|other| no_worse(other, point)).count() > 1;
        assert!(!beaten, "seed {seed}: {point:?} is dominated");
    }
    for (node, front) in (0..).zip(&fronts) {
        let cheapest = front
            .iter()
            .map(|totals| totals[0])
            .reduce(|a, b| if b < a { b } else { a });
        assert_eq!(
            all.solution(NodeIndex::new(node)).unwrap().cost(),
            cheapest,
            "seed {seed}"
        );
    }
}

#[test]
fn one_resource() {
    for seed in 0..16 {
        agree(
            seed,
            16,
            1,
            [4, 100, 1000, 1 << 30][seed as usize % 4],
            |value| value,
        );
    }
}

#[test]
fn several_resources() {
    for seed in 0..8 {
        agree(seed, 10, 2, [5, 300][seed as usize % 2], |value| value);
        agree(seed, 7, 4, 50, |value| value);
    }
}

#[test]
fn floats_and_wide_integers() {
    for seed in 0..8 {
        let resources = 1 + seed as usize % 2;
        agree(seed, 10, resources, 30, |value| value as f64 * 0.1);
        agree(seed, 10, resources, 30, |value| {
            ordered_float::OrderedFloat(value as f32 * 0.1)
        });
        agree(seed, 10, resources, 1000, |value| {
            (value as u128) << 90 | (value as u128 % 7)
        });
    }
}

#[test]
fn preparing_and_the_index_each_spare_most_of_the_work() {
    let (side, mut rng) = (36, rng(7));
    let network = network(side * side, &roads(7, side));
    let mut node = || rng.random_range(0..side * side).into();
    let queries: Vec<_> = (0..40)
        .map(|_| Query::new(node(), node()).limit("a", 2000))
        .collect();
    // Without landmarks, the nodes scanned show how many are left in the graph.
    let scanned = |solver: &dyn RcspSolver<Ids, i64>| -> u64 {
        let answers = solver
            .prepare(&network, &["a"])
            .unwrap()
            .solve_batch(&queries);
        answers
            .into_iter()
            .map(|answer| answer.unwrap().counters().nodes_scanned)
            .sum()
    };
    let blind = Lagrange::new().without(Technique::Landmarks);
    let whole = scanned(&blind.clone().without(Technique::Contraction));
    let (contracted, indexed) = (
        scanned(&blind),
        scanned(&Index::lagrange().without(Technique::Landmarks)),
    );
    assert!(3 * contracted < 2 * whole, "{contracted} of {whole}");
    assert!(
        15 * indexed < 8 * whole && indexed < contracted,
        "{indexed} of {contracted} and {whole}"
    );
    let steered = scanned(&Lagrange::new());
    assert!(2 * steered < contracted, "{steered} of {contracted}");
}
