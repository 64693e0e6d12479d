//! Bad input gives a typed error that names the cause.

use rcsp_solvers::{
    Auto, Error, Feature, Lagrange, Larac, Place, Query, RcspSolver, RevTree, Violation, Window,
};

use crate::support::{builder, graph, network};

#[test]
fn bad_weights_name_their_place() {
    let arcs = [(0, 1, vec![1.0, 1.0]), (2, 1, vec![1.0, f64::NAN])];
    let graph = graph(3, &arcs);
    let error = builder(&graph, &arcs).build().unwrap_err();
    assert_eq!(
        error.to_string(),
        "a is not a finite number on the edge from node 2 to node 1"
    );

    let arcs = [(0, 1, vec![1.0, 1.0]), (2, 1, vec![1.0, 1.0])];
    let nan_at_two = |node: rcsp_solvers::petgraph::graph::NodeIndex| {
        if node.index() == 2 { f64::NAN } else { 0.0 }
    };
    for builder in [
        builder(&graph, &arcs).node_cost(nan_at_two),
        builder(&graph, &arcs).window("a", |node| Window::new(0.0, nan_at_two(node))),
    ] {
        assert!(matches!(
            builder.build(),
            Err(Error::NotFinite {
                place: Place::Node(2),
                ..
            })
        ));
    }
    assert!(matches!(
        builder(&graph, &arcs).resource("a", |_| 0.0).build(),
        Err(Error::DuplicateResource { .. })
    ));
    assert!(matches!(
        builder(&graph, &arcs).node_amount("b", |_| 0.0).build(),
        Err(Error::UnknownResource { .. })
    ));

    let (network, query) = (network(3, &arcs), Query::new(0.into(), 1.into()));
    assert!(matches!(
        Auto::new().solve(&network, &query.clone().limit("a", f64::NAN)),
        Err(Error::NotFinite {
            place: Place::Query,
            ..
        })
    ));
    assert_eq!(
        Auto::new()
            .solve(&network, &query.limit("a", f64::INFINITY))
            .unwrap()
            .cost(),
        Some(1.0)
    );
}

#[test]
fn bad_queries_are_refused() {
    let (network, query) = (
        network(3, &[(0, 1, vec![i64::MAX, 1, -1]), (1, 2, vec![1, 1, 1])]),
        Query::new(0.into(), 1.into()),
    );
    let message = |query: Query<_, _>| Auto::new().solve(&network, &query).unwrap_err().to_string();
    assert_eq!(
        message(query.clone().limit("bb", 1)),
        "there is no resource named `bb`; did you mean `b`?"
    );
    assert_eq!(
        message(Query::new(0.into(), 7.into())),
        "the target is not in the network"
    );
    assert_eq!(
        message(Query::new(0.into(), 2.into())),
        "the path's total cost does not fit its number type"
    );
    assert_eq!(
        message(Query::to_all(0.into())),
        "the query has no target: pass it to `solve_to_all`"
    );
    assert!(matches!(
        Auto::new().k_cheapest(&network, &query, 0),
        Err(Error::InvalidQuery { .. })
    ));
    let prepared = Auto::new().prepare(&network, &["b"]).unwrap();
    assert!(matches!(
        prepared.searcher().solve(&query.clone().limit("a", 1)),
        Err(Error::NotPrepared { .. })
    ));

    let lacks = |error: Option<Error>, lacked| {
        assert!(matches!(error, Some(Error::Unsupported { feature, .. }) if feature == lacked))
    };
    lacks(
        Larac::new().k_cheapest(&network, &query, 2).err(),
        Feature::KCheapest,
    );
    lacks(
        Lagrange::new()
            .solve(&network, &query.clone().at_least("a", 1))
            .err(),
        Feature::LowerLimits,
    );
    lacks(
        Lagrange::new()
            .solve(&network, &Query::tour(0.into()))
            .err(),
        Feature::Tours,
    );
    lacks(
        RevTree::new().pareto_front(&network, &query, &["a"]).err(),
        Feature::ParetoFront,
    );
}

#[test]
fn verify_names_the_rule_that_a_path_breaks() {
    let arcs = [
        (0, 1, vec![1i64, 2]),
        (1, 0, vec![1, 2]),
        (1, 2, vec![1, 2]),
        (0, 3, vec![1, 2]),
        (3, 2, vec![1, 2]),
        (0, 2, vec![1, 20]),
    ];
    let graph = graph(4, &arcs);
    let network = builder(&graph, &arcs)
        .end_only(|node| node.index() == 3)
        .window("a", |_| Window::new(0, 10))
        .build()
        .unwrap();
    let query = Query::new(0.into(), 2.into());
    let broken = |query: &Query<_, _>, nodes: &[u32], edges: &[u32]| {
        let (nodes, edges): (Vec<_>, Vec<_>) = (
            nodes.iter().map(|&n| n.into()).collect(),
            edges.iter().map(|&e| e.into()).collect(),
        );
        network
            .verify(query, &nodes, &edges)
            .err()
            .map(|error| match error {
                Error::InvalidPath(violation) => violation,
                other => panic!("{other}"),
            })
    };
    assert_eq!(broken(&query, &[0, 1, 2], &[0, 2]), None);
    assert_eq!(broken(&query, &[], &[]), Some(Violation::WrongEnds));
    assert_eq!(broken(&query, &[0, 1], &[0]), Some(Violation::WrongEnds));
    assert_eq!(
        broken(&query, &[0, 1, 2], &[0, 4]),
        Some(Violation::BrokenAt(1))
    );
    assert_eq!(
        broken(&query, &[0, 1, 0, 1, 2], &[0, 1, 0, 2]),
        Some(Violation::RepeatsNode)
    );
    assert_eq!(
        broken(&query, &[0, 3, 2], &[3, 4]),
        Some(Violation::CrossesEndOnly(1))
    );
    assert_eq!(
        broken(&query, &[0, 2], &[5]),
        Some(Violation::Late("a".into(), 1))
    );
    assert_eq!(
        broken(&query.clone().limit("a", 3), &[0, 1, 2], &[0, 2]),
        Some(Violation::AboveLimit("a".into()))
    );
    assert_eq!(
        broken(&query.at_least("a", 5), &[0, 1, 2], &[0, 2]),
        Some(Violation::BelowLimit("a".into()))
    );
}
