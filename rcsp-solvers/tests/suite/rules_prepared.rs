//! Rules on networks that are large enough to have shortcuts, which know nothing of a query's rules.

use std::collections::VecDeque;

use rand::RngExt;
use rcsp_solvers::petgraph::graph::NodeIndex;
use rcsp_solvers::{
    Auto, Ids, Index, Labeling, Network, PathSet, Query, RcspSolver, Status, Weight,
};

use crate::scenario::{Scenario, costs_within, point, same_costs};
use crate::support::{Arc, builder, graph, network, no_worse, rng, town};

const SIDE: u32 = 12;
const NODES: u32 = SIDE * SIDE;

fn costs<W: Weight>(set: &PathSet<Ids, W>) -> Vec<W> {
    assert!(matches!(set.status(), Status::Optimal | Status::Infeasible));
    set.iter().map(|path| path.cost()).collect()
}

/// Closes a piece of the cheapest path, again and again. Returns how often that made the path dearer.
fn detours<W: Weight>(seed: u64, scenario: &Scenario<W>) -> usize {
    let (mut rng, prepared, mut textbook) = (rng(seed), scenario.prepared(seed), scenario.clone());
    let [source, target] = [0; 2].map(|_| rng.random_range(0..NODES));
    let front = &scenario.fronts(source)[target as usize];
    let limits = front
        .get(rng.random_range(0..2))
        .map_or(&[][..], |point| &point[1..]);
    let (mut query, mut found) = (scenario.query(source, target, limits), Vec::new());
    for round in 0..6 {
        let front = &textbook.fronts(source)[target as usize];
        let front = Vec::from_iter(costs_within(front, limits));
        let mut solutions = vec![Auto::new().solve(&scenario.network, &query).unwrap()];
        for prepared in &prepared {
            solutions.push(prepared.solve(&query).unwrap());
            let listed = costs(&prepared.pareto_front(&query, &["a"]).unwrap());
            assert_eq!(same_costs(listed, front.clone()), Ok(()), "seed {seed}");

            // The walk vouches for the listed paths, so it is enough that none below the dearest is missing.
            let listed = costs(&prepared.k_cheapest(&query, 4).unwrap());
            if let Some(&dearest) = listed.last() {
                let cheaper = listed.iter().copied().filter(|&cost| cost < dearest);
                let expected = textbook.costs_below([source, target], dearest, limits);
                assert_eq!(same_costs(cheaper, expected), Ok(()), "seed {seed}");
            }
            assert!(listed.len() >= front.len().min(4), "seed {seed}");
        }
        for solution in &solutions {
            assert!(matches!(
                solution.status(),
                Status::Optimal | Status::Infeasible
            ));
            assert_eq!(
                same_costs(solution.cost(), front.first().copied()),
                Ok(()),
                "seed {seed}"
            );
        }
        let Some(path) = solutions[0].path().filter(|path| path.edges().len() > 2) else {
            break;
        };
        found.push(path.cost());
        let at = rng.random_range(1..path.edges().len());
        let [node, next] = [at, at + 1].map(|at| path.nodes()[at].index() as u32);
        if round % 2 == 0 {
            query = query.avoid_arc(node.into(), next.into());
            textbook.close(|tail, head| (tail, head) == (node, next));
        } else {
            query = query.avoid_node(node.into());
            textbook.close(|_, head| head == node);
        }
    }
    found.windows(2).filter(|pair| pair[0] < pair[1]).count()
}

#[test]
fn closures_get_their_exact_answers() {
    let mut dearer = 0;
    for seed in 0..32 {
        dearer += detours(
            seed,
            &Scenario::town(
                seed,
                SIDE,
                1,
                [100, 5, 1 << 30][seed as usize % 3],
                |value| value,
            ),
        );
        dearer += detours(
            seed,
            &Scenario::town(seed, SIDE, 1, 30, |value| value as f64 / 8.0),
        );
    }
    assert!(dearer > 60, "{dearer}");
}

#[test]
fn several_ends_give_the_cheapest_pair() {
    for seed in 0..16 {
        let (scenario, mut rng) = (Scenario::town(seed, SIDE, 1, 100, |value| value), rng(seed));
        // The larger sets have too many pairs to be searched one by one.
        let mut draw = || {
            Vec::from_iter((0..[3, 50][seed as usize / 8]).map(|_| rng.random_range(0..NODES / 2)))
        };
        let (sources, targets) = (
            draw(),
            Vec::from_iter(draw().into_iter().map(|node| node + NODES / 2)),
        );
        let query = scenario.query(sources[0], targets[0], &[300]);
        let query = sources
            .iter()
            .fold(query, |query, &node| query.also_from(node.into()));
        let query = targets
            .iter()
            .fold(query, |query, &node| query.also_to(node.into()));
        let from = |&source: &u32| {
            let fronts = scenario.fronts(source);
            let points = targets.iter().flat_map(|&target| &fronts[target as usize]);
            points
                .filter(|point| point[1] <= 300)
                .map(|point| point[0])
                .min()
        };
        let expected = sources.iter().filter_map(from).min();
        for prepared in scenario.prepared(seed) {
            assert_eq!(
                prepared.solve(&query).unwrap().cost(),
                expected,
                "seed {seed}"
            );
        }
    }
}

