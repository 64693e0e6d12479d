//! One column from numbers in memory.

use std::collections::HashMap;

use super::place::{Describe, Place, at};
use crate::column::{NodeField, Role};
use crate::error::quote;
use crate::number::number_from_float;
use crate::scalar::EXACT_FLOATS;
use crate::turns::Turns;
use crate::values::{Store, Values};
use crate::{Column, Dataset, Error, ErrorKind, Location, Number};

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
    /// Whether only thresholds read it.
    pub is_attribute: bool,
}

/// One number for each arc.
#[derive(Debug)]
pub enum OnArcs {
    Integers(Vec<i64>),
    Floats(Vec<f64>),
    Numbers(Vec<Number>),
}

impl OnArcs {
    pub(super) fn len(&self) -> usize {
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
    pub(super) fn check(&self, dataset: &Dataset, describe: Describe<'_>) -> Result<(), Error> {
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
    pub(super) fn is_whole(&self) -> bool {
        let at_nodes = self.at_nodes[..2]
            .iter()
            .flatten()
            .map(|(_, number)| number);
        self.on_arcs.position(|value| !is_whole(value)).is_none()
            && at_nodes
                .chain(&self.at_turns)
                .all(|number| is_whole(number.to_f64()))
    }

    pub(super) fn build(
        &self,
        as_floats: bool,
        turns: Option<&Turns>,
        describe: Describe<'_>,
    ) -> Column {
        let (mut column, nowhere) = (Column::new(&self.name), &Location::whole(""));
        column.role = if self.is_attribute {
            Role::Identifier
        } else {
            Role::Weight
        };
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
                    .map(|&value| number_from_float(value).unwrap_or_default());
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
