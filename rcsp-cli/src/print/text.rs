//! Answers for people to read.

use std::io::{self, Write};

use rcsp_core::{Status, Stop};
use rcsp_frontend::{Answer, Path, Wording};
use rcsp_io::Number;
use rcsp_io::internal::{other_ends, printable};

use super::layout::Layout;
use crate::terminal::counted;

/// The columns of a list are as wide as this many of its paths need. Measuring all would convert
/// each path twice.
const MEASURED_PATHS: usize = 200;
/// A wider cell pushes its row aside, so that one long name does not spread all the others.
const WIDEST: usize = 60;

pub(super) fn answer(
    layout: &Layout<'_>,
    answer: &Answer<'_>,
    out: &mut impl Write,
) -> io::Result<()> {
    let wording = &Wording {
        answer,
        cost: layout.selection.cost(),
        node: &|node| layout.node(node),
        edge: &|position| position.to_string(),
    };
    headline(layout, wording, out)?;
    match answer.first_path() {
        Some(_) if layout.lists_paths => list(layout, answer, out),
        Some(path) => one_path(layout, wording, &path, out),
        None => {
            let reasons = answer.reasons.iter().map(|reason| wording.reason(reason));
            remarks(&Vec::from_iter(reasons.chain(bound(layout, answer))), out)
        }
    }
}

fn headline(layout: &Layout<'_>, wording: &Wording<'_>, out: &mut impl Write) -> io::Result<()> {
    let answer = wording.answer;
    if let Some(id) = answer.request.id() {
        write!(out, "[{}] ", printable(id))?;
    }
    let [other_sources, other_targets] = other_ends(answer.request);
    let any_of = |first, others: &[_]| wording.some_nodes(&[&[first][..], others].concat(), " or ");
    let source = any_of(answer.request.source(), other_sources);
    if answer.request.is_tour() {
        write!(out, "tour from {source}: {}", answer.status)?;
    } else {
        write!(
            out,
            "{source} to {}: {}",
            any_of(answer.target, other_targets),
            answer.status
        )?;
    }
    if layout.lists_paths && answer.path_count() > 0 {
        write!(out, ", {}", counted(answer.path_count(), "path", "paths"))?;
    }
    if let Some(epsilon) = answer.epsilon.filter(|_| layout.lists_paths) {
        write!(
            out,
            " that cover the front within a factor of 1 + {epsilon}"
        )?;
    }
    if answer.stop != Stop::Finished {
        write!(out, " (stopped: {})", answer.stop)?;
    }
    writeln!(out)
}

fn one_path(
    layout: &Layout<'_>,
    wording: &Wording<'_>,
    path: &Path<'_>,
    out: &mut impl Write,
) -> io::Result<()> {
    let answer = wording.answer;
    let row = |(position, (name, total)): (usize, (&str, Number))| {
        let role = (position == 0).then_some("the cost");
        vec![
            name.to_owned(),
            format!("{total}{}", wording.remarks(name, role)),
        ]
    };
    let mut rows: Vec<_> = totals(layout, path).enumerate().map(row).collect();
    let above = (!path.nodes.is_empty()).then_some(rows.len());
    rows.extend(above.map(|_| vec!["path".to_owned(), String::new()]));
    rows.extend(bound(layout, answer));
    let width = label_width(&rows);
    for (position, row) in rows.iter().enumerate() {
        write!(
            out,
            "  {:width$}  {}",
            printable(&row[0]),
            printable(&row[1])
        )?;
        if Some(position) == above {
            layout.nodes.write(path.nodes, out)?;
        }
        writeln!(out)?;
    }
    Ok(())
}

/// Each row is a sentence, or a label and a sentence.
fn remarks(rows: &[Vec<String>], out: &mut impl Write) -> io::Result<()> {
    let width = label_width(rows);
    rows.iter().try_for_each(|row| match &row[..] {
        [label, text] => writeln!(out, "  {:width$}  {}", printable(label), printable(text)),
        _ => writeln!(out, "  {}", printable(&row[0])),
    })
}

/// Answers are not laid out as a [`table`](super::table), which would have to hold each path as text.
fn label_width(rows: &[Vec<String>]) -> usize {
    let labels = rows.iter().filter(|row| row.len() > 1);
    labels.map(|row| width(&row[0])).max().unwrap_or(0)
}

fn width(cell: &str) -> usize {
    printable(cell).chars().count().min(WIDEST)
}

fn list(layout: &Layout<'_>, answer: &Answer<'_>, out: &mut impl Write) -> io::Result<()> {
    let (mut header, mut widths) = (Vec::new(), Vec::new());
    for path in answer.sample(MEASURED_PATHS) {
        if header.is_empty() {
            header.extend(totals(layout, &path).map(|(name, _)| name.to_owned()));
            header[0] += " (the cost)";
            widths.extend(header.iter().map(|name| width(name)));
        }
        for ((_, total), widest) in totals(layout, &path).zip(&mut widths) {
            *widest = width(&total.to_string()).max(*widest);
        }
    }
    for (name, &width) in header.iter().zip(&widths) {
        write!(out, "  {:width$}", printable(name))?;
    }
    writeln!(out, "  path")?;

    let (mut paths, mut shown) = (answer.paths(), 0);
    for path in &mut paths {
        for ((_, total), &width) in totals(layout, &path).zip(&widths) {
            write!(out, "  {total:<width$}")?;
        }
        out.write_all(b"  ")?;
        layout.nodes.write(path.nodes, out)?;
        out.write_all(b"\n")?;
        shown += 1;
    }
    match paths.cut() {
        Some(stop) => writeln!(
            out,
            "  only the first {shown} paths are shown (stopped: {stop})"
        ),
        None => remarks(bound(layout, answer).as_slice(), out),
    }
}

/// The cost, and then the totals of the other columns.
fn totals<'a>(
    layout: &'a Layout<'_>,
    path: &'a Path<'_>,
) -> impl Iterator<Item = (&'a str, Number)> {
    let others = (path.totals.iter().enumerate())
        .filter(|&(position, _)| Some(position) != layout.cost_total);
    std::iter::once((layout.selection.cost(), path.cost)).chain(others.map(|(_, &total)| total))
}

fn bound(layout: &Layout<'_>, answer: &Answer<'_>) -> Option<Vec<String>> {
    let bound = answer
        .lower_bound
        .filter(|_| answer.status != Status::Optimal)?;
    let text = format!("no path has a {} below {bound}", layout.selection.cost());
    Some(vec!["bound".to_owned(), text])
}
