//! Each condition in rcsp-labeling's `soundness.rs`, on networks that take several passes: complete,
//! full of negative cycles, and small enough to enumerate.

use rand::RngExt;
use rcsp_solvers::petgraph::graph::{EdgeIndex, NodeIndex};
use rcsp_solvers::{
    CustomResource, Ids, Labeling, Network, Query, RcspSolver, Step, Technique, Weight, Window,
};

use crate::support::{Arc, builder, graph, rng};

const NODES: u32 = 7;
/// These reach cases that take hundreds of seeds to meet: waiting that spoils a backward pass, and
/// labels on the edge of a bucket.
const RARE_SEEDS: [u64; 3] = [229, 302, 364];

/// What a problem has beside negative costs and a limit.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Extra {
    Nothing,
    SecondLimit,
    LowerLimit,
    CostWindows,
    Revisits,
    Custom,
    /// No cost is negative, so only the custom resource can make a cycle pay.
    CustomAlone,
    /// A spur at each node, whose two costs swallow any float sum.
    Spur,
}

/// A checksum of the edges in their order, which must end at 1. Only equal states can be compared.
#[derive(Clone)]
struct Checksum;

fn checksum(sum: usize, edge: &EdgeIndex) -> usize {
    (2 * sum + edge.index()) % 5
}

impl CustomResource<Ids> for Checksum {
    type State = usize;

    fn start(&self, _: NodeIndex) -> Option<usize> {
        Some(0)
    }

    fn extend(&self, sum: &usize, step: Step<Ids>) -> Option<usize> {
        Some(checksum(*sum, &step.edge()))
    }

    fn dominates(&self, a: &usize, b: &usize) -> bool {
        a == b
    }

    fn accepts(&self, sum: &usize) -> bool {
        *sum == 1
    }
}

type Problem<W> = (Vec<Arc<W>>, Network<Ids, W>, Query<NodeIndex, W>);

/// Costs are `cost(whole number)`, and amounts `amount(whole number)`.
fn problem<W: Weight>(
    seed: u64,
    extra: Extra,
    [cost, amount]: [&dyn Fn(i64) -> W; 2],
) -> Problem<W> {
    let mut rng = rng(seed);
    let mut draw = |low: i64, high: i64| rng.random_range(low..high);
    let (cheapest, least) = (
        if extra == Extra::CustomAlone { 0 } else { -9 },
        if extra == Extra::Revisits { 4 } else { 1 },
    );
    let pairs = (0..NODES).flat_map(|u| (0..NODES).map(move |v| (u, v)));
    // The way out pays and the way back is dear, so forward labels are negative and backward ones not.
    let arc = |(u, v)| {
        let at_depot = 150 * i64::from(v == 0) - 60 * i64::from(u == 0 && cheapest < 0);
        (
            u,
            v,
            vec![
                cost(draw(cheapest, 9) + at_depot),
                amount(draw(least, 7)),
                amount(draw(0, 5)),
            ],
        )
    };
    let mut arcs: Vec<Arc<W>> = pairs.filter(|(u, v)| u != v).map(arc).collect();
    for node in (1..NODES).filter(|_| extra == Extra::Spur) {
        let huge = 1e6 / W::EPSILON;
        let spur = [(node, NODES + node, huge), (NODES + node, node, -huge)];
        arcs.extend(spur.map(|(u, v, cost)| {
            (
                u,
                v,
                vec![W::round_down(cost), amount(i64::from(u == node)), W::zero()],
            )
        }));
    }
    let windows: Vec<_> = (0..2 * NODES)
        .map(|_| Some(cost(draw(-80, -60))).filter(|_| extra == Extra::CostWindows))
        .collect();
    let graph = graph(2 * NODES, &arcs);
    let network =
        builder(&graph, &arcs).cost_window(|node| Window::from_ends(windows[node.index()], None));
    let most = draw(14, 21);
    let query = Query::tour(0.into()).limit("a", amount(most));
    let query = match extra {
        Extra::SecondLimit => query.limit("b", amount(draw(5, 10))),
        Extra::LowerLimit => query.at_least("b", amount(draw(9, 15))),
        Extra::Revisits => query.allow_revisits(),
        _ => query,
    };
    let network = network.build().unwrap();
    (arcs, network, query)
}

