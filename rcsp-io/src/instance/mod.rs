//! A network for the solvers, and the conversions between its numbers and the file's.

mod exactness;
mod query;
mod totals;
mod update;

use petgraph::graph::{EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;
use rcsp_core::internal::BuilderExt;
use rcsp_core::{Ids, Network, Window};

use self::exactness::Exactness;
pub use self::update::updated_instance;
use crate::column::Column;
use crate::error::quote;
use crate::selection::Chosen;
use crate::thresholds::Ranks;
use crate::turns::Turns;
use crate::{Dataset, Error, ErrorKind, Number, Scalar, Selection};

/// A [`Selection`] built into a network; made by [`Selection::build`].
///
/// Each column is multiplied by its own power of ten, so that its numbers are integers.
#[derive(Clone, Debug)]
pub struct Instance<'a, W: Scalar> {
    selection: Selection<'a>,
    network: Network<Ids, W>,
    compared: Vec<Ranks<'a>>,
    exactness: Exactness<'a>,
}

impl<'a> Selection<'a> {
    /// Builds the network, with costs and amounts of type `W`.
    ///
    /// # Errors
    /// `W` is narrower than [`precision`](Self::precision).
    pub fn build<W: Scalar>(&self) -> Result<Instance<'a, W>, Error> {
        if let Some((needed, name)) = self.widest().filter(|widest| widest.0 > W::PRECISION) {
            let message = format!(
                "column {} needs {needed:?}, not {:?}",
                quote(name),
                W::PRECISION
            );
            return Err(Error::new(ErrorKind::Precision, message));
        }
        Instance::new(self.clone())
    }
}

impl<'a, W: Scalar> Instance<'a, W> {
    fn new(selection: Selection<'a>) -> Result<Self, Error> {
        let dataset = selection.dataset;
        let graph = selection.edges.graph();
        let closed = selection.closed_edges();
        let on_arc = |column: &Column, edge: EdgeIndex| {
            selection.on_arc(column, edge, closed.binary_search(&edge).is_ok())
        };
        let compared = Vec::from_iter(
            selection
                .compared
                .iter()
                .map(|column| Ranks::new(column, &selection.edges)),
        );
        let cost = selection.cost.column;
        let mut builder = Network::builder(&graph, |edge| on_arc(cost, edge.id()));
        if cost.has_node_amounts() {
            builder = builder.node_cost(|node| amount(cost, node));
        }
        if cost.has_windows() {
            builder = builder.cost_window(|node| window(cost, node));
        }
        for Chosen { column, name, .. } in &selection.resources {
            builder = builder.resource(name, |edge| on_arc(column, edge.id()));
            if column.has_node_amounts() {
                builder = builder.node_amount(name, |node| amount(column, node));
            }
            if column.has_windows() {
                builder = builder.window(name, |node| window(column, node));
            }
        }
        for ranks in &compared {
            builder = builder.attribute(&ranks.name, |edge| ranks.of(&selection.edges, edge.id()));
        }
        if let Some(turns) = selection.turns {
            builder =
                builder.turn_cost(move |from, via, to| turn_amount(turns, cost, [from, via, to]));
            for Chosen { column, name, .. } in selection
                .resources
                .iter()
                .filter(|chosen| chosen.column.has_turn_amounts())
            {
                builder = builder.turn_amount(name, move |from, via, to| {
                    turn_amount(turns, column, [from, via, to]).unwrap_or_default()
                });
            }
        }
        if selection.clamps_cost {
            builder = builder.clamp_cost();
        }
        if let Some(index) = &dataset.index {
            builder = builder.node_order(&index.node_order);
        }
        if !dataset.zones.is_empty() {
            let is_zone =
                |node: NodeIndex| dataset.zones.binary_search(&(node.index() as u32)).is_ok();
            builder = builder.end_only(is_zone);
        }
        let refused = |error| refusal(&error, dataset);
        let mut network = builder.read_from(&dataset.files).build().map_err(refused)?;
        for &edge in &closed {
            network.ban_edge(edge).map_err(refused)?;
        }
        Ok(Self {
            exactness: Exactness::of(&selection),
            selection,
            network,
            compared,
        })
    }

