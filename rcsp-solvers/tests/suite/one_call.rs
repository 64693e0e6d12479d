//! `constrained_shortest_path`, and the search from both ends that it shares with `Auto`.

use rand::RngExt;
use rcsp_solvers::petgraph::graph::{DiGraph, EdgeReference, NodeIndex, UnGraph};
use rcsp_solvers::petgraph::graphmap::UnGraphMap;
use rcsp_solvers::petgraph::stable_graph::StableDiGraph;
use rcsp_solvers::petgraph::visit::{EdgeFiltered, EdgeRef, NodeFiltered, Reversed};
use rcsp_solvers::{
    Auto, Error, Ids, Labeling, Network, Path, Query, RcspSolver, Weight, constrained_shortest_path,
};

use crate::support::{NAMES, fronts, network, no_worse, rng, town};

type Pairs<C, R> = DiGraph<(), (C, R)>;

fn call<C: Weight, R: Weight>(
    graph: &Pairs<C, R>,
    ends: [u32; 2],
    limit: R,
) -> Result<Option<Path<Ids, C, R>>, Error> {
    let [source, target] = ends.map(NodeIndex::from);
    constrained_shortest_path(
        graph,
        source,
        target,
        |e| e.weight().0,
        |e| e.weight().1,
        limit,
    )
}

#[test]
fn it_takes_any_graph_and_two_number_types() {
    let graph = UnGraphMap::<&str, (f64, u8)>::from_edges([
        ("a", "b", (0.5, 7)),
        ("b", "c", (0.25, 7)),
        ("a", "c", (2.0, 1)),
    ]);
    let ask =
        |target, limit| constrained_shortest_path(&graph, "c", target, |e| e.2.0, |e| e.2.1, limit);
    assert_eq!(ask("a", 14).unwrap().unwrap().nodes(), ["c", "b", "a"]);
    assert_eq!(ask("a", 13).unwrap().unwrap().cost(), 2.0);
    assert!(matches!(ask("z", 14), Err(Error::UnknownNode { .. })));
}

#[test]
fn a_path_borrows_neither_the_graph_nor_its_adaptor() {
    let mut links = StableDiGraph::<(), (u32, u32)>::from_edges([(0, 1, (1, 10)), (0, 1, (4, 10))]);
    let (a, b) = (0.into(), 1.into());
    let mut paths: Vec<Path<Ids, u32>> = Vec::new();
    for _ in 0..2 {
        let open = EdgeFiltered::from_fn(&links, |e| e.weight().1 >= 6);
        let back = constrained_shortest_path(Reversed(&open), b, a, |e| e.weight().0, |_| 1, 1);
        paths.extend(back.unwrap());
        links[paths[paths.len() - 1].edges()[0]].1 -= 6;
    }
    assert!(paths.iter().map(Path::cost).eq([1, 4]));
    let only_a = NodeFiltered::from_fn(&links, |node| node == a);
    let found = constrained_shortest_path(&only_a, a, b, |_| 1, |_| 1, 1);
    assert!(matches!(
        found,
        Err(Error::UnknownNode { role: "target", .. })
    ));
}

#[test]
fn each_direction_of_an_undirected_edge_has_its_own_weights() {
    let graph = UnGraph::<(), ()>::from_edges([(0, 1)]);
    let by_tail = |e: EdgeReference<'_, ()>| 1 + e.source().index();
    let cost = |from: u32| {
        let path =
            constrained_shortest_path(&graph, from.into(), (1 - from).into(), by_tail, by_tail, 9);
        path.unwrap().unwrap().cost()
    };
    assert_eq!([0, 1].map(cost), [1, 2]);
}

/// Bad, negative and extreme numbers, and a node to itself.
#[test]
fn it_answers_and_refuses_as_a_network_does() {
    fn compare<C: Weight, R: Weight>(costs: &[C], amounts: &[R]) {
        for seed in 0..3000 {
            let mut rng = rng(seed);
            // Most graphs have only the first few values, which are ordinary.
            let mut kinds = |all: usize| {
                rng.random_range(3..=2 * all)
                    .min(all)
                    .min(rng.random_range(3..=2 * all))
            };
            let kinds = [kinds(costs.len()), kinds(amounts.len())];
            let mut graph = Pairs::from_edges((0..rng.random_range(1..12)).map(|_| {
                let (cost, amount) = (rng.random_range(0..kinds[0]), rng.random_range(0..kinds[1]));
                (
                    rng.random_range(0..5),
                    rng.random_range(0..5),
                    (costs[cost], amounts[amount]),
                )
            }));
            graph.add_node(());
            let ends = [0, rng.random_range(0..5)];
            let limit = amounts[rng.random_range(0..amounts.len())];
            let built =
                Network::builder(&graph, |e| e.weight().0).resource("resource", |e| e.weight().1);
            let query = Query::new(ends[0].into(), ends[1].into()).limit("resource", limit);
            let wanted = built
                .build()
                .and_then(|own| Labeling::new().solve(&own, &query));
            let kind = |error| std::mem::discriminant(&error);
            let found = call(&graph, ends, limit).map(|path| path.map(|path| path.cost()));
            assert_eq!(
                found.map_err(kind),
                wanted.map(|own| own.cost()).map_err(kind),
                "seed {seed}"
            );
        }
    }
    let big = 1 << 60;
    compare(
        &[0i64, 1, 3, big, big + 1, i64::MAX, -2],
        &[0i64, 1, 2, big, big + 1, -1],
    );
    let floats = [
        0.1,
        0.2,
        0.3,
        0.6,
        -0.0,
        f64::MAX,
        -0.1,
        f64::INFINITY,
        f64::NAN,
        f64::NEG_INFINITY,
    ];
    compare(&[0.0, 1.0, 3.0, f64::MAX, -2.0, f64::NAN], &floats);
}

/// Networks large enough for the least open amounts to prune, with limits at each point of the front and just below.
#[test]
fn both_ends_agree_with_label_correcting() {
    for seed in 0..60 {
        let (side, resources) = (5 + seed as u32 % 3, 1 + seed as usize % 3);
        let (nodes, arcs) = (side * side, town(seed, side, resources, 20));
        let (network, fronts) = (network(nodes, &arcs), fronts(nodes, &arcs, side + 1));
        let mut graph = Pairs::from_edges(arcs.iter().map(|(u, v, w)| (*u, *v, (w[0], w[1]))));
        while graph.node_count() < nodes as usize {
            graph.add_node(());
        }
        for (target, front) in (0..).zip(&fronts) {
            for (point, less) in front
                .iter()
                .take(6)
                .flat_map(|point| [(point, 0), (point, 1)])
            {
                let limits = Vec::from_iter(point[1..].iter().map(|most| most - less));
                let within = front.iter().filter(|own| no_worse(&own[1..], &limits));
                let wanted = within.map(|own| own[0]).min();
                let query = Query::new((side + 1).into(), target.into());
                let query = NAMES
                    .iter()
                    .zip(&limits)
                    .fold(query, |query, (&name, &most)| query.limit(name, most));
                assert_eq!(
                    Auto::new().solve(&network, &query).unwrap().cost(),
                    wanted,
                    "seed {seed}"
                );
                if resources == 1 {
                    let path = call(&graph, [side + 1, target], limits[0]).unwrap();
                    assert_eq!(path.map(|path| path.cost()), wanted, "seed {seed}");
                }
            }
        }
    }
}
