//! Collects a network's weights through closures, and validates them.

use std::fmt;
use std::hash::Hash;
use std::path::PathBuf;
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use petgraph::visit::{GraphBase, GraphProp, IntoEdgeReferences, IntoEdges, IntoNodeIdentifiers};

use super::buffers::{Buffers, Spare, emptied};
use super::column::{Column, Window};
use super::flat::{FlatNetwork, Topology, find_resource};
use super::id_table::IdTable;
use super::read::{ArcOrder, Numbering, Shape, read};
use super::turns::{TurnSources, Turns};
use super::with_ids::Network;
use crate::weight::is_finite;
use crate::{Error, Ids, IdsOf, Weight};

type Getter<'a, Of, T> = Box<dyn FnMut(Of) -> T + 'a>;
type ByResource<'a, Of, T> = Vec<(String, Getter<'a, Of, T>)>;

/// Where one column's values come from.
struct Source<'a, E, N, W> {
    name: String,
    arc: Getter<'a, E, W>,
    node: Option<Getter<'a, N, W>>,
    window: Option<Getter<'a, N, Window<W>>>,
    is_attribute: bool,
    values: Vec<W>,
}

/// Describes a [`Network`]; made by [`Network::builder`].
///
/// Edge closures receive petgraph's edge references and node closures its node ids. The closure
/// for an undirected edge is called once for each direction.
#[must_use]
pub struct NetworkBuilder<'a, G: IntoEdgeReferences, C, R = C> {
    graph: G,
    cost: Source<'a, G::EdgeRef, G::NodeId, C>,
    resources: Vec<Source<'a, G::EdgeRef, G::NodeId, R>>,
    node_amounts: ByResource<'a, G::NodeId, R>,
    windows: ByResource<'a, G::NodeId, Window<R>>,
    end_only: Option<Getter<'a, G::NodeId, bool>>,
    turns: TurnSources<'a, G::NodeId, C, R>,
    clamps_cost: bool,
    numbering: Numbering<'a>,
    files: Vec<PathBuf>,
}

impl<N: Copy + Hash + Eq, E: Copy + Hash + PartialEq, C: Weight, R: Weight>
    Network<Ids<N, E>, C, R>
{
    /// Starts to describe a network on `graph`, with the cost of each edge.
    ///
    /// The graph is passed as to petgraph's algorithms: a reference to a `Graph`, `StableGraph`, `GraphMap`,
    /// `MatrixGraph`, `Csr` or `adj::List`, directed or not, or an adaptor such as `Reversed` or `&EdgeFiltered`.
    /// A network without resources needs its type written out, as in `Network<_, u32>`.
    pub fn builder<'a, G>(
        graph: G,
        cost: impl FnMut(G::EdgeRef) -> C + 'a,
    ) -> NetworkBuilder<'a, G, C, R>
    where
        G: IntoEdges<NodeId = N, EdgeId = E> + IntoNodeIdentifiers + GraphProp,
    {
        NetworkBuilder {
            graph,
            cost: Source::new("cost".to_owned(), Box::new(cost)),
            resources: Vec::new(),
            node_amounts: Vec::new(),
            windows: Vec::new(),
            end_only: None,
            turns: TurnSources::default(),
            clamps_cost: false,
            numbering: Numbering::ByLocality,
            files: Vec::new(),
        }
    }
}

