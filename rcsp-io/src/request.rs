//! A query in the file's own numbers.

use petgraph::graph::NodeIndex;

use crate::rules::{Rule, RuleKind, RuleList};
use crate::{Location, Number};

/// A query whose limits are [`Number`]s on named columns.
/// [`Instance::query`](crate::Instance::query) turns it into one for a solver.
///
/// Its rules mean what those of a [`Query`](rcsp_core::Query) do. Thresholds and batteries need a selection
/// [`with_rules_of`](crate::Selection::with_rules_of) the request.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Request {
    pub(crate) id: Option<String>,
    pub(crate) location: Option<Location>,
    source: NodeIndex,
    target: Option<NodeIndex>,
    tour: bool,
    /// Further sources, and further targets.
    other_ends: [Vec<NodeIndex>; 2],
    pub(crate) rules: RuleList,
}

impl Request {
    /// A path from `source` to `target`.
    pub fn new(source: NodeIndex, target: NodeIndex) -> Self {
        Self {
            target: Some(target),
            ..Self::to_all(source)
        }
    }

    /// A tour from `depot` through at least one other node and back.
    pub fn tour(depot: NodeIndex) -> Self {
        Self {
            tour: true,
            ..Self::new(depot, depot)
        }
    }

    /// Paths from `source` to every node.
    pub fn to_all(source: NodeIndex) -> Self {
        Self {
            id: None,
            location: None,
            source,
            target: None,
            tour: false,
            other_ends: Default::default(),
            rules: RuleList::default(),
        }
    }

    /// The path may start at `source` too.
    pub fn also_from(mut self, source: NodeIndex) -> Self {
        self.other_ends[0].push(source);
        self
    }

    /// The path may end at `target` too.
    pub fn also_to(mut self, target: NodeIndex) -> Self {
        self.other_ends[1].push(target);
        self
    }

    /// The total of `column` may be at most `most`. Replaces an earlier limit on it.
    pub fn limit(self, column: impl Into<String>, most: Number) -> Self {
        self.with(RuleKind::Limit.on_column(column, most))
    }

    /// The total of `column` must be at least `least`. Replaces an earlier lower limit on it.
    pub fn at_least(self, column: impl Into<String>, least: Number) -> Self {
        self.with(RuleKind::AtLeast.on_column(column, least))
    }

    /// The path does not touch `node`.
    pub fn avoid_node(self, node: NodeIndex) -> Self {
        self.with(RuleKind::AvoidNodes.on_nodes([node]))
    }

    /// The path takes no arc from the one node to the other.
    pub fn avoid_arc(self, from: NodeIndex, to: NodeIndex) -> Self {
        self.with(RuleKind::AvoidArcs.on_nodes([from, to]))
    }

    /// The path does not take the arc at this [`position`](crate::Dataset::position), in either direction.
    pub fn avoid_edge(self, position: usize) -> Self {
        self.with(RuleKind::AvoidEdges.on_list([position.try_into().unwrap_or(u32::MAX)]))
    }

    /// The path takes only arcs whose own value of `column` is at least `least`. An arc's `inf` is.
    pub fn each_at_least(self, column: impl Into<String>, least: Number) -> Self {
        self.with(RuleKind::EachAtLeast.on_column(column, least))
    }

    /// The path takes only arcs whose own value of `column` is at most `most`.
    pub fn each_at_most(self, column: impl Into<String>, most: Number) -> Self {
        self.with(RuleKind::EachAtMost.on_column(column, most))
    }

    /// The path touches `node`.
    pub fn via(self, node: NodeIndex) -> Self {
        self.with(RuleKind::Via.on_nodes([node]))
    }

    /// The path touches the [`via`](Self::via) nodes in the order in which they were given.
    pub fn in_order(self) -> Self {
        self.with(RuleKind::InOrder.switch())
    }

    /// `column` is drawn from a battery that starts full. Replaces an earlier capacity of it.
    pub fn battery(self, column: impl Into<String>, capacity: Number) -> Self {
        self.with(RuleKind::Battery.on_column(column, capacity))
    }

    fn with(mut self, rule: Rule) -> Self {
        self.rules.add(rule);
        self
    }

    /// The `id` cell of its row in a query table.
    pub fn id(&self) -> Option<&str> {
        self.id.as_deref()
    }

    /// Where it was read.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }

    /// Where the path starts.
    pub fn source(&self) -> NodeIndex {
        self.source
    }

    /// Where the path ends; `None` for paths to every node.
    pub fn target(&self) -> Option<NodeIndex> {
        self.target
    }

    /// Whether it asks for a tour.
    pub fn is_tour(&self) -> bool {
        self.tour
    }

    /// The upper limits, by column name.
    pub fn limits(&self) -> impl Iterator<Item = (&str, Number)> {
        self.rules.of_kind(RuleKind::Limit).filter_map(Rule::bound)
    }

    /// The lower limits, by column name.
    pub fn lower_limits(&self) -> impl Iterator<Item = (&str, Number)> {
        self.rules
            .of_kind(RuleKind::AtLeast)
            .filter_map(Rule::bound)
    }

    /// Adds the rules of a file's own query, which are limits, on the columns on which it has none of that kind.
    pub(crate) fn with_other_limits_of(mut self, other: &Self) -> Self {
        let own = std::mem::replace(&mut self.rules, other.rules.clone());
        self.rules.extend(own.iter().cloned());
        self
    }

    /// Adds limits on columns that are known to differ, and to have none yet.
    pub(crate) fn with_limits(mut self, limits: Vec<(String, Number)>) -> Self {
        for (column, most) in limits {
            self.rules
                .add_distinct(RuleKind::Limit.on_column(column, most));
        }
        self
    }
}

/// A request's limits and rules.
pub fn rules_of(request: &Request) -> &RuleList {
    &request.rules
}

/// The same, to change them.
pub fn rules_mut(request: &mut Request) -> &mut RuleList {
    &mut request.rules
}

/// A request's sources and its targets, without the first of each.
pub fn other_ends(request: &Request) -> &[Vec<NodeIndex>; 2] {
    &request.other_ends
}

/// The `ends` with the limits and rules of `other`.
pub fn under_rules_of(mut ends: Request, other: &Request) -> Request {
    ends.rules.clone_from(&other.rules);
    ends
}
