//! The rules of a query that are not limits on sums.

use derive_where::derive_where;

use super::{Query, replace, same};

#[derive(Clone, Debug)]
#[derive_where(Default)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, deny_unknown_fields),
    serde(bound(deserialize = "N: serde::Deserialize<'de>, R: serde::Deserialize<'de>"))
)]
pub(crate) struct Rules<N, R> {
    pub(crate) other_sources: Vec<N>,
    pub(crate) other_targets: Vec<N>,
    pub(crate) avoid_nodes: Vec<N>,
    pub(crate) avoid_arcs: Vec<(N, N)>,
    pub(crate) each_at_least: Vec<(String, R)>,
    pub(crate) each_at_most: Vec<(String, R)>,
    pub(crate) via_nodes: Vec<N>,
    pub(crate) in_order: bool,
    pub(crate) batteries: Vec<(String, R)>,
}

impl<N, R> Rules<N, R> {
    pub(crate) fn is_empty(&self) -> bool {
        let nodes = [
            &self.other_sources,
            &self.other_targets,
            &self.avoid_nodes,
            &self.via_nodes,
        ];
        let values = [&self.each_at_least, &self.each_at_most, &self.batteries];
        nodes.iter().all(|list| list.is_empty())
            && values.iter().all(|list| list.is_empty())
            && self.avoid_arcs.is_empty()
            && !self.in_order
    }
}

impl<N: PartialEq, R: PartialEq> PartialEq for Rules<N, R> {
    fn eq(&self, other: &Self) -> bool {
        same(&self.other_sources, &other.other_sources)
            && same(&self.other_targets, &other.other_targets)
            && same(&self.avoid_nodes, &other.avoid_nodes)
            && same(&self.avoid_arcs, &other.avoid_arcs)
            && same(&self.each_at_least, &other.each_at_least)
            && same(&self.each_at_most, &other.each_at_most)
            && same(&self.batteries, &other.batteries)
            && self.in_order == other.in_order
            && if self.in_order {
                self.via_nodes == other.via_nodes
            } else {
                same(&self.via_nodes, &other.via_nodes)
            }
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
    /// From a node to itself, the answer is then the cheapest way round if the node may repeat,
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
