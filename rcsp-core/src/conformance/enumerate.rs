//! Lists every feasible path of an instance, without a `Network` and without any pruning rule.

use super::instance::{Instance, Values};
use crate::Weight;
use crate::weight::Sum;

#[derive(Clone, Debug)]
pub(super) struct Listed<C, R> {
    pub(super) end: usize,
    pub(super) arcs: Vec<usize>,
    pub(super) cost: Sum<C>,
    /// The sum of the sizes of the cost's terms, to which its rounding is proportional.
    pub(super) magnitude: f64,
    pub(super) totals: Vec<Sum<R>>,
}

impl<C: Weight, R: Weight> Listed<C, R> {
    pub(super) fn overflows(&self) -> bool {
        self.cost.get().is_none() || self.totals.iter().any(|total| total.get().is_none())
    }

    /// Whether `cost` is at most this path's, up to the rounding of a short sum of floats.
    pub(super) fn is_not_below(&self, cost: Sum<C>, magnitude: f64) -> bool {
        let rounding = 16.0 * C::EPSILON * self.magnitude.max(magnitude);
        let close = |(other, own): (C, C)| other.approx() - own.approx() <= rounding;
        cost <= self.cost
            || (C::EPSILON > 0.0 && cost.get().zip(self.cost.get()).is_some_and(close))
    }

    /// Whether this path costs no more than `other`, up to the rounding of the two.
    pub(super) fn is_no_dearer_than(&self, other: &Self) -> bool {
        other.is_not_below(self.cost, self.magnitude)
    }
}

impl<W: Weight> Values<W> {
    /// The total after reaching `node`, or `None` if its window has closed.
    fn visit(&self, total: Sum<W>, arc: Option<usize>, node: usize, serve: bool) -> Option<Sum<W>> {
        let (earliest, latest) = self.windows[node];
        let start = arc
            .map_or(total, |arc| total.plus(self.arcs[arc]))
            .raised_to(earliest);
        let on_time = latest.is_none_or(|latest| start <= Sum::new(latest));
        on_time.then(|| {
            if serve {
                start.plus(self.nodes[node])
            } else {
                start
            }
        })
    }

    pub(super) fn has_negatives(&self) -> bool {
        self.arcs
            .iter()
            .chain(&self.nodes)
            .any(|&value| value < W::zero())
    }

    fn admits(&self, total: Sum<W>) -> bool {
        self.most.is_none_or(|most| total <= Sum::new(most))
            && self.least.is_none_or(|least| total >= Sum::new(least))
    }
}

impl<C: Weight, R: Weight> Instance<C, R> {
    /// The feasible paths from the source to any node; for a tour, the feasible tours.
    pub(super) fn feasible_paths(&self) -> Vec<Listed<C, R>> {
        let totals = vec![Sum::new(R::zero()); self.resources.len()];
        let before = Listed {
            end: self.source,
            arcs: Vec::new(),
            cost: Sum::new(C::zero()),
            magnitude: 0.0,
            totals,
        };
        let mut open: Vec<_> = self.step(&before, None, true).into_iter().collect();
        let mut paths = Vec::new();
        while let Some(path) = open.pop() {
            let visits = |node| path.arcs.iter().any(|&arc| self.arcs[arc].1 == node);
            let has_left = path.arcs.iter().any(|&arc| self.arcs[arc].1 != self.source);
            let may_go_on = path.arcs.is_empty() || !self.end_only[path.end];
            for (arc, &(tail, head)) in self.arcs.iter().enumerate() {
                if tail != path.end || self.banned == Some(arc) || !may_go_on {
                    continue;
                }
                if self.tour && head == self.source && has_left {
                    paths.extend(self.step(&path, Some(arc), false));
                }
                if self.revisits {
                    let in_reach = |next: &Listed<C, R>| {
                        self.resources[0]
                            .most
                            .is_some_and(|most| next.totals[0] <= Sum::new(most))
                    };
                    open.extend(self.step(&path, Some(arc), true).filter(in_reach));
                } else if head != self.source && !visits(head) {
                    open.extend(self.step(&path, Some(arc), true));
                }
            }
            if !self.tour && (path.end != self.source || path.arcs.is_empty()) {
                paths.push(path);
            }
        }
        paths.retain(|path| {
            self.resources
                .iter()
                .zip(&path.totals)
                .all(|(values, &total)| values.admits(total))
        });
        paths
    }

    fn step(&self, path: &Listed<C, R>, arc: Option<usize>, serve: bool) -> Option<Listed<C, R>> {
        let end = arc.map_or(path.end, |arc| self.arcs[arc].1);
        let totals = self
            .resources
            .iter()
            .zip(&path.totals)
            .map(|(values, &total)| values.visit(total, arc, end, serve));
        let terms = [
            arc.map(|arc| self.costs.arcs[arc]),
            self.costs.windows[end].0,
            Some(self.costs.nodes[end]),
        ];
        let sizes = terms.into_iter().flatten().map(|term| term.approx().abs());
        Some(Listed {
            end,
            magnitude: (path.magnitude + sizes.sum::<f64>()).min(f64::MAX),
            cost: self.costs.visit(path.cost, arc, end, serve)?,
            totals: totals.collect::<Option<_>>()?,
            arcs: path.arcs.iter().copied().chain(arc).collect(),
        })
    }
}
