//! What a solver holds: its method, what it has prepared, and scratch memory.

use std::any::Any;
use std::sync::Arc;

use rcsp_core::internal::ChangesExt;
use rcsp_core::internal::ProblemExt;
use rcsp_core::petgraph::visit::GraphBase;
use rcsp_core::search::{
    Budget, FlatNetwork, Goal, Outcome, Outcomes, Preprocessed, Problem, SearchFn,
};
use rcsp_core::{Error, LeastCost, Network, Weight};

use crate::Techniques;
use crate::bounds::shared_search::SharedSearch;
use crate::last_stage::LastStage;
use crate::method::Method;
use crate::outcome::cost_if_proved;
use crate::plan::{Additions, Graph, plan};
use crate::pool::{Pool, labels_of};
use crate::prepared_graph::{Preparation, PreparedGraph};
use crate::relaxation::{Origin, PlainNetwork};
use crate::relaxed_search::{Scratch, search_together};
use crate::stages::Stages;

/// On a network of at most so many arcs, a whole search takes less time than setting one up on the prepared graph.
const FEW_ARCS: u32 = 512;

/// The resources that are prepared if `named` are: those, and all with windows, which bound every query.
pub fn with_windows<C: Weight, R: Weight>(
    network: &FlatNetwork<C, R>,
    named: &[usize],
) -> Vec<usize> {
    let is_needed =
        |resource: &usize| named.contains(resource) || network.resources()[*resource].has_windows();
    (0..network.resources().len()).filter(is_needed).collect()
}

/// A method, and the network that was prepared for it, if any.
pub struct Driver<M: Method, R> {
    pub method: M,
    techniques: Techniques,
    prepared: Option<Arc<PlainNetwork<R>>>,
    pool: Pool<Scratch<M>>,
}

impl<M: Method, R: Weight> Driver<M, R> {
    /// A driver that has prepared nothing.
    pub fn new(method: M, techniques: Techniques) -> Self {
        Self {
            method,
            techniques,
            prepared: None,
            pool: Pool::default(),
        }
    }

    /// Prepares for queries that limit only `resources`.
    #[must_use]
    pub fn prepare<C: Weight>(self, network: &FlatNetwork<C, R>, resources: &[usize]) -> Self {
        self.prepare_from(network, resources, Origin::Built(Preparation::ManyQueries))
    }

    /// The same for a solver that chooses the `origin` of its graph.
    #[must_use]
    pub fn prepare_from<C: Weight>(
        self,
        network: &FlatNetwork<C, R>,
        resources: &[usize],
        origin: Origin<'_>,
    ) -> Self {
        let resources = with_windows(network, resources);
        let budget = &Budget::default();
        let prepared = PlainNetwork::new(network, &resources, origin, self.techniques, budget);
        let prepared = prepared.map(Arc::new);
        Self { prepared, ..self }
    }

    /// The same for the network `new`, if this was prepared for `old` and `resources`. `None` where it is better to
    /// prepare anew.
    pub fn repaired<C: Weight>(
        &self,
        [old, new]: [&FlatNetwork<C, R>; 2],
        resources: &[usize],
    ) -> Option<Self> {
        let (prepared, resources) = (self.prepared.as_ref()?, with_windows(new, resources));
        let (method, prepared) = if prepared.shift.is_none()
            && prepared.graph.resources == resources
            && new.has_values_of(old, &resources)
        {
            (self.method.clone(), Arc::clone(prepared))
        } else {
            let witnesses = &mut *self.method.witnesses();
            let prepared = prepared.repaired([old, new], &resources, witnesses)?;
            (self.method.repaired(), Arc::new(prepared))
        };
        Some(Self {
            prepared: Some(prepared),
            ..Self::new(method, self.techniques)
        })
    }

    /// `None` if nothing could be prepared, as where a cycle has a negative cost.
    pub fn graph(&self) -> Option<&PreparedGraph> {
        self.prepared.as_ref().map(|prepared| &prepared.graph)
    }

    /// Lets the method try the network as it stands, where that is likely to beat the prepared graph.
    fn try_first<C: Weight>(&self, problem: &Problem<'_, C, R>) -> Option<Outcome<C>> {
        let is_likely = problem.network().arc_count() <= FEW_ARCS
            || problem.has_closures()
            || self.graph().is_none_or(|graph| graph.is_bidirectional);
        is_likely.then(|| self.method.try_first(problem, self.techniques))?
    }

    /// Searches for the cheapest path.
    pub fn search<C: Weight>(&self, problem: &Problem<'_, C, R>) -> Result<Outcome<C>, Error> {
        self.search_with(problem, &M::LastStage::default())
    }

    /// The same with another `last` stage than the method's own.
    pub fn search_with<C: Weight>(
        &self,
        problem: &Problem<'_, C, R>,
        last: &impl LastStage,
    ) -> Result<Outcome<C>, Error> {
        let stages = self.stages(problem, None, last);
        self.pool
            .lend(|scratch| stages.cheapest(scratch), labels_of)
    }

    /// Searches for several paths.
    pub fn search_many<C: Weight>(
        &self,
        problem: &Problem<'_, C, R>,
        goal: &Goal<C>,
    ) -> Result<Outcomes, Error> {
        self.search_many_with(problem, goal, &M::LastStage::default())
    }

