//! RevTree gives the paper's answers, and keeps its promises.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use rcsp_core::petgraph::graph::DiGraph;
use rcsp_core::{Ids, Network, Query, RcspSolver, Solution, Status};
use rcsp_revtree::RevTree;

type Arc = (u32, u32, (u32, u32));

fn solve(arcs: &[Arc], target: u32, limit: u32) -> Solution<Ids, u32> {
    let graph =
        DiGraph::<(), _>::from_edges(arcs.iter().copied().chain([(target, target, (0, 0))]));
    let network = Network::builder(&graph, |e| e.weight().0)
        .resource("r", |e| e.weight().1)
        .build()
        .unwrap();
    let query = Query::new(0.into(), target.into()).limit("r", limit);
    let solution = RevTree::new().solve(&network, &query).unwrap();
    let steered = RevTree::new()
        .prepare(&network, &["r"])
        .unwrap()
        .searcher()
        .solve(&query)
        .unwrap();
    assert_eq!(steered.cost(), solution.cost(), "{arcs:?} within {limit}");
    solution
}

/// The paper's prose, step by step, in O(n^2) and with nothing skipped.
fn by_the_paper(arcs: &[Arc], nodes: usize, limit: u32) -> Option<u32> {
    let mut pi = vec![u32::MAX / 2; nodes];
    pi[nodes - 1] = 0;
    for _ in 0..nodes {
        for &(v, u, (_, r)) in arcs {
            pi[v as usize] = pi[v as usize].min(r + pi[u as usize]);
        }
    }
    let (mut labels, mut done) = (vec![None; nodes], vec![false; nodes]);
    labels[0] = Some((0, 0));
    while let Some(((cost, used), v)) = (0..nodes)
        .filter(|&v| !done[v])
        .filter_map(|v| Some((labels[v]?, v)))
        .min()
    {
        done[v] = true;
        for &(_, u, (w, r)) in arcs.iter().filter(|arc| arc.0 as usize == v) {
            if used + r + pi[u as usize] <= limit
                && labels[u as usize].is_none_or(|held| (cost + w, used + r) < held)
            {
                labels[u as usize] = Some((cost + w, used + r));
            }
        }
    }
    labels[nodes - 1].map(|label| label.0)
}

#[test]
fn keeps_the_papers_answer_where_that_is_not_optimal() {
    // The cheap way to node 1 leaves no room for the cheap way on; the optimum is 4 + 1.
    let arcs = [
        (0, 1, (2, 5)),
        (0, 1, (4, 1)),
        (1, 2, (1, 5)),
        (1, 2, (8, 1)),
    ];
    let solution = solve(&arcs, 2, 6);
    assert_eq!(
        (solution.status(), solution.cost()),
        (Status::Feasible, Some(10))
    );
    assert_eq!(solution.epsilon(), Some(39.0));
    assert_eq!(solution.lower_bound(), Some(4));
    assert_eq!(solve(&arcs, 2, 10).status(), Status::Optimal);
}

#[test]
fn agrees_with_the_paper_in_any_edge_order() {
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(3);
    for _ in 0..2000 {
        let nodes = rng.random_range(3..25);
        let mut draw = |below| rng.random_range(0..below);
        let mut arcs: Vec<Arc> = (0..nodes * 4)
            .map(|_| (draw(nodes), draw(nodes), (draw(6), draw(6))))
            .collect();
        let limit = draw(15);
        let expected = by_the_paper(&arcs, nodes as usize, limit);
        arcs.shuffle(&mut rng);
        assert_eq!(
            solve(&arcs, nodes - 1, limit).cost(),
            expected,
            "{arcs:?} within {limit}"
        );
    }
}

#[test]
fn a_narrow_epsilon_holds() {
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(4);
    let mut not_optimal = 0;
    for _ in 0..2000 {
        // Two parallel arcs at each of six steps, with lambda between 0.5 and 1.
        let mut arc = |step| {
            let cost = rng.random_range(100..140);
            (
                step,
                step + 1,
                (cost, rng.random_range(cost / 2 + 1..=cost)),
            )
        };
        let arcs: Vec<Arc> = (0..12).map(|at| arc(at / 2)).collect();
        let limit = rng.random_range(480..560);
        let total = |choice: usize| {
            (0..6)
                .map(|step| arcs[2 * step + (choice >> step & 1)].2)
                .fold((0, 0), |a, b| (a.0 + b.0, a.1 + b.1))
        };
        let optimum = (0..64)
            .map(total)
            .filter(|total| total.1 <= limit)
            .map(|total| total.0)
            .min();
        let solution = solve(&arcs, 6, limit);
        assert_eq!(solution.cost().is_some(), optimum.is_some());
        if let (Some(cost), Some(optimum)) = (solution.cost(), optimum) {
            let epsilon = solution.epsilon().unwrap();
            assert!(epsilon < 1.0 && f64::from(cost) <= (1.0 + epsilon) * f64::from(optimum));
            assert!(solution.lower_bound().unwrap() <= optimum);
            not_optimal += usize::from(cost > optimum);
        }
    }
    assert!(not_optimal > 20);
}
