//! The file formats, one module each, and how to tell them apart.

mod attributes;
mod dimacs;
mod graphml;
mod networkx;
mod orlib;
mod tntp;
mod tsplib;
mod words;

use std::fmt;

use crate::text::{self, Text};
use crate::{Dataset, Error, Input, Location, Options, table};

/// A format of network files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A table of arcs with a header: `source`, `target` and weights.
    Csv,
    /// The `.gr` files of the 9th DIMACS Implementation Challenge; the columns are `w1`, `w2`, ...
    Dimacs,
    /// Beasley and Christofides' format in the OR-Library; the columns are `cost`, `r1`, ...
    OrLibrary,
    /// The `_net.tntp` files of Transportation Networks for Research.
    Tntp,
    /// GraphML; the columns are its edge attributes.
    GraphMl,
    /// The `.sppcc` pricing problems of SPPRCLIB; the columns are `cost` and `demand`.
    Spprclib,
    /// TSPLIB and CVRPLIB, with coordinates or a full matrix; the columns are `cost` and `demand`.
    Tsplib,
    /// Rows of `source target w1 w2 ...` without a header, or with NetworkX's dictionaries.
    EdgeList,
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Csv => "CSV",
            Self::Dimacs => "DIMACS",
            Self::OrLibrary => "OR-Library",
            Self::Tntp => "TNTP",
            Self::GraphMl => "GraphML",
            Self::Spprclib => "SPPRCLIB",
            Self::Tsplib => "TSPLIB",
            Self::EdgeList => "edge list",
        })
    }
}

pub(crate) fn read(
    inputs: &[Input],
    options: &Options,
    warnings: &mut Vec<Error>,
) -> Result<Dataset, Error> {
    let mut joined = dimacs::Joined::default();
    for input in inputs {
        let whole = text::read(input, options, warnings, |text| {
            Ok(Some(match options.format.unwrap_or_else(|| detect(text)) {
                Format::Dimacs => return joined.read(text).map(|()| None),
                format if inputs.len() > 1 => {
                    let message =
                        format!("this is {format}, but only DIMACS files can be given together");
                    return Err(Error::malformed(message).at(text.file().clone()));
                }
                Format::Csv => table::read_arcs(text, options)?,
                Format::EdgeList if networkx::starts(text) => networkx::read(text)?,
                Format::EdgeList => table::read_edge_list(text, options)?,
                Format::OrLibrary if options.format.is_none() => read_numbers(text, options)?,
                Format::OrLibrary => orlib::read(text)?,
                Format::Tntp => tntp::read(text)?,
                Format::GraphMl => graphml::read(text, options)?,
                Format::Spprclib | Format::Tsplib => tsplib::read(text)?,
            }))
        })?;
        if let Some(dataset) = whole {
            return Ok(dataset);
        }
    }
    joined.finish(warnings)
}

/// Reads a file that starts with bare numbers: as OR-Library if it is whole as that, else as a table.
fn read_numbers(text: &mut Text, options: &Options) -> Result<Dataset, Error> {
    let as_orlib = match text.attempt(orlib::read) {
        Ok(dataset) => return Ok(dataset),
        Err(error) => error,
    };
    let first = text.start().lines().find(|line| !line.trim().is_empty());
    let starts_with_sizes = first.is_some_and(|line| line.split_whitespace().count() != 2);
    table::read_arcs(text, options).map_err(|as_table| {
        let as_table = as_table.at(text.location());
        // The limits in OR-Library's second line seldom make it as long as the first.
        let line = as_table.location().and_then(Location::line);
        let (likely, other) = match line {
            Some(..=2) if starts_with_sizes => {
                ((as_orlib, "OR-Library"), (as_table, "an edge list"))
            }
            _ => ((as_table, "an edge list"), (as_orlib, "OR-Library")),
        };
        (likely.0).reworded(|cause| {
            format!(
                "{cause} (read as {}; as {}: {})",
                likely.1, other.1, other.0
            )
        })
    })
}

/// Goes by the content where that is unmistakable, and then by the file's name.
fn detect(text: &Text) -> Format {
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
    let statement: Vec<_> = statement.split_whitespace().take(2).collect();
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
    } else if matches!(statement[..], ["p", "sp" | "aux"]) {
        return Format::Dimacs;
    } else if lines()
        .take(50)
        .any(|line| starts(line, &["EDGE_WEIGHT_", "NODE_COORD_SECTION"]))
    {
        return Format::Tsplib;
    } else if networkx::starts(text) {
        return Format::EdgeList;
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
        "tsp" | "atsp" | "vrp" => Format::Tsplib,
        _ if is_count() && is_count() && is_count() => Format::OrLibrary,
        _ => Format::Csv,
    }
}
