//! One line of JSON for each answer. It is put together here because exact numbers can have more
//! digits than serde_json's.

use std::fmt::{self, Display};
use std::io::{self, Write};

use rcsp_core::{Counters, Status, Stop};
use rcsp_frontend::{Answer, Path, stop_word};
use rcsp_io::Number;
use serde_json::Value;

use super::layout::{Layout, seconds};
use super::names::write_arcs;
use super::style::Style;

pub(super) fn answer(
    layout: &Layout<'_>,
    answer: &Answer<'_>,
    out: &mut impl Write,
) -> io::Result<()> {
    // A long list that is complete may yet be cut short, so its status is known only at its end.
    let is_settled = !(layout.lists_paths && answer.is_complete() && answer.is_long());
    let first = answer.first_path();
    out.write_all(b"{")?;
    if let Some(id) = answer.request.id() {
        write!(out, r#""id":{},"#, Style::Json.spell(id))?;
    }
    let [source, target] = answer.ends(first.as_ref()).map(|node| layout.node(node));
    write!(
        out,
        r#""source":{source},"target":{target},"solver":"{}","#,
        layout.solver
    )?;
    if is_settled {
        write!(out, r#""status":"{}","#, answer.status)?;
    }
    let [cost, bound] = [first.as_ref().map(|path| path.cost), answer.lower_bound].map(Nullable);
    write!(
        out,
        r#""cost":{cost},"cost_column":{},"lower_bound":{bound},"#,
        layout.cost_name
    )?;
    match &first {
        Some(path) => path_members(layout, path, out)?,
        None => out.write_all(br#""resources":{},"nodes":[],"arcs":[]"#)?,
    }
    write!(out, r#","seconds":{}"#, seconds(answer.elapsed))?;
    if is_settled {
        write!(out, r#","stop":"{}""#, stop_word(answer.stop))?;
    }
    search_members(answer, out)?;
    if layout.lists_paths {
        let (status, stop) = list_member(layout, answer, out)?;
        if !is_settled {
            write!(out, r#","status":"{status}","stop":"{}""#, stop_word(stop))?;
        }
    }
    out.write_all(b"}\n")
}

fn search_members(answer: &Answer<'_>, out: &mut impl Write) -> io::Result<()> {
    let Counters {
        trees,
        nodes_scanned,
        labels_created,
        labels_expanded,
        ..
    } = answer.counters;
    write!(
        out,
        r#","counters":{{"trees":{trees},"nodes_scanned":{nodes_scanned},"#
    )?;
    write!(
        out,
        r#""labels_created":{labels_created},"labels_expanded":{labels_expanded}}}"#
    )?;
    if let Some(epsilon) = answer.epsilon {
        write!(out, r#","epsilon":{}"#, Value::from(epsilon))?;
    }
    if !answer.multipliers.is_empty() {
        let multipliers = (answer.multipliers.iter())
            .map(|&(name, value)| (Style::Json.spell(name), Value::from(value)));
        out.write_all(br#","multipliers":"#)?;
        object(multipliers, out)?;
    }
    Ok(())
}

/// Returns the status and the stop of the list as it was written.
fn list_member(
    layout: &Layout<'_>,
    answer: &Answer<'_>,
    out: &mut impl Write,
) -> io::Result<(Status, Stop)> {
    out.write_all(br#","paths":["#)?;
    let mut paths = answer.paths();
    for (rank, path) in paths.by_ref().enumerate() {
        write!(
            out,
            r#"{}{{"cost":{},"#,
            comma(rank),
            Nullable(Some(path.cost))
        )?;
        path_members(layout, &path, out)?;
        out.write_all(b"}")?;
    }
    out.write_all(b"]")?;
    Ok(paths.outcome())
}

fn path_members(layout: &Layout<'_>, path: &Path<'_>, out: &mut impl Write) -> io::Result<()> {
    out.write_all(br#""resources":"#)?;
    let totals = path.totals.iter().map(|&(_, total)| Nullable(Some(total)));
    object(layout.total_names.iter().zip(totals), out)?;
    out.write_all(br#","nodes":["#)?;
    layout.nodes.write(path.nodes, out)?;
    out.write_all(br#"],"arcs":["#)?;
    write_arcs(path, b',', out)?;
    out.write_all(b"]")
}

/// Keys and values must display as JSON.
pub(crate) fn object(
    members: impl Iterator<Item = (impl Display, impl Display)>,
    out: &mut impl Write,
) -> io::Result<()> {
    out.write_all(b"{")?;
    for (position, (key, value)) in members.enumerate() {
        write!(out, "{}{key}:{value}", comma(position))?;
    }
    out.write_all(b"}")
}

fn comma(position: usize) -> &'static str {
    if position == 0 { "" } else { "," }
}

/// JSON has no infinity, so that is null too.
struct Nullable(Option<Number>);

impl Display for Nullable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.filter(|number| number.is_finite()) {
            Some(number) => number.fmt(f),
            None => f.write_str("null"),
        }
    }
}
