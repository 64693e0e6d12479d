//! From a request to a query on an instance's network.

use petgraph::graph::NodeIndex;
use rcsp_core::Query;

use super::{Instance, upper_end};
use crate::error::quote;
use crate::selection::Chosen;
use crate::thresholds::Ranks;
use crate::{Error, ErrorKind, Number, Request, Scalar};

impl<'a, W: Scalar> Instance<'a, W> {
    /// The request in the network's numbers. A limit with more decimals than its column is rounded
    /// down, and a lower limit up. A limit beyond the range of `W` is left out.
    ///
    /// # Errors
    /// The request limits a column that was not selected as a resource, or its
    /// [closed arcs](crate::Selection#closed-arcs) are not those of this network, or the selection was not made
    /// [`with_rules_of`](crate::Selection::with_rules_of) it. Or floats, which numbers of over 38 digits
    /// need, could misjudge one of its limits, and the options did not [allow](crate::Options::allow_floats) that.
    pub fn query(&self, request: &Request) -> Result<Query<NodeIndex, W>, Error> {
        self.check_closed_arcs(request)?;
        self.exactness.check(request, self.selection.dataset)?;
        let mut query = match request.target() {
            _ if request.is_tour() => Query::tour(request.source()),
            Some(target) => Query::new(request.source(), target),
            None => Query::to_all(request.source()),
        };
        let is_in_network = |(name, _): &(&str, Number)| {
            let column = self.selection.dataset.column(name);
            !column.is_ok_and(|column| self.selection.unbounded.iter().any(|left| left.is(column)))
        };
        for (name, most) in request.limits().filter(is_in_network) {
            let Chosen { column, name, .. } = self.resource(name)?;
            if let Some(most) = upper_end(column, most) {
                query = query.limit(name, most);
            }
        }
        for (name, least) in request.lower_limits().filter(is_in_network) {
            let Chosen { column, name, .. } = self.resource(name)?;
            if least.is_finite() || !least.is_negative() {
                query = query.at_least(name, column.arcs.unit().ceil(least));
            }
        }
        self.add_rules(query, request)
    }

    fn add_rules(
        &self,
        mut query: Query<NodeIndex, W>,
        request: &Request,
    ) -> Result<Query<NodeIndex, W>, Error> {
        let rules = request.rules();
        query = rules
            .other_sources
            .iter()
            .copied()
            .fold(query, Query::also_from);
        query = rules
            .other_targets
            .iter()
            .copied()
            .fold(query, Query::also_to);
        query = rules
            .avoid_nodes
            .iter()
            .copied()
            .fold(query, Query::avoid_node);
        query = rules
            .avoid_arcs
            .iter()
            .fold(query, |query, &[from, to]| query.avoid_arc(from, to));
        query = rules.via_nodes.iter().copied().fold(query, Query::via);
        for (name, least) in &rules.each_at_least {
            let ranks = self.ranks(name)?;
            query = query.each_at_least(&ranks.name, ranks.at_least(*least));
        }
        for (name, most) in &rules.each_at_most {
            let ranks = self.ranks(name)?;
            query = query.each_at_most(&ranks.name, ranks.at_most(*most));
        }
        if self.selection.has_battery_on_cost(request) != self.selection.clamps_cost {
            let message = format!(
                "the cost {} must be a battery's in the selection and in each of its requests, or in none",
                quote(self.selection.cost())
            );
            return Err(Error::new(ErrorKind::UnknownColumn, message));
        }
        for (name, capacity) in &rules.batteries {
            let Chosen { column, name, .. } = self.resource(name)?;
            query = query.battery(
                name,
                upper_end(column, *capacity).unwrap_or_else(W::max_value),
            );
        }
        Ok(if rules.in_order {
            query.in_order()
        } else {
            query
        })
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

    fn check_closed_arcs(&self, request: &Request) -> Result<(), Error> {
        let selection = &self.selection;
        let closing =
            (selection.resources.iter()).find(|chosen| selection.closes_too_much(chosen, request));
        let opening =
            (selection.unbounded.iter()).find(|chosen| selection.is_bounded(chosen, request));
        let Some(chosen) = closing.or(opening) else {
            return Ok(());
        };
        let message = format!(
            "`inf` in column {} closes arcs only to queries that bound it, so this query needs a \
             network of its own",
            quote(&chosen.name)
        );
        let error = Error::new(ErrorKind::ClosedArcs, message);
        Err(request
            .location()
            .cloned()
            .into_iter()
            .fold(error, Error::at))
    }
}