impl<'a, G, C: Weight, R: Weight> NetworkBuilder<'a, G, C, R>
where
    G: IntoEdges<NodeId: Hash + Eq, EdgeId: Hash> + IntoNodeIdentifiers + GraphProp,
{
    /// Adds a resource, with the amount that each edge uses.
    pub fn resource(
        mut self,
        name: impl Into<String>,
        amount: impl FnMut(G::EdgeRef) -> R + 'a,
    ) -> Self {
        self.resources
            .push(Source::new(name.into(), Box::new(amount)));
        self
    }

    /// Adds a column such as bandwidth, which only [thresholds](crate::Query::each_at_least) read. It is never
    /// summed, so a path has no total of it, and a limit on it is an error.
    pub fn attribute(
        mut self,
        name: impl Into<String>,
        value: impl FnMut(G::EdgeRef) -> R + 'a,
    ) -> Self {
        self.resources.push(Source {
            is_attribute: true,
            ..Source::new(name.into(), Box::new(value))
        });
        self
    }

    /// Sets the cost of each visit to a node, source and target included.
    pub fn node_cost(mut self, cost: impl FnMut(G::NodeId) -> C + 'a) -> Self {
        self.cost.node = Some(Box::new(cost));
        self
    }

    /// Sets the amount of `resource` that each visit to a node uses, source and target included.
    pub fn node_amount(
        mut self,
        resource: impl Into<String>,
        amount: impl FnMut(G::NodeId) -> R + 'a,
    ) -> Self {
        self.node_amounts.push((resource.into(), Box::new(amount)));
        self
    }

    /// Sets each node's [`Window`] on `resource`. Windows apply to every query.
    pub fn window(
        mut self,
        resource: impl Into<String>,
        window: impl FnMut(G::NodeId) -> Window<R> + 'a,
    ) -> Self {
        self.windows.push((resource.into(), Box::new(window)));
        self
    }

    /// Sets each node's [`Window`] on the cost, for a cost such as arrival time that counts waiting.
    pub fn cost_window(mut self, window: impl FnMut(G::NodeId) -> Window<C> + 'a) -> Self {
        self.cost.window = Some(Box::new(window));
        self
    }

    /// Marks the nodes at which a path may start or end, but through which it may not pass.
    pub fn end_only(mut self, is_end_only: impl FnMut(G::NodeId) -> bool + 'a) -> Self {
        self.end_only = Some(Box::new(is_end_only));
        self
    }

    /// Sets the cost of each turn: of taking three nodes in a row. `None` forbids the turn.
    ///
    /// On a network with turns, a path may come back to a node, as it must to get round a forbidden
    /// turn. It takes no edge twice in one direction, unless revisits are allowed. A turn counts
    /// after service at its middle node, and a tour makes none at its depot.
    pub fn turn_cost(
        mut self,
        cost: impl FnMut(G::NodeId, G::NodeId, G::NodeId) -> Option<C> + 'a,
    ) -> Self {
        self.turns.cost = Some(Box::new(cost));
        self
    }

    /// Sets the amount of `resource` that each turn uses; see [`turn_cost`](Self::turn_cost).
    pub fn turn_amount(
        mut self,
        resource: impl Into<String>,
        amount: impl FnMut(G::NodeId, G::NodeId, G::NodeId) -> R + 'a,
    ) -> Self {
        self.turns.amounts.push((resource.into(), Box::new(amount)));
        self
    }

    /// Keeps the graph's own node order in place of one chosen for locality, to measure the gain.
    pub fn keep_node_order(mut self) -> Self {
        self.numbering = Numbering::AsListed;
        self
    }

    /// Reads the graph, in time linear in its size and in the number of its turns, if it has any.
    ///
    /// # Errors
    /// A cost or amount is NaN or infinite, two resources share a name, an amount or window
    /// names no resource, or the graph has too many nodes, edges or turns.
    pub fn build(self) -> Result<Network<IdsOf<G>, C, R>, Error> {
        let numbering = self.numbering;
        self.build_with(numbering, Buffers::default())
    }

    /// Builds `network` again, as after edges or nodes were added to its graph or removed from it. Nothing of the old
    /// network remains, not even its bans, and its clones stay as they are.
    ///
    /// This is faster than [`build`](Self::build). It keeps the order of the nodes, and writes into the arrays that
    /// the call before has left over. So the network then takes twice the memory.
    ///
    /// # Errors
    /// As for [`build`](Self::build). The network is then unchanged.
    pub fn rebuild(self, network: &mut Network<IdsOf<G>, C, R>) -> Result<(), Error> {
        let numbering = match self.numbering {
            Numbering::ByLocality => Numbering::Earlier(&network.ids.positions),
            numbering => numbering,
        };
        let mut spare = network.spare.0.take().unwrap_or_default();
        let new = self.build_with(numbering, std::mem::take(&mut spare))?;
        let old = std::mem::replace(network, new);
        *spare = Buffers::of(old.flat, old.ids);
        network.spare = Spare(Some(spare));
        Ok(())
    }

    fn build_with(
        self,
        numbering: Numbering<'_>,
        buffers: Buffers<G::EdgeId, C, R>,
    ) -> Result<Network<IdsOf<G>, C, R>, Error> {
        let (mut cost, mut resources) = (self.cost, self.resources);
        cost.values = emptied(buffers.costs);
        for (source, buffer) in resources.iter_mut().zip(buffers.amounts) {
            source.values = emptied(buffer);
        }
        let names: Vec<String> = resources.iter().map(|source| source.name.clone()).collect();
        let index = |name: &str| find_resource(names.iter().map(String::as_str), name);
        for (position, name) in names.iter().enumerate() {
            if index(name)? != position {
                return Err(Error::DuplicateResource { name: name.clone() });
            }
        }
        for (name, amount) in self.node_amounts {
            resources[index(&name)?].summed()?.node = Some(amount);
        }
        for (name, window) in self.windows {
            resources[index(&name)?].summed()?.window = Some(window);
        }

        let buffers = (buffers.topology, buffers.edges);
        let Shape {
            ids,
            topology,
            order,
        } = read(self.graph, numbering, buffers, |edge| {
            cost.read(edge);
            resources.iter_mut().for_each(|source| source.read(edge));
        })?;
        let end_only: FixedBitSet = match self.end_only {
            Some(mut marked) => (0..ids.nodes.len())
                .filter(|&node| marked(ids.nodes[node]))
                .collect(),
            None => FixedBitSet::new(),
        };
        let topology = topology.completed(end_only);
        let flat = FlatNetwork {
            costs: Arc::new(Column {
                is_clamped: self.clamps_cost,
                ..cost.finish(&ids, &topology, &order)?
            }),
            resources: resources
                .into_iter()
                .map(|source| source.finish(&ids, &topology, &order))
                .collect::<Result<_, _>>()?,
            banned: Arc::default(),
            topology: Arc::new(topology),
        };
        let network = Network {
            turns: Turns::read(self.turns, &flat, &ids)?.map(Arc::new),
            line_graph: None,
            origins: None,
            spare: Spare::default(),
            removed: None,
            flat,
            ids: Arc::new(IdTable {
                files: self.files,
                ..ids
            }),
        };
        Ok(network.with_line_graph())
    }
}

