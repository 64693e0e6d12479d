//! The columns of a query table that hold rules, such as `via_nodes` and `COLUMN_each_at_most`. An empty cell means none.

use petgraph::graph::NodeIndex;

use super::sheet::{Sheet, TextColumn};
use crate::dataset::parse_position;
use crate::error::quote;
use crate::rules::{Form, RULES, RuleKind};
use crate::spelling::{column_key, trim};
use crate::{Dataset, DecimalMark, Error, Request};

/// What a column says.
#[derive(Debug)]
pub(super) struct RowRule {
    kind: RuleKind,
    /// The network's column, if the cells are numbers for one. Otherwise they are nodes or edges.
    on: Option<String>,
}

impl RowRule {
    /// The rule that a column of this name holds, if any.
    pub(super) fn named(
        name: &str,
        sheet: &Sheet,
        dataset: &Dataset,
    ) -> Result<Option<Self>, Error> {
        if dataset.column(name).is_ok_and(|column| !column.is_text()) {
            return Ok(None);
        }
        let key = column_key(name);
        for spec in RULES {
            for header in spec.headers.split_whitespace() {
                let stem = key
                    .strip_suffix(header)
                    .and_then(|stem| stem.strip_suffix('_'));
                let on = match (spec.form.is_on_column(), stem) {
                    (true, Some(stem)) => Some(
                        dataset
                            .column(stem)
                            .map_err(|unknown| unknown.at(sheet.header.clone()))?,
                    ),
                    (false, _) if key == header => None,
                    _ => continue,
                };
                let on = on.map(|column| column.name().to_owned());
                return Ok(Some(Self {
                    kind: spec.kind,
                    on,
                }));
            }
        }
        Ok(None)
    }

    pub(super) fn has_numbers(&self) -> bool {
        self.on.is_some()
    }

    /// Adds what a row of `column` says.
    pub(super) fn add(
        &self,
        request: &mut Request,
        (column, row): (&TextColumn, usize),
        mark: Option<DecimalMark>,
        dataset: &Dataset,
    ) -> Result<(), Error> {
        let in_column = |error: Error| {
            error.reworded(|cause| format!("in column {}, {cause}", quote(&column.name)))
        };
        let cell = column.cell(row);
        request.rules.extend(match &self.on {
            Some(name) => {
                (column.number(row, mark)).map(|number| self.kind.on_column(name, number))
            }
            None if self.kind.spec().form == Form::Edges => {
                let positions = parts(cell).map(|text| parse_position(dataset, text));
                let positions: Result<Vec<_>, _> = positions.collect();
                Some(self.kind.on_list(positions.map_err(in_column)?))
            }
            None => Some(self.kind.on_nodes(nodes(cell, dataset).map_err(in_column)?)),
        });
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
    parts(cell).map(|name| dataset.node(name)).collect()
}

fn parts(cell: &str) -> impl Iterator<Item = &str> {
    cell.split('|').map(trim).filter(|part| !part.is_empty())
}
