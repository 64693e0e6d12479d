//! One problem as simple lists, and the network and query that a solver is given for it.

use petgraph::graph::{EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;

use crate::search::Goal;
use crate::{EdgeId, Error, Ids, Network, Query, Weight, Window};

/// The type of the suite's graphs.
pub type Graph = petgraph::graph::DiGraph<(), ()>;

/// The values of one column, and the limits on its total.
#[derive(Debug, Default)]
pub(super) struct Values<W> {
    pub(super) arcs: Vec<W>,
    pub(super) nodes: Vec<W>,
    pub(super) windows: Vec<Window<W>>,
    pub(super) most: Option<W>,
    pub(super) least: Option<W>,
    pub(super) capacity: Option<W>,
}

#[derive(Debug, Default)]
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
    pub(super) rules: InstanceRules<C, R>,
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
        let on_turns = turns.map(|turn| &turn.amounts[resource]);
        let mut all = values.arcs.iter().chain(&values.nodes).chain(on_turns);
        all.any(|&value| value < R::zero())
    }

    pub(super) fn network(&self) -> Result<Network<Ids, C, R>, Error> {
        let mut graph = Graph::default();
        let nodes: Vec<_> = self.end_only.iter().map(|_| graph.add_node(())).collect();
        for &(tail, head) in &self.arcs {
            graph.add_edge(nodes[tail], nodes[head], ());
        }
        let mut builder = Network::builder(&graph, |e| self.costs.arcs[e.id().index()])
            .node_cost(|node| self.costs.nodes[node.index()])
            .cost_window(|node| self.costs.windows[node.index()])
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
                .window(name, |node| values.windows[node.index()]);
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
            let named = |value: Option<R>| value.map(|value| (name.clone(), value));
            query.rules.batteries.extend(named(values.capacity));
            query.limits.extend(named(values.most));
            query.lower_limits.extend(named(values.least));
        }
        query
    }
}

#[derive(Debug)]
pub(super) struct Turn<C, R> {
    pub(super) nodes: [usize; 3],
    pub(super) cost: Option<C>,
    pub(super) amounts: Vec<R>,
}

/// An instance's rules other than limits.
#[derive(Debug, Default)]
pub(super) struct InstanceRules<C, R> {
    pub(super) other_sources: Vec<usize>,
    pub(super) other_targets: Vec<usize>,
    pub(super) avoid_nodes: Vec<usize>,
    pub(super) avoid_arcs: Vec<(usize, usize)>,
    pub(super) avoid_edges: Vec<usize>,
    /// The thresholds, each with the index of its resource.
    pub(super) each_at_least: Vec<(usize, R)>,
    pub(super) each_at_most: Vec<(usize, R)>,
    pub(super) via: Vec<usize>,
    pub(super) in_order: bool,
    /// The turns that have values or are forbidden; all others are free. `None` for a network without turns.
    pub(super) turns: Option<Vec<Turn<C, R>>>,
}

impl<C: Weight, R: Weight> InstanceRules<C, R> {
    pub(super) fn turn(&self, nodes: [usize; 3]) -> Option<&Turn<C, R>> {
        self.turns.iter().flatten().find(|turn| turn.nodes == nodes)
    }

    pub(super) fn add_to(&self, query: &mut Query<NodeIndex, R>, names: &[String]) {
        let ids = |nodes: &[usize]| nodes.iter().copied().map(NodeIndex::new).collect();
        let name = |&(at, value): &(usize, R)| (names[at].clone(), value);
        let named = |values: &[(usize, R)]| values.iter().map(name).collect();
        let ends = |&(from, to): &(usize, usize)| (NodeIndex::new(from), NodeIndex::new(to));
        query.rules.other_sources = ids(&self.other_sources);
        query.rules.other_targets = ids(&self.other_targets);
        query.rules.avoid_nodes = ids(&self.avoid_nodes);
        query.rules.avoid_arcs = self.avoid_arcs.iter().map(ends).collect();
        query.rules.more.avoid_edges = self.avoid_edges.iter().map(EdgeId::erased).collect();
        query.rules.each_at_least = named(&self.each_at_least);
        query.rules.each_at_most = named(&self.each_at_most);
        query.rules.via_nodes = ids(&self.via);
        query.rules.in_order = self.in_order;
    }
}

impl<W: Weight> Values<W> {
    pub(super) fn is_bounded(&self) -> bool {
        self.most.is_some()
            || self.least.is_some()
            || self.capacity.is_some()
            || self.windows.iter().any(|w| *w != Window::default())
    }
}
