//! The relaxation of a problem: the plain problem that is left without the rules that the kernel cannot keep.
//!
//! Every path of the problem is a path of its relaxation, and costs no more there. So the relaxation's trees,
//! landmarks and index bound every query, and its cheapest path is the answer if it is just as cheap under every rule.

use rcsp_core::internal::FlatNetworkExt;
use rcsp_core::internal::ProblemExt;
use rcsp_core::internal::WalkExt;
use rcsp_core::search::{Budget, FlatNetwork, Goal, Problem};
use rcsp_core::{Feature, Weight};

use crate::Techniques;
use crate::graph::usable::usable_arcs;
use crate::outcome::least_cost;
use crate::prepared_graph::{Preparation, PreparedGraph};
use crate::repair::Witnesses;
use crate::rules::custom::{Resource, added_costs};
use crate::rules::{battery, facts};
#[cfg(feature = "stored")]
use crate::stored_graph::StoredGraph;
use crate::transform::negative_weights::{Shift, ShiftedNetwork, has_negatives};
use crate::transform::node_amounts::without_source;
use crate::weights::encoding::{Arithmetic, I256, decode_down, encode, encode_float};

/// Where a prepared graph comes from.
pub enum Origin<'a> {
    Built(Preparation<'a>),
    #[cfg(feature = "stored")]
    Stored(Box<StoredGraph>),
}

impl Origin<'_> {
    fn graph<C: Weight, R: Weight>(
        self,
        network: &FlatNetwork<C, R>,
        resources: Vec<usize>,
        techniques: Techniques,
    ) -> Option<PreparedGraph> {
        match self {
            Self::Built(preparation) => Some(PreparedGraph::new(
                network,
                resources,
                preparation,
                techniques,
            )),
            #[cfg(feature = "stored")]
            Self::Stored(stored) => PreparedGraph::restore(network, resources, *stored, techniques),
        }
    }
}

/// A network's graph, after the shift if it has negative values or windows on the cost.
pub(crate) struct PlainNetwork<R> {
    pub(crate) graph: PreparedGraph,
    pub(crate) shift: Option<Shift<R>>,
}

impl<R: Weight> PlainNetwork<R> {
    /// For as many of `resources` as can be shifted. `None` if the cost or a resource with windows cannot.
    pub(crate) fn new<C: Weight>(
        network: &FlatNetwork<C, R>,
        resources: &[usize],
        origin: Origin<'_>,
        techniques: Techniques,
        budget: &Budget<'_>,
    ) -> Option<Self> {
        let (shift, kept) = shift(network, resources, budget)?;
        Self::shifted(network, (shift, kept), origin, techniques)
    }

    /// For one problem, and a front against `axes`. If the whole network has a negative cycle and the method
    /// `is_exact`, it is tried again between the ends: a cycle counts only if a path can reach it.
    pub(crate) fn for_problem<C: Weight>(
        problem: &Problem<'_, C, R>,
        axes: &[usize],
        is_exact: bool,
        techniques: Techniques,
    ) -> Option<Self> {
        let (network, budget) = (problem.network(), &problem.budget());
        let mut resources = Vec::from_iter(problem.relaxed(|_| true, |_| true).bounded_resources());
        resources.extend(axes);
        resources.sort_unstable();
        resources.dedup();
        let mut shifted = shift(network, &resources, budget);
        if is_exact && shifted.as_ref().is_none_or(|(_, kept)| *kept != resources) {
            let usable = usable_arcs(problem);
            let between_ends = network.with_bans(|banned| {
                banned.insert_range(..);
                usable.iter().for_each(|&arc| banned.remove(arc as usize));
            });
            shifted = shift(&between_ends, &resources, budget);
        }
        Self::shifted(
            network,
            shifted?,
            Origin::Built(Preparation::OneQuery),
            techniques,
        )
    }

    fn shifted<C: Weight>(
        network: &FlatNetwork<C, R>,
        (shift, kept): (Option<Shift<R>>, Vec<usize>),
        origin: Origin<'_>,
        techniques: Techniques,
    ) -> Option<Self> {
        let graph = match shift.as_ref().map(|shift| &shift.network) {
            None => origin.graph(network, kept, techniques)?,
            Some(ShiftedNetwork::Costs(network)) => origin.graph(network, kept, techniques)?,
            Some(ShiftedNetwork::All(network)) => origin.graph(network, kept, techniques)?,
        };
        Some(Self { graph, shift })
    }

