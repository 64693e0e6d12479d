//! Settings that override what the readers would detect.

use encoding_rs::Encoding;

use crate::error::quote;
use crate::{Error, ErrorKind, Format};

/// How to read files. The default detects everything, and stops where a file is ambiguous.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Options {
    pub(crate) format: Option<Format>,
    pub(crate) encoding: Option<&'static Encoding>,
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) source_column: Option<String>,
    pub(crate) target_column: Option<String>,
    pub(crate) undirected: bool,
    pub(crate) ordinary_table: bool,
}

/// The sign before a number's decimals. The other of the two may then group its thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DecimalMark {
    /// As in `1,234.5`.
    Point,
    /// As in `1.234,5`.
    Comma,
}

impl Options {
    /// Options that detect everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the format of the network's files.
    pub fn format(mut self, format: Format) -> Self {
        self.format = Some(format);
        self
    }

    /// Sets the encoding of files that have no byte-order mark, by a label of the WHATWG Encoding
    /// Standard such as `utf-8`, `windows-1251` or `shift_jis`.
    ///
    /// # Errors
    /// No encoding has that label.
    pub fn encoding(mut self, label: &str) -> Result<Self, Error> {
        let unknown = || format!("there is no encoding named {}", quote(label));
        let encoding = Encoding::for_label_no_replacement(label.as_bytes());
        self.encoding = Some(encoding.ok_or_else(|| Error::new(ErrorKind::Encoding, unknown()))?);
        Ok(self)
    }

    /// Sets the decimal mark of tables and GraphML attributes.
    pub fn decimal_mark(mut self, mark: DecimalMark) -> Self {
        self.decimal_mark = Some(mark);
        self
    }

    /// Names the column of a table that holds the node where each arc starts.
    pub fn source_column(mut self, name: impl Into<String>) -> Self {
        self.source_column = Some(name.into());
        self
    }

    /// Names the column of a table that holds the node where each arc ends.
    pub fn target_column(mut self, name: impl Into<String>) -> Self {
        self.target_column = Some(name.into());
        self
    }

    /// Reads each row of a table as one arc from its source to its target, even if the columns are
    /// those of pgRouting, GMNS or Gephi.
    pub fn ordinary_table(mut self) -> Self {
        self.ordinary_table = true;
        self
    }

    /// Lets paths use every arc in both directions.
    pub fn undirected(mut self) -> Self {
        self.undirected = true;
        self
    }
}
