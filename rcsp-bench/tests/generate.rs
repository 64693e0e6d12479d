//! Generated networks and random queries.

use std::collections::HashSet;

use rcsp_bench::{Baseline, Case, Generated, Grid, RandomQueries, Waxman};
use rcsp_core::petgraph::graph::DiGraph;
use rcsp_core::petgraph::visit::EdgeRef;
use rcsp_core::{Network, Query, RcspSolver, Status};

fn csv(generated: &Generated) -> String {
    let mut bytes = Vec::new();
    generated.write_csv(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// Published seeds must keep their meaning, on every platform and in every release.
#[test]
fn a_seed_always_gives_the_same_network_and_queries() {
    let grid = Grid::new(2, 1).resources(2).generate().unwrap();
    assert_eq!(
        csv(&grid),
        "source,target,cost,r1,r2\n0,1,34,88,97\n1,0,13,23,73\n"
    );
    let waxman = Waxman::new(500, 3923).generate().unwrap();
    assert_eq!(csv(&waxman).lines().last(), Some("499,498,30834,19453"));
    let cases = RandomQueries::new(6)
        .draw(&waxman.network(), &["r1"])
        .unwrap();
    assert_eq!(
        cases[5].name(),
        "from NodeIndex(279) to NodeIndex(50), r1 <= 49690"
    );
    assert_ne!(
        csv(&grid),
        csv(&Grid::new(2, 1).resources(2).seed(2).generate().unwrap())
    );
}

#[test]
fn sparse_dense_and_complete_graphs_keep_their_seeds() {
    for (nodes, arcs, checksum) in [
        (400, 900, 8656904594),
        (40, 1500, 2268883534),
        (12, 132, 59603821),
    ] {
        let generated = Waxman::new(nodes, arcs).seed(3).generate().unwrap();
        let terms = generated.graph().edge_references().flat_map(|edge| {
            let ends = [edge.source(), edge.target()].map(|end| end.index() as i64);
            generated
                .weights(edge.id())
                .zip(ends)
                .map(|(weight, end)| weight * end)
        });
        assert_eq!(terms.sum::<i64>(), checksum);
    }
}

#[test]
fn a_waxman_graph_has_exactly_its_arcs_and_keeps_lambda_in_range() {
    for (nodes, arcs) in [(500, 3923), (300, 89700), (2, 1)] {
        let generated = Waxman::new(nodes, arcs).resources(2).generate().unwrap();
        let graph = generated.graph();
        let pairs = graph.edge_references().map(|e| (e.source(), e.target()));
        let distinct: HashSet<_> = pairs.filter(|(tail, head)| tail != head).collect();
        assert_eq!(graph.node_count(), nodes as usize);
        assert_eq!([graph.edge_count(), distinct.len()], [arcs as usize; 2]);
        for edge in graph.edge_indices() {
            let weights: Vec<_> = generated.weights(edge).collect();
            let range = 60 * weights[0]..=75 * weights[0];
            assert!(
                weights[1..]
                    .iter()
                    .all(|amount| range.contains(&(100 * amount)))
            );
        }
    }
}

#[test]
fn a_smaller_alpha_gives_shorter_arcs() {
    let length = |alpha| {
        let generated = Waxman::new(200, 600).alpha(alpha).generate().unwrap();
        let edges = generated.graph().edge_indices();
        edges
            .filter_map(|edge| generated.weights(edge).next())
            .sum::<i64>()
    };
    assert!(2 * length(0.05) < length(0.5));
}

#[test]
fn a_grid_joins_neighbours_both_ways() {
    let generated = Grid::new(4, 3).max_weight(2).generate().unwrap();
    let graph = generated.graph();
    assert_eq!((graph.node_count(), graph.edge_count()), (12, 34));
    for edge in graph.edge_references() {
        let (tail, head) = (edge.source().index(), edge.target().index());
        assert_eq!(
            (tail % 4).abs_diff(head % 4) + (tail / 4).abs_diff(head / 4),
            1
        );
    }
    let weights: HashSet<_> = graph
        .edge_indices()
        .flat_map(|e| generated.weights(e))
        .collect();
    assert_eq!(weights, HashSet::from([1, 2]));
}

#[test]
fn impossible_settings_are_errors_that_name_the_setting() {
    let refused = [
        (Waxman::new(1, 1).generate(), "at least 2 nodes"),
        (Waxman::new(3, 7).generate(), "from 1 to 6 arcs"),
        (Waxman::new(9, 9).alpha(f64::NAN).generate(), "alpha"),
        (Waxman::new(9, 9).lambda(0.7, 0.6).generate(), "lambda"),
        (Waxman::new(9, 9).resources(0).generate(), "resources"),
        (Grid::new(0, 5).generate(), "at least 2 nodes"),
        (Grid::new(u32::MAX, u32::MAX).generate(), "at most"),
        (Grid::new(3, 3).max_weight(0).generate(), "greatest weight"),
    ];
    for (result, words) in refused {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn tightness_runs_from_the_least_use_to_the_cheapest_paths_use() {
    let network = Grid::new(8, 8).max_weight(5).generate().unwrap().network();
    let cases = RandomQueries::new(60)
        .tightness([0.0, 0.5, 1.0])
        .draw(&network, &["r1"])
        .unwrap();
    for of_one_pair in cases.chunks(3) {
        let [least, middle, most] =
            [0, 1, 2].map(|at| of_one_pair[at].query().limits().next().unwrap().1);
        let solve = |limit| {
            let query = of_one_pair[0].query().clone().limit("r1", limit);
            Baseline::new().solve(&network, &query).unwrap()
        };
        assert_eq!(middle, (least + most) / 2);
        assert_eq!(solve(least).status(), Status::Optimal);
        assert_eq!(solve(least - 1).status(), Status::Infeasible);
        assert_eq!(solve(most).cost(), solve(i64::MAX).cost());
        assert_ne!(solve(most - 1).cost(), solve(most).cost());
    }
}

#[test]
fn given_queries_are_measured_on_the_same_scale() {
    let graph = DiGraph::<(), _>::from_edges([
        (0, 1, (1.0, 30.0)),
        (0, 1, (9.0, 10.0)),
        (1, 2, (1.0, 0.0)),
    ]);
    let builder = Network::builder(&graph, |e| e.weight().0).resource("r", |e| e.weight().1);
    let network = builder.node_amount("r", |_| 1.0).build().unwrap();
    let mut cases = [(0, 2, 18.0), (0, 2, 3.0), (1, 2, 5.0), (2, 0, 5.0)]
        .map(|(from, to, limit)| Case::new(Query::new(from.into(), to.into()).limit("r", limit)));
    Case::measure_tightness(&mut cases, &network);
    assert_eq!(
        cases.map(|case| case.tightness()),
        [Some(0.25), Some(-0.5), None, None]
    );
}

#[test]
fn queries_are_drawn_only_where_they_make_sense() {
    let draw = |arc: (u32, u32, i32), tightness, name| {
        let graph = DiGraph::<(), i32>::from_edges([(3, 3, 1), arc]);
        let network = Network::builder(&graph, |_| 1)
            .resource("r", |e| *e.weight())
            .build()
            .unwrap();
        let cases = RandomQueries::new(9)
            .tightness([tightness])
            .draw(&network, &[name]);
        cases.map_err(|error| error.to_string())
    };
    let cases = draw((2, 1, 5), 0.5, "r").unwrap();
    assert!(cases.iter().all(|case| case.query().source().index() == 2));
    assert!(
        draw((2, 2, 5), 0.5, "r")
            .unwrap_err()
            .contains("joined by a path")
    );
    let cases = draw((2, 1, -5), 0.5, "r").unwrap();
    assert!(
        cases
            .iter()
            .all(|case| case.query().limits().eq([("r", -5)]))
    );
    assert!(
        draw((2, 2, -5), 0.5, "r")
            .unwrap_err()
            .contains("`r` has a negative cycle")
    );
    assert!(
        draw((2, 1, 5), 1.5, "r")
            .unwrap_err()
            .contains("from 0 to 1")
    );
    assert!(
        draw((2, 1, 5), 0.5, "x")
            .unwrap_err()
            .contains("no resource named `x`")
    );
}
