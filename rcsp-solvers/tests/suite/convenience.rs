//! The short ways to ask: boxes and iterators.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use rcsp_solvers::{Auto, Error, Ids, Index, Network, Path, Query, RcspSolver, RevTree};

use crate::support::network;

fn two_ways() -> Network<Ids, i64> {
    network(
        3,
        &[
            (0, 1, vec![1, 9, 1]),
            (0, 1, vec![4, 2, 1]),
            (1, 2, vec![1, 3, 1]),
        ],
    )
}

#[test]
fn a_boxed_solver_is_a_solver() {
    fn ask(solver: impl RcspSolver<Ids, i64>) -> (String, Option<i64>, bool) {
        let (network, query) = (two_ways(), Query::new(0.into(), 2.into()).limit("a", 10));
        let cost = solver
            .prepare(&network, &["a"])
            .unwrap()
            .solve(&query)
            .unwrap()
            .cost();
        (
            solver.name().to_owned(),
            cost,
            solver.k_cheapest(&network, &query, 2).is_ok(),
        )
    }
    let chosen: Box<dyn RcspSolver<Ids, i64>> = Box::new(RevTree::new());
    assert_eq!(ask(chosen), ("revtree".to_owned(), Some(5), false));
    assert_eq!(
        ask(Box::new(Index::new())),
        ("index".to_owned(), Some(5), true)
    );
}

#[test]
fn a_prepared_network_answers_single_queries_from_many_threads() {
    let solvers: [&dyn RcspSolver<Ids, i64>; 2] = [&Auto::new(), &RevTree::new()];
    for solver in solvers {
        let prepared = &solver.prepare(&two_ways(), &["a"]).unwrap();
        let query = Query::new(0.into(), 2.into());
        std::thread::scope(|scope| {
            for (most, cost) in [(4, None), (10, Some(5)), (12, Some(2))] {
                let query = query.clone().limit("a", most);
                scope.spawn(move || {
                    (0..50).for_each(|_| assert_eq!(prepared.solve(&query).unwrap().cost(), cost))
                });
            }
        });
        assert!(matches!(
            prepared.solve(&query.limit("b", 9)),
            Err(Error::NotPrepared { .. })
        ));
    }
}

#[test]
fn a_path_set_iterates() {
    let query = Query::new(0.into(), 2.into());
    let front = Auto::new()
        .pareto_front(&two_ways(), &query, &["a"])
        .unwrap();
    assert!(front.iter().map(Path::cost).eq([2, 5]));
    assert!((&front).into_iter().eq(front.paths()));
    assert!(
        front
            .into_iter()
            .map(|path| path.total("a"))
            .eq([Some(12), Some(5)])
    );
}

#[test]
fn queries_are_equal_if_they_ask_the_same() {
    let (second, flag) = (Duration::from_secs(1), Arc::new(AtomicBool::new(false)));
    let query = Query::new(1, 1).limit("a", 1).limit("b", 2);
    assert_eq!(query, Query::new(1, 1).limit("b", 2).limit("a", 1));
    let others = [
        Query::new(1, 2).limit("a", 1).limit("b", 2),
        Query::tour(1).limit("a", 1).limit("b", 2),
        Query::new(1, 1).limit("a", 1),
        query.clone().limit("a", 2),
        query.clone().at_least("a", 1),
        query.clone().allow_revisits(),
        query.clone().time_limit(second),
        query.clone().memory_limit(9),
        query.clone().cancel_flag(Arc::clone(&flag)),
    ];
    for other in others {
        assert_ne!(query, other);
        assert_ne!(other, query);
        assert_eq!(other, other.clone());
    }
}
