//! The label-setting solver.

use rcsp_core::petgraph::visit::GraphBase;
use rcsp_core::search::{Goal, Outcome, Outcomes, Preprocessed, Problem, SearchFn};
use rcsp_core::{Error, Features, Network, RcspSolver, Weight};
use rcsp_kernel::driver::Driver;
use rcsp_kernel::plan::{EVERY_RULE, ON_THE_GIVEN_NETWORK};
use rcsp_kernel::rules::custom::Resource;
use rcsp_kernel::{Technique, Techniques};

use crate::custom::states::Typed;
use crate::custom::{Custom, CustomResource};
use crate::general::entry::{GeneralSearch, NAME};
use crate::plain::method::LabelSetting;

/// Exact label setting, for every feature and every kind of answer.
///
/// A label is a path from the source with its totals. Labels are extended arc by arc, and one is dropped if another
/// at its node is no worse in every total, or if a backward tree shows that it cannot finish within the limits and
/// below the best path so far. They come out in A* order.
///
/// It first solves a query's plain relaxation in that way, without Lagrangian multipliers. If the path breaks a
/// rule, labels that keep every rule search the part of the network that those bounds leave. Where a cycle could
/// pay, decremental state-space relaxation over ng-routes keeps paths elementary.
///
/// `X` is `()`, or a [`Custom`] resource, with which turns and several ends are refused. Revisits are
/// refused together with negative amounts that are no battery's and cannot be shifted away, and
/// together with negative costs if there is a battery, a custom resource or a window on the cost.
///
/// # Complexity
///
/// With one whole-numbered resource of limit *W* on a plain problem, a node settles at most *W* + 1
/// labels: O(*mW* log *mW*) time for *m* arcs. In general the number of labels is exponential.
///
/// # Sources
///
/// Irnich and Desaulniers, "Shortest path problems with resource constraints" (2005), survey the
/// method. The order and the bounds are those of Ahmadi et al.'s WC-A* (2024). The
/// relaxation is Righini and Salani's (2008), on Baldacci, Mingozzi and Roberti's ng-routes (2011).
///
/// # Example
///
/// ```
/// use rcsp_core::petgraph::graph::DiGraph;
/// use rcsp_core::{Network, Query, RcspSolver};
/// use rcsp_labeling::Labeling;
///
/// // Each edge has a cost and a delay.
/// let graph = DiGraph::<(), (i32, i32)>::from_edges([(0, 1, (1, 9)), (0, 1, (4, 2)), (1, 2, (-2, 3))]);
/// let network = Network::builder(&graph, |e| e.weight().0).resource("delay", |e| e.weight().1).build()?;
/// let query = Query::new(0.into(), 2.into());
///
/// assert_eq!(Labeling::new().solve(&network, &query.clone().limit("delay", 10))?.cost(), Some(2));
/// assert_eq!(Labeling::new().pareto_front(&network, &query, &["delay"])?.paths().len(), 2);
/// # Ok::<(), rcsp_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Labeling<X = ()> {
    resource: X,
    techniques: Techniques,
}

impl Labeling {
    /// The solver, with every technique on.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a [`CustomResource`], or a pair of them.
    pub fn with_resource<X>(self, resource: X) -> Labeling<Custom<X>> {
        Labeling {
            resource: Custom(resource),
            techniques: self.techniques,
        }
    }

    /// [`RcspSolver::name`], for which no types need be known.
    pub fn name(&self) -> &'static str {
        NAME
    }

    /// [`RcspSolver::supports`], likewise.
    pub fn supports(&self) -> Features {
        EVERY_RULE
    }
}

impl<X> Labeling<X> {
    /// Switches a technique off, to measure what it gains.
    #[must_use]
    pub fn without(self, technique: Technique) -> Self {
        Self {
            techniques: self.techniques.without(technique),
            ..self
        }
    }

    fn driver<R: Weight>(&self) -> Driver<LabelSetting, R> {
        Driver::new(LabelSetting, self.techniques)
    }
}

