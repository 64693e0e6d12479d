//! Walks a path from source to target and checks every rule. This defines what is feasible.

use fixedbitset::FixedBitSet;

use super::problem::{Limit, Problem};
use crate::network::flat::Column;
use crate::weight::Sum;
use crate::{Error, Feature, Violation, Weight};

/// Clearing a bit for this many nodes of the network takes about as long as sorting one of a path.
const NODES_A_SORTED_ONE: usize = 2048;

impl<C: Weight, R: Weight> Problem<'_, C, R> {
    /// The cost of the path along `arcs`, if it obeys every rule of the problem.
    ///
    /// # Errors
    /// [`Error::InvalidPath`] if it does not; [`Error::Overflow`] if it does, but one of its totals
    /// does not fit its type.
    pub fn check_path(&self, arcs: &[u32]) -> Result<C, Error> {
        self.totals(arcs, &[]).map(|(cost, _)| cost)
    }

    /// Whether the path along `arcs` obeys every rule of the problem. Its totals need not fit their
    /// types: `solve` reports that if the path is returned.
    pub fn is_feasible(&self, arcs: &[u32]) -> bool {
        !matches!(self.totals(arcs, &[]), Err(Error::InvalidPath(_)))
    }

    /// `added` is empty, or has a further cost for each arc, which counts after that of its head.
    pub(crate) fn totals(&self, arcs: &[u32], added: &[f64]) -> Result<(C, Vec<R>), Error> {
        self.check_route(arcs)?;
        let network = self.network();
        let cost = self.sum(network.costs(), arcs, added)?;
        let sums: Vec<_> = network
            .resources()
            .iter()
            .map(|r| self.sum(r, arcs, &[]))
            .collect::<Result<_, _>>()?;
        let name = |limit: &Limit<'_, R>| limit.amounts().name().to_owned();
        if let Some(limit) = self
            .limits()
            .iter()
            .find(|l| sums[l.resource()] > Sum::new(l.value()))
        {
            return Err(Violation::AboveLimit(name(limit)).into());
        }
        if let Some(limit) = self
            .lower_limits()
            .iter()
            .find(|l| sums[l.resource()] < Sum::new(l.value()))
        {
            return Err(Violation::BelowLimit(name(limit)).into());
        }
        let cost = fit(cost, network.costs())?;
        let totals = sums
            .into_iter()
            .zip(network.resources())
            .map(|(sum, column)| fit(sum, column));
        Ok((cost, totals.collect::<Result<_, _>>()?))
    }

    fn check_route(&self, arcs: &[u32]) -> Result<(), Violation> {
        let network = self.network();
        let tour = self.features().contains(Feature::Tours);
        let mut nodes = Vec::with_capacity(arcs.len() + 1);
        let mut at = self.source();
        for (position, &arc) in arcs.iter().enumerate() {
            if !network.is_usable(arc) || network.tail(arc) != at {
                return Err(Violation::BrokenAt(position));
            }
            if position > 0 && network.is_end_only(at) {
                return Err(Violation::CrossesEndOnly(position));
            }
            nodes.push(at);
            at = network.head(arc);
        }
        let stays_home = tour && nodes.iter().all(|&node| node == at);
        if at != self.target() || stays_home || (self.is_trivial() && !arcs.is_empty()) {
            return Err(Violation::WrongEnds);
        }
        if !self.features().contains(Feature::Revisits) {
            nodes.extend((!tour).then_some(at));
            if repeats(nodes, network.node_count()) {
                return Err(Violation::RepeatsNode);
            }
        }
        Ok(())
    }

    fn sum<W: Weight>(
        &self,
        column: &Column<W>,
        arcs: &[u32],
        added: &[f64],
    ) -> Result<Sum<W>, Violation> {
        let mut total = Sum::new(W::zero());
        if !column.has_windows() && !column.has_node_values() && added.is_empty() {
            return Ok(arcs
                .iter()
                .fold(total, |total, &arc| total.plus(column.arc(arc))));
        }
        let mut node = self.source();
        for position in 0..=arcs.len() {
            let window = column.window(node);
            total = total.raised_to(window.earliest());
            if window
                .latest()
                .is_some_and(|latest| total > Sum::new(latest))
            {
                return Err(Violation::Late(column.name().to_owned(), position));
            }
            if position < arcs.len() || !self.features().contains(Feature::Tours) {
                total = total.plus(column.node(node));
            }
            if let Some(&more) = position.checked_sub(1).and_then(|last| added.get(last)) {
                total = total.plus(W::round_down(more));
            }
            if let Some(&arc) = arcs.get(position) {
                total = total.plus(column.arc(arc));
                node = self.network().head(arc);
            }
        }
        Ok(total)
    }
}

/// Whether a node comes twice among `nodes`, which are below `count`.
#[doc(hidden)]
pub fn repeats(mut nodes: Vec<u32>, count: u32) -> bool {
    if nodes.len() * NODES_A_SORTED_ONE < count as usize {
        nodes.sort_unstable();
        return nodes.windows(2).any(|pair| pair[0] == pair[1]);
    }
    let mut seen = FixedBitSet::with_capacity(count as usize);
    nodes.iter().any(|&node| seen.put(node as usize))
}

fn fit<W: Weight>(sum: Sum<W>, column: &Column<W>) -> Result<W, Error> {
    sum.get().ok_or_else(|| Error::Overflow {
        name: column.name().to_owned(),
    })
}
