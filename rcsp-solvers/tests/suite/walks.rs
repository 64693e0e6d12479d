//! Rules that make a cycle pay, with revisits, against every walk that the final check accepts.

use rand::RngExt;
use rcsp_solvers::petgraph::graph::{EdgeIndex, NodeIndex};
use rcsp_solvers::{Auto, Ids, Labeling, Network, Path, Query, RcspSolver, Status, Window};

use crate::scenario::point;
use crate::support::{Arc, builder, graph, network, no_worse, rng};

const NODES: u32 = 5;
/// Each arc uses one unit of `a`, so this limit ends every walk.
const MOST_ARCS: usize = 6;

/// Every feasible walk from one of `sources`, cheapest first.
fn walks(
    network: &Network<Ids, i64>,
    arcs: &[Arc],
    sources: &[u32],
    query: &Query<NodeIndex, i64>,
) -> Vec<Path<Ids, i64>> {
    let mut open = Vec::from_iter(
        sources
            .iter()
            .map(|&source| (vec![NodeIndex::from(source)], Vec::new())),
    );
    let mut feasible = Vec::new();
    while let Some((nodes, edges)) = open.pop() {
        feasible.extend(network.verify(query, &nodes, &edges));
        for (edge, arc) in arcs.iter().enumerate() {
            if edges.len() < MOST_ARCS && nodes.last() == Some(&arc.0.into()) {
                let nodes = [&nodes[..], &[arc.1.into()]].concat();
                open.push((nodes, [&edges[..], &[EdgeIndex::new(edge)]].concat()));
            }
        }
    }
    feasible.sort_by_key(Path::cost);
    feasible
}

#[test]
fn walks_under_each_rule_are_those_of_enumeration() {
    let mut with_cycles = 0;
    for seed in 0..700 {
        let mut rng = rng(seed);
        let mut below = |count: u32| rng.random_range(0..count);
        let arc = |_| {
            (
                below(NODES),
                below(NODES),
                vec![below(9).into(), 1, below(6).into()],
            )
        };
        let arcs = Vec::from_iter((0..11).map(arc));
        let (node, other, amount) = (
            NodeIndex::from(below(NODES)),
            below(NODES),
            i64::from(below(9)),
        );
        let graph = graph(NODES, &arcs);
        let mut builder = builder(&graph, &arcs);
        let mut query = Query::new(0.into(), 1.into())
            .limit("a", MOST_ARCS as i64)
            .allow_revisits();
        let mut sources = vec![0];
        match seed % 7 {
            0 => query = query.at_least("b", 6 + amount),
            1 => query = query.via(node).via(other.into()).limit("b", 8 + amount),
            2 => query = query.via(node).via(other.into()).in_order(),
            3 => {
                builder = builder.node_amount("b", move |at| if at == node { -9 } else { 0 });
                query = query.battery("b", 3 + amount / 3);
            }
            4 => {
                builder = builder.cost_window(move |at| {
                    Window::from_ends((at == node).then_some(3 * amount), None)
                })
            }
            5 => query = query.also_to(other.into()).also_to(0.into()).via(node),
            _ => {
                sources.extend((other > 0).then_some(other));
                query = query
                    .also_from(other.into())
                    .also_to(node)
                    .at_least("b", amount);
            }
        }
        let network = builder.build().unwrap();
        let walks = walks(&network, &arcs, &sources, &query);
        let costs = Vec::from_iter(walks.iter().map(Path::cost).take(3));
        let repeats =
            |nodes: &[NodeIndex]| (1..nodes.len()).any(|at| nodes[..at].contains(&nodes[at]));
        with_cycles += usize::from(walks.first().is_some_and(|walk| repeats(walk.nodes())));

        let solvers: [&dyn RcspSolver<Ids, i64>; 2] = [&Auto::new(), &Labeling::new()];
        let prepared = solvers[seed as usize / 7 % 2]
            .prepare(&network, &["a", "b"])
            .unwrap();
        for solution in [prepared.solve(&query), Auto::new().solve(&network, &query)] {
            assert_eq!(
                solution.unwrap().cost(),
                costs.first().copied(),
                "seed {seed}"
            );
        }
        let listed = prepared.k_cheapest(&query, 3).unwrap();
        assert_eq!(
            Vec::from_iter(listed.iter().map(Path::cost)),
            costs,
            "seed {seed}"
        );

        let axes = |path: &Path<Ids, i64>| [point(path)[0], point(path)[2]];
        let mut front = Vec::from_iter(walks.iter().map(axes));
        front.sort_unstable();
        front.dedup_by(|later, kept| no_worse(kept, later));
        let found = prepared.pareto_front(&query, &["b"]).unwrap();
        assert_eq!(Vec::from_iter(found.iter().map(axes)), front, "seed {seed}");
    }
    assert!(with_cycles > 50, "{with_cycles}");
}

