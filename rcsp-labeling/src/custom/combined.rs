//! No custom resource, and two together.

use rcsp_core::petgraph::visit::GraphBase;

use super::{CustomResource, Step};

impl<G: GraphBase> CustomResource<G> for () {
    type State = ();

    fn start(&self, _: G::NodeId) -> Option<()> {
        Some(())
    }

    fn extend(&self, (): &(), _: Step<G>) -> Option<()> {
        Some(())
    }

    fn dominates(&self, (): &(), (): &()) -> bool {
        true
    }

    fn is_idle(&self) -> bool {
        true
    }
}

/// A path must obey both, and pays what both add. Nest pairs for more than two.
impl<G: GraphBase, X: CustomResource<G>, Y: CustomResource<G>> CustomResource<G> for (X, Y) {
    type State = (X::State, Y::State);

    fn start(&self, source: G::NodeId) -> Option<Self::State> {
        Some((self.0.start(source)?, self.1.start(source)?))
    }

    fn extend(&self, state: &Self::State, step: Step<G>) -> Option<Self::State> {
        Some((
            self.0.extend(&state.0, step)?,
            self.1.extend(&state.1, step)?,
        ))
    }

    fn dominates(&self, a: &Self::State, b: &Self::State) -> bool {
        self.0.dominates(&a.0, &b.0) && self.1.dominates(&a.1, &b.1)
    }

    fn accepts(&self, state: &Self::State) -> bool {
        self.0.accepts(&state.0) && self.1.accepts(&state.1)
    }

    fn added_cost(&self, state: &Self::State, step: Step<G>) -> f64 {
        self.0.added_cost(&state.0, step) + self.1.added_cost(&state.1, step)
    }

    fn cost_margin(&self, a: &Self::State, b: &Self::State) -> f64 {
        self.0.cost_margin(&a.0, &b.0) + self.1.cost_margin(&a.1, &b.1)
    }

    fn is_idle(&self) -> bool {
        self.0.is_idle() && self.1.is_idle()
    }
}
