//! One CSV row for each path, or for each answer without one.

use std::fmt::Display;
use std::io::Write;

use anyhow::Result;
use rcsp_frontend::{Answer, Path, stop_word};
use rcsp_io::internal::printable;

use super::layout::{Layout, seconds};
use super::names::write_arcs;

const BEFORE_TOTALS: [&str; 6] = [
    "source",
    "target",
    "solver",
    "status",
    "cost",
    "lower_bound",
];
const AFTER_TOTALS: [&str; 4] = ["nodes", "arcs", "seconds", "stop"];
/// A writer is made for each answer, and clears its buffer first.
const BUFFER_BYTES: usize = 1 << 10;

pub(super) fn header(layout: &Layout<'_>) -> Vec<String> {
    let mut names = Vec::from_iter(layout.has_ids.then(|| "id".to_owned()));
    names.extend(BEFORE_TOTALS.map(String::from));
    let rank = layout.lists_paths.then_some("rank");
    let after: Vec<_> = AFTER_TOTALS.into_iter().chain(rank).collect();
    for column in &layout.totals {
        let mut name = as_text(column);
        while (names
            .iter()
            .map(String::as_str)
            .chain(after.iter().copied()))
        .any(|taken| taken.eq_ignore_ascii_case(&name))
        {
            name.insert_str(0, "total_");
        }
        names.push(name);
    }
    names.extend(after.into_iter().map(String::from));
    names
}

pub(super) fn answer(layout: &Layout<'_>, answer: &Answer<'_>, out: &mut impl Write) -> Result<()> {
    let dataset = layout.selection.dataset();
    let id = answer.request.id().map(as_text);
    let bound = answer
        .lower_bound
        .map(|bound| bound.to_string())
        .unwrap_or_default();
    let (time, mut stop) = (seconds(answer.elapsed), stop_word(answer.stop));

    let mut row = Row {
        writer: writer(out),
        cell: Vec::new(),
    };
    let mut paths = answer.paths();
    let mut next = paths.next();
    for rank in 1usize.. {
        // Looking one path ahead lets the last row of a list that is cut short say so.
        let path = std::mem::replace(&mut next, paths.next());
        if paths.cut().is_some() {
            stop = stop_word(paths.outcome().1);
        }
        row.texts(&id)?;
        row.texts(
            answer
                .ends(path.as_ref())
                .map(|node| as_text(&dataset.node_name(node))),
        )?;
        row.texts([layout.solver])?;
        row.value(Some(paths.outcome().0))?;
        row.value(path.as_ref().map(|path| path.cost))?;
        row.texts([&bound])?;
        match &path {
            Some(path) => row.path(layout, path)?,
            None => row.texts(std::iter::repeat_n("", layout.total_names.len() + 2))?,
        }
        row.texts([&time, &stop])?;
        if layout.lists_paths {
            row.value(path.map(|_| rank))?;
        }
        row.writer.write_record(None::<&str>)?;
        if next.is_none() {
            break;
        }
    }
    Ok(row.writer.flush()?)
}

/// Writes cells, through one buffer for all of them.
struct Row<W: Write> {
    writer: csv::Writer<W>,
    cell: Vec<u8>,
}

impl<W: Write> Row<W> {
    fn texts(&mut self, texts: impl IntoIterator<Item: AsRef<[u8]>>) -> csv::Result<()> {
        texts
            .into_iter()
            .try_for_each(|text| self.writer.write_field(text))
    }

    fn value(&mut self, value: Option<impl Display>) -> csv::Result<()> {
        if let Some(value) = value {
            write!(self.cell, "{value}")?;
        }
        self.end_cell()
    }

    /// The totals, the nodes and the arcs.
    fn path(&mut self, layout: &Layout<'_>, path: &Path<'_>) -> csv::Result<()> {
        (path.totals.iter()).try_for_each(|(_, total)| self.value(Some(total)))?;
        layout.nodes.write(path.nodes, &mut self.cell)?;
        if is_formula(&self.cell) {
            self.cell.insert(0, b'\'');
        }
        self.end_cell()?;
        write_arcs(path, b' ', &mut self.cell)?;
        self.end_cell()
    }

    fn end_cell(&mut self) -> csv::Result<()> {
        self.writer.write_field(&self.cell)?;
        self.cell.clear();
        Ok(())
    }
}

fn is_formula(cell: &[u8]) -> bool {
    matches!(cell.first(), Some(b'=' | b'+' | b'-' | b'@'))
}

/// Keeps a spreadsheet from running a name as a formula.
pub(crate) fn as_text(name: &str) -> String {
    let guard = if is_formula(name.as_bytes()) { "'" } else { "" };
    format!("{guard}{}", printable(name))
}

fn writer<W: Write>(out: W) -> csv::Writer<W> {
    csv::WriterBuilder::new()
        .buffer_capacity(BUFFER_BYTES)
        .from_writer(out)
}

/// One row, in memory: written through `csv`, an error would lose the kind that tells a closed pipe.
pub(crate) fn line(cells: impl IntoIterator<Item = String>) -> Result<Vec<u8>> {
    let mut writer = writer(Vec::new());
    writer.write_record(cells)?;
    Ok(writer.into_inner()?)
}
