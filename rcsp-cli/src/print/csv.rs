//! One CSV row for each path, or for each answer without one.

use anyhow::Result;
use rcsp_io::Number;

use super::{Layout, seconds, stop_word};
use crate::terminal::printable;
use rcsp_frontend::answer::Answer;
use rcsp_frontend::answer::Route;

const BEFORE_TOTALS: [&str; 6] = [
    "source",
    "target",
    "solver",
    "status",
    "cost",
    "lower_bound",
];
const AFTER_TOTALS: [&str; 4] = ["nodes", "arcs", "seconds", "stop"];

pub(super) fn header(layout: &Layout<'_>) -> Result<Vec<u8>> {
    let mut names = Vec::from_iter(layout.has_ids.then(|| "id".to_owned()));
    names.extend(BEFORE_TOTALS.map(String::from));
    let rank = layout.lists_paths().then_some("rank");
    let after: Vec<_> = AFTER_TOTALS.into_iter().chain(rank).collect();
    for column in layout.selection.reported() {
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
    write([names])
}

pub(super) fn rows(layout: &Layout<'_>, answer: &Answer<'_>) -> Result<Vec<u8>> {
    let count = answer.routes.len().max(1);
    write((0..count).map(|rank| row(layout, answer, answer.routes.get(rank), rank + 1)))
}

fn row(
    layout: &Layout<'_>,
    answer: &Answer<'_>,
    route: Option<&Route<'_>>,
    rank: usize,
) -> Vec<String> {
    let dataset = layout.selection.dataset();
    let number =
        |number: Option<Number>| number.map(|number| number.to_string()).unwrap_or_default();
    let nodes: Vec<_> = route
        .into_iter()
        .flat_map(|route| &route.nodes)
        .map(|&node| dataset.node_name(node))
        .collect();
    let arcs: Vec<_> = route
        .into_iter()
        .flat_map(|route| &route.arcs)
        .map(usize::to_string)
        .collect();
    let mut cells = Vec::from_iter(answer.request.id().map(as_text));
    cells.extend([
        as_text(&dataset.node_name(answer.request.source())),
        as_text(&dataset.node_name(answer.target)),
        layout.solver.clone(),
        answer.status.to_string(),
        number(route.map(|route| route.cost)),
        number(answer.lower_bound),
    ]);
    cells.extend(
        layout
            .selection
            .reported()
            .map(|name| number(route.and_then(|route| route.total(name)))),
    );
    cells.extend([
        as_text(&nodes.join(" > ")),
        arcs.join(" "),
        seconds(answer),
        stop_word(answer),
    ]);
    if layout.lists_paths() {
        cells.push(route.map(|_| rank.to_string()).unwrap_or_default());
    }
    cells
}

/// Keeps a spreadsheet from running a name as a formula.
pub(crate) fn as_text(name: &str) -> String {
    let guard = if name.starts_with(['=', '+', '-', '@']) {
        "'"
    } else {
        ""
    };
    format!("{guard}{}", printable(name))
}

pub(crate) fn write(rows: impl IntoIterator<Item = Vec<String>>) -> Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        writer.write_record(row)?;
    }
    Ok(writer.into_inner()?)
}
