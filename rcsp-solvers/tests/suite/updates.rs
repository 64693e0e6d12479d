//! Changing a network between solves, and keeping prepared values and answers.

use rcsp_solvers::{Auto, Error, Index, Prepared, Query, RcspSolver, RevTree};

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
