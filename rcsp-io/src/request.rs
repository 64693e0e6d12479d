//! A query in the file's own numbers.

use petgraph::graph::NodeIndex;

use crate::spelling::column_key;
use crate::{Location, Number, Rules};

/// A query whose limits are [`Number`]s on named columns.
/// [`Instance::query`](crate::Instance::query) turns it into one for a solver.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Request {
    pub(crate) id: Option<String>,
    pub(crate) location: Option<Location>,
    source: NodeIndex,
    target: Option<NodeIndex>,
    tour: bool,
    limits: Vec<(String, Number)>,
    lower_limits: Vec<(String, Number)>,
    pub(crate) rules: Rules,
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
            limits: Vec::new(),
            lower_limits: Vec::new(),
            rules: Rules::default(),
        }
    }

    /// The same limits and rules on a path from `source` to `target`.
    #[doc(hidden)]
    pub fn between(&self, source: NodeIndex, target: NodeIndex) -> Self {
        Self {
            source,
            target: Some(target),
            tour: false,
            ..self.clone()
        }
    }

    /// The same ends and rules, with no limits and no batteries.
    #[doc(hidden)]
    pub fn unlimited(&self) -> Self {
        let mut request = Self {
            limits: Vec::new(),
            lower_limits: Vec::new(),
            ..self.clone()
        };
        request.rules.batteries.clear();
        request
    }

    /// The total of `column` may be at most `most`. Replaces an earlier limit on it.
    pub fn limit(mut self, column: impl Into<String>, most: Number) -> Self {
        replace(&mut self.limits, column.into(), most);
        self
    }

    /// The total of `column` must be at least `least`. Replaces an earlier lower limit on it.
    pub fn at_least(mut self, column: impl Into<String>, least: Number) -> Self {
        replace(&mut self.lower_limits, column.into(), least);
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
        self.limits.iter().map(borrowed)
    }

    /// The lower limits, by column name.
    pub fn lower_limits(&self) -> impl Iterator<Item = (&str, Number)> {
        self.lower_limits.iter().map(borrowed)
    }

    /// Whether it has a limit other than `inf`, a lower limit other than `-inf`, or a battery on a column.
    pub(crate) fn bounds(&self, is_column: impl Fn(&str) -> bool) -> bool {
        let lower = self
            .lower_limits()
            .map(|(name, least)| (name, least.negated()));
        (self.limits().chain(lower)).any(|(name, end)| end != Number::INFINITY && is_column(name))
            || self.rules.batteries.iter().any(|(name, _)| is_column(name))
    }

    /// Adds the limits of `other` on the columns on which it has none of that kind.
    pub(crate) fn with_other_limits_of(mut self, other: &Self) -> Self {
        for (own, others) in [
            (&mut self.limits, &other.limits),
            (&mut self.lower_limits, &other.lower_limits),
        ] {
            for (name, number) in std::mem::replace(own, others.clone()) {
                replace(own, name, number);
            }
        }
        self
    }

    /// Sets limits on columns that are known to differ.
    pub(crate) fn with_limits(self, limits: Vec<(String, Number)>) -> Self {
        Self { limits, ..self }
    }
}

fn borrowed((name, number): &(String, Number)) -> (&str, Number) {
    (name, *number)
}

pub(crate) fn replace(limits: &mut Vec<(String, Number)>, column: String, number: Number) {
    let key = column_key(&column);
    match limits
        .iter_mut()
        .find(|(other, _)| column_key(other) == key)
    {
        Some(limit) => limit.1 = number,
        None => limits.push((column, number)),
    }
}
