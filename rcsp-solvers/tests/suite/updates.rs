//! Changing a network between solves, and keeping prepared values and answers.

use rcsp_solvers::petgraph::graph::{EdgeReference, UnGraph};
use rcsp_solvers::petgraph::visit::{EdgeFiltered, EdgeRef};
use rcsp_solvers::{Auto, Error, Index, Network, Prepared, Query, RcspSolver, RevTree};

use crate::support::{Graph, network};

#[test]
fn updates_reach_new_solves_and_never_old_indexes() {
    struct Router(Prepared<'static, Graph, i64>);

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
