//! Pricing: routes whose customers' prices add up to more than their length, as tours of negative cost.

use rcsp_solvers::petgraph::graph::{DiGraph, NodeIndex};
use rcsp_solvers::{Error, Ids, Network, Path, Pricer, Query, SubsetRowCuts, Window};

use crate::master::Route;
use crate::solomon::Instance;

const ROUTES_A_ROUND: usize = 40;
/// A route must beat its prices by this much, which is above the LP's own tolerance.
const TOLERANCE: f64 = 1e-6;

/// Node 0 is the depot, and edges carry their length in tenths.
type Roads = DiGraph<(), i64>;

pub(crate) struct Pricing {
    roads: Roads,
    network: Network<Ids, f64, i64>,
    query: Query<NodeIndex, i64>,
    pricer: Pricer<NodeIndex, SubsetRowCuts<NodeIndex>>,
}

impl Pricing {
    pub(crate) fn new(instance: &Instance) -> Result<Self, Error> {
        let mut roads = Roads::new();
        let nodes = Vec::from_iter(instance.sites.iter().map(|_| roads.add_node(())));
        let site = |node: NodeIndex| &instance.sites[node.index()];
        for &from in &nodes {
            for &to in &nodes {
                let length = instance.tenths(from.index(), to.index());
                if from != to && site(from).ready + site(from).service + length <= site(to).due {
                    roads.add_edge(from, to, length);
                }
            }
        }
        let network = Network::builder(&roads, |road| *road.weight() as f64 / 10.0)
            .resource("time", |road| *road.weight())
            .node_amount("time", |node| site(node).service)
            .window("time", |node| Window::new(site(node).ready, site(node).due))
            .resource("load", |_| 0)
            .node_amount("load", |node| site(node).demand)
            .build()?;
        let query = Query::tour(nodes[0]).limit("load", instance.capacity);
        Ok(Self {
            roads,
            network,
            query,
            pricer: Pricer::new().with_resource(SubsetRowCuts::new()),
        })
    }

    /// Some routes that price out under the master's `duals`. None is a proof that there are none.
    pub(crate) fn routes(
        &mut self,
        duals: &[f64],
        cuts: &[[usize; 3]],
    ) -> Result<Vec<Route>, Error> {
        let node = |customer: usize| NodeIndex::new(customer + 1);
        let (prices, penalties) = duals.split_at(duals.len() - cuts.len());
        for (customer, price) in prices.iter().enumerate() {
            self.network.set_node_cost(node(customer), -price)?;
        }
        let resource = self.pricer.resource_mut();
        *resource = SubsetRowCuts::new();
        for (cut, &penalty) in cuts.iter().zip(penalties) {
            resource.add(cut.map(node), penalty);
        }
        let columns =
            self.pricer
                .columns(&self.network, &self.query, ROUTES_A_ROUND, -TOLERANCE)?;
        let route = |path: &Path<Ids, f64, i64>| Route {
            length: path
                .edges()
                .iter()
                .map(|&road| self.roads[road])
                .sum::<i64>() as f64
                / 10.0,
            customers: path
                .nodes()
                .iter()
                .filter_map(|node| node.index().checked_sub(1))
                .collect(),
        };
        Ok(columns.iter().map(route).collect())
    }
}
