//! Which columns of a dataset make a network.

use rcsp_io::{Column, Dataset, Error, Request, Selection};

/// A [`Selection`] by its names alone, so that it borrows nothing.
#[derive(Clone, Debug, Default)]
pub struct Columns {
    /// `None` for the dataset's default.
    pub cost: Option<String>,
    /// Those that requests may limit.
    pub resources: Vec<String>,
    /// Those whose `inf` closes an arc even to a request that does not bound them, as the
    /// resources of a Pareto front do.
    pub always_closing: Vec<String>,
    pub keep_node_order: bool,
}

impl Columns {
    /// The cost and the resources of a selection.
    pub fn of(selection: &Selection<'_>) -> Self {
        Self {
            cost: Some(selection.cost().to_owned()),
            resources: selection.resources().map(String::from).collect(),
            ..Self::default()
        }
    }

    pub(crate) fn select<'a>(&self, dataset: &'a Dataset) -> Result<Selection<'a>, Error> {
        let resources = Vec::from_iter(self.resources.iter().map(String::as_str));
        let selection = dataset.select(self.cost.as_deref(), &resources)?;
        let selection = selection.always_closing(&self.always_closing);
        Ok(if self.keep_node_order {
            selection.keep_node_order()
        } else {
            selection
        })
    }
}

/// The columns on which any of the requests has a limit or a lower limit.
pub fn limited_columns(requests: &[Request]) -> Vec<&str> {
    let mut names = Vec::new();
    for (name, _) in requests
        .iter()
        .flat_map(|request| request.limits().chain(request.lower_limits()))
    {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

/// Whether two names, which may differ in letter case, are those of one column.
pub(crate) fn is_same_column(dataset: &Dataset, a: &str, b: &str) -> bool {
    matches!((dataset.column(a), dataset.column(b)), (Ok(a), Ok(b)) if std::ptr::eq(a, b))
}

/// The columns with amounts at nodes. Those that the arcs lack must be part of any selection.
pub fn columns_at_nodes(dataset: &Dataset) -> Vec<&str> {
    let columns = dataset
        .columns()
        .iter()
        .filter(|column| column.is_weight() && column.has_node_amounts());
    columns.map(Column::name).collect()
}
