//! The memory limit covers the arrays that via nodes and fronts need beside their labels.

use rcsp_solvers::petgraph::graph::NodeIndex;
use rcsp_solvers::{Auto, Ids, Network, Query, RcspSolver, Status, Stop};

use crate::support::network;

const LIMIT: usize = 1 << 20;

/// The only tour passes all nodes, so a search needs one label for each. A tour has no relaxation that could
/// settle it first.
fn ring(nodes: u32) -> (Network<Ids, i64>, Query<NodeIndex, i64>) {
    let arc = |tail| (tail, (tail + 1) % nodes, vec![1, 1]);
    (
        network(nodes, &Vec::from_iter((0..nodes).map(arc))),
        Query::tour(0.into()),
    )
}

#[test]
fn the_columns_of_via_nodes_count() {
    // The search would end at the source, whose only arc is closed, before it has made a label.
    let (network, query) = ring(1000);
    let query = (1..200).fold(query.avoid_arc(0.into(), 1.into()), |query, node| {
        query.via(node.into())
    });
    let solve = |limit| Auto::new().solve(&network, &query.clone().memory_limit(limit));
    assert_eq!(solve(2 * LIMIT).unwrap().stop(), Stop::MemoryLimit);
    assert_eq!(solve(20 * LIMIT).unwrap().status(), Status::Infeasible);
}

#[test]
fn the_trees_of_via_nodes_in_order_count() {
    let (network, query) = ring(1000);
    let query = (1..200).fold(query.in_order(), |query, node| query.via(node.into()));
    let solve = |limit| Auto::new().solve(&network, &query.clone().memory_limit(limit));
    assert_eq!(solve(LIMIT).unwrap().stop(), Stop::MemoryLimit);
    assert_eq!(solve(2 * LIMIT).unwrap().cost(), Some(1000));
}

#[test]
fn the_trees_of_a_front_count() {
    // Three long ways between the same ends, none of which dominates another.
    let (length, target) = (1000, 1);
    let way = |(first, weights): (u32, [i64; 2])| {
        let nodes = Vec::from_iter([0].into_iter().chain(first..first + length).chain([target]));
        Vec::from_iter((nodes.windows(2)).map(|ends| (ends[0], ends[1], weights.to_vec())))
    };
    let ways = [(2, [1, 9]), (2 + length, [6, 6]), (2 + 2 * length, [9, 1])];
    let network = network(2 + 3 * length, &ways.map(way).concat());
    let front = |limit| {
        let query = Query::new(0.into(), target.into()).memory_limit(limit);
        Auto::new().pareto_front(&network, &query, &["a"]).unwrap()
    };
    assert_eq!(front(LIMIT).stop(), Stop::MemoryLimit);
    let whole = front(4 * LIMIT);
    assert_eq!((whole.status(), whole.paths().len()), (Status::Optimal, 3));
}
