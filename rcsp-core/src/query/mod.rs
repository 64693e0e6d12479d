//! The question put to a solver.

pub(crate) mod edge_id;
mod rules;
#[cfg(feature = "serde")]
mod stored;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use self::edge_id::EdgeId;
use self::rules::{QueryRules, same};
use crate::Weight;
use crate::weight::convert::AnyWeight;

/// Two ends, limits on resources, other rules on the path, and how much the search may spend.
///
/// `N` is the graph's node id and `R` the type of the amounts. Limits are inclusive and apply to
/// the path's totals. A resource with no limit and no windows takes no part in the search.
///
/// ```
/// use std::time::Duration;
/// use rcsp_core::Query;
///
/// let query = Query::new("Lisbon", "Helsinki").limit("delay", 40).time_limit(Duration::from_secs(1));
/// assert_eq!(query.limits().collect::<Vec<_>>(), [("delay", 40)]);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Query<N, R> {
    pub(crate) source: N,
    pub(crate) target: Option<N>,
    pub(crate) tour: bool,
    pub(crate) limits: Vec<(String, R)>,
    pub(crate) lower_limits: Vec<(String, R)>,
    pub(crate) revisits: bool,
    pub(crate) rules: QueryRules<N, R>,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) memory_limit: Option<usize>,
    pub(crate) cancel: Option<Arc<AtomicBool>>,
}

impl<N: Copy, R: Copy> Query<N, R> {
    /// The cheapest path from `source` to `target`. From a node to itself that is the empty path.
    pub fn new(source: N, target: N) -> Self {
        Self {
            target: Some(target),
            ..Self::to_all(source)
        }
    }

    /// The cheapest tour from `depot` through at least one other node and back.
    ///
    /// The depot's cost and amounts count once, at the start. Its windows apply on leaving and on
    /// returning. With via nodes, turns or a battery, it never passes through the depot.
    pub fn tour(depot: N) -> Self {
        Self {
            tour: true,
            ..Self::new(depot, depot)
        }
    }

    /// A query with no target, for [`solve_to_all`](crate::RcspSolver::solve_to_all).
    pub fn to_all(source: N) -> Self {
        Self {
            source,
            target: None,
            tour: false,
            limits: Vec::new(),
            lower_limits: Vec::new(),
            revisits: false,
            rules: QueryRules::default(),
            time_limit: None,
            memory_limit: None,
            cancel: None,
        }
    }

    /// The path's total of `resource` may be at most `most`. Replaces an earlier limit on it.
    ///
    /// If the network has no resource named `"cost"`, that name stands for the cost, as in
    /// [`cost_limit`](Self::cost_limit).
    pub fn limit(mut self, resource: impl Into<String>, most: R) -> Self {
        replace(&mut self.limits, resource.into(), most);
        self
    }

    /// The path may cost at most `most`, which is compared exactly whatever its type. Replaces an earlier call.
    ///
    /// Every solver takes this limit, and it need not be prepared.
    pub fn cost_limit(mut self, most: impl Weight) -> Self {
        self.rules.more.cost_limit = Some(AnyWeight::of(most));
        self
    }

    /// The path's total of `resource` must be at least `least`. Replaces an earlier lower limit.
    pub fn at_least(mut self, resource: impl Into<String>, least: R) -> Self {
        replace(&mut self.lower_limits, resource.into(), least);
        self
    }

    /// Lets the path visit a node more than once.
    pub fn allow_revisits(mut self) -> Self {
        self.revisits = true;
        self
    }

    /// Stops the search after this long, with its best path and bound so far. A search for
    /// several paths stops early enough to build those that it has found.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = Some(limit);
        self
    }

    /// Stops the search, with its best path and bound so far, once it holds this many bytes.
    ///
    /// The limit covers what can grow out of proportion to the network, such as labels and the
    /// paths of a [`PathSet`](crate::PathSet). It does not cover the network, an index, or scratch
    /// arrays with one entry per node or arc.
    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.memory_limit = Some(bytes);
        self
    }

    /// Stops the search, with its best path and bound so far, once `flag` is set.
    ///
    /// The flag is not serialized with the query.
    pub fn cancel_flag(mut self, flag: Arc<AtomicBool>) -> Self {
        self.cancel = Some(flag);
        self
    }

    /// Where the path starts; the first source, if there are several.
    pub fn source(&self) -> N {
        self.source
    }

    /// Where the path ends; the first target, if there are several. `None` for a query to all targets.
    pub fn target(&self) -> Option<N> {
        self.target
    }

    /// Whether the query asks for a tour.
    pub fn is_tour(&self) -> bool {
        self.tour
    }

    /// Whether the path may visit a node more than once.
    pub fn allows_revisits(&self) -> bool {
        self.revisits
    }

    /// The upper limits, by resource name.
    pub fn limits(&self) -> impl Iterator<Item = (&str, R)> {
        by_name(&self.limits)
    }

    /// The lower limits, by resource name.
    pub fn lower_limits(&self) -> impl Iterator<Item = (&str, R)> {
        by_name(&self.lower_limits)
    }
}

