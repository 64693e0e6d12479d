//! The walk for a whole tree of paths from the source. It checks each step once, however many paths share it.

use fixedbitset::FixedBitSet;

use super::goal::Outcomes;
use super::problem::Problem;
use super::walk::Step;
use crate::internal::{OutcomesExt, group};
use crate::weight::Sum;
use crate::{Error, Feature, Violation, Weight};

type CostAndTotals<C, R> = (C, Vec<Option<R>>);

/// The sums after each step of a tree. Step 0 is the empty path.
pub(crate) struct TreeSums<C, R> {
    costs: Vec<Sum<C>>,
    /// A row of all resources for each step.
    rows: Vec<Sum<R>>,
}

impl<C: Weight, R: Weight> Problem<'_, C, R> {
    /// Checks every rule but the limits, which hold only where a path ends.
    pub(crate) fn walk_tree(&self, found: &Outcomes) -> Result<TreeSums<C, R>, Violation> {
        let (network, source, steps) =
            (self.network(), self.source(), Vec::from_iter(found.steps()));
        let (cost_terms, zero) = (self.cost_terms(), Sum::new(R::zero()));
        let terms =
            Vec::from_iter((0..network.resources().len()).map(|resource| self.terms(resource)));
        let mut costs = vec![cost_terms.visit(Sum::new(C::zero()), source, 0, true)?];
        let (mut rows, mut depths) = (Vec::new(), vec![0]);
        for terms in &terms {
            rows.push(
                terms
                    .as_ref()
                    .map_or(Ok(zero), |terms| terms.visit(zero, source, 0, true))?,
            );
        }
        for (at, &(before, arc)) in steps.iter().enumerate() {
            let last = before.checked_sub(1).map(|before| steps[before].1);
            let both = [last.unwrap_or(arc), arc];
            let arcs = &both[usize::from(last.is_none())..];
            let nodes = self.nodes_along(last.map_or(source, |last| network.tail(last)), arcs)?;
            self.check_closures(&nodes, arcs)?;
            self.check_turns(arcs)?;

            let step = Step {
                last,
                arc,
                position: depths[before],
                is_served: true,
            };
            let cost = self.follow(&cost_terms, costs[before], step)?;
            costs.push(
                found
                    .added_cost(at)
                    .map_or(cost, |more| cost.plus(C::round_down(more))),
            );
            for (resource, own) in terms.iter().enumerate() {
                let total = rows[before * terms.len() + resource];
                rows.push(
                    own.as_ref()
                        .map_or(Ok(zero), |own| self.follow(own, total, step))?,
                );
            }
            depths.push(step.position + 1);
        }
        self.check_no_repeats(&steps)?;
        Ok(TreeSums { costs, rows })
    }

    /// The cost and the totals of the path that ends with a `step`. `None` if it is beyond the limit on the cost.
    pub(crate) fn totals_at(
        &self,
        sums: &TreeSums<C, R>,
        step: usize,
    ) -> Result<Option<CostAndTotals<C, R>>, Error> {
        let width = self.network().resources().len();
        let (cost, row) = (sums.costs[step], &sums.rows[step * width..][..width]);
        self.check_limits(row)?;
        let is_within = self.below.is_none_or(|below| cost < Sum::new(below));
        is_within.then(|| self.fitted(cost, row)).transpose()
    }

    /// Goes through the tree depth first, with the nodes of the present path marked. With turns it marks the arcs.
    fn check_no_repeats(&self, steps: &[(usize, u32)]) -> Result<(), Violation> {
        if self.has(Feature::Revisits) {
            return Ok(());
        }
        let (network, by_arcs) = (self.network(), self.turns.is_some());
        let (first, children) = group(steps.len() + 1, 0..steps.len() as u32, |at| {
            steps[at as usize].0
        });
        let count = if by_arcs {
            network.arc_count()
        } else {
            network.node_count()
        };
        let mut marked = FixedBitSet::with_capacity(count as usize);
        marked.extend((!by_arcs).then_some(self.source() as usize));
        let mut open = vec![(first[0]..first[1], None)];
        while let Some((rest, mark)) = open.last_mut() {
            let Some(child) = rest.next().map(|at| children[at as usize] as usize) else {
                mark.iter().for_each(|&mark| marked.remove(mark));
                open.pop();
                continue;
            };
            let arc = steps[child].1;
            let mark = if by_arcs { arc } else { network.head(arc) } as usize;
            if marked.put(mark) {
                return Err(if by_arcs {
                    Violation::RepeatsArc
                } else {
                    Violation::RepeatsNode
                });
            }
            open.push((first[child + 1]..first[child + 2], Some(mark)));
        }
        Ok(())
    }
}
