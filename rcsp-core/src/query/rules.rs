//! The rules of a query that are not limits on sums.

use derive_where::derive_where;

use super::edge_id::AnyEdge;
use crate::weight::convert::AnyWeight;

/// The rules as the caller gave them, in node ids and resource names.
#[derive(Clone, Debug)]
#[derive_where(Default)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename = "Rules", default, deny_unknown_fields),
    serde(bound(deserialize = "N: serde::Deserialize<'de>, R: serde::Deserialize<'de>"))
)]
pub(crate) struct QueryRules<N, R> {
    pub(crate) other_sources: Vec<N>,
    pub(crate) other_targets: Vec<N>,
    pub(crate) avoid_nodes: Vec<N>,
    pub(crate) avoid_arcs: Vec<(N, N)>,
    pub(crate) each_at_least: Vec<(String, R)>,
    pub(crate) each_at_most: Vec<(String, R)>,
    pub(crate) via_nodes: Vec<N>,
    pub(crate) in_order: bool,
    pub(crate) batteries: Vec<(String, R)>,
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) more: MoreRules<N>,
}

/// The rules that are stored apart from the others.
#[derive(Clone, Debug)]
#[derive_where(Default)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, deny_unknown_fields),
    serde(bound(deserialize = "N: serde::Deserialize<'de>"))
)]
pub(crate) struct MoreRules<N> {
    pub(crate) avoid_edges: Vec<AnyEdge<N>>,
    pub(crate) cost_limit: Option<AnyWeight>,
}

impl<N> MoreRules<N> {
    pub(crate) fn is_empty(&self) -> bool {
        self.avoid_edges.is_empty() && self.cost_limit.is_none()
    }
}

impl<N, R> QueryRules<N, R> {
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
            && self.more.is_empty()
    }
}

impl<N: PartialEq, R: PartialEq> PartialEq for QueryRules<N, R> {
    fn eq(&self, other: &Self) -> bool {
        same(&self.other_sources, &other.other_sources)
            && same(&self.other_targets, &other.other_targets)
            && same(&self.avoid_nodes, &other.avoid_nodes)
            && same(&self.avoid_arcs, &other.avoid_arcs)
            && same(&self.more.avoid_edges, &other.more.avoid_edges)
            && self.more.cost_limit == other.more.cost_limit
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

/// Whether two lists hold the same values, in any order.
pub(super) fn same<T: PartialEq>(a: &[T], b: &[T]) -> bool {
    let within = |a: &[T], b: &[T]| a.iter().all(|value| b.contains(value));
    a == b || (within(a, b) && within(b, a))
}
