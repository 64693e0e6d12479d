//! The column that is the cost if none is asked for.

use std::collections::HashSet;

use crate::column::{HOPS, Role};
use crate::error::quote;
use crate::spelling::{list, words};
use crate::{Column, Dataset, Error, ErrorKind, Number};

/// Words that make a name an identifier's, at its start or its end, as in `EdgeID`.
const IDENTIFIERS: &str = "id ids fid gid oid uid uuid guid eid osmid objectid";

/// What identifiers stand for. With `id` or a word for a number, they make a name such as `linkno`.
const THINGS: &str = "edge arc link row line record rec segment seg road street way route object \
                      feature node source target from to osm";

/// Words for a serial number. Alone, they can name a count too.
const NUMBERS: &str = "no nr num number idx index seq serial key code pk rn";

/// Names that programs give to a column of row numbers, without their digits.
const MADE_UP: &str = "x v n i var column field level unnamed cat";

/// Endings of words that only look like an identifier's name.
const NOT_IDS: &str = "aid bid grid brid valid solid fluid liquid void rapid acid mid";

const DIRECTIONS: &str = "directed undirected dir dirflag direction directionflag oneway twoway \
                          bothways bidirectional bidirected bidir reverse reversed forward backward";

/// Words that name a weight, even if it happens to count 1, 2, 3.
const WEIGHTS: &str = "w c d t weight cost price toll fare length len distance dist km miles \
                       time minutes duration delay latency value";

/// Names of columns that hold text, even if they are empty or their text looks like numbers.
const TEXTS: &str = "name label title ref note notes comment comments remark remarks description \
                     url type kind timeset interval geometry";

pub(crate) struct DefaultCost<'a> {
    pub(crate) column: &'a Column,
    /// Names the column, if there were others to choose from.
    pub(crate) note: Option<Error>,
    /// Names an earlier column that may have been meant as the cost, but holds too few numbers.
    pub(crate) warning: Option<Error>,
}

pub(crate) fn choose(dataset: &Dataset) -> Result<DefaultCost<'_>, Error> {
    let columns = dataset.columns();
    let indexed = dataset
        .index
        .as_ref()
        .and_then(|index| dataset.find_column(index.cost()));
    let named = indexed.or(dataset.find_column("cost"));
    let settled = named.or(dataset.usual_cost);
    let weights = || (0..columns.len()).filter(|&index| weighs(dataset, index));
    // Drawing programs have no place for a weight but the label, so that is the last resort.
    let is_label = |index: usize| is_among(&columns[index].key, "name label ref");
    let index = (settled.or_else(|| weights().find(|&index| !is_label(index))))
        .or_else(|| weights().next());
    let column = index.map_or_else(|| dataset.column(HOPS), |index| Ok(&columns[index]))?;
    if let Some(fault) = column.fault() {
        return Err(fault.clone().reworded(|fault| match named {
            Some(_) => fault.to_owned(),
            None => format!("{fault}  (this column is the default cost)"),
        }));
    }

    let name = quote(column.name());
    let others: Vec<_> = (columns.iter())
        .filter(|other| other.role == Role::Weight && !std::ptr::eq(*other, column))
        .map(Column::name)
        .collect();
    let note = (named.is_none() && !others.is_empty()).then(|| {
        let message = format!("the cost is {name}, not {}", list(others.into_iter()));
        Error::new(ErrorKind::DefaultCost, message)
    });
    let suspect = columns[..index.unwrap_or(columns.len())]
        .iter()
        .filter(|other| matches!(other.role, Role::Text { suspect: true } | Role::Empty))
        .find(|other| !is_descriptive(other.name()));
    let warning = (suspect
        .and_then(Column::fault)
        .filter(|_| settled.is_none()))
    .map(|fault| (fault.clone()).reworded(|why| format!("the cost is {name}, because {why}")));
    Ok(DefaultCost {
        column,
        note,
        warning,
    })
}

/// Whether a name is that of an identifier or of text.
pub(crate) fn is_descriptive(name: &str) -> bool {
    let words = words(name);
    is_identifier(&words) || words.last().is_some_and(|word| is_among(word, TEXTS))
}

/// Whether a column holds numbers that are not identifiers, row numbers or direction flags.
fn weighs(dataset: &Dataset, index: usize) -> bool {
    let column = &dataset.columns()[index];
    let words = words(column.name());
    let values = || (0..dataset.arc_count()).map_while(|position| column.value(position));
    let is_flag = || {
        let name = words.concat();
        is_among(name.strip_prefix("is").unwrap_or(&name), DIRECTIONS)
            && values().all(|value| value.scaled(0).is_some_and(|code| (-1..=3).contains(&code)))
    };
    column.role == Role::Weight
        && !is_identifier(&words)
        && !is_flag()
        && !is_serial_number(dataset, index, &words, values)
}

fn is_identifier(words: &[String]) -> bool {
    let name = words.concat();
    let is_thing_with = |suffix: &str| {
        let stem = name.strip_suffix(suffix);
        stem.is_some_and(|stem| is_among(stem, THINGS))
    };
    let mut outer = words.first().into_iter().chain(words.last());
    outer.any(|word| is_among(word, IDENTIFIERS))
        || name
            .strip_prefix("id")
            .is_some_and(|rest| is_among(rest, THINGS) || is_among(rest, NUMBERS))
        || (IDENTIFIERS
            .split(' ')
            .chain(NUMBERS.split(' '))
            .chain(["name", "names"]))
        .any(is_thing_with)
}

/// Whether a column numbers the rows. Weights can count 1, 2, 3 too, so the name or the
/// column's place must speak for it as well.
fn is_serial_number<I: Iterator<Item = Number>>(
    dataset: &Dataset,
    index: usize,
    words: &[String],
    values: impl Fn() -> I,
) -> bool {
    let (column, name) = (&dataset.columns()[index], words.concat());
    if column.fault().is_some() || words.iter().any(|word| is_among(word, WEIGHTS)) {
        return false;
    }
    let counts_from = |first| {
        (first..)
            .map(Number::from)
            .zip(values())
            .all(|(a, b)| a == b)
    };
    let counts = counts_from(0) || counts_from(1);
    let is_sign = name.is_empty() && column.name().contains(['#', '.']);
    let is_serial = is_sign || is_among(&name, NUMBERS) || is_among(&name, THINGS);
    // Rows that were sorted or filtered keep their numbers.
    let all_differ = || {
        let mut seen = HashSet::new();
        values().all(|value| value.scaled(0).is_some_and(|n| n >= 0 && seen.insert(n)))
    };
    if name.ends_with("id") && !NOT_IDS.split(' ').any(|ending| name.ends_with(ending)) {
        return all_differ();
    } else if index >= dataset.columns_before_ends {
        // R calls its row names `X` when it reads them back, and a lower-case `x` is someone's own.
        return counts && (is_serial || column.name().starts_with('X') && name == "x");
    }
    let has_rival = (dataset.columns()[index + 1..].iter()).any(|other| other.role == Role::Weight);
    if is_serial || is_among(&name, MADE_UP) {
        counts || (has_rival && all_differ())
    } else {
        counts && has_rival && dataset.arc_count() >= 3
    }
}

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}
