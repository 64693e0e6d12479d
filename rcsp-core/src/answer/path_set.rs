//! An answer that is a list of paths.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::time::Duration;
use std::{slice, vec};

use derive_where::derive_where;
use petgraph::visit::GraphBase;

use super::front::thin_out;
use super::path::Path;
use super::status::{Counters, Status, Stop};
use crate::internal::{AnswerSize, ProblemExt};
use crate::search::{Goal, Outcomes, Problem};
use crate::{Error, Network, Weight};

/// The time and memory that building an answer may take beyond the query's limits, so that a search
/// which has used them up still hands over what it found.
const GRACE_TIME: Duration = Duration::from_millis(100);
const GRACE_BYTES: usize = 1 << 20;

/// A Pareto front, the k cheapest paths, or the columns of a pricing round.
#[derive_where(Clone, PartialEq; C, R)]
#[derive_where(Debug; C, R, G::NodeId, G::EdgeId)]
pub struct PathSet<G: GraphBase, C, R = C> {
    pub(super) status: Status,
    pub(super) paths: Vec<Path<G, C, R>>,
    pub(super) stop: Stop,
    pub(super) counters: Counters,
    /// The search's bound, which is kept only for a set that is not complete.
    pub(super) lower_bound: Option<C>,
}

impl<G: GraphBase, C: Weight, R: Weight> PathSet<G, C, R> {
    pub(crate) fn new(
        network: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
        goal: &Goal<C>,
        found: &Outcomes,
    ) -> Result<Self, Error> {
        let axis_name = |&axis: &usize| network.flat().resources()[axis].name();
        let axes = match goal {
            Goal::ParetoFront { resources, .. } => resources.iter().map(axis_name).collect(),
            _ => Vec::new(),
        };
        let mut paths = Vec::new();
        let stop = if found.unbounded.is_empty() {
            Self::walk_paths(network, problem, &axes, found, &mut paths)?
        } else {
            found.stop
        };
        let mut is_exact = !found.is_partial;
        // A search may add float costs in another order than the walk, and so rank them otherwise.
        match goal {
            Goal::ParetoFront { epsilon: slack, .. }
                if *slack > 0.0 || C::EPSILON > 0.0 || found.is_merged =>
            {
                let is_whole = stop == Stop::Finished && !found.is_thinned;
                thin_out(&mut paths, &axes, if is_whole { *slack } else { 0.0 });
                is_exact = *slack == 0.0;
            }
            Goal::KCheapest { below, .. } => {
                paths.retain(|path| below.is_none_or(|below| path.cost < below))
            }
            _ => {}
        }
        paths.sort_by(|a, b| {
            let order = (a.cost, &a.totals).partial_cmp(&(b.cost, &b.totals));
            order.unwrap_or(Ordering::Equal)
        });
        if let &Goal::KCheapest { k, .. } = goal
            && found.is_merged
        {
            paths.truncate(k);
        }
        let status = match (stop, paths.is_empty()) {
            _ if !found.unbounded.is_empty() => Status::Unbounded,
            (Stop::Finished, false) if is_exact => Status::Optimal,
            (Stop::Finished, true) if !found.is_partial => Status::Infeasible,
            (_, false) => Status::Feasible,
            (_, true) => Status::Unknown,
        };
        let is_unproved = matches!(status, Status::Feasible | Status::Unknown);
        let below_first = |bound: C| match paths.first() {
            Some(first) if first.cost < bound => first.cost,
            _ => bound,
        };
        Ok(Self {
            lower_bound: found.lower_bound().filter(|_| is_unproved).map(below_first),
            status,
            paths,
            stop,
            counters: found.counters,
        })
    }

