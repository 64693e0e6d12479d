//! Builds the auxiliary graph of a problem.

use rcsp_core::internal::ProblemExt;
use rcsp_core::search::{Column, Problem};
use rcsp_core::{Feature, Weight};
use rcsp_kernel::NONE;
use rcsp_kernel::last_stage::Scope;
use rcsp_kernel::rules::column::ColumnRule;
use rcsp_kernel::rules::via::Via;
use rcsp_kernel::rules::windows::Service;
use rcsp_kernel::rules::{cost_column, resource_columns};
use rcsp_kernel::weights::encoding::{Encoded, encode};

use super::arcs::arcs;
use super::graph::Graph;

/// Builds the graph on the scope's subgraph. `axes` are the resources that a front is drawn against. Returns `None`
/// if a window at the source has already closed.
pub(crate) fn build<N: Encoded, C: Weight, R: Weight>(
    problem: &Problem<'_, C, R>,
    scope: &Scope,
    axes: &[usize],
    to_all: bool,
    revisits: bool,
) -> Option<Graph<N>> {
    let (network, subgraph) = (problem.network(), &scope.subgraph);
    let count = subgraph.node_count();
    let (start, sink) = (count, if to_all { NONE } else { count + 1 });
    let (ends, positions) = arcs(problem, subgraph, start, sink, revisits);
    let mut graph = Graph {
        nodes: count + 2,
        start,
        sink,
        source: subgraph.index(problem.source()),
        revisits,
        most_visits: 1.0,
        ends,
        origins: Vec::from_iter(positions.iter().map(|&at| subgraph.arcs[at as usize])),
        node_origins: [&subgraph.nodes[..], &[problem.source(), problem.target()]].concat(),
        rules: Vec::new(),
        via: Via::new(problem),
        first_row: Vec::new(),
        arc_values: Vec::new(),
        services: Vec::new(),
    };
    let is_tour = problem.features().contains(Feature::Tours);
    let costs = network.costs();
    let mut columns = vec![add_weights(&mut graph, costs, cost_column(costs), is_tour)?];
    for (resource, amounts) in network.resources().iter().enumerate() {
        for rule in resource_columns(problem, resource, &subgraph.nodes, axes.contains(&resource)) {
            columns.push(add_weights(&mut graph, amounts, rule, is_tour)?);
        }
    }
    // Fronts and paths to all targets have no cutoff. A cost that only grows is limited as one more resource.
    let needs_column = (to_all || !axes.is_empty()) && !costs.has_negatives();
    if let Some(below) = problem.below().filter(|_| needs_column) {
        let rule = cost_column(costs).within(N::from_i256(encode(below)));
        columns.push(add_weights(&mut graph, costs, rule, is_tour)?);
    }
    if let Some(surrogate) = &scope.surrogate {
        let amounts = positions
            .iter()
            .map(|&at| surrogate.amounts[at as usize].min(surrogate.limit + 1));
        let typical = amounts.clone().map(|amount| amount as f64).sum::<f64>()
            / positions.len().max(1) as f64;
        let rule = ColumnRule {
            typical,
            ..ColumnRule::of_count()
        };
        let limit = N::from_i64(surrogate.limit as i64);
        graph.add_column(rule.within(limit), N::ZERO, Vec::new());
        columns.push(amounts.map(|amount| N::from_i64(amount as i64)).collect());
    }
    for (rule, first) in Vec::from_iter(graph.via.columns(problem.source())) {
        graph.add_column(rule, first, Vec::new());
    }
    graph.arc_values = Vec::with_capacity(graph.ends.len() * graph.rules.len());
    for (arc, &[_, head]) in graph.ends.iter().enumerate() {
        let sums = columns.iter().map(|column| column[arc]);
        let of_via_nodes = graph.via.on_arc_to(graph.node_origins[head as usize]);
        graph.arc_values.extend(sums.chain(of_via_nodes));
    }
    Some(graph)
}

/// Adds a column that sums some of the network's `weights`, and returns its value on each arc.
fn add_weights<N: Encoded, W: Weight>(
    graph: &mut Graph<N>,
    weights: &Column<W>,
    mut rule: ColumnRule<N>,
    is_tour: bool,
) -> Option<Vec<N>> {
    let floor = rule.floor;
    let service = |node: u32| {
        let mut own = Service::<N>::at(weights, graph.node_origins[node as usize]);
        own.earliest = own.earliest.max(floor);
        // A tour has paid for its depot at the start.
        if is_tour && node == graph.sink {
            own.amount = N::ZERO;
        }
        own
    };
    let arcs = || {
        let arcs = graph.origins.iter().zip(&graph.ends);
        arcs.map(|(&arc, &[_, head])| (weights.arc(arc), head))
    };
    let values = if weights.has_node_values() && !rule.at_nodes {
        arcs()
            .map(|(value, head)| encode::<N, W>(value).plus(service(head).amount))
            .collect()
    } else {
        arcs().map(|(value, _)| encode(value)).collect()
    };
    let count = graph.origins.len().max(1) as f64;
    let size = |(value, head): (W, u32)| {
        value.approx().abs() + rule.arithmetic.approx(service(head).amount).abs()
    };
    rule.typical = arcs().map(|arc| size(arc) / count).sum();

    let first = rule.serve(N::ZERO, &service(graph.start))?;
    let services = (0..if rule.at_nodes { graph.nodes } else { 0 })
        .map(service)
        .collect();
    graph.add_column(rule, first, services);
    Some(values)
}
