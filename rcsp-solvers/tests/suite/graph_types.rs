//! Every graph type and every weight type is solved at least once.

use std::hash::Hash;

use ordered_float::{NotNan, OrderedFloat};
use rcsp_solvers::petgraph::csr::Csr;
use rcsp_solvers::petgraph::graphmap::GraphMap;
use rcsp_solvers::petgraph::matrix_graph::MatrixGraph;
use rcsp_solvers::petgraph::stable_graph::StableGraph;
use rcsp_solvers::petgraph::visit::{
    EdgeFiltered, EdgeRef, GraphBase, GraphProp, IntoEdges, IntoNodeIdentifiers, NodeFiltered,
    Reversed,
};
use rcsp_solvers::petgraph::{Directed, EdgeType, Graph, Undirected, adj};
use rcsp_solvers::{Auto, EdgeId, Error, IdsOf, Network, Query, RcspSolver, Weight};

use crate::support::network;

type Pair = (i64, i64);

/// From 1 to 4: over 2 for (2, 10), over 3 for (6, 4), and directly for (9, 1). Node 0 is spare.
const EDGES: [(u16, u16, Pair); 5] = [
    (1, 2, (1, 5)),
    (1, 3, (3, 2)),
    (1, 4, (9, 1)),
    (2, 4, (1, 5)),
    (3, 4, (3, 2)),
];

fn read<G>(graph: G) -> Network<IdsOf<G>, i64>
where
    G: IntoEdges<NodeId: Hash + Eq, EdgeId: Hash, EdgeWeight = Pair>
        + IntoNodeIdentifiers
        + GraphProp,
{
    Network::builder(graph, |e| e.weight().0)
        .resource("r", |e| e.weight().1)
        .build()
        .unwrap()
}

fn cost<G: GraphBase<NodeId: Hash + Eq>>(
    network: &Network<G, i64>,
    source: G::NodeId,
    target: G::NodeId,
) -> Option<i64> {
    let query = Query::new(source, target).limit("r", 5);
    let path = Auto::new().solve(network, &query).unwrap().into_path()?;
    Some(
        network
            .verify(&query, path.nodes(), path.edges())
            .unwrap()
            .cost(),
    )
}

/// Solves both ways, and checks that updates and avoided edges cover both directions of an undirected edge.
fn check<G>(graph: G, source: G::NodeId, target: G::NodeId)
where
    G: IntoEdges<NodeId: Hash + Eq, EdgeId: Hash + Eq + EdgeId<G::NodeId>, EdgeWeight = Pair>,
    G: IntoNodeIdentifiers + GraphProp,
{
    let mut network = read(graph);
    let both_ways = |network: &Network<IdsOf<G>, i64>, expected: i64| {
        assert_eq!(cost(network, source, target), Some(expected));
        assert_eq!(
            cost(network, target, source),
            (!G::EdgeType::is_directed()).then_some(expected)
        );
    };
    both_ways(&network, 6);
    let edge = Auto::new()
        .solve(&network, &Query::new(source, target).limit("r", 5))
        .unwrap()
        .path()
        .unwrap()
        .edges()[0];
    let avoiding = |from, to| {
        let query = Query::new(from, to).limit("r", 5).avoid_edges([edge]);
        Auto::new().solve(&network, &query).unwrap().cost()
    };
    assert_eq!(avoiding(source, target), Some(9));
    assert_eq!(
        avoiding(target, source),
        cost(&network, target, source).and(Some(9))
    );
    network.set_edge_cost(edge, 4).unwrap();
    both_ways(&network, 7);
    network.ban_edge(edge).unwrap();
    both_ways(&network, 9);
}

fn plain_types<Ty: EdgeType>() {
    check(
        &Graph::<(), Pair, Ty, u16>::from_edges(EDGES),
        1.into(),
        4.into(),
    );
    check(&GraphMap::<u16, Pair, Ty>::from_edges(EDGES), 1, 4);

    let mut stable = StableGraph::<(), Pair, Ty, u16>::from_edges(EDGES);
    stable.remove_node(0.into());
    check(&stable, 1.into(), 4.into());

    let mut matrix = MatrixGraph::<(), Pair, std::hash::RandomState, Ty>::from_edges(EDGES);
    matrix.remove_node(0.into());
    check(&matrix, 1.into(), 4.into());

    let mut csr = Csr::<(), Pair, Ty, u16>::with_nodes(5);
    assert!(
        EDGES
            .iter()
            .all(|&(u, v, weights)| csr.add_edge(u, v, weights))
    );
    check(&csr, 1, 4);
}

