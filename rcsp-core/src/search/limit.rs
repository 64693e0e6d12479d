//! A limit on a total, or any other value that a query gives for a resource.

use crate::network::column::Column;
use crate::network::flat::FlatNetwork;
use crate::weight::convert::AnyWeight;
use crate::weight::lesser;
use crate::{Error, Place, Query, Weight};

const COST: &str = "cost";

/// A limit on one resource's total.
#[derive(Clone, Copy, Debug)]
pub struct Limit<'a, R> {
    pub(super) resource: usize,
    pub(super) amounts: &'a Column<R>,
    pub(super) value: R,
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

impl<'a, R: Weight> Limit<'a, R> {
    pub(super) fn new<C: Weight>(
        network: &'a FlatNetwork<C, R>,
        resource: usize,
        value: R,
    ) -> Self {
        Self {
            resource,
            amounts: &network.resources()[resource],
            value,
        }
    }

    pub(super) fn lower_to(&mut self, most: R) {
        if most < self.value {
            self.value = most;
        }
    }
}

/// Looks the resources up, and drops the limits whose value is `open`, the infinity that restricts nothing.
pub(super) fn resolve<'a, 'q, C: Weight, R: Weight>(
    network: &'a FlatNetwork<C, R>,
    given: impl IntoIterator<Item = &'q (String, R)>,
    open: f64,
) -> Result<Vec<Limit<'a, R>>, Error> {
    let mut limits = Vec::new();
    for (name, value) in given {
        let resource = network.summed_index(name)?;
        if value.approx().is_finite() {
            limits.push(Limit::new(network, resource, *value));
        } else if value.approx() != open {
            return Err(Error::not_finite(name, Place::Query));
        }
    }
    by_resource(limits)
}

impl<N, R: Weight> Query<N, R> {
    /// The upper limits that are not on the cost.
    pub(crate) fn resource_limits<C: Weight>(
        &self,
        network: &FlatNetwork<C, R>,
    ) -> impl Iterator<Item = &(String, R)> {
        (self.limits.iter()).filter(|(name, _)| !is_cost(network, name))
    }

    /// The least cost that the limits on the cost rule out, if they rule out any.
    pub(super) fn cost_threshold<C: Weight>(
        &self,
        network: &FlatNetwork<C, R>,
    ) -> Result<Option<C>, Error> {
        let by_name = (self.limits.iter()).filter(|(name, _)| is_cost(network, name));
        let by_name = by_name.map(|&(_, most)| AnyWeight::of(most));
        let mut limits = by_name.chain(self.rules.more.cost_limit);
        limits.try_fold(None, |below, most| match most {
            AnyWeight::Float(most) if most.is_nan() || most == f64::NEG_INFINITY => {
                Err(Error::not_finite(COST, Place::Query))
            }
            _ => Ok(lesser(below, most.next_above())),
        })
    }
}

fn is_cost<C: Weight, R: Weight>(network: &FlatNetwork<C, R>, name: &str) -> bool {
    name == COST && network.resources().iter().all(|own| own.name() != COST)
}

/// Sorts limits by resource, and refuses two on one resource.
pub(super) fn by_resource<R>(mut limits: Vec<Limit<'_, R>>) -> Result<Vec<Limit<'_, R>>, Error> {
    // There are few, and inserting them takes far less time to compile than the library's sort.
    for count in 1..limits.len() {
        let resource = limits[count].resource;
        let Err(at) = limits[..count].binary_search_by_key(&resource, |limit| limit.resource)
        else {
            let reason = "the query has two limits of one kind on a resource";
            return Err(Error::invalid_query(reason));
        };
        limits[at..=count].rotate_right(1);
    }
    Ok(limits)
}