impl<G: GraphBase, C: Weight, R: Weight> RcspSolver<G, C, R> for Labeling {
    fn name(&self) -> &str {
        self.name()
    }

    fn supports(&self) -> Features {
        self.supports()
    }

    fn check_problem(
        &self,
        problem: &Problem<'_, C, R>,
        goal: Option<&Goal<C>>,
    ) -> Result<(), Error> {
        self.driver().check(problem, goal, false)
    }

    fn search(
        &self,
        _: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
    ) -> Result<Outcome<C>, Error> {
        self.driver().search(problem)
    }

    fn search_many(
        &self,
        _: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
        goal: &Goal<C>,
    ) -> Result<Outcomes, Error> {
        self.driver().search_many(problem, goal)
    }

    fn preprocess<'a>(
        &self,
        network: &Network<G, C, R>,
        resources: &[usize],
    ) -> Result<Box<dyn Preprocessed<G, C, R> + 'a>, Error> {
        Ok(Box::new(self.driver().prepare(network.flat(), resources)))
    }
}

impl<G: GraphBase, C: Weight, R: Weight, X: CustomResource<G>> RcspSolver<G, C, R>
    for Labeling<Custom<X>>
{
    fn name(&self) -> &str {
        NAME
    }

    fn supports(&self) -> Features {
        ON_THE_GIVEN_NETWORK
    }

    fn check_problem(
        &self,
        problem: &Problem<'_, C, R>,
        goal: Option<&Goal<C>>,
    ) -> Result<(), Error> {
        self.driver()
            .check(problem, goal, !self.resource.0.is_idle())
    }

    fn search(
        &self,
        network: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
    ) -> Result<Outcome<C>, Error> {
        let resource = Typed::new(network, &self.resource.0, problem.source());
        self.driver()
            .search_with(problem, &keeping(resource.erased()))
    }

    fn search_many(
        &self,
        network: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
        goal: &Goal<C>,
    ) -> Result<Outcomes, Error> {
        let resource = Typed::new(network, &self.resource.0, problem.source());
        self.driver()
            .search_many_with(problem, goal, &keeping(resource.erased()))
    }

    fn preprocess<'a>(
        &self,
        network: &Network<G, C, R>,
        resources: &[usize],
    ) -> Result<Box<dyn Preprocessed<G, C, R> + 'a>, Error>
    where
        Self: 'a,
    {
        Ok(Box::new(WithResource {
            driver: self.driver().prepare(network.flat(), resources),
            resource: self.resource.0.clone(),
        }))
    }
}

/// A prepared network, and the custom resource that its queries keep.
struct WithResource<X, R> {
    driver: Driver<LabelSetting, R>,
    resource: X,
}

impl<G: GraphBase, C: Weight, R: Weight, X: CustomResource<G>> Preprocessed<G, C, R>
    for WithResource<X, R>
{
    fn searcher(&self) -> SearchFn<'_, G, C, R> {
        Box::new(|network, problem| {
            let resource = Typed::new(network, &self.resource, problem.source());
            self.driver
                .search_with(problem, &keeping(resource.erased()))
        })
    }

    fn updated<'a>(
        &self,
        old: &Network<G, C, R>,
        new: &Network<G, C, R>,
        resources: &[usize],
    ) -> Option<Box<dyn Preprocessed<G, C, R> + 'a>>
    where
        Self: 'a,
    {
        Some(Box::new(Self {
            driver: self.driver.repaired([old.flat(), new.flat()], resources)?,
            resource: self.resource.clone(),
        }))
    }

    fn takes_rules(&self) -> bool {
        true
    }

    fn search_many(
        &self,
        network: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
        goal: &Goal<C>,
    ) -> Option<Result<Outcomes, Error>> {
        let resource = Typed::new(network, &self.resource, problem.source());
        let last = keeping(resource.erased());
        Some(self.driver.search_many_with(problem, goal, &last))
    }
}

/// The last stage that keeps a custom `resource`.
fn keeping(resource: Option<&dyn Resource>) -> GeneralSearch<'_> {
    GeneralSearch {
        resource,
        ..GeneralSearch::default()
    }
}
