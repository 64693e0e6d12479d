//! What can be wrong with a file, and where.

use std::fmt;
use std::sync::Arc;

use crate::printable::printable;

/// A fault in the input, with its cause and, where there is one, its file and line.
///
/// Warnings, which are doubts that did not stop the reading, and notes have this type too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    location: Option<Location>,
    os_code: Option<i32>,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The file could not be opened, read or decompressed.
    Io,
    /// The text's encoding is in doubt; [`Options::encoding`](crate::Options::encoding) settles it.
    Encoding,
    /// The file breaks the rules of its format.
    Malformed,
    /// The file ends before all that it announced.
    Truncated,
    /// The file is past one of the [`limits`](crate::limits).
    TooLarge,
    /// It is unclear which columns hold the two ends of the arcs;
    /// [`Options::source_column`](crate::Options::source_column) and
    /// [`Options::target_column`](crate::Options::target_column) settle it.
    EndColumns,
    /// A value is missing, or is not a finite number.
    NotANumber,
    /// A point or comma can be read in two ways;
    /// [`Options::decimal_mark`](crate::Options::decimal_mark) settles it.
    AmbiguousNumber,
    /// The network has no node of that name.
    UnknownNode,
    /// The network has no column of that name.
    UnknownColumn,
    /// A column, node or section occurs twice, or two names are nearly the same.
    Duplicate,
    /// Part of the file takes no part in the result. Only warnings have this kind.
    Ignored,
    /// The numbers do not fit an exact type, or the type that was asked for.
    Precision,
    /// An [`Instance`](crate::Instance) lacks arcs that are open to the request, or has some that
    /// are closed to it; [`Selection::for_request`](crate::Selection::for_request) settles it.
    ClosedArcs,
    /// The cost was chosen among several columns. Only notes have this kind.
    DefaultCost,
    /// The table is read as pgRouting's or, as an error, cannot be;
    /// [`Options::ordinary_table`](crate::Options::ordinary_table) reads it otherwise.
    ReverseCost,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            location: None,
            os_code: None,
        }))
    }

    pub(crate) fn unreadable(cause: &std::io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, format!("cannot read the file: {cause}"));
        error.0.os_code = cause.raw_os_error();
        error
    }

    pub(crate) fn malformed(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Malformed, message)
    }

    pub(crate) fn truncated(what_is_missing: impl fmt::Display) -> Self {
        let message = format!("the file ends too soon: {what_is_missing}");
        Self::new(ErrorKind::Truncated, message)
    }

    /// Gives the error a location, unless it has one.
    pub(crate) fn at(mut self, location: Location) -> Self {
        self.0.location.get_or_insert(location);
        self
    }

    pub(crate) fn of_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    pub(crate) fn reworded(mut self, reword: impl FnOnce(&str) -> String) -> Self {
        self.0.message = reword(&self.0.message);
        self
    }

    pub(crate) fn message(&self) -> &str {
        &self.0.message
    }

    /// The kind of fault.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The operating system's code for why a file could not be read, as [`std::io::Error::raw_os_error`] gives it.
    pub fn raw_os_error(&self) -> Option<i32> {
        self.0.os_code
    }

    /// Where the fault is; `None` if it is not in a file.
    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(location) = self.location() {
            write!(f, "{location}: ")?;
        }
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}

/// A file, and perhaps a line of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    file: Arc<str>,
    line: Option<u64>,
}

impl Location {
    pub(crate) fn whole(file: &str) -> Self {
        Self {
            file: file.into(),
            line: None,
        }
    }

    pub(crate) fn on_line(&self, line: u64) -> Self {
        Self {
            file: Arc::clone(&self.file),
            line: Some(line),
        }
    }

    /// The name of the [`Input`](crate::Input).
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<u64> {
        self.line
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        self.line.map_or(Ok(()), |line| write!(f, ", line {line}"))
    }
}

/// Text from a file as it appears in a message: in backticks, short, and free of control codes.
pub(crate) fn quote(text: &str) -> String {
    /// More would bury the message under one runaway cell; fewer would cut ordinary names.
    const MOST_CHARS: usize = 60;
    let (start, rest) = text.split_at(
        text.char_indices()
            .nth(MOST_CHARS)
            .map_or(text.len(), |(end, _)| end),
    );
    format!(
        "`{}{}`",
        printable(start),
        if rest.is_empty() { "" } else { "..." }
    )
}
