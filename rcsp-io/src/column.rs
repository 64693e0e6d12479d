//! One column of the input: a number on each arc, and perhaps amounts and windows at nodes, and amounts at turns.

use std::collections::BTreeMap;

use crate::leads::Leads;
use crate::scalar::{EXACT_FLOATS, Unit};
use crate::spelling::column_key;
use crate::values::{Store, Values};
use crate::vocabulary::{is_among, is_identifier};
use crate::{Error, Location, Number, Precision};

pub(crate) const HOPS: &str = "hops";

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
    pub(crate) infinite: Vec<u32>,
    pub(crate) amounts: BTreeMap<u32, Number>,
    pub(crate) earliest: BTreeMap<u32, Number>,
    pub(crate) latest: BTreeMap<u32, Number>,
    /// By row of the turn table; empty if all are zero.
    pub(crate) turns: Vec<Number>,
    /// Itself and the column that has its numbers on the way back, if there is one.
    pub(crate) pair: Option<Pair>,
    pub(crate) fault: Option<Error>,
    /// A cell such as `1.500`, which becomes a fault once any table shows a decimal comma.
    pub(crate) doubt: Option<Error>,
    pub(crate) first_negative: Option<Location>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Weight,
    /// Numbers that are summed only if asked for by name.
    Identifier,
    /// Mostly words. It is `suspect` if it may be a weight whose numbers were garbled or lost.
    Text {
        suspect: bool,
    },
    /// Nothing but gaps.
    Empty,
    Hops,
    /// A column that only the node or turn table has, with the error to give if no query uses it.
    NotOnArcs(Error),
    /// A column of the node table there, such as a coordinate, that is not meant to be summed.
    DescribesNodes(Location),
    /// The second of a [`Pair`], with the error to give if a query uses it.
    WayBack(Error),
}

/// Two columns that hold one weight, by their positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pair {
    pub(crate) forward: usize,
    pub(crate) backward: usize,
    /// Whether a negative number means that there is no such way, as in pgRouting.
    pub(crate) negative_closes: bool,
}

impl Pair {
    /// A row's two numbers, where it has such a way.
    pub(crate) fn numbers(
        self,
        columns: &[Column],
        row: usize,
        leads: Leads,
    ) -> [Option<Number>; 2] {
        let is_open = |number: &Number| !(self.negative_closes && number.is_negative());
        [
            (self.forward, leads.forward),
            (self.backward, leads.backward),
        ]
        .map(|(column, leads)| leads.then(|| columns[column].value(row))?.filter(is_open))
    }
}

/// What a node can hold for a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NodeField {
    Amount,
    Earliest,
    Latest,
}

/// How the names of a node table's columns end, if they hold windows.
pub(crate) const WINDOW_SUFFIXES: [(&str, NodeField); 2] = [
    ("_earliest", NodeField::Earliest),
    ("_latest", NodeField::Latest),
];

/// Whether a column of this name holds one end of the windows.
pub(crate) fn is_window(name: &str) -> bool {
    let key = column_key(name);
    WINDOW_SUFFIXES
        .iter()
        .any(|(suffix, _)| key.ends_with(suffix))
}

