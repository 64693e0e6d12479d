//! Walks a path from source to target and checks every rule. This defines what is feasible.
//!
//! `route` checks its nodes and arcs, and this file its totals.

use super::limit::Limit;
use super::moving_windows::MovingWindows;
use super::problem::Problem;
use crate::network::column::Column;
use crate::network::turns::TurnValues;
use crate::weight::Sum;
use crate::{Error, Feature, Violation, Weight};

impl<C: Weight, R: Weight> Problem<'_, C, R> {
    /// The cost of the path along `arcs`, if it obeys every rule of the problem.
    ///
    /// # Errors
    /// [`Error::InvalidPath`] if it does not; [`Error::Overflow`] if it does, but its cost or
    /// its total of a [bounded resource](Self::bounded_resources) does not fit its type.
    pub fn check_path(&self, arcs: &[u32]) -> Result<C, Error> {
        self.totals(arcs, &[]).map(|(cost, _)| cost)
    }

    /// Whether the path along `arcs` obeys every rule of the problem. Its totals need not fit their
    /// types: `solve` reports that if the path is returned.
    pub fn is_feasible(&self, arcs: &[u32]) -> bool {
        !matches!(self.totals(arcs, &[]), Err(Error::InvalidPath(_)))
    }

    /// The cost and each resource's total, whether or not they fit their types. An attribute's is zero.
    pub(crate) fn sums(
        &self,
        arcs: &[u32],
        added: &[f64],
    ) -> Result<(Sum<C>, Vec<Sum<R>>), Violation> {
        self.check_route(arcs)?;
        let cost = self.sum(&self.cost_terms(), arcs, added)?;
        let of_resource = |resource| match self.terms(resource) {
            Some(terms) => self.sum(&terms, arcs, &[]),
            None => Ok(Sum::new(R::zero())),
        };
        let resources = 0..self.network().resources().len();
        let sums = resources.map(of_resource).collect::<Result<Vec<_>, _>>()?;
        self.check_limits(&sums)?;
        Ok((cost, sums))
    }

    pub(super) fn cost_terms(&self) -> Terms<'_, C> {
        let costs = self.network().costs();
        Terms {
            column: costs,
            on_turns: self.turns.map(|turns| &turns.costs),
            battery: costs.is_battery_total().then_some(None),
            moving: None,
        }
    }

    /// `None` for an attribute.
    pub(super) fn terms(&self, resource: usize) -> Option<Terms<'_, R>> {
        let column = &self.network().resources()[resource];
        let capacity = self.capacities().iter().find(|c| c.resource == resource);
        let mut moving = self.rules.moving_windows.iter();
        (!column.is_attribute()).then(|| Terms {
            column,
            on_turns: self.turns.map(|turns| &turns.amounts[resource]),
            battery: capacity.map(|capacity| Some(capacity.value)),
            moving: moving.find(|windows| windows.resource == resource),
        })
    }

    pub(super) fn check_limits(&self, sums: &[Sum<R>]) -> Result<(), Violation> {
        let is_above = |limit: &&Limit<'_, R>| sums[limit.resource] > Sum::new(limit.value);
        if let Some(limit) = self.limits().iter().find(is_above) {
            return Err(Violation::AboveLimit(limit.amounts.name().to_owned()));
        }
        let is_below = |limit: &&Limit<'_, R>| sums[limit.resource] < Sum::new(limit.value);
        if let Some(limit) = self.lower_limits().iter().find(is_below) {
            return Err(Violation::BelowLimit(limit.amounts.name().to_owned()));
        }
        Ok(())
    }

    /// The cost, and each resource's total if that fits its type. Those of bounded resources must.
    pub(super) fn fitted(
        &self,
        cost: Sum<C>,
        sums: &[Sum<R>],
    ) -> Result<(C, Vec<Option<R>>), Error> {
        let cost = fit(cost, self.network().costs())?;
        for resource in self.bounded_resources() {
            fit(sums[resource], &self.network().resources()[resource])?;
        }
        Ok((cost, sums.iter().map(|sum| sum.get()).collect()))
    }

    /// Whether a path beyond the limit on the cost is so near it that a search may have taken one within it for a tie.
    ///
    /// A path has at most three terms for each arc, and each addition rounds by an epsilon of their sizes together.
    pub(crate) fn may_tie_with_limit(&self, arcs: &[u32], added: &[f64]) -> bool {
        let Some(below) = self.below.filter(|_| C::EPSILON > 0.0).map(C::approx) else {
            return false;
        };
        let Some(cost) = self.sums(arcs, added).ok().and_then(|(cost, _)| cost.get()) else {
            return true;
        };
        let (network, costs) = (self.network(), self.network().costs());
        let gain = |arc| {
            costs.arc(arc).approx().min(0.0) + costs.node(network.tail(arc)).approx().min(0.0)
        };
        let gains: f64 = if costs.has_negatives() {
            network.arcs().map(gain).sum()
        } else {
            0.0
        };
        let size = cost.approx().abs().max(below.abs()) - 2.0 * gains;
        let terms = 3.0
            * f64::from(if self.turns.is_some() {
                network.arc_count()
            } else {
                network.node_count()
            });
        cost.approx() - below <= 2.0 * terms * C::EPSILON * size
    }

    fn sum<W: Weight>(
        &self,
        terms: &Terms<'_, W>,
        arcs: &[u32],
        added: &[f64],
    ) -> Result<Sum<W>, Violation> {
        let (column, zero) = (terms.column, Sum::new(W::zero()));
        let on_arcs_only = !column.has_windows() && !column.has_node_values() && added.is_empty();
        if on_arcs_only
            && terms.on_turns.is_none()
            && terms.battery.is_none()
            && terms.moving.is_none()
        {
            return Ok(arcs
                .iter()
                .map(|&arc| column.arc(arc))
                .fold(zero, Sum::plus));
        }
        let mut total = terms.visit(zero, self.source(), 0, true)?;
        for (position, &arc) in arcs.iter().enumerate() {
            let step = Step {
                last: position.checked_sub(1).map(|last| arcs[last]),
                arc,
                position,
                is_served: position + 1 < arcs.len() || !self.has(Feature::Tours),
            };
            total = self.follow(terms, total, step)?;
            total = added
                .get(position)
                .map_or(total, |&more| total.plus(W::round_down(more)));
        }
        Ok(total)
    }

    /// The total after the turn onto an arc, the arc, and its head.
    pub(super) fn follow<W: Weight>(
        &self,
        terms: &Terms<'_, W>,
        mut total: Sum<W>,
        step: Step,
    ) -> Result<Sum<W>, Violation> {
        let turn = step
            .last
            .and_then(|last| self.turns?.between(last, step.arc));
        if let Some((values, turn)) = terms.on_turns.zip(turn) {
            total = terms.add(total, values.at(turn), step.position)?;
        }
        total = terms.add(total, terms.column.arc(step.arc), step.position + 1)?;
        terms.visit(
            total,
            self.network().head(step.arc),
            step.position + 1,
            step.is_served,
        )
    }
}

