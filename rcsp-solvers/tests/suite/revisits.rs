//! Revisits with cycles that use nothing, against Bellman-Ford on (node, total) states.

use rand::RngExt;
use rcsp_solvers::{Auto, Error, Query, RcspSolver, Status, Window};

use crate::support::{Arc, builder, graph, network, rng};

/// Above every limit and window below.
const ENOUGH: usize = 14;
const ENDLESS: i64 = -1 << 40;

#[test]
fn unbounded_exactly_when_a_usable_cycle_pays_for_ever() {
    let mut seen = Vec::new();
    for seed in 0..1500 {
        let mut rng = rng(seed);
        let nodes = rng.random_range(2..6);
        let mut draw = |below: u32| rng.random_range(0..below);
        let arcs: Vec<Arc> = (0..2 * nodes)
            .map(|_| {
                (
                    draw(nodes),
                    draw(nodes),
                    vec![i64::from(draw(9)) - 3, draw(3).into()],
                )
            })
            .collect();
        let mut sometimes = |odds| (draw(odds) == 0).then(|| i64::from(draw(9)));
        let (most, least) = (sometimes(2), sometimes(3));
        let windows: Vec<_> = (0..nodes).map(|_| (sometimes(6), sometimes(5))).collect();

        let serve = |node: u32, total: i64| {
            let (earliest, latest) = windows[node as usize];
            Some(total.max(earliest.unwrap_or(0)))
                .filter(|&total| total <= latest.unwrap_or(99))
                .map(|total| (total as usize).min(ENOUGH))
        };
        let mut costs = vec![[None::<i64>; ENOUGH + 1]; nodes as usize];
        serve(0, 0)
            .into_iter()
            .for_each(|total| costs[0][total] = Some(0));
        let states = costs.len() * (ENOUGH + 1);
        for round in 0..2 * states {
            for ((tail, head, weights), total) in arcs
                .iter()
                .flat_map(|arc| (0..=ENOUGH).map(move |total| (arc, total)))
            {
                if let (Some(cost), Some(next)) = (
                    costs[*tail as usize][total],
                    serve(*head, total as i64 + weights[1]),
                ) {
                    let (cost, held) = (
                        if cost == ENDLESS {
                            cost
                        } else {
                            cost + weights[0]
                        },
                        &mut costs[*head as usize][next],
                    );
                    if held.is_none_or(|held| cost < held) {
                        *held = Some(if round < states { cost } else { ENDLESS });
                    }
                }
            }
        }

        let graph = graph(nodes, &arcs);
        let network = builder(&graph, &arcs)
            .window("a", |node| {
                Window::from_ends(windows[node.index()].0, windows[node.index()].1)
            })
            .build()
            .unwrap();
        let restrict = |query: Query<_, i64>| {
            let query = most
                .into_iter()
                .fold(query.allow_revisits(), |query, most| query.limit("a", most));
            least
                .into_iter()
                .fold(query, |query, least| query.at_least("a", least))
        };
        let all = Auto::new()
            .solve_to_all(&network, &restrict(Query::to_all(0.into())))
            .unwrap();
        for target in 1..nodes {
            let best = (least.unwrap_or(0)..=most.unwrap_or(ENOUGH as i64))
                .filter_map(|total| costs[target as usize][total as usize])
                .min();
            let expected = match best {
                None => (Status::Infeasible, None),
                Some(ENDLESS) => (Status::Unbounded, None),
                cost => (Status::Optimal, cost),
            };
            let query = restrict(Query::new(0.into(), target.into()));
            for solution in [
                Auto::new().solve(&network, &query),
                all.solution(target.into()),
            ]
            .map(Result::unwrap)
            {
                assert_eq!(
                    (solution.status(), solution.cost()),
                    expected,
                    "seed {seed} to {target}"
                );
            }
            for set in [
                Auto::new().k_cheapest(&network, &query, 3),
                Auto::new().pareto_front(&network, &query, &["a"]),
            ]
            .map(Result::unwrap)
            {
                assert_eq!(
                    (set.status(), set.paths().first().map(|path| path.cost())),
                    expected,
                    "seed {seed} to {target}"
                );
            }
            seen.push(expected.0);
        }
    }
    for status in [Status::Optimal, Status::Infeasible, Status::Unbounded] {
        assert!(seen.iter().filter(|&&other| other == status).count() > 100);
    }
}

#[test]
fn a_cycle_of_negative_amounts_is_refused_by_name() {
    let network = network(2, &[(0, 1, vec![1i64, -1]), (1, 0, vec![1, 0])]);
    let error = Auto::new()
        .solve(
            &network,
            &Query::new(0.into(), 1.into())
                .limit("a", 0)
                .allow_revisits(),
        )
        .unwrap_err();
    assert!(matches!(error, Error::Unsupported { .. }));
    assert!(
        error
            .to_string()
            .ends_with("does not support revisits together with negative amounts")
    );
}
