//! A dataset from numbers in memory, for rcsp's own front ends. This is not public API.

#![allow(missing_docs, reason = "not public API")]

mod column;
mod place;
mod table;

use petgraph::graph::NodeIndex;

pub use self::column::{ColumnArrays, OnArcs};
use self::place::at;
pub use self::place::{Describe, Place};
pub use self::table::{Table, Texts};
use crate::dataset::arc_finder;
use crate::error::quote;
use crate::names::{NameList, Names};
use crate::turns::Turns;
use crate::{Column, Dataset, Error, ErrorKind, Format, Number, Precision, limits};

/// A network whose nodes go by their positions, from 0.
#[derive(Debug)]
pub struct Arrays {
    pub node_count: usize,
    pub ends: Vec<[u32; 2]>,
    pub is_undirected: bool,
    pub columns: Vec<ColumnArrays>,
    /// No two are the same.
    pub turns: Option<Vec<[u32; 3]>>,
    /// The table whose rows the arcs are, if they are.
    pub table: Option<Table>,
}

impl Dataset {
    fn columns_of(
        &self,
        given: &[ColumnArrays],
        ways_per_arc: usize,
        describe: Describe<'_>,
    ) -> Result<Vec<Column>, Error> {
        let terms = self.most_terms(self.arc_count() * ways_per_arc, self.turns.is_some());
        let build =
            |given: &ColumnArrays, as_floats| given.build(as_floats, self.turns.as_ref(), describe);
        let mut columns = Vec::from_iter(
            given
                .iter()
                .map(|given| build(given, given.is_binary && !given.is_whole())),
        );
        let long = given.iter().zip(&columns).find(|(given, column)| {
            !given.is_binary && !given.is_attribute && column.is_long(terms)
        });
        let long = long.map(|(given, _)| quote(&given.name));
        for (position, given) in given.iter().enumerate() {
            if let Some(twin) = columns[..position]
                .iter()
                .find(|other| other.key == columns[position].key)
            {
                let message = format!(
                    "{} and {} differ only in spelling; rename one",
                    quote(twin.name()),
                    quote(&given.name)
                );
                return Err(Error::new(ErrorKind::Duplicate, message));
            }
            if given.is_binary && long.is_none() {
                continue;
            } else if given.is_binary {
                columns[position] = build(given, false);
            }
            if columns[position].precision(terms) == Precision::F64 {
                return Err(too_many_digits(
                    &given.name,
                    long.as_ref().filter(|_| given.is_binary),
                ));
            }
        }
        Ok(columns)
    }
}

/// `long` is the quoted name of the column whose sums keep this one from being held as floats.
pub(crate) fn too_many_digits(name: &str, long: Option<&String>) -> Error {
    let reason =
        |long| format!(", and the sums of {long} are too large to share a search with floats");
    let (name, reason) = (quote(name), long.map(reason).unwrap_or_default());
    let message = format!("{name} needs more than 38 digits to be exact{reason}");
    Error::new(ErrorKind::Precision, message)
}

fn turns_of(turns: &[[u32; 3]], columns: &[ColumnArrays]) -> Turns {
    let is_forbidden =
        |row| (columns.iter()).any(|column| column.at_turns.get(row) == Some(&Number::INFINITY));
    Turns {
        rows: turns
            .iter()
            .map(|turn| turn.map(NodeIndex::from))
            .zip(0..)
            .collect(),
        is_forbidden: (0..turns.len()).map(is_forbidden).collect(),
    }
}

/// Binary columns are held as floats, unless they are whole, or another column has integers whose sums floats would
/// round. Then they are held as decimals, since a network has one type of number.
pub fn from_arrays(mut arrays: Arrays, describe: Describe<'_>) -> Result<Dataset, Error> {
    let names = Names::Numbered(arrays.node_count);
    let mut dataset = Dataset::new(Format::Csv, names, arrays.ends, Vec::new());
    dataset.allows_floats = true;
    limits::check(dataset.node_count(), limits::NODES, "nodes")?;
    limits::check(dataset.arc_count(), limits::ARCS, "arcs")?;
    limits::check(arrays.columns.len(), limits::COLUMNS, "columns")?;
    let is_no_node = |&node: &u32| node as usize >= arrays.node_count;
    if let Some(arc) = dataset
        .ends
        .iter()
        .position(|ends| ends.iter().any(is_no_node))
    {
        return Err(Error::malformed("an end is no node").at(at(Place::Arc(arc), describe)));
    }
    if let Some(table) = &mut arrays.table {
        table.read_rows(dataset.arc_count(), &mut arrays.columns, describe)?;
    }
    if let Some(turns) = &arrays.turns {
        dataset.turns = Some(turns_of(turns, &arrays.columns));
    }
    for column in &arrays.columns {
        column.check(&dataset, describe)?;
    }
    let leads_back = arrays.is_undirected || arrays.table.as_ref().is_some_and(Table::leads_back);
    dataset.columns = dataset.columns_of(&arrays.columns, 1 + usize::from(leads_back), describe)?;
    if let Some(table) = arrays.table {
        table.finish(&mut dataset)?;
    }
    dataset.complete(arrays.is_undirected);
    if let Some(turns) = arrays.turns {
        let has_arc = arc_finder(&dataset);
        let is_formed = |turn: &[u32; 3]| {
            turn.windows(2)
                .all(|ends| has_arc([ends[0].into(), ends[1].into()]))
        };
        if let Some(row) = turns.iter().position(|turn| !is_formed(turn)) {
            return Err(
                Error::malformed("no two arcs form this turn").at(at(Place::Turn(row), describe))
            );
        }
    }
    Ok(dataset)
}

/// The positions of each arc's tail and head.
pub fn arc_ends(dataset: &Dataset) -> &[[u32; 2]] {
    &dataset.ends
}

/// A copy of a dataset whose nodes have these names.
pub fn with_names(dataset: &Dataset, names: &[String]) -> Result<Dataset, Error> {
    let mut list = NameList::default();
    for (position, name) in (0..).zip(names) {
        if list.intern(name)? != position {
            let message = format!("two nodes have the name {}", quote(name));
            return Err(Error::new(ErrorKind::Duplicate, message));
        }
    }
    if list.len() != dataset.node_count() {
        return Err(Error::malformed("there must be one name for each node"));
    }
    let mut named = dataset.clone();
    named.names = Names::Listed(list);
    Ok(named)
}
