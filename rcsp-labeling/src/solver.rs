//! The label-setting solver.

use rcsp_core::petgraph::visit::GraphBase;
use rcsp_core::search::{Goal, Outcome, Outcomes, Problem};
use rcsp_core::{Error, Feature, Features, Network, RcspSolver, Weight};
use rcsp_kernel::driver;
use rcsp_kernel::{Technique, Techniques};

use crate::custom::{Custom, CustomResource, Typed};
use crate::general;
pub use crate::general::search_many;
use crate::plain::Setting;

/// What label setting handles.
pub const FEATURES: Features = driver::FEATURES
    .with(Feature::NegativeCosts)
    .with(Feature::NegativeAmounts)
    .with(Feature::Windows)
    .with(Feature::LowerLimits)
    .with(Feature::Tours)
    .with(Feature::ParetoFront)
    .with(Feature::KCheapest)
    .with(Feature::AllTargets);

/// Exact label setting, for every feature and every kind of answer.
///
/// Labels come out in A* order, bounded by backward trees. Where a cycle could pay, paths are kept
/// elementary by decremental state-space relaxation. `X` is `()`, or a [`Custom`] resource.
///
/// Revisits are refused together with negative amounts, and together with negative costs if there
/// is a custom resource or a window on the cost.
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

    /// Adds a [`CustomResource`].
    pub fn with_resource<X>(self, resource: X) -> Labeling<Custom<X>> {
        Labeling {
            resource: Custom(resource),
            techniques: self.techniques,
        }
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
}

impl<X> Labeling<Custom<X>> {
    fn states<'a, G: GraphBase, C: Weight, R: Weight>(
        &'a self,
        network: &'a Network<G, C, R>,
        problem: &Problem<'_, C, R>,
    ) -> Typed<'a, G, C, R, X>
    where
        X: CustomResource<G>,
    {
        Typed {
            network,
            resource: &self.resource.0,
            source: problem.source(),
            states: Vec::new(),
        }
    }
}

crate::kernel_solver!(Labeling, general::NAME, FEATURES, Setting::EXACT);

impl<G: GraphBase, C: Weight, R: Weight, X: CustomResource<G>> RcspSolver<G, C, R>
    for Labeling<Custom<X>>
{
    fn name(&self) -> &str {
        general::NAME
    }

    fn supports(&self) -> Features {
        FEATURES
    }

    fn search(
        &self,
        network: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
    ) -> Result<Outcome<C>, Error> {
        general::search(
            problem,
            self.techniques,
            Some(&mut self.states(network, problem)),
        )
    }

    fn search_many(
        &self,
        network: &Network<G, C, R>,
        problem: &Problem<'_, C, R>,
        goal: &Goal<C>,
    ) -> Result<Outcomes, Error> {
        search_many(
            problem,
            goal,
            self.techniques,
            Some(&mut self.states(network, problem)),
        )
    }
}
