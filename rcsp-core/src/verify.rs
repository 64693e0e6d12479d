//! Turns arcs into a [`Path`], by way of the walk that checks every rule.

use std::hash::Hash;

use petgraph::visit::GraphBase;

use crate::internal::{ProblemExt, WalkExt};
use crate::search::Problem;
use crate::weight::Sum;
use crate::{Error, Network, Path, Query, Violation, Weight};

impl<G: GraphBase, C: Weight, R: Weight> Network<G, C, R> {
    /// Checks `arcs` against the problem and gives them the caller's ids. `added` is empty, or has
    /// what a custom resource adds to the cost of each. `None` if the path breaks only the limit on the cost.
    pub(crate) fn path(
        &self,
        problem: &Problem<'_, C, R>,
        arcs: &[u32],
        added: &[f64],
    ) -> Result<Option<Path<G, C, R>>, Error> {
        if problem.rules.has_several_ends() {
            return self.path(&problem.along(problem.source(), arcs)?, arcs, added);
        }
        if let Some(below) = problem.below
            && problem.sums(arcs, added)?.0 >= Sum::new(below)
        {
            return Ok(None);
        }
        let (cost, totals) = problem.totals(arcs, added)?;
        let heads = arcs.iter().map(|&arc| self.flat().head(arc));
        let nodes = std::iter::once(problem.source()).chain(heads);
        let totals = self.flat().resources().iter().zip(totals);
        let totals = totals.filter(|(column, _)| !column.is_attribute());
        let named = totals.filter_map(|(column, total)| Some((column.name().to_owned(), total?)));
        Ok(Some(Path {
            nodes: nodes.map(|node| self.node_id(node)).collect(),
            edges: arcs.iter().map(|&arc| self.edge_id(arc)).collect(),
            cost,
            totals: named.collect(),
        }))
    }
}

impl<G: GraphBase<NodeId: Hash + Eq>, C: Weight, R: Weight> Network<G, C, R> {
    /// Walks a path from source to target, checks every rule of `query`, and returns it with its
    /// totals. For a query to all targets, the path may end anywhere.
    ///
    /// # Errors
    /// [`Error::InvalidPath`] names the rule that the path breaks. Other errors mean that the
    /// query does not suit this network, or that the cost or a bounded total does not fit its type.
    pub fn verify(
        &self,
        query: &Query<G::NodeId, R>,
        nodes: &[G::NodeId],
        edges: &[G::EdgeId],
    ) -> Result<Path<G, C, R>, Error> {
        let mut problem = Problem::new(self, query)?;
        let is_source =
            |&node: &u32| node == problem.source() || problem.rules.ends[0].contains(&node);
        let first = nodes.first().and_then(|&first| self.node_index(first));
        let first = first.filter(is_source).ok_or(Violation::WrongEnds)?;
        if nodes.len() != edges.len() + 1 {
            return Err(Violation::BrokenAt(edges.len().min(nodes.len() - 1)).into());
        }
        let mut at = first;
        let mut arcs = Vec::with_capacity(edges.len());
        for (position, (&edge, &next)) in edges.iter().zip(&nodes[1..]).enumerate() {
            let arc = self
                .node_index(next)
                .and_then(|next| self.arc_along(edge, at, next))
                .ok_or(Violation::BrokenAt(position))?;
            at = self.flat().head(arc);
            arcs.push(arc);
        }
        if query.target.is_none() {
            problem = problem.between(first, at);
        } else if problem.rules.has_several_ends() {
            problem = problem.along(first, &arcs)?;
        }
        let too_dear = || Violation::AboveLimit(self.flat().costs().name().to_owned()).into();
        self.path(&problem, &arcs, &[])?.ok_or_else(too_dear)
    }
}
