//! A limit on a total, or any other value that a query gives for a resource.

use crate::network::column::Column;
use crate::network::flat::FlatNetwork;
use crate::{Error, Place, Weight};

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
pub(super) fn resolve<'a, C: Weight, R: Weight>(
    network: &'a FlatNetwork<C, R>,
    given: &[(String, R)],
    open: f64,
) -> Result<Vec<Limit<'a, R>>, Error> {
    let mut limits = Vec::with_capacity(given.len());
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

/// Sorts limits by resource, and refuses two on one resource.
pub(super) fn by_resource<R>(mut limits: Vec<Limit<'_, R>>) -> Result<Vec<Limit<'_, R>>, Error> {
    limits.sort_by_key(|limit| limit.resource);
    if limits.is_sorted_by(|a, b| a.resource < b.resource) {
        return Ok(limits);
    }
    Err(Error::invalid_query(
        "the query has two limits of one kind on a resource",
    ))
}
