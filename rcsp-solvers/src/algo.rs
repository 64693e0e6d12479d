//! One call for the simplest question, in the manner of `petgraph::algo`.

use std::hash::Hash;

use rcsp_core::petgraph::visit::{GraphProp, IntoEdges, IntoNodeIdentifiers};
use rcsp_core::{Error, IdsOf, Network, Path, Query, RcspSolver, Weight};

use crate::auto::Auto;

/// The cheapest path from `source` to `target` that uses at most `limit` of one resource, or `None` if
/// it is proven that there is none.
///
/// `edge_cost` and `edge_amount` give each edge's cost and its use of the resource. Either may be
/// negative; the path repeats no node. Its use is [`total("resource")`](Path::total).
///
/// The call reads the whole graph, and has no time limit. For many queries, several resources or a
/// limit on the search, build a [`Network`] and use [`Auto`], as this does.
///
/// # Errors
/// An end is not in the graph, a weight is NaN or infinite, the limit is NaN, or a total of the
/// answer does not fit its type.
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
    edge_cost: impl FnMut(G::EdgeRef) -> C,
    edge_amount: impl FnMut(G::EdgeRef) -> R,
    limit: R,
) -> Result<Option<Path<IdsOf<G>, C, R>>, Error>
where
    G: IntoEdges<NodeId: Hash + Eq> + IntoNodeIdentifiers + GraphProp,
{
    const NAME: &str = "resource";
    let network = Network::builder(graph, edge_cost)
        .resource(NAME, edge_amount)
        .build()?;
    let solution = Auto::new().solve(&network, &Query::new(source, target).limit(NAME, limit))?;
    Ok(solution.into_path())
}
