//! What the tests share.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rcsp_solvers::petgraph::visit::EdgeRef;
use rcsp_solvers::{Network, NetworkBuilder, Weight};

pub(crate) use rcsp_core::conformance::Graph;

/// Tail, head, and then the cost and the amounts of the resources `NAMES`.
pub(crate) type Arc<W = i64> = (u32, u32, Vec<W>);

pub(crate) const NAMES: [&str; 4] = ["a", "b", "c", "d"];

pub(crate) fn rng(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

pub(crate) fn graph<W>(nodes: u32, arcs: &[Arc<W>]) -> Graph {
    let mut graph = Graph::default();
    for _ in 0..nodes {
        graph.add_node(());
    }
    graph.extend_with_edges(arcs.iter().map(|arc| (arc.0, arc.1)));
    graph
}

pub(crate) fn builder<'a, W: Weight>(
    graph: &'a Graph,
    arcs: &'a [Arc<W>],
) -> NetworkBuilder<'a, Graph, W> {
    let costs = Network::builder(graph, |e| arcs[e.id().index()].2[0]);
    (1..arcs[0].2.len()).fold(costs, |builder, at| {
        builder.resource(NAMES[at - 1], move |e| arcs[e.id().index()].2[at])
    })
}

pub(crate) fn network<W: Weight>(nodes: u32, arcs: &[Arc<W>]) -> Network<Graph, W> {
    builder(&graph(nodes, arcs), arcs).build().unwrap()
}

/// A grid with holes, one-way streets and a few long roads.
pub(crate) fn town(seed: u64, side: u32, resources: usize, most: i64) -> Vec<Arc> {
    let mut rng = rng(seed);
    let mut arcs = Vec::new();
    for node in 0..side * side {
        let far = (
            rng.random_range(0..side * side),
            rng.random_ratio(1, 40),
            i64::from(side),
        );
        for (other, exists, length) in [
            (node + 1, node % side + 1 < side, 1),
            (node + side, node + side < side * side, 1),
            far,
        ] {
            let weights: Vec<i64> = (0..=resources)
                .map(|_| length * rng.random_range(0..most))
                .collect();
            let street = exists && rng.random_ratio(5, 6);
            arcs.extend(
                [(node, other), (other, node)]
                    .into_iter()
                    .filter(|_| street && rng.random_ratio(9, 10))
                    .map(|(u, v)| (u, v, weights.clone())),
            );
        }
    }
    arcs
}

pub(crate) fn no_worse<W: Weight>(a: &[W], b: &[W]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}
