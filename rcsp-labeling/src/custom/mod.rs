//! Resources that sums cannot express.

mod combined;
pub(crate) mod states;

use std::fmt;

use rcsp_core::petgraph::visit::GraphBase;

/// One edge of a path, in the caller's ids and in the direction of travel.
pub struct Step<G: GraphBase> {
    source: G::NodeId,
    target: G::NodeId,
    edge: G::EdgeId,
}

impl<G: GraphBase> Step<G> {
    /// The node that the step leaves.
    pub fn source(&self) -> G::NodeId {
        self.source
    }

    /// The node that the step reaches.
    pub fn target(&self) -> G::NodeId {
        self.target
    }

    /// The edge.
    pub fn edge(&self) -> G::EdgeId {
        self.edge
    }
}

impl<G: GraphBase> Clone for Step<G> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G: GraphBase> Copy for Step<G> {}

impl<G: GraphBase<NodeId: fmt::Debug, EdgeId: fmt::Debug>> fmt::Debug for Step<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Step")
            .field("source", &self.source)
            .field("target", &self.target)
            .field("edge", &self.edge)
            .finish()
    }
}

/// A state of your own that travels with each label, for [`Labeling::with_resource`](crate::Labeling::with_resource).
///
/// It can forbid paths, in addition to the query's limits, and [add to their cost](Self::added_cost). A pair
/// of custom resources is one too, and `()` is one that does nothing.
///
/// ```
/// use rcsp_core::petgraph::graph::{DiGraph, NodeIndex};
/// use rcsp_core::{Ids, Network, Query, RcspSolver};
/// use rcsp_labeling::{CustomResource, Labeling, Step};
///
/// type Trails = DiGraph<(), (u32, bool)>; // length, and whether the trail is steep
///
/// /// Forbids two steep trails in a row.
/// #[derive(Clone)]
/// struct Rest<'a>(&'a Trails);
///
/// impl CustomResource<Ids> for Rest<'_> {
///     type State = bool;
///
///     fn start(&self, _: NodeIndex) -> Option<bool> {
///         Some(false)
///     }
///     fn extend(&self, &tired: &bool, step: Step<Ids>) -> Option<bool> {
///         let steep = self.0[step.edge()].1;
///         (!(tired && steep)).then_some(steep)
///     }
///     fn dominates(&self, a: &bool, b: &bool) -> bool {
///         a <= b
///     }
/// }
///
/// let trails = Trails::from_edges([(0, 1, (1, true)), (0, 1, (5, false)), (1, 2, (1, true))]);
/// let network: Network<_, u32> = Network::builder(&trails, |e| e.weight().0).build()?;
/// let solver = Labeling::new().with_resource(Rest(&trails));
/// assert_eq!(solver.solve(&network, &Query::new(0.into(), 2.into()))?.cost(), Some(6));
/// # Ok::<(), rcsp_core::Error>(())
/// ```
pub trait CustomResource<G: GraphBase>: Clone + Send + Sync {
    /// What a label carries. The memory limit counts its size, but not what it owns on the heap.
    type State;

    /// The state at the source, or `None` if no path may start there.
    fn start(&self, source: G::NodeId) -> Option<Self::State>;

    /// The state after `step`, or `None` if the step is not allowed.
    ///
    /// The search also tries walks that repeat a node, even when the answer may not.
    fn extend(&self, state: &Self::State, step: Step<G>) -> Option<Self::State>;

    /// Whether, at one node, `a` is at least as good as `b`: every way on that is allowed and
    /// [accepted](Self::accepts) from `b` is so from `a`.
    ///
    /// Saying `true` wrongly loses paths. Saying `false` is always safe, and only slow.
    fn dominates(&self, a: &Self::State, b: &Self::State) -> bool;

    /// Whether a path may end in this state. From a node to itself the answer is the empty path,
    /// and the resource is not consulted.
    fn accepts(&self, _state: &Self::State) -> bool {
        true
    }

    /// What an allowed `step` from `state` adds to the path's cost, after the cost of its edge and node.
    ///
    /// It must be finite and not negative, and a whole number of at most 2^53 if costs are integers.
    /// The cost may then have no windows. Otherwise the query ends with an error.
    fn added_cost(&self, _state: &Self::State, _step: Step<G>) -> f64 {
        0.0
    }

    /// Given that `a` [dominates](Self::dominates) `b`: the most by which any way on can
    /// [add](Self::added_cost) more to the cost from `a` than from `b`. A label with `a` then stands in
    /// for one with `b` only if it is cheaper by this much.
    ///
    /// Saying too little loses paths. Saying too much is only slow.
    fn cost_margin(&self, _a: &Self::State, _b: &Self::State) -> f64 {
        0.0
    }

    /// Whether the resource now forbids nothing and adds nothing, as an empty set of cuts does. A search then
    /// leaves it out, and is as fast as without one.
    ///
    /// Saying `true` wrongly ignores the resource. Saying `false` is always safe.
    fn is_idle(&self) -> bool {
        false
    }
}

/// A [`CustomResource`] as the type parameter of [`Labeling`](crate::Labeling).
#[derive(Clone, Debug)]
pub struct Custom<X>(pub(crate) X);
