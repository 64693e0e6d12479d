//! Decimal commas and grouped thousands.
//!
//! `12,5` and `1.234,5` can be read in one way only, but `1,234` in two. Such a cell is read as a
//! decimal, and accepted only if the rest of its table shows that this is right. `1.234` is a
//! decimal too, unless any table of the run has a decimal comma, or its own has semicolons and no other point.

use crate::error::quote;
use crate::{DecimalMark, Error, ErrorKind, Location, Number};

/// Signs that can only group thousands.
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{2009}', '\u{202f}', '\'', '\u{2019}'];

/// A cell's line and text.
type Sample = Option<(u64, String)>;

#[derive(Clone, Debug, Default)]
struct Seen {
    /// The first cell that shows this sign to be the decimal mark.
    sure: Sample,
    /// The first cell where this sign could as well group thousands.
    doubtful: Sample,
}

/// Reads the cells of one column, and remembers which decimal marks they used.
#[derive(Clone, Debug)]
pub(crate) struct Notation {
    asked: Option<DecimalMark>,
    /// Whether a cell with a point and no comma has a decimal point, whatever was asked, as in XML's types.
    pub(crate) keeps_points: bool,
    point: Seen,
    comma: Seen,
}

impl Notation {
    pub(crate) fn new(asked: Option<DecimalMark>) -> Self {
        Self {
            asked,
            keeps_points: false,
            point: Seen::default(),
            comma: Seen::default(),
        }
    }

    pub(crate) fn read(&mut self, cell: &str, line: u64) -> Option<Number> {
        self.read_decimal(cell, line).or_else(|| match cell {
            "\u{221e}" => Some(Number::INFINITY),
            _ => Number::parse_hexadecimal(cell),
        })
    }

    fn read_decimal(&mut self, cell: &str, line: u64) -> Option<Number> {
        if let Ok(integer) = cell.parse::<i64>() {
            return Some(integer.into());
        }
        let Some(last) = cell.bytes().rfind(|byte| matches!(byte, b'.' | b',')) else {
            return Number::parse(cell).or_else(|| with_mark(cell, '.'));
        };
        let sign = char::from(last);
        match self.asked {
            _ if self.keeps_points && !cell.contains(',') => return with_mark(cell, '.'),
            Some(DecimalMark::Point) => return with_mark(cell, '.'),
            Some(DecimalMark::Comma) => return with_mark(cell, ','),
            None => {}
        }
        let (mark, number) = [sign, other(sign)]
            .into_iter()
            .find_map(|mark| Some((mark, with_mark(cell, mark)?)))?;
        let seen = if mark == '.' {
            &mut self.point
        } else {
            &mut self.comma
        };
        let sample = if mark == sign && is_grouped(cell, sign) {
            &mut seen.doubtful
        } else {
            &mut seen.sure
        };
        sample.get_or_insert_with(|| (line, cell.to_owned()));
        Some(number)
    }

    /// What the cells of the column `name` have shown.
    pub(crate) fn marks(&self, name: &str, file: &Location) -> Marks {
        Marks {
            has_point: self.point.sure.is_some(),
            comma: (self.comma.sure.as_ref()).map(|(line, _)| file.on_line(*line)),
            doubt: ambiguity(&self.point.doubtful, name, file),
        }
    }

    /// Whether every cell of the column `name` was read beyond doubt.
    pub(crate) fn check(
        &self,
        name: &str,
        table: &Marks,
        separator: Option<u8>,
        file: &Location,
    ) -> Result<(), Error> {
        let doubtful = match (&self.point.sure, &self.comma.sure) {
            (Some(point), Some(comma)) => {
                let (first, second) = (point.min(comma), point.max(comma));
                let message = format!(
                    "column {} mixes decimal points and commas: {} here, {} on line {}; use one of them",
                    quote(name),
                    quote(&second.1),
                    quote(&first.1),
                    first.0
                );
                return Err(Error::new(ErrorKind::NotANumber, message).at(file.on_line(second.0)));
            }
            (None, Some(_)) => &self.point.doubtful,
            (None, None) if table.shared() == Some(DecimalMark::Comma) => &self.point.doubtful,
            // Spreadsheets separate cells by semicolons where the decimal mark is a comma.
            (None, None)
                if separator == Some(b';') && !table.has_point && self.point.doubtful.is_some() =>
            {
                &self.point.doubtful
            }
            _ => &self.comma.doubtful,
        };
        ambiguity(doubtful, name, file).map_or(Ok(()), Err)
    }
}

/// What a column, a table or all tables of a run show of their decimal marks.
#[derive(Clone, Debug, Default)]
pub(crate) struct Marks {
    pub(crate) has_point: bool,
    /// Where the first decimal comma is.
    pub(crate) comma: Option<Location>,
    /// The first cell whose point could group thousands.
    pub(crate) doubt: Option<Error>,
}

impl Marks {
    /// What the parts show together.
    pub(crate) fn of(parts: impl IntoIterator<Item = Self>) -> Self {
        parts.into_iter().fold(Self::default(), |all, part| Self {
            has_point: all.has_point || part.has_point,
            comma: all.comma.or(part.comma),
            doubt: all.doubt.or(part.doubt),
        })
    }

    /// A table that separates its cells by commas leaves no doubt about its points.
    pub(crate) fn in_table(mut self, separator: u8) -> Self {
        self.doubt.take_if(|_| separator == b',');
        self
    }

    /// The decimal mark, if there is just one.
    pub(crate) fn shared(&self) -> Option<DecimalMark> {
        match (self.has_point, &self.comma) {
            (true, None) => Some(DecimalMark::Point),
            (false, Some(_)) => Some(DecimalMark::Comma),
            _ => None,
        }
    }

    /// The error that a doubtful point is beside these marks, if they include a decimal comma.
    pub(crate) fn refuse(&self, doubt: Option<&Error>) -> Option<Error> {
        let comma = self.comma.as_ref()?;
        Some(
            doubt?
                .clone()
                .reworded(|doubt| format!("{doubt}, as {comma} has a decimal comma")),
        )
    }
}

fn ambiguity(sample: &Sample, name: &str, file: &Location) -> Option<Error> {
    let (line, cell) = sample.as_ref()?;
    let message = format!(
        "{} in column {} is ambiguous: it can be a decimal or {}",
        quote(cell),
        quote(name),
        cell.replace(['.', ','], "")
    );
    Some(Error::new(ErrorKind::AmbiguousNumber, message).at(file.on_line(*line)))
}

fn other(mark: char) -> char {
    if mark == '.' { ',' } else { '.' }
}

/// Reads a cell whose decimal mark is known.
fn with_mark(cell: &str, mark: char) -> Option<Number> {
    if mark == '.'
        && let Some(number) = Number::parse(cell)
    {
        return Some(number);
    }
    let (whole, fraction) = cell.split_once(mark).unwrap_or((cell, ""));
    let grouping = whole
        .chars()
        .find(|&c| c == other(mark) || SPACERS.contains(&c));
    match grouping {
        Some(sign) if !is_grouped(whole, sign) => None,
        Some(sign) => Number::parse(&format!("{}.{fraction}", whole.replace(sign, ""))),
        None if fraction.is_empty() => Number::parse(whole),
        None => Number::parse(&format!("{whole}.{fraction}")),
    }
}

/// Whether `text` is an integer with `sign` between its thousands.
pub(crate) fn is_grouped(text: &str, sign: char) -> bool {
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = text.trim_start_matches(['-', '+', '\u{2212}']).split(sign);
    let first = groups.next().unwrap_or_default();
    (1..=3).contains(&first.len())
        && digits(first)
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3 && digits(group))
}
