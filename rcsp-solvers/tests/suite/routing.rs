//! Small vehicle routing networks with windows, a load and prices, and all their routes by enumeration.

use rand::RngExt;
use rcsp_solvers::petgraph::graph::{EdgeIndex, NodeIndex};
use rcsp_solvers::{Ids, Network, Path, Query, Weight, Window};

use crate::support::{Arc, builder, graph, rng};

pub(crate) const NODES: u32 = 7;

pub(crate) struct Routing<W: Weight> {
    arcs: Vec<Arc<W>>,
    pub(crate) network: Network<Ids, W>,
    pub(crate) query: Query<NodeIndex, W>,
}

impl<W: Weight> Routing<W> {
    /// Costs are `cost(whole number)`, and amounts `amount(whole number)`.
    pub(crate) fn new(seed: u64, [cost, amount]: [&dyn Fn(i64) -> W; 2]) -> Self {
        let mut rng = rng(seed);
        let mut draw = |low: i64, high: i64| rng.random_range(low..high);
        // Some loads are dropped off, some legs take no time, and some pairs have no arc or two.
        let (least_load, least_time) = (
            -3 * i64::from(seed % 5 == 4),
            if seed % 7 == 6 { 0 } else { 4 },
        );
        let mut arcs = Vec::new();
        for (u, v) in (0..NODES)
            .flat_map(|u| (0..NODES).map(move |v| (u, v)))
            .filter(|(u, v)| u != v)
        {
            for _ in 0..draw(14, 33) / 16 {
                arcs.push((
                    u,
                    v,
                    vec![
                        cost(draw(1, 20)),
                        amount(draw(least_time, 9).max(i64::from(u < v))),
                        W::zero(),
                    ],
                ));
            }
        }
        let horizon = draw(24, 34);
        let mut at_node = |node| {
            let (opens, is_customer) = (draw(0, 14), i64::from(node > 0));
            let closes = if node > 0 {
                opens + draw(5, 40)
            } else {
                horizon
            };
            [
                cost(-draw(0, 24)),
                amount(draw(0, 2)),
                amount(opens * is_customer),
                amount(closes),
                amount(draw(least_load, 6) * is_customer),
            ]
        };
        let nodes = Vec::from_iter((0..NODES).map(&mut at_node));
        let (graph, at) = (graph(NODES, &arcs), |node: NodeIndex| nodes[node.index()]);
        let mut builder = builder(&graph, &arcs)
            .node_cost(|node| at(node)[0])
            .node_amount("a", |node| at(node)[1])
            .node_amount("b", |node| at(node)[4]);
        let mut query = Query::tour(0.into()).limit("b", amount(draw(5, 18)));
        if seed % 3 == 2 {
            query = query.limit("a", amount(horizon));
        } else {
            builder = builder.window("a", |node| Window::new(at(node)[2], at(node)[3]));
        }
        let network = builder.build().unwrap();
        Self {
            arcs,
            network,
            query,
        }
    }

    /// Every feasible tour on which each return to a node follows one that does not `remember(at, node)` it.
    pub(crate) fn routes(
        &self,
        remembers: impl Fn(NodeIndex, NodeIndex) -> bool,
    ) -> Vec<Path<Ids, W>> {
        let (depot, mut routes) = (NodeIndex::new(0), Vec::new());
        let whole = self.query.clone().allow_revisits();
        // A beginning must keep the windows and the limit on time, but not yet that on the load.
        let time = self.query.limits().filter(|limit| limit.0 == "a");
        let beginning = time.fold(
            Query::to_all(depot).allow_revisits(),
            |query, (name, most)| query.limit(name, most),
        );
        let mut open = vec![(vec![depot], Vec::new())];
        while let Some((nodes, edges)) = open.pop() {
            for (edge, arc) in self
                .arcs
                .iter()
                .enumerate()
                .filter(|(_, arc)| nodes.last() == Some(&arc.0.into()))
            {
                let head = NodeIndex::from(arc.1);
                let longer = (
                    [&nodes[..], &[head]].concat(),
                    [&edges[..], &[EdgeIndex::new(edge)]].concat(),
                );
                if head == depot {
                    routes.extend(self.network.verify(&whole, &longer.0, &longer.1));
                } else if nodes
                    .iter()
                    .rev()
                    .find(|&&at| at == head || !remembers(at, head))
                    != Some(&head)
                    && self
                        .network
                        .verify(&beginning, &longer.0, &longer.1)
                        .is_ok()
                {
                    open.push(longer);
                }
            }
        }
        routes.sort_by(|a, b| a.cost().partial_cmp(&b.cost()).unwrap());
        routes
    }

    pub(crate) fn elementary_routes(&self) -> Vec<Path<Ids, W>> {
        self.routes(|_, _| true)
    }
}

pub(crate) fn whole(seed: u64) -> Routing<i64> {
    Routing::new(seed, [&|cost| cost, &|amount| amount])
}

pub(crate) fn costs<'a, W: Weight>(paths: impl IntoIterator<Item = &'a Path<Ids, W>>) -> Vec<W> {
    paths.into_iter().map(Path::cost).collect()
}

/// How many seeds a test runs.
pub(crate) const SEEDS: u64 = 60;
