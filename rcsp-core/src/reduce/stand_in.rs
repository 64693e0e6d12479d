//! The network that stands in for the caller's during one query, and its problem for each part.

use std::ops::Range;
use std::sync::Arc;

use petgraph::visit::GraphBase;

use super::closed::for_each_closed;
use super::parts::{Part, parts};
use crate::internal::{FlatNetworkExt, ProblemExt};
use crate::network::line_graph::LineGraph;
use crate::search::{Goal, Problem};
use crate::{Error, Feature, Features, Network, Violation, Weight};

/// Whether the problem must be reduced before a solver can be given it.
pub(crate) fn is_needed<C: Weight, R: Weight>(problem: &Problem<'_, C, R>) -> bool {
    let reduced_away = Features::default().with_reductions();
    problem
        .features()
        .meets(reduced_away.with(Feature::Battery))
}

/// Calls `visit` with each problem that a search for `goal` would be given.
pub(crate) fn try_for_each_part<G: GraphBase, C: Weight, R: Weight>(
    network: &Network<G, C, R>,
    problem: &Problem<'_, C, R>,
    goal: Option<&Goal<C>>,
    visit: impl Fn(&Problem<'_, C, R>) -> Result<(), Error>,
) -> Result<(), Error> {
    let stand_in = StandIn::new(network, problem, false);
    let to_all = goal == Some(&Goal::AllTargets);
    for part in parts(problem) {
        if to_all || stand_in.stays_at(&part).is_none() {
            stand_in.search(&part, to_all, |_, reduced| visit(&reduced))?;
        }
    }
    Ok(())
}

/// The caller's network with a query's turns, closures and thresholds built in.
pub(super) struct StandIn<'a, G: GraphBase, C: Weight, R: Weight> {
    problem: &'a Problem<'a, C, R>,
    line_graph: Option<Arc<LineGraph<C, R>>>,
    network: Network<G, C, R>,
    /// The query closes an arc that the caller's network has not banned.
    closes_arcs: bool,
}

impl<'a, G: GraphBase, C: Weight, R: Weight> StandIn<'a, G, C, R> {
    /// If the query has a threshold on the cost, each path costs exactly as much on the stand-in as on `given`.
    pub(super) fn new(
        given: &Network<G, C, R>,
        problem: &'a Problem<'a, C, R>,
        has_threshold: bool,
    ) -> Self {
        let depot = problem.has(Feature::Tours).then(|| problem.source());
        let line_graph = given.line_graph(depot, has_threshold || problem.below.is_some());
        let mut network = given.without_turns(line_graph.as_deref());
        let mut closes_arcs = false;
        if problem.has(Feature::Closures) || problem.has(Feature::Thresholds) {
            let flat = network.flat().with_bans(|banned| {
                for_each_closed(problem, |arc| {
                    closes_arcs = true;
                    match &line_graph {
                        Some(graph) => {
                            banned.extend(graph.copies_of_arc(arc).map(|copy| copy as usize))
                        }
                        None => banned.insert(arc as usize),
                    }
                });
            });
            network = network.derived(flat, network.origins.clone());
        }
        Self {
            problem,
            line_graph,
            network,
            closes_arcs,
        }
    }

    /// If the only path of `part` is an empty one, its node.
    pub(super) fn stays_at(&self, part: &Part) -> Option<u32> {
        let (source, _) = part.as_pair().filter(|(source, target)| source == target)?;
        let pair = self.problem.between(source, source);
        pair.is_trivial().then_some(source)
    }

    /// The node of the stand-in at which paths to the caller's `node` end.
    pub(super) fn end_of(&self, node: u32) -> u32 {
        self.line_graph
            .as_ref()
            .map_or(node, |graph| graph.end_of(node))
    }

    fn start_of(&self, node: u32) -> u32 {
        self.line_graph
            .as_ref()
            .map_or(node, |graph| graph.start_of(node))
    }

    /// Calls `search` with a network, and a problem on it that has just the paths of `part`.
    pub(super) fn search<T>(
        &self,
        part: &Part,
        to_all: bool,
        search: impl FnOnce(&Network<G, C, R>, Problem<'_, C, R>) -> T,
    ) -> T {
        let copies = |via: &Range<u32>| match &self.network.origins {
            Some(origins) => origins.copies(via.start),
            None => via.clone(),
        };
        let via = self.problem.via().iter().map(copies).collect();
        let sources = Vec::from_iter(part.sources.iter().map(|&node| self.start_of(node)));
        let targets = Vec::from_iter(part.targets.iter().map(|&node| self.end_of(node)));
        let join = || self.network.with_joined_ends(&sources, &targets);
        let joined = part.as_pair().is_none().then(join);
        let (network, ends) = match &joined {
            Some(joined) => (joined, [2, 1].map(|back| joined.flat().node_count() - back)),
            None if to_all => (&self.network, [sources[0]; 2]),
            None => (&self.network, [sources[0], targets[0]]),
        };
        let (flat, closes_arcs) = (network.flat(), self.closes_arcs);
        search(network, self.problem.reduced(flat, ends, via, closes_arcs))
    }
}

/// A path on a `network` that a [`StandIn`] has made, in the caller's terms: its first node and its arcs.
pub(super) fn restore<G: GraphBase, C: Weight, R: Weight>(
    network: &Network<G, C, R>,
    problem: &Problem<'_, C, R>,
    arcs: &[u32],
) -> Result<(u32, Vec<u32>), Violation> {
    let Some(origins) = &network.origins else {
        return Ok((problem.source(), arcs.to_vec()));
    };
    problem.check_route(arcs)?;
    let first = match arcs.first() {
        Some(&arc) if origins.arc(arc).is_none() => network.flat().head(arc),
        _ => problem.source(),
    };
    let restored = arcs.iter().filter_map(|&arc| origins.arc(arc));
    Ok((origins.node(first), restored.collect()))
}
