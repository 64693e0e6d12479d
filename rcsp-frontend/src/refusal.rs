//! A solver's error, with the place in the input that caused it and what would help.

use rcsp_core::Feature;
use rcsp_io::{Request, Selection};

use crate::error::{Error, Refusal, Remedy};

/// `solver` is the name that was chosen, which the solver that refused may only stand behind.
pub(crate) fn diagnose(
    cause: rcsp_core::Error,
    solver: &str,
    selection: &Selection<'_>,
    request: &Request,
    auto_takes_it: impl FnOnce() -> bool,
) -> Error {
    let location = request.location().cloned();
    let rcsp_core::Error::Unsupported {
        feature,
        together_with,
        ..
    } = cause
    else {
        return Error::Solver { location, cause };
    };
    let is_about = |negatives: Feature| {
        feature == negatives
            || together_with.is_some_and(|other| other.contains(&negatives.to_string()))
    };
    let costs = is_about(Feature::NegativeCosts).then(|| selection.cost());
    let amounts = selection
        .resources()
        .filter(|_| is_about(Feature::NegativeAmounts));
    let negative = costs.into_iter().chain(amounts).find_map(|name| {
        let location = selection.dataset().column(name).ok()?.first_negative()?;
        Some((name.to_owned(), location.clone()))
    });
    let (negative_column, negative_location) = negative.unzip();
    Error::Refused(Box::new(Refusal {
        cause: match together_with {
            Some(other) => rcsp_core::Error::unsupported_together(solver, feature, other),
            None => rcsp_core::Error::unsupported(solver, feature),
        },
        negative_column,
        location: negative_location.or(location),
        remedy: if auto_takes_it() {
            Some(Remedy::Auto)
        } else {
            (feature == Feature::Revisits).then_some(Remedy::NoRevisits)
        },
    }))
}
