//! From the names of a cost and resources to a selection.

use super::{Chosen, Selection};
use crate::column::{Role, may_close};
use crate::edges::Edges;
use crate::error::quote;
use crate::{Dataset, Error, ErrorKind, Precision, default_cost};

/// Names of columns: a literal such as `&["delay"]` or `&[]`, or a slice or `Vec` of `&str` or `String`.
pub trait ColumnNames: IntoIterator<Item: AsRef<str>> {}

// An array has one type of item, so that `&[]` needs no annotation.
impl<const N: usize> ColumnNames for &[&str; N] {}
impl<S: AsRef<str>> ColumnNames for &[S] {}
impl<S: AsRef<str>> ColumnNames for &Vec<S> {}
impl<S: AsRef<str>> ColumnNames for Vec<S> {}

impl Dataset {
    /// Chooses the cost and the resources that queries may limit. Columns with windows are added.
    ///
    /// The default cost is the column named `cost`; else the usual one of the file's kind, such as `free_flow_time` in
    /// TNTP; else the first weight that is no identifier, code or the like; else `hops`.
    ///
    /// # Errors
    /// A column is unknown or has a [`fault`](crate::Column::fault), or it is unclear which is the default cost. It is unclear
    /// if that would be one of `resources`, and another weight is not.
    pub fn select(
        &self,
        cost: Option<&str>,
        resources: impl ColumnNames,
    ) -> Result<Selection<'_>, Error> {
        let (mut warnings, mut notes) = (Vec::new(), Vec::new());
        let limited = (resources.into_iter())
            .map(|name| Chosen::new(self.column(name.as_ref())?, name.as_ref()))
            .collect::<Result<Vec<_>, Error>>()?;
        let cost = match cost {
            Some(name) => Chosen::new(self.column(name)?, name)?,
            None => {
                let default = default_cost::choose(self, |column| {
                    limited.iter().any(|chosen| chosen.is(column))
                })?;
                warnings.extend(default.warning);
                notes.extend(default.note);
                Chosen::new(default.column, "")?
            }
        };
        let mut resources = choose_resources(self, &cost, limited)?;
        let edges = Edges { dataset: self };
        let is_open = |edge| edges.exists(edge) && !edges.is_closed_by(cost.column, edge);
        for chosen in &mut resources {
            let column = chosen.column;
            // A window bounds its column in every request.
            chosen.closes_if_bounded = may_close(column)
                && !column.has_windows()
                && (edges.in_doubt(column))
                    .any(|edge| edges.is_closed_by(column, edge) && is_open(edge));
        }
        let mut selection = Selection {
            dataset: self,
            edges,
            cost,
            resources,
            unbounded: Vec::new(),
            compared: Vec::new(),
            clamps_cost: false,
            turns: self.turns.as_ref(),
            warnings,
            notes,
        };
        if let Some(inexact) = selection
            .widest()
            .filter(|widest| widest.0 == Precision::F64 && !self.allows_floats)
        {
            let message = format!(
                "column {} needs more than 38 digits, so the search uses floating point",
                quote(inexact.1)
            );
            selection
                .warnings
                .push(Error::new(ErrorKind::Precision, message));
        }
        Ok(selection)
    }
}

/// The `limited` columns, and those with windows.
fn choose_resources<'a>(
    dataset: &'a Dataset,
    cost: &Chosen<'a>,
    limited: Vec<Chosen<'a>>,
) -> Result<Vec<Chosen<'a>>, Error> {
    let mut resources: Vec<Chosen<'a>> = Vec::new();
    for asked in limited {
        if !resources.iter().any(|chosen| chosen.is(asked.column)) {
            resources.push(asked);
        }
    }
    for column in dataset.columns() {
        if cost.is(column) || resources.iter().any(|chosen| chosen.is(column)) {
            continue;
        } else if column.has_windows() {
            resources.push(Chosen::new(column, column.name())?);
        } else if let Role::NotOnArcs(unused) = &column.role
            && (column.has_node_amounts() || column.has_turn_amounts())
        {
            return Err(unused.clone());
        }
    }
    Ok(resources)
}
