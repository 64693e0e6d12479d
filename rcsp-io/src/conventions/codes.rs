//! Values that a cell is compared with.

use crate::Number;
use crate::vocabulary::is_missing;

/// Numbers are compared by their values, single letters as they are, and words in any letter case.
#[derive(Debug, Default)]
pub(super) struct Codes {
    words: Vec<String>,
    numbers: Vec<Number>,
    has_missing: bool,
}

impl Codes {
    /// Values between spaces, of which `_` stands for any missing value.
    pub(super) fn listed(values: &str) -> Self {
        let values = values.split(' ');
        values.fold(Self::default(), |codes, value| {
            codes.with(if value == "_" { "" } else { value })
        })
    }

    pub(super) fn with(mut self, value: &str) -> Self {
        match Number::parse(value) {
            Some(number) => self.numbers.push(number),
            None if value.is_empty() => self.has_missing = true,
            None => self.words.push(value.to_owned()),
        }
        self
    }

    pub(super) fn include(&self, cell: &str) -> bool {
        let is_word =
            |word: &String| word == cell || word.len() > 1 && word.eq_ignore_ascii_case(cell);
        self.words.iter().any(is_word)
            || self.has_missing && is_missing(cell)
            || !self.numbers.is_empty()
                && Number::parse(cell).is_some_and(|number| self.numbers.contains(&number))
    }
}
