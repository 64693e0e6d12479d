//! One problem as plain lists, and the network and query that a solver is given for it.

use petgraph::graph::{EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;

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
    pub(super) goal: Option<Goal<C>>,
    pub(super) memory_limit: usize,
}

impl<C: Weight, R: Weight> Instance<C, R> {
    pub(super) fn names(&self) -> Vec<String> {
        (0..self.resources.len())
            .map(|at| format!("r{at}"))
            .collect()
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
        for (name, values) in self.names().into_iter().zip(&self.resources) {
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
            || self.windows.iter().any(|w| *w != (None, None))
    }
}
