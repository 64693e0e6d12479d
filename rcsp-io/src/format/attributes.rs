//! Columns made of attributes, which each arc may have or lack.

use crate::cells::Cells;
use crate::error::quote;
use crate::{Column, DecimalMark, Error, ErrorKind, Location, limits};

struct Attribute {
    cells: Cells,
    /// How many arcs have their cell. An attribute may be declared after the first arcs.
    filled: usize,
    default: String,
    /// The current arc's value, if it has a `line`.
    value: String,
    line: Option<u64>,
}

pub(super) struct Attributes {
    file: Location,
    mark: Option<DecimalMark>,
    all: Vec<Attribute>,
    arcs: usize,
    first_arc_line: u64,
}

impl Attributes {
    pub(super) fn new(file: Location, mark: Option<DecimalMark>) -> Self {
        Self {
            file,
            mark,
            all: Vec::new(),
            arcs: 0,
            first_arc_line: 0,
        }
    }

    /// The index of the attribute `name`, which is added if it is new.
    pub(super) fn declare(&mut self, name: &str) -> Result<usize, Error> {
        if let Some(known) = self.all.iter().position(|known| known.cells.name() == name) {
            return Ok(known);
        }
        limits::check(self.all.len() + 1, limits::COLUMNS, "edge attributes")?;
        self.all.push(Attribute {
            cells: Cells::new(name, self.mark),
            filled: 0,
            default: String::new(),
            value: String::new(),
            line: None,
        });
        Ok(self.all.len() - 1)
    }

    /// Gives an attribute the name that it turns out to have.
    pub(super) fn rename(&mut self, index: usize, name: &str) -> Result<(), Error> {
        let twin = self.all.iter().position(|known| known.cells.name() == name);
        if twin.is_some_and(|twin| twin != index) {
            let message = format!(
                "two keys have the name {}; declare both above the edges",
                quote(name)
            );
            return Err(Error::new(ErrorKind::Duplicate, message));
        }
        self.all[index].cells.rename(name);
        Ok(())
    }

    /// Has an attribute's points be decimal points, whatever the mark of the tables.
    pub(super) fn keep_points(&mut self, index: usize) {
        self.all[index].cells.keep_points();
    }

    pub(super) fn set_default(&mut self, index: usize, default: &str) {
        // A default is read once for each arc, so a long one would take quadratic time.
        const LONGEST: usize = 100;
        self.all[index].default = match default.char_indices().nth(LONGEST) {
            Some((end, _)) => format!("{}...", &default[..end]),
            None => default.to_owned(),
        };
    }

    /// Gives the current arc a value.
    pub(super) fn set(&mut self, index: usize, value: &str, line: u64) -> Result<(), Error> {
        let attribute = &mut self.all[index];
        value.clone_into(&mut attribute.value);
        if attribute.line.replace(line).is_some() {
            let name = quote(attribute.cells.name());
            let message = format!("the edge has two values for {name}");
            return Err(Error::new(ErrorKind::Duplicate, message));
        }
        Ok(())
    }

    /// Completes the current arc, which starts on `line`.
    pub(super) fn end_arc(&mut self, line: u64) {
        if self.arcs == 0 {
            self.first_arc_line = line;
        }
        self.fill_earlier_arcs();
        self.arcs += 1;
        for attribute in &mut self.all {
            match attribute.line.take() {
                Some(line) => attribute.cells.push(&attribute.value, &self.file, line),
                None => attribute.cells.push(&attribute.default, &self.file, line),
            }
            attribute.filled += 1;
        }
    }

    fn fill_earlier_arcs(&mut self) {
        for attribute in &mut self.all {
            for _ in std::mem::replace(&mut attribute.filled, self.arcs)..self.arcs {
                (attribute.cells).push(&attribute.default, &self.file, self.first_arc_line);
            }
        }
    }

    pub(super) fn finish(mut self) -> Vec<Column> {
        self.fill_earlier_arcs();
        let cells = self.all.into_iter().map(|attribute| attribute.cells);
        Cells::finish(cells.collect(), None, &self.file)
    }
}
