//! Float sums that differ by the order of their terms lose no path.

use rand::RngExt;
use rcsp_solvers::{Auto, Ids, Larac, Query, RcspSolver, RevTree, Status};

use crate::support::{Arc, network, rng};

#[test]
fn a_point_of_the_front_that_wins_by_the_last_bit_is_kept() {
    // From the source, the second way uses 0.6. From the target it adds up to what the first uses.
    let arcs = [
        (0, 3, [1.0, 0.3 + (0.2 + 0.1)]),
        (0, 1, [1.0, 0.3]),
        (1, 2, [1.0, 0.2]),
        (2, 3, [1.0, 0.1]),
    ];
    let network = network(4, &arcs.map(|(u, v, weights)| (u, v, weights.to_vec())));
    let front = Auto::new()
        .pareto_front(&network, &Query::new(0.into(), 3.into()), &["a"])
        .unwrap();
    let points: Vec<_> = front
        .iter()
        .map(|path| (path.cost(), path.total("a").unwrap()))
        .collect();
    assert_eq!(points, [(1.0, 0.6f64.next_up()), (3.0, 0.6)]);
}

#[test]
fn a_long_path_that_meets_its_limit_exactly_is_found() {
    let solvers: [&dyn RcspSolver<Ids, f32>; 3] = [&Auto::new(), &Larac::new(), &RevTree::new()];
    for seed in 0..40 {
        let mut rng = rng(seed);
        // After a large first amount, every small one is rounded. All are whole in the scaled weights.
        let amount = |at: u32| {
            if at == 0 {
                16_777_216.0
            } else {
                rng.random_range(1..6) as f32
            }
        };
        let amounts: Vec<f32> = (0..30).map(amount).collect();
        let arcs: Vec<Arc<f32>> = (0..)
            .zip(&amounts)
            .map(|(at, &amount)| (at, at + 1, vec![1.0, amount]))
            .collect();
        let (network, total) = (network(31, &arcs), amounts.iter().sum::<f32>());
        for solver in solvers {
            let prepared = solver.prepare(&network, &["a"]).unwrap();
            let solve = |limit| {
                prepared
                    .solve(&Query::new(0.into(), 30.into()).limit("a", limit))
                    .unwrap()
            };
            assert_eq!(
                solve(total).cost(),
                Some(30.0),
                "{}, seed {seed}",
                solver.name()
            );
            assert_eq!(solve(total.next_down()).status(), Status::Infeasible);
        }
    }
}
