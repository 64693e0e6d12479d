//! One call for the simplest question, in the manner of `petgraph::algo`.

use std::hash::Hash;

use rcsp_core::internal::ArcList;
use rcsp_core::petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers};
use rcsp_core::{Error, IdsOf, Path, Status, Weight};
use rcsp_kernel::Techniques;
use rcsp_labeling::internal::try_on_list;

use crate::compiled;

/// The cheapest path from `source` to `target` that uses at most `limit` of one resource, or `None` if
/// it is proven that there is none.
///
/// `edge_cost` and `edge_amount` give each edge's cost and its use of the resource. Either may be
/// negative; the path repeats no node. Its use is [`total("resource")`](Path::total).
///
/// The graph is passed as to `petgraph::algo::astar`, and the path does not borrow it. The call reads the whole graph,
/// searches as [`Auto`](crate::Auto) does, and has no time limit. For many queries, several resources or a limit on
/// the search, build a [`Network`](crate::Network).
///
/// # Errors
/// An end is not in the graph, a weight is NaN or infinite, the limit is NaN, a total of the
/// answer does not fit its type, or the process has no memory for the search.
///
/// # Example
///
/// ```
/// use rcsp_solvers::constrained_shortest_path;
/// use rcsp_solvers::petgraph::graph::DiGraph;
///
/// // Each edge has a price and a delay.
/// let graph = DiGraph::<(), (u32, u32)>::from_edges([(0, 1, (1, 9)), (0, 1, (4, 2)), (1, 2, (1, 3))]);
/// let within = |limit| {
///     constrained_shortest_path(&graph, 0.into(), 2.into(), |e| e.weight().0, |e| e.weight().1, limit)
/// };
///
/// let path = within(10)?.unwrap();
/// assert_eq!((path.cost(), path.total("resource")), (5, Some(5)));
/// assert_eq!(path.edges(), [1.into(), 2.into()]);
/// assert_eq!(within(4)?, None);
/// # Ok::<(), rcsp_solvers::Error>(())
/// ```
pub fn constrained_shortest_path<G, C: Weight, R: Weight>(
    graph: G,
    source: G::NodeId,
    target: G::NodeId,
    mut edge_cost: impl FnMut(G::EdgeRef) -> C,
    mut edge_amount: impl FnMut(G::EdgeRef) -> R,
    limit: R,
) -> Result<Option<Path<IdsOf<G>, C, R>>, Error>
where
    G: IntoEdges<NodeId: Hash + Eq> + IntoNodeIdentifiers + GraphProp,
{
    let weights = |edge| (edge_cost(edge), edge_amount(edge));
    let list = ArcList::read(graph, weights, (source, target), limit)?;
    if source == target {
        return list.walk(&[]);
    }
    if let Some(outcome) = try_on_list(&list) {
        let Some(arcs) = outcome.arcs() else {
            return Ok(None);
        };
        if let Some(path) = list.walk(arcs)? {
            return Ok(Some(path));
        }
    }
    let outcome = list.search(|problem| compiled::search(problem, Techniques::default()))?;
    let path = outcome.arcs().map(|arcs| list.walk(arcs)).transpose()?;
    match (outcome.status(), path.flatten()) {
        (Status::Optimal, Some(path)) => Ok(Some(path)),
        (Status::Infeasible, _) => Ok(None),
        _ => Err(Error::Solver(format!(
            "it ended without a proof ({})",
            outcome.stop()
        ))),
    }
}
