//! A matrix against the textbook answer for each of its pairs.

use rand::RngExt;
use rcsp_solvers::petgraph::graph::NodeIndex;
use rcsp_solvers::{Auto, Error, LeastCost, Query, RcspSolver, RevTree, Solution, Status, Weight};

use crate::scenario::{Scenario, Twists, costs_within, same_costs};
use crate::support::{network, rng, town};

fn agrees<W: Weight>(seed: u64, most: i64, convert: fn(i64) -> W) {
    let (resources, mut rng) = (1 + seed as usize / 8 % 2, rng(seed));
    let scenario = Scenario::town(seed, 9, resources, most, convert);
    let [sources, targets] = [[9, 3], [3, 9]][seed as usize / 16 % 2]
        .map(|count| Vec::from_iter((0..count).map(|_| rng.random_range(0..81u32))));
    let fronts = Vec::from_iter(sources.iter().map(|&source| scenario.fronts(source)));
    let limits = vec![convert(most * 5 / 2); resources];
    let ids = |nodes: &[u32]| Vec::from_iter(nodes.iter().map(|&node| NodeIndex::from(node)));
    for prepared in scenario.prepared(seed) {
        let rules = |_| scenario.query(0, 0, &limits);
        let rows = prepared
            .solve_matrix(&ids(&sources), &ids(&targets), rules, |solution| solution)
            .unwrap();
        assert_eq!((rows.len(), rows[0].len()), (sources.len(), targets.len()));
        let cells = prepared
            .cost_matrix(&ids(&sources), &ids(&targets), rules)
            .unwrap();
        let cell = |solution: &Solution<_, _, _>| {
            solution
                .cost()
                .map_or(LeastCost::Infeasible, LeastCost::Optimal)
        };
        assert_eq!(
            cells.concat(),
            Vec::from_iter(rows.iter().flatten().map(cell))
        );
        for (row, fronts) in rows.iter().zip(&fronts) {
            for (solution, &target) in row.iter().zip(&targets) {
                assert!(matches!(
                    solution.status(),
                    Status::Optimal | Status::Infeasible
                ));
                let expected = costs_within(&fronts[target as usize], &limits).take(1);
                assert_eq!(same_costs(solution.cost(), expected), Ok(()), "seed {seed}");
            }
        }
    }
}

#[test]
fn each_pair_has_its_optimum() {
    for seed in 0..32 {
        agrees(seed, [100, 6, 1 << 30][seed as usize % 3], |value| value);
        if Twists::of(seed).hills == [false; 2] {
            agrees(seed, 12, |value| value as f64 / 10.0);
        }
    }
}

#[test]
fn it_shares_trees_either_way_round_and_any_solver_can_answer() {
    let network = network(400, &town(1, 20, 1, 100));
    let (few, many) = (
        [NodeIndex::new(210)],
        Vec::from_iter((0..400).step_by(7).map(NodeIndex::new)),
    );
    let limited = |query: Query<_, _>| query.limit("a", 450);
    let prepared = Auto::new().prepare(&network, &["a"]).unwrap();
    for (sources, targets) in [(&few[..], &many[..]), (&many, &few)] {
        let trees = prepared
            .solve_matrix(sources, targets, limited, |solution| {
                solution.counters().trees
            })
            .unwrap();
        assert!(trees.concat().iter().sum::<u64>() < 20, "{trees:?}");
    }

    let revtree = RevTree::new().prepare(&network, &["a"]).unwrap();
    let costs = revtree
        .solve_matrix(&few, &many, limited, |solution| solution.cost())
        .unwrap();
    let alone = many.iter().map(|&target| {
        revtree
            .solve(&limited(Query::new(few[0], target)))
            .unwrap()
            .cost()
    });
    assert_eq!(costs, [Vec::from_iter(alone)]);
    assert_eq!(
        prepared.solve_matrix(&few, &[], limited, drop),
        Ok(vec![vec![]])
    );
    assert!(matches!(
        prepared.solve_matrix(&few, &[NodeIndex::new(400)], limited, drop),
        Err(Error::UnknownNode { .. })
    ));
}
