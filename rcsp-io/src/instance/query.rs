//! From a request to a query on an instance's network.

use petgraph::graph::NodeIndex;
use rcsp_core::Query;

use super::{Instance, upper_end};
use crate::error::quote;
use crate::request::other_ends;
use crate::rules::{Rule, RuleKind};
use crate::selection::{Chosen, clamps};
use crate::thresholds::Ranks;
use crate::{Error, ErrorKind, Request, Scalar, Selection};

impl<'a, W: Scalar> Instance<'a, W> {
    /// The request in the network's numbers. A limit with more decimals than its column is rounded
    /// down, and a lower limit up. A limit beyond the range of `W` is left out.
    ///
    /// # Errors
    /// The request limits a column that is neither the cost nor a resource, or its
    /// [closed arcs](crate::Selection#closed-arcs) are not those of this network, or the selection was not made
    /// [`with_rules_of`](crate::Selection::with_rules_of) it. Or floats, which numbers of over 38 digits
    /// need, could misjudge one of its limits, and the options did not [allow](crate::Options::allow_floats) that.
    pub fn query(&self, request: &Request) -> Result<Query<NodeIndex, W>, Error> {
        self.selection.check_closed_arcs(request)?;
        self.check_clamped_cost(request)?;
        self.exactness.check(request, self.selection.dataset)?;
        let mut query = match request.target() {
            _ if request.is_tour() => Query::tour(request.source()),
            Some(target) => Query::new(request.source(), target),
            None => Query::to_all(request.source()),
        };
        let [sources, targets] = other_ends(request);
        query = sources.iter().copied().fold(query, Query::also_from);
        query = targets.iter().copied().fold(query, Query::also_to);
        (request.rules.iter()).try_fold(query, |query, rule| self.add_rule(query, rule))
    }

    fn add_rule(
        &self,
        query: Query<NodeIndex, W>,
        rule: &Rule,
    ) -> Result<Query<NodeIndex, W>, Error> {
        let nodes = rule.nodes();
        let (name, number) = rule.bound().unwrap_or_default();
        Ok(match rule.kind {
            RuleKind::Limit | RuleKind::AtLeast if self.selection.leaves_out(name) => query,
            RuleKind::Limit if self.selection.is_only_the_cost(name) => {
                let most = upper_end::<W>(self.selection.cost.column, number);
                most.into_iter().fold(query, Query::cost_limit)
            }
            RuleKind::Limit => {
                let Chosen { column, name, .. } = self.resource(name)?;
                match upper_end(column, number) {
                    Some(most) => query.limit(name, most),
                    None => query,
                }
            }
            RuleKind::AtLeast => {
                let Chosen { column, name, .. } = self.resource(name)?;
                if number.is_finite() || !number.is_negative() {
                    query.at_least(name, column.arcs.unit().ceil(number))
                } else {
                    query
                }
            }
            RuleKind::AvoidNodes => nodes.fold(query, Query::avoid_node),
            RuleKind::AvoidArcs => rule.items().fold(query, |query, arc| {
                query.avoid_arc(arc[0].into(), arc[1].into())
            }),
            RuleKind::AvoidEdges => {
                let Selection { dataset, edges, .. } = self.selection;
                let mut positions = rule.list().iter();
                if let Some(unknown) = positions.find(|&&at| at as usize >= dataset.arc_count()) {
                    return Err(dataset.unknown_position(&unknown.to_string()));
                }
                query.avoid_edges(rule.list().iter().flat_map(|&at| edges.at(at)))
            }
            RuleKind::InOrder => query.in_order(),
            RuleKind::Via => nodes.fold(query, Query::via),
            RuleKind::EachAtLeast => {
                let ranks = self.ranks(name)?;
                query.each_at_least(&ranks.name, ranks.at_least(number))
            }
            RuleKind::EachAtMost => {
                let ranks = self.ranks(name)?;
                query.each_at_most(&ranks.name, ranks.at_most(number))
            }
            RuleKind::Battery => {
                let Chosen { column, name, .. } = self.resource(name)?;
                query.battery(name, upper_end(column, number).unwrap_or_else(W::max_value))
            }
        })
    }

    fn check_clamped_cost(&self, request: &Request) -> Result<(), Error> {
        let selection = &self.selection;
        if clamps(request, selection.dataset, selection.cost()) == selection.clamps_cost {
            return Ok(());
        }
        let message = format!(
            "the cost {} must be a battery's in the selection and in each of its requests, or in none",
            quote(selection.cost())
        );
        Err(Error::new(ErrorKind::UnknownColumn, message))
    }

    fn ranks(&self, name: &str) -> Result<&Ranks<'a>, Error> {
        let column = self.selection.dataset.column(name)?;
        let found = self
            .compared
            .iter()
            .find(|ranks| std::ptr::eq(ranks.column, column));
        let message = || format!("column {} was not selected for thresholds", quote(name));
        found.ok_or_else(|| Error::new(ErrorKind::UnknownColumn, message()))
    }
}
