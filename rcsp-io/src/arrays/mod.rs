//! A dataset from numbers in memory, for rcsp's own front ends. This is not public API.

#![allow(missing_docs, reason = "not public API")]

use std::collections::HashMap;

use petgraph::graph::NodeIndex;

use crate::column::{HOPS, NodeField, Role};
use crate::error::quote;
use crate::names::{NameList, Names};
use crate::turns::Turns;
use crate::values::{Store, Values};
use crate::{Column, Dataset, Error, ErrorKind, Format, Location, Number, Precision, limits};

/// Below this, every integer is a float, and so sums of integers are exact among floats.
pub const EXACT_FLOATS: i128 = 1 << f64::MANTISSA_DIGITS;

/// A network whose nodes go by their positions, from 0.
#[derive(Debug)]
pub struct Arrays {
    pub node_count: usize,
    pub ends: Vec<[u32; 2]>,
    pub is_undirected: bool,
    pub columns: Vec<ColumnArrays>,
    /// No two are the same.
    pub turns: Option<Vec<[u32; 3]>>,
}

#[derive(Debug)]
pub struct ColumnArrays {
    pub name: String,
    pub on_arcs: OnArcs,
    /// By node: the amounts, and the two ends of the windows.
    pub at_nodes: [Vec<(u32, Number)>; 3],
    /// One for each turn, or none.
    pub at_turns: Vec<Number>,
    /// Whether its numbers are floats, to be added as such. Otherwise each stands for its decimal.
    pub is_binary: bool,
}

/// One number for each arc.
#[derive(Debug)]
pub enum OnArcs {
    Integers(Vec<i64>),
    Floats(Vec<f64>),
    Numbers(Vec<Number>),
}

/// Where a number stands, by position.
#[derive(Clone, Copy, Debug)]
pub enum Place {
    Arc(usize),
    Node(usize),
    Turn(usize),
}

/// Says in the caller's words where a place is.
pub type Describe<'a> = &'a dyn Fn(Place) -> String;

impl Dataset {
    /// Binary columns are held as floats, unless they are whole, or another column has integers whose sums floats would
    /// round. Then they are held as decimals, since a network has one type of number.
    #[doc(hidden)]
    pub fn from_arrays(arrays: Arrays, describe: Describe<'_>) -> Result<Self, Error> {
        let names = Names::Numbered(arrays.node_count);
        let mut dataset = Dataset::new(Format::Csv, names, arrays.ends, Vec::new());
        limits::check(dataset.node_count(), limits::NODES, "nodes")?;
        limits::check(dataset.arc_count(), limits::ARCS, "arcs")?;
        limits::check(arrays.columns.len(), limits::COLUMNS, "columns")?;
        let is_no_node = |&node: &u32| node as usize >= arrays.node_count;
        if let Some(arc) = dataset
            .ends
            .iter()
            .position(|ends| ends.iter().any(is_no_node))
        {
            return Err(Error::malformed("an end is no node").at(at(Place::Arc(arc), describe)));
        }
        if arrays.is_undirected {
            let arcs = (0..)
                .zip(&dataset.ends)
                .filter(|(_, [tail, head])| tail != head);
            dataset.two_way = arcs.map(|(position, _)| position).collect();
        }
        if let Some(turns) = arrays.turns {
            dataset.turns = Some(dataset.turns_of(&turns, &arrays.columns, describe)?);
        }
        for column in &arrays.columns {
            column.check(&dataset, describe)?;
        }
        dataset.columns = dataset.columns_of(&arrays.columns, describe)?;
        if dataset.find_column(HOPS).is_none() {
            dataset.columns.push(Column::hops());
        }
        Ok(dataset)
    }

    /// A copy whose nodes have these names.
    #[doc(hidden)]
    pub fn with_names(&self, names: &[String]) -> Result<Self, Error> {
        let mut list = NameList::default();
        for (position, name) in (0..).zip(names) {
            if list.intern(name)? != position {
                let message = format!("two nodes have the name {}", quote(name));
                return Err(Error::new(ErrorKind::Duplicate, message));
            }
        }
        if list.len() != self.node_count() {
            return Err(Error::malformed("there must be one name for each node"));
        }
        let mut named = self.clone();
        named.names = Names::Listed(list);
        Ok(named)
    }

