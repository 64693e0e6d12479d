//! From the library's errors to Python's.

use std::ffi::CString;
use std::fmt::Display;

use pyo3::exceptions::{
    PyKeyError, PyMemoryError, PyOSError, PyOverflowError, PyTypeError, PyUserWarning, PyValueError,
};
use pyo3::prelude::*;
use rcsp_frontend::{Error, Remedy};
use rcsp_io::ErrorKind;
use rcsp_io::internal::advice;

/// An exception, which the library's errors turn into with `?`.
pub(crate) struct Raised(PyErr);

pub(crate) type Result<T> = std::result::Result<T, Raised>;

impl From<PyErr> for Raised {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<Raised> for PyErr {
    fn from(raised: Raised) -> Self {
        raised.0
    }
}

impl From<std::io::Error> for Raised {
    fn from(error: std::io::Error) -> Self {
        Self(error.into())
    }
}

impl From<rcsp_io::Error> for Raised {
    fn from(error: rcsp_io::Error) -> Self {
        let message = with_hint(&error);
        Self(match error.kind() {
            // Given a code, Python chooses the subclass, such as `FileNotFoundError`.
            ErrorKind::Io => match error.raw_os_error() {
                Some(code) => PyOSError::new_err((code, message)),
                None => PyOSError::new_err(message),
            },
            ErrorKind::OutOfMemory => PyMemoryError::new_err(message),
            ErrorKind::UnknownNode | ErrorKind::UnknownEdge | ErrorKind::UnknownColumn => {
                PyKeyError::new_err(message)
            }
            _ => PyValueError::new_err(message),
        })
    }
}

impl From<Error> for Raised {
    fn from(error: Error) -> Self {
        let hint = match &error {
            Error::Input(error) => return error.clone().into(),
            Error::Solver {
                cause: rcsp_core::Error::Overflow { .. },
                ..
            } => {
                return PyOverflowError::new_err(error.to_string()).into();
            }
            Error::OutOfMemory { .. } => return PyMemoryError::new_err(error.to_string()).into(),
            Error::Refused(refusal) => match refusal.remedy {
                Some(Remedy::Auto) => "; solver=\"auto\" does",
                Some(Remedy::NoRevisits) => "; leave out allow_revisits",
                None => "",
            },
            Error::RandomQueries(_) => "; give some queries",
            Error::ComparisonTooLarge(_) => "; ask for fewer queries, solvers or repeats",
            _ => "",
        };
        invalid(format!("{error}{hint}"))
    }
}

/// A `ValueError`.
pub(crate) fn invalid(message: impl Display) -> Raised {
    PyValueError::new_err(message.to_string()).into()
}

/// A `TypeError`.
pub(crate) fn wrong_type(message: String) -> Raised {
    PyTypeError::new_err(message).into()
}

/// Adds the argument that settles an error.
fn with_hint(error: &rcsp_io::Error) -> String {
    format!("{error}{}", advice(error, as_argument))
}

pub(crate) fn warn(py: Python<'_>, message: &str) -> PyResult<()> {
    // The level is that of whoever called the package.
    PyErr::warn(
        py,
        &py.get_type::<PyUserWarning>(),
        &CString::new(message)?,
        2,
    )
}

pub(crate) fn warn_of(py: Python<'_>, warnings: &[rcsp_io::Error]) -> PyResult<()> {
    warnings
        .iter()
        .try_for_each(|warning| warn(py, &with_hint(warning)))
}

/// An object as a message names it.
pub(crate) fn shown(object: &Bound<'_, PyAny>) -> String {
    /// More would bury the message under one runaway value.
    const MOST_CHARS: usize = 80;
    let text = object
        .repr()
        .map_or_else(|_| "an object".to_owned(), |text| text.to_string());
    match text.char_indices().nth(MOST_CHARS) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}

/// One of the command line's flags, perhaps with a value, as an argument.
fn as_argument(flag: &str, value: Option<&str>) -> String {
    match (flag, value) {
        ("decimal", Some("point")) => "decimal_mark=\".\"".to_owned(),
        ("decimal", _) => "decimal_mark=\",\"".to_owned(),
        ("undirected", _) => "directed=False".to_owned(),
        ("source-column" | "target-column", _) => flag.replace("-column", "="),
        ("ordinary-table" | "exact-names" | "node-amounts" | "allow-floats", _) => {
            flag.replace('-', "_") + "=True"
        }
        (_, Some(value)) => format!("{flag}={value:?}"),
        (_, None) => flag.replace('-', "_") + "=",
    }
}
