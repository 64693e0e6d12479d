//! A request's rules other than limits, and what they need of a selection.

use petgraph::graph::NodeIndex;

use crate::request::replace;
use crate::selection::Chosen;
use crate::{Error, Number, Request, Selection};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs, reason = "not public API")]
pub struct Rules {
    pub other_sources: Vec<NodeIndex>,
    pub other_targets: Vec<NodeIndex>,
    pub avoid_nodes: Vec<NodeIndex>,
    pub avoid_arcs: Vec<[NodeIndex; 2]>,
    pub each_at_least: Vec<(String, Number)>,
    pub each_at_most: Vec<(String, Number)>,
    pub via_nodes: Vec<NodeIndex>,
    pub in_order: bool,
    pub batteries: Vec<(String, Number)>,
}

impl Rules {
    /// Whether there are closures, thresholds or via nodes.
    pub fn narrow_the_paths(&self) -> bool {
        let nodes = self.avoid_nodes.len() + self.via_nodes.len();
        nodes + self.avoid_arcs.len() + self.each_at_least.len() + self.each_at_most.len() > 0
    }
}

/// Rules on a path. They mean what those of a [`Query`](rcsp_core::Query) do.
///
/// Thresholds and batteries need a selection [`with_rules_of`](crate::Selection::with_rules_of) the request.
impl Request {
    /// The path may start at `source` too.
    pub fn also_from(mut self, source: NodeIndex) -> Self {
        self.rules.other_sources.push(source);
        self
    }

    /// The path may end at `target` too.
    pub fn also_to(mut self, target: NodeIndex) -> Self {
        self.rules.other_targets.push(target);
        self
    }

    /// The path does not touch `node`.
    pub fn avoid_node(mut self, node: NodeIndex) -> Self {
        self.rules.avoid_nodes.push(node);
        self
    }

    /// The path takes no arc from the one node to the other.
    pub fn avoid_arc(mut self, from: NodeIndex, to: NodeIndex) -> Self {
        self.rules.avoid_arcs.push([from, to]);
        self
    }

    /// The path takes only arcs whose own value of `column` is at least `least`. An arc's `inf` is.
    pub fn each_at_least(mut self, column: impl Into<String>, least: Number) -> Self {
        self.rules.each_at_least.push((column.into(), least));
        self
    }

    /// The path takes only arcs whose own value of `column` is at most `most`.
    pub fn each_at_most(mut self, column: impl Into<String>, most: Number) -> Self {
        self.rules.each_at_most.push((column.into(), most));
        self
    }

    /// The path touches `node`.
    pub fn via(mut self, node: NodeIndex) -> Self {
        self.rules.via_nodes.push(node);
        self
    }

    /// The path touches the [`via`](Self::via) nodes in the order in which they were given.
    pub fn in_order(mut self) -> Self {
        self.rules.in_order = true;
        self
    }

    /// `column` is drawn from a battery that starts full. Replaces an earlier capacity of it.
    pub fn battery(mut self, column: impl Into<String>, capacity: Number) -> Self {
        replace(&mut self.rules.batteries, column.into(), capacity);
        self
    }

    #[doc(hidden)]
    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    #[doc(hidden)]
    pub fn rules_mut(&mut self) -> &mut Rules {
        &mut self.rules
    }
}

impl Selection<'_> {
    /// Makes the network ready for the thresholds of `requests`, and for a battery on the cost's column.
    /// The columns of batteries must be among the resources.
    ///
    /// # Errors
    /// A threshold's column is unknown or has a [`fault`](crate::Column::fault).
    pub fn with_rules_of(self, requests: &[Request]) -> Result<Self, Error> {
        let clamps_cost = requests
            .iter()
            .any(|request| self.has_battery_on_cost(request));
        let rules = requests.iter().map(Request::rules);
        let thresholds =
            rules.flat_map(|rules| rules.each_at_least.iter().chain(&rules.each_at_most));
        self.with_rule_columns(thresholds.map(|(name, _)| name.as_str()), clamps_cost)
    }

    /// The same, given what [`rule_columns`](Self::rule_columns) returns.
    #[doc(hidden)]
    pub fn with_rule_columns<'n>(
        mut self,
        compared: impl Iterator<Item = &'n str>,
        clamps_cost: bool,
    ) -> Result<Self, Error> {
        for name in compared {
            let column = self.dataset.column(name)?;
            if !self
                .compared
                .iter()
                .any(|&known| std::ptr::eq(known, column))
            {
                self.compared.push(Chosen::new(column, name)?.column);
            }
        }
        self.clamps_cost = clamps_cost;
        Ok(self)
    }

    /// The columns that thresholds may compare, and whether the cost is what a battery lacks.
    #[doc(hidden)]
    pub fn rule_columns(&self) -> (impl Iterator<Item = &str>, bool) {
        (
            self.compared.iter().map(|column| column.name()),
            self.clamps_cost,
        )
    }

    /// Leaves the dataset's turns out.
    #[doc(hidden)]
    #[must_use]
    pub fn without_turns(mut self) -> Self {
        self.turns = None;
        self
    }

    pub(crate) fn has_battery_on_cost(&self, request: &Request) -> bool {
        let is_cost = |name: &str| {
            self.dataset
                .column(name)
                .is_ok_and(|column| self.cost.is(column))
        };
        request
            .rules
            .batteries
            .iter()
            .any(|(name, _)| is_cost(name))
    }
}
