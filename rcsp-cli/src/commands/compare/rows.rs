//! A comparison's runs as CSV rows or JSON lines: one for each query and solver.

use std::io::Write;

use anyhow::Result;
use rcsp_frontend::comparison::{Findings, Row};
use rcsp_frontend::stop_word;
use rcsp_io::{Number, Selection};

use crate::print::{Style, csv, json, seconds};

enum Cell {
    Empty,
    Text(String),
    /// A number or a truth value, which both formats write alike.
    Plain(String),
}

impl Cell {
    fn plain(value: impl ToString) -> Self {
        Self::Plain(value.to_string())
    }

    fn text(value: Option<impl ToString>) -> Self {
        value.map_or(Self::Empty, |value| Self::Text(value.to_string()))
    }

    fn number(value: Option<Number>) -> Self {
        value
            .filter(|value| value.is_finite())
            .map_or(Self::Empty, Self::plain)
    }

    fn float(value: Option<f64>) -> Self {
        value
            .filter(|value| value.is_finite())
            .map_or(Self::Empty, Self::plain)
    }
}

pub(super) fn csv(
    findings: &dyn Findings,
    selection: &Selection<'_>,
    out: &mut impl Write,
) -> Result<()> {
    let text = |(_, cell)| match cell {
        Cell::Empty => String::new(),
        Cell::Text(text) => csv::as_text(&text),
        Cell::Plain(text) => text,
    };
    for (position, row) in findings.rows().enumerate() {
        let cells = cells(&row, selection);
        if position == 0 {
            out.write_all(&csv::line(
                cells.iter().map(|(name, _)| csv::as_text(name)),
            )?)?;
        }
        out.write_all(&csv::line(cells.into_iter().map(text))?)?;
    }
    Ok(())
}

pub(super) fn json(
    findings: &dyn Findings,
    selection: &Selection<'_>,
    out: &mut impl Write,
) -> Result<()> {
    let string = |text: &str| Style::Json.spell(text).into_owned();
    let member = |(name, cell): (String, Cell)| match cell {
        Cell::Empty => (string(&name), "null".to_owned()),
        Cell::Text(text) => (string(&name), string(&text)),
        Cell::Plain(text) => (string(&name), text),
    };
    for row in findings.rows() {
        json::object(cells(&row, selection).into_iter().map(member), out)?;
        writeln!(out)?;
    }
    Ok(())
}

fn cells(row: &Row<'_>, selection: &Selection<'_>) -> Vec<(String, Cell)> {
    let named = |(name, cell): (&str, Cell)| (name.to_owned(), cell);
    let [source, target] =
        (row.ends).map(|node| Cell::text(Some(selection.dataset().node_name(node))));
    let mut cells = vec![named(("query", Cell::plain(row.query + 1)))];
    cells.extend(row.id.map(|_| named(("id", Cell::text(row.id)))));
    cells.extend([("source", source), ("target", target)].map(named));
    for (resource, &limit) in selection.resources().zip(&row.limits) {
        cells.push((format!("limit_{resource}"), Cell::number(limit)));
    }
    let figures = [
        ("tightness", Cell::float(row.tightness)),
        ("solver", Cell::text(Some(row.solver))),
        ("status", Cell::Text(row.status_word())),
        ("cost", Cell::number(row.cost)),
        ("lower_bound", Cell::number(row.lower_bound)),
        ("optimum", Cell::number(row.optimum)),
        ("gap", Cell::float(row.gap)),
        ("seconds", Cell::Plain(seconds(row.elapsed))),
        (
            "stop",
            Cell::text(row.status.ok().map(|_| stop_word(row.stop))),
        ),
        ("trees", Cell::plain(row.counters.trees)),
        ("nodes_scanned", Cell::plain(row.counters.nodes_scanned)),
        ("labels_created", Cell::plain(row.counters.labels_created)),
        ("labels_expanded", Cell::plain(row.counters.labels_expanded)),
        ("contradicted", Cell::plain(row.is_contradicted)),
        ("error", Cell::text(row.status.err())),
    ];
    cells.extend(figures.map(named));
    cells
}