    /// The same for the network `new`, if this is for `old` and `resources`. `None` where it is better to prepare anew.
    pub(crate) fn repaired<C: Weight>(
        &self,
        [old, new]: [&FlatNetwork<C, R>; 2],
        resources: &[usize],
        witnesses: &mut Witnesses,
    ) -> Option<Self> {
        use ShiftedNetwork::{All, Costs};

        // A graph depends on nothing but the network that it is of. If the potentials move, more of its arcs change.
        let (shift, kept) = shift(new, resources, &Budget::default())?;
        (kept == self.graph.resources).then_some(())?;
        let networks = [&self.shift, &shift].map(|shift| Some(&shift.as_ref()?.network));
        let graph = match networks {
            [None, None] => self.graph.repaired([old, new], witnesses),
            [Some(Costs(old)), Some(Costs(new))] => self.graph.repaired([old, new], witnesses),
            [Some(All(old)), Some(All(new))] => self.graph.repaired([old, new], witnesses),
            _ => None,
        }?;
        Some(Self { graph, shift })
    }

    /// The relaxation of a problem on this network. It leaves out the resources that the graph lacks.
    pub(crate) fn relax<'a, C: Weight>(
        &'a self,
        problem: &'a Problem<'a, C, R>,
        custom: Option<&'a dyn Resource>,
    ) -> Relaxation<'a, C, R> {
        let keeps_battery = |resource| {
            let shifted = self.shift.as_ref().zip(battery::of(problem, resource));
            shifted.is_some_and(|(shift, capacity)| shift.battery(problem, capacity).is_some())
        };
        let relaxed = problem.relaxed(
            |resource| self.graph.resources.contains(&resource),
            keeps_battery,
        );
        let keeps_sums = relaxed.limits().len() == problem.limits().len()
            && relaxed.capacities().len() == problem.capacities().len()
            && !problem.network().costs().has_windows();
        Relaxation {
            network: self,
            problem,
            custom,
            keeps_sums,
            is_exact: keeps_sums && !facts(problem, custom.is_some()).needs_general_search,
            relaxed,
        }
    }

    /// The least that a path can cost whose arcs in the graph cost at least `on_arcs`, in its encoding.
    pub(crate) fn least_cost<C: Weight>(
        &self,
        problem: &Problem<'_, C, R>,
        on_arcs: I256,
    ) -> Option<I256> {
        let scaling = &self.graph.hierarchy.scalings[0];
        let least = match &self.shift {
            None => least_cost(problem, scaling, on_arcs),
            Some(shift) => shift.lower_bound(problem, decode_down(on_arcs))?,
        };
        Some(encode(least))
    }

    /// What the graph's arcs may add up to, for a path to cost less than `below`: less than this.
    ///
    /// Searches add floats in another order than the walk, so this has a margin wherever they can round.
    pub(crate) fn on_arcs<C: Weight>(&self, problem: &Problem<'_, C, R>, below: Option<C>) -> I256 {
        match (below, &self.shift) {
            (None, _) => I256::MAX,
            (Some(below), Some(shift)) => shift.threshold(problem, below).into(),
            (Some(below), None) => {
                let hierarchy = &self.graph.hierarchy;
                let relaxed = hierarchy.scalings[0].rounding.relax(
                    encode(below),
                    C::EPSILON,
                    hierarchy.nodes,
                );
                without_source(relaxed, problem.network().costs(), problem.source())
            }
        }
    }
}

/// The shift that a network needs, if any, and those of `resources` that are then not negative.
fn shift<C: Weight, R: Weight>(
    network: &FlatNetwork<C, R>,
    resources: &[usize],
    budget: &Budget<'_>,
) -> Option<(Option<Shift<R>>, Vec<usize>)> {
    // The shifted costs have no windows.
    let is_needed =
        |resources: &[usize]| has_negatives(network, resources) || network.costs().has_windows();
    let shift = is_needed(resources)
        .then(|| Shift::new(network, resources, budget))
        .flatten();
    let mut kept = shift
        .as_ref()
        .map_or(resources, |shift| &shift.resources)
        .to_vec();
    kept.retain(|&resource| shift.is_some() || !network.resources()[resource].has_negatives());
    // Every problem on the network bounds a resource with windows.
    let is_lost =
        |resource: &usize| network.resources()[*resource].has_windows() && !kept.contains(resource);
    if resources.iter().any(is_lost) {
        return None;
    }
    let shift = if is_needed(&kept) { Some(shift?) } else { None };
    Some((shift, kept))
}

