//! Which arcs `inf` closes to a request. [`Selection`](Selection#closed-arcs) gives the rule.

use std::collections::HashMap;

use petgraph::graph::EdgeIndex;

use super::{Chosen, Selection};
use crate::error::quote;
use crate::rules::{Rule, RuleKind};
use crate::{Column, Error, ErrorKind, Number, Request, Scalar};

impl Selection<'_> {
    /// Lets `inf` in these resources close arcs to every request, bounded or not. That is right for
    /// the resources of a Pareto front, which are minimised like the cost. Other names are passed over.
    #[must_use]
    pub fn always_closing(mut self, resources: impl IntoIterator<Item: AsRef<str>>) -> Self {
        for name in resources {
            let column = self.dataset.column(name.as_ref());
            for chosen in &mut self.resources {
                chosen.closes_if_bounded &= !column.as_ref().is_ok_and(|column| chosen.is(column));
            }
        }
        self
    }

    /// The selection whose network has exactly the arcs that are open to `request`.
    ///
    /// It lacks the resources that would close further arcs and that the request does not bound.
    /// They are still [`reported`](Self::reported).
    #[must_use]
    pub fn for_request(&self, request: &Request) -> Self {
        let mut selection = self.clone();
        let unbounded =
            (selection.resources).extract_if(.., |chosen| self.closes_too_much(chosen, request));
        selection.unbounded.extend(unbounded);
        selection
    }

    /// Sorts requests by their closed arcs. Each group has the selection
    /// [for its requests](Self::for_request), and their positions in ascending order.
    ///
    /// The groups are in the order of their first requests. Without `inf` there is at most one.
    pub fn groups(&self, requests: &[Request]) -> Vec<(Self, Vec<usize>)> {
        let (mut groups, mut known) = (Vec::new(), HashMap::new());
        for (position, request) in requests.iter().enumerate() {
            let unbounded: Vec<_> = (self.resources.iter())
                .map(|chosen| self.closes_too_much(chosen, request))
                .collect();
            let group = *known.entry(unbounded).or_insert_with(|| {
                groups.push((self.for_request(request), Vec::new()));
                groups.len() - 1
            });
            groups[group].1.push(position);
        }
        groups
    }

    /// Whether a resource closes arcs that are open to `request`.
    fn closes_too_much(&self, chosen: &Chosen<'_>, request: &Request) -> bool {
        chosen.closes_if_bounded && !self.is_bounded(chosen, request)
    }

    /// The edges that the network must ban, in ascending order.
    pub(crate) fn closed_edges(&self) -> Vec<EdgeIndex> {
        let in_doubt = self
            .summed()
            .flat_map(|chosen| self.edges.in_doubt(chosen.column));
        let mut closed = Vec::from_iter(in_doubt.filter(|&edge| self.is_closed(edge)));
        closed.sort_unstable();
        closed.dedup();
        closed
    }

    /// Whether an edge stands for no arc, or the cost or a resource closes it.
    pub(crate) fn is_closed(&self, edge: EdgeIndex) -> bool {
        let closes = |chosen: &Chosen<'_>| self.edges.is_closed_by(chosen.column, edge);
        !self.edges.exists(edge) || self.summed().any(closes)
    }

    /// An edge's number in the network. Those of a closed one must not make the network look negative to a solver.
    pub(crate) fn on_arc<W: Scalar>(&self, column: &Column, edge: EdgeIndex, is_closed: bool) -> W {
        match is_closed {
            true => W::zero(),
            false => self.edges.scaled(column, edge),
        }
    }

    /// Whether the column of this name is a resource that the network lacks, since its requests do not bound it.
    pub(crate) fn leaves_out(&self, name: &str) -> bool {
        self.unbounded.iter().any(|left| self.is_named(left, name))
    }

    /// Refuses a request to which other arcs are open than this network has.
    pub(crate) fn check_closed_arcs(&self, request: &Request) -> Result<(), Error> {
        let closing = (self.resources.iter()).find(|chosen| self.closes_too_much(chosen, request));
        let opening = (self.unbounded.iter()).find(|chosen| self.is_bounded(chosen, request));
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

    /// Whether a rule bounds a resource's total. A limit of `inf` and a lower limit of `-inf` do not.
    fn is_bounded(&self, chosen: &Chosen<'_>, request: &Request) -> bool {
        let bounds = |rule: &Rule, number: Number| match rule.kind {
            RuleKind::Limit => number != Number::INFINITY,
            RuleKind::AtLeast => number.negated() != Number::INFINITY,
            _ => rule.effect().bounds_total(),
        };
        request.rules.iter().any(|rule| {
            rule.bound()
                .is_some_and(|(name, number)| bounds(rule, number) && self.is_named(chosen, name))
        })
    }

    pub(super) fn is_named(&self, chosen: &Chosen<'_>, name: &str) -> bool {
        self.dataset
            .column(name)
            .is_ok_and(|column| chosen.is(column))
    }
}
