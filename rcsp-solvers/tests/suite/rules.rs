//! Closures, thresholds, several ends, via nodes, turns and batteries: what they mean, and their errors.

use rand::RngExt;
use rcsp_solvers::internal::{BuilderExt, PreparedExt};
use rcsp_solvers::petgraph::graph::{EdgeIndex, NodeIndex};
use rcsp_solvers::search::{Outcome, Preprocessed, Problem, SearchFn};
use rcsp_solvers::{
    Auto, Error, Feature, Features, Ids, Index, Labeling, Network, Pricer, Query, RcspSolver,
    RevTree, Status, Technique, Violation, Window,
};

use crate::support::{Arc, builder, graph, network, rng};

fn query(source: u32, target: u32) -> Query<NodeIndex, i64> {
    Query::new(source.into(), target.into())
}

/// The road 0, 1, 2, with a spur from 1 to 3 and back, and a dear way from 0 straight to 2.
fn spur() -> Vec<Arc> {
    vec![
        (0, 1, vec![1, 6]),
        (1, 2, vec![1, 6]),
        (1, 3, vec![1, 1]),
        (3, 1, vec![1, -20]),
        (0, 2, vec![50, 3]),
    ]
}

fn nodes(network: &Network<Ids, i64>, query: &Query<NodeIndex, i64>) -> Option<Vec<usize>> {
    let path = Auto::new().solve(network, query).unwrap().into_path()?;
    Some(path.nodes().iter().map(|node| node.index()).collect())
}

/// No going straight on at node 1.
fn with_turns() -> Network<Ids, i64> {
    let (graph, arcs) = (graph(4, &spur()), spur());
    let cost =
        |from: NodeIndex, _, to: NodeIndex| ((from.index(), to.index()) != (0, 2)).then_some(2);
    builder(&graph, &arcs).turn_cost(cost).build().unwrap()
}

#[test]
fn a_charger_on_a_spur_needs_revisits() {
    let (network, query) = (network(4, &spur()), query(0, 2).battery("a", 10));
    assert_eq!(nodes(&network, &query), Some(vec![0, 2]));
    let path = Auto::new()
        .solve(&network, &query.allow_revisits())
        .unwrap()
        .into_path()
        .unwrap();
    // The charger fills the battery, and no more.
    assert_eq!((path.cost(), path.total("a")), (4, Some(6)));
}

#[test]
fn a_cost_can_be_what_a_battery_lacks() {
    let arcs = [
        (0, 1, vec![-9, -9]),
        (1, 2, vec![5, 5]),
        (0, 2, vec![3, 3]),
        (2, 3, vec![1, 1]),
        (3, 2, vec![-2, -2]),
    ];
    let network = builder(&graph(4, &arcs), &arcs)
        .clamp_cost()
        .build()
        .unwrap();
    let cost = |query| Auto::new().solve(&network, &query).unwrap().cost();
    assert_eq!(cost(query(0, 2).battery("a", 9)), Some(3));
    assert_eq!(cost(query(0, 2).battery("a", 9).allow_revisits()), Some(0));
    assert_eq!(cost(query(0, 2).battery("a", 3).allow_revisits()), Some(3));
}

/// The relaxation for negative cycles must know that a charger's window does not close below zero.
#[test]
fn a_relaxation_keeps_the_paths_through_chargers_with_windows() {
    for seed in 0..60 {
        let mut rng = rng(seed);
        let pairs = (0..8).flat_map(|tail| (0..8).map(move |head| (tail, head)));
        let arcs = Vec::from_iter(pairs.map(|(tail, head)| {
            (
                tail,
                head,
                vec![rng.random_range(-9..9), 1, rng.random_range(0..8)],
            )
        }));
        let is_charger = |node: NodeIndex| node.index() % 3 == 2;
        let network = builder(&graph(8, &arcs), &arcs)
            .node_amount("b", |node| if is_charger(node) { -20 } else { 0 })
            .window("b", |node| {
                Window::from_ends(None, is_charger(node).then_some(7))
            })
            .build()
            .unwrap();
        let query = query(0, 7).limit("a", 6).battery("b", 10);
        let [relaxed, plain] = [
            Labeling::new(),
            Labeling::new().without(Technique::Bidirectional),
        ]
        .map(|solver| solver.solve(&network, &query).unwrap().cost());
        assert_eq!(relaxed, plain, "seed {seed}");
    }
}

