//! Refuses a limit that floats could misjudge, where a column of over 38 digits has forced them on exact numbers.

use crate::error::quote;
use crate::rules::Effect;
use crate::{Column, Dataset, Error, ErrorKind, Number, Precision, Request, Selection};

#[derive(Clone, Debug, Default)]
pub(super) struct Exactness<'a> {
    /// The name of the column that needs the floats.
    cause: String,
    /// Each selected column, with the size in its unit below which a bound on it is checked exactly.
    sizes: Vec<(&'a Column, f64)>,
}

impl<'a> Exactness<'a> {
    pub(super) fn of(selection: &Selection<'a>) -> Self {
        match selection.widest() {
            Some((Precision::F64, cause)) if !selection.dataset.allows_floats => Self {
                cause: quote(cause),
                sizes: selection
                    .summed()
                    .map(|chosen| chosen.column)
                    .map(|column| (column, column.exact_in_floats_below(selection.most_terms())))
                    .collect(),
            },
            _ => Self::default(),
        }
    }

    pub(super) fn check(&self, request: &Request, dataset: &Dataset) -> Result<(), Error> {
        for &(column, size) in &self.sizes {
            let limits = (request.rules.bounds(Effect::bounds_total))
                .filter(|(name, _)| dataset.column(name).is_ok_and(|named| named.is(column)));
            let mut bounds =
                (limits.map(|(_, bound)| bound)).chain(column.latest.values().copied());
            let is_inexact = |bound: &Number| {
                bound.is_finite() && column.arcs.unit().floor::<f64>(*bound).abs() >= size
            };
            if let Some(bound) = bounds.find(is_inexact) {
                let message = format!(
                    "column {} needs more than 38 digits, and in floating point the bound of {bound} on {} \
                     cannot be checked exactly",
                    self.cause,
                    quote(column.name())
                );
                let error = Error::new(ErrorKind::Rounded, message);
                return Err(request.location.iter().cloned().fold(error, Error::at));
            }
        }
        Ok(())
    }
}
