//! The columns of a query table that hold rules: `avoid_nodes`, `via_nodes`, `COLUMN_each_at_least` and
//! `COLUMN_each_at_most`. An empty cell means none.

use petgraph::graph::NodeIndex;

use super::sheet::{Sheet, TextColumn};
use crate::error::quote;
use crate::spelling::{column_key, trim};
use crate::{Dataset, Error, Number, Request};

/// What a column says.
pub(super) enum RowRule {
    Avoid,
    Via,
    /// Each with the network's column.
    EachAtLeast(String),
    EachAtMost(String),
}

impl RowRule {
    /// The rule that a column of this name holds, if any.
    pub(super) fn named(
        name: &str,
        sheet: &Sheet,
        dataset: &Dataset,
    ) -> Result<Option<Self>, Error> {
        let key = column_key(name);
        let of = |stem: &str| match dataset.column(stem) {
            Ok(column) => Ok(column.name().to_owned()),
            Err(unknown) => Err(unknown.at(sheet.header.clone())),
        };
        Ok(
            match (
                key.strip_suffix("_each_at_least"),
                key.strip_suffix("_each_at_most"),
            ) {
                _ if dataset.column(name).is_ok_and(|column| !column.is_text()) => None,
                (Some(stem), _) => Some(Self::EachAtLeast(of(stem)?)),
                (_, Some(stem)) => Some(Self::EachAtMost(of(stem)?)),
                _ if key == "avoid_nodes" => Some(Self::Avoid),
                _ => (key == "via_nodes").then_some(Self::Via),
            },
        )
    }

    pub(super) fn is_threshold(&self) -> bool {
        matches!(self, Self::EachAtLeast(_) | Self::EachAtMost(_))
    }

    /// Adds what a row of `column` says. That of a threshold has been read as `number`.
    pub(super) fn add(
        &self,
        request: &mut Request,
        (column, row): (&TextColumn, usize),
        number: Option<Number>,
        dataset: &Dataset,
    ) -> Result<(), Error> {
        let nodes = || {
            let in_column = |error: Error| {
                error.reworded(|cause| format!("in column {}, {cause}", quote(&column.name)))
            };
            nodes(&column.cells[row], dataset).map_err(in_column)
        };
        let (rules, threshold) = (&mut request.rules, |name: &String| {
            number.map(|number| (name.clone(), number))
        });
        match self {
            Self::Avoid => rules.avoid_nodes = nodes()?,
            Self::Via => rules.via_nodes = nodes()?,
            Self::EachAtLeast(name) => rules.each_at_least.extend(threshold(name)),
            Self::EachAtMost(name) => rules.each_at_most.extend(threshold(name)),
        }
        Ok(())
    }
}

/// Names joined by `|`, or one name that holds that sign.
fn nodes(cell: &str, dataset: &Dataset) -> Result<Vec<NodeIndex>, Error> {
    if cell.contains('|')
        && let Some(node) = dataset.find_node(cell)?
    {
        return Ok(vec![node]);
    }
    let names = cell.split('|').map(trim).filter(|name| !name.is_empty());
    names.map(|name| dataset.node(name)).collect()
}

/// What to add to the message on an unknown column whose name is nearly that of a rule.
pub(super) fn hint(name: &str) -> &'static str {
    match column_key(name).as_str() {
        "avoid" | "avoid_node" => "; nodes to avoid go in a column `avoid_nodes`",
        "via" | "via_node" => "; via nodes go in a column `via_nodes`",
        _ => "",
    }
}
