//! Changing a network between solves, and keeping prepared values and answers.

use rcsp_solvers::petgraph::graph::{EdgeIndex, EdgeReference, UnGraph};
use rcsp_solvers::petgraph::stable_graph::StableUnGraph;
use rcsp_solvers::petgraph::visit::{EdgeFiltered, EdgeRef, IntoEdgeReferences};
use rcsp_solvers::{Auto, Edge, Error, Ids, Index, Network, Prepared, Query, RcspSolver, RevTree};

use crate::support::network;

#[test]
fn updates_reach_new_solves_and_never_old_indexes() {
    struct Router(Prepared<'static, Ids, i64>);

    let mut network = network(
        3,
        &[
            (0, 1, vec![1i64, 1]),
            (1, 2, vec![1, 1]),
            (0, 2, vec![5, 1]),
        ],
    );
    let query = Query::new(0.into(), 2.into()).limit("a", 2);
    let router = Router(Index::new().prepare(&network, &["a"]).unwrap());
    let costs = |network: &_| {
        let fresh = Index::new().prepare(network, &["a"]).unwrap();
        assert_eq!(router.0.searcher().solve(&query).unwrap().cost(), Some(2));
        [
            Auto::new().solve(network, &query),
            fresh.searcher().solve(&query),
        ]
        .map(|solution| solution.unwrap().cost().unwrap())
    };

    network.set_node_cost(1.into(), 2).unwrap();
    assert_eq!(costs(&network), [4; 2]);
    network.set_edge_cost(0.into(), -9).unwrap();
    assert_eq!(costs(&network), [-6; 2]);
    network.ban_edge(1.into()).unwrap();
    assert_eq!(costs(&network), [5; 2]);
    assert!(matches!(
        RevTree::new().solve(&network, &query),
        Err(Error::Unsupported { .. })
    ));

    // Undoing the updates makes the problem plain again.
    network.unban_edge(1.into()).unwrap();
    network.set_edge_cost(0.into(), 2).unwrap();
    network.set_node_cost(1.into(), 0).unwrap();
    assert_eq!(
        RevTree::new().solve(&network, &query).unwrap().cost(),
        Some(3)
    );
    assert_eq!(network.ban_edge(9.into()), Err(Error::UnknownEdge));
}

#[test]
fn an_update_leaves_a_parallel_edge_alone_where_a_filter_makes_edges_one_way() {
    // The first lane leads only from node 0. The second leads only back, or both ways.
    let lanes = UnGraph::<(), u32>::from_edges([(0, 1, 3), (0, 1, 8)]);
    for second_is_two_way in [false, true] {
        let open = EdgeFiltered::from_fn(&lanes, |lane: EdgeReference<'_, u32>| {
            let is_second = lane.id().index() == 1;
            is_second == (lane.source().index() == 1) || (is_second && second_is_two_way)
        });
        let network: Network<_, u32> = Network::builder(&open, |e| *e.weight()).build().unwrap();
        let (mut banned, mut cheaper) = (network.clone(), network.clone());
        banned.ban_edge(0.into()).unwrap();
        cheaper.set_edge_cost(0.into(), 1).unwrap();
        let (out, back) = (
            Query::new(0.into(), 1.into()),
            Query::new(1.into(), 0.into()),
        );
        let costs =
            |network| [&out, &back].map(|query| Auto::new().solve(network, query).unwrap().cost());
        assert_eq!(costs(&banned), [second_is_two_way.then_some(8), Some(8)]);
        assert_eq!(costs(&cheaper), [Some(1), Some(8)]);
        assert!(
            network
                .verify(&back, &[1.into(), 0.into()], &[0.into()])
                .is_err()
        );
    }
}

#[test]
fn an_update_names_an_edge_by_its_id_and_its_ends() {
    let mut graph = StableUnGraph::<(), u32>::from_edges([(0, 1, 3), (1, 2, 3), (2, 0, 9)]);
    let builder = Network::builder(&graph, |e| *e.weight()).resource("hops", |_| 1u8);
    let mut network = builder.build().unwrap();
    let query = Query::new(2.into(), 0.into()).limit("hops", 2);
    let solve = |network: &_| Auto::new().solve(network, &query).unwrap();
    let ids = |network: &Network<_, _, _>| Vec::from_iter(network.edges().map(|edge| edge.id()));
    assert_eq!(ids(&network), [0, 1, 2].map(EdgeIndex::new));

    let path = solve(&network).into_path().unwrap();
    let dearer = network.updated("cost", path.edge_refs().map(|edge| (edge, 4.0)));
    assert_eq!(solve(&dearer.unwrap()).cost(), Some(8));
    let first = graph.edge_references().next().unwrap();
    network.set_edge_amount(first, "hops", 2).unwrap();
    assert_eq!(solve(&network).cost(), Some(9));

    // The new edge gets the id of the removed one.
    graph.remove_edge(2.into());
    let node = graph.add_node(());
    let id = graph.add_edge(0.into(), node, 1);
    let new = Edge::new(id, graph.edge_endpoints(id).unwrap());
    let refusal = network.updated("cost", [(new, 1)]).unwrap_err();
    assert!(refusal.to_string().contains("build the network again"));
    assert_eq!(network.set_edge_amount(new, "hops", 1), Err(refusal));
    network.remove_edge(id).unwrap();
    assert_eq!(network.unban_edge(id), Err(Error::UnknownEdge));
    assert_eq!(network.set_edge_cost(id, 1), Err(Error::UnknownEdge));
    assert_eq!((ids(&network).len(), solve(&network).cost()), (2, None));
}

#[test]
fn a_refused_update_changes_nothing() {
    let mut network = network(3, &[(0, 1, vec![1i64, 1]), (1, 2, vec![1, 1])]);
    let edges = Vec::from_iter(network.edges());
    let backward = Edge::new(edges[1].id(), (2.into(), 1.into()));
    let unknown = Edge::new(7.into(), (1.into(), 2.into()));
    for (column, edge, value, words) in [
        ("cost", edges[1], f64::NAN, "not a finite number"),
        ("a", edges[1], 1.5, "1.5 does not fit"),
        ("toll", edges[1], 1.0, "no resource named `toll`"),
        ("cost", backward, 1.0, "other ends"),
        ("a", unknown, 1.0, "not in the network"),
    ] {
        let refusal = network.update(column, [(edges[0], 5.0), (edge, value)]);
        assert!(refusal.unwrap_err().to_string().contains(words), "{words}");
        let query = Query::new(0.into(), 2.into()).limit("a", 2);
        assert_eq!(Auto::new().solve(&network, &query).unwrap().cost(), Some(2));
    }
}

#[test]
fn a_prepared_network_follows_updates_and_other_networks() {
    let old = network(2, &[(0, 1, vec![1i64, 1, 0]), (0, 1, vec![5, 1, 0])]);
    let other = network(2, &[(0, 1, vec![7i64, 1])]);
    let query = Query::new(0.into(), 1.into()).limit("a", 2);
    let first = Index::new().prepare(&old, &["a"]).unwrap();
    let slower = first.updated("a", old.edges().take(1).map(|edge| (edge, 3)));
    let moved = first.updated_to(&other);
    let cost = |prepared: Prepared<'_, _, _>| prepared.solve(&query).unwrap().cost().unwrap();
    assert_eq!(
        [slower.unwrap(), moved.unwrap(), first.clone()].map(cost),
        [5, 7, 1]
    );
    let lacking = first.updated_to(&network(2, &[(0, 1, vec![7])]));
    assert!(matches!(lacking, Err(Error::UnknownResource { .. })));
}