/// The arc at one position of a path, and the `last` before it.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) last: Option<u32>,
    pub(super) arc: u32,
    pub(super) position: usize,
    /// Whether its head's amount counts. At the end of a tour it does not.
    pub(super) is_served: bool,
}

/// The values and windows that go into the total of one column.
pub(super) struct Terms<'a, W> {
    column: &'a Column<W>,
    on_turns: Option<&'a TurnValues<W>>,
    /// `Some` if the total is a battery's, which never falls below zero. It holds the capacity, if there is one.
    battery: Option<Option<W>>,
    moving: Option<&'a MovingWindows<'a, W>>,
}

impl<W: Weight> Terms<'_, W> {
    fn add(&self, total: Sum<W>, amount: W, position: usize) -> Result<Sum<W>, Violation> {
        let total = total
            .plus(amount)
            .raised_to(self.battery.map(|_| W::zero()));
        match self.battery.flatten() {
            Some(capacity) if total > Sum::new(capacity) => {
                Err(Violation::RunsOut(self.column.name().to_owned(), position))
            }
            _ => Ok(total),
        }
    }

    /// The total after the window at `node` and, if that `is_served`, its amount.
    pub(super) fn visit(
        &self,
        total: Sum<W>,
        node: u32,
        position: usize,
        is_served: bool,
    ) -> Result<Sum<W>, Violation> {
        let column = self.column;
        let window = self
            .moving
            .map_or_else(|| column.window(node), |windows| windows.at(node));
        let total = total.raised_to(window.earliest());
        if window.latest().is_some_and(|end| total > Sum::new(end)) {
            return Err(Violation::Late(column.name().to_owned(), position));
        }
        if is_served {
            self.add(total, column.node(node), position)
        } else {
            Ok(total)
        }
    }
}

fn fit<W: Weight>(sum: Sum<W>, column: &Column<W>) -> Result<W, Error> {
    sum.get().ok_or_else(|| Error::overflow(column.name()))
}

/// Further results of the walk that checks a path.
#[easy_ext::ext(WalkExt)]
pub impl<C: Weight, R: Weight> Problem<'_, C, R> {
    /// Whether the path along `arcs` is feasible, and costs less than `threshold` as the walk adds it up.
    fn is_below(&self, arcs: &[u32], threshold: C) -> bool {
        self.sums(arcs, &[])
            .is_ok_and(|(cost, _)| cost < Sum::new(threshold))
    }

    /// The cost, and each resource's total if that fits its type. Those of bounded resources must.
    ///
    /// `added` is empty, or has a further cost for each arc, which counts after that of its head.
    fn totals(&self, arcs: &[u32], added: &[f64]) -> Result<(C, Vec<Option<R>>), Error> {
        let (cost, sums) = self.sums(arcs, added)?;
        self.fitted(cost, &sums)
    }
}
