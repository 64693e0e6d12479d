//! The driver that every solver on the kernel shares.
//!
//! A solver's `search` is [`search`], and its `preprocess` is [`preprocess`]. Both send a plain
//! problem to [`Method::solve_plain`], and what remains to [`Method::solve_rest`].

use rcsp_core::petgraph::visit::GraphBase;
use rcsp_core::search::{FlatNetwork, Outcome, Preprocessed, Problem, SearchFn};
use rcsp_core::{Error, Feature, Features, Network, Status, Stop, Weight};

use crate::Techniques;
use crate::bounds::bounding_search::{BoundingScratch, BoundingSearch};
use crate::pool::Pool;
use crate::prepared_graph::{Preparation, PreparedGraph};
use crate::proof::Flow;
use crate::state::QueryState;

/// What a plain problem may have. Every pruning rule in the kernel, and in a method's
/// [`solve_plain`](Method::solve_plain), is sound for these features and is used for no others.
///
/// Nothing is negative and only totals are limited, from above. So a path that is no worse in any
/// total can stand in for another, a cycle never helps, and allowing revisits changes nothing.
pub const PLAIN: Features = Features::PLAIN
    .with(Feature::EndOnlyNodes)
    .with(Feature::NodeAmounts)
    .with(Feature::Revisits);

/// What sets one solver on the kernel apart from the others.
pub trait Method: Send + Sync + 'static {
    /// One thread's scratch memory.
    type Scratch: Default + Send;

    /// Searches a plain problem.
    fn solve_plain(
        &self,
        search: &mut BoundingSearch<'_>,
        state: &mut QueryState<'_>,
        scratch: &mut Self::Scratch,
    ) -> Flow;

    /// Searches a problem that is not plain, or on which `solve_plain` found neither path nor proof.
    fn solve_rest<C: Weight, R: Weight>(
        &self,
        problem: &Problem<'_, C, R>,
        techniques: Techniques,
    ) -> Result<Outcome<C>, Error>;
}

/// Answers one query without preprocessing.
pub fn search<C: Weight, R: Weight>(
    method: impl Method,
    techniques: Techniques,
    problem: &Problem<'_, C, R>,
) -> Result<Outcome<C>, Error> {
    let graph = prepare_for_query(problem, techniques);
    Driver::new(method, techniques, graph).search(problem, &mut Default::default())
}

/// Preprocesses for queries that limit only `resources`.
pub fn preprocess<G: GraphBase, C: Weight, R: Weight>(
    method: impl Method,
    techniques: Techniques,
    network: &Network<G, C, R>,
    resources: &[usize],
) -> Box<dyn Preprocessed<G, C, R>> {
    let preparation = Preparation::ManyQueries;
    preprocess_with(method, techniques, network.flat(), resources, preparation)
}

/// As [`preprocess`], for a solver that chooses its own `preparation`.
pub fn preprocess_with<G: GraphBase, C: Weight, R: Weight>(
    method: impl Method,
    techniques: Techniques,
    network: &FlatNetwork<C, R>,
    resources: &[usize],
    preparation: Preparation<'_>,
) -> Box<dyn Preprocessed<G, C, R>> {
    let graph = prepare(network, resources, preparation, techniques);
    Box::new(Driver::new(method, techniques, graph))
}

/// The first feature that keeps a problem from being plain.
pub fn beyond_plain<C: Weight, R: Weight>(problem: &Problem<'_, C, R>) -> Option<Feature> {
    problem
        .features()
        .iter()
        .find(|&feature| !PLAIN.contains(feature))
}

/// The graph for one query, if that is plain.
pub fn prepare_for_query<C: Weight, R: Weight>(
    problem: &Problem<'_, C, R>,
    techniques: Techniques,
) -> Option<PreparedGraph> {
    beyond_plain(problem).is_none().then(|| {
        let resources = problem
            .limits()
            .iter()
            .map(|limit| limit.resource())
            .collect();
        PreparedGraph::new(
            problem.network(),
            resources,
            Preparation::OneQuery,
            techniques,
        )
    })
}

/// The graph for those of `resources` that a plain query can limit, if any query can be plain.
pub fn prepare<C: Weight, R: Weight>(
    network: &FlatNetwork<C, R>,
    resources: &[usize],
    preparation: Preparation<'_>,
    techniques: Techniques,
) -> Option<PreparedGraph> {
    let (costs, columns) = (network.costs(), network.resources());
    if costs.has_negatives() || costs.has_windows() || columns.iter().any(|c| c.has_windows()) {
        return None;
    }
    let mut resources = resources.to_vec();
    resources.retain(|&resource| !columns[resource].has_negatives());
    Some(PreparedGraph::new(
        network,
        resources,
        preparation,
        techniques,
    ))
}

struct Driver<M: Method> {
    method: M,
    techniques: Techniques,
    graph: Option<PreparedGraph>,
    pool: Pool<(BoundingScratch, M::Scratch)>,
}

impl<M: Method> Driver<M> {
    fn new(method: M, techniques: Techniques, graph: Option<PreparedGraph>) -> Self {
        Self {
            method,
            techniques,
            graph,
            pool: Pool::default(),
        }
    }

    fn search<C: Weight, R: Weight>(
        &self,
        problem: &Problem<'_, C, R>,
        (bounding, own): &mut (BoundingScratch, M::Scratch),
    ) -> Result<Outcome<C>, Error> {
        let graph = self
            .graph
            .as_ref()
            .filter(|_| beyond_plain(problem).is_none());
        let plain = graph.and_then(|graph| {
            graph.search(problem, bounding, |search, state| {
                self.method.solve_plain(search, state, own)
            })
        });
        match plain {
            None => self.method.solve_rest(problem, self.techniques),
            Some(open) if (open.status(), open.stop()) == (Status::Unknown, Stop::Finished) => Ok(
                add_earlier_work(self.method.solve_rest(problem, self.techniques)?, &open),
            ),
            Some(outcome) => Ok(outcome),
        }
    }
}

/// Gives `outcome` the counters and multipliers of an `earlier` search, and its bound if that is higher.
pub fn add_earlier_work<C: Weight>(outcome: Outcome<C>, earlier: &Outcome<C>) -> Outcome<C> {
    let mut counters = outcome.counters();
    counters += earlier.counters();
    let outcome = match earlier.lower_bound() {
        Some(bound) if Some(bound) > outcome.lower_bound() => outcome.with_lower_bound(bound),
        _ => outcome,
    };
    outcome
        .with_counters(counters)
        .with_multipliers(earlier.multipliers().to_vec())
}

impl<G: GraphBase, C: Weight, R: Weight, M: Method> Preprocessed<G, C, R> for Driver<M> {
    fn searcher(&self) -> SearchFn<'_, G, C, R> {
        let mut scratch = Default::default();
        Box::new(move |_, problem| self.search(problem, &mut scratch))
    }

    fn search_once(
        &self,
        _: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
    ) -> Result<Outcome<C>, Error> {
        self.pool.lend(|scratch| self.search(problem, scratch))
    }
}
