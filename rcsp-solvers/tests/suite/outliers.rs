//! A float weight on an arc that no feasible path can use changes no answer, however large it is.
//!
//! All other weights here are small whole numbers, so their sums are exact and answers must be equal.

use ordered_float::OrderedFloat;
use rand::RngExt;
use rcsp_solvers::petgraph::graph::NodeIndex;
use rcsp_solvers::{Auto, Ids, PathSet, Query, RcspSolver, Status, Technique, Weight};

use crate::support::{Arc, network, rng};

type Answer = (Status, Vec<f64>);

/// The status and the costs of each kind of answer, on `arcs` as weights of type `W`.
fn answers<W: Weight>(nodes: u32, arcs: &[Arc<f64>], query: &Query<NodeIndex, W>) -> Vec<Answer> {
    let convert = |weights: &[f64]| {
        weights
            .iter()
            .map(|&weight| W::round_down(weight))
            .collect()
    };
    let arcs: Vec<Arc<W>> = arcs.iter().map(|(u, v, w)| (*u, *v, convert(w))).collect();
    // Local search would hide a pass that loses the optimum.
    let (network, solver) = (
        network(nodes, &arcs),
        Auto::new().without(Technique::Completion),
    );
    let costs = |set: PathSet<Ids, W>| {
        let costs = set.paths().iter().map(|path| path.cost().approx());
        (set.status(), costs.collect())
    };
    let best = solver.solve(&network, query).unwrap();
    let threshold = W::round_down(best.cost().map_or(0.0, W::approx) + 1.5);
    vec![
        (
            best.status(),
            best.cost().map(W::approx).into_iter().collect(),
        ),
        costs(solver.k_cheapest(&network, query, 4).unwrap()),
        costs(
            solver
                .k_cheapest_below(&network, query, 3, threshold)
                .unwrap(),
        ),
        costs(solver.pareto_front(&network, query, &["a"]).unwrap()),
    ]
}

#[test]
fn a_huge_reward_beyond_the_limit_does_not_hide_the_cheaper_label() {
    // Node 2 is reached for 7 directly, and for 3 over node 1.
    let arcs = [
        (0, 2, vec![7.0, 1.0]),
        (0, 1, vec![11.0, 0.0]),
        (1, 2, vec![-8.0, 1.0]),
        (2, 3, vec![1.0, 1.0]),
        (2, 3, vec![-1e10, 9.0]),
    ];
    let expected = [vec![4.0], vec![4.0, 8.0], vec![4.0], vec![4.0]];
    assert_eq!(
        answers(4, &arcs, &Query::new(0.into(), 3.into()).limit("a", 5f32)),
        expected.map(|costs| (Status::Optimal, costs))
    );
}

#[test]
fn a_cycle_is_negative_by_its_own_weights_alone() {
    let query = Query::new(0.into(), 3.into()).allow_revisits();
    let status = |cycle: [f64; 2], way_out: f64, elsewhere: f64| {
        let arcs = [
            (0, 1, 2.0),
            (1, 2, cycle[0]),
            (2, 1, cycle[1]),
            (1, 3, way_out),
            (0, 3, elsewhere),
        ];
        let arcs = arcs.map(|(u, v, cost)| (u, v, vec![cost as f32]));
        Auto::new()
            .solve(&network(4, &arcs), &query)
            .unwrap()
            .status()
    };
    for (way_out, elsewhere) in [(1.0, 1e9), (1.0, -1e30), (1e9, 5.0), (-1e30, 5.0)] {
        assert_eq!(status([2.0, -3.0], way_out, elsewhere), Status::Unbounded);
        assert_eq!(status([3.0, -3.0], way_out, elsewhere), Status::Optimal);
    }
}

#[test]
fn a_cycle_that_is_zero_but_for_rounding_is_a_tie() {
    // Whether a lap seems to gain depends on the cost before it.
    for before in [0.0, 0.1, 0.7, 3.3, 100.1] {
        let arcs = [
            (0, 1, before),
            (1, 2, 0.3),
            (2, 3, -0.1),
            (3, 1, -0.2),
            (1, 4, 1.0),
            (0, 4, 999.0),
        ];
        let network = network(5, &arcs.map(|(u, v, cost)| (u, v, vec![cost])));
        let query = Query::new(0.into(), 4.into()).allow_revisits();
        let found = Auto::new().k_cheapest(&network, &query, 12).unwrap();
        assert_eq!((found.status(), found.paths().len()), (Status::Optimal, 12));
        assert!(
            found
                .iter()
                .all(|path| f64::abs(path.cost() - before - 1.0) < 1e-9)
        );
    }
}

