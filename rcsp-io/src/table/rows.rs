//! Walks the rows of a table, and checks each against the header.

use super::header::{Comments, Header, check_distinct};
use super::record::{Record, Splitter};
use super::shape::Shape;
use crate::error::quote;
use crate::spelling::{column_key, trim};
use crate::text::Text;
use crate::{Error, ErrorKind, Location};

/// The rows below a table's header.
pub(super) struct Table<'t> {
    pub(super) text: &'t mut Text,
    pub(super) splitter: Splitter,
    comments: Comments,
    /// The header's cells up to its last name. Columns without a name have an empty one.
    pub(super) names: Vec<String>,
    pub(super) shape: Shape,
    pub(super) header_line: u64,
    /// The columns that hold nodes.
    pub(super) node_columns: Vec<usize>,
    pub(super) row: Record,
    /// The line on which the row starts.
    pub(super) line: u64,
    warned_of_stray_cell: bool,
    warned_of_quotes: bool,
}

impl<'t> Table<'t> {
    pub(super) fn new(text: &'t mut Text, header: Header) -> Result<Self, Error> {
        check_distinct(&header.names)?;
        Ok(Self {
            shape: Shape::new(&header, text.file().clone()),
            splitter: header.splitter,
            comments: header.comments,
            names: header.names,
            header_line: text.line(),
            node_columns: header.node_columns,
            row: Record::default(),
            line: 0,
            warned_of_stray_cell: false,
            warned_of_quotes: false,
            text,
        })
    }

    /// Where the row starts.
    pub(super) fn location(&self) -> Location {
        self.text.file().on_line(self.line)
    }

    /// The column of that name, given in lower case.
    pub(super) fn position(&self, key: &str) -> Option<usize> {
        self.names.iter().position(|name| column_key(name) == key)
    }

    pub(super) fn has_all(&self, keys: &[&str]) -> bool {
        keys.iter().all(|key| self.position(key).is_some())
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
        if let Some(warning) = self.shape.finish()? {
            self.text.warn(warning);
        }
        Ok(false)
    }

    fn read_record(&mut self) -> Result<bool, Error> {
        while let Some((number, line)) = self.text.next_line()? {
            if trim(line).is_empty() || self.comments.include(line) {
                continue;
            }
            self.line = number;
            self.row.clear();
            if !self.splitter.feed(line, &mut self.row)? {
                let first = self.splitter.count_unquoted(line);
                let further = self.splitter.feed_rest(self.text, &mut self.row)?;
                if first.min(further) >= self.names.len() {
                    self.warn_of_quotes();
                }
            }
            return Ok(true);
        }
        Ok(false)
    }

    /// Two stray quotes make one valid cell of all rows between them.
    fn warn_of_quotes(&mut self) {
        if !std::mem::replace(&mut self.warned_of_quotes, true) {
            let message = format!(
                "a quote opens in this row and closes on line {}, so lines that look like rows are \
                 read as one cell; if they are rows, remove the quotes",
                self.text.line()
            );
            self.text
                .warn(Error::new(ErrorKind::Ignored, message).at(self.location()));
        }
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
        if !self.warned_of_stray_cell {
            // Columns without a name at the left are an index, as pandas and R write it.
            let is_unnamed =
                |position: usize| self.names.get(position).is_none_or(String::is_empty);
            let stray = (0..self.row.len())
                .skip_while(|&position| is_unnamed(position))
                .find(|&position| is_unnamed(position) && !self.row.cell(position).is_empty());
            if let Some(position) = stray {
                self.warned_of_stray_cell = true;
                let message = format!("column {} has no name, so it is ignored", position + 1);
                self.text
                    .warn(Error::new(ErrorKind::Ignored, message).at(self.text.location()));
            }
        }
        Ok(())
    }
}
