//! What the tests share.

use std::collections::VecDeque;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rcsp_solvers::petgraph::visit::EdgeRef;
use rcsp_solvers::{Ids, Network, NetworkBuilder, Weight};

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
) -> NetworkBuilder<'a, &'a Graph, W> {
    let costs = Network::builder(graph, |e| arcs[e.id().index()].2[0]);
    (1..arcs[0].2.len()).fold(costs, |builder, at| {
        builder.resource(NAMES[at - 1], move |e| arcs[e.id().index()].2[at])
    })
}

pub(crate) fn network<W: Weight>(nodes: u32, arcs: &[Arc<W>]) -> Network<Ids, W> {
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

/// A town whose costs and amounts go together, as on roads, so that few shortcuts are needed.
pub(crate) fn roads(seed: u64, side: u32) -> Vec<Arc> {
    let like_roads = |(u, v, w): Arc| (u, v, vec![w[0] + 10, w[0] + 10 + w[1] / 8]);
    town(seed, side, 1, 100)
        .into_iter()
        .map(like_roads)
        .collect()
}

pub(crate) fn no_worse<W: Weight>(a: &[W], b: &[W]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

/// Every undominated total from node `source` to each node, by plain label correcting.
pub(crate) fn fronts<W: Weight>(nodes: u32, arcs: &[Arc<W>], source: u32) -> Vec<Vec<Vec<W>>> {
    let mut fronts = vec![Vec::new(); nodes as usize];
    let leaving: Vec<Vec<_>> = (0..nodes)
        .map(|node| arcs.iter().filter(|arc| arc.0 == node).collect())
        .collect();
    let mut open = VecDeque::from([(source, vec![W::zero(); arcs[0].2.len()])]);
    while let Some((node, totals)) = open.pop_front() {
        let front: &mut Vec<Vec<W>> = &mut fronts[node as usize];
        if !front.iter().any(|old| no_worse(old, &totals)) {
            front.retain(|old| !no_worse(&totals, old));
            open.extend(leaving[node as usize].iter().map(|arc| {
                (
                    arc.1,
                    totals.iter().zip(&arc.2).map(|(&a, &b)| a + b).collect(),
                )
            }));
            front.push(totals);
        }
    }
    fronts
}