    fn turns_of(
        &self,
        turns: &[[u32; 3]],
        columns: &[ColumnArrays],
        describe: Describe<'_>,
    ) -> Result<Turns, Error> {
        let (has_arc, mut rows) = (self.arc_finder(), HashMap::with_capacity(turns.len()));
        for (row, turn) in turns.iter().enumerate() {
            let [from, via, to] = turn.map(NodeIndex::from);
            if !(has_arc([from, via]) && has_arc([via, to])) {
                return Err(Error::malformed("no two arcs form this turn")
                    .at(at(Place::Turn(row), describe)));
            }
            rows.insert([from, via, to], row as u32);
        }
        let is_forbidden = |row| {
            columns
                .iter()
                .any(|column| column.at_turns.get(row) == Some(&Number::INFINITY))
        };
        Ok(Turns {
            rows,
            is_forbidden: (0..turns.len()).map(is_forbidden).collect(),
        })
    }

    fn columns_of(
        &self,
        given: &[ColumnArrays],
        describe: Describe<'_>,
    ) -> Result<Vec<Column>, Error> {
        let terms = self.most_terms(
            self.arc_count() + self.undirected_count(),
            self.turns.is_some(),
        );
        let build =
            |given: &ColumnArrays, as_floats| given.build(as_floats, self.turns.as_ref(), describe);
        let mut columns = Vec::from_iter(
            given
                .iter()
                .map(|given| build(given, given.is_binary && !given.is_whole())),
        );
        let is_long = |column: &Column| {
            column
                .largest_total(terms)
                .is_none_or(|total| total >= EXACT_FLOATS)
        };
        let long = given
            .iter()
            .zip(&columns)
            .find(|(given, column)| !given.is_binary && is_long(column));
        let long = long.map(|(given, _)| quote(&given.name));
        for (position, given) in given.iter().enumerate() {
            if let Some(twin) = columns[..position]
                .iter()
                .find(|other| other.key == columns[position].key)
            {
                let message = format!(
                    "{} and {} differ only in spelling; rename one",
                    quote(twin.name()),
                    quote(&given.name)
                );
                return Err(Error::new(ErrorKind::Duplicate, message));
            }
            let reason = match &long {
                _ if !given.is_binary => String::new(),
                Some(long) => {
                    format!(", and the sums of {long} are too large to share a search with floats")
                }
                None => continue,
            };
            if given.is_binary {
                columns[position] = build(given, false);
            }
            if columns[position].precision(terms) == Precision::F64 {
                let message = format!(
                    "{} needs more than 38 digits to be exact{reason}",
                    quote(&given.name)
                );
                return Err(Error::new(ErrorKind::Precision, message));
            }
        }
        Ok(columns)
    }
}

fn at(place: Place, describe: Describe<'_>) -> Location {
    Location::whole(&describe(place))
}

impl OnArcs {
    fn len(&self) -> usize {
        match self {
            Self::Integers(values) => values.len(),
            Self::Floats(values) => values.len(),
            Self::Numbers(values) => values.len(),
        }
    }

    /// The first arc whose number, roughly, is such.
    fn position(&self, is_such: impl Fn(f64) -> bool) -> Option<usize> {
        match self {
            Self::Integers(values) => values.iter().position(|&value| is_such(value as f64)),
            Self::Floats(values) => values.iter().position(|&value| is_such(value)),
            Self::Numbers(values) => values.iter().position(|value| is_such(value.to_f64())),
        }
    }
}

fn is_whole(value: f64) -> bool {
    value.is_infinite() || (value.fract() == 0.0 && value.abs() < EXACT_FLOATS as f64)
}

