//! The columns of a query table that hold rules: `avoid_nodes`, `via_nodes`, `COLUMN_each_at_least` and
//! `COLUMN_each_at_most`. An empty cell means none.

use petgraph::graph::NodeIndex;

use super::sheet::{Sheet, TextColumn};
use crate::error::quote;
use crate::spelling::{column_key, trim};
use crate::vocabulary::is_among;
use crate::{Dataset, DecimalMark, Error, Request};

/// What a column says.
#[derive(Debug)]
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
                _ if is_among(&key, "avoid_nodes avoid_node avoid") => Some(Self::Avoid),
                _ => is_among(&key, "via_nodes via_node via").then_some(Self::Via),
            },
        )
    }

    pub(super) fn is_threshold(&self) -> bool {
        matches!(self, Self::EachAtLeast(_) | Self::EachAtMost(_))
    }

    /// Adds what a row of `column` says.
    pub(super) fn add(
        &self,
        request: &mut Request,
        (column, row): (&TextColumn, usize),
        mark: Option<DecimalMark>,
        dataset: &Dataset,
    ) -> Result<(), Error> {
        let nodes = || {
            let in_column = |error: Error| {
                error.reworded(|cause| format!("in column {}, {cause}", quote(&column.name)))
            };
            nodes(column.cell(row), dataset).map_err(in_column)
        };
        let (rules, threshold) = (&mut request.rules, |name: &String| {
            column
                .number(row, mark)
                .map(|number| (name.clone(), number))
        });
        match self {
            Self::Avoid => rules.avoid_nodes.extend(nodes()?),
            Self::Via => rules.via_nodes.extend(nodes()?),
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
