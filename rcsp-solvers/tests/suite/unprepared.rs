//! A small town in a large network that is not prepared: answers are the textbook's, and the search stays in town.

use rand::RngExt;
use rcsp_solvers::{Auto, Ids, Labeling, Lagrange, Query, RcspSolver, Status, Weight};

use crate::scenario::{Scenario, Twists, costs_within, same_costs};
use crate::support::{network, rng, town};

/// The arcs of a road that leads out of town, each of which costs more than any path within it.
const ROAD: u32 = 9000;

fn agrees<W: Weight>(seed: u64, most: i64, convert: fn(i64) -> W) {
    let (resources, mut rng) = (1 + seed as usize / 8 % 2, rng(seed));
    let mut arcs = town(seed, 9, resources, most);
    arcs.extend((80..80 + ROAD).map(|node| (node, node + 1, vec![200 * most; 1 + resources])));
    let twists = Twists {
        hills: [false; 2],
        ..Twists::of(seed)
    };
    let scenario = Scenario::new(seed, 81 + ROAD, arcs, most, twists, convert);
    let (source, limits) = (rng.random_range(0..81), vec![convert(most * 3); resources]);
    let fronts = scenario.fronts(source);
    let least = |node: usize| costs_within(&fronts[node], &limits).take(1);

    let solvers: [&dyn RcspSolver<Ids, W>; 2] = [&Labeling::new(), &Lagrange::new()];
    for (target, solver) in (0..81).step_by(4).zip(solvers.iter().cycle()) {
        let solution = solver
            .solve(&scenario.network, &scenario.query(source, target, &limits))
            .unwrap();
        assert!(matches!(
            solution.status(),
            Status::Optimal | Status::Infeasible
        ));
        assert_eq!(
            same_costs(solution.cost(), least(target as usize)),
            Ok(()),
            "seed {seed}"
        );
        assert!(
            solution.cost().is_none() || solution.counters().nodes_scanned < u64::from(ROAD) / 2
        );
    }

    let to_all = scenario
        .names
        .iter()
        .fold(Query::to_all(source.into()), |query, &name| {
            query.limit(name, limits[0])
        });
    let reached = Auto::new().reachable(&scenario.network, &to_all).unwrap();
    assert!(reached.keys().all(|node| node.index() < 81));
    for node in 0..81 {
        assert_eq!(
            same_costs(reached.get(&(node as u32).into()).copied(), least(node)),
            Ok(()),
            "seed {seed}"
        );
    }
}

#[test]
fn single_paths_and_range_maps() {
    for seed in 0..16 {
        agrees(seed, [100, 6, 1 << 30][seed as usize % 3], |value| value);
        agrees(seed, 12, |value| value as f64 / 10.0);
    }
}

#[test]
fn rules_that_the_optimum_obeys_keep_the_search_in_town() {
    let far = 81 + ROAD;
    let mut arcs = vec![
        (0, 1, vec![2, 2]),
        (1, 2, vec![2, 2]),
        (0, 3, vec![3, 3]),
        (3, 2, vec![3, 3]),
    ];
    arcs.extend((3..far).map(|node| (node, node + 1, vec![100, 100])));
    arcs.extend([
        (far + 1, far + 2, vec![-5, 1]),
        (far + 2, far + 1, vec![-5, 1]),
        (far + 2, 1, vec![-9, 1]),
    ]);
    let (network, plain) = (
        network(far + 3, &arcs),
        Query::new(0.into(), 2.into()).limit("a", 9),
    );
    let solve = |query| Labeling::new().solve(&network, &query).unwrap();
    for query in [
        plain.clone(),
        plain.clone().via(1.into()),
        plain.clone().at_least("a", 4),
    ] {
        let solution = solve(query);
        assert_eq!(
            (solution.status(), solution.cost()),
            (Status::Optimal, Some(4))
        );
        assert!(solution.counters().nodes_scanned < 100);
    }
    assert_eq!(solve(plain.clone().via(3.into())).cost(), Some(6));
    assert_eq!(solve(plain.clone().at_least("a", 5)).cost(), Some(6));
    assert_eq!(solve(plain.at_least("a", 7)).status(), Status::Infeasible);
    assert_eq!(
        solve(Query::new((far + 1).into(), 2.into())).cost(),
        Some(-12)
    );
}