/// Rules on a path. They hold for this query alone, so one prepared network serves any of them.
///
/// ```
/// use rcsp_core::Query;
///
/// let query = Query::new("Lisbon", "Helsinki")
///     .also_from("Porto")
///     .avoid_node("Paris")
///     .via("Berlin")
///     .each_at_least("mbps", 100);
/// ```
impl<N: Copy, R: Copy> Query<N, R> {
    /// The path may start at `source` too. The answer is the cheapest from any source to any target.
    pub fn also_from(mut self, source: N) -> Self {
        self.rules.other_sources.push(source);
        self
    }

    /// The path may end at `target` too.
    pub fn also_to(mut self, target: N) -> Self {
        self.rules.other_targets.push(target);
        self
    }

    /// The path does not touch `node`. If that is an end, there is no path from or to it.
    pub fn avoid_node(mut self, node: N) -> Self {
        self.rules.avoid_nodes.push(node);
        self
    }

    /// The path takes no edge from the one node to the other. The opposite direction stays open.
    pub fn avoid_arc(mut self, from: N, to: N) -> Self {
        self.rules.avoid_arcs.push((from, to));
        self
    }

    /// The path takes none of these edges, such as another path's [`edges`](crate::Path::edges). An
    /// undirected edge is closed in both directions, and edges parallel to it stay open.
    pub fn avoid_edges(mut self, edges: impl IntoIterator<Item: EdgeId<N>>) -> Self {
        let erased = edges.into_iter().map(EdgeId::erased);
        self.rules.more.avoid_edges.extend(erased);
        self
    }

    /// The path takes only edges whose own amount of `resource` is at least `least`, such as a
    /// bandwidth. The resource need not be prepared.
    pub fn each_at_least(mut self, resource: impl Into<String>, least: R) -> Self {
        self.rules.each_at_least.push((resource.into(), least));
        self
    }

    /// The path takes only edges whose own amount of `resource` is at most `most`.
    pub fn each_at_most(mut self, resource: impl Into<String>, most: R) -> Self {
        self.rules.each_at_most.push((resource.into(), most));
        self
    }

    /// The path touches `node`, which may be one of its ends. It still repeats no node, unless
    /// revisits or turns allow that.
    ///
    /// From a node to itself, the answer is then the cheapest round trip if the node may repeat,
    /// and otherwise there is none.
    pub fn via(mut self, node: N) -> Self {
        self.rules.via_nodes.push(node);
        self
    }

    /// The path touches the [`via`](Self::via) nodes in the order in which they were given.
    pub fn in_order(mut self) -> Self {
        self.rules.in_order = true;
        self
    }

    /// `resource` is drawn from a battery that starts full. Replaces an earlier capacity of it.
    ///
    /// After each edge's, turn's and node's amount, the total is raised to zero if it is below,
    /// and must be at most `capacity`. So negative amounts charge, and the path's total is what is
    /// missing at its end: a [`limit`](Self::limit) on it keeps a reserve.
    pub fn battery(mut self, resource: impl Into<String>, capacity: R) -> Self {
        replace(&mut self.rules.batteries, resource.into(), capacity);
        self
    }
}

/// The order in which limits and rules were given does not count. Cancel flags are equal if they are one flag.
impl<N: PartialEq, R: PartialEq> PartialEq for Query<N, R> {
    fn eq(&self, other: &Self) -> bool {
        let Self {
            source,
            target,
            tour,
            limits,
            lower_limits,
            revisits,
            rules,
            time_limit,
            memory_limit,
            cancel,
        } = self;
        (source, target, tour, revisits)
            == (&other.source, &other.target, &other.tour, &other.revisits)
            && same(limits, &other.limits)
            && same(lower_limits, &other.lower_limits)
            && *rules == other.rules
            && (time_limit, memory_limit) == (&other.time_limit, &other.memory_limit)
            && cancel.as_ref().map(Arc::as_ptr) == other.cancel.as_ref().map(Arc::as_ptr)
    }
}

impl<N: Eq, R: Eq> Eq for Query<N, R> {}

fn replace<R>(limits: &mut Vec<(String, R)>, name: String, value: R) {
    limits.retain(|(other, _)| *other != name);
    limits.push((name, value));
}

pub(crate) fn by_name<T: Copy>(pairs: &[(String, T)]) -> impl Iterator<Item = (&str, T)> {
    pairs.iter().map(|(name, value)| (name.as_str(), *value))
}
