//! How a run ends: its last message, and its exit status.

use std::{fmt, io};

use rcsp_frontend::{Error, Remedy};

use crate::input;
use crate::interrupt::Interrupted;
use crate::terminal;

/// The error that ends a run with status 1, because some solver is wrong.
#[derive(Debug)]
pub(crate) struct Contradicted(pub(crate) String);

impl fmt::Display for Contradicted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Contradicted {}

/// Tells the user of an error, and returns the exit status.
pub(crate) fn conclude(result: anyhow::Result<()>) -> u8 {
    let Err(error) = result else {
        return 0;
    };
    let is_closed_pipe = |error: &io::Error| error.kind() == io::ErrorKind::BrokenPipe;
    if error.downcast_ref().is_some_and(is_closed_pipe) {
        0
    } else if error.is::<Interrupted>() {
        terminal::note(format_args!("{error:#}"));
        130
    } else {
        terminal::note(format_args!("error: {error:#}{}", hint(&error)));
        if error.is::<Contradicted>() { 1 } else { 2 }
    }
}

/// The flag that settles an error of a library, to append to its message.
fn hint(error: &anyhow::Error) -> String {
    let hint = match error.downcast_ref() {
        Some(Error::Input(error)) => return input::hint(error),
        Some(Error::Refused(refusal)) => match refusal.remedy {
            Some(Remedy::Auto) => "; --solver auto does",
            Some(Remedy::NoRevisits) => "; leave out --allow-revisits",
            None => "",
        },
        Some(Error::RandomQueries(_)) => "; give some with --queries, or --from and --to",
        Some(Error::SeveralWeights(_)) => "; name them with --resource",
        Some(Error::ComparisonTooLarge(_)) => "; ask for fewer queries, solvers or --repeats",
        Some(_) => "",
        None => return error.downcast_ref().map(input::hint).unwrap_or_default(),
    };
    hint.to_owned()
}
