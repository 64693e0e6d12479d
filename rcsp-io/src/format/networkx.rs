//! NetworkX's edge lists with a Python dictionary on each line: `a b {'weight': 1.5}`.

use super::attributes::Attributes;
use crate::error::quote;
use crate::names::{NameList, Names};
use crate::spelling::trim;
use crate::text::Text;
use crate::{Dataset, DecimalMark, Error, Format, limits};

pub(super) fn starts(text: &Text) -> bool {
    (text.start().lines().find(|line| !trim(line).is_empty()))
        .is_some_and(|line| split(line).is_some())
}

pub(super) fn read(text: &mut Text) -> Result<Dataset, Error> {
    let mut attributes = Attributes::new(text.file().clone(), Some(DecimalMark::Point));
    let (mut names, mut ends) = (NameList::default(), Vec::new());
    while let Some((number, line)) = text.next_line()? {
        let Some(([source, target], items)) = split(line) else {
            let line = trim(line);
            if line.is_empty() || line.starts_with('#') {
                continue;
            }
            return Err(Error::malformed(format!(
                "expected two nodes and a dictionary, as in `a b {{'weight': 3}}`, found {}",
                quote(line)
            )));
        };
        ends.push([names.intern(source)?, names.intern(target)?]);
        limits::check(ends.len(), limits::ARCS, "arcs")?;
        for (name, value) in items {
            let index = attributes.declare(unwrapped(name))?;
            attributes.set(index, unwrapped(value), number)?;
        }
        attributes.end_arc(number);
    }
    names
        .lookalikes()
        .into_iter()
        .for_each(|warning| text.warn(warning));
    let columns = attributes.finish();
    Ok(Dataset::new(
        Format::EdgeList,
        Names::Listed(names),
        ends,
        columns,
    ))
}

/// A dictionary's key and value, as Python prints them.
type Item<'a> = (&'a str, &'a str);

/// A line's two nodes, and its dictionary's items.
fn split(line: &str) -> Option<([&str; 2], Vec<Item<'_>>)> {
    let (ends, dictionary) = trim(line).strip_suffix('}')?.split_once('{')?;
    let separator = ends.chars().next_back().filter(|&c| " \t,;|".contains(c))?;
    let mut ends = ends
        .split(separator)
        .map(trim)
        .filter(|end| !end.is_empty());
    let [Some(source), Some(target), None] = std::array::from_fn(|_| ends.next()) else {
        return None;
    };
    let (mut rest, mut items) = (trim(dictionary), Vec::new());
    while !rest.is_empty() {
        let (name, after) = split_outside_brackets(rest, ':')?;
        let (value, after) = split_outside_brackets(after?, ',')?;
        items.push((name, value));
        rest = trim(after.unwrap_or_default());
    }
    Some(([source, target], items))
}

/// The text before the first `sign` outside quotes and brackets, and that after it if there is one.
/// `None` if a quote or bracket lacks its partner.
fn split_outside_brackets(text: &str, sign: char) -> Option<(&str, Option<&str>)> {
    let (mut depth, mut open_quote) = (0usize, None);
    let mut chars = text.char_indices();
    while let Some((position, c)) = chars.next() {
        match (open_quote, c) {
            (Some(_), '\\') => drop(chars.next()),
            (Some(open), _) if open == c => open_quote = None,
            (None, '\'' | '"') => open_quote = Some(c),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.checked_sub(1)?,
            (None, _) if c == sign && depth == 0 => {
                return Some((&text[..position], Some(&text[position + 1..])));
            }
            _ => {}
        }
    }
    (depth == 0 && open_quote.is_none()).then_some((text, None))
}

/// A value without its quotes, or without the type that NumPy prints around it: `np.int64(3)`.
fn unwrapped(value: &str) -> &str {
    let value = trim(value);
    let scalar = || {
        value
            .strip_prefix("np.")?
            .strip_suffix(')')?
            .split_once('(')
    };
    scalar()
        .map_or(value, |(_, inner)| inner)
        .trim_matches(['\'', '"'])
}