impl ColumnArrays {
    fn check(&self, dataset: &Dataset, describe: Describe<'_>) -> Result<(), Error> {
        let refuse = |place, what: &str| {
            let message = format!("{} {what}", quote(&self.name));
            Err(Error::new(ErrorKind::NotANumber, message).at(at(place, describe)))
        };
        let (values, arcs) = (self.on_arcs.len(), dataset.arc_count());
        if values != arcs {
            return Err(Error::malformed(format!(
                "{} has {values} values for {arcs} arcs",
                quote(&self.name)
            )));
        }
        let [amounts, earliest, latest] = &self.at_nodes;
        let (below_all, latest) = (
            Number::INFINITY.negated(),
            HashMap::<_, _>::from_iter(latest.iter().copied()),
        );
        let is_empty = |&&(node, start): &&(u32, Number)| {
            start == Number::INFINITY || latest.get(&node).is_some_and(|&end| start > end)
        };
        let never = latest
            .iter()
            .find(|&(_, &end)| end == below_all)
            .map(|(&node, _)| node);
        if let Some(arc) = self.on_arcs.position(f64::is_nan) {
            refuse(Place::Arc(arc), "is NaN")
        } else if let Some(arc) = self.on_arcs.position(|value| value == f64::NEG_INFINITY) {
            refuse(Place::Arc(arc), "is -inf")
        } else if let Some(turn) = self.at_turns.iter().position(|&amount| amount == below_all) {
            refuse(Place::Turn(turn), "is -inf")
        } else if let Some(&(node, _)) = amounts.iter().find(|(_, amount)| !amount.is_finite()) {
            refuse(Place::Node(node as usize), "is not finite")
        } else if let Some(node) = earliest
            .iter()
            .find(is_empty)
            .map(|&(node, _)| node)
            .or(never)
        {
            refuse(
                Place::Node(node as usize),
                "has a window that closes before it opens",
            )
        } else {
            Ok(())
        }
    }

    /// Whether all that is added up is an integer, which is faster to search on and gives the same sums.
    fn is_whole(&self) -> bool {
        let at_nodes = self.at_nodes[..2]
            .iter()
            .flatten()
            .map(|(_, number)| number);
        self.on_arcs.position(|value| !is_whole(value)).is_none()
            && at_nodes
                .chain(&self.at_turns)
                .all(|number| is_whole(number.to_f64()))
    }

    fn build(&self, as_floats: bool, turns: Option<&Turns>, describe: Describe<'_>) -> Column {
        let (mut column, nowhere) = (Column::new(&self.name), &Location::whole(""));
        column.role = Role::Weight;
        self.fill_arcs(&mut column, as_floats, nowhere);
        let fields = [NodeField::Amount, NodeField::Earliest, NodeField::Latest];
        for (field, numbers) in fields.into_iter().zip(&self.at_nodes) {
            for &(node, number) in numbers.iter().filter(|(_, number)| number.is_finite()) {
                column.set_at_node(node, field, number, (nowhere, 0));
            }
        }
        let is_forbidden = turns.map_or(&[][..], |turns| &turns.is_forbidden);
        let amount = |(&amount, &is_forbidden)| {
            if is_forbidden {
                Number::default()
            } else {
                amount
            }
        };
        let amounts = Vec::from_iter(self.at_turns.iter().zip(is_forbidden).map(amount));
        if amounts.iter().any(|&amount| amount != Number::default()) {
            column.set_at_turns(amounts, nowhere, &vec![0; is_forbidden.len()]);
        }
        let at_node = || {
            column
                .amounts
                .iter()
                .find(|(_, amount)| amount.is_negative())
        };
        let negative = (self.on_arcs.position(|value| value < 0.0).map(Place::Arc))
            .or_else(|| at_node().map(|(&node, _)| Place::Node(node as usize)))
            .or_else(|| {
                column
                    .turns
                    .iter()
                    .position(|amount| amount.is_negative())
                    .map(Place::Turn)
            });
        column.first_negative = negative.map(|place| at(place, describe));
        column
    }

    fn fill_arcs(&self, column: &mut Column, as_floats: bool, nowhere: &Location) {
        let whole = |store| Values::default().refilled(store, 0).unwrap_or_default();
        match &self.on_arcs {
            OnArcs::Integers(values) => {
                let narrow = values
                    .iter()
                    .map(|&value| i32::try_from(value))
                    .collect::<Result<_, _>>();
                column.arcs =
                    whole(narrow.map_or_else(|_| Store::Medium(values.clone()), Store::Narrow));
            }
            OnArcs::Floats(values) if as_floats => {
                let infinite = (0..).zip(values).filter(|(_, value)| value.is_infinite());
                column.infinite = infinite.map(|(position, _)| position).collect();
                let finite = values
                    .iter()
                    .map(|&value| if value.is_finite() { value } else { 0.0 });
                column.arcs = whole(Store::Float(finite.collect()));
            }
            OnArcs::Floats(values) => {
                let numbers = values
                    .iter()
                    .map(|&value| Number::from_float(value).unwrap_or_default());
                numbers.for_each(|number| column.push(number, nowhere, 0));
            }
            OnArcs::Numbers(values) => values
                .iter()
                .for_each(|&number| column.push(number, nowhere, 0)),
        }
        if as_floats {
            column.arcs.turn_to_floats();
        }
    }
}
