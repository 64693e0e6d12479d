//! When two names are the same, and which name was meant.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use crate::error::quote;

/// Removes the padding that exports leave around a cell.
pub(crate) fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{feff}' | '\u{200b}'))
}

/// One spelling for accents that are stored apart from their letters and for those that are not.
pub(crate) fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() {
        name.into()
    } else {
        name.nfc().collect::<String>().into()
    }
}

/// What two spellings of a column's name share: letter case and the kind of word gap do not count.
pub(crate) fn column_key(name: &str) -> String {
    folded(trim(name)).replace([' ', '-'], "_")
}

/// The words of a name in lower case, without digits and signs: `edge` and `id` for `EdgeID_2`.
pub(crate) fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_lower_case = false;
    for c in name.chars() {
        if c.is_uppercase() && after_lower_case {
            spaced.push(' ');
        }
        spaced.push(if c.is_alphabetic() { c } else { ' ' });
        after_lower_case = c.is_lowercase();
    }
    spaced.split_whitespace().map(folded).collect()
}

pub(crate) fn folded(name: &str) -> String {
    if name.is_ascii() {
        name.to_ascii_lowercase()
    } else {
        name.nfkc().flat_map(char::to_lowercase).collect()
    }
}

/// The candidate most like `name`, if any is close.
pub(crate) fn nearest<'a>(
    name: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    /// Comparing takes time in the product of the lengths.
    const LONGEST: usize = 100;
    let wanted = folded(name);
    let likeness = |candidate: &str| {
        let candidate = folded(candidate);
        let longer = wanted.chars().count().max(candidate.chars().count()).max(1);
        let edits = 1.0 - strsim::osa_distance(&wanted, &candidate) as f64 / longer as f64;
        let inside = |part: &str, whole: &str| part.len() >= 3 && whole.contains(part);
        let contained = inside(&wanted, &candidate) || inside(&candidate, &wanted);
        if contained { 0.5 + edits / 2.0 } else { edits }
    };
    candidates
        .filter(|candidate| candidate.len().max(name.len()) <= LONGEST)
        .map(|candidate| (likeness(candidate), candidate))
        .filter(|&(likeness, _)| likeness >= 0.5)
        .min_by(|a, b| b.0.total_cmp(&a.0))
        .map(|(_, candidate)| candidate)
}

/// The end of a message about an unknown name: the nearest candidate, or else the first few.
pub(crate) fn suggest<'a>(
    name: &str,
    plural: &str,
    candidates: impl Iterator<Item = &'a str> + Clone,
) -> String {
    match nearest(name, candidates.clone()) {
        Some(nearest) => format!("did you mean {}?", quote(nearest)),
        None => format!("the {plural} are {}", list(candidates)),
    }
}

pub(crate) fn list<'a>(mut names: impl Iterator<Item = &'a str>) -> String {
    let shown: Vec<_> = names.by_ref().take(10).map(quote).collect();
    shown.join(", ")
        + if names.next().is_some() {
            " and more"
        } else {
            ""
        }
}
