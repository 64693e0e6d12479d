//! The `~` line that names the columns, among comments that start with `~` too.

use crate::error::quote;
use crate::spelling::{trim, words};
use crate::table::check_distinct;
use crate::{Error, limits};

/// How the names of columns start. Older files shorten them, or add a unit.
const TAILS: [&str; 5] = ["init", "tail", "from", "source", "anode"];
const HEADS: [&str; 6] = ["term", "head", "to", "target", "dest", "bnode"];
const WEIGHTS: [&str; 4] = ["capacity", "length", "freeflow", "cost"];
pub(super) const FREE_FLOW_TIMES: [&str; 5] = [
    "freeflowtime",
    "freeflowtraveltime",
    "fftt",
    "fftime",
    "ftime",
];

pub(super) struct Header {
    pub(super) names: Vec<String>,
    /// Columns at the end that have a place between tabs, but no name.
    unnamed: usize,
}

impl Header {
    /// Reads a `~` line, if it could name the columns.
    pub(super) fn parse(line: &str) -> Option<Self> {
        let line = line
            .trim_start_matches('~')
            .split([';', '~'])
            .next()?
            .trim_start();
        // Older files have spaces within their names, and tabs between them.
        let gap = if line.trim_end().contains('\t') {
            '\t'
        } else {
            ' '
        };
        let names = line.split(gap).map(trim).filter(|name| !name.is_empty());
        let header = Self {
            names: names.take(limits::COLUMNS + 1).map(str::to_owned).collect(),
            unnamed: line[line.trim_end().len()..]
                .matches('\t')
                .count()
                .saturating_sub(1),
        };
        (header.names.len() >= 2 && (gap == '\t' || header.has(0, &TAILS))).then_some(header)
    }

    /// The `~` line that most likely names the columns of the first `row`.
    pub(super) fn choose(candidates: Vec<Self>, row: &str) -> Result<Self, Error> {
        let missing =
            "no line such as `~ init_node term_node length ;` names the columns above this row";
        // Of equals, a line that names the ends is a correction, and one that does not gives units.
        let rank = |(position, header): &(isize, Self)| {
            let order = if header.has(0, &TAILS) {
                *position
            } else {
                -position
            };
            (header.likelihood(row), order)
        };
        let (_, header) =
            ((0..).zip(candidates).max_by_key(rank)).ok_or_else(|| Error::malformed(missing))?;
        limits::check(header.names.len(), limits::COLUMNS, "columns")?;
        check_distinct(&header.names)?;
        Ok(header)
    }

    /// Whether a column's name starts with one of `starts`, word gaps aside.
    pub(super) fn has(&self, column: usize, starts: &[&str]) -> bool {
        let name = words(&self.names[column]).concat();
        starts.iter().any(|start| name.starts_with(start))
    }

    /// How well the line reads as the header of `row`; the weightiest sign comes first.
    fn likelihood(&self, row: &str) -> [bool; 4] {
        let has_usual_name = (2..self.names.len()).any(|column| self.has(column, &WEIGHTS));
        [
            self.has(0, &TAILS) && self.has(1, &HEADS),
            self.split(row).is_ok(),
            has_usual_name,
            self.has(0, &TAILS),
        ]
    }

    /// The cells of a row below this header.
    pub(super) fn split<'a>(&self, line: &'a str) -> Result<Vec<&'a str>, Error> {
        let (named, unnamed) = (self.names.len(), self.unnamed);
        let line = line.split_once('~').map_or(line, |(row, _comment)| row);
        let (row, rest) = line.split_once(';').unwrap_or((line, ""));
        if !trim(rest).is_empty() {
            return Err(Error::malformed(format!(
                "{} follows the row's `;`",
                quote(rest)
            )));
        }
        let fits = |cells: &[&str]| (named..=named + unnamed).contains(&cells.len());
        let words: Vec<_> = row.split_whitespace().collect();
        // Only tabs show where a value was left out.
        let tabbed = row
            .contains("\t\t")
            .then(|| trim(row).split('\t').map(trim).collect::<Vec<_>>());
        match tabbed {
            Some(cells) if words.len() < named + unnamed && fits(&cells) => Ok(cells),
            _ if fits(&words) => Ok(words),
            _ => Err(Error::malformed(format!(
                "the row has {} values, but the `~` line names {named} columns",
                words.len()
            ))),
        }
    }
}
