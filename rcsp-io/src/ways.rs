//! Which ways a table's rows lead, and which columns hold the numbers of the way back.

use std::ops::BitAnd;

use crate::column::Role;
use crate::error::quote;
use crate::{Column, Dataset, Error, ErrorKind, Number};

/// The ways that one row leads: from its source to its target, and back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Leads {
    pub(crate) forward: bool,
    pub(crate) backward: bool,
}

impl Leads {
    pub(crate) const NOWHERE: Self = Self::new(false, false);
    pub(crate) const FORWARD: Self = Self::new(true, false);
    pub(crate) const BACKWARD: Self = Self::new(false, true);
    pub(crate) const BOTH: Self = Self::new(true, true);

    pub(crate) const fn new(forward: bool, backward: bool) -> Self {
        Self { forward, backward }
    }
}

impl BitAnd for Leads {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self::new(
            self.forward && other.forward,
            self.backward && other.backward,
        )
    }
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

/// For a table that has pairs of columns, or rows that do not lead forward.
#[derive(Clone, Debug)]
pub(crate) struct Ways {
    /// By row.
    pub(crate) leads: Vec<Leads>,
    /// Whether a row that leads anywhere leads both ways, at the lesser number of each pair.
    pub(crate) undirected: bool,
}

impl Dataset {
    /// Gives each row its ways, less those that a negative cost closes.
    pub(crate) fn set_ways(&mut self, mut leads: Vec<Leads>, pairs: &[Pair]) -> Result<(), Error> {
        if pairs.is_empty() && leads.iter().all(|leads| leads.forward) {
            let rows = (0..).zip(leads).filter(|(_, leads)| leads.backward);
            self.two_way.extend(rows.map(|(row, _)| row));
            return Ok(());
        }
        pairs.iter().for_each(|&pair| self.join(pair));
        let fault = |pair: &Pair| self.columns[pair.forward].fault();
        let (usable, faulty): (Vec<&Pair>, Vec<&Pair>) = (pairs.iter())
            .filter(|pair| pair.negative_closes)
            .partition(|pair| fault(pair).is_none());
        if !usable.is_empty() {
            for (row, leads) in leads.iter_mut().enumerate() {
                let numbers = usable
                    .iter()
                    .map(|pair| pair.numbers(&self.columns, row, *leads));
                *leads = numbers.fold(Leads::NOWHERE, |open, [forward, backward]| {
                    Leads::new(
                        open.forward || forward.is_some(),
                        open.backward || backward.is_some(),
                    )
                });
            }
        } else if let Some(fault) = faulty.into_iter().find_map(fault).cloned() {
            return Err(match fault.kind() {
                ErrorKind::NotANumber => fault
                    .reworded(|fault| format!("{fault}  (as in pgRouting, -1 means no arc)"))
                    .of_kind(ErrorKind::ReverseCost),
                _ => fault,
            });
        }
        self.ways = Some(Ways {
            leads,
            undirected: false,
        });
        Ok(())
    }

    /// Makes the first column stand for both: it takes on the other's faults, and a scale that holds its numbers.
    fn join(&mut self, pair: Pair) {
        let rows = self.arc_count();
        let Ok([forward, backward]) = self.columns.get_disjoint_mut([pair.forward, pair.backward])
        else {
            return;
        };
        let numbers = (0..rows).filter_map(|row| backward.value(row));
        for number in numbers.filter(|number| number.is_finite()) {
            if !(pair.negative_closes && number.is_negative()) {
                forward.arcs.make_room(number);
            }
        }
        forward.pair = Some(pair);
        forward.fault = forward.fault.take().or(backward.fault.clone());
        forward.doubt = forward.doubt.take().or(backward.doubt.clone());
        let negative = forward
            .first_negative
            .take()
            .or(backward.first_negative.clone());
        forward.first_negative = negative.filter(|_| !pair.negative_closes);
        let [name, other] = [&backward, &forward].map(|column| quote(column.name()));
        let message = format!("{name} holds the way back of {other}, so {other} stands for both");
        backward.role = Role::WayBack(Error::new(ErrorKind::ReverseCost, message));
    }

    /// Lets every arc lead both ways.
    pub(crate) fn make_undirected(&mut self) {
        self.two_way = (0..self.ends.len() as u32).collect();
        self.ways.iter_mut().for_each(|ways| ways.undirected = true);
    }

    /// How many rows of a table lead back by an arc of their own, as in pgRouting.
    #[doc(hidden)]
    pub fn way_back_count(&self) -> usize {
        let ways = self.ways.iter().filter(|ways| !ways.undirected);
        let leads = ways.flat_map(|ways| &ways.leads);
        leads.filter(|leads| leads.backward).count()
    }

    /// Whether another arc leads back beside each of these.
    pub(crate) fn lists_ways_back(&self, mut rows: impl Iterator<Item = usize>) -> bool {
        let has_arc = self.arc_finder();
        rows.all(|row| has_arc([self.ends[row][1].into(), self.ends[row][0].into()]))
    }
}
