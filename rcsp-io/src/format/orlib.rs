//! OR-Library: `n m K`, K lower limits, K upper limits, K amounts for each vertex, and then m arcs
//! `tail head cost r1..rK`. The path leads from 1 to n.

use super::words::{Words, count, is_plausible, keep_only, node};
use crate::column::NodeField;
use crate::error::quote;
use crate::names::Names;
use crate::text::Text;
use crate::{Column, Dataset, Error, Format, Number, Request, limits};

pub(super) fn read(text: &mut Text) -> Result<Dataset, Error> {
    let mut words = Words::new(text);
    let mut size = |limit, what| {
        count(
            words.next(format_args!("the number of {what}"))?,
            limit,
            what,
        )
    };
    let nodes = size(limits::NODES, "nodes")?;
    let arcs = size(limits::ARCS, "arcs")?;
    let resources = size(limits::COLUMNS, "resources")?;
    if nodes == 0 {
        return Err(Error::malformed("the network has no nodes"));
    }
    let names = (1..=resources).map(|resource| format!("r{resource}"));
    let mut columns: Vec<_> = ["cost".to_owned()]
        .into_iter()
        .chain(names)
        .map(Column::new)
        .collect();

    let mut read_limits = |what: &str| -> Result<Vec<_>, Error> {
        let limit =
            |column: &Column| Ok((column.name().to_owned(), words.weight(column.name(), what)?));
        columns[1..].iter().map(limit).collect()
    };
    let (lower, upper) = (
        read_limits("a lower limit")?,
        read_limits("an upper limit")?,
    );
    read_amounts(&mut words, nodes, &mut columns[1..])?;
    let mut ends = read_arcs(&mut words, nodes, arcs, &mut columns)?;

    let mut path_ends = [0, nodes as u32 - 1];
    let mut names = Names::Numbered(nodes);
    // With a resource, every node has taken up room in the file.
    if resources == 0 && !is_plausible(nodes, arcs) {
        let (kept, warning) = keep_only(ends.iter_mut().flatten().chain(&mut path_ends), 1, nodes)?;
        names = kept;
        text.warn(warning);
    }
    let mut request = Request::new(path_ends[0].into(), path_ends[1].into()).with_limits(upper);
    for ((name, least), column) in lower.into_iter().zip(&columns[1..]) {
        // A lower limit that cannot bind would only shut out the solvers that lack the feature.
        if least > Number::default() || column.first_negative().is_some() {
            request = request.at_least(name, least);
        }
    }
    let mut dataset = Dataset::new(Format::OrLibrary, names, ends, columns);
    dataset.request = Some(request);
    Ok(dataset)
}

fn read_amounts(
    words: &mut Words<'_>,
    nodes: usize,
    resources: &mut [Column],
) -> Result<(), Error> {
    let file = words.text.file().clone();
    for vertex in 0..if resources.is_empty() {
        0
    } else {
        nodes as u32
    } {
        for column in &mut *resources {
            let amount = words.number(
                column.name(),
                format_args!("an amount of node {}", vertex + 1),
            )?;
            column.set_at_node(
                vertex,
                NodeField::Amount,
                amount,
                (&file, words.text.line()),
            );
        }
    }
    Ok(())
}

/// Reads to the end of the file, and returns the arcs' ends.
fn read_arcs(
    words: &mut Words<'_>,
    nodes: usize,
    arcs: usize,
    columns: &mut [Column],
) -> Result<Vec<[u32; 2]>, Error> {
    let file = words.text.file().clone();
    let mut ends = Vec::new();
    for arc in 1..=arcs {
        let what = format_args!("arc {arc} of {arcs}");
        ends.push([
            node(words.next(what)?, nodes)?,
            node(words.next(what)?, nodes)?,
        ]);
        for column in &mut *columns {
            column.push(words.weight(column.name(), what)?, &file, words.text.line());
        }
    }
    if let Some(extra) = words.rest_of_line()? {
        return Err(Error::malformed(format!(
            "{} follows the {arcs} arcs that the header declares",
            quote(extra)
        )));
    }
    Ok(ends)
}
