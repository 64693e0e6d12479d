//! One column of the input: a number on each arc, and perhaps amounts and windows at nodes.

use std::collections::BTreeMap;

use crate::error::quote;
use crate::notation::Notation;
use crate::scalar::Unit;
use crate::spelling::column_key;
use crate::values::Values;
use crate::{DecimalMark, Error, ErrorKind, Location, Number, Precision};

pub(crate) const HOPS: &str = "hops";

/// Names of columns whose numbers tell arcs apart and weigh nothing.
const IDENTIFIERS: [&str; 7] = ["id", "key", "index", "osmid", "fid", "gid", "objectid"];

/// A named column of a [`Dataset`](crate::Dataset).
///
/// A column with text or gaps has a [`fault`](Self::fault), which is an error only if it is used.
#[derive(Clone, Debug)]
pub struct Column {
    name: String,
    pub(crate) key: String,
    pub(crate) role: Role,
    /// Zero stands in for `inf`.
    pub(crate) arcs: Values,
    /// The positions of the arcs that hold `inf`, in ascending order.
    infinite: Vec<u32>,
    pub(crate) amounts: BTreeMap<u32, Number>,
    pub(crate) earliest: BTreeMap<u32, Number>,
    pub(crate) latest: BTreeMap<u32, Number>,
    fault: Option<Error>,
    first_negative: Option<Location>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Weight,
    Identifier,
    /// Mostly words. It is `suspect` if it may be a weight whose numbers were garbled or lost.
    Text {
        suspect: bool,
    },
    Hops,
    /// A column that only the node table has, with the error to give if no query uses it.
    NodesOnly(Error),
}

/// What a node can hold for a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NodeField {
    Amount,
    Earliest,
    Latest,
}

impl Column {
    pub(crate) fn new(name: impl Into<String>) -> Self {
        let name = name.into();
        let key = column_key(&name);
        let identifies = IDENTIFIERS.contains(&key.as_str()) || key.ends_with("_id");
        Self {
            name,
            key,
            role: if identifies {
                Role::Identifier
            } else {
                Role::Weight
            },
            arcs: Values::default(),
            infinite: Vec::new(),
            amounts: BTreeMap::new(),
            earliest: BTreeMap::new(),
            latest: BTreeMap::new(),
            fault: None,
            first_negative: None,
        }
    }

    pub(crate) fn hops() -> Self {
        Self {
            role: Role::Hops,
            arcs: Values::constant(1),
            ..Self::new(HOPS)
        }
    }

    /// Adds the next arc's number.
    pub(crate) fn push(&mut self, number: Number, file: &Location, line: u64) {
        self.note_sign(number, file, line);
        if number.is_finite() {
            self.arcs.push(number);
        } else {
            self.infinite.push(self.arcs.len() as u32);
            self.arcs.push(Number::default());
        }
    }

    pub(crate) fn has_infinities(&self) -> bool {
        !self.infinite.is_empty()
    }

    pub(crate) fn set_at_node(
        &mut self,
        node: u32,
        field: NodeField,
        number: Number,
        at: (&Location, u64),
    ) {
        match field {
            NodeField::Amount if number == Number::default() => self.amounts.remove(&node),
            NodeField::Amount => {
                self.note_sign(number, at.0, at.1);
                self.arcs.make_room(number);
                self.amounts.insert(node, number)
            }
            NodeField::Earliest => {
                self.arcs.make_room(number);
                self.earliest.insert(node, number)
            }
            // Like a limit, this is rounded down and is never part of a total.
            NodeField::Latest => self.latest.insert(node, number),
        };
    }

    fn note_sign(&mut self, number: Number, file: &Location, line: u64) {
        if number.is_negative() && self.first_negative.is_none() {
            self.first_negative = Some(file.on_line(line));
        }
    }

    /// The narrowest type for the totals of paths that repeat no node.
    pub(crate) fn precision(&self, arcs: usize, nodes: usize) -> Precision {
        let Unit::Scaled(scale) = self.arcs.unit() else {
            return Precision::F64;
        };
        let terms = arcs.min(nodes) + self.amounts.len() + 1;
        match self.arcs.largest().checked_mul(terms as i128) {
            Some(total) if total < i64::MAX.into() => Precision::I64,
            // Integers stay exact, and overflow only if an answer does. Decimals that are this
            // large only through their scale are better served by floats than by an error.
            None if scale > 0 => Precision::F64,
            _ => Precision::I128,
        }
    }

