//! Gives a dataset's rows their ways, and joins the columns that hold the numbers of the way back.

use crate::column::{Pair, Role};
use crate::dataset::arc_finder;
use crate::error::quote;
use crate::leads::{Leads, Ways};
use crate::{Dataset, Error, ErrorKind};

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
    pub(crate) fn join(&mut self, pair: Pair) {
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

    /// Whether another arc leads back beside each of these.
    pub(crate) fn lists_ways_back(&self, mut rows: impl Iterator<Item = usize>) -> bool {
        let has_arc = arc_finder(self);
        rows.all(|row| has_arc([self.ends[row][1].into(), self.ends[row][0].into()]))
    }
}

/// How many rows of a table lead back by an arc of their own, as in pgRouting.
pub fn way_back_count(dataset: &Dataset) -> usize {
    let ways = dataset.ways.iter().filter(|ways| !ways.undirected);
    let leads = ways.flat_map(|ways| &ways.leads);
    leads.filter(|leads| leads.backward).count()
}
