//! Files that could be read as rows of arcs, but may hold something else: counts, a header, a matrix.

use std::collections::HashSet;

use super::header::SEPARATORS;
use super::headless::{Headless, is_number};
use super::record::Splitter;
use super::rows::Table;
use crate::error::quote;
use crate::names::NameList;
use crate::spelling::column_key;
use crate::text::Text;
use crate::vocabulary::{is_identifier, is_summed};
use crate::{Dataset, Error, ErrorKind, Number};

const MATRIX_ADVICE: &str = "a matrix cannot be read, so save it as a table of arcs";

fn doubt(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::FirstRow, message)
}

/// Refuses an edge list that starts with what may be a header.
pub(super) fn check_start(text: &Text, list: &Headless) -> Result<(), Error> {
    let is_first = |(number, _): &(u64, &str)| *number == list.first_line;
    let first = text
        .first_lines()
        .find(is_first)
        .map_or("", |(_, line)| line);
    let cells = || first.trim().split([',', ';', '\t']).zip(0..);
    if cells().count() > 2 && cells().all(|(cell, column)| cell.parse() == Ok(column)) {
        let message =
            "this row may be an arc, or a header that numbers the columns, as pandas writes it";
        return Err(doubt(message).at(text.file().on_line(list.first_line)));
    }
    let Some((place, comment)) = list.header.titles.last() else {
        return Ok(());
    };
    let names = Splitter::new(list.header.splitter.separator())
        .split(comment.trim_start().trim_start_matches(['#', '%']))
        .filter(|names| names.len() == list.header.names.len() && !names.cells().any(is_number));
    // Without the header, the ends are the first two columns and the cost is the third.
    let is_elsewhere = |(column, name): (usize, &str)| match column {
        0 => is_identifier(name) && !names.as_ref().is_some_and(|names| is_identifier(names.cell(1))),
        1 => false,
        2 => is_identifier(name),
        _ => column_key(name) == "cost",
    } || column < 2 && name.len() > 1 && is_summed(name);
    if names
        .iter()
        .flat_map(|names| names.cells().enumerate())
        .any(is_elsewhere)
    {
        let message =
            "this comment may be a header, by which the rows are not two ends and then the cost";
        return Err(Error::new(ErrorKind::EndColumns, message).at(place.clone()));
    }
    Ok(())
}

/// Refuses a header such as `source target 3` above arcs between nodes of those names.
pub(super) fn check_header(table: &Table<'_>, nodes: &NameList) -> Result<(), Error> {
    let mut others = table.other_columns().map(|(_, name)| name).peekable();
    let is_node = |&column: &usize| nodes.get(&table.names[column]).is_some();
    if others.peek().is_some() && others.all(is_number) && table.node_columns.iter().any(is_node) {
        let error = doubt("this row may be the header, or an arc");
        return Err(error.at(table.text.file().on_line(table.header_line)));
    }
    Ok(())
}

/// The error for a text whose header has the names that its rows start with.
pub(super) fn labelled_matrix(text: &Text) -> Option<Error> {
    let is_matrix = |&separator: &u8| {
        let mut splitter = Splitter::new(separator);
        let mut rows = text
            .first_lines()
            .map_while(|(_, line)| splitter.split(line));
        let (header, first, second) = (rows.next()?, rows.next()?, rows.next()?);
        let names = Vec::from_iter(header.cells());
        Some(
            names
                .windows(2)
                .take(2)
                .any(|names| names == [first.cell(0), second.cell(0)]),
        )
    };
    let message = format!("this is a square matrix with named rows and columns; {MATRIX_ADVICE}");
    (SEPARATORS
        .iter()
        .any(|separator| is_matrix(separator) == Some(true)))
    .then(|| Error::malformed(message).at(text.file().on_line(1)))
}

/// An edge list's rows, as numbers where they hold any.
struct Grid<'a>(&'a Dataset);