impl<'a, E, N: Copy, W: Weight> Source<'a, E, N, W> {
    fn new(name: String, arc: Getter<'a, E, W>) -> Self {
        Self {
            name,
            arc,
            node: None,
            window: None,
            is_attribute: false,
            values: Vec::new(),
        }
    }

    fn summed(&mut self) -> Result<&mut Self, Error> {
        match self.is_attribute {
            true => Err(Error::not_summed(&self.name)),
            false => Ok(self),
        }
    }

    fn read(&mut self, edge: E) {
        self.values.push((self.arc)(edge));
    }

    fn finish<G: GraphBase<NodeId = N>>(
        self,
        ids: &IdTable<G>,
        topology: &Topology,
        order: &ArcOrder,
    ) -> Result<Column<W>, Error> {
        let arcs = order.arrange(self.values);
        if let Some(arc) = arcs.iter().position(|&value| !is_finite(value)) {
            return Err(Error::not_finite(&self.name, ids.edge_place(topology, arc)));
        }
        let all_nodes = || ids.nodes.iter().copied();
        let nodes = self
            .node
            .map_or(vec![], |get| all_nodes().map(get).collect());
        let read_windows = |get| all_nodes().map(get).map(open_infinite_ends).collect();
        let windows = self.window.map_or(vec![], read_windows);
        let has_bad_end =
            |w: &Window<W>| !w.earliest().into_iter().chain(w.latest()).all(is_finite);
        let bad_value = nodes.iter().position(|&value| !is_finite(value));
        if let Some(node) = bad_value.or(windows.iter().position(has_bad_end)) {
            return Err(Error::not_finite(&self.name, ids.node_place(node)));
        }
        Ok(Column {
            is_attribute: self.is_attribute,
            ..Column::new(self.name, arcs, nodes, windows)
        })
    }
}

fn open_infinite_ends<W: Weight>(window: Window<W>) -> Window<W> {
    let unless = |end: Option<W>, open: f64| end.filter(|end| end.approx() != open);
    let earliest = unless(window.earliest(), f64::NEG_INFINITY);
    Window::from_ends(earliest, unless(window.latest(), f64::INFINITY))
}

impl<G: IntoEdgeReferences, C, R> fmt::Debug for NetworkBuilder<'_, G, C, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let resources: Vec<_> = self.resources.iter().map(|source| &source.name).collect();
        f.debug_struct("NetworkBuilder")
            .field("resources", &resources)
            .finish_non_exhaustive()
    }
}

/// The settings that only readers of files need.
#[easy_ext::ext(BuilderExt)]
pub impl<'a, G: IntoEdgeReferences, C, R> NetworkBuilder<'a, G, C, R> {
    /// Raises the cost to zero after each value, for a cost that is the charge missing from a battery.
    fn clamp_cost(mut self) -> Self {
        self.clamps_cost = true;
        self
    }

    /// Numbers the nodes as an earlier network on the same graph did. `positions` has each node's
    /// [`node_position`](super::with_ids::NetworkExt::node_position) there.
    fn node_order(mut self, positions: &'a [u32]) -> Self {
        self.numbering = Numbering::Given(positions);
        self
    }

    /// Notes the files that the graph was read from.
    fn read_from(mut self, files: &[PathBuf]) -> Self {
        self.files = files.to_vec();
        self
    }
}
