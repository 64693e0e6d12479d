//! Finds a table's header, and with it the separator: the first line that names the node columns.

use std::collections::HashMap;

use super::node_columns::{Spaced, Wanted};
use super::record::{Record, Splitter};
use crate::error::quote;
use crate::spelling::{column_key, trim};
use crate::text::Text;
use crate::vocabulary::is_among;
use crate::{Error, ErrorKind, Location};

pub(super) const SEPARATORS: [u8; 5] = *b",;\t| ";

/// How many lines of titles and notes may stand above the header. Each further line is one more
/// row that could be mistaken for a header, and delays the error if there is none.
const MOST_TITLE_LINES: usize = 100;

pub(super) struct Header {
    pub(super) splitter: Splitter,
    pub(super) names: Vec<String>,
    pub(super) width: usize,
    pub(super) node_columns: Vec<usize>,
    pub(super) comments: Comments,
    /// The lines above it that are not blank.
    pub(super) titles: Vec<(Location, String)>,
    /// False for the header that stands in for an edge list's.
    pub(super) is_in_file: bool,
}

/// Which lines among the rows are comments. A node's name may start with `#` too.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Comments {
    None,
    /// Those that start with `#` and a space, as the header does.
    Spaced,
    /// All that start with `#` or `%`.
    Any,
}

impl Comments {
    pub(super) fn include(self, line: &str) -> bool {
        match self {
            Self::None => false,
            Self::Spaced => trim(line) == "#" || trim(line).starts_with("# "),
            Self::Any => trim(line).starts_with(['#', '%']),
        }
    }
}

/// Reads up to and including the header. If there is none, the text stays unread.
pub(super) fn find(text: &mut Text, wanted: &Wanted<'_>) -> Result<Header, Error> {
    let mut attempt = |spaced| text.attempt(|text| search(text, wanted, spaced));
    attempt(Spaced::EndsFirst).or_else(|error| attempt(Spaced::EndsTogether).map_err(|_| error))
}

fn search(text: &mut Text, wanted: &Wanted<'_>, spaced: Spaced) -> Result<Header, Error> {
    let file = text.file().clone();
    // The line with the most cells is the likeliest header, should none be recognised.
    let (mut widest_line, mut widest) = (1, Vec::new());
    let (mut splitters, mut record) = (HashMap::new(), Record::default());
    let mut titles = Vec::new();
    while titles.len() <= MOST_TITLE_LINES
        && let Some((number, line)) = text.next_line()?
    {
        if trim(line).is_empty() {
            continue;
        }
        let comments = Some(Comments::Spaced).filter(|spaced| spaced.include(line));
        let is_present = |&sign: &u8| sign == b',' || line.as_bytes().contains(&sign);
        for separator in SEPARATORS.into_iter().filter(is_present) {
            let mut splitter =
                (splitters.remove(&separator)).unwrap_or_else(|| Splitter::new(separator));
            record.clear();
            // NumPy's `#` would be a cell of its own.
            let uncommented = (line.trim_start().strip_prefix("# "))
                .filter(|rest| separator == b' ' && !trim(rest).is_empty());
            let complete = match splitter.feed(uncommented.unwrap_or(line), &mut record) {
                Err(_) if separator == b' ' => continue,
                complete => complete?,
            };
            let cells = names(&record);
            let rule = Some(spaced).filter(|_| separator == b' ');
            if let Some(node_columns) = wanted.columns(&cells, rule)? {
                if !complete {
                    splitter.feed_rest(text, &mut record, 0)?;
                }
                let mut header = Header {
                    splitter,
                    names: names(&record),
                    width: record.len(),
                    node_columns,
                    comments: comments.unwrap_or(Comments::None),
                    titles,
                    is_in_file: true,
                };
                header.follow_first_row(text)?;
                if matches!(spaced, Spaced::EndsTogether) && !header.fits_first_row(text)? {
                    return Err(wanted.missing(&cells));
                }
                return Ok(header);
            } else if separator != b' ' && cells.len() > widest.len() {
                (widest_line, widest) = (number, cells);
            }
            splitter.reset();
            splitters.insert(separator, splitter);
        }
        titles.push((file.on_line(number), line.to_owned()));
    }
    Err(wanted.missing(&widest).at(file.on_line(widest_line)))
}

impl Header {
    /// Whether the next row has a cell for each name, and at most a row name beside them.
    fn fits_first_row(&self, text: &mut Text) -> Result<bool, Error> {
        let row = text.peek_line(|line| self.is_row(line))?;
        let row = row.and_then(|row| Splitter::new(self.splitter.separator()).split(row));
        let row_name = usize::from(self.comments == Comments::None);
        Ok(row.is_some_and(|row| (self.width..=self.width + row_name).contains(&row.len())))
    }

    fn is_row(&self, line: &str) -> bool {
        !trim(line).is_empty() && !self.comments.include(line)
    }

    /// NumPy writes its header as it is given, so the rows may have another separator than spaces.
    fn follow_first_row(&mut self, text: &mut Text) -> Result<(), Error> {
        if self.splitter.separator() == b' '
            && self.comments == Comments::Spaced
            && let Some(row) = text.peek_line(|line| self.is_row(line))?
        {
            let fits = |&separator: &u8| {
                (Splitter::new(separator).split(row)).is_some_and(|row| row.len() == self.width)
            };
            // A row such as `1, 2, 3` fits spaces too, and `1 2,5 3,5` fits commas.
            let is_spaced = fits(&b' ')
                && !row
                    .split_whitespace()
                    .any(|cell| cell.ends_with([',', ';', '|']));
            if let Some(separator) = SEPARATORS.into_iter().find(fits).filter(|_| !is_spaced) {
                self.splitter = Splitter::new(separator);
            }
        }
        Ok(())
    }
}

/// A row's cells up to the last that is a name.
fn names(record: &Record) -> Vec<String> {
    // pandas gives these names to the nameless columns of a table that it reads and writes again.
    let name = |cell: &str| {
        if cell.starts_with("Unnamed: ") {
            return String::new();
        }
        // Gremlin and Neo4j give a column's type after its name.
        let is_type = |kind: &str| {
            is_among(
                &kind.to_lowercase(),
                "byte short int long float double string",
            )
        };
        let typed = cell.rsplit_once(':').filter(|(_, kind)| is_type(kind));
        typed.map_or(cell, |(name, _)| name).replace('\n', " ")
    };
    let mut names: Vec<_> = record.cells().map(name).collect();
    while names.pop_if(|name| name.is_empty()).is_some() {}
    names
}

/// Refuses a header that names a column twice.
pub(crate) fn check_distinct(names: &[String]) -> Result<(), Error> {
    let mut seen = HashMap::new();
    for (position, name) in (1..).zip(names).filter(|(_, name)| !name.is_empty()) {
        if let Some(earlier) = seen.insert(column_key(name), position) {
            let message = format!(
                "the header repeats {}, in columns {earlier} and {position}; rename or remove one",
                quote(name)
            );
            return Err(Error::new(ErrorKind::Duplicate, message));
        }
    }
    Ok(())
}
