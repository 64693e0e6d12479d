//! Splits lines into cells.
//!
//! The csv crate's own reader takes a quote after a space for text, and an unclosed quote for the
//! rest of the file. Its core, driven one cell at a time, lets both be handled.

use csv_core::{ReadFieldResult, ReaderBuilder};

use crate::error::quote;
use crate::spelling::trim;
use crate::text::Text;
use crate::{Error, limits};

/// The cells of one row.
#[derive(Default)]
pub(super) struct Record {
    text: String,
    ends: Vec<usize>,
    /// Where the first cell starts.
    start: usize,
}

impl Record {
    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
        self.start = 0;
    }

    pub(super) fn remove_first(&mut self) {
        self.start = self.ends.remove(0);
    }

    /// The number of cells up to the last that is not empty.
    pub(super) fn filled_len(&self) -> usize {
        let last = (0..self.len()).rfind(|&position| !self.cell(position).is_empty());
        last.map_or(0, |last| last + 1)
    }

    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    /// A cell without its quotes and padding.
    pub(super) fn cell(&self, position: usize) -> &str {
        let start = position
            .checked_sub(1)
            .map_or(self.start, |before| self.ends[before]);
        trim(&self.text[start..self.ends[position]])
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|position| self.cell(position))
    }
}

pub(super) struct Splitter {
    reader: csv_core::Reader,
    separator: u8,
    in_quotes: bool,
    scratch: Vec<u8>,
}

impl Splitter {
    pub(super) fn new(separator: u8) -> Self {
        Self {
            reader: ReaderBuilder::new().delimiter(separator).build(),
            separator,
            in_quotes: false,
            scratch: Vec::new(),
        }
    }

    /// Forgets an open quote.
    pub(super) fn reset(&mut self) {
        self.reader.reset();
        self.in_quotes = false;
    }

    pub(super) fn separator(&self) -> u8 {
        self.separator
    }

    /// The cells of a line that is a row by itself.
    pub(super) fn split(&mut self, line: &str) -> Option<Record> {
        let mut record = Record::default();
        let is_complete = self.feed(line, &mut record);
        self.reset();
        is_complete.ok()?.then_some(record)
    }

    /// How many cells a line would have if quotes meant nothing.
    pub(super) fn count_unquoted(&self, line: &str) -> usize {
        match self.separator {
            b' ' => line.split_whitespace().count(),
            separator => line.split(char::from(separator)).count(),
        }
    }

    /// Completes a row whose first line, the last one read, ended inside quotes. Tells whether one
    /// of the further lines would have at least `width` cells without quotes.
    pub(super) fn feed_rest(
        &mut self,
        text: &mut Text,
        record: &mut Record,
        width: usize,
    ) -> Result<bool, Error> {
        let (start, mut has_row) = (text.location(), false);
        while let Some((number, line)) = text.next_line()? {
            if let Some(rest) = self.text_after_closing_quote(line) {
                let message = format!(
                    "a quote opens in this row, and the next one is on line {number}, before {}; \
                     close the first, or remove it",
                    quote(rest)
                );
                return Err(Error::malformed(message).at(start));
            }
            has_row |= self.count_unquoted(line) >= width;
            if (self.feed(line, record)).map_err(|error| error.at(start.clone()))? {
                return Ok(has_row);
            }
        }
        Err(Error::truncated("a quote opens in this row and is never closed").at(start))
    }

    /// In a line that starts inside quotes, what follows the closing quote if the cell does not end
    /// there. That quote was meant to open a cell, so the earlier one is a stray.
    fn text_after_closing_quote<'a>(&self, line: &'a str) -> Option<&'a str> {
        let mut rest = line.split_once('"')?.1;
        while let Some(after_pair) = rest.strip_prefix('"') {
            rest = after_pair.split_once('"')?.1;
        }
        let separator = char::from(self.separator);
        let rest = rest.trim_start_matches(|c: char| c.is_whitespace() && c != separator);
        (!rest.is_empty() && !rest.starts_with(separator)).then(|| rest.trim_end())
    }

    /// Adds a line's cells to `record`, and tells whether the row ends with this line. The line
    /// ends in `\n`, and is not blank if it starts a row.
    pub(super) fn feed(&mut self, line: &str, record: &mut Record) -> Result<bool, Error> {
        limits::check(
            record.text.len() + line.len() - 1,
            limits::LINE_BYTES,
            "bytes in one row",
        )?;
        // Where spaces separate cells, tabs do too, and neither marks an empty cell at the end.
        let spaced = (self.separator == b' ').then(|| line.trim_end().replace('\t', " ") + "\n");
        let line = spaced.as_deref().unwrap_or(line);
        self.scratch.resize(self.scratch.len().max(line.len()), 0);
        let mut rest = line.as_bytes();
        let (before, mut written) = (record.text.len(), 0);
        let complete = loop {
            while let [space @ (b' ' | b'\t'), after @ ..] = rest
                && !self.in_quotes
                && (*space == b' ' || self.separator != b'\t')
            {
                rest = after;
            }
            let (result, read, wrote) = self.reader.read_field(rest, &mut self.scratch[written..]);
            (rest, written) = (&rest[read..], written + wrote);
            self.in_quotes = !matches!(result, ReadFieldResult::Field { .. });
            let ReadFieldResult::Field { record_end } = result else {
                break false;
            };
            // Spreadsheets pad rows with empty cells, up to 16,384 of them.
            if record.len() < limits::COLUMNS || wrote > 0 {
                record.ends.push(before + written);
                limits::check(record.len(), limits::COLUMNS, "columns")?;
            }
            if record_end {
                break true;
            }
        };
        // Only ASCII bytes were taken out, so nothing is lost here.
        record
            .text
            .push_str(&String::from_utf8_lossy(&self.scratch[..written]));
        Ok(complete)
    }
}