    /// The name as the file spells it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number on the arc at `position` in the input; `None` if the column has a fault.
    ///
    /// It is infinite where the arc is closed. Past the last arc the value is unspecified.
    pub fn value(&self, position: usize) -> Option<Number> {
        let number = || match self.infinite.binary_search(&(position as u32)) {
            Ok(_) => Number::INFINITY,
            Err(_) => self.arcs.number(position),
        };
        self.fault.is_none().then(number)
    }

    /// Why the column cannot serve as a cost or resource: its first cell that is not a number.
    pub fn fault(&self) -> Option<&Error> {
        self.fault.as_ref()
    }

    /// Whether the column has no fault, and is not an identifier such as `id` or `edge_id`.
    pub fn is_weight(&self) -> bool {
        self.fault.is_none() && self.role != Role::Identifier
    }

    /// Whether the column holds mostly text or nothing, as opposed to numbers with a few faults.
    pub fn is_text(&self) -> bool {
        matches!(self.role, Role::Text { .. })
    }

    /// Whether the numbers fit 128-bit integers at one scale. If not, they are kept as floats.
    pub fn is_exact(&self) -> bool {
        self.arcs.unit() != Unit::Float
    }

    /// Whether any node has an amount in this column.
    pub fn has_node_amounts(&self) -> bool {
        !self.amounts.is_empty()
    }

    /// Whether any node has a window on this column.
    pub fn has_windows(&self) -> bool {
        !self.earliest.is_empty() || !self.latest.is_empty()
    }

    /// Where the first negative number on an arc or node was read.
    pub fn first_negative(&self) -> Option<&Location> {
        self.first_negative.as_ref()
    }
}

/// Fills a column from cells that may hold anything.
pub(crate) struct Cells {
    column: Column,
    notation: Notation,
    numbers: usize,
    words: usize,
    has_digits: bool,
}

impl Cells {
    pub(crate) fn new(name: &str, mark: Option<DecimalMark>) -> Self {
        Self {
            column: Column::new(name),
            notation: Notation::new(mark),
            numbers: 0,
            words: 0,
            has_digits: false,
        }
    }

    /// Adds the next arc's cell, which is empty if the arc has none.
    pub(crate) fn push(&mut self, cell: &str, file: &Location, line: u64) {
        let number = self.notation.read(cell, line);
        if number.is_some() || cell.eq_ignore_ascii_case("nan") || is_number_with_unit(cell) {
            self.numbers += 1;
        } else if !cell.is_empty() {
            self.words += 1;
            self.has_digits |= starts_like_number(cell);
        }
        if self.column.fault.is_none() {
            match weight(number, cell, &self.column.name) {
                Ok(number) => self.column.push(number, file, line),
                Err(fault) => {
                    self.column.fault = Some(fault.at(file.on_line(line)));
                    self.column.arcs = Values::default();
                }
            }
        }
    }

    /// The finished columns of one file, and a warning if their points may group thousands.
    pub(crate) fn finish(all: Vec<Self>, file: &Location) -> (Vec<Column>, Option<Error>) {
        let sound = || all.iter().filter(|cells| cells.column.fault.is_none());
        let mark = Notation::shared_mark(sound().map(|cells| &cells.notation));
        let doubt = (sound().filter(|_| mark.is_none()))
            .find_map(|cells| cells.notation.doubt_points(&cells.column.name, file));
        let finish = |cells: Self| {
            let mut column = cells.column;
            if column.fault.is_none() {
                column.fault = cells.notation.check(&column.name, mark, file).err();
            } else if cells.numbers < cells.words.max(1) {
                let suspect = cells.numbers > 0 || cells.has_digits || cells.words == 0;
                column.role = Role::Text { suspect };
            }
            column
        };
        (all.into_iter().map(finish).collect(), doubt)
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