#[test]
fn a_way_round_needs_a_via_node_that_the_empty_path_misses() {
    let (network, home) = (network(4, &spur()), query(1, 1));
    assert_eq!(
        nodes(&network, &home.clone().via(1.into()).allow_revisits()),
        Some(vec![1])
    );
    assert_eq!(nodes(&network, &home.clone().via(3.into())), None);
    assert_eq!(
        nodes(&with_turns(), &home.clone().via(3.into())),
        Some(vec![1, 3, 1])
    );
    assert_eq!(
        nodes(&network, &home.via(3.into()).allow_revisits()),
        Some(vec![1, 3, 1])
    );
}

#[test]
fn a_negative_cycle_is_unbounded_only_where_the_rules_let_a_path_take_it() {
    let mut arcs = spur();
    arcs[3].2[0] = -5;
    let status = |query: Query<_, _>| {
        Auto::new()
            .solve(&network(4, &arcs), &query.allow_revisits())
            .unwrap()
            .status()
    };
    assert_eq!(status(query(0, 2).via(1.into())), Status::Unbounded);
    assert_eq!(status(query(2, 2).also_from(0.into())), Status::Unbounded);
    assert_eq!(status(query(0, 2).avoid_node(3.into())), Status::Optimal);
    assert_eq!(status(query(0, 1).via(2.into())), Status::Infeasible);
}

#[test]
fn many_via_nodes_take_few_labels() {
    const SIDE: u32 = 20;
    let beside = |node: u32| {
        [
            (node + 1, node % SIDE + 1 < SIDE),
            (node + SIDE, node + SIDE < SIDE * SIDE),
        ]
        .map(|(other, exists)| exists.then_some([node, other]))
    };
    let both_ways = |[a, b]: [u32; 2]| [(a, b, vec![1]), (b, a, vec![1])];
    let arcs = Vec::from_iter(
        (0..SIDE * SIDE)
            .flat_map(beside)
            .flatten()
            .flat_map(both_ways),
    );
    let network = network(SIDE * SIDE, &arcs);
    // More than the bound on subsets counts, on a diagonal from the target back to the source.
    let stops = (1..SIDE - 1)
        .rev()
        .map(|step| NodeIndex::from(step * (SIDE + 1)));
    let query = stops.fold(query(0, SIDE * SIDE - 1).allow_revisits(), Query::via);
    // In any order, one narrow beam passes over the stops. They have 262,144 subsets.
    for (query, cost, most) in [
        (query.clone(), 38, 25_000),
        (query.in_order(), 36 + 34 + 36, 5000),
    ] {
        let solution = Auto::new().solve(&network, &query).unwrap();
        assert_eq!(
            (solution.status(), solution.cost()),
            (Status::Optimal, Some(cost))
        );
        assert!(
            solution.counters().labels_created < most,
            "{:?}",
            solution.counters()
        );
    }
}

#[test]
fn updates_reach_a_network_with_turns_but_not_what_was_prepared() {
    let mut network = with_turns();
    let prepared = RevTree::new().prepare(&network, &[]).unwrap();
    let cost = |network: &_| RevTree::new().solve(network, &query(0, 2)).unwrap().cost();
    assert_eq!(nodes(&network, &query(0, 2)), Some(vec![0, 1, 3, 1, 2]));
    network.set_edge_cost(2.into(), 11).unwrap();
    assert_eq!(cost(&network), Some(20));
    network.ban_edge(3.into()).unwrap();
    assert_eq!(cost(&network), Some(50));
    assert_eq!(prepared.solve(&query(0, 2)).unwrap().cost(), Some(10));
}

