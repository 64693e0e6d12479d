//! The columns in which GMNS, Gephi and pgRouting say whether a row leads both ways.

use super::rows::Table;
use crate::column::Role;
use crate::dataset::ReverseCost;
use crate::error::quote;
use crate::{Dataset, Error, ErrorKind, Number};

const GMNS: [&str; 4] = ["link_id", "from_node_id", "to_node_id", "directed"];

pub(super) fn is_gmns(table: &Table<'_>) -> bool {
    table.has_all(&GMNS)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Dialect {
    Gmns,
    Gephi,
    /// A column `directed` in a table that is not GMNS. It only earns a warning.
    Unknown,
}

/// Collects the rows that one column declares undirected.
pub(super) struct Directions {
    dialect: Dialect,
    column: usize,
    rows: u32,
    two_way: Vec<u32>,
    /// The line of the first cell that names no direction.
    first_other: Option<u64>,
}

impl Directions {
    /// The columns of a table that may hold directions.
    pub(super) fn find(table: &Table<'_>) -> Vec<Self> {
        let candidates = match is_gmns(table) {
            true => vec![("directed", Dialect::Gmns)],
            false => vec![("type", Dialect::Gephi), ("directed", Dialect::Unknown)],
        };
        let found = |(key, dialect)| {
            Some(Self {
                dialect,
                column: table.position(key)?,
                rows: 0,
                two_way: Vec::new(),
                first_other: None,
            })
        };
        candidates.into_iter().filter_map(found).collect()
    }

    pub(super) fn read_row(&mut self, table: &Table<'_>) -> Result<(), Error> {
        let cell = table.row.cell(self.column);
        let is = |words: &[&str]| words.iter().any(|word| cell.eq_ignore_ascii_case(word));
        let is_number = |number: i64| Number::parse(cell) == Some(number.into());
        let (one_way, both_ways) = match self.dialect {
            Dialect::Gephi => (is(&["directed"]), is(&["undirected"])),
            _ => (
                is(&["true", "t", "yes", "", "nan", "na", "null"]) || is_number(1),
                is(&["false", "f", "no"]) || is_number(0),
            ),
        };
        if both_ways {
            self.two_way.push(self.rows);
        } else if !one_way && self.dialect == Dialect::Gmns {
            let (cell, name) = (quote(cell), quote(&table.names[self.column]));
            let message = format!("{cell} in GMNS's column {name} is neither true nor false");
            return Err(Error::malformed(message).at(table.location()));
        } else if !one_way {
            self.first_other.get_or_insert(table.line);
        }
        self.rows += 1;
        Ok(())
    }

    /// The positions of the undirected rows, or a warning that the column does not count.
    pub(super) fn finish(self, table: &Table<'_>) -> Result<Vec<u32>, Error> {
        let (line, reason) = match (self.dialect, self.first_other) {
            _ if self.two_way.is_empty() => return Ok(self.two_way),
            (Dialect::Gmns, _) | (Dialect::Gephi, None) => return Ok(self.two_way),
            (Dialect::Gephi, Some(line)) => (line, "is neither `Directed` nor `Undirected` here"),
            (Dialect::Unknown, _) => (
                table.header_line,
                "counts only in GMNS, beside `link_id`, `from_node_id` and `to_node_id`",
            ),
        };
        let name = quote(&table.names[self.column]);
        let message = format!("column {name} {reason}, so every row leads one way");
        Err(Error::new(ErrorKind::Ignored, message).at(table.text.file().on_line(line)))
    }
}

impl ReverseCost {
    /// Looks for the two columns, and gives `cost` a scale that holds the numbers of both.
    pub(super) fn find(dataset: &mut Dataset, undirected: bool) -> Option<Self> {
        let forward = dataset.find_column("cost")?;
        let backward = dataset.find_column("reverse_cost")?;
        if let Role::Empty | Role::Text { suspect: false } = dataset.columns[backward].role {
            return None;
        }
        for position in 0..dataset.arc_count() {
            let value = dataset.columns[backward].value(position);
            if let Some(value) = value.filter(|value| value.is_finite() && !value.is_negative()) {
                dataset.columns[forward].arcs.make_room(value);
            }
        }
        Some(Self {
            forward,
            backward,
            undirected,
        })
    }
}
