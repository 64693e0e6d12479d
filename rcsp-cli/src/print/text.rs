//! Answers for people to read.

use rcsp_core::{Status, Stop};
use rcsp_io::{Dataset, Number};

use super::Layout;
use crate::terminal::{counted, printable};
use rcsp_frontend::answer::Answer;
use rcsp_frontend::answer::Route;
use rcsp_frontend::least::Least;
use rcsp_frontend::search::Goal;

pub(super) fn answer(layout: &Layout<'_>, answer: &Answer<'_>) -> String {
    let mut rows = match &answer.routes[..] {
        [] => no_path(layout, answer),
        [route] if !layout.lists_paths() => one_path(layout, answer, route),
        routes => several_paths(layout, routes),
    };
    if let Some(bound) = answer
        .lower_bound
        .filter(|_| answer.status != Status::Optimal)
    {
        rows.push(vec![
            "bound".to_owned(),
            format!("no path has a {} below {bound}", layout.selection.cost()),
        ]);
    }
    format!("{}\n{}", printable(&headline(layout, answer)), table(&rows))
}

fn headline(layout: &Layout<'_>, answer: &Answer<'_>) -> String {
    let (dataset, request) = (layout.selection.dataset(), answer.request);
    let id = request
        .id()
        .map(|id| format!("[{id}] "))
        .unwrap_or_default();
    let (source, target) = (
        dataset.node_name(request.source()),
        dataset.node_name(answer.target),
    );
    let mut line = if request.is_tour() {
        format!("{id}tour from {source}: {}", answer.status)
    } else {
        format!("{id}{source} to {target}: {}", answer.status)
    };
    if layout.lists_paths() && !answer.routes.is_empty() {
        line += &format!(", {}", counted(answer.routes.len(), "path", "paths"));
    }
    if answer.stop != Stop::Finished {
        line += &format!(" (stopped: {})", answer.stop);
    }
    line
}

fn one_path(layout: &Layout<'_>, answer: &Answer<'_>, route: &Route<'_>) -> Vec<Vec<String>> {
    let (dataset, cost) = (layout.selection.dataset(), layout.selection.cost());
    let row = |name: &str, total: Number, role: Option<&str>| {
        vec![
            name.to_owned(),
            format!("{total}{}", remarks(dataset, answer, name, role)),
        ]
    };
    let mut rows = vec![row(cost, route.cost, Some("the cost"))];
    rows.extend(other_totals(layout, route).map(|(name, total)| row(name, total, None)));
    rows.push(vec!["path".to_owned(), path(dataset, route)]);
    rows
}

fn several_paths(layout: &Layout<'_>, routes: &[Route<'_>]) -> Vec<Vec<String>> {
    let names = other_totals(layout, &routes[0]).map(|(name, _)| name.to_owned());
    let cost = format!("{} (the cost)", layout.selection.cost());
    let mut rows = vec![
        [cost]
            .into_iter()
            .chain(names)
            .chain(["path".to_owned()])
            .collect(),
    ];
    for route in routes {
        let totals = [route.cost]
            .into_iter()
            .chain(other_totals(layout, route).map(|(_, total)| total));
        let cells = totals.map(|total| total.to_string());
        rows.push(
            cells
                .chain([path(layout.selection.dataset(), route)])
                .collect(),
        );
    }
    rows
}

fn no_path(layout: &Layout<'_>, answer: &Answer<'_>) -> Vec<Vec<String>> {
    let dataset = layout.selection.dataset();
    if answer
        .needs
        .iter()
        .any(|&(_, least)| least == Least::NoPath)
    {
        let has_windows = dataset.columns().iter().any(|column| column.has_windows());
        let reason = if has_windows {
            "no path meets the windows"
        } else {
            "no path leads there"
        };
        return vec![vec![format!("{reason}, whatever the limits")]];
    }
    let mut rows = Vec::new();
    if let (
        Goal::Several {
            below: Some(cost), ..
        },
        Status::Infeasible,
    ) = (layout.goal, answer.status)
    {
        rows.push(vec![
            layout.selection.cost().to_owned(),
            format!("no path within the limits costs less than {cost}"),
        ]);
    }
    for &(name, least) in &answer.needs {
        if let Least::Amount(least) = least {
            let limits = remarks(dataset, answer, name, None);
            rows.push(vec![
                name.to_owned(),
                format!("every path needs at least {least}{limits}"),
            ]);
        }
    }
    let fits_alone = |&(name, least): &(&str, Least)| {
        let mut limits = answer
            .request
            .limits()
            .filter(|limit| same_column(dataset, limit.0, name));
        matches!(least, Least::Amount(least) if limits.all(|(_, most)| least <= most))
    };
    if answer.needs.len() > 1 && answer.needs.iter().all(fits_alone) && !layout.lists_paths() {
        rows.push(vec!["no path meets all the limits at once".to_owned()]);
    }
    rows
}

/// The totals but that of the cost's column, which has one if it is limited too.
fn other_totals<'r>(
    layout: &Layout<'_>,
    route: &'r Route<'_>,
) -> impl Iterator<Item = (&'r str, Number)> {
    let (dataset, cost) = (layout.selection.dataset(), layout.selection.cost());
    route
        .totals
        .iter()
        .copied()
        .filter(move |(name, _)| !same_column(dataset, name, cost))
}

/// A column's role and limits, in brackets.
fn remarks(dataset: &Dataset, answer: &Answer<'_>, column: &str, role: Option<&str>) -> String {
    let applies =
        |&(name, limit): &(&str, Number)| limit.is_finite() && same_column(dataset, name, column);
    let most = answer
        .request
        .limits()
        .find(applies)
        .map(|(_, most)| format!("limit {most}"));
    let least = answer
        .request
        .lower_limits()
        .find(applies)
        .map(|(_, least)| format!("lower limit {least}"));
    let remarks: Vec<_> = [role.map(String::from), least, most]
        .into_iter()
        .flatten()
        .collect();
    if remarks.is_empty() {
        String::new()
    } else {
        format!(" ({})", remarks.join(", "))
    }
}

fn same_column(dataset: &Dataset, a: &str, b: &str) -> bool {
    matches!((dataset.column(a), dataset.column(b)), (Ok(a), Ok(b)) if std::ptr::eq(a, b))
}

fn path(dataset: &Dataset, route: &Route<'_>) -> String {
    let names: Vec<_> = route
        .nodes
        .iter()
        .map(|&node| dataset.node_name(node))
        .collect();
    names.join(" > ")
}

/// Indented rows with their columns aligned. A row's last cell may be as long as it likes.
pub(crate) fn table(rows: &[Vec<String>]) -> String {
    const WIDEST: usize = 60;
    let mut widths = Vec::new();
    for row in rows {
        for (column, cell) in row.iter().enumerate().take(row.len().saturating_sub(1)) {
            widths.resize(widths.len().max(column + 1), 0);
            widths[column] = widths[column].max(printable(cell).chars().count().min(WIDEST));
        }
    }
    let mut text = String::new();
    for row in rows {
        let widths = widths.iter().copied().chain([0]);
        let line: String = row
            .iter()
            .zip(widths)
            .map(|(cell, width)| format!("  {:width$}", printable(cell)))
            .collect();
        text += line.trim_end();
        text.push('\n');
    }
    text
}
