//! Many queries with one end in common: label setting for each, on trees that all of them share.

use rcsp_core::Stop;
use rcsp_kernel::bounds::shared_search::{SharedQuery, SharedSearch};
use rcsp_kernel::graph::direction::Direction;
use rcsp_kernel::proof::Flow;
use rcsp_kernel::weights::weighted_sum::{single_columns, whole};

use super::model::Pruning;
use super::search::{Scratch, search_up_to};

/// Fewer queries than this are answered sooner one by one, by trees that head for their other end.
const LEAST_QUERIES: usize = 4;
/// The trees' multipliers, as ratios to the typical slope between a query's cheapest path and its most
/// frugal one. More trees suit each query better, and each takes as long as several queries' labels.
const SLOPES: [f64; 7] = [1.0, 0.6, 1.7, 0.35, 2.9, 0.2, 5.0];
/// A query gives up after this many labels for each node, and is then left to multipliers of its own.
const LABELS_PER_NODE: u32 = 16;

/// Settles as many of the queries as the shared trees allow.
pub fn search_together(search: &mut SharedSearch<'_>, scratch: &mut Scratch) -> Result<(), Stop> {
    if search
        .queries
        .iter()
        .filter(|own| own.flow.is_continue())
        .count()
        < LEAST_QUERIES
    {
        return Ok(());
    }
    let width = search.queries[0].state.width();
    for column in (0..width).rev() {
        search.shortest_paths(column)?;
    }
    if search.queries.iter().all(|query| query.flow.is_break()) {
        return Ok(());
    }
    let mut wanted = Vec::new();
    if let Some(slopes) = typical_slopes(&search.queries) {
        let times = |factor| Vec::from_iter(slopes.iter().map(|slope| slope * factor));
        wanted.extend(SLOPES.map(|factor| whole(&times(factor))));
    }
    wanted.extend(single_columns(width).into_iter().rev());

    let (mut graph, queries, meter) = search.reduce()?;
    graph.grow_all(&wanted, Direction::Backward, meter)?;
    let mut pruning = Pruning::new(&graph, &Vec::from_iter(0..wanted.len()), &queries[0].state);
    for query in queries {
        if query.flow.is_continue() && graph.alive[query.end as usize] {
            query.flow = close_gap(query, &mut pruning, scratch);
        }
    }
    Ok(())
}

fn close_gap(
    query: &mut SharedQuery<'_>,
    pruning: &mut Pruning<'_>,
    scratch: &mut Scratch,
) -> Flow {
    let (graph, SharedQuery { end, state, .. }) = (pruning.graph, query);
    for tree in &graph.trees {
        let path = Vec::from_iter(graph.path_along(tree, *end));
        state.record_shortest(&path, &tree.multipliers, tree.distances[*end as usize])?;
    }
    // Trial bounds do not pay here: the lower bound is further from the optimum than a query's own.
    let most_labels = graph.node_count().saturating_mul(LABELS_PER_NODE);
    search_up_to(pruning, *end, most_labels, state, scratch)
}

/// For each resource, the median over the open queries of the cost that it takes to save a unit of it,
/// shared out among the resources. `None` if no limit binds.
fn typical_slopes(queries: &[SharedQuery<'_>]) -> Option<Vec<f64>> {
    let resources = queries[0].state.width() - 1;
    let median = |column: usize| {
        let open = queries.iter().filter(|query| query.flow.is_continue());
        let mut slopes = Vec::from_iter(open.filter_map(|SharedQuery { state, .. }| {
            // The trees were grown from the last column to the first.
            let (cheapest, frugal) = (&state.paths[resources], &state.paths[resources - column]);
            let binds = cheapest[column] > state.upper_bounds[column];
            binds.then(|| {
                frugal[0].saturating_sub(cheapest[0]) as f64
                    / (cheapest[column] - frugal[column]) as f64
            })
        }));
        slopes.sort_by(f64::total_cmp);
        slopes
            .get(slopes.len() / 2)
            .map_or(0.0, |slope| slope / resources as f64)
    };
    Some(Vec::from_iter((1..=resources).map(median)))
        .filter(|slopes| slopes.iter().any(|&slope| slope > 0.0))
}
