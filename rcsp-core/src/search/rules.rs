//! A query's rules other than limits, checked against a network and put in dense indices.

use std::hash::Hash;
use std::ops::Range;

use derive_where::derive_where;
use petgraph::visit::GraphBase;

use super::limit::{Limit, by_resource};
use super::moving_windows::MovingWindows;
use crate::internal::NetworkExt;
use crate::{Error, Feature, Network, Place, Query, Weight};

/// The rules that a search and the walk read. Lists are sorted and have no value twice, unless their order matters.
#[derive(Clone, Debug)]
#[derive_where(Default)]
pub(crate) struct DenseRules<'a, R> {
    /// All sources and all targets, if there are several of either. Otherwise both are empty.
    pub(crate) ends: [Vec<u32>; 2],
    pub(crate) avoid_nodes: Vec<u32>,
    pub(crate) avoid_arcs: Vec<(u32, u32)>,
    /// The arcs of the edges to avoid.
    pub(crate) avoid_edges: Vec<u32>,
    pub(crate) each_at_least: Vec<Limit<'a, R>>,
    pub(crate) each_at_most: Vec<Limit<'a, R>>,
    pub(crate) via: Vec<Range<u32>>,
    pub(crate) in_order: bool,
    pub(crate) capacities: Vec<Limit<'a, R>>,
    pub(crate) moving_windows: Vec<MovingWindows<'a, R>>,
}

impl<'a, R: Weight> DenseRules<'a, R> {
    pub(super) fn new<G: GraphBase<NodeId: Hash + Eq>, C: Weight>(
        network: &'a Network<G, C, R>,
        query: &Query<G::NodeId, R>,
        [source, target]: [u32; 2],
    ) -> Result<Self, Error> {
        let given = &query.rules;
        if given.is_empty() {
            return Ok(Self::default());
        }
        let nodes = |ids: &[G::NodeId], role| -> Result<Vec<u32>, Error> {
            Result::from_iter(ids.iter().map(|&id| network.require_node(id, role)))
        };
        let mut ends = [
            nodes(&given.other_sources, "source")?,
            nodes(&given.other_targets, "target")?,
        ];
        ends[0].push(source);
        ends[1].push(target);
        ends = ends.map(sorted);
        if ends.iter().all(|ends| ends.len() == 1) {
            ends = Default::default();
        }
        let to_avoid = |id| network.require_node(id, "node to avoid");
        let both_ends = |&(from, to): &(_, _)| Ok((to_avoid(from)?, to_avoid(to)?));
        let avoid_arcs = given.avoid_arcs.iter().map(both_ends);
        let mut via = nodes(&given.via_nodes, "via node")?;
        if !given.in_order {
            via.sort_unstable();
        }
        via.dedup();

        let flat = network.flat();
        let resolve = |(name, value): &(String, R)| match flat.resource_index(name)? {
            _ if value.approx().is_nan() => Err(Error::not_finite(name, Place::Query)),
            resource => Ok(Limit::new(flat, resource, *value)),
        };
        let values = |given: &[_]| given.iter().map(resolve).collect::<Result<Vec<_>, _>>();
        Ok(Self {
            ends,
            avoid_nodes: sorted(nodes(&given.avoid_nodes, "node to avoid")?),
            avoid_arcs: sorted(avoid_arcs.collect::<Result<_, Error>>()?),
            avoid_edges: sorted(network.arcs_of_any(&given.more.avoid_edges)?),
            each_at_least: values(&given.each_at_least)?,
            each_at_most: values(&given.each_at_most)?,
            in_order: given.in_order && via.len() > 1,
            via: via.into_iter().map(|node| node..node + 1).collect(),
            capacities: capacities(values(&given.batteries)?)?,
            moving_windows: Vec::new(),
        })
    }

    pub(super) fn without_ends(&self) -> Self {
        Self {
            ends: Default::default(),
            avoid_nodes: self.avoid_nodes.clone(),
            avoid_arcs: self.avoid_arcs.clone(),
            avoid_edges: self.avoid_edges.clone(),
            each_at_least: self.each_at_least.clone(),
            each_at_most: self.each_at_most.clone(),
            via: self.via.clone(),
            in_order: self.in_order,
            capacities: self.capacities.clone(),
            moving_windows: self.moving_windows.clone(),
        }
    }

    /// Each feature that these rules can give a problem, and whether they do.
    pub(super) fn features(&self) -> [(Feature, bool); 5] {
        let has_closures =
            self.avoid_nodes.len() + self.avoid_arcs.len() + self.avoid_edges.len() > 0;
        let has_thresholds = self.each_at_least.len() + self.each_at_most.len() > 0;
        [
            (Feature::Closures, has_closures),
            (Feature::Thresholds, has_thresholds),
            (Feature::SeveralEnds, self.has_several_ends()),
            (Feature::ViaNodes, !self.via.is_empty()),
            (Feature::Battery, !self.capacities.is_empty()),
        ]
    }

    pub(crate) fn has_several_ends(&self) -> bool {
        !self.ends[0].is_empty()
    }

    pub(crate) fn avoids_node(&self, node: u32) -> bool {
        self.avoid_nodes.binary_search(&node).is_ok()
    }

    /// The first threshold that the amounts of `arc` do not meet.
    #[inline]
    pub(crate) fn missed_threshold(&self, arc: u32) -> Option<&Limit<'a, R>> {
        let (mut least, mut most) = (self.each_at_least.iter(), self.each_at_most.iter());
        let too_low = least.find(|least| least.amounts.arc(arc) < least.value);
        too_low.or_else(|| most.find(|most| most.amounts.arc(arc) > most.value))
    }

    /// Whether a path through `nodes` touches every via node.
    pub(super) fn touches_via_nodes(&self, nodes: &[u32]) -> bool {
        let mut rest = nodes;
        self.via.iter().all(|via| {
            let position = rest.iter().position(|node| via.contains(node));
            if self.in_order {
                rest = &rest[position.unwrap_or(0)..];
            }
            position.is_some()
        })
    }
}

fn sorted<T: Ord>(mut values: Vec<T>) -> Vec<T> {
    values.sort_unstable();
    values.dedup();
    values
}

/// Checks the batteries' capacities, lowers infinite ones to the type's maximum, and sorts them by resource.
fn capacities<R: Weight>(mut given: Vec<Limit<'_, R>>) -> Result<Vec<Limit<'_, R>>, Error> {
    for capacity in &mut given {
        if capacity.amounts().is_attribute() {
            return Err(Error::not_summed(capacity.amounts().name()));
        }
        if capacity.value() < R::zero() {
            return Err(Error::NegativeCapacity {
                name: capacity.amounts().name().to_owned(),
            });
        }
        capacity.lower_to(R::max_value());
    }
    by_resource(given)
}
