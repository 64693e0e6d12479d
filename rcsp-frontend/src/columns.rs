//! Which columns of a dataset make a network.

use rcsp_io::internal::{Rule, RuleKind, RuleNeeds, is_off_arcs, rules_mut, rules_of};
use rcsp_io::{Column, Dataset, Error, Request, Selection};

/// A [`Selection`] by its names alone, so that it borrows nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Columns {
    /// `None` for the dataset's default.
    pub cost: Option<String>,
    /// Those that requests may limit.
    pub resources: Vec<String>,
    /// Those whose `inf` closes an arc even to a request that does not bound them, as the
    /// resources of a Pareto front do.
    pub always_closing: Vec<String>,
    pub needs: RuleNeeds,
}

impl Columns {
    /// The cost, the resources and the rules' columns of a selection.
    pub fn of(selection: &Selection<'_>) -> Self {
        Self {
            needs: RuleNeeds::met_by(selection),
            cost: Some(selection.cost().to_owned()),
            resources: selection.resources().map(String::from).collect(),
            ..Self::default()
        }
    }

    pub(crate) fn select<'a>(&self, dataset: &'a Dataset) -> Result<Selection<'a>, Error> {
        let selection = dataset.select(self.cost.as_deref(), &self.resources)?;
        self.needs
            .apply(selection.always_closing(&self.always_closing))
    }
}

/// The columns whose totals any of the requests bounds.
pub fn limited_columns(requests: &[Request]) -> Vec<&str> {
    bounded_by(requests, |_, _| true)
}

/// Those that must be resources beside this `cost`. An upper limit on the cost needs none.
pub fn needed_resources<'r>(
    requests: &'r [Request],
    dataset: &Dataset,
    cost: &str,
) -> Vec<&'r str> {
    bounded_by(requests, |rule, name| {
        rule.kind != RuleKind::Limit || !is_same_column(dataset, name, cost)
    })
}

fn bounded_by(requests: &[Request], counts: impl Fn(&Rule, &str) -> bool) -> Vec<&str> {
    let mut names = Vec::new();
    let rules = requests.iter().flat_map(|request| rules_of(request).iter());
    for rule in rules.filter(|rule| rule.effect().bounds_total()) {
        if let Some((name, _)) = rule.bound()
            && !names.contains(&name)
            && counts(rule, name)
        {
            names.push(name);
        }
    }
    names
}

/// The same ends and rules, with no bound on any total.
pub fn unlimited(request: &Request) -> Request {
    let mut request = request.clone();
    rules_mut(&mut request).remove(|rule| rule.effect().bounds_total());
    request
}

/// Whether two names, which may differ in letter case, are those of one column.
pub(crate) fn is_same_column(dataset: &Dataset, a: &str, b: &str) -> bool {
    matches!((dataset.column(a), dataset.column(b)), (Ok(a), Ok(b)) if std::ptr::eq(a, b))
}

/// The columns with amounts that the arcs lack, which must be part of any selection.
pub fn columns_off_arcs(dataset: &Dataset) -> Vec<&str> {
    let columns = dataset.columns().iter().filter(|column| {
        is_off_arcs(column) && (column.has_node_amounts() || column.has_turn_amounts())
    });
    columns.map(Column::name).collect()
}
