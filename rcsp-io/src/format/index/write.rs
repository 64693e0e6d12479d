//! From a dataset to its records.

use std::collections::BTreeMap;
use std::io;

use rcsp_store::Writer;

use super::records::{self, Array, Fault, KINDS, Place};
use crate::column::{HOPS, Role};
use crate::names::Names;
use crate::scalar::Unit;
use crate::turns::Turns;
use crate::values::Store;
use crate::{Column, Dataset, Error, Instance, Location, Number, Request, Scalar};
use rcsp_core::internal::NetworkExt;

fn network(dataset: &Dataset) -> records::Network {
    let Dataset { aliases, marks, .. } = dataset;
    let alias = |(name, &(rank, node)): (&str, &(usize, _))| (name.to_owned(), rank as u64, node);
    records::Network {
        names: match &dataset.names {
            Names::Numbered(count) => records::Names::Numbered(*count as u32),
            Names::Listed(list) => records::Names::Listed(list.iter().map(String::from).collect()),
        },
        aliases: aliases
            .names
            .iter()
            .zip(&aliases.claims)
            .map(alias)
            .collect(),
        ends: Array(dataset.ends.to_vec()),
        two_way: Array(dataset.two_way.clone()),
        zones: dataset.zones.clone(),
        columns: dataset.columns.iter().map(column).collect(),
        reverse_cost: None,
        turns: dataset.turns.as_ref().map(turns),
        query: dataset.request.as_ref().map(query),
        marks: (
            marks.has_point,
            marks.comma.as_ref().map(place),
            marks.doubt.as_ref().map(fault),
        ),
    }
}

fn sequel(dataset: &Dataset) -> records::Sequel {
    let pairs = dataset.columns.iter().filter_map(|column| column.pair);
    let ways = dataset.ways.as_ref().map(|ways| records::Ways {
        leads: (ways.leads.iter())
            .map(|leads| u8::from(leads.forward) + 2 * u8::from(leads.backward))
            .collect(),
        pairs: pairs
            .map(|pair| {
                (
                    pair.forward as u32,
                    pair.backward as u32,
                    pair.negative_closes,
                )
            })
            .collect(),
        undirected: ways.undirected,
    });
    records::Sequel {
        ways,
        allows_floats: dataset.allows_floats,
    }
}

fn column(column: &Column) -> records::Column {
    let by_node = |numbers: &BTreeMap<u32, Number>| {
        numbers
            .iter()
            .map(|(&node, number)| (node, number.to_parts()))
            .collect()
    };
    records::Column {
        name: column.name().to_owned(),
        role: match &column.role {
            Role::Weight | Role::WayBack(_) => records::Role::Weight,
            Role::Identifier => records::Role::Identifier,
            Role::Text { suspect } => records::Role::Text(*suspect),
            Role::Empty => records::Role::Empty,
            Role::Hops => records::Role::Hops,
            Role::NotOnArcs(error) => records::Role::NotOnArcs(fault(error)),
            Role::DescribesNodes(header) => records::Role::DescribesNodes(place(header)),
        },
        scale: match column.arcs.unit() {
            Unit::Scaled(scale) => scale,
            Unit::Float => 0,
        },
        values: match column.arcs.store().clone() {
            Store::Narrow(values) => records::Values::I32(Array(values)),
            Store::Medium(values) => records::Values::I64(Array(values)),
            Store::Wide(values) => records::Values::I128(values),
            Store::Float(values) => records::Values::F64(values),
        },
        infinite: column.infinite.clone(),
        at_nodes: [&column.amounts, &column.earliest, &column.latest].map(by_node),
        at_turns: column
            .turns
            .iter()
            .map(|number| number.to_parts())
            .collect(),
        fault: column.fault.as_ref().map(fault),
        doubt: column.doubt.as_ref().map(fault),
        first_negative: column.first_negative().map(place),
    }
}

fn turns(turns: &Turns) -> Vec<([u32; 3], bool)> {
    let mut rows = Vec::from_iter(
        turns
            .is_forbidden
            .iter()
            .map(|&is_forbidden| ([0; 3], is_forbidden)),
    );
    for (nodes, &row) in &turns.rows {
        rows[row as usize].0 = nodes.map(|node| node.index() as u32);
    }
    rows
}

fn query(request: &Request) -> records::Query {
    let limit = |(name, number): (&str, Number)| (name.to_owned(), number.to_parts());
    records::Query {
        source: request.source().index() as u32,
        target: request
            .target()
            .filter(|_| !request.is_tour())
            .map(|node| node.index() as u32),
        limits: request.limits().map(limit).collect(),
        lower_limits: request.lower_limits().map(limit).collect(),
        place: request.location().map(place),
    }
}

fn place(location: &Location) -> Place {
    (location.file().to_owned(), location.line())
}

fn fault(error: &Error) -> Fault {
    let kind = KINDS
        .iter()
        .position(|&kind| kind == error.kind())
        .unwrap_or(0);
    (
        kind as u8,
        error.message().to_owned(),
        error.location().map(place),
    )
}

/// Writes the first section of an index for an instance: its columns, its order of nodes, and the whole `dataset`,
/// which is its own or that with other names.
pub fn write_network<W: Scalar>(
    instance: &Instance<'_, W>,
    dataset: &Dataset,
    file: &mut Writer<'_>,
) -> io::Result<()> {
    let (selection, nodes) = (
        instance.selection(),
        0..instance.network().flat().node_count(),
    );
    let section = records::Section {
        cost: selection.cost().to_owned(),
        resources: selection.resources().map(String::from).collect(),
        node_order: Array(
            nodes
                .map(|node| instance.network().node_position(node))
                .collect(),
        ),
        network: network(dataset),
    };
    file.section(&(section, sequel(dataset)))
}

/// An index file with nothing but the network, for [`dataset_from_bytes`](super::dataset_from_bytes).
pub fn dataset_to_bytes(dataset: &Dataset) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut file = Writer::new(&mut bytes)?;
    let section = records::Section {
        cost: HOPS.to_owned(),
        resources: Vec::new(),
        node_order: Array((0..dataset.node_count() as u32).collect()),
        network: network(dataset),
    };
    file.section(&(section, sequel(dataset)))?;
    file.section(&())?;
    file.section(&())?;
    Ok(bytes)
}
