//! A comparison's runs as CSV rows or JSON lines: one for each query and solver.

use std::collections::HashSet;
use std::io::Write;

use anyhow::Result;
use rcsp_bench::{Failure, Results, Run};
use rcsp_io::{Instance, Number, Scalar};

use super::cases::{Asked, Cases, ends};
use crate::print::{Style, csv, json, seconds, stop_word};

pub(super) enum Cell {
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

type Row = Vec<(String, Cell)>;

pub(super) fn csv(rows: impl Iterator<Item = Result<Row>>, out: &mut impl Write) -> Result<()> {
    for (position, row) in rows.enumerate() {
        let row = row?;
        if position == 0 {
            out.write_all(&csv::line(row.iter().map(|(name, _)| csv::as_text(name)))?)?;
        }
        let cell = |(_, cell)| match cell {
            Cell::Empty => String::new(),
            Cell::Text(text) => csv::as_text(&text),
            Cell::Plain(text) => text,
        };
        out.write_all(&csv::line(row.into_iter().map(cell))?)?;
    }
    Ok(())
}

pub(super) fn json(rows: impl Iterator<Item = Result<Row>>, out: &mut impl Write) -> Result<()> {
    let value = |cell: &Cell| match cell {
        Cell::Empty => "null".to_owned(),
        Cell::Text(text) => Style::Json.spell(text).into_owned(),
        Cell::Plain(text) => text.clone(),
    };
    for row in rows {
        json::object(
            row?.iter()
                .map(|(name, cell)| (Style::Json.spell(name), value(cell))),
            out,
        )?;
        writeln!(out)?;
    }
    Ok(())
}

/// Each row is made when it is needed, since it takes ten times the memory of its run.
pub(super) fn rows<W: Scalar>(
    instance: &Instance<'_, W>,
    asked: &Asked,
    cases: &Cases<W>,
    results: &Results<W>,
) -> impl Iterator<Item = Result<Row>> {
    let refuted: HashSet<_> = results
        .contradictions()
        .iter()
        .map(|c| (c.query(), c.solver()))
        .collect();
    let cost = |cost: Option<W>| Cell::number(cost.map(|cost| instance.cost(cost)));
    let named = |(name, cell): (&str, Cell)| (name.to_owned(), cell);
    let solvers = results.summaries().len();
    (0..results.queries().len() * solvers).map(move |number| {
        let (position, solver) = (number / solvers, number % solvers);
        let (case, result) = (&cases[position], &results.queries()[position]);
        let (solver, run) = (&results.summaries()[solver], &result.runs()[solver]);
        let [source, target] = ends(instance, case).map(Cell::Text);
        let mut row = vec![named(("query", Cell::plain(position + 1)))];
        row.extend(
            asked
                .id(0)
                .map(|_| named(("id", Cell::text(asked.id(position))))),
        );
        row.extend([("source", source), ("target", target)].map(named));
        for resource in instance.selection().resources() {
            let limit = case.query().limits().find(|&(name, _)| name == resource);
            let limit = limit
                .map(|(_, most)| instance.amount(resource, most))
                .transpose()?;
            row.push((format!("limit_{resource}"), Cell::number(limit)));
        }
        let work = run.counters();
        let stop = run.status().ok().map(|_| stop_word(run.stop()));
        let cells = [
            ("tightness", Cell::float(case.tightness())),
            ("solver", Cell::text(Some(solver.name()))),
            ("status", Cell::Text(status(run))),
            ("cost", cost(run.cost())),
            ("lower_bound", cost(run.lower_bound())),
            ("optimum", cost(result.optimum())),
            ("gap", Cell::float(run.gap())),
            ("seconds", Cell::Plain(seconds(run.time()))),
            ("stop", Cell::text(stop)),
            ("trees", Cell::plain(work.trees)),
            ("nodes_scanned", Cell::plain(work.nodes_scanned)),
            ("labels_created", Cell::plain(work.labels_created)),
            ("labels_expanded", Cell::plain(work.labels_expanded)),
            (
                "contradicted",
                Cell::plain(refuted.contains(&(position, solver.name()))),
            ),
            ("error", Cell::text(run.status().err())),
        ];
        row.extend(cells.map(named));
        Ok(row)
    })
}

fn status<W: Scalar>(run: &Run<W>) -> String {
    match run.status() {
        Ok(status) => status.to_string(),
        Err(Failure::Panicked(_)) => "panicked".to_owned(),
        Err(Failure::Hung) => "hung".to_owned(),
        Err(_) => "error".to_owned(),
    }
}