/// The undominated totals at each node, cheapest first, by label correcting over arcs. `step` gives the
/// totals after an arc, from those after the one before.
fn fronts(
    arcs: &[Arc],
    source: u32,
    step: impl Fn([i64; 2], Option<&Arc>, &Arc) -> Option<[i64; 2]>,
) -> Vec<Vec<[i64; 2]>> {
    let add = |front: &mut Vec<[i64; 2]>, totals: [i64; 2]| {
        let is_new = !front.iter().any(|old| no_worse(old, &totals));
        front.retain(|old| !is_new || !no_worse(&totals, old));
        front.extend(is_new.then_some(totals));
        is_new
    };
    let (mut by_arc, mut by_node) = (
        vec![Vec::new(); arcs.len()],
        vec![Vec::new(); NODES as usize],
    );
    let mut open = VecDeque::from([(None::<&Arc>, [0, 0])]);
    while let Some((last, totals)) = open.pop_front() {
        let node = last.map_or(source, |arc| arc.1);
        add(&mut by_node[node as usize], totals);
        for (front, arc) in by_arc.iter_mut().zip(arcs).filter(|(_, arc)| arc.0 == node) {
            open.extend(
                step(totals, last, arc)
                    .filter(|&next| add(front, next))
                    .map(|next| (Some(arc), next)),
            );
        }
    }
    by_node.iter_mut().for_each(|front| front.sort_unstable());
    by_node
}

/// Asks for fronts, and for paths whose limits lie on them.
fn agrees(
    seed: u64,
    network: &Network<Ids, i64>,
    fronts: &[Vec<[i64; 2]>],
    rules: impl Fn(Query<NodeIndex, i64>) -> Query<NodeIndex, i64>,
) {
    let solvers: [&dyn RcspSolver<Ids, i64>; 3] = [&Auto::new(), &Index::new(), &Labeling::new()];
    let (prepared, mut rng) = (
        solvers[seed as usize % 3].prepare(network, &["a"]).unwrap(),
        rng(seed),
    );
    for round in 0..16 {
        let target = rng.random_range(0..NODES);
        let (front, query) = (
            &fronts[target as usize],
            rules(Query::new((NODES / 2).into(), target.into())),
        );
        let found = prepared.pareto_front(&query, &["a"]).unwrap();
        assert_eq!(
            Vec::from_iter(found.iter().map(point)),
            *front,
            "seed {seed}, round {round}"
        );
        let best = front.get(rng.random_range(0..front.len().max(1)));
        let (query, cost) = (
            query.limit("a", best.map_or(i64::MAX, |best| best[1])),
            best.map(|best| best[0]),
        );
        for solution in
            [prepared.solve(&query), Auto::new().solve(network, &query)].map(Result::unwrap)
        {
            assert!(matches!(
                solution.status(),
                Status::Optimal | Status::Infeasible
            ));
            assert_eq!(solution.cost(), cost, "seed {seed}, round {round}");
        }
        assert_eq!(
            costs(&prepared.k_cheapest(&query, 3).unwrap())
                .first()
                .copied(),
            cost
        );
        let against_nothing = prepared.pareto_front(&query, &[]).unwrap();
        assert_eq!(
            costs(&against_nothing),
            Vec::from_iter(cost),
            "seed {seed}, round {round}"
        );
    }
}

#[test]
fn a_battery_on_hills_gets_its_exact_answers() {
    for seed in 0..12 {
        let (mut arcs, mut rng, capacity) =
            (town(seed, SIDE, 1, 40), rng(seed), 150 + 20 * seed as i64);
        let heights = Vec::from_iter((0..NODES).map(|_| rng.random_range(0..150)));
        arcs.iter_mut()
            .for_each(|arc| arc.2[1] += heights[arc.1 as usize] - heights[arc.0 as usize]);
        let fronts = fronts(&arcs, NODES / 2, |[cost, used], _, arc| {
            Some([cost + arc.2[0], (used + arc.2[1]).max(0)]).filter(|totals| totals[1] <= capacity)
        });
        agrees(seed, &network(NODES, &arcs), &fronts, |query| {
            query.battery("a", capacity)
        });
    }
}

#[test]
fn turns_get_their_exact_answers() {
    for seed in 0..9 {
        let arcs = town(seed, SIDE, 1, 40);
        let turn = |nodes: [u32; 3]| {
            let mut rng = rng(nodes
                .iter()
                .fold(seed, |all, &node| all << 8 | u64::from(node)));
            rng.random_ratio(5, 6)
                .then(|| [0; 2].map(|_| rng.random_range(0..20)))
        };
        let at = |a: NodeIndex, b: NodeIndex, c: NodeIndex| {
            turn([a, b, c].map(|node| node.index() as u32))
        };
        let network = builder(&graph(NODES, &arcs), &arcs)
            .turn_cost(|a, b, c| Some(at(a, b, c)?[0]))
            .turn_amount("a", |a, b, c| at(a, b, c).unwrap()[1])
            .build()
            .unwrap();
        let avoided = (seed % 2 == 1).then_some(NODES / 2 + 2);
        let fronts = fronts(&arcs, NODES / 2, |[cost, used], last, arc| {
            let turn = last.map_or(Some([0; 2]), |last| turn([last.0, arc.0, arc.1]))?;
            (Some(arc.1) != avoided).then(|| [cost + turn[0] + arc.2[0], used + turn[1] + arc.2[1]])
        });
        agrees(seed, &network, &fronts, |query| {
            avoided
                .into_iter()
                .map(NodeIndex::from)
                .fold(query, Query::avoid_node)
        });
    }
}
