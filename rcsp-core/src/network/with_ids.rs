//! A flat network with the caller's ids kept beside it.

use std::fmt;
use std::hash::Hash;
use std::path::PathBuf;
use std::sync::Arc;

use derive_where::derive_where;
use fixedbitset::FixedBitSet;
use petgraph::visit::GraphBase;

use super::buffers::Spare;
use super::edge_arcs::is_edge_index;
use super::flat::FlatNetwork;
use super::id_table::IdTable;
use super::line_graph::LineGraph;
use super::origins::Origins;
use super::turns::Turns;
use crate::once::ForkSafeOnce;
use crate::{Error, Weight};

/// Beyond this, an `f64` skips whole numbers.
const MAX_EXACT_INTEGER: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// A turn's cost and amounts, or `None` if it is forbidden.
type Turn<C, R> = Option<(C, Vec<R>)>;
type Lazy<T> = ForkSafeOnce<Arc<T>>;

/// A petgraph graph, read once into the form that solvers search.
///
/// `G` gives the types of its [`Ids`](crate::Ids). Costs have type `C` and amounts of resources type `R`. The network
/// does not borrow the graph. Clones share their arrays, so cloning is cheap, and changing one never changes another.
///
/// See the [crate's front page](crate) for an example.
#[derive_where(Clone; C: Clone, R: Clone)]
pub struct Network<G: GraphBase, C, R = C> {
    pub(super) flat: FlatNetwork<C, R>,
    pub(super) ids: Arc<IdTable<G>>,
    pub(crate) turns: Option<Arc<Turns<C, R>>>,
    /// The line graph, if there are turns. After an update, the next query builds it again.
    pub(super) line_graph: Option<Arc<Lazy<LineGraph<C, R>>>>,
    /// In a network derived from the caller's, what its nodes and arcs stand for.
    pub(crate) origins: Option<Arc<Origins>>,
    /// The arcs of the edges that have been removed. They are banned too.
    pub(super) removed: Option<Arc<FixedBitSet>>,
    pub(super) spare: Spare<G::EdgeId, C, R>,
}

impl<G: GraphBase, C: Weight, R: Weight> Network<G, C, R> {
    /// The arrays that solvers search, on dense indices.
    pub fn flat(&self) -> &FlatNetwork<C, R> {
        &self.flat
    }

    /// The caller's id of a dense node index.
    ///
    /// For [turns](crate::Feature::Turns) and [several ends](crate::Feature::SeveralEnds), a solver is
    /// given a network with further nodes and arcs. Those borrow the ids of the caller's.
    ///
    /// # Panics
    /// If there is no such node.
    pub fn node_id(&self, node: u32) -> G::NodeId {
        let origins = self.origins.as_ref();
        self.ids.nodes[origins.map_or(node, |origins| origins.node(node)) as usize]
    }

    /// The caller's id of the edge behind a dense arc index.
    ///
    /// # Panics
    /// If there is no such arc.
    pub fn edge_id(&self, arc: u32) -> G::EdgeId {
        let origins = self.origins.as_ref();
        self.ids.edges[origins.map_or(arc, |origins| origins.nearest_arc(arc)) as usize]
    }

    /// A network without turns that stands in for this one.
    pub(crate) fn derived(&self, flat: FlatNetwork<C, R>, origins: Option<Arc<Origins>>) -> Self {
        Self {
            flat,
            ids: Arc::clone(&self.ids),
            turns: None,
            line_graph: None,
            origins,
            removed: None,
            spare: Spare::default(),
        }
    }

    pub(super) fn with_line_graph(mut self) -> Self {
        self.forget_line_graph();
        self.line_graph(None, false);
        self
    }

    pub(super) fn forget_line_graph(&mut self) {
        self.line_graph = self.turns.as_ref().map(|_| Arc::default());
    }

    /// The line graph, if there are turns. One is kept for most queries. A tour from a `depot` gets a new
    /// one, and so does a search that needs float costs to the last digit.
    pub(crate) fn line_graph(
        &self,
        depot: Option<u32>,
        needs_exact_costs: bool,
    ) -> Option<Arc<LineGraph<C, R>>> {
        let (turns, kept) = (self.turns.as_ref()?, self.line_graph.as_ref()?);
        let exact_costs = needs_exact_costs && C::EPSILON > 0.0 && !turns.costs.are_all_zero();
        let build = || Arc::new(LineGraph::new(&self.flat, turns, depot, exact_costs));
        Some(if depot.is_some() || exact_costs {
            build()
        } else {
            Arc::clone(kept.get_or_init(build))
        })
    }

