//! What can be wrong with a file, and where.

use std::fmt;
use std::sync::Arc;

use crate::printable::printable;

/// A fault in the input, with its cause and, where there is one, its file and line.
///
/// Warnings, which are for what cannot change an answer, and notes have this type too.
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
    /// The text is not in UTF-8; [`Options::encoding`](crate::Options::encoding) settles it.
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
    /// The network has no arc at that position.
    UnknownEdge,
    /// The network has no column of that name.
    UnknownColumn,
    /// A column, node or section occurs twice.
    Duplicate,
    /// Part of the file takes no part in the result. Only warnings have this kind.
    Ignored,
    /// The numbers do not fit an exact type, or the type that was asked for.
    Precision,
    /// An [`Instance`](crate::Instance) lacks arcs that are open to the request, or has some that
    /// are closed to it; [`Selection::for_request`](crate::Selection::for_request) settles it.
    ClosedArcs,
    /// The cost was chosen among several columns or, as an error, cannot be.
    DefaultCost,
    /// A column for the way back is used by itself, or has a gap;
    /// [`Options::ordinary_table`](crate::Options::ordinary_table) reads it as any other.
    ReverseCost,
    /// A column or comment may say which ways the rows lead. [`Options::forward_only`](crate::Options::forward_only) and
    /// the options beside it say how, and [`Options::ordinary_table`](crate::Options::ordinary_table) that it does not.
    Direction,
    /// Something may be a limit or a rule; [`Options::ordinary_table`](crate::Options::ordinary_table) says that it is not.
    Unaccounted,
    /// The first lines may be arcs, or a header; [`Options::skip_lines`](crate::Options::skip_lines) or
    /// [`Options::format`](crate::Options::format) settles it.
    FirstRow,
    /// A node's name may be another node's, or a missing value;
    /// [`Options::exact_names`](crate::Options::exact_names) says that it is not.
    NodeName,
    /// An attribute of the nodes may be an amount at each visit; [`Options::node_amounts`](crate::Options::node_amounts)
    /// or [`Options::ordinary_table`](crate::Options::ordinary_table) settles it.
    NodeAmounts,
    /// Floats could misjudge a limit; [`Options::allow_floats`](crate::Options::allow_floats) accepts that.
    Rounded,
    /// The network does not fit under a cap on the process's memory.
    OutOfMemory,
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

/// The ways out of the error, to append to its message. `spell` turns the name of one of the command line's flags,
/// and perhaps a value, into what the user would write.
pub fn advice(error: &Error, spell: impl Fn(&str, Option<&str>) -> String) -> String {
    let advice = match error.kind() {
        ErrorKind::AmbiguousNumber => "; settle it with <decimal point> or <decimal comma>",
        ErrorKind::EndColumns => {
            "; name or number the two ends with <source-column> and <target-column>, or give <format edgelist> if each row starts with them"
        }
        ErrorKind::Encoding if error.location().is_some() => {
            "; save it as UTF-8, or name its encoding, as in <encoding windows-1252>"
        }
        ErrorKind::DefaultCost => "; <cost> names the cost",
        ErrorKind::ReverseCost => "; <ordinary-table> reads each row as one arc",
        ErrorKind::Direction => {
            "; say where rows lead with <undirected>, <forward-only>, <backward-only>, <back-column> or <closed>, \
             or give <ordinary-table> if each is one arc"
        }
        ErrorKind::Unaccounted => "; <ordinary-table> takes the file at face value",
        ErrorKind::FirstRow => {
            "; <skip-lines> leaves out what is not part of the network, and <format edgelist> reads every row as an arc"
        }
        ErrorKind::NodeName => "; mend it, or give <exact-names> if each name is a node of its own",
        ErrorKind::NodeAmounts => {
            "; <node-amounts> adds it at each visit, and <ordinary-table> leaves it out"
        }
        ErrorKind::Rounded => {
            "; write fewer digits, and `inf` for a closed arc, or accept rounding with <allow-floats>"
        }
        _ => "",
    };
    let spelled = |part: &str| match part.split_once('>') {
        Some((flag, rest)) => match flag.split_once(' ') {
            Some((flag, value)) => spell(flag, Some(value)) + rest,
            None => spell(flag, None) + rest,
        },
        None => part.to_owned(),
    };
    advice.split('<').map(spelled).collect()
}
