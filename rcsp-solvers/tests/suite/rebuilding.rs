//! Networks on graphs that change, and their columns for thresholds.

use rand::RngExt;
use rcsp_solvers::petgraph::stable_graph::StableDiGraph;
use rcsp_solvers::petgraph::visit::EdgeFiltered;
use rcsp_solvers::{Auto, Error, Ids, Index, Network, NetworkBuilder, Query, RcspSolver, Window};

use crate::support::rng;

type Links = StableDiGraph<(), [f64; 3]>;

fn builder(links: &Links) -> NetworkBuilder<'_, &Links, f64> {
    Network::builder(links, |e| e.weight()[0])
        .attribute("free", |e| e.weight()[2])
        .resource("delay", |e| e.weight()[1])
}

#[test]
fn a_rebuilt_network_is_as_a_new_one_and_its_clones_stay() {
    let (mut rng, mut links) = (
        rng(1),
        Links::from_edges([0, 2, 4].map(|at| (at, at + 1, [1.0; 3]))),
    );
    let mut network = builder(&links).build().unwrap();
    let query = Query::new(0.into(), 1.into()).limit("delay", 14.0);
    let query = query.each_at_least("free", 2.0);
    let cost = |network: &Network<Ids, f64>| Auto::new().solve(network, &query).unwrap().cost();
    let mut paths = 0;
    for round in 0..300 {
        let kept = (round % 3 == 0).then(|| (network.clone(), cost(&network)));
        if let Some(edge) = links.edge_indices().next() {
            network.remove_edge(edge).unwrap();
        }
        links.retain_edges(|_, _| rng.random_ratio(5, 6));
        if round % 7 == 0 {
            links.retain_nodes(|_, node| node.index() < 2 || rng.random_ratio(4, 5));
            links.add_node(());
        }
        let nodes = Vec::from_iter(links.node_indices());
        for _ in 0..4 {
            let [tail, head] = [(); 2].map(|()| nodes[rng.random_range(0..nodes.len())]);
            links.add_edge(tail, head, [(); 3].map(|()| rng.random_range(0..9).into()));
        }
        builder(&links).rebuild(&mut network).unwrap();
        let new = builder(&links).build().unwrap();
        assert!(network.edges().eq(new.edges()));
        assert_eq!(cost(&network), cost(&new), "round {round}");
        assert!(kept.is_none_or(|(old, before)| cost(&old) == before));
        paths += u32::from(cost(&new).is_some());
    }
    assert!(paths > 100);

    let before = cost(&network);
    links.add_edge(0.into(), 1.into(), [0.0, f64::NAN, 9.0]);
    assert!(matches!(
        builder(&links).rebuild(&mut network),
        Err(Error::NotFinite { .. })
    ));
    assert_eq!(cost(&network), before);
}

#[test]
fn a_network_on_an_adaptor_has_the_type_of_one_on_the_graph() {
    let mut links = Links::from_edges([(0, 1, [1.0, 0.0, 0.0]), (0, 1, [4.0, 0.0, 9.0])]);
    let open = EdgeFiltered::from_fn(&links, |e| e.weight()[2] > 0.0);
    let filtered = Network::builder(&open, |e| e.weight()[0]).build();
    let networks = [filtered.unwrap(), builder(&links).build().unwrap()];
    links.clear();
    let solver: Box<dyn RcspSolver<Ids, f64>> = Box::new(Auto::new());
    let cost = |network| {
        solver
            .solve(&network, &Query::new(0.into(), 1.into()))
            .unwrap()
            .cost()
    };
    assert_eq!(networks.map(cost), [Some(4.0), Some(1.0)]);
    assert_eq!(
        format!("{solver:?}"),
        format!("RcspSolver({:?})", Auto::new().name())
    );
}

#[test]
fn an_attribute_serves_thresholds_and_has_no_total() {
    let links = Links::from_edges([(0, 1, [1.0, 2.0, -5.0]), (0, 1, [4.0, 3.0, 9.0])]);
    let (network, query) = (
        builder(&links).build().unwrap(),
        Query::new(0.into(), 1.into()),
    );
    let wide = query.clone().each_at_least("free", 6.0);
    let indexed = Index::new().prepare(&network, &["delay"]).unwrap();
    for solution in [Auto::new().solve(&network, &wide), indexed.solve(&wide)] {
        assert_eq!(
            solution.unwrap().to_string(),
            "optimal, cost 4, delay 3, 1 edge"
        );
    }
    let solve = |query| Auto::new().solve(&network, &query).err();
    let errors = [
        solve(query.clone().limit("free", 9.0)),
        solve(query.clone().at_least("free", 9.0)),
        solve(query.clone().battery("free", 9.0)),
        Auto::new().pareto_front(&network, &query, &["free"]).err(),
        builder(&links)
            .window("free", |_| Window::new(0.0, 1.0))
            .build()
            .err(),
        builder(&links)
            .turn_amount("free", |_, _, _| 1.0)
            .build()
            .err(),
    ];
    for error in errors {
        assert!(matches!(error, Some(Error::NotSummed { .. })), "{error:?}");
    }
}
