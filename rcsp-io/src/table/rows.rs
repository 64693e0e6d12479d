//! Walks the rows of a table, and checks each against the header.

use super::header::{Comments, Header, check_distinct};
use super::headless::is_number;
use super::record::{Record, Splitter};
use super::shape::Shape;
use crate::error::quote;
use crate::spelling::trim;
use crate::text::Text;
use crate::{Error, ErrorKind, Location};

/// The rows below a table's header.
pub(super) struct Table<'t> {
    pub(super) text: &'t mut Text,
    pub(super) splitter: Splitter,
    comments: Comments,
    /// The header's cells up to its last name. Columns without a name have an empty one.
    pub(super) names: Vec<String>,
    pub(super) titles: Vec<(Location, String)>,
    pub(super) shape: Shape,
    pub(super) header_line: u64,
    /// The columns that hold nodes.
    pub(super) node_columns: Vec<usize>,
    pub(super) row: Record,
    /// The line on which the row starts.
    pub(super) line: u64,
    warned_of_stray_cell: bool,
}

impl<'t> Table<'t> {
    pub(super) fn new(text: &'t mut Text, header: Header) -> Result<Self, Error> {
        check_distinct(&header.names)?;
        Ok(Self {
            shape: Shape::new(&header, text.file().clone()),
            splitter: header.splitter,
            comments: header.comments,
            names: header.names,
            titles: header.titles,
            header_line: text.line(),
            node_columns: header.node_columns,
            row: Record::default(),
            line: 0,
            warned_of_stray_cell: false,
            text,
        })
    }

    /// Where the row starts.
    pub(super) fn location(&self) -> Location {
        self.text.file().on_line(self.line)
    }

    /// Refuses a line above the header that looks like one of the rows.
    pub(super) fn check_titles(&mut self, is_node: impl Fn(&str) -> bool) -> Result<(), Error> {
        for (place, title) in &self.titles {
            let row = self
                .splitter
                .split(title)
                .filter(|row| row.len() >= self.names.len());
            let Some(row) = row.filter(|_| !Comments::Any.include(title)) else {
                continue;
            };
            let nodes = || self.node_columns.iter().map(|&column| row.cell(column));
            let others = self
                .other_columns()
                .map(|(column, _)| is_number(row.cell(column)));
            let numbers = Vec::from_iter(others);
            let is_row = match (numbers.contains(&true), numbers.contains(&false)) {
                (true, false) => row.filled_len() == self.names.len(),
                (false, true) => nodes().all(&is_node),
                _ => nodes().any(&is_node),
            };
            if is_row && !nodes().any(str::is_empty) {
                let message = format!(
                    "this line may be a title or a row, but the header is below it, on line {}",
                    self.header_line
                );
                return Err(Error::new(ErrorKind::FirstRow, message).at(place.clone()));
            }
        }
        Ok(())
    }

    /// The positions and names of the columns that do not hold nodes.
    pub(super) fn other_columns(&self) -> impl Iterator<Item = (usize, &str)> {
        let named = self.names.iter().map(String::as_str).enumerate();
        named.filter(|(position, name)| !name.is_empty() && !self.node_columns.contains(position))
    }

    /// The name in the row's first or second column of nodes.
    pub(super) fn node(&self, which: usize) -> Result<&str, Error> {
        let column = self.node_columns[which];
        match self.row.cell(column) {
            "" => Err(Error::malformed(format!(
                "column {} is empty here; name a node, or remove the row if it holds totals or notes",
                quote(&self.names[column])
            ))),
            name => Ok(name),
        }
    }

    /// Moves to the next row that is not empty, and tells whether there is one.
    pub(super) fn advance(&mut self) -> Result<bool, Error> {
        while self.read_record()? {
            if self.row.cells().any(|cell| !cell.is_empty()) {
                self.check_row()
                    .map_err(|error| error.at(self.location()))?;
                return Ok(true);
            }
        }
        self.shape.finish().map(|()| false)
    }

    fn read_record(&mut self) -> Result<bool, Error> {
        while let Some((number, line)) = self.text.next_line()? {
            if trim(line).is_empty() || self.comments.include(line) {
                continue;
            }
            self.line = number;
            self.row.clear();
            if !self.splitter.feed(line, &mut self.row)? {
                let width = self.names.len();
                let starts_whole = self.splitter.count_unquoted(line) >= width;
                // Two stray quotes make one valid cell of all rows between them.
                if self.splitter.feed_rest(self.text, &mut self.row, width)? && starts_whole {
                    let message = format!(
                        "a quote opens in this row and closes on line {}, around lines that look like rows; \
                         remove the quotes if they are, or else join the lines",
                        self.text.line()
                    );
                    return Err(Error::malformed(message).at(self.location()));
                }
            }
            return Ok(true);
        }
        Ok(false)
    }

    fn check_row(&mut self) -> Result<(), Error> {
        let (first, last) = (self.line, self.text.line());
        self.shape
            .fit(&mut self.row, first)
            .map_err(|error| match last > first {
                true => error.reworded(|cause| {
                    format!("{cause} (a quote runs from line {first} to line {last})")
                }),
                false => error,
            })?;
        if self
            .row
            .cells()
            .zip(&self.names)
            .all(|(cell, name)| name.is_empty() || cell == name)
        {
            return Err(Error::new(
                ErrorKind::Duplicate,
                "the header is repeated here; remove this row",
            ));
        }
        // Columns without a name at the left are an index, as pandas and R write it.
        let is_unnamed = |position: usize| self.names.get(position).is_none_or(String::is_empty);
        let strays = (0..self.row.len())
            .skip_while(|&position| is_unnamed(position))
            .filter(|&position| is_unnamed(position) && !self.row.cell(position).is_empty());
        for position in strays {
            let unnamed = format!("column {} has no name", position + 1);
            if is_number(self.row.cell(position)) {
                return Err(Error::malformed(format!(
                    "{unnamed}, but a number here; name it, or remove it"
                )));
            } else if !std::mem::replace(&mut self.warned_of_stray_cell, true) {
                let warning = Error::new(
                    ErrorKind::Ignored,
                    format!("{unnamed}, so its text is ignored"),
                );
                self.text.warn(warning.at(self.text.location()));
            }
        }
        Ok(())
    }
}
