//! An answer in the file's own numbers. It borrows the solver's paths, and converts one at a time.

use std::time::{Duration, Instant};

use petgraph::graph::{EdgeIndex, NodeIndex};
use rcsp_core::{Counters, Ids, Status, Stop};
use rcsp_io::{Dataset, Instance, Number, Request, Scalar};

use crate::budget::Budget;
use crate::columns::is_same_column;
use crate::infeasible::Reason;

/// Paths with this many nodes in all are handed out whatever the budget says, so that a stopped
/// search still shows what it found. That is about a megabyte of output, and no noticeable wait.
pub(crate) const ASSURED_NODES: usize = 100_000;

/// What a search found between two nodes.
pub struct Answer<'a> {
    pub request: &'a Request,
    pub target: NodeIndex,
    pub status: Status,
    pub lower_bound: Option<Number>,
    pub stop: Stop,
    pub counters: Counters,
    pub epsilon: Option<f64>,
    /// In the file's cost for a unit of each resource.
    pub multipliers: Vec<(&'a str, f64)>,
    pub elapsed: Duration,
    /// Why there is no path, where that was asked and could be found in time.
    pub reasons: Vec<Reason>,
    pub(crate) found: &'a dyn Found,
    pub(crate) budget: &'a Budget,
}

impl Answer<'_> {
    pub fn path_count(&self) -> usize {
        self.found.count()
    }

    /// Whether a list holds all the paths that were asked for, or a front all that its epsilon needs.
    pub fn is_complete(&self) -> bool {
        self.status == Status::Optimal
            || (self.status == Status::Feasible && self.stop == Stop::Finished)
    }

    /// The source and the target of one of its paths, or else the first that were asked for.
    pub fn ends(&self, path: Option<&Path<'_>>) -> [NodeIndex; 2] {
        match path.and_then(|path| path.nodes.first().zip(path.nodes.last())) {
            Some((&source, &target)) => [source, target],
            None => [self.request.source(), self.target],
        }
    }

    /// The cheapest path.
    pub fn first_path(&self) -> Option<Path<'_>> {
        self.found.path(0, self.request)
    }

    /// The paths, cheapest first, until the query is cancelled. A list that the search left
    /// incomplete also ends when the time is up, since its length only reflects that limit.
    pub fn paths(&self) -> Paths<'_> {
        // A search that took all the time must not leave its paths unseen.
        let time_left = |limit: Duration| limit.saturating_sub(self.elapsed).max(limit / 2);
        let limit = self.budget.time.filter(|_| !self.is_complete());
        Paths {
            answer: self,
            deadline: limit.and_then(|limit| Instant::now().checked_add(time_left(limit))),
            given: 0,
            given_nodes: 0,
            cut: None,
        }
    }

    /// Whether [`paths`](Self::paths) could end early. A short list never does.
    pub fn is_long(&self) -> bool {
        self.found.has_more_nodes_than(ASSURED_NODES)
    }

    /// All paths or, if there are more, `most` evenly spread ones from the first to the last.
    pub fn sample(&self, most: usize) -> impl Iterator<Item = Path<'_>> {
        let (count, taken) = (self.path_count(), self.path_count().min(most));
        let rank = move |step: usize| step as u64 * (count as u64 - 1) / (taken as u64 - 1).max(1);
        (0..taken).filter_map(move |step| self.found.path(rank(step) as usize, self.request))
    }
}

/// The paths of an [`Answer`].
pub struct Paths<'a> {
    answer: &'a Answer<'a>,
    deadline: Option<Instant>,
    given: usize,
    given_nodes: usize,
    cut: Option<Stop>,
}

impl Paths<'_> {
    /// Why the paths ended before the last, if they did.
    pub fn cut(&self) -> Option<Stop> {
        self.cut
    }

    /// The status and the stop of the list that was handed out, which is complete only if uncut.
    pub fn outcome(&self) -> (Status, Stop) {
        match (self.cut, self.answer.status) {
            (Some(stop), _) if self.answer.is_complete() => (Status::Feasible, stop),
            (_, status) => (status, self.answer.stop),
        }
    }
}

impl<'a> Iterator for Paths<'a> {
    type Item = Path<'a>;

    fn next(&mut self) -> Option<Path<'a>> {
        let Answer {
            found,
            request,
            budget,
            ..
        } = self.answer;
        if self.given == found.count() {
            return None;
        }
        if self.given_nodes > ASSURED_NODES {
            if budget.is_cancelled() {
                self.cut = Some(Stop::Cancelled);
            } else if self.deadline.is_some_and(|end| Instant::now() >= end) {
                self.cut = Some(Stop::TimeLimit);
            }
        }
        if self.cut.is_some() {
            return None;
        }
        let path = found.path(self.given, request)?;
        self.given += 1;
        self.given_nodes += path.nodes.len();
        Some(path)
    }
}

