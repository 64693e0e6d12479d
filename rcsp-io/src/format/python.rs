//! Edge lists as Python prints them: NetworkX's `a b {'weight': 1.5}`, and tuples such as `(0, 1, 1.5)`, by themselves or
//! in a list.

use super::attributes::Attributes;
use crate::conventions::{heed_comments, refuse_unaccounted};
use crate::ends::Ends;
use crate::error::quote;
use crate::spelling::trim;
use crate::text::Text;
use crate::{Dataset, DecimalMark, Error, Format, Options};

/// An arc's two nodes, and the names and values of its attributes.
type Arc<'a> = ([&'a str; 2], Vec<(String, &'a str)>);

fn is_comment(line: &str) -> bool {
    trim(line).is_empty() || trim(line).starts_with('#')
}

pub(super) fn starts(text: &Text) -> bool {
    // The one line of a list may be longer than the start of the text.
    let lines = text
        .start()
        .lines()
        .filter(|line| !is_comment(line) && trim(line) != "[");
    lines.map(trim).next().is_some_and(|line| {
        let first_item = split_outside_brackets(
            line.strip_prefix('[').unwrap_or(line).trim_end_matches(']'),
            ',',
        );
        with_dictionary(line).is_some() || first_item.and_then(|(item, _)| tuple(item)).is_some()
    })
}

pub(super) fn read(text: &mut Text, options: &Options) -> Result<Dataset, Error> {
    let file = text.file().clone();
    let mut attributes = Attributes::new(file.clone(), Some(DecimalMark::Point));
    let (mut ends, mut comments, mut open_lists) = (Ends::default(), Vec::new(), 0);
    while let Some((number, line)) = text.next_line()? {
        if is_comment(line) {
            comments.extend(
                (ends.arcs.is_empty() && number <= 100)
                    .then(|| (file.on_line(number), line.to_owned())),
            );
            continue;
        }
        let mut add = |(nodes, items): Arc<'_>| {
            ends.push(nodes, number)?;
            for (name, value) in items {
                let index = attributes.declare(&name)?;
                attributes.set(index, unwrapped(value), number)?;
            }
            attributes.end_arc(number);
            Ok::<_, Error>(())
        };
        let mut rest = trim(line);
        if let Some(arc) = with_dictionary(rest) {
            add(arc)?;
            continue;
        }
        if let Some(inside) = rest.strip_prefix('[') {
            (rest, open_lists) = (inside, open_lists + 1);
        }
        if let Some(inside) = rest.strip_suffix(']') {
            (rest, open_lists) = (inside, open_lists - 1);
        }
        while !rest.trim_start().is_empty() {
            let next = split_outside_brackets(rest, ',')
                .and_then(|(item, after)| Some((tuple(item)?, after)));
            let (arc, after) = next.ok_or_else(|| {
                let found = quote(trim(rest));
                Error::malformed(format!(
                    "expected two nodes and their weights, as in `a b {{'weight': 3}}` or `(0, 1, 3)`, found {found}"
                ))
            })?;
            add(arc)?;
            rest = after.unwrap_or_default();
        }
    }
    if open_lists > 0 {
        return Err(Error::truncated("the list has no `]`"));
    }
    let mut dataset = ends.into_dataset(Format::EdgeList, attributes.finish(), &file, options)?;
    heed_comments(&comments, &mut dataset, options)?;
    refuse_unaccounted(&dataset, &file, options)?;
    Ok(dataset)
}

/// A line such as `a b {'weight': 1.5}`.
fn with_dictionary(line: &str) -> Option<Arc<'_>> {
    let (ends, dictionary) = line.split_at(line.find('{')?);
    let separator = ends.chars().next_back().filter(|&c| " \t,;|".contains(c))?;
    let mut ends = ends
        .split(separator)
        .map(trim)
        .filter(|end| !end.is_empty());
    let [Some(source), Some(target), None] = std::array::from_fn(|_| ends.next()) else {
        return None;
    };
    Some(([source, target], items(dictionary)?))
}

/// Two nodes in round brackets, with weights or a dictionary after them.
fn tuple(text: &str) -> Option<Arc<'_>> {
    let parts = split_all(trim(text).strip_prefix('(')?.strip_suffix(')')?)?;
    let ([source, target], weights) = parts.split_first_chunk()?;
    let attributes = match weights {
        // In a multigraph, the edge's key comes before its dictionary.
        [dictionary] | [_, dictionary] if dictionary.starts_with('{') => items(dictionary)?,
        _ => (1..)
            .map(|number| format!("w{number}"))
            .zip(weights.iter().copied())
            .collect(),
    };
    let nodes = [source, target].map(|node| trim(unwrapped(node)));
    (!nodes.contains(&"")).then_some((nodes, attributes))
}

fn items(dictionary: &str) -> Option<Vec<(String, &str)>> {
    let item = |item| {
        let (name, value) = split_outside_brackets(item, ':')?;
        Some((unwrapped(name).to_owned(), value?))
    };
    let inside = dictionary.strip_prefix('{')?.strip_suffix('}')?;
    split_all(inside)?.into_iter().map(item).collect()
}

/// The parts between the commas outside quotes and brackets.
fn split_all(mut rest: &str) -> Option<Vec<&str>> {
    let mut parts = Vec::new();
    while !trim(rest).is_empty() {
        let (part, after) = split_outside_brackets(rest, ',')?;
        parts.push(trim(part));
        rest = after.unwrap_or_default();
    }
    Some(parts)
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