/// Adds two nodes and arcs of cost `outlier`, in one of four ways that let no feasible path in.
fn with_outlier(
    arcs: &[Arc<f64>],
    nodes: u32,
    [u, v]: [u32; 2],
    way: u64,
    outlier: f64,
) -> Vec<Arc<f64>> {
    let (x, y) = (nodes, nodes + 1);
    let added = match way {
        // Beyond one limit.
        0 => vec![(u, v, [outlier, 99.0, 0.0])],
        // Beyond one limit or the other, though neither alone rules it out.
        1 => vec![
            (u, x, [0.0, 99.0, 0.0]),
            (u, x, [0.0, 0.0, 99.0]),
            (x, v, [outlier, 0.0, 0.0]),
        ],
        // On a spur, which repeats a node. The sum there swallows the label's own cost.
        2 => vec![
            (u, x, [outlier, 1.0, 0.0]),
            (x, y, [-outlier, 0.0, 0.0]),
            (y, u, [0.0, 0.0, 0.0]),
        ],
        // Out of reach.
        _ => vec![(x, v, [outlier, 0.0, 0.0])],
    };
    let added = added.into_iter().map(|(u, v, w)| (u, v, w.to_vec()));
    arcs.iter().cloned().chain(added).collect()
}

fn outliers_change_nothing<W: Weight>(seed: u64) -> Status {
    let mut rng = rng(seed);
    let (revisits, tour) = (seed.is_multiple_of(3), seed % 3 == 1);
    let (nodes, count) = if revisits { (5, 10) } else { (8, 36) };
    let cheapest = [0, -2, -7][rng.random_range(0..3)];
    let arc = |_| {
        let weights = [cheapest..9, i32::from(!revisits)..3, 0..2];
        let weights = weights.map(|range| rng.random_range(range).into()).to_vec();
        (
            rng.random_range(0..nodes),
            rng.random_range(0..nodes),
            weights,
        )
    };
    let arcs: Vec<Arc<f64>> = (0..count).map(arc).collect();
    let query = if tour {
        Query::tour(0.into())
    } else {
        Query::new(0.into(), (nodes - 1).into())
    };
    let query = if revisits {
        query.allow_revisits()
    } else {
        query
    };
    let query = query
        .limit("a", W::round_down(9.0))
        .limit("b", W::round_down(4.0));
    let expected = answers(nodes + 2, &arcs, &query);
    for way in (0..4).filter(|&way| way != 2 || !revisits) {
        let ends = [rng.random_range(1..nodes - 1), rng.random_range(0..nodes)];
        let outlier = [-3.0, -1e9, -1e20, 1e20][rng.random_range(0..4)] / W::EPSILON;
        let arcs = with_outlier(&arcs, nodes, ends, way, outlier);
        assert_eq!(
            answers(nodes + 2, &arcs, &query),
            expected,
            "seed {seed}, way {way}"
        );
    }
    expected[0].0
}

#[test]
fn paths_tours_and_walks_keep_every_kind_of_answer() {
    let mut seen: Vec<Status> = (0..300).map(outliers_change_nothing::<f64>).collect();
    seen.extend((300..600).map(outliers_change_nothing::<OrderedFloat<f32>>));
    for status in [Status::Optimal, Status::Infeasible, Status::Unbounded] {
        assert!(seen.contains(&status), "no problem is {status}");
    }
}

#[test]
fn an_outlier_beyond_the_limit_does_not_blind_the_search() {
    let (side, mut rng) = (30, rng(5));
    let mut arcs: Vec<Arc<f64>> = Vec::new();
    for node in 0..side * side {
        for other in [node + 1, node + side]
            .into_iter()
            .filter(|&other| other < side * side)
        {
            let weights = vec![
                rng.random_range(1..99).into(),
                rng.random_range(1..99).into(),
            ];
            arcs.extend([(node, other, weights.clone()), (other, node, weights)]);
        }
    }
    let query = Query::new(0.into(), (side * side - 15).into()).limit("a", 1500.0);
    let mut solve = |reward: f64| {
        arcs.push((400, 401, vec![reward, 9999.0]));
        let solution = Auto::new()
            .solve(&network(side * side, &arcs), &query)
            .unwrap();
        (
            solution.status(),
            solution.cost(),
            solution.counters().labels_created,
        )
    };
    let (small, huge) = (solve(-1e-9), solve(-1e300));
    assert_eq!((small.0, small.1), (Status::Optimal, huge.1));
    assert!(huge.2 <= 10 * small.2, "{huge:?} against {small:?}");
}
