//! Plain problems: the kernel narrows the network to a corridor, and a method finishes on that.

#![allow(missing_docs, missing_debug_implementations, reason = "not public API")]

mod completion;
mod glue;
mod model;

use rcsp_core::petgraph::visit::GraphBase;
use rcsp_core::search::{FlatNetwork, Outcome, Preprocessed, Problem, SearchFn};
use rcsp_core::{Error, Status, Stop, Weight};
use rcsp_kernel::bounds::bounding_search::BoundingSearch;
use rcsp_kernel::bounds::reduced_graph::{Direction, TreeScratch};
use rcsp_kernel::driver::{self, Effort, PreparedGraph, Workspace};
use rcsp_kernel::state::{End, QueryState};
use rcsp_kernel::weights::encoding::I256;
use rcsp_kernel::weights::weighted_sum::units;
use rcsp_kernel::{Technique, Techniques};

pub use model::search_reduced_graph;

use crate::general;
use crate::label_setting::Labels;

/// One thread's scratch memory for the work on a corridor.
#[derive(Default)]
pub struct Scratch {
    pub trees: TreeScratch,
    narrow: Option<Labels<i64>>,
    wide: Option<Labels<I256>>,
}

/// What sets one solver on the kernel apart from the others.
pub trait Method: Copy + Send + Sync + 'static {
    /// Searches the query's graph. Returns `Ok` if it is done without a proof.
    ///
    /// # Errors
    /// The query is settled, or the budget ran out.
    fn solve(
        self,
        survey: &mut BoundingSearch<'_>,
        state: &mut QueryState<'_>,
        scratch: &mut Scratch,
    ) -> Result<(), End>;

    /// Has the last word. `found` is `None` if the kernel could not take the problem.
    ///
    /// # Errors
    /// The problem combines features that cannot be solved together.
    fn conclude<C: Weight, R: Weight>(
        self,
        problem: &Problem<'_, C, R>,
        techniques: Techniques,
        found: Option<Outcome<C>>,
    ) -> Result<Outcome<C>, Error> {
        let open = |found: &Outcome<C>| {
            (found.status(), found.stop()) == (Status::Unknown, Stop::Finished)
        };
        let before = match found {
            Some(found) if !open(&found) => return Ok(found),
            found => found.unwrap_or_else(Outcome::unknown),
        };
        let outcome = general::search(problem, techniques, None)?;
        let mut counters = before.counters();
        counters += outcome.counters();
        let higher = before
            .lower_bound()
            .filter(|&bound| Some(bound) > outcome.lower_bound());
        Ok(higher
            .into_iter()
            .fold(outcome, Outcome::with_lower_bound)
            .with_counters(counters))
    }
}

/// Label setting in A* order, pruned by one backward tree for each weight.
#[derive(Clone, Copy, Debug)]
pub struct Setting {
    /// It gives up after this many.
    pub most_labels: u32,
}

impl Setting {
    pub const EXACT: Self = Self {
        most_labels: u32::MAX,
    };
}

impl Method for Setting {
    fn solve(
        self,
        survey: &mut BoundingSearch<'_>,
        state: &mut QueryState<'_>,
        scratch: &mut Scratch,
    ) -> Result<(), End> {
        let width = state.columns.len();
        let single = units(width);
        let mut reduced = survey.narrow(&single, state)?;
        if state.techniques.uses(Technique::Completion) && self.most_labels == u32::MAX {
            // Grown again on the corridor, the trees are tighter and have paths to complete labels along.
            // A short try does without.
            for multipliers in single.iter().rev() {
                reduced.grow(multipliers, Direction::Backward, &mut scratch.trees, state)?;
            }
        }
        let trees: Vec<usize> = (reduced.trees.len() - width..reduced.trees.len()).collect();
        search_reduced_graph(&reduced, &trees, self.most_labels, state, scratch)
    }
}

fn is_plain<C: Weight, R: Weight>(problem: &Problem<'_, C, R>) -> bool {
    problem
        .features()
        .iter()
        .all(|feature| driver::FEATURES.contains(feature))
}

/// Answers one query without preprocessing.
///
/// # Errors
/// As for [`Method::conclude`].
pub fn search<C: Weight, R: Weight>(
    method: impl Method,
    techniques: Techniques,
    problem: &Problem<'_, C, R>,
) -> Result<Outcome<C>, Error> {
    let resources = || {
        problem
            .limits()
            .iter()
            .map(|limit| limit.resource())
            .collect()
    };
    let engine = is_plain(problem)
        .then(|| PreparedGraph::new(problem.network(), resources(), Effort::OneQuery, techniques));
    Ready {
        method,
        techniques,
        engine,
    }
    .search(problem, &mut Workspace::default(), &mut Scratch::default())
}

/// Preprocesses for those of `resources` that plain queries can limit.
pub fn preprocess<G: GraphBase, C: Weight, R: Weight>(
    method: impl Method,
    techniques: Techniques,
    network: &FlatNetwork<C, R>,
    resources: &[usize],
    effort: Effort<'_>,
) -> Box<dyn Preprocessed<G, C, R>> {
    let (costs, columns) = (network.costs(), network.resources());
    let never_plain = costs.has_negatives()
        || costs.has_windows()
        || columns.iter().any(|column| column.has_windows());
    let resources = resources
        .iter()
        .copied()
        .filter(|&resource| !columns[resource].has_negatives())
        .collect();
    Box::new(Ready {
        method,
        techniques,
        engine: (!never_plain).then(|| PreparedGraph::new(network, resources, effort, techniques)),
    })
}

struct Ready<M> {
    method: M,
    techniques: Techniques,
    engine: Option<PreparedGraph>,
}

impl<M: Method> Ready<M> {
    fn search<C: Weight, R: Weight>(
        &self,
        problem: &Problem<'_, C, R>,
        workspace: &mut Workspace,
        scratch: &mut Scratch,
    ) -> Result<Outcome<C>, Error> {
        let engine = self.engine.as_ref().filter(|_| is_plain(problem));
        let found = engine.and_then(|engine| {
            engine.search(problem, workspace, &mut |survey, state| {
                self.method.solve(survey, state, scratch)
            })
        });
        self.method.conclude(problem, self.techniques, found)
    }
}

impl<G: GraphBase, C: Weight, R: Weight, M: Method> Preprocessed<G, C, R> for Ready<M> {
    fn searcher(&self) -> SearchFn<'_, G, C, R> {
        let (mut workspace, mut scratch) = (Workspace::default(), Scratch::default());
        Box::new(move |_, problem| self.search(problem, &mut workspace, &mut scratch))
    }
}