/// The costs of all feasible tours, cheapest first.
fn enumerate<W: Weight>(
    arcs: &[Arc<W>],
    network: &Network<Ids, W>,
    query: &Query<NodeIndex, W>,
    custom: bool,
) -> Vec<W> {
    let (_, most) = query.limits().next().unwrap();
    let (mut open, mut costs) = (
        vec![(vec![NodeIndex::new(0)], Vec::new(), W::zero())],
        Vec::new(),
    );
    while let Some((nodes, edges, used)) = open.pop() {
        for (edge, (tail, head, weights)) in arcs.iter().enumerate() {
            let (head, used) = (NodeIndex::from(*head), used + weights[1]);
            let is_new = query.allows_revisits() || !nodes[1..].contains(&head);
            if nodes.last() != Some(&(*tail).into()) || used > most || !is_new {
                continue;
            }
            let longer = (
                [&nodes[..], &[head]].concat(),
                [&edges[..], &[EdgeIndex::new(edge)]].concat(),
                used,
            );
            if head == nodes[0] && (!custom || longer.1.iter().fold(0, checksum) == 1) {
                costs.extend(
                    network
                        .verify(query, &longer.0, &longer.1)
                        .map(|path| path.cost()),
                );
            }
            open.extend((head != nodes[0] || query.allows_revisits()).then_some(longer));
        }
    }
    costs.sort_by(|a, b| a.partial_cmp(b).unwrap());
    costs
}

/// Costs must be exact in `W`.
fn agree<W: Weight>(seeds: u64, extra: Extra, weights: [&dyn Fn(i64) -> W; 2]) {
    for seed in (0..seeds).chain(RARE_SEEDS) {
        let (arcs, network, query) = problem(seed, extra, weights);
        let custom = matches!(extra, Extra::Custom | Extra::CustomAlone);
        let costs = enumerate(&arcs, &network, &query, custom);
        // Local search would hide a pass that loses the optimum, so it is off for most seeds.
        let solver = match seed % 4 {
            0 => Labeling::new(),
            _ => Labeling::new().without(Technique::Completion),
        };
        let solver: Box<dyn RcspSolver<Ids, W>> = if custom {
            Box::new(solver.with_resource(Checksum))
        } else {
            Box::new(solver)
        };
        for k in [1, 3] {
            let found = solver.k_cheapest(&network, &query, k).unwrap();
            let found: Vec<W> = found.iter().map(|path| path.cost()).collect();
            assert_eq!(found, costs[..k.min(costs.len())], "{extra:?}, seed {seed}");
        }
        let front = solver.pareto_front(&network, &query, &["a"]).unwrap();
        let first = front.iter().next().map(|path| path.cost());
        assert_eq!(first, costs.first().copied(), "{extra:?}, seed {seed}");
    }
}

#[test]
fn each_feature_keeps_the_passes_exact() {
    use Extra::*;
    for extra in [
        SecondLimit,
        LowerLimit,
        CostWindows,
        Revisits,
        Custom,
        CustomAlone,
    ] {
        agree(40, extra, [&|cost| cost, &|amount| amount]);
    }
}

#[test]
fn so_do_costs_that_a_double_cannot_tell_apart() {
    // Each arc earns 2^54, so the longest tours win and differ only in the last bits.
    agree(
        30,
        Extra::Nothing,
        [&|cost| cost - (1 << 54), &|amount| amount],
    );
}

#[test]
fn so_do_amounts_that_share_buckets_or_round() {
    agree(
        60,
        Extra::Nothing,
        [&|cost| cost, &|amount| {
            amount * 1000 + amount * amount % 7 - 2
        }],
    );
    agree(
        60,
        Extra::Nothing,
        [&|cost| cost as f32, &|amount| amount as f32 * 0.1],
    );
}

#[test]
fn so_does_a_spur_that_swallows_the_cost() {
    agree(
        60,
        Extra::Spur,
        [&|cost| cost as f32, &|amount| amount as f32],
    );
}