/// A problem with its relaxation.
pub(crate) struct Relaxation<'a, C: Weight, R: Weight> {
    pub(crate) network: &'a PlainNetwork<R>,
    pub(crate) problem: &'a Problem<'a, C, R>,
    pub(crate) custom: Option<&'a dyn Resource>,
    pub(crate) relaxed: Problem<'a, C, R>,
    /// It keeps every upper limit, window and battery.
    pub(crate) keeps_sums: bool,
    /// It leaves nothing out.
    pub(crate) is_exact: bool,
}

impl<C: Weight, R: Weight> Relaxation<'_, C, R> {
    /// Whether the method has a search for this goal on the relaxation.
    pub(crate) fn can_list(&self, goal: &Goal<C>) -> bool {
        match goal {
            // Totals on the axes must be the true ones, and the shift's are not if floats round.
            Goal::ParetoFront { resources, .. } => {
                let is_battery = |problem, axis| battery::of(problem, axis).is_some();
                let is_true = |&axis: &usize| {
                    self.network.graph.resources.contains(&axis)
                        && is_battery(self.problem, axis) == is_battery(&self.relaxed, axis)
                };
                resources.iter().all(is_true)
                    && !self
                        .network
                        .shift
                        .as_ref()
                        .is_some_and(Shift::is_relaxation)
            }
            // A cycle never makes a path better, but it makes another one.
            Goal::KCheapest { .. } => !self.problem.features().contains(Feature::Revisits),
            _ => false,
        }
    }

    /// Whether solving the relaxation is all that it takes, rounding aside.
    pub(crate) fn settles(&self, goal: Option<&Goal<C>>) -> bool {
        self.is_exact && goal.is_none_or(|goal| self.can_list(goal))
    }

    /// The share of a total by which a walk's sum can be off, beyond the margins that allow for paths. A walk
    /// has fewer than 2^32 arcs, and each brings two additions.
    pub(crate) fn walk_rounding<W: Weight>(&self) -> f64 {
        let revisits = self.problem.features().contains(Feature::Revisits);
        if revisits {
            f64::from(u32::MAX) * W::EPSILON
        } else {
            0.0
        }
    }

    /// A cost that is not negative, moved by that share in the direction of `sign`.
    pub(crate) fn moved_by_rounding(&self, cost: I256, sign: f64) -> I256 {
        match self.walk_rounding::<C>() {
            share if share == 0.0 || cost == I256::MAX => cost,
            share => encode_float(Arithmetic::Double.approx(cost) * (1.0 + sign * share)),
        }
    }

    /// The cost of a path in its encoding, if it obeys every rule and its totals fit their types.
    pub(crate) fn cost(&self, arcs: &[u32]) -> Option<I256> {
        let added = self
            .custom
            .map_or(Ok(Vec::new()), |custom| added_costs(custom, arcs));
        let (cost, _) = self.problem.totals(arcs, &added.ok()?).ok()?;
        Some(encode(cost))
    }

    /// Whether one of the relaxation's paths obeys every rule, and costs no more under them.
    pub(crate) fn holds(&self, arcs: &[u32]) -> bool {
        let (network, costs) = (self.problem.network(), self.problem.network().costs());
        let terms = arcs
            .iter()
            .flat_map(|&arc| [costs.arc(arc), costs.node(network.head(arc))]);
        let add = |sum, term| Arithmetic::of::<C>().add(sum, encode(term));
        self.is_exact
            || self.cost(arcs) == Some(terms.fold(encode(costs.node(self.problem.source())), add))
    }
}

/// Evaluates an expression with `$name` standing for a relaxed problem as its graph has it, which is generic
/// over the weight types: shifted, if the network is.
macro_rules! on_graph {
    ($relaxation:expr, $name:ident => $body:expr) => {
        match &$relaxation.network.shift {
            None => {
                let $name = &$relaxation.relaxed;
                $body
            }
            Some(shift) => {
                let shifted = shift.problem(&$relaxation.relaxed);
                $crate::with_shifted!(&shifted.expect("the relaxation has only what is shifted"), $name => $body)
            }
        }
    };
}
pub(crate) use on_graph;