/// One path of an [`Answer`].
pub struct Path<'a> {
    pub cost: Number,
    /// One for each of [`Selection::reported`](rcsp_io::Selection::reported), in that order.
    pub totals: Vec<(&'a str, Number)>,
    pub nodes: &'a [NodeIndex],
    pub(crate) edges: &'a [EdgeIndex],
    pub(crate) dataset: &'a Dataset,
}

impl Path<'_> {
    /// Positions among the input's arcs.
    pub fn arcs(&self) -> impl Iterator<Item = usize> {
        self.edges.iter().map(|&edge| self.dataset.position(edge))
    }

    pub fn total(&self, column: &str) -> Option<Number> {
        let is_meant = |total: &&(&str, Number)| is_same_column(self.dataset, total.0, column);
        self.totals.iter().find(is_meant).map(|&(_, total)| total)
    }
}

/// A solver's paths, whatever their type of number.
pub(crate) trait Found {
    fn dataset(&self) -> &Dataset;
    fn count(&self) -> usize;
    fn has_more_nodes_than(&self, most: usize) -> bool;
    fn path(&self, rank: usize, request: &Request) -> Option<Path<'_>>;
}

impl<W: Scalar> Found for (&Instance<'_, W>, &[rcsp_core::Path<Ids, W>]) {
    fn dataset(&self) -> &Dataset {
        self.0.selection().dataset()
    }

    fn count(&self) -> usize {
        self.1.len()
    }

    fn has_more_nodes_than(&self, most: usize) -> bool {
        let mut lengths = self.1.iter().map(|path| path.nodes().len());
        lengths.try_fold(most, usize::checked_sub).is_none()
    }

    fn path(&self, rank: usize, request: &Request) -> Option<Path<'_>> {
        let (instance, path) = (self.0, self.1.get(rank)?);
        Some(Path {
            cost: instance.cost(path.cost()),
            totals: instance.totals(request, path),
            nodes: path.nodes(),
            edges: path.edges(),
            dataset: self.dataset(),
        })
    }
}

/// The cost and the totals of a path that was not kept.
pub(crate) struct Totals<'a, W: Scalar> {
    pub(crate) instance: &'a Instance<'a, W>,
    pub(crate) totals: Option<(Number, Vec<Number>)>,
}

impl<W: Scalar> Found for Totals<'_, W> {
    fn dataset(&self) -> &Dataset {
        self.instance.selection().dataset()
    }

    fn count(&self) -> usize {
        self.totals.iter().len()
    }

    fn has_more_nodes_than(&self, _: usize) -> bool {
        false
    }

    fn path(&self, rank: usize, request: &Request) -> Option<Path<'_>> {
        let (cost, totals) = self.totals.as_ref().filter(|_| rank == 0)?;
        let totals = self
            .instance
            .selection()
            .reported_for(request)
            .zip(totals.iter().copied())
            .collect();
        Some(Path {
            cost: *cost,
            totals,
            nodes: &[],
            edges: &[],
            dataset: self.dataset(),
        })
    }
}

#[cfg(test)]
mod tests {
    use rcsp_io::{Input, Options};
    use rcsp_solvers::{Auto, RcspSolver};

    use super::*;

    #[test]
    fn time_cuts_only_an_incomplete_list_and_only_beyond_the_assured_nodes() {
        let table = Input::bytes("arcs.csv", "source,target,cost\na,b,1\n");
        let dataset = Dataset::read(&[table], &Options::new()).unwrap();
        let instance = dataset.select(None, &[]).unwrap().build::<i64>().unwrap();
        let request = Request::new(0.into(), 1.into());
        let solution = Auto::new().solve(instance.network(), &instance.query(&request).unwrap());
        let paths = vec![solution.unwrap().into_path().unwrap(); ASSURED_NODES];
        let handed_out = |status, stop, time| {
            let answer = Answer {
                request: &request,
                target: 1.into(),
                status,
                lower_bound: None,
                stop,
                counters: Counters::default(),
                epsilon: None,
                multipliers: Vec::new(),
                elapsed: Duration::ZERO,
                reasons: Vec::new(),
                found: &(&instance, &paths[..]),
                budget: &Budget {
                    time: Some(time),
                    ..Budget::brief()
                },
            };
            let mut paths = answer.paths();
            (paths.by_ref().count(), paths.cut())
        };
        let whole = (paths.len(), None);
        let cut = (paths.len() / 2 + 1, Some(Stop::TimeLimit));
        for (status, stop, time, expected) in [
            (Status::Optimal, Stop::Finished, Duration::ZERO, whole),
            (Status::Feasible, Stop::TimeLimit, Duration::ZERO, cut),
            (Status::Feasible, Stop::MemoryLimit, Duration::MAX, whole),
        ] {
            assert_eq!(handed_out(status, stop, time), expected);
        }
    }
}
