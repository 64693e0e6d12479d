//! Whether a table's rows fit its header. A row with a cell too many has its values in the wrong
//! columns.

use std::collections::HashSet;

use super::header::{Comments, Header};
use super::record::Record;
use crate::cells::starts_like_number;
use crate::ends::Ends;
use crate::error::quote;
use crate::names::NameList;
use crate::{Error, Location, Number};

/// A row's number of cells, and its line.
#[derive(Clone, Copy)]
struct Length {
    cells: usize,
    line: u64,
}

pub(super) struct Shape {
    file: Location,
    /// What sets the number of cells, for messages.
    model: &'static str,
    separator: u8,
    /// The header's cells up to its last name.
    named: usize,
    /// The header's cells, with the empty ones at its end.
    width: usize,
    /// The first of the shortest rows so far, and of the longest.
    extremes: Option<[Length; 2]>,
    /// A header in a comment may just fail to name the last column.
    may_have_row_names: bool,
    /// The names in front of the rows, as R and pandas write them, and the first row's line.
    row_names: Option<(NameList, u64)>,
}

impl Shape {
    pub(super) fn new(header: &Header, file: Location) -> Self {
        Self {
            file,
            model: if header.is_in_file {
                "the header"
            } else {
                "the first row"
            },
            separator: header.splitter.separator(),
            named: header.names.len(),
            width: header.width,
            extremes: None,
            may_have_row_names: header.width == header.names.len()
                && header.comments == Comments::None,
            row_names: None,
        }
    }

    /// Checks a row, and takes off its name if the rows have names.
    pub(super) fn fit(&mut self, row: &mut Record, line: u64) -> Result<(), Error> {
        let has_name = row.len() == self.width + 1 && row.filled_len() == self.named + 1;
        if has_name && self.extremes.is_none() && self.may_have_row_names {
            self.row_names = Some((NameList::default(), line));
        }
        if let Some((names, _)) = &mut self.row_names {
            let known = names.len();
            if !has_name {
                return Err(self.no_row_names(&format!("line {line} has no such extra cell")));
            } else if names.intern(row.cell(0))? as usize != known {
                let name = quote(row.cell(0));
                return Err(self.no_row_names(&format!("line {line} starts with {name} again")));
            }
            row.remove_first();
        }

        let length = Length {
            cells: row.len(),
            line,
        };
        // A spreadsheet pads its header for a stray note. Any other extra cell means a shifted row.
        let is_shifted = |position: usize| match row.cell(position) {
            "" => false,
            cell => position >= self.width || starts_like_number(cell),
        };
        if row.len() < self.named || (self.named..row.len()).any(is_shifted) {
            return Err(self.misfit(length));
        }
        let [shortest, longest] = self.extremes.get_or_insert([length; 2]);
        if length.cells < shortest.cells {
            *shortest = length;
        } else if length.cells > longest.cells {
            *longest = length;
        }
        Ok(())
    }

    /// Judges what only all rows together show.
    pub(super) fn finish(&self) -> Result<(), Error> {
        match (&self.row_names, self.extremes) {
            (Some((names, _)), _) if names.len() == 1 && !names.iter().all(is_row_number) => {
                Err(self.no_row_names("it is the only row"))
            }
            // A value that has slipped a column pushes out the last cell, even if that is empty.
            (None, Some([shortest, longest])) if longest.cells > self.width.max(shortest.cells) => {
                Err(self.misfit(longest))
            }
            _ => Ok(()),
        }
    }

    /// Refuses row names that may be the arcs' sources: the rows are then just too long.
    pub(super) fn check_row_names(&self, ends: &Ends) -> Result<(), Error> {
        let Some((names, _)) = &self.row_names else {
            return Ok(());
        };
        let node = |name: &str| ends.names.get(name);
        if let Some(name) = names
            .iter()
            .find(|name| !is_row_number(name) && node(name).is_some())
        {
            return Err(self.no_row_names(&format!("{} is a node", quote(name))));
        }
        let tails = HashSet::<_>::from_iter(ends.arcs.iter().map(|arc| arc[0]));
        let joins_with_names = names
            .iter()
            .filter_map(node)
            .any(|node| tails.contains(&node));
        if joins_with_names && !ends.arcs.iter().any(|arc| tails.contains(&arc[1])) {
            return Err(self.no_row_names("without them, no arc would follow another"));
        }
        let mut steps = names.iter().skip(1).zip(&ends.arcs);
        let is_path = ends.arcs.windows(2).all(|arcs| arcs[0][1] == arcs[1][0]);
        if !is_path && steps.all(|(next, arc)| node(next) == Some(arc[0])) {
            return Err(self.no_row_names("with the second cells they form a path"));
        }
        Ok(())
    }

    fn no_row_names(&self, reason: &str) -> Error {
        let line = self.row_names.as_ref().map_or(0, |(_, line)| *line);
        let error = self.misfit(Length {
            cells: self.width + 1,
            line,
        });
        error.reworded(|misfit| format!("{misfit} (the first cells are not row names: {reason})"))
    }

    fn misfit(&self, row: Length) -> Error {
        let mut message = self.counts(row.cells);
        if self.separator == b',' && row.cells > self.named {
            message += "; put quotes around a name or number that holds a comma";
        }
        Error::malformed(message).at(self.file.on_line(row.line))
    }

    fn counts(&self, found: usize) -> String {
        format!(
            "{} has {} cells, but this row has {found}",
            self.model, self.named
        )
    }
}

fn is_row_number(name: &str) -> bool {
    Number::parse(name).is_some()
}