#[test]
fn verify_names_the_rule_that_a_path_breaks() {
    let (plain, turns, any) = (network(4, &spur()), with_turns(), query(0, 2));
    let violation = |network: &Network<Ids, i64>, query: Query<_, _>, edges: &[u32]| {
        let heads = edges.iter().map(|&edge| spur()[edge as usize].1);
        let nodes = Vec::from_iter([0].into_iter().chain(heads).map(NodeIndex::from));
        match network.verify(
            &query,
            &nodes,
            &Vec::from_iter(edges.iter().copied().map(EdgeIndex::from)),
        ) {
            Err(Error::InvalidPath(violation)) => Some(violation),
            other => other.map(|_| None).unwrap(),
        }
    };
    let a = || "a".to_owned();
    for (query, expected) in [
        (
            any.clone().avoid_node(1.into()),
            Some(Violation::AvoidedNode(1)),
        ),
        (
            any.clone().avoid_arc(1.into(), 2.into()),
            Some(Violation::AvoidedArc(1)),
        ),
        (any.clone().avoid_arc(2.into(), 1.into()), None),
        (
            any.clone().each_at_most("a", 5),
            Some(Violation::BeyondThreshold(a(), 0)),
        ),
        (
            any.clone().each_at_least("a", 7),
            Some(Violation::BeyondThreshold(a(), 0)),
        ),
        (any.clone().each_at_least("a", 6).each_at_most("a", 6), None),
        (any.clone().via(3.into()), Some(Violation::MissesVia)),
        (any.clone().via(2.into()).via(1.into()), None),
        (
            any.clone().via(2.into()).via(1.into()).in_order(),
            Some(Violation::MissesVia),
        ),
        (
            any.clone().battery("a", 11),
            Some(Violation::RunsOut(a(), 2)),
        ),
        (query(3, 3).also_from(0.into()).also_to(2.into()), None),
        (
            query(3, 3).also_from(0.into()).also_to(1.into()),
            Some(Violation::WrongEnds),
        ),
        (
            query(3, 3).also_from(1.into()).also_to(2.into()),
            Some(Violation::WrongEnds),
        ),
    ] {
        assert_eq!(
            violation(&plain, query.clone(), &[0, 1]),
            expected,
            "{query:?}"
        );
    }
    assert_eq!(
        violation(&turns, any.clone(), &[0, 1]),
        Some(Violation::ForbiddenTurn(1))
    );
    assert_eq!(
        violation(&turns, any, &[0, 2, 3, 2, 3, 1]),
        Some(Violation::RepeatsArc)
    );
}

#[test]
fn bad_rules_are_errors() {
    let (network, any, far) = (network(4, &spur()), query(0, 2), NodeIndex::new(9));
    let message = |query| Auto::new().solve(&network, &query).unwrap_err().to_string();
    assert_eq!(
        message(any.clone().via(far)),
        "the via node is not in the network"
    );
    assert_eq!(
        message(any.clone().avoid_arc(0.into(), far)),
        "the node to avoid is not in the network"
    );
    assert_eq!(
        message(any.clone().also_to(far)),
        "the target is not in the network"
    );
    assert_eq!(
        message(any.clone().battery("a", -1)),
        "the capacity of the battery `a` is negative"
    );
    assert!(message(any.each_at_most("b", 1)).starts_with("there is no resource named `b`"));
    assert_eq!(
        message(Query::tour(0.into()).also_to(1.into())),
        "a tour must end where it starts"
    );

    let arcs = [(0, 1, vec![1.0, 1.0]), (1, 2, vec![1.0, 1.0])];
    let (graph, threshold) = (
        graph(3, &arcs),
        Query::new(0.into(), 2.into()).each_at_most("a", f64::NAN),
    );
    let error = builder(&graph, &arcs)
        .turn_amount("a", |_, _, _| f64::NAN)
        .build()
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "a is not a finite number on the turn from node 0 through node 1 to node 2"
    );
    let error = Auto::new()
        .solve(&builder(&graph, &arcs).build().unwrap(), &threshold)
        .unwrap_err();
    assert_eq!(error.to_string(), "a is not a finite number in the query");
}

#[test]
fn a_hub_with_too_many_turns_is_an_error() {
    let arcs =
        Vec::from_iter((1..12_000).flat_map(|leaf| [(0, leaf, vec![1]), (leaf, 0, vec![1])]));
    let error = builder(&graph(12_000, &arcs), &arcs)
        .turn_cost(|_, _, _| Some(0))
        .build()
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "the network has more than 2^27 turns, most of them at node 0"
    );
}

