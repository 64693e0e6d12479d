//! The pieces that the whitespace-separated formats share.

use std::fmt::Display;

use crate::cells::{self, finite};
use crate::error::quote;
use crate::names::{Aliases, NameList, Names};
use crate::text::Text;
use crate::{Error, ErrorKind, Number, limits};

/// How many nodes a header may declare beyond those that its arcs could touch. Past that, only the
/// nodes in use are kept, so that a short file cannot claim a lot of memory.
const SPARE_NODES: usize = 1 << 16;

/// Reads word by word, across lines.
pub(super) struct Words<'t> {
    pub(super) text: &'t mut Text,
    /// Whether lines that start with `#` are passed over.
    pub(super) has_comments: bool,
    line: String,
    used: usize,
}

impl<'t> Words<'t> {
    pub(super) fn new(text: &'t mut Text) -> Self {
        Self {
            text,
            has_comments: false,
            line: String::new(),
            used: 0,
        }
    }

    /// The rest of the current line, or else the next line that is not blank.
    pub(super) fn rest_of_line(&mut self) -> Result<Option<&str>, Error> {
        let found = self.skip_space()?;
        let start = std::mem::replace(&mut self.used, self.line.len());
        Ok(found.then(|| self.line[start..].trim_end()))
    }

    /// The next word, which stands for `what`.
    pub(super) fn next(&mut self, what: impl Display) -> Result<&str, Error> {
        if !self.skip_space()? {
            return Err(Error::truncated(format_args!("{what} is missing")));
        }
        let rest = &self.line[self.used..];
        let word = rest.split(char::is_whitespace).next().unwrap_or(rest);
        self.used += word.len();
        Ok(word)
    }

    /// The next word as a number of `column`.
    pub(super) fn number(&mut self, column: &str, what: impl Display) -> Result<Number, Error> {
        number(self.next(what)?, column)
    }

    /// The next word as an arc's number or a limit in `column`, which may be `inf`.
    pub(super) fn weight(&mut self, column: &str, what: impl Display) -> Result<Number, Error> {
        weight(self.next(what)?, column)
    }

    /// Whether the next word starts as a number does.
    pub(super) fn is_at_number(&mut self) -> Result<bool, Error> {
        let is_sign = |c: char| c == '-' || c.is_ascii_digit();
        Ok(self.skip_space()? && self.line[self.used..].starts_with(is_sign))
    }

    /// Moves to the next word, and tells whether there is one.
    fn skip_space(&mut self) -> Result<bool, Error> {
        loop {
            self.used = self.line.len() - self.line[self.used..].trim_start().len();
            if self.used < self.line.len() {
                return Ok(true);
            }
            let Some((_, line)) = self.text.next_line()? else {
                return Ok(false);
            };
            let is_comment = self.has_comments && line.trim_start().starts_with('#');
            line.clone_into(&mut self.line);
            self.used = if is_comment { line.len() } else { 0 };
        }
    }
}

pub(super) fn number(word: &str, column: &str) -> Result<Number, Error> {
    finite(Number::parse(word), word, column)
}

pub(super) fn weight(word: &str, column: &str) -> Result<Number, Error> {
    cells::weight(Number::parse(word), word, column)
}

/// A header's count of `what`.
pub(super) fn count(word: &str, limit: usize, what: &str) -> Result<usize, Error> {
    if word.is_empty() || !word.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(Error::malformed(format!(
            "{} is not a number of {what}",
            quote(word)
        )));
    }
    limits::check(word.parse().unwrap_or(usize::MAX), limit, what)
}

/// The index of a node that is numbered from 1 to `nodes`.
pub(super) fn node(word: &str, nodes: usize) -> Result<u32, Error> {
    match word.parse::<u32>() {
        Ok(number) if (1..=nodes).contains(&(number as usize)) => Ok(number - 1),
        _ => Err(Names::Numbered(nodes).unknown(word, &Aliases::default())),
    }
}

/// Compares the arcs found with the header's count.
pub(super) fn check_arc_count(found: usize, declared: usize) -> Result<(), Error> {
    let counts = || format!("the header declares {declared} arcs, but there are {found}");
    match found.cmp(&declared) {
        std::cmp::Ordering::Less => Err(Error::truncated(counts())),
        std::cmp::Ordering::Equal => Ok(()),
        std::cmp::Ordering::Greater => Err(Error::malformed(counts())),
    }
}

/// Whether it is safe to make room for the nodes that a header declares.
pub(super) fn is_plausible(nodes: usize, arcs: usize) -> bool {
    nodes <= 2 * arcs + SPARE_NODES
}

/// Names for the nodes in `used` alone, which are renumbered, and a warning that says so. The file gives node 0 the
/// `first_number`.
pub(super) fn keep_only<'a>(
    used: impl Iterator<Item = &'a mut u32>,
    first_number: u32,
    declared: usize,
) -> Result<(Names, Error), Error> {
    let mut list = NameList::default();
    for node in used {
        *node = list.intern(&(*node + first_number).to_string())?;
    }
    let message = format!(
        "of the {declared} nodes declared, only the {} in use are kept",
        list.len()
    );
    Ok((Names::Listed(list), Error::new(ErrorKind::Ignored, message)))
}