    /// The `line_graph` as a network, or this one if there is none.
    pub(crate) fn without_turns(&self, line_graph: Option<&LineGraph<C, R>>) -> Self {
        line_graph.map_or_else(
            || self.clone(),
            |graph| self.derived(graph.flat.clone(), Some(Arc::clone(&graph.origins))),
        )
    }

    pub(super) fn ends_of(&self, arc: u32) -> (G::NodeId, G::NodeId) {
        let ends = [self.flat.tail(arc), self.flat.head(arc)];
        ends.map(|node| self.node_id(node)).into()
    }

    pub(crate) fn edge_place(&self, arc: u32) -> crate::Place {
        self.ids.edge_place(&self.flat.topology, arc as usize)
    }
}

impl<G: GraphBase<NodeId: Hash + Eq>, C: Weight, R: Weight> Network<G, C, R> {
    /// The dense index of one of the caller's nodes.
    pub fn node_index(&self, node: G::NodeId) -> Option<u32> {
        let index = self.ids.node_index.get(node, &self.ids.nodes)?;
        let origins = self.origins.as_ref();
        Some(origins.map_or(index, |origins| origins.copies(index).start))
    }

    /// The arc that follows `edge` from `tail` to `head`.
    pub(crate) fn arc_along(&self, edge: G::EdgeId, tail: u32, head: u32) -> Option<u32> {
        let topology = &self.flat.topology;
        let with_id = |tail, head| {
            let matches = |&arc: &u32| self.flat.head(arc) == head && self.edge_id(arc) == edge;
            topology.out_range(tail).find(matches)
        };
        let arc = with_id(tail, head).or_else(|| {
            // A graph type without parallel edges names an undirected one by its ends, either way.
            with_id(head, tail).filter(|_| self.ids.undirected && !is_edge_index::<G::EdgeId>())?;
            (topology.out_range(tail)).find(|&arc| self.flat.head(arc) == head)
        });
        arc.filter(|&arc| self.flat.is_usable(arc))
    }
}

impl<G: GraphBase, C: Weight, R: Weight> fmt::Debug for Network<G, C, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Network").field(&self.flat).finish()
    }
}

/// What saving an index, pricing and custom resources read from a network.
#[easy_ext::ext(NetworkExt)]
pub impl<G: GraphBase, C: Weight, R: Weight> Network<G, C, R> {
    /// The dense index of `node`, or an error that calls it by its `role`.
    fn require_node(&self, node: G::NodeId, role: &'static str) -> Result<u32, Error>
    where
        G::NodeId: Hash + Eq,
    {
        self.node_index(node).ok_or(Error::UnknownNode { role })
    }

    /// A node's position in the graph's own listing, which does not depend on how networks number their nodes.
    fn node_position(&self, node: u32) -> u32 {
        self.ids.positions[node as usize]
    }

    /// The files that the network was read from, which saving its index must not overwrite.
    fn files(&self) -> &[PathBuf] {
        &self.ids.files
    }

    /// If there are turns, a function from an arc, the next arc and some resources to the values of that turn.
    fn turn_values(&self) -> Option<impl Fn(u32, u32, &[usize]) -> Turn<C, R>> {
        let turns = self.turns.as_ref()?;
        Some(move |arc, next, resources: &[usize]| {
            let turn = turns.between(arc, next)?;
            let amounts = resources.iter().map(|&at| turns.amounts[at].at(turn));
            Some((turns.costs.at(turn), amounts.collect()))
        })
    }

    /// Checks the `cost` that a custom resource adds along `arc`, and rounds it to the cost's type.
    fn added_cost(&self, arc: u32, cost: f64) -> Result<f64, Error> {
        let typed = C::round_down(cost).approx();
        let reason = if !(0.0..=f64::MAX).contains(&cost) {
            "it must be finite and not negative"
        } else if C::EPSILON == 0.0 && (typed != cost || cost > MAX_EXACT_INTEGER) {
            "it must be a whole number that fits the cost's type and is at most 2^53"
        } else if cost > 0.0 && self.flat().costs().has_windows() {
            "the cost has windows"
        } else {
            return Ok(typed);
        };
        Err(Error::InvalidAddedCost {
            cost,
            place: self.edge_place(arc),
            reason,
        })
    }
}