    /// The same with another `last` stage than the method's own.
    pub fn search_many_with<C: Weight>(
        &self,
        problem: &Problem<'_, C, R>,
        goal: &Goal<C>,
        last: &impl LastStage,
    ) -> Result<Outcomes, Error> {
        let stages = self.stages(problem, Some(goal), last);
        let labels = |found: &Outcomes| found.counters().labels_created;
        self.pool.lend(
            |scratch| stages.list(goal, scratch),
            |found| found.as_ref().map_or(0, labels),
        )
    }

    /// Tells whether a problem is refused, without a search.
    pub fn check<C: Weight>(
        &self,
        problem: &Problem<'_, C, R>,
        goal: Option<&Goal<C>>,
        custom_resource: bool,
    ) -> Result<(), Error> {
        let additions = Additions {
            custom_resource,
            ..Additions::default()
        };
        let plan = plan(problem, goal, additions, None);
        if plan.endless.is_none() {
            return Ok(());
        }
        let last = &M::LastStage::default();
        Stages {
            plan,
            ..self.stages(problem, goal, last)
        }
        .with_relaxation(|_| Ok(()))
    }

    fn stages<'a, L: LastStage, C: Weight>(
        &'a self,
        problem: &'a Problem<'a, C, R>,
        goal: Option<&'a Goal<C>>,
        last: &'a L,
    ) -> Stages<'a, M, L, C, R> {
        let resources = self.graph().map(|graph| &graph.resources[..]);
        Stages {
            problem,
            goal,
            plan: plan(problem, goal, last.additions(), resources),
            prepared: self.prepared.as_deref(),
            method: &self.method,
            last,
            techniques: self.techniques,
        }
    }

    /// Settles as many as it can of some problems with an end in common, by their relaxations.
    fn together<C: Weight>(
        &self,
        problems: &[Problem<'_, C, R>],
        scratch: &mut Scratch<M>,
    ) -> Option<Vec<Option<Outcome<C>>>> {
        let (prepared, last) = (self.prepared.as_ref()?, &M::LastStage::default());
        let relax = |problem| {
            let (plan, relaxation) = (
                self.stages(problem, None, last).plan,
                prepared.relax(problem, None),
            );
            let is_taken = relaxation.is_exact || plan.endless.is_none();
            (plan.relax_on == Some(Graph::Prepared) && is_taken).then_some(relaxation)
        };
        let relaxations: Vec<_> = problems.iter().map(relax).collect::<Option<_>>()?;
        let mut outcomes = search_together(&self.method, prepared, &relaxations, scratch)?;
        for (outcome, relaxation) in outcomes.iter_mut().zip(&relaxations) {
            outcome.take_if(|own| own.arcs().is_some_and(|arcs| !relaxation.holds(arcs)));
        }
        Some(outcomes)
    }
}

impl<G: GraphBase, C: Weight, R: Weight, M: Method> Preprocessed<G, C, R> for Driver<M, R> {
    fn searcher(&self) -> SearchFn<'_, G, C, R> {
        let mut scratch = Default::default();
        Box::new(move |_, problem| {
            let last = &M::LastStage::default();
            let settled = self.try_first(problem);
            settled.map_or_else(
                || self.stages(problem, None, last).cheapest(&mut scratch),
                Ok,
            )
        })
    }

    fn as_any(&self) -> Option<&dyn Any> {
        Some(self)
    }

    fn updated<'a>(
        &self,
        old: &Network<G, C, R>,
        new: &Network<G, C, R>,
        resources: &[usize],
    ) -> Option<Box<dyn Preprocessed<G, C, R> + 'a>> {
        Some(Box::new(
            self.repaired([old.flat(), new.flat()], resources)?,
        ))
    }

    fn takes_rules(&self) -> bool {
        M::IS_EXACT
    }

    fn search_once(
        &self,
        _: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
    ) -> Result<Outcome<C>, Error> {
        let settled = self.try_first(problem);
        settled.map_or_else(|| self.search(problem), Ok)
    }

    fn search_many(
        &self,
        _: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
        goal: &Goal<C>,
    ) -> Option<Result<Outcomes, Error>> {
        Some(self.search_many(problem, goal))
    }

    fn search_together(&self, problems: &[Problem<'_, C, R>]) -> Vec<Option<Outcome<C>>> {
        // No query may make more labels there than a few for each arc.
        self.pool
            .lend(|scratch| self.together(problems, scratch), |_| 0)
            .unwrap_or_default()
    }

    fn costs_together(&self, problems: &[Problem<'_, C, R>]) -> Option<Vec<LeastCost<C>>> {
        // The problems differ only in their ends.
        let (prepared, first) = (self.prepared.as_ref()?, problems.first()?);
        let plan = self.stages(first, None, &M::LastStage::default()).plan;
        let is_plain = prepared.shift.is_none() && prepared.relax(first, None).is_exact;
        if !is_plain || plan.relax_on != Some(Graph::Prepared) {
            return None;
        }
        let search = |(bounding, own): &mut Scratch<M>| {
            let solve = |search: &mut SharedSearch<'_>| self.method.solve_together(search, own);
            (prepared.graph).search_together(problems, bounding, solve, cost_if_proved)
        };
        let within_limit = |cost| match (cost, first.below()) {
            // Only a list tells whether rounding has hidden a path within the limit on the cost.
            (Some(LeastCost::Optimal(cost)), Some(below)) if cost >= below => {
                if C::EPSILON == 0.0 {
                    LeastCost::Infeasible
                } else {
                    LeastCost::Unknown
                }
            }
            (cost, _) => cost.unwrap_or(LeastCost::Unknown),
        };
        Some(
            self.pool
                .lend(search, |_| 0)?
                .into_iter()
                .map(within_limit)
                .collect(),
        )
    }
}