    /// The network to solve on. Its closed arcs are banned.
    pub fn network(&self) -> &Network<Ids, W> {
        &self.network
    }

    /// The selection that it was built from.
    pub fn selection(&self) -> &Selection<'a> {
        &self.selection
    }

    /// A cost of the network in the file's numbers.
    pub fn cost(&self, cost: W) -> Number {
        self.selection.cost.column.arcs.unit().number(cost)
    }

    /// The network's cost to use as a strict threshold: a path costs less than it exactly when it
    /// costs less than `cost` in the file's numbers.
    pub fn threshold(&self, cost: Number) -> W {
        self.selection.cost.column.arcs.unit().ceil(cost)
    }

    /// An amount of one of the network's resources in the file's numbers.
    ///
    /// # Errors
    /// The column was not selected as a resource.
    pub fn amount(&self, resource: &str, amount: W) -> Result<Number, Error> {
        Ok(self.resource(resource)?.column.arcs.unit().number(amount))
    }

    fn resource(&self, name: &str) -> Result<&Chosen<'a>, Error> {
        let column = self.selection.dataset.column(name)?;
        let found = self
            .selection
            .resources
            .iter()
            .find(|chosen| chosen.is(column));
        found.ok_or_else(|| {
            let message = format!("column {} was not selected as a resource", quote(name));
            Error::new(ErrorKind::UnknownColumn, message)
        })
    }
}

/// A limit in the column's unit; `None` if no value of `W` is above it.
fn upper_end<W: Scalar>(column: &Column, most: Number) -> Option<W> {
    let unit = column.arcs.unit();
    let end = unit.floor::<W>(most);
    let unlimited = end == W::max_value() || (!most.is_finite() && !most.is_negative());
    (!unlimited).then_some(end)
}

fn amount<W: Scalar>(column: &Column, node: NodeIndex) -> W {
    let amount = column.amounts.get(&(node.index() as u32));
    amount.map_or(W::zero(), |&amount| column.arcs.unit().floor(amount))
}

fn turn_amount<W: Scalar>(turns: &Turns, column: &Column, nodes: [NodeIndex; 3]) -> Option<W> {
    Some(column.arcs.unit().floor(turns.amount(column, nodes)?))
}

fn window<W: Scalar>(column: &Column, node: NodeIndex) -> Window<W> {
    let node = node.index() as u32;
    let earliest = column
        .earliest
        .get(&node)
        .map(|&end| column.arcs.unit().ceil(end));
    let latest = column
        .latest
        .get(&node)
        .and_then(|&end| upper_end(column, end));
    Window::from_ends(earliest, latest)
}

/// Why the network could not be built. A hub goes by its name, and not by its position.
fn refusal(error: &rcsp_core::Error, dataset: &Dataset) -> Error {
    let (kind, place) = match *error {
        rcsp_core::Error::TooManyTurns { place, .. } => (ErrorKind::TooLarge, place),
        rcsp_core::Error::NoRoomForTurns { place, .. } => (ErrorKind::OutOfMemory, place),
        _ => return Error::malformed(error.to_string()),
    };
    let mut message = error.to_string();
    if let rcsp_core::Place::Node(hub) = place {
        let name = quote(&dataset.node_name(NodeIndex::new(hub)));
        message = message.replace(&place.to_string(), &format!("at node {name}"));
    }
    Error::new(kind, message)
}

/// Each edge of the network, with its cost.
pub fn edge_costs<W: Scalar>(instance: &Instance<'_, W>) -> impl Iterator<Item = (EdgeIndex, W)> {
    let (edges, cost) = (instance.selection.edges, instance.selection.cost.column);
    let is_open = move |&edge: &EdgeIndex| edges.exists(edge) && !edges.is_closed_by(cost, edge);
    edges
        .iter()
        .filter(is_open)
        .map(move |edge| (edge, edges.scaled(cost, edge)))
}

/// What a visit to a node costs in the network.
pub fn node_cost<W: Scalar>(instance: &Instance<'_, W>, node: NodeIndex) -> W {
    amount(instance.selection.cost.column, node)
}
