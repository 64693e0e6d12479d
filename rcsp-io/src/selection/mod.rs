//! Which columns of a dataset take part in the search.

mod choose;
mod closed_arcs;
mod needs;
mod precision;

pub use self::choose::ColumnNames;
pub use self::needs::{RuleNeeds, clamps};
pub use self::precision::resources_fit_floats;
use crate::column::{Column, Role, usable};
use crate::edges::Edges;
use crate::turns::Turns;
use crate::{Dataset, Error, Request};

/// A dataset's cost and resources; made by [`Dataset::select`].
///
/// # Closed arcs
/// `inf` closes an arc to each request whose cost or bounded resource that column is. A selection's
/// network lacks the arcs that its cost or any of its resources closes, so it serves the requests
/// that bound those resources. [`for_request`](Self::for_request) and [`groups`](Self::groups) give
/// selections for the others.
///
/// ```
/// use rcsp_io::{Dataset, Input, Options, Request};
///
/// let table = "source,target,cost,risk\na,b,1,inf\na,b,5,2\n";
/// let dataset = Dataset::read(&[Input::bytes("arcs.csv", table)], &Options::new())?;
/// let any = Request::new(dataset.node("a")?, dataset.node("b")?);
/// let requests = [any.clone().limit("risk", 3.into()), any];
///
/// let mut open_arcs = Vec::new();
/// for (selection, positions) in dataset.select(None, &["risk"])?.groups(&requests) {
///     let instance = selection.build::<i64>()?;
///     open_arcs.push((positions, instance.network().flat().arcs().count()));
/// }
/// assert_eq!(open_arcs, [(vec![0], 1), (vec![1], 2)]);
/// # Ok::<(), rcsp_io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Selection<'a> {
    pub(crate) dataset: &'a Dataset,
    pub(crate) edges: Edges<'a>,
    pub(crate) cost: Chosen<'a>,
    pub(crate) resources: Vec<Chosen<'a>>,
    /// Resources that are left out of the network, so that their `inf` closes nothing.
    pub(crate) unbounded: Vec<Chosen<'a>>,
    /// The columns that thresholds may compare.
    pub(crate) compared: Vec<&'a Column>,
    /// A rule [clamps](crate::rules::Effect::Clamps) the cost.
    pub(crate) clamps_cost: bool,
    pub(crate) turns: Option<&'a Turns>,
    warnings: Vec<Error>,
    notes: Vec<Error>,
}

/// A column, and the name that it goes by in answers.
#[derive(Clone, Debug)]
pub(crate) struct Chosen<'a> {
    pub(crate) column: &'a Column,
    pub(crate) name: String,
    /// Whether the column is `inf` on arcs that are open to a request that does not bound it.
    closes_if_bounded: bool,
}

impl<'a> Chosen<'a> {
    /// The file's spelling holds, unless the column is asked for in lower case. Answers then read
    /// the same whichever of the tables was saved with capitals.
    pub(crate) fn new(column: &'a Column, asked: &str) -> Result<Self, Error> {
        let column = usable(column)?;
        let name = if asked == column.key {
            asked
        } else {
            column.name()
        };
        Ok(Self {
            column,
            name: name.to_owned(),
            closes_if_bounded: false,
        })
    }

    pub(crate) fn is(&self, column: &Column) -> bool {
        self.column.is(column)
    }
}

impl<'a> Selection<'a> {
    /// The dataset that it was made from.
    pub fn dataset(&self) -> &'a Dataset {
        self.dataset
    }

    /// The name of the cost's column.
    pub fn cost(&self) -> &str {
        &self.cost.name
    }

    /// The names of the resources, as the network has them.
    pub fn resources(&self) -> impl ExactSizeIterator<Item = &str> {
        self.resources.iter().map(|chosen| chosen.name.as_str())
    }

    /// The columns of which every answer has [totals](crate::Instance::totals), in the input's order:
    /// the resources, and all other weights but the cost.
    pub fn reported(&self) -> impl Iterator<Item = &str> {
        self.reported_columns(false).map(|(name, _)| name)
    }

    /// The same for one request, whose totals have the cost too if it limits that.
    pub fn reported_for(&self, request: &Request) -> impl Iterator<Item = &str> + use<'_, 'a> {
        (self.reported_columns(self.has_cost_limit(request))).map(|(name, _)| name)
    }

    /// The resources, and then the cost.
    pub(crate) fn summed(&self) -> impl Iterator<Item = &Chosen<'a>> {
        self.resources.iter().chain([&self.cost])
    }

    pub(crate) fn has_cost_limit(&self, request: &Request) -> bool {
        (request.limits()).any(|(name, _)| self.is_only_the_cost(name))
    }

    /// Whether the column of this name is the cost, and no resource as well.
    pub(crate) fn is_only_the_cost(&self, name: &str) -> bool {
        let mut resources = self.resources.iter();
        self.is_named(&self.cost, name) && !resources.any(|chosen| chosen.is(self.cost.column))
    }

    pub(crate) fn reported_columns(
        &self,
        with_cost: bool,
    ) -> impl Iterator<Item = (&str, &Column)> {
        self.dataset.columns().iter().filter_map(move |column| {
            match (self.resources.iter().chain(&self.unbounded)).find(|chosen| chosen.is(column)) {
                Some(chosen) => Some((chosen.name.as_str(), column)),
                None if self.cost.is(column) => with_cost.then_some((self.cost(), column)),
                None if column.role == Role::Hops => None,
                None => column.is_weight().then_some((column.name(), column)),
            }
        })
    }

    /// What the user should know about this choice of columns.
    pub fn warnings(&self) -> &[Error] {
        &self.warnings
    }

    /// What was decided for the user: the cost, if it was one of several weights.
    pub fn notes(&self) -> &[Error] {
        &self.notes
    }
}