impl Grid<'_> {
    fn cell(&self, row: usize, column: usize) -> Option<Number> {
        match column.checked_sub(2) {
            Some(weight) => self.0.columns.get(weight)?.value(row),
            None => Number::parse(&self.0.node_name(self.0.ends[row][column].into())),
        }
    }

    fn integer(&self, row: usize, column: usize) -> Option<u64> {
        self.cell(row, column)?.scaled(0)?.try_into().ok()
    }

    /// The highest end from a row on, if all are integers.
    fn highest_end(&self, first_row: usize) -> Option<u64> {
        let ends = (first_row..self.0.arc_count())
            .flat_map(|row| [0, 1].map(|end| self.integer(row, end)));
        ends.into_iter()
            .try_fold(0, |highest, end| Some(end?.max(highest)))
    }

    /// Whether the first row could count the nodes and arcs of the others, as `n m`, `m n` or `n n m`.
    fn starts_with_counts(&self) -> bool {
        let arcs = Some(self.0.arc_count() as u64 - 1).filter(|&arcs| arcs > 1);
        let [first, second, third] = [0, 1, 2].map(|column| self.integer(0, column));
        let highest = || self.highest_end(1);
        let is_tight = |nodes: u64| highest().is_some_and(|it| nodes == it || nodes == it + 1);
        arcs.is_some()
            && (second == arcs && highest().is_some_and(|it| first >= Some(it))
                || first == arcs && self.0.columns.is_empty() && second.is_some_and(is_tight)
                || third == arcs && first == second && first.is_some_and(is_tight))
    }

    /// Whether it is square, and symmetric or the same all along its diagonal.
    fn is_matrix(&self) -> bool {
        let size = self.0.arc_count();
        let is_symmetric =
            |row| (0..row).all(|column| self.cell(row, column) == self.cell(column, row));
        let has_same_diagonal = |row| self.cell(row, row) == self.cell(0, 0);
        size > 2
            && size == self.0.columns.len() + 2
            && self.cell(0, 1).is_some()
            && ((1..size).all(is_symmetric) || (1..size).all(has_same_diagonal))
    }

    /// Whether the first column rises as the numbers of rows do, and the next two could be the ends.
    fn numbers_its_rows(&self) -> bool {
        let rows = self.0.arc_count();
        let column = |column| {
            (0..rows)
                .map(|row| self.integer(row, column))
                .collect::<Option<Vec<_>>>()
        };
        let rises = |row| self.integer(row - 1, 0) < self.integer(row, 0);
        // Among a few rows of three cells, that is too often so by chance.
        if rows < if self.0.columns.len() > 1 { 3 } else { 5 } || !(1..rows).all(rises) {
            return false;
        }
        let (Some(firsts), Some(tails), Some(heads)) = (column(0), column(1), column(2)) else {
            return false;
        };
        // So do the sources of a path or a ring.
        let is_path = |tails: &[u64], heads: &[u64]| {
            tails[1..] == heads[..rows - 1] && !tails[1..].contains(&heads[rows - 1])
        };
        let are_joined = !HashSet::<_>::from_iter(&tails).is_disjoint(&HashSet::from_iter(&heads));
        are_joined && (!is_path(&firsts, &tails) || is_path(&tails, &heads))
    }
}

/// Refuses integers above an edge list that are not its counts: nothing else says what they are.
pub(super) fn check_counts(counts: &[u64], dataset: &Dataset) -> Result<(), Error> {
    let (nodes, arcs) = (dataset.node_count() as u64, dataset.arc_count() as u64);
    let is_highest = |count: u64| {
        Grid(dataset)
            .highest_end(0)
            .is_some_and(|it| count == it || count == it + 1)
    };
    match *counts {
        [count] if count == nodes || count == arcs || is_highest(count) => Ok(()),
        [at_most, listed] if at_most >= nodes && listed == arcs => Ok(()),
        _ => Err(doubt(format!(
            "this line is shorter than the rows, but does not hold the counts of their nodes ({nodes}) and arcs ({arcs})"
        ))),
    }
}

/// Refuses an edge list whose rows may as well be something else.
pub(super) fn check_rows(dataset: &Dataset, has_counts: bool) -> Result<(), Error> {
    let grid = Grid(dataset);
    if grid.is_matrix() {
        Err(doubt(format!(
            "these rows may be arcs, or a square matrix; {MATRIX_ADVICE}"
        )))
    } else if grid.numbers_its_rows() {
        let message = "the first column may hold the arcs' sources, or number the rows, with the ends in columns 2 and 3";
        Err(Error::new(ErrorKind::EndColumns, message))
    } else if !has_counts && grid.starts_with_counts() {
        let [tail, head] = dataset.ends[0].map(|node| quote(&dataset.node_name(node.into())));
        Err(doubt(format!(
            "this row may be an arc from {tail} to {head}, or the counts of the nodes and arcs below it"
        )))
    } else {
        Ok(())
    }
}