#[test]
fn directed_and_undirected_graphs() {
    plain_types::<Directed>();
    plain_types::<Undirected>();

    let mut list = adj::List::<Pair, u16>::new();
    let nodes = [(); 5].map(|()| list.add_node());
    for (u, v, weights) in EDGES {
        list.add_edge(u, v, weights);
    }
    check(&list, nodes[1], nodes[4]);

    let map = read(&GraphMap::<u16, Pair, Directed>::from_edges(EDGES));
    assert!(matches!(
        Auto::new().solve(&map, &Query::new(1, 77)),
        Err(Error::UnknownNode { role: "target", .. })
    ));
}

#[test]
fn adaptors() {
    let graph = Graph::<(), Pair, Directed, u16>::from_edges(EDGES);
    check(Reversed(&graph), 4.into(), 1.into());
    assert_eq!(
        cost(
            &read(&NodeFiltered::from_fn(&graph, |node| node.index() != 3)),
            1.into(),
            4.into()
        ),
        Some(9)
    );
    assert_eq!(
        cost(
            &read(&EdgeFiltered::from_fn(&graph, |edge| edge.weight().0 != 3)),
            1.into(),
            4.into()
        ),
        Some(9)
    );

    let matrix = MatrixGraph::<(), Pair>::from_edges(EDGES);
    check(Reversed(&matrix), 4.into(), 1.into());
    assert_eq!(
        cost(
            &read(&NodeFiltered::from_fn(Reversed(&matrix), |node| node
                .index()
                != 3)),
            4.into(),
            1.into()
        ),
        Some(9)
    );
}

#[test]
fn weight_types() {
    fn solve<W: Weight>() {
        let weight = |value| W::from_i64(value).unwrap();
        let arcs = EDGES
            .map(|(u, v, (cost, amount))| (u.into(), v.into(), vec![weight(cost), weight(amount)]));
        let query = Query::new(1.into(), 4.into()).limit("a", weight(5));
        assert_eq!(
            Auto::new()
                .solve(&network(5, &arcs), &query)
                .unwrap()
                .cost(),
            Some(weight(6))
        );
    }
    macro_rules! each {
        ($($weight:ty),*) => { $(solve::<$weight>();)* };
    }
    each!(
        u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, f32, f64
    );
    each!(
        OrderedFloat<f32>,
        OrderedFloat<f64>,
        NotNan<f32>,
        NotNan<f64>
    );
}

#[test]
fn closures_and_filters_see_a_reversed_matrix_in_the_direction_of_travel() {
    let matrix = MatrixGraph::<(), Pair>::from_edges(EDGES);
    let reversed = Reversed(&matrix);
    let by_ends = Network::builder(&reversed, |e| 10 * e.source().index() + e.target().index())
        .resource("r", |e| e.weight().1)
        .build()
        .unwrap();
    let found = Auto::new().solve(&by_ends, &Query::new(4.into(), 1.into()).limit("r", 1));
    let path = found.unwrap().into_path().unwrap();
    assert_eq!(
        (path.cost(), path.edges()),
        (41, &[(1.into(), 4.into())][..])
    );

    let not_into_three = EdgeFiltered::from_fn(reversed, |e| {
        e.target().index() != 3 || e.source().index() < 3
    });
    assert_eq!(cost(&read(&not_into_three), 4.into(), 1.into()), Some(9));
    let downward = EdgeFiltered::from_fn(reversed, |e| e.source() > e.target());
    assert_eq!(cost(&read(&downward), 4.into(), 1.into()), Some(6));
}

#[test]
fn an_undirected_edge_is_verified_by_its_ends_in_either_order() {
    fn accepts<Ty: EdgeType>() -> [bool; 3] {
        let edges = [(0, 1, (1, 1)), (1, 0, (1, 1)), (1, 2, (1, 1))];
        let map = read(&GraphMap::<u16, Pair, Ty>::from_edges(edges));
        let mut matrix = MatrixGraph::<(), Pair, std::hash::RandomState, Ty>::default();
        let nodes = [(); 3].map(|()| matrix.add_node(()));
        for (u, v, weights) in edges {
            matrix.update_edge(u.into(), v.into(), weights);
        }
        let (matrix, query) = (read(&matrix), Query::new(nodes[0], nodes[1]));
        [(0, 1), (1, 0), (1, 2)].map(|(u, v)| {
            let accepted = map.verify(&Query::new(0, 1), &[0, 1], &[(u, v)]).is_ok();
            assert_eq!(
                matrix
                    .verify(&query, &nodes[..2], &[(u.into(), v.into())])
                    .is_ok(),
                accepted
            );
            accepted
        })
    }
    assert_eq!(accepts::<Undirected>(), [true, true, false]);
    assert_eq!(accepts::<Directed>(), [true, false, false]);
}
