//! The paper's algorithm. Its pi(u) is the least resource needed from u to the target, and R the limit.
//!
//! The phases interleave: condition (4) resumes phase 1 whenever phase 2 needs more of its tree. That
//! tree holds each node's room, R - pi(u). With landmarks, both phases add a potential to their keys.
//! On prepared roads a hierarchy gives pi(u), and phase 1 runs only where rounding leaves condition (4) in doubt.

use rcsp_core::search::{Budget, Dijkstra, Problem};
use rcsp_core::{Stop, Weight};

use crate::dead_ends::OpenNodes;
use crate::label::{Amounts, Label, Overflow};
use crate::lower_bound::LowerBound;
use crate::potential::Potential;
use crate::reverse_tree::ReverseTree;

/// Phase 1: Dijkstra's algorithm from the target, over reversed arcs, on a resource.
///
/// It runs only as far as it takes to tell whether `used + pi(u) <= R`, and goes on at the next call.
#[inline]
pub(crate) fn phase_one<C: Weight, R: Weight>(
    tree: &mut ReverseTree<'_, C, R>,
    u: u32,
    used: R,
) -> Result<bool, Stop> {
    if tree.has_room(u, used) {
        return Ok(true);
    }
    let max_key = tree.max_key(u, used);
    while let Some((node, room)) = tree.pop_within(max_key)? {
        for &(arc, tail, amount) in tree.incoming.of(node) {
            if let Some(room) = room.room(amount) {
                tree.relax(arc, tail, room);
            }
        }
        if tree.has_room(u, used) {
            return Ok(true);
        }
    }
    Ok(false)
}

impl<C: Weight, R: Weight> Phases<'_, C, R> {
    /// Phase 2: Dijkstra's algorithm from the source, on the cost, with one label per node.
    ///
    /// Returns the path to the target, unless the labels run out.
    pub(crate) fn phase_two<A: Amounts<R>>(
        &mut self,
        labels: &mut Dijkstra<Label<C, A>>,
        start: Label<C, A>,
    ) -> Result<Option<Vec<u32>>, Stop> {
        let network = self.problem.network();
        let source = self.problem.source();
        let target = self.problem.target();
        if self.condition_4(source, &start)? {
            labels.start(source, start, f64::NEG_INFINITY);
        }
        while let Some((v, label)) = labels.pop() {
            self.bound.reach(v, label.cost);
            if v == target {
                return Ok(Some(labels.arcs_from_root(v, |arc| network.tail(arc))));
            }
            self.budget.poll(|| 0)?;
            self.scanned += 1;
            for arc in network.out_arcs(v) {
                let u = network.head(arc);
                let Some(new) = self.extend(&label, arc, u) else {
                    continue;
                };
                let held = labels.label(u);
                if held.is_some_and(|held| held.dominates(&new)) {
                    continue;
                }
                if self.condition_4(u, &new)? {
                    self.bound.compete(u, held, &new);
                    labels.relax(arc, u, new, |new| self.potential.key(new.cost.approx(), u));
                } else {
                    self.bound.refuse(u, new.cost);
                }
            }
        }
        Ok(None)
    }

    /// Condition (4): r(s..v) + r(v, u) + pi(u) <= R, for each resource. A label at u that fails it
    /// cannot reach the target within the limit, since pi(u) is the least that it would need.
    #[inline]
    fn condition_4<A: Amounts<R>>(&mut self, u: u32, label: &Label<C, A>) -> Result<bool, Stop> {
        for (tree, &used) in self.reverse_trees.iter_mut().zip(label.used.as_ref()) {
            let known = tree.is_surely_within(u, used);
            if !known.map_or_else(|| phase_one(tree, u, used), Ok)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The label after `arc`, unless its head `u` is closed or a total overflows.
    #[inline]
    fn extend<A: Amounts<R>>(
        &mut self,
        label: &Label<C, A>,
        arc: u32,
        u: u32,
    ) -> Option<Label<C, A>> {
        if !self.open.contains(u, self.problem.target()) {
            return None;
        }
        let cost = self
            .overflow
            .add(label.cost, self.problem.network().costs().arc(arc))?;
        let mut used = label.used.clone();
        for (used, tree) in used.as_mut().iter_mut().zip(&self.reverse_trees) {
            let Some(total) = used.try_add(tree.limit.amounts().arc(arc)) else {
                // An amount that overflows is above its limit.
                self.bound.refuse(u, cost);
                return None;
            };
            *used = total;
        }
        Some(Label { cost, used })
    }
}

/// What the two phases of one query work with.
pub(crate) struct Phases<'a, C: Weight, R: Weight> {
    pub(crate) problem: &'a Problem<'a, C, R>,
    /// One for each limit.
    pub(crate) reverse_trees: Vec<ReverseTree<'a, C, R>>,
    pub(crate) open: OpenNodes<'a, C, R>,
    pub(crate) potential: &'a Potential<'a>,
    pub(crate) bound: LowerBound<'a, C>,
    pub(crate) overflow: Overflow,
    pub(crate) budget: Budget<'a>,
    pub(crate) scanned: u64,
}
