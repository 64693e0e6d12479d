//! Beside a negative cycle, weights that the relaxation caps or holds apart must not cost a path.

use rcsp_solvers::petgraph::graph::NodeIndex;
use rcsp_solvers::{Auto, Ids, Network, Pricer, Query, RcspSolver, Status};

use crate::support::{Arc, builder, graph, network};

/// Nodes 1 and 2 lie on a negative cycle, and three ways lead on from them to node 4.
fn arcs(last: [f64; 3]) -> Vec<Arc<f64>> {
    let ends = [
        (0, 1),
        (0, 2),
        (1, 2),
        (2, 1),
        (2, 3),
        (1, 4),
        (2, 4),
        (3, 4),
    ];
    let costs = [1.0, 2.5, -2.0, -1.0, 0.5].into_iter().chain(last);
    ends.into_iter()
        .zip(costs)
        .map(|((tail, head), cost)| (tail, head, vec![cost, 1.0]))
        .collect()
}

fn costs(network: &Network<Ids, f64>, query: &Query<NodeIndex, f64>) -> Vec<f64> {
    let list = Auto::new().k_cheapest(network, query, 4).unwrap();
    let best = Pricer::new().cheapest(network, query).unwrap();
    assert_eq!(
        (list.status(), best.status()),
        (Status::Optimal, Status::Optimal)
    );
    assert_eq!(best.cost(), list.lower_bound());
    list.iter().map(|path| path.cost()).collect()
}

#[test]
fn every_way_to_the_target_may_be_far_dearer_than_all_other_arcs() {
    let network = network(5, &arcs([9e6, 7e6, 4e6]));
    let query = Query::new(0.into(), 4.into()).limit("a", 9.0);
    assert_eq!(
        costs(&network, &query),
        [4e6 - 0.5, 4e6 + 3.0, 7e6 - 1.0, 7e6 + 2.5]
    );
}

#[test]
fn the_cost_of_the_source_counts_once() {
    let arcs = arcs([3.0, 2.0, 1.0]);
    let graph = graph(5, &arcs);
    for own in [-40.0, 6.0, 40.0, 1e9] {
        let at_source = |node: NodeIndex| if node.index() == 0 { own } else { 0.0 };
        let network = builder(&graph, &arcs).node_cost(at_source).build().unwrap();
        let query = Query::new(0.into(), 4.into()).limit("a", 9.0);
        assert_eq!(
            costs(&network, &query),
            [0.5, 1.0, 4.0, 4.0].map(|cost| own + cost)
        );
        assert_eq!(
            costs(&network, &query.clone().via(1.into())),
            [0.5, 1.0, 4.0, 4.5].map(|cost| own + cost)
        );
        let columns = Pricer::new()
            .columns(&network, &query, 5, own + 0.75)
            .unwrap();
        assert_eq!(columns.paths().len(), 1);
    }
}
