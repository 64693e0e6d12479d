//! Fills a column from cells that may hold anything.

use crate::column::Role;
use crate::error::quote;
use crate::notation::{Marks, Notation};
use crate::values::Values;
use crate::{Column, DecimalMark, Error, ErrorKind, Location, Number};

pub(crate) struct Cells {
    column: Column,
    notation: Notation,
    numbers: usize,
    words: usize,
    has_digits: bool,
    /// The fault of the first cell that holds a word.
    first_word: Option<Error>,
}

impl Cells {
    pub(crate) fn new(name: &str, mark: Option<DecimalMark>) -> Self {
        Self {
            column: Column::new(name),
            notation: Notation::new(mark),
            numbers: 0,
            words: 0,
            has_digits: false,
            first_word: None,
        }
    }

    pub(crate) fn name(&self) -> &str {
        self.column.name()
    }

    pub(crate) fn rename(&mut self, name: &str) {
        self.column.rename(name);
    }

    pub(crate) fn keep_points(&mut self) {
        self.notation.keeps_points = true;
    }

    /// Adds a number that no path will use.
    pub(crate) fn push_idle(&mut self) {
        if self.column.fault.is_none() {
            self.column.arcs.push(Number::default());
        }
    }

    /// Adds the next arc's cell, which is empty if the arc has none.
    pub(crate) fn push(&mut self, cell: &str, file: &Location, line: u64) {
        let number = self.notation.read(cell, line);
        let located = |fault: Error| fault.at(file.on_line(line));
        if number.is_some() || cell.eq_ignore_ascii_case("nan") || is_number_with_unit(cell) {
            self.numbers += 1;
        } else if !cell.is_empty() {
            self.words += 1;
            self.has_digits |= starts_like_number(cell);
            if self.first_word.is_none() {
                self.first_word = weight(None, cell, self.name()).err().map(located);
            }
        }
        if self.column.fault.is_none() {
            match weight(number, cell, self.name()) {
                Ok(number) => self.column.push(number, file, line),
                Err(fault) => {
                    self.column.fault = Some(located(fault));
                    self.column.arcs = Values::default();
                }
            }
        }
    }

    /// The decimal marks that the column has used, if it is one of numbers.
    pub(crate) fn marks(&self, file: &Location) -> Marks {
        match self.column.fault {
            None => self.notation.marks(self.name(), file),
            Some(_) => Marks::default(),
        }
    }

    /// The finished columns of one file, which is a table if it has a `separator`.
    pub(crate) fn finish(all: Vec<Self>, separator: Option<u8>, file: &Location) -> Vec<Column> {
        let marks = Marks::of(all.iter().map(|cells| cells.marks(file)));
        (all.into_iter())
            .map(|cells| cells.into_column(&marks, separator, file))
            .collect()
    }

    fn into_column(self, marks: &Marks, separator: Option<u8>, file: &Location) -> Column {
        let mut column = self.column;
        if column.fault.is_none() {
            column.fault = self
                .notation
                .check(column.name(), marks, separator, file)
                .err();
        } else if self.numbers + self.words == 0 {
            let message = format!("column {} is empty throughout", quote(column.name()));
            column.fault = column.fault.map(|fault| fault.reworded(|_| message));
            column.role = Role::Empty;
        } else if self.numbers < self.words {
            // A gap among words is not a missing number.
            column.fault = self.first_word;
            let suspect = self.numbers > 0 || self.has_digits;
            column.role = Role::Text { suspect };
        }
        column
    }
}

/// Whether the first letter or digit is a digit, as in `12 km` and `$4`.
pub(crate) fn starts_like_number(cell: &str) -> bool {
    cell.chars()
        .find(|c| c.is_alphanumeric())
        .is_some_and(char::is_numeric)
}

fn is_number_with_unit(cell: &str) -> bool {
    let number = cell.trim_matches(|c: char| !c.is_ascii_digit());
    starts_like_number(cell) && number.replace(',', "").parse::<f64>().is_ok()
}

/// Passes on the number that was read from an arc's cell of `column`, if it is finite or `inf`.
pub(crate) fn weight(number: Option<Number>, cell: &str, column: &str) -> Result<Number, Error> {
    match number {
        Some(number) if !number.is_finite() && !number.is_negative() => Ok(number),
        _ => finite(number, cell, column),
    }
}

/// Passes on the number that was read from a cell of `column`, if it is finite.
pub(crate) fn finite(number: Option<Number>, cell: &str, column: &str) -> Result<Number, Error> {
    let cause = match number {
        Some(number) if number.fits_f64() => return Ok(number),
        Some(_) => "is not a finite number",
        None if cell.is_empty() => {
            let message = format!(
                "column {} is empty here; fill in a number, such as 0, or remove the arc",
                quote(column)
            );
            return Err(Error::new(ErrorKind::NotANumber, message));
        }
        None => "is not a number",
    };
    let message = format!("{} in column {} {cause}", quote(cell), quote(column));
    Err(Error::new(ErrorKind::NotANumber, message))
}