#[test]
fn laps_that_a_large_total_swallows_stay_within_the_limit() {
    // Each lap of the loop adds 1e-7 to 1.7e9, which leaves that as it is.
    let arcs = [
        (0, 1, vec![0.0, 1e-4, 0.0]),
        (0, 1, vec![1250.0, 0.0, 200.0]),
        (0, 1, vec![1000.0, 4e-5, 0.0]),
        (1, 1, vec![1.0, 1e-7, 1.0]),
        (1, 2, vec![0.0; 3]),
    ];
    let at_source = |node: NodeIndex| if node.index() == 0 { 1.7e9 } else { 0.0 };
    let network = builder(&graph(3, &arcs), &arcs)
        .node_amount("a", at_source)
        .build()
        .unwrap();
    let query = Query::new(0.into(), 2.into())
        .limit("a", 1.7e9 + 4e-5)
        .at_least("b", 200.0);
    let solution = Auto::new()
        .solve(&network, &query.allow_revisits())
        .unwrap();
    assert_eq!(
        (solution.status(), solution.cost()),
        (Status::Optimal, Some(1200.0))
    );
}

#[test]
fn laps_that_a_large_cost_swallows_stay_below_the_threshold() {
    let arcs = [
        (0, 1, vec![0.0, 10.0, 0.0]),
        (0, 1, vec![100.0, 0.0, 0.0]),
        (1, 1, vec![1.0, 0.0, 1.0]),
        (1, 2, vec![0.0; 3]),
    ];
    let large = 2f64.powi(53);
    let at_source = |node: NodeIndex| if node.index() == 0 { large } else { 0.0 };
    let network = builder(&graph(3, &arcs), &arcs)
        .node_cost(at_source)
        .build()
        .unwrap();
    let query = Query::new(0.into(), 2.into())
        .limit("a", 5.0)
        .at_least("b", 500.0);
    let listed = Auto::new().k_cheapest_below(&network, &query.allow_revisits(), 1, large + 102.0);
    assert_eq!(listed.unwrap().paths()[0].cost(), large + 100.0);
}

#[test]
fn preparing_refuses_nothing_for_a_cycle_that_no_path_reaches() {
    let arcs = [
        (0, 1, vec![-1, 1]),
        (1, 2, vec![1, 2]),
        (3, 4, vec![1, -3]),
        (4, 3, vec![1, 1]),
    ];
    let prepared = Auto::new().prepare(&network(5, &arcs), &["a"]).unwrap();
    let query = Query::new(0.into(), 2.into())
        .battery("a", 9)
        .allow_revisits();
    assert_eq!(prepared.solve(&query).unwrap().cost(), Some(0));
}

#[test]
fn a_way_round_can_beat_every_other_pair_of_ends() {
    let arcs = [(0, 1, vec![-3, 1]), (1, 0, vec![-3, 1]), (1, 2, vec![0, 1])];
    let prepared = Auto::new().prepare(&network(3, &arcs), &["a"]).unwrap();
    let query = Query::new(0.into(), 2.into())
        .also_to(0.into())
        .via(1.into());
    let solution = prepared.solve(&query.limit("a", 2).allow_revisits());
    assert_eq!(solution.unwrap().cost(), Some(-6));
}

/// A network in which `charger` takes 2 off the resource `a`.
fn with_charger(arcs: &[Arc], charger: usize) -> Network<Ids, i64> {
    let amount = move |node: NodeIndex| if node.index() == charger { -2 } else { 0 };
    builder(&graph(3, arcs), arcs)
        .node_amount("a", amount)
        .build()
        .unwrap()
}

#[test]
fn a_loop_at_a_charger_pays() {
    let arcs = [(0, 1, vec![0, 3]), (1, 1, vec![1, 0]), (1, 2, vec![0, 3])];
    // Enough other arcs for a trial bound to be tried on them.
    let arcs = [arcs.into(), vec![(0, 2, vec![3, 0]); 6]].concat();
    let query = Query::new(0.into(), 2.into())
        .battery("a", 3)
        .allow_revisits();
    let solution = Auto::new().solve(&with_charger(&arcs, 1), &query);
    assert_eq!(solution.unwrap().cost(), Some(1));
}

#[test]
fn a_front_against_a_battery_with_a_charger_is_not_that_of_its_sums() {
    // The cheaper way has the lower sum, but a full battery wastes what it gains at first.
    let arcs = [(0, 1, vec![0, -5]), (1, 2, vec![1, 6]), (0, 2, vec![2, 3])];
    let query = Query::new(0.into(), 2.into()).battery("a", 9);
    let front = Auto::new().pareto_front(&with_charger(&arcs, 2), &query, &["a"]);
    assert_eq!(
        Vec::from_iter(front.unwrap().iter().map(point)),
        [[1, 4], [2, 1]]
    );
}