#[test]
fn what_cannot_be_solved_is_refused_by_name() {
    let (plain, via) = (network(4, &spur()), query(0, 2).via(1.into()));
    assert_eq!(
        RevTree::new().solve(&plain, &via),
        Err(Error::unsupported("revtree", Feature::ViaNodes))
    );
    assert_eq!(
        Pricer::new().cheapest(&with_turns(), &via),
        Err(Error::unsupported("pricer", Feature::Turns))
    );
    let error = Auto::new()
        .solve_to_all(&plain, &Query::to_all(0.into()).via(1.into()))
        .unwrap_err();
    assert_eq!(
        error,
        Error::unsupported_together("auto", Feature::ViaNodes, "paths to all targets")
    );
    let mut arcs = spur();
    (arcs[3].2[0], arcs[4].2[1]) = (-5, -1);
    let error = Auto::new()
        .solve(
            &network(4, &arcs),
            &query(0, 2).battery("a", 9).allow_revisits(),
        )
        .unwrap_err();
    assert!(
        error
            .to_string()
            .ends_with("revisits together with negative costs and a battery"),
        "{error}"
    );
}

/// Searches as `Auto` does, and checks that what it has preprocessed gets no other network.
#[derive(Clone)]
struct Wary(Features);

struct ArcsSeen(Vec<u32>);

impl RcspSolver<Ids, i64> for Wary {
    fn name(&self) -> &str {
        "wary"
    }

    fn supports(&self) -> Features {
        self.0
    }

    fn search(
        &self,
        network: &Network<Ids, i64>,
        problem: &Problem<'_, i64>,
    ) -> Result<Outcome<i64>, Error> {
        assert!(
            problem
                .features()
                .iter()
                .all(|feature| !Features::PLAIN.with_reductions().contains(feature))
        );
        let flat = network.flat();
        flat.arcs()
            .for_each(|arc| _ = (network.edge_id(arc), network.node_id(flat.head(arc))));
        Auto::new().search(network, problem)
    }

    fn preprocess<'a>(
        &self,
        network: &Network<Ids, i64>,
        _: &[usize],
    ) -> Result<Box<dyn Preprocessed<Ids, i64> + 'a>, Error> {
        Ok(Box::new(ArcsSeen(network.flat().arcs().collect())))
    }
}

impl Preprocessed<Ids, i64> for ArcsSeen {
    fn searcher(&self) -> SearchFn<'_, Ids, i64, i64> {
        Box::new(|network, problem| {
            assert!(problem.network().arcs().eq(self.0.iter().copied()));
            Auto::new().search(network, problem)
        })
    }
}

#[test]
fn an_outside_solver_gets_the_reductions_by_declaring_them() {
    let queries = [
        query(0, 2),
        query(0, 2).avoid_node(3.into()),
        query(0, 2).also_from(3.into()),
    ];
    for (network, costs) in [
        (network(4, &spur()), [2, 2, 2]),
        (with_turns(), [10, 50, 4]),
    ] {
        let prepared = Wary(Features::PLAIN.with_reductions())
            .prepare(&network, &[])
            .unwrap();
        assert_eq!(
            queries
                .each_ref()
                .map(|query| prepared.solve(query).unwrap().cost().unwrap()),
            costs
        );
    }
    let refusal = Wary(Features::PLAIN).solve(&network(4, &spur()), &queries[1]);
    assert_eq!(refusal, Err(Error::unsupported("wary", Feature::Closures)));
}

#[test]
fn an_avoided_edge_leaves_its_parallel_edges_open() {
    let arcs = [1, 2, 3].map(|cost| (0, 1, vec![cost, 1]));
    let network = network(2, &arcs);
    let first = Auto::new()
        .solve(&network, &query(0, 1))
        .unwrap()
        .into_path()
        .unwrap();
    let second = query(0, 1).avoid_edges(first.edges());
    let index = Index::new().prepare(&network, &["a"]).unwrap();
    assert_eq!(index.solve(&second).unwrap().cost(), Some(2));
    assert_eq!(
        network.verify(&second, first.nodes(), first.edges()),
        Err(Violation::AvoidedArc(0).into())
    );
    let unknown = query(0, 1).avoid_edges([EdgeIndex::<u32>::new(3)]);
    assert_eq!(index.solve(&unknown), Err(Error::UnknownEdge));
    let graph = graph(2, &arcs);
    let with_turns = builder(&graph, &arcs).turn_cost(|_, _, _| Some(1));
    let prepared = Auto::new()
        .prepare(&with_turns.build().unwrap(), &[])
        .unwrap();
    let on_line_graph = Auto::new().solve(prepared.searched().0, &second);
    assert!(matches!(on_line_graph, Err(Error::InvalidQuery { .. })));
    let of_another_type = query(0, 1).avoid_edges([(0.into(), 1.into())]);
    assert_eq!(index.solve(&of_another_type), Err(Error::UnknownEdge));
}