    /// Walks as many of the paths as the query's budget has room for, and tells why that ended.
    /// Their totals of `axes` must fit their type.
    fn walk_paths(
        network: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
        axes: &[&str],
        found: &Outcomes,
        paths: &mut Vec<Path<G, C, R>>,
    ) -> Result<Stop, Error> {
        let (budget, mut size) = (problem.budget(), AnswerSize::default());
        let on_axes = |path: Path<G, C, R>| match axes.iter().find(|a| path.total(a).is_none()) {
            Some(axis) => Err(Error::overflow(axis)),
            None => Ok(path),
        };
        for &node in &found.empty_paths {
            let path = network.path(&problem.between(node, node), &[], &[])?;
            paths.extend(path.map(on_axes).transpose()?);
        }
        let stored = |&path| (Cow::from(found.arcs(path)), found.added_costs(path));
        let shared = found.paths.iter().map(stored);
        let whole = found.whole_paths.iter().map(|arcs| (arcs.into(), vec![]));
        for (arcs, added_costs) in shared.chain(whole) {
            let spent = match budget.check(size.bytes().saturating_sub(GRACE_BYTES)) {
                Err(Stop::TimeLimit | Stop::Cancelled) if size.time() < GRACE_TIME => None,
                result => result.err(),
            };
            match spent {
                Some(stop) if found.stop == Stop::Finished => return Ok(stop),
                Some(_) => break,
                None => {}
            }
            size.add(arcs.len());
            let path = network.path(problem, &arcs, &added_costs);
            match path.and_then(|path| path.map(on_axes).transpose()) {
                // A stopped search has not shown that the answer needs this path.
                Err(Error::Overflow { .. }) if found.stop != Stop::Finished => {}
                path => paths.extend(path?),
            }
        }
        Ok(found.stop)
    }

    /// What is known about the set. It is optimal if it is proven complete. It is feasible if a limit on
    /// the search cut it short, or if it is a front within an epsilon or a choice of pricing's columns.
    /// It is infeasible if it is proven empty: no path obeys the limits and the threshold, if any.
    pub fn status(&self) -> Status {
        self.status
    }

    /// A cost that no feasible path is below. For a complete set, that is the cost of its first path. The k
    /// cheapest paths usually have one when they are cut short, too.
    ///
    /// Serializing a set that was cut short keeps the bound only in a human-readable format, such as JSON.
    pub fn lower_bound(&self) -> Option<C> {
        match self.paths.first() {
            Some(cheapest) if self.status == Status::Optimal => Some(cheapest.cost),
            _ => self.lower_bound,
        }
    }

    /// The paths, cheapest first.
    pub fn paths(&self) -> &[Path<G, C, R>] {
        &self.paths
    }

    /// Iterates over the paths, cheapest first.
    pub fn iter(&self) -> slice::Iter<'_, Path<G, C, R>> {
        self.paths.iter()
    }

    /// Why the search ended.
    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// The work that the search did.
    pub fn counters(&self) -> Counters {
        self.counters
    }
}

impl<G: GraphBase, C, R> IntoIterator for PathSet<G, C, R> {
    type Item = Path<G, C, R>;
    type IntoIter = vec::IntoIter<Self::Item>;

    fn into_iter(self) -> Self::IntoIter {
        self.paths.into_iter()
    }
}

impl<'a, G: GraphBase, C, R> IntoIterator for &'a PathSet<G, C, R> {
    type Item = &'a Path<G, C, R>;
    type IntoIter = slice::Iter<'a, Path<G, C, R>>;

    fn into_iter(self) -> Self::IntoIter {
        self.paths.iter()
    }
}

/// Choosing among the paths, as pricing does.
#[easy_ext::ext(PathSetExt)]
pub impl<G: GraphBase, C: Weight, R: Weight> PathSet<G, C, R> {
    /// Keeps the paths at the positions for which `keep` holds. The set no longer claims to be complete.
    fn keep_some(&mut self, keep: impl Fn(usize) -> bool) {
        self.lower_bound = self.lower_bound();
        if self.status == Status::Optimal {
            self.status = Status::Feasible;
        }
        let mut positions = 0..;
        self.paths.retain(|_| positions.next().is_some_and(&keep));
    }
}
