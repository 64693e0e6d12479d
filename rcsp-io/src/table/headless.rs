//! Edge lists without a header: rows of `source target w1 w2 ...`.

use super::header::{Comments, Header};
use super::record::{Record, Splitter};
use crate::notation::Notation;
use crate::spelling::{trim, words};
use crate::text::Text;
use crate::{Error, ErrorKind, Number, Options};

/// How many rows are looked at to tell whether a file is an edge list. With fewer, more tables
/// with unknown headers would pass for one; with more, a late slip would hide that it is one.
const SAMPLE_ROWS: usize = 100;

/// What the first rows must be like.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Evidence {
    /// They cannot be mistaken for a header and the rows below it.
    Needed,
    /// The user has said that there is no header.
    Waived,
}

/// The header that the file lacks, if it starts like an edge list.
pub(super) fn header(text: &Text, evidence: Evidence) -> Option<Header> {
    let rows = || {
        let whole = (text.start().split_inclusive('\n')).filter(|line| line.ends_with('\n'));
        let rows = whole.filter(|line| !trim(line).is_empty() && !Comments::Any.include(line));
        rows.take(SAMPLE_ROWS)
    };
    let first = rows().next()?;
    let fits = |row: &str, separator, rule: fn(&Record) -> bool| {
        Splitter::new(separator)
            .split(row)
            .is_some_and(|row| row.len() >= 2 && rule(&row))
    };
    let numbered = (b" \t;|,".iter()).find(|&&separator| fits(first, separator, has_only_numbers));
    let named = || match evidence {
        // `here,there,2024` is more likely a header, since tables with commas seldom lack one.
        Evidence::Needed => (b"\t ".iter())
            .find(|&&separator| rows().all(|row| fits(row, separator, has_names_and_numbers))),
        Evidence::Waived => [has_names_and_numbers, |_: &Record| true]
            .into_iter()
            .find_map(|rule| b"\t;|, ".iter().find(|&&sign| fits(first, sign, rule))),
    };
    let mut splitter = Splitter::new(*numbered.or_else(named)?);
    let row = splitter.split(first)?;
    let weights = (1..row.filled_len().saturating_sub(1)).map(|weight| format!("w{weight}"));
    Some(Header {
        splitter,
        names: ["source", "target"]
            .map(String::from)
            .into_iter()
            .chain(weights)
            .collect(),
        width: row.len(),
        node_columns: vec![0, 1],
        comments: Comments::Any,
        is_in_file: false,
    })
}

fn has_only_numbers(row: &Record) -> bool {
    let is_missing = |cell: &str| {
        ["", "na", "nan"]
            .iter()
            .any(|gap| cell.eq_ignore_ascii_case(gap))
    };
    row.cells()
        .take(2)
        .all(|cell| Number::parse(cell).is_some())
        && row
            .cells()
            .skip(2)
            .all(|cell| is_number(cell) || is_missing(cell))
}

fn has_names_and_numbers(row: &Record) -> bool {
    row.len() > 2 && row.cells().skip(2).all(is_number)
}

fn is_number(cell: &str) -> bool {
    Notation::new(None).read(cell, 0).is_some()
}

/// Warns of signs, at the start of the text, that it is not quite a list of arcs.
///
/// # Errors
/// It is a Matrix Market file, whose first row holds its size.
pub(super) fn check_start(text: &mut Text, options: &Options) -> Result<(), Error> {
    let mut warnings = Vec::new();
    for (number, line) in (1..).zip(text.start().lines().map(trim)) {
        let doubt =
            |message| Error::new(ErrorKind::Ignored, message).at(text.file().on_line(number));
        if line.starts_with("%%MatrixMarket") {
            let message = "this is a Matrix Market file; save its entries as a table of arcs";
            return Err(Error::malformed(message).at(text.file().on_line(number)));
        } else if Comments::Any.include(line) {
            let is_undirected = |word: &String| word == "undirected" || word == "sym";
            if !options.undirected && words(line).iter().any(is_undirected) {
                warnings.push(doubt(
                    "this comment is ignored, and every row leads one way",
                ));
            }
        } else if !line.is_empty() {
            let cells = || line.split(',').zip(0..);
            if cells().count() > 2 && cells().all(|(cell, column)| cell.parse() == Ok(column)) {
                warnings.push(doubt(
                    "this row is read as an arc; if it numbers the columns, as pandas does, remove it",
                ));
            }
            break;
        }
    }
    warnings.into_iter().for_each(|warning| text.warn(warning));
    Ok(())
}