impl Column {
    pub(crate) fn new(name: impl Into<String>) -> Self {
        let name = name.into();
        let key = column_key(&name);
        let identifies = is_identifier(&name) || is_among(&key, "key index");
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
            turns: Vec::new(),
            pair: None,
            fault: None,
            doubt: None,
            first_negative: None,
        }
    }

    pub(crate) fn rename(&mut self, name: &str) {
        let Self {
            name, key, role, ..
        } = Self::new(name);
        (self.name, self.key, self.role) = (name, key, role);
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

    pub(crate) fn is(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }

    /// The size, in the column's unit, below which floats check a bound on totals of so many `terms` exactly.
    pub(crate) fn exact_in_floats_below(&self, terms: usize) -> f64 {
        let mut others = (self.amounts.values().chain(self.earliest.values())).chain(&self.turns);
        let has_whole_units = match self.arcs.store() {
            Store::Float(values) => {
                values.iter().all(|value| value.fract() == 0.0)
                    && others.all(|number| number.decimals() == 0)
                    && self.pair.is_none()
            }
            _ if !self.is_long(terms) => return f64::INFINITY,
            _ => true,
        };
        // A total that only grows is exact until it has passed the bound.
        match has_whole_units && self.first_negative.is_none() {
            true => EXACT_FLOATS as f64,
            false => 0.0,
        }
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

    /// `lines` are those of the amounts in `file`.
    pub(crate) fn set_at_turns(&mut self, amounts: Vec<Number>, file: &Location, lines: &[u64]) {
        for (&amount, &line) in amounts.iter().zip(lines) {
            self.note_sign(amount, file, line);
            self.arcs.make_room(amount);
        }
        self.turns = amounts;
    }

    /// Lets the unit hold all that nodes and turns add to a total.
    pub(crate) fn make_room_off_arcs(&mut self) {
        for &term in (self.amounts.values().chain(self.earliest.values())).chain(&self.turns) {
            self.arcs.make_room(term);
        }
    }

    /// Whether floats would round a total of so many `terms`.
    pub(crate) fn is_long(&self, terms: usize) -> bool {
        (self.largest_total(terms)).is_none_or(|total| total >= EXACT_FLOATS)
    }

    fn note_sign(&mut self, number: Number, file: &Location, line: u64) {
        if number.is_negative() && self.first_negative.is_none() {
            self.first_negative = Some(file.on_line(line));
        }
    }

    /// What no total of so many `terms` and one amount for each node exceeds, scaled; `None` if that overflows.
    pub(crate) fn largest_total(&self, terms: usize) -> Option<i128> {
        let terms = terms + self.amounts.len() + 1;
        self.arcs.largest().checked_mul(terms as i128)
    }

    /// The narrowest type for the totals of paths of up to so many `terms`, beside one amount for each node.
    pub(crate) fn precision(&self, terms: usize) -> Precision {
        let Unit::Scaled(scale) = self.arcs.unit() else {
            return Precision::F64;
        };
        match self.largest_total(terms) {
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

    /// Whether the column has no fault, and is not an identifier such as `id` or `edge_id`, a coordinate of the nodes,
    /// or the way back of another column.
    pub fn is_weight(&self) -> bool {
        self.fault.is_none()
            && !matches!(
                self.role,
                Role::Identifier | Role::DescribesNodes(_) | Role::WayBack(_)
            )
    }

    /// Whether the column holds another's numbers for the way back, as pgRouting's `reverse_cost` does.
    pub fn is_way_back(&self) -> bool {
        matches!(self.role, Role::WayBack(_))
    }

    /// Whether the column holds mostly text or nothing, as opposed to numbers with a few faults.
    pub fn is_text(&self) -> bool {
        matches!(self.role, Role::Text { .. } | Role::Empty)
    }

    /// Whether the numbers fit 128-bit integers at one scale. If not, they are kept as floats.
    pub fn is_exact(&self) -> bool {
        self.arcs.unit() != Unit::Float
    }

    /// Whether any node has an amount in this column.
    pub fn has_node_amounts(&self) -> bool {
        !self.amounts.is_empty()
    }

    /// Whether any turn has an amount in this column.
    pub fn has_turn_amounts(&self) -> bool {
        !self.turns.is_empty()
    }

    /// Whether any node has a window on this column.
    pub fn has_windows(&self) -> bool {
        !self.earliest.is_empty() || !self.latest.is_empty()
    }

    /// Where the first negative number on an arc, node or turn was read.
    pub fn first_negative(&self) -> Option<&Location> {
        self.first_negative.as_ref()
    }
}

/// Whether the column can be `inf` on any edge.
pub fn may_close(column: &Column) -> bool {
    column.pair.is_some() || !column.infinite.is_empty()
}

/// The column, if it can serve as a cost or resource.
pub fn usable(column: &Column) -> Result<&Column, Error> {
    match (&column.role, &column.fault) {
        (Role::WayBack(error), _) | (_, Some(error)) => Err(error.clone()),
        _ => Ok(column),
    }
}

/// Whether only nodes or turns have the column, so that every selection must use it.
pub fn is_off_arcs(column: &Column) -> bool {
    matches!(column.role, Role::NotOnArcs(_))
}

/// Whether the column's numbers are held as integers without a scale.
pub fn is_whole(column: &Column) -> bool {
    column.arcs.unit() == Unit::Scaled(0)
}
