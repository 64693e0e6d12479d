//! A copy of a dataset with new numbers on some arcs, for rcsp's own front ends. This is not public API.

use std::collections::BTreeSet;

use crate::arrays::too_many_digits;
use crate::column::{Role, is_whole, usable};
use crate::error::quote;
use crate::scalar::EXACT_FLOATS;
use crate::{Column, Dataset, Error, ErrorKind, Location, Number, Precision};

/// The dataset in which the arcs at some positions have new numbers in the column `name`, on both ways.
///
/// `has_floats` tells of each column whether its numbers are floats, to be added as such. They are held as
/// [`from_arrays`](crate::arrays::from_arrays) would hold them.
pub fn updated(
    dataset: &Dataset,
    name: &str,
    values: &[(u32, Number)],
    has_floats: &[bool],
) -> Result<Dataset, Error> {
    let column = usable(dataset.column(name)?)?;
    check(dataset, column, values)?;
    let at = dataset.find_column(name).unwrap_or_default();
    let mut new = dataset.clone();
    new.index = None;
    new.set_on_both_ways(at, values);
    new.choose_numbers(at, column.is_exact(), has_floats)?;
    Ok(new)
}

fn check(dataset: &Dataset, column: &Column, values: &[(u32, Number)]) -> Result<(), Error> {
    let refuse = |why: &str| {
        let message = format!("{} {why}", quote(column.name()));
        Err(Error::new(ErrorKind::NotANumber, message))
    };
    if column.role == Role::Hops {
        return refuse("is 1 on every arc, and cannot be changed");
    }
    for &(position, number) in values {
        if position as usize >= dataset.arc_count() {
            return Err(dataset.unknown_position(&position.to_string()));
        } else if number.is_negative() && !number.is_finite() {
            return refuse("cannot be -inf");
        } else if number.is_negative() && column.pair.is_some_and(|pair| pair.negative_closes) {
            return refuse("cannot be negative, which in this table means no arc; inf closes one");
        }
    }
    Ok(())
}

impl Dataset {
    fn set_on_both_ways(&mut self, at: usize, values: &[(u32, Number)]) {
        let (arcs, pair) = (self.arc_count(), self.columns[at].pair);
        let negative_closes = pair.is_some_and(|pair| pair.negative_closes);
        self.columns[at].set_on_arcs(values, arcs, negative_closes);
        if let Some(pair) = pair {
            self.columns[pair.backward].set_on_arcs(values, arcs, negative_closes);
            self.join(pair);
        }
    }

    /// Decides again between floats and decimals, after the column at `changed` has been given new numbers.
    fn choose_numbers(
        &mut self,
        changed: usize,
        was_exact: bool,
        has_floats: &[bool],
    ) -> Result<(), Error> {
        let ways = 1 + usize::from(self.ways.is_some() || self.undirected_count() > 0);
        let terms = self.most_terms(self.arc_count() * ways, self.turns.is_some());
        let fits_floats = |column: &Column| {
            let largest = || column.arcs.unit().number(column.arcs.largest()).to_f64();
            !column.is_exact() || largest() < EXACT_FLOATS as f64
        };
        let columns = || self.columns.iter().zip(has_floats);
        let is_binary = Vec::from_iter(columns().map(|(column, &has)| has && fits_floats(column)));
        let long = self
            .columns
            .iter()
            .zip(&is_binary)
            .find(|&(column, &is_binary)| {
                !is_binary && column.is_exact() && column.is_weight() && column.is_long(terms)
            });
        let long = long.map(|(column, _)| quote(column.name()));
        for (at, is_binary) in is_binary.into_iter().enumerate() {
            let column = &mut self.columns[at];
            if is_binary && long.is_none() {
                if at == changed && !is_whole(column) {
                    column.arcs.turn_to_floats();
                }
                continue;
            } else if is_binary && !column.is_exact() {
                column.turn_to_decimals();
                column.pair.into_iter().for_each(|pair| self.join(pair));
            }
            let (column, must_be_exact) =
                (&self.columns[at], is_binary || (at == changed && was_exact));
            if must_be_exact && column.precision(terms) == Precision::F64 {
                return Err(too_many_digits(
                    column.name(),
                    long.as_ref().filter(|_| is_binary),
                ));
            }
        }
        Ok(())
    }
}

impl Column {
    /// If `negative_closes`, a negative number stands for a way that the row lacks, and stays.
    fn set_on_arcs(&mut self, values: &[(u32, Number)], arcs: usize, negative_closes: bool) {
        self.arcs.store_up_to(arcs);
        let mut infinite = BTreeSet::from_iter(self.infinite.iter().copied());
        let mut has_other_signs = false;
        for &(position, number) in values {
            let was_negative = self.arcs.number(position as usize).is_negative();
            if was_negative && negative_closes {
                continue;
            }
            has_other_signs |= was_negative != number.is_negative();
            let finite = Some(number).filter(|number| number.is_finite());
            self.arcs.set(position as usize, finite.unwrap_or_default());
            match finite {
                Some(_) => infinite.remove(&position),
                None => infinite.insert(position),
            };
        }
        self.infinite = infinite.into_iter().collect();
        self.arcs.forget_room();
        self.make_room_off_arcs();
        if has_other_signs {
            let on_arc = (0..arcs).find(|&position| self.arcs.number(position).is_negative());
            let mut off_arcs = self.amounts.values().chain(&self.turns);
            self.first_negative = match on_arc {
                Some(position) => Some(Location::whole(&format!("arc {position}"))),
                None if off_arcs.any(|amount| amount.is_negative()) => {
                    Some(Location::whole("a node or turn"))
                }
                None => None,
            };
        }
    }

    fn turn_to_decimals(&mut self) {
        let floats = std::mem::take(&mut self.arcs);
        (0..floats.len()).for_each(|position| self.arcs.push(floats.number(position)));
        self.make_room_off_arcs();
    }
}
