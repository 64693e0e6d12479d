//! One problem as plain lists, and the network and query that a solver is given for it.

use petgraph::graph::{EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;

use super::rules::Rules;
use crate::search::Goal;
use crate::{Error, Network, Query, Weight, Window};

/// The type of the suite's graphs.
pub type Graph = petgraph::graph::DiGraph<(), ()>;

#[derive(Debug)]
pub(super) struct Values<W> {
    pub(super) arcs: Vec<W>,
    pub(super) nodes: Vec<W>,
    pub(super) windows: Vec<(Option<W>, Option<W>)>,
    pub(super) most: Option<W>,
    pub(super) least: Option<W>,
    pub(super) capacity: Option<W>,
}

#[derive(Debug)]
pub(super) struct Instance<C, R> {
    pub(super) arcs: Vec<(usize, usize)>,
    pub(super) banned: Option<usize>,
    pub(super) end_only: Vec<bool>,
    pub(super) costs: Values<C>,
    pub(super) resources: Vec<Values<R>>,
    pub(super) source: usize,
    pub(super) target: usize,
    pub(super) tour: bool,
    pub(super) revisits: bool,
    pub(super) rules: Rules<C, R>,
    pub(super) goal: Option<Goal<C>>,
    pub(super) memory_limit: usize,
}

impl<C: Weight, R: Weight> Instance<C, R> {
    pub(super) fn names(&self) -> Vec<String> {
        (0..self.resources.len())
            .map(|at| format!("r{at}"))
            .collect()
    }

    pub(super) fn is_target(&self, node: usize) -> bool {
        node == self.target || self.rules.other_targets.contains(&node)
    }

    /// Whether an arc, a node or a turn has a negative amount of a resource.
    pub(super) fn has_negatives(&self, resource: usize) -> bool {
        let (values, turns) = (&self.resources[resource], self.rules.turns.iter().flatten());
        let mut all = values
            .arcs
            .iter()
            .chain(&values.nodes)
            .chain(turns.map(|turn| &turn.amounts[resource]));
        all.any(|&value| value < R::zero())
    }

    pub(super) fn network(&self) -> Result<Network<Graph, C, R>, Error> {
        let mut graph = Graph::default();
        let nodes: Vec<_> = self.end_only.iter().map(|_| graph.add_node(())).collect();
        graph.extend_with_edges(
            self.arcs
                .iter()
                .map(|&(tail, head)| (nodes[tail], nodes[head])),
        );
        let mut builder = Network::builder(&graph, |e| self.costs.arcs[e.id().index()])
            .node_cost(|node| self.costs.nodes[node.index()])
            .cost_window(|node| self.costs.window(node))
            .end_only(|node| self.end_only[node.index()]);
        let turn = |from: NodeIndex, via: NodeIndex, to: NodeIndex| {
            self.rules.turn([from, via, to].map(NodeIndex::index))
        };
        if self.rules.turns.is_some() {
            builder = builder.turn_cost(|from, via, to| {
                turn(from, via, to).map_or(Some(C::zero()), |turn| turn.cost)
            });
            for (at, name) in self.names().into_iter().enumerate() {
                builder = builder.turn_amount(name, move |from, via, to| {
                    turn(from, via, to).map_or(R::zero(), |turn| turn.amounts[at])
                });
            }
        }
        for (name, values) in self.names().iter().zip(&self.resources) {
            builder = builder
                .resource(name, |e| values.arcs[e.id().index()])
                .node_amount(name, |node| values.nodes[node.index()])
                .window(name, |node| values.window(node));
        }
        let mut network = builder.build()?;
        self.banned
            .map_or(Ok(()), |arc| network.ban_edge(EdgeIndex::new(arc)))?;
        Ok(network)
    }

    pub(super) fn query(&self) -> Query<NodeIndex, R> {
        let source = NodeIndex::new(self.source);
        let mut query = match self.goal {
            Some(Goal::AllTargets) => Query::to_all(source),
            _ if self.tour => Query::tour(source),
            _ => Query::new(source, NodeIndex::new(self.target)),
        };
        query.revisits = self.revisits;
        self.rules.add_to(&mut query, &self.names());
        for (name, values) in self.names().into_iter().zip(&self.resources) {
            let battery = values.capacity.map(|capacity| (name.clone(), capacity));
            query.rules.batteries.extend(battery);
            query
                .limits
                .extend(values.most.map(|most| (name.clone(), most)));
            query
                .lower_limits
                .extend(values.least.map(|least| (name, least)));
        }
        query
    }
}

impl<W: Weight> Values<W> {
    fn window(&self, node: NodeIndex) -> Window<W> {
        let (earliest, latest) = self.windows[node.index()];
        Window::from_ends(earliest, latest)
    }

    pub(super) fn is_bounded(&self) -> bool {
        self.most.is_some()
            || self.least.is_some()
            || self.capacity.is_some()
            || self.windows.iter().any(|w| *w != (None, None))
    }
}
