//! Overflow is an error only where it is proven to be in the answer.

use rcsp_solvers::{Auto, Error, Ids, Larac, Query, RcspSolver, RevTree, Status, Stop, Window};

use crate::support::{builder, graph, network};

#[test]
fn a_heuristic_whose_own_path_overflows_reports_what_it_knows() {
    // The cheap way to node 1 leaves room only for the way on that overflows. The optimum is 110.
    let arcs = [
        (0, 1, vec![60u8, 8]),
        (0, 1, vec![100, 5]),
        (0, 1, vec![250, 0]),
        (1, 2, vec![10, 5]),
        (1, 2, vec![250, 0]),
    ];
    let (network, query) = (
        network(3, &arcs),
        Query::new(0.into(), 2.into()).limit("a", 10),
    );
    assert_eq!(
        Auto::new().solve(&network, &query).unwrap().cost(),
        Some(110)
    );
    let solution = RevTree::new().solve(&network, &query).unwrap();
    assert_eq!(
        (solution.status(), solution.epsilon()),
        (Status::Unknown, None)
    );
    assert!((1..=110).contains(&solution.lower_bound().unwrap()));
    assert!(Larac::new().solve(&network, &query).unwrap().lower_bound() <= Some(110));
}

#[test]
fn a_cost_of_exactly_the_maximum_beats_one_that_overflows() {
    let arcs = [
        (0, 1, vec![200u8, 1]),
        (1, 2, vec![200, 1]),
        (0, 2, vec![255, 5]),
    ];
    let solvers: [&dyn RcspSolver<Ids, u8>; 3] = [&Auto::new(), &Larac::new(), &RevTree::new()];
    for solver in solvers {
        let solve = |limit| {
            let query = Query::new(0.into(), 2.into()).limit("a", limit);
            solver
                .solve(&network(3, &arcs), &query)
                .map(|found| found.cost())
        };
        assert_eq!(solve(5), Ok(Some(255)));
        assert!(matches!(solve(4), Err(Error::Overflow { .. })));
    }
}

#[test]
fn a_stopped_search_whose_best_path_overflows_reports_its_bound() {
    // Each step costs or uses its size. The path that uses nothing overflows; the optimum fits.
    let sizes = (0..40).map(|step| (1i64 << 58) + (1 << step));
    let steps = (0..)
        .zip(sizes)
        .map(|(at, size)| [(at, at + 1, vec![size, 0]), (at, at + 1, vec![0, size])]);
    let network = network(41, &steps.flatten().collect::<Vec<_>>());
    let query = Query::new(0.into(), 40.into()).limit("a", 41 << 57);
    let mut statuses = Vec::new();
    for bytes in [0, 1 << 12, 1 << 20] {
        let query = query.clone().memory_limit(bytes);
        let solution = Auto::new().solve(&network, &query).unwrap();
        assert_eq!(solution.stop(), Stop::MemoryLimit);
        statuses.push(solution.status());
    }
    assert_eq!(statuses[0], Status::Unknown);
}

#[test]
fn a_sum_that_nothing_bounds_is_left_out_if_it_does_not_fit() {
    let network = network(3, &[(0, 1, vec![1u8, 200, 3]), (1, 2, vec![1, 150, 4])]);
    let plain = Query::new(0.into(), 2.into());
    for query in [
        plain.clone(),
        plain.clone().each_at_least("a", 100).limit("b", 9),
    ] {
        let path = Auto::new()
            .solve(&network, &query)
            .unwrap()
            .into_path()
            .unwrap();
        assert_eq!(
            (path.total("a"), Vec::from_iter(path.totals())),
            (None, vec![("b", 7)])
        );
        assert_eq!(
            network.verify(&query, path.nodes(), path.edges()).as_ref(),
            Ok(&path)
        );
        let front = Auto::new()
            .pareto_front_within(&network, &query, &["b"], 0.5)
            .unwrap();
        assert_eq!(front.paths(), [path]);
    }
    let as_axis = Auto::new().pareto_front(&network, &plain, &["a"]);
    assert!(matches!(as_axis, Err(Error::Overflow { .. })));
    let bounded = Auto::new().solve(&network, &plain.at_least("a", 100));
    assert!(matches!(bounded, Err(Error::Overflow { .. })));
}

#[test]
fn a_path_that_does_not_belong_in_a_list_may_overflow() {
    // From either source to the one target. Node 2 is both, and its empty path comes first.
    let arcs = [(0, 1, vec![200u8, 1]), (1, 2, vec![200, 1])];
    let (network, auto) = (network(3, &arcs), Auto::new());
    let query = Query::new(0.into(), 2.into())
        .also_from(2.into())
        .allow_revisits();
    assert_eq!(
        auto.k_cheapest(&network, &query, 1).unwrap().lower_bound(),
        Some(0)
    );
    assert_eq!(
        auto.pareto_front(&network, &query, &["a"])
            .unwrap()
            .paths()
            .len(),
        1
    );
    assert!(matches!(
        auto.k_cheapest(&network, &query, 2),
        Err(Error::Overflow { .. })
    ));
}

#[test]
fn an_empty_path_that_overflows_is_not_below_a_threshold() {
    let arcs = [(0, 1, vec![1u8])];
    let graph = graph(2, &arcs);
    let opens_late = builder(&graph, &arcs).cost_window(|_| Window::new(250, 255));
    let network = opens_late.node_cost(|_| 10).build().unwrap();
    let listed = Auto::new().k_cheapest_below(&network, &Query::new(0.into(), 0.into()), 1, 99);
    assert_eq!(listed.unwrap().status(), Status::Infeasible);
}

#[test]
fn a_float_cost_may_fit_although_its_sum_from_the_target_does_not() {
    let big = 0.75 * f64::MAX;
    let line = [
        (0, 1, -big),
        (1, 2, -0.2 * big),
        (2, 3, big),
        (3, 4, big),
        (0, 4, big),
    ];
    let network = network(5, &line.map(|(tail, head, cost)| (tail, head, vec![cost])));
    let solution = Auto::new()
        .solve(&network, &Query::new(0.into(), 4.into()))
        .unwrap();
    assert_eq!(solution.path().unwrap().edges().len(), 4);
}

#[test]
fn the_greatest_float_is_an_amount_like_any_under_a_lower_limit() {
    let arcs = [
        (0, 1, vec![1.0, 1.0]),
        (1, 2, vec![-9.0, f64::MAX]),
        (0, 2, vec![0.0, 5.0]),
    ];
    let query = Query::new(0.into(), 2.into()).at_least("a", 3.0);
    let listed = Auto::new().k_cheapest_below(&network(3, &arcs), &query, 1, -1.0);
    assert_eq!(listed.unwrap().lower_bound(), Some(-8.0));
}

#[test]
fn a_total_that_overflows_downward_is_within_its_limit() {
    let amounts = [(0, f64::MIN), (1, f64::MIN), (2, f64::MAX)];
    let network = network(
        4,
        &amounts.map(|(at, amount)| (at, at + 1, vec![1.0, amount])),
    );
    let found = Auto::new().solve(&network, &Query::new(0.into(), 3.into()).limit("a", -1e300));
    assert!(matches!(found, Err(Error::Overflow { .. })));
}
