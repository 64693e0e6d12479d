//! What a comparison found, in the file's own numbers.

use std::collections::HashSet;
use std::time::Duration;

use petgraph::graph::NodeIndex;
use rcsp_bench::{Case, Contradiction, Failure, Report, Results};
use rcsp_core::{Counters, Status, Stop};
use rcsp_io::{Instance, Number, Scalar};

use super::queries::{Queries, ends};
use crate::bound::lower_bound;

/// A comparison's results, whatever their type of number.
pub trait Findings {
    /// How many queries there were, and how many all solvers finished before any cancellation.
    fn planned(&self) -> usize;
    fn finished(&self) -> usize;
    fn contradictions(&self) -> &[Contradiction];
    fn report(&self) -> Report;
    /// One for each finished query and each solver, made when it is needed.
    fn rows(&self) -> Box<dyn Iterator<Item = Row<'_>> + '_>;
}

/// One solver's run on one query.
pub struct Row<'a> {
    /// The query's position, from 0.
    pub query: usize,
    pub id: Option<&'a str>,
    pub ends: [NodeIndex; 2],
    /// One for each of the selection's resources.
    pub limits: Vec<Option<Number>>,
    pub tightness: Option<f64>,
    pub solver: &'a str,
    pub status: Result<Status, &'a Failure>,
    pub cost: Option<Number>,
    pub lower_bound: Option<Number>,
    pub optimum: Option<Number>,
    pub gap: Option<f64>,
    pub elapsed: Duration,
    pub stop: Stop,
    pub counters: Counters,
    pub is_contradicted: bool,
}

impl Row<'_> {
    /// The status, or in one word why there is none.
    pub fn status_word(&self) -> String {
        match self.status {
            Ok(status) => status.to_string(),
            Err(Failure::Panicked(_)) => "panicked".to_owned(),
            Err(Failure::Hung) => "hung".to_owned(),
            Err(_) => "error".to_owned(),
        }
    }
}

pub(super) struct Scaled<'a, W: Scalar> {
    /// The network of the whole selection, which has the units of all its columns.
    pub(super) instance: Instance<'a, W>,
    pub(super) queries: &'a Queries,
    /// Each finished query's position and case, in the order of the results.
    pub(super) cases: Vec<(usize, Case<NodeIndex, W>)>,
    pub(super) results: Results<W>,
}

impl<W: Scalar> Findings for Scaled<'_, W> {
    fn planned(&self) -> usize {
        self.queries.count()
    }

    fn finished(&self) -> usize {
        self.cases.len()
    }

    fn contradictions(&self) -> &[Contradiction] {
        self.results.contradictions()
    }

    fn report(&self) -> Report {
        self.results.report()
    }

    fn rows(&self) -> Box<dyn Iterator<Item = Row<'_>> + '_> {
        let (instance, solvers) = (&self.instance, self.results.summaries());
        let refuted: HashSet<_> = self
            .contradictions()
            .iter()
            .map(|found| (found.query(), found.solver()))
            .collect();
        let pairs = (self.cases.iter().zip(self.results.queries()))
            .flat_map(move |query| (0..solvers.len()).map(move |solver| (query, solver)));
        Box::new(pairs.map(move |(((position, case), result), solver)| {
            let (run, solver) = (&result.runs()[solver], solvers[solver].name());
            let limit = |resource| {
                let (_, most) = case.query().limits().find(|&(name, _)| name == resource)?;
                instance.amount(resource, most).ok()
            };
            Row {
                query: *position,
                id: self.queries.id(*position),
                ends: ends(case),
                limits: instance.selection().resources().map(limit).collect(),
                tightness: case.tightness(),
                solver,
                status: run.status(),
                cost: run.cost().map(|cost| instance.cost(cost)),
                lower_bound: run
                    .lower_bound()
                    .map(|bound| lower_bound(instance, bound, run.cost())),
                optimum: result.optimum().map(|cost| instance.cost(cost)),
                gap: run.gap(),
                elapsed: run.time(),
                stop: run.stop(),
                counters: run.counters(),
                is_contradicted: refuted.contains(&(*position, solver)),
            }
        }))
    }
}
