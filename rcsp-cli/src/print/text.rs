//! Answers for people to read.

use std::io::{self, Write};

use petgraph::graph::NodeIndex;
use rcsp_core::{Status, Stop};
use rcsp_frontend::{Answer, Path, Reason, Rule};
use rcsp_io::Number;
use rcsp_io::printable::printable;

use super::layout::Layout;
use super::table::{line, table, widths};
use crate::terminal::counted;

/// The columns of a list are as wide as this many of its paths need. Measuring all would convert
/// each path twice.
const MEASURED_PATHS: usize = 200;

/// A line names at most this many nodes.
const NAMED_NODES: usize = 4;

pub(super) fn answer(
    layout: &Layout<'_>,
    answer: &Answer<'_>,
    out: &mut impl Write,
) -> io::Result<()> {
    headline(layout, answer, out)?;
    match answer.first_path() {
        Some(_) if layout.lists_paths => list(layout, answer, out),
        Some(path) => one_path(layout, answer, &path, out),
        None => {
            let reasons = answer
                .reasons
                .iter()
                .map(|reason| explanation(layout, answer, reason));
            out.write_all(table(&Vec::from_iter(reasons.chain(bound(layout, answer)))).as_bytes())
        }
    }
}

fn headline(layout: &Layout<'_>, answer: &Answer<'_>, out: &mut impl Write) -> io::Result<()> {
    if let Some(id) = answer.request.id() {
        write!(out, "[{}] ", printable(id))?;
    }
    let rules = answer.request.rules();
    let any_of = |first, others: &[_]| some_nodes(layout, &[&[first][..], others].concat(), " or ");
    let source = any_of(answer.request.source(), &rules.other_sources);
    if answer.request.is_tour() {
        write!(out, "tour from {source}: {}", answer.status)?;
    } else {
        write!(
            out,
            "{source} to {}: {}",
            any_of(answer.target, &rules.other_targets),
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
    answer: &Answer<'_>,
    path: &Path<'_>,
    out: &mut impl Write,
) -> io::Result<()> {
    let row = |(position, (name, total)): (usize, (&str, Number))| {
        let role = (position == 0).then_some("the cost");
        vec![
            name.to_owned(),
            format!("{total}{}", remarks(answer, name, role)),
        ]
    };
    let mut rows: Vec<_> = totals(layout, path).enumerate().map(row).collect();
    let above = (!path.nodes.is_empty()).then_some(rows.len());
    rows.extend(above.map(|_| vec!["path".to_owned(), String::new()]));
    rows.extend(bound(layout, answer));
    let widths = widths(&rows);
    for (position, row) in rows.iter().enumerate() {
        if Some(position) == above {
            write!(out, "  {:width$}  ", row[0], width = widths[0])?;
            layout.nodes.write(path.nodes, out)?;
            writeln!(out)?;
        } else {
            out.write_all(line(row, &widths).as_bytes())?;
        }
    }
    Ok(())
}

fn list(layout: &Layout<'_>, answer: &Answer<'_>, out: &mut impl Write) -> io::Result<()> {
    let mut rows = Vec::new();
    for path in answer.sample(MEASURED_PATHS) {
        if rows.is_empty() {
            let mut header = Vec::from_iter(totals(layout, &path).map(|(name, _)| name.to_owned()));
            header[0] += " (the cost)";
            rows.push(header);
        }
        rows.push(
            totals(layout, &path)
                .map(|(_, total)| total.to_string())
                .collect(),
        );
    }
    rows.iter_mut().for_each(|row| row.push("path".to_owned()));
    let widths = widths(&rows);
    out.write_all(line(&rows[0], &widths).as_bytes())?;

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
        None => out.write_all(table(&Vec::from_iter(bound(layout, answer))).as_bytes()),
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

fn explanation(layout: &Layout<'_>, answer: &Answer<'_>, reason: &Reason) -> Vec<String> {
    let given = if answer.request.rules().narrow_the_paths() {
        "with these rules, "
    } else {
        ""
    };
    match reason {
        Reason::Unreachable => vec![format!("{given}no path leads there, whatever the limits")],
        Reason::Windows => vec![format!(
            "{given}no path meets the windows, whatever the limits"
        )],
        Reason::LimitsTogether => vec!["no path meets all the limits at once".to_owned()],
        Reason::Rule(rule) => vec![format!(
            "there is a path without {}",
            rule_in_words(layout, rule)
        )],
        Reason::RulesTogether => vec![
            "there is a path without the rules, but no one kind of them is to blame".to_owned(),
        ],
        Reason::Threshold(cost) => vec![
            layout.selection.cost().to_owned(),
            format!("no path within the limits costs less than {cost}"),
        ],
        Reason::Needs { resource, least } => {
            let limits = remarks(answer, resource, None);
            let text = if least.is_finite() {
                format!("{given}every path needs at least {least}{limits}")
            } else {
                format!("{given}every path takes an arc where this is inf{limits}")
            };
            vec![resource.clone(), text]
        }
    }
}

fn rule_in_words(layout: &Layout<'_>, rule: &Rule) -> String {
    match rule {
        Rule::AvoidNodes(nodes) => format!("avoiding {}", some_nodes(layout, nodes, ", ")),
        Rule::AvoidArcs(arcs) => match arcs[..] {
            [[from, to]] => format!(
                "avoiding the arc from {} to {}",
                layout.node(from),
                layout.node(to)
            ),
            _ => format!("avoiding the {} arcs", arcs.len()),
        },
        Rule::EachAtLeast(column, least) => {
            format!("needing {column} of at least {least} on each arc")
        }
        Rule::EachAtMost(column, most) => format!("needing {column} of at most {most} on each arc"),
        Rule::Via(nodes) => format!("going via {}", some_nodes(layout, nodes, ", ")),
        Rule::InOrder => "keeping the order of the via nodes".to_owned(),
        Rule::Battery(column, capacity) => {
            format!("the capacity of {capacity} on the battery {column}")
        }
        Rule::Turns => "the turn table".to_owned(),
    }
}

/// The first few names, and how many follow.
fn some_nodes(layout: &Layout<'_>, nodes: &[NodeIndex], between: &str) -> String {
    let shown = if nodes.len() > NAMED_NODES {
        NAMED_NODES - 1
    } else {
        nodes.len()
    };
    let mut names = Vec::from_iter(
        nodes[..shown]
            .iter()
            .map(|&node| layout.node(node).to_string()),
    );
    names.extend((shown < nodes.len()).then(|| format!("{} others", nodes.len() - shown)));
    names.join(between)
}

/// A column's role and limits, in brackets.
fn remarks(answer: &Answer<'_>, column: &str, role: Option<&str>) -> String {
    let [least, most] = answer.limits_on(column);
    let remarks = [
        role.map(String::from),
        answer
            .capacity_of(column)
            .map(|capacity| format!("missing from a battery of {capacity}")),
        least.map(|least| format!("lower limit {least}")),
        most.map(|most| format!("limit {most}")),
    ];
    let remarks = Vec::from_iter(remarks.into_iter().flatten());
    if remarks.is_empty() {
        String::new()
    } else {
        format!(" ({})", remarks.join(", "))
    }
}
