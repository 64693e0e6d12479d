//! Lists every feasible path of an instance, without a `Network` and without any pruning rule.

use super::instance::{Instance, Values};
use crate::Weight;
use crate::weight::Sum;

/// A feasible path, with its totals.
#[derive(Clone, Debug)]
pub(super) struct ListedPath<C, R> {
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) arcs: Vec<usize>,
    pub(super) cost: Sum<C>,
    /// The sum of the sizes of the cost's terms, to which its rounding is proportional.
    pub(super) magnitude: f64,
    pub(super) totals: Vec<Sum<R>>,
}

impl<C: Weight, R: Weight> ListedPath<C, R> {
    pub(super) fn is_same_as(&self, other: &Self) -> bool {
        (self.start, &self.arcs) == (other.start, &other.arcs)
    }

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
    pub(super) fn costs_no_more_than(&self, other: &Self) -> bool {
        other.is_not_below(self.cost, self.magnitude)
    }
}

impl<W: Weight> Values<W> {
    /// The total after `amount`, or `None` if a battery runs out.
    fn add(&self, total: Sum<W>, amount: Option<W>) -> Option<Sum<W>> {
        let Some(total) = amount.map(|amount| total.plus(amount)) else {
            return Some(total);
        };
        match self.capacity {
            Some(capacity) => {
                (total <= Sum::new(capacity)).then(|| total.raised_to(Some(W::zero())))
            }
            None => Some(total),
        }
    }

    /// The total after `turn`, `arc` and reaching `node`, or `None` if its window has closed.
    fn visit(
        &self,
        total: Sum<W>,
        (turn, arc): (Option<W>, Option<usize>),
        node: usize,
        serve: bool,
    ) -> Option<Sum<W>> {
        let (earliest, latest) = (self.windows[node].earliest(), self.windows[node].latest());
        let arrival = self.add(self.add(total, turn)?, arc.map(|arc| self.arcs[arc]))?;
        let start = Some(arrival.raised_to(earliest))
            .filter(|&start| latest.is_none_or(|latest| start <= Sum::new(latest)))?;
        let service = if serve { self.nodes[node] } else { W::zero() };
        self.add(start, Some(service))
    }

    fn admits(&self, total: Sum<W>) -> bool {
        self.most.is_none_or(|most| total <= Sum::new(most))
            && self.least.is_none_or(|least| total >= Sum::new(least))
    }
}

impl<C: Weight, R: Weight> Instance<C, R> {
    /// The feasible paths from a source to any node; for a tour, the feasible tours.
    pub(super) fn feasible_paths(&self) -> Vec<ListedPath<C, R>> {
        let is_source =
            |node: &usize| *node == self.source || self.rules.other_sources.contains(node);
        let sources = (0..self.end_only.len()).filter(is_source);
        let mut paths = Vec::from_iter(sources.flat_map(|source| self.paths_from(source)));
        paths.retain(|path| {
            let mut totals = self.resources.iter().zip(&path.totals);
            totals.all(|(values, &total)| values.admits(total))
                && self.touches_via_nodes(path.start, &path.arcs)
        });
        paths
    }

    fn paths_from(&self, source: usize) -> Vec<ListedPath<C, R>> {
        let before = ListedPath {
            start: source,
            end: source,
            arcs: Vec::new(),
            cost: Sum::new(C::zero()),
            magnitude: 0.0,
            totals: vec![Sum::new(R::zero()); self.resources.len()],
        };
        let has_turns = self.rules.turns.is_some();
        let has_battery = self.resources.iter().any(|r| r.capacity.is_some());
        let keeps_off_depot = self.tour && (has_turns || has_battery || !self.rules.via.is_empty());
        let may_go_round = !self.touches_via_nodes(source, &[]);
        let mut open: Vec<_> = self.step(&before, None, true).into_iter().collect();
        let mut paths = Vec::new();
        while let Some(path) = open.pop() {
            let visits = |node| path.arcs.iter().any(|&arc| self.arcs[arc].1 == node);
            let has_left = path.arcs.iter().any(|&arc| self.arcs[arc].1 != source);
            let may_go_on = path.arcs.is_empty() || !self.end_only[path.end];
            for (arc, &(tail, head)) in self.arcs.iter().enumerate() {
                if tail != path.end || !self.is_open(arc) || !may_go_on {
                    continue;
                }
                if self.tour && head == source && has_left {
                    paths.extend(self.step(&path, Some(arc), false));
                }
                let is_new = if has_turns {
                    !path.arcs.contains(&arc)
                } else {
                    head != source && !visits(head)
                };
                let in_reach = |next: &ListedPath<C, R>| {
                    !self.revisits
                        || self.resources[0]
                            .most
                            .is_some_and(|most| next.totals[0] <= Sum::new(most))
                };
                if (self.revisits || is_new) && !(keeps_off_depot && head == source) {
                    open.extend(self.step(&path, Some(arc), true).filter(in_reach));
                }
            }
            if !self.tour && (path.end != source || path.arcs.is_empty() || may_go_round) {
                paths.push(path);
            }
        }
        paths
    }

    fn is_open(&self, arc: usize) -> bool {
        let (rules, amount) = (&self.rules, |at: usize| self.resources[at].arcs[arc]);
        let (mut least, mut most) = (rules.each_at_least.iter(), rules.each_at_most.iter());
        self.banned != Some(arc)
            && !rules.avoid_arcs.contains(&self.arcs[arc])
            && !rules.avoid_edges.contains(&arc)
            && least.all(|&(resource, least)| amount(resource) >= least)
            && most.all(|&(resource, most)| amount(resource) <= most)
    }

    fn touches_via_nodes(&self, start: usize, arcs: &[usize]) -> bool {
        let mut missing = self.rules.via.clone();
        let heads = arcs.iter().map(|&arc| self.arcs[arc].1);
        for node in std::iter::once(start).chain(heads) {
            if self.rules.in_order {
                missing.drain(..missing.iter().take_while(|&&via| via == node).count());
            } else {
                missing.retain(|&via| via != node);
            }
        }
        missing.is_empty()
    }

    fn step(
        &self,
        path: &ListedPath<C, R>,
        arc: Option<usize>,
        serve: bool,
    ) -> Option<ListedPath<C, R>> {
        let end = Some(arc.map_or(path.end, |arc| self.arcs[arc].1))
            .filter(|end| !self.rules.avoid_nodes.contains(end))?;
        let before = path.arcs.last().map(|&last| self.arcs[last].0);
        let turn = before.and_then(|before| self.rules.turn([before, path.end, end]));
        let turn_cost = turn.map_or(Some(None), |turn| turn.cost.map(Some))?;
        let totals = self.resources.iter().enumerate().map(|(at, values)| {
            let on_turn = turn.map(|turn| turn.amounts[at]);
            values.visit(path.totals[at], (on_turn, arc), end, serve)
        });
        let terms = [
            turn_cost,
            arc.map(|arc| self.costs.arcs[arc]),
            self.costs.windows[end].earliest(),
            Some(self.costs.nodes[end]),
        ];
        let sizes = terms.into_iter().flatten().map(|term| term.approx().abs());
        Some(ListedPath {
            start: path.start,
            end,
            magnitude: (path.magnitude + sizes.sum::<f64>()).min(f64::MAX),
            cost: self.costs.visit(path.cost, (turn_cost, arc), end, serve)?,
            totals: totals.collect::<Option<_>>()?,
            arcs: path.arcs.iter().copied().chain(arc).collect(),
        })
    }
}
