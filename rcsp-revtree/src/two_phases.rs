//! Phase 2: Dijkstra's algorithm on the cost, with one label a node, under condition (4).

use fixedbitset::FixedBitSet;
use rcsp_core::search::{Dijkstra, Problem};
use rcsp_core::{Stop, Weight};
use rcsp_kernel::A_STAR_STEP;

use crate::potential::Potential;
use crate::reverse::ReverseTree;

/// The amounts that a label has used, one for each limit.
pub(crate) trait Used<R>: Clone + Default + PartialOrd + AsRef<[R]> + AsMut<[R]> {}

impl<R, U: Clone + Default + PartialOrd + AsRef<[R]> + AsMut<[R]>> Used<R> for U {}

pub(crate) struct Forward<'a, C: Weight, R: Weight> {
    problem: &'a Problem<'a, C, R>,
    pub(crate) reverse: Vec<ReverseTree<'a, C, R>>,
    potential: Potential<'a>,
    closed: &'a FixedBitSet,
    /// The least that a label could have come to which condition (4) refused.
    cut_off: Option<C>,
    /// The same for a label that lost its node to one that does not dominate it.
    pub(crate) shut_out: Option<C>,
    /// The least that a label still in the queue can come to; at the end, the cost found.
    pub(crate) reached: C,
    pub(crate) scanned: u64,
    /// Whether a label's cost has overflowed, and whether such labels go on at the type's maximum.
    pub(crate) overflowed: bool,
    pub(crate) saturates: bool,
}

impl<'a, C: Weight, R: Weight> Forward<'a, C, R> {
    pub(crate) fn new(
        problem: &'a Problem<'a, C, R>,
        reverse: Vec<ReverseTree<'a, C, R>>,
        potential: Potential<'a>,
        closed: &'a FixedBitSet,
    ) -> Self {
        Self {
            problem,
            reverse,
            potential,
            closed,
            cut_off: None,
            shut_out: None,
            reached: C::zero(),
            scanned: 0,
            overflowed: false,
            saturates: false,
        }
    }

    /// The path to the target, unless the labels run out.
    pub(crate) fn search<U: Used<R>>(
        &mut self,
        tree: &mut Dijkstra<(C, U)>,
        nothing: U,
    ) -> Result<Option<Vec<u32>>, Stop> {
        let (network, source, target) = (
            self.problem.network(),
            self.problem.source(),
            self.problem.target(),
        );
        let (mut budget, potential) = (self.problem.budget(), self.potential);
        for reverse in &mut self.reverse {
            if !reverse.has_room(source, R::zero(), &mut budget)? {
                return Ok(None);
            }
        }

        tree.reset(
            network.node_count(),
            network.costs().typical() * A_STAR_STEP,
        );
        tree.start(source, (C::zero(), nothing), f64::NEG_INFINITY);
        while let Some((node, (cost, used))) = tree.pop() {
            if node == target {
                self.reached = cost;
                return Ok(Some(tree.arcs_from_root(node, |arc| network.tail(arc))));
            }
            let reached = || potential.final_cost(cost, node);
            budget
                .poll(|| 0)
                .inspect_err(|_| self.reached = reached())?;
            self.scanned += 1;
            'arcs: for arc in network.out_arcs(node) {
                let head = network.head(arc);
                if self.closed.contains(head as usize)
                    || (network.is_end_only(head) && head != target)
                {
                    continue;
                }
                let sum = cost.try_add(network.costs().arc(arc));
                self.overflowed |= sum.is_none();
                let Some(sum) = sum.or(self.saturates.then(C::max_value)) else {
                    continue;
                };
                let mut label = (sum, used.clone());
                let mut fits = true;
                for (used, reverse) in label.1.as_mut().iter_mut().zip(&self.reverse) {
                    let total = used.try_add(reverse.limit.amounts().arc(arc));
                    (*used, fits) = (total.unwrap_or(R::max_value()), fits && total.is_some());
                }
                let (held, no_more) = (tree.label(head), |a: &U, b: &U| {
                    a.as_ref().iter().zip(b.as_ref()).all(|(a, b)| a <= b)
                });
                let dominated =
                    held.is_some_and(|held| held.0 <= label.0 && no_more(&held.1, &label.1));
                if dominated {
                    continue;
                }
                for (&used, reverse) in label.1.as_ref().iter().zip(&mut self.reverse) {
                    // Condition (4): r(s..v) + r(v, u) + pi(u) <= R. A label that fails it cannot
                    // reach the target within the limit, since pi(u) is the least it would need.
                    if !(fits
                        && reverse
                            .has_room(head, used, &mut budget)
                            .inspect_err(|_| self.reached = reached())?)
                    {
                        lower(&mut self.cut_off, potential.final_cost(label.0, head));
                        continue 'arcs;
                    }
                }
                match held {
                    Some(held) if *held < label => {
                        lower(&mut self.shut_out, potential.final_cost(label.0, head))
                    }
                    Some(held) if !no_more(&label.1, &held.1) => {
                        lower(&mut self.shut_out, potential.final_cost(held.0, head))
                    }
                    _ => {}
                }
                tree.relax(arc, head, label, |label| {
                    potential.key(label.0.approx(), head)
                });
            }
        }
        self.reached = C::max_value();
        Ok(None)
    }

    /// Below `cut_off`, phase 2 was a plain shortest-path search; below `shut_out`, it was exact
    /// label setting. Either would have reached the target by now along any path that cheap.
    pub(crate) fn lower_bound(&self) -> C {
        let [plain, exact] = [self.cut_off, self.shut_out].map(|cost| {
            cost.filter(|&cost| cost < self.reached)
                .unwrap_or(self.reached)
        });
        if plain < exact { exact } else { plain }
    }
}

fn lower<C: Weight>(least: &mut Option<C>, cost: C) {
    if least.is_none_or(|least| cost < least) {
        *least = Some(cost);
    }
}
