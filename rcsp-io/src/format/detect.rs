//! How to tell the formats apart.

use super::python;
use super::routing::solomon;
use crate::Format;
use crate::text::Text;

/// Goes by the content where that is unmistakable, and then by the file's name.
pub(super) fn detect(text: &Text) -> Format {
    let lines = || {
        text.start()
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty())
    };
    let first = lines().next().unwrap_or_default();
    let starts = |line: &str, starts: &[&str]| starts.iter().any(|start| line.starts_with(start));
    let statement = lines()
        .find(|line| !line.starts_with('c'))
        .unwrap_or_default();
    let statement: Vec<_> = statement.split_whitespace().take(5).collect();
    let name = text.file().file().to_lowercase();
    let extension = name
        .trim_end_matches(".gz")
        .rsplit('.')
        .next()
        .unwrap_or_default();
    if starts(first, &["<?xml", "<graphml", "<!"]) {
        return Format::GraphMl;
    } else if lines()
        .take(50)
        .any(|line| starts(line, &["<NUMBER OF", "<END OF METADATA"]))
    {
        return Format::Tntp;
    } else if matches!(
        statement[..],
        ["p", "sp" | "aux", ..] | ["p", "kspp" | "min" | "max" | "edge" | "col" | "asn", _, _]
    ) {
        return Format::Dimacs;
    } else if lines()
        .take(50)
        .any(|line| starts(line, &["EDGE_WEIGHT_", "NODE_COORD_SECTION"]))
    {
        return Format::Tsplib;
    } else if python::starts(text) {
        return Format::EdgeList;
    } else if lines().take(20).any(solomon::is_heading) {
        return Format::Solomon;
    }
    let mut words = text.start().split_whitespace();
    let mut is_count = || {
        words
            .next()
            .is_some_and(|word| word.bytes().all(|b| b.is_ascii_digit()))
    };
    match extension {
        "gr" => Format::Dimacs,
        "tntp" => Format::Tntp,
        "graphml" => Format::GraphMl,
        "sppcc" => Format::Spprclib,
        "tsp" | "atsp" | "vrp" | "oplib" => Format::Tsplib,
        _ if is_count() && is_count() && is_count() => Format::OrLibrary,
        _ => Format::Csv,
    }
}
