//! A path is below a threshold exactly if the cost that the walk gives it is.

use rcsp_solvers::petgraph::graph::NodeIndex;
use rcsp_solvers::{
    Auto, Ids, Index, Labeling, Network, PathSet, Pricer, Query, RcspSolver, Status,
};

use crate::support::{Arc, builder, graph, network, town};

fn line(costs: &[f64]) -> Vec<Arc<f64>> {
    (0..)
        .zip(costs)
        .map(|(at, &cost)| (at, at + 1, vec![cost, 1.0]))
        .collect()
}

/// Asks in every way for up to `k` paths, and expects `count`.
#[track_caller]
fn expect(
    network: &Network<Ids, f64>,
    query: &Query<NodeIndex, f64>,
    (k, below): (usize, f64),
    count: usize,
) {
    let check = |set: PathSet<Ids, f64>| {
        let status = if count > 0 {
            Status::Optimal
        } else {
            Status::Infeasible
        };
        assert_eq!(
            (set.status(), set.paths().len()),
            (status, count),
            "below {below}"
        );
    };
    let solvers: [&dyn RcspSolver<Ids, f64>; 3] = [&Auto::new(), &Labeling::new(), &Index::new()];
    for solver in solvers {
        check(solver.k_cheapest_below(network, query, k, below).unwrap());
        check(
            solver
                .prepare(network, &["a"])
                .unwrap()
                .k_cheapest_below(query, k, below)
                .unwrap(),
        );
    }
    // It takes no turns.
    if let Ok(columns) = Pricer::new().columns(network, query, k, below) {
        assert_eq!(columns.paths().is_empty(), count == 0, "below {below}");
    }
}

#[test]
fn the_only_path_is_below_the_next_float_and_not_below_its_own_cost() {
    for costs in [
        [0.3, 0.6, 0.1, 0.4],
        [0.1, 0.1, 0.7, 0.3],
        [0.7, -0.3, 0.2, 0.1],
        [1e9, 0.3, -1e9, 0.6],
    ] {
        let (network, cost) = (network(5, &line(&costs)), costs.iter().sum::<f64>());
        let plain = Query::new(0.into(), 4.into());
        for query in [
            plain.clone().via(2.into()),
            plain.clone().at_least("a", 2.0),
            plain.clone().allow_revisits(),
            plain,
        ] {
            expect(&network, &query, (2, cost.next_up()), 1);
            expect(&network, &query, (2, cost), 0);
        }
    }
}

#[test]
fn paths_that_tie_with_the_threshold_hide_none_that_is_below_it() {
    // The same three costs in two orders, of which only one rounds down. The other has many twins.
    let (low, high) = ([0.6, 0.3, 0.1], [0.1, 0.3, 0.6]);
    assert!(low.iter().sum::<f64>() < 1.0 && high.iter().sum::<f64>() == 1.0);
    for twins in [1, 3, 5] {
        let mut arcs = vec![
            (0, 4, vec![low[0], 2.0]),
            (4, 5, vec![low[1], 2.0]),
            (5, 3, vec![low[2], 2.0]),
        ];
        (0..twins).for_each(|_| arcs.extend(line(&high)));
        for _ in 0..2 {
            expect(
                &network(6, &arcs),
                &Query::new(0.into(), 3.into()),
                (1, 1.0),
                1,
            );
            expect(
                &network(6, &arcs),
                &Query::new(0.into(), 3.into()).limit("a", 5.0),
                (1, 1.0),
                0,
            );
            arcs.reverse();
        }
    }
}

#[test]
fn a_turn_and_the_arc_after_it_are_added_one_by_one() {
    let arcs = line(&[0.6, 0.1]);
    let graph = graph(3, &arcs);
    let network = builder(&graph, &arcs)
        .turn_cost(|_, _, _| Some(0.3))
        .build()
        .unwrap();
    expect(&network, &Query::new(0.into(), 2.into()), (1, 1.0), 1);
}

#[test]
fn a_great_many_ties_with_the_threshold_are_not_listed() {
    // Each of 2^40 paths costs the same, and each uses another amount.
    let steps = (0..40)
        .flat_map(|at| [0.0, 2f64.powi(at as i32)].map(|amount| (at, at + 1, vec![0.1, amount])));
    let network = network(41, &Vec::from_iter(steps));
    let query = Query::new(0.into(), 40.into()).limit("a", 1e12);
    let cost = Auto::new().solve(&network, &query).unwrap().cost().unwrap();
    let prepared = Auto::new().prepare(&network, &["a"]).unwrap();
    for list in [
        Auto::new().k_cheapest_below(&network, &query, 3, cost),
        prepared.k_cheapest_below(&query, 3, cost),
    ] {
        let list = list.unwrap();
        assert_eq!(
            (list.status(), list.counters().labels_expanded < 200),
            (Status::Infeasible, true)
        );
    }
}

#[test]
fn on_a_prepared_grid_of_tenths_it_is_the_same_as_unprepared() {
    for seed in 0..30 {
        let tenths = |arc: &Arc| (arc.0, arc.1, vec![arc.2[0] as f64 / 10.0, 1.0]);
        let network = network(49, &Vec::from_iter(town(seed, 7, 1, 3).iter().map(tenths)));
        let query = Query::new(0.into(), 48.into());
        // Without shortcuts, this is the least cost to the last digit.
        let Some(least) = Labeling::new().solve(&network, &query).unwrap().cost() else {
            continue;
        };
        let prepared = Auto::new().prepare(&network, &[]).unwrap();
        let count = |below| {
            prepared
                .k_cheapest_below(&query, 1, below)
                .unwrap()
                .paths()
                .len()
        };
        assert_eq!([least, least.next_up()].map(count), [0, 1], "seed {seed}");
    }
}

#[test]
fn a_cost_that_an_arc_and_its_head_absorb_between_them_does_not_count() {
    let arcs = line(&[1.0, 700.0, -1e30]);
    let graph = graph(4, &arcs);
    let network = builder(&graph, &arcs)
        .node_cost(|node| [0.0, 0.0, 0.0, 1e30][node.index()])
        .build()
        .unwrap();
    expect(
        &network,
        &Query::new(0.into(), 3.into()).via(1.into()),
        (1, 0.5),
        1,
    );
}
