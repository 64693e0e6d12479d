//! A query, checked against a network and put in dense terms.

use std::hash::Hash;

use petgraph::visit::GraphBase;

use super::budget::Budget;
use crate::network::flat::{Column, FlatNetwork};
use crate::{Error, Feature, Features, Network, Place, Query, Weight};

/// A limit on one resource's total.
#[derive(Clone, Copy, Debug)]
pub struct Limit<'a, R> {
    resource: usize,
    amounts: &'a Column<R>,
    value: R,
}

impl<'a, R: Copy> Limit<'a, R> {
    /// The resource's index in the network.
    pub fn resource(&self) -> usize {
        self.resource
    }

    /// The resource's amounts.
    #[inline]
    pub fn amounts(&self) -> &'a Column<R> {
        self.amounts
    }

    /// The limit itself: inclusive, and finite.
    #[inline]
    pub fn value(&self) -> R {
        self.value
    }
}

/// What a solver is asked: a valid query in dense indices, with only features that it supports.
///
/// Source and target differ, except in a tour and in a query to all targets.
#[derive(Clone, Debug)]
pub struct Problem<'a, C: Weight, R: Weight = C> {
    network: &'a FlatNetwork<C, R>,
    source: u32,
    pub(crate) target: u32,
    limits: Vec<Limit<'a, R>>,
    lower_limits: Vec<Limit<'a, R>>,
    features: Features,
    budget: Budget<'a>,
}

impl<'a, C: Weight, R: Weight> Problem<'a, C, R> {
    pub(crate) fn new<G: GraphBase<NodeId: Hash + Eq>>(
        network: &'a Network<G, C, R>,
        query: &'a Query<G::NodeId, R>,
    ) -> Result<Self, Error> {
        let flat = network.flat();
        let mut problem = Self {
            budget: Budget::starting_now(query),
            network: flat,
            source: network.require_node(query.source, "source")?,
            target: network.require_node(query.target.unwrap_or(query.source), "target")?,
            limits: resolve(flat, &query.limits, f64::INFINITY)?,
            lower_limits: resolve(flat, &query.lower_limits, f64::NEG_INFINITY)?,
            features: Features::default(),
        };
        if query.tour && query.target != Some(query.source) {
            return Err(Error::InvalidQuery {
                reason: "a tour must end where it starts",
            });
        }
        let costs = flat.costs();
        let bounded = || {
            problem
                .bounded_resources()
                .map(|resource| &flat.resources()[resource])
        };
        let present = [
            (Feature::SeveralResources, bounded().count() > 1),
            (Feature::EndOnlyNodes, flat.has_end_only_nodes()),
            (
                Feature::NodeAmounts,
                costs.has_node_values() || bounded().any(Column::has_node_values),
            ),
            (Feature::NegativeCosts, costs.has_negatives()),
            (
                Feature::NegativeAmounts,
                bounded().any(Column::has_negatives),
            ),
            (
                Feature::Windows,
                costs.has_windows() || bounded().any(Column::has_windows),
            ),
            (Feature::LowerLimits, !problem.lower_limits.is_empty()),
            (Feature::Revisits, query.revisits),
            (Feature::Tours, query.tour),
        ];
        problem.features = present
            .into_iter()
            .filter_map(|(feature, has)| has.then_some(feature))
            .collect();
        Ok(problem)
    }

    /// The same query on a `network` that a reduction has derived, in which nothing that counts is
    /// negative. `limit` gives the value of each upper limit there. Lower limits are left out.
    #[doc(hidden)]
    pub fn on<'b, D: Weight, S: Weight>(
        &self,
        network: &'b FlatNetwork<D, S>,
        limit: impl Fn(&Limit<'a, R>) -> S,
    ) -> Problem<'b, D, S>
    where
        'a: 'b,
    {
        let derived = |own: &Limit<'a, R>| Limit {
            resource: own.resource,
            amounts: &network.resources()[own.resource],
            value: limit(own),
        };
        Problem {
            network,
            source: self.source,
            target: self.target,
            limits: self.limits.iter().map(derived).collect(),
            lower_limits: Vec::new(),
            features: (self.features)
                .without(Feature::NegativeCosts)
                .without(Feature::NegativeAmounts)
                .without(Feature::LowerLimits),
            budget: self.budget(),
        }
    }

    /// The network to search.
    #[inline]
    pub fn network(&self) -> &'a FlatNetwork<C, R> {
        self.network
    }

    /// Where the path starts.
    #[inline]
    pub fn source(&self) -> u32 {
        self.source
    }

    /// Where the path ends. In a query to all targets this is the source.
    #[inline]
    pub fn target(&self) -> u32 {
        self.target
    }

    /// The upper limits, at most one a resource, in the network's order of resources.
    #[inline]
    pub fn limits(&self) -> &[Limit<'a, R>] {
        &self.limits
    }

    /// The lower limits, likewise.
    pub fn lower_limits(&self) -> &[Limit<'a, R>] {
        &self.lower_limits
    }

    /// The indices of the resources that have a limit, a lower limit or windows.
    pub fn bounded_resources(&self) -> impl Iterator<Item = usize> + '_ {
        let limited = |resource| {
            self.limits
                .iter()
                .chain(&self.lower_limits)
                .any(|l| l.resource == resource)
        };
        let resources = self.network.resources();
        (0..resources.len())
            .filter(move |&resource| resources[resource].has_windows() || limited(resource))
    }

    /// The features that this problem has, such as [`Feature::Revisits`] or [`Feature::Tours`].
    pub fn features(&self) -> Features {
        self.features
    }

    /// What the search may spend. The clock started when the query came in.
    pub fn budget(&self) -> Budget<'a> {
        self.budget.clone()
    }

    /// Whether the problem asks for a path from a node to itself, which is the empty path.
    pub(crate) fn is_trivial(&self) -> bool {
        self.source == self.target && !self.features.contains(Feature::Tours)
    }
}

/// Looks the resources up, and drops the limits that are `open` and so restrict nothing.
fn resolve<'a, C: Weight, R: Weight>(
    network: &'a FlatNetwork<C, R>,
    given: &[(String, R)],
    open: f64,
) -> Result<Vec<Limit<'a, R>>, Error> {
    let mut limits = Vec::with_capacity(given.len());
    for (name, value) in given {
        let resource = network.resource_index(name)?;
        if value.approx().is_finite() {
            limits.push(Limit {
                resource,
                amounts: &network.resources()[resource],
                value: *value,
            });
        } else if value.approx() != open {
            return Err(Error::not_finite(name, Place::Query));
        }
    }
    limits.sort_by_key(|limit| limit.resource);
    if limits
        .windows(2)
        .any(|pair| pair[0].resource == pair[1].resource)
    {
        return Err(Error::InvalidQuery {
            reason: "the query has two limits of one kind on a resource",
        });
    }
    Ok(limits)
}
