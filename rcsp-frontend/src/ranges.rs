//! The numbers that a column holds, and the limits on it that are worth asking for.

use rcsp_io::{Column, Dataset, Number, Request, Selection};

use crate::error::Error;
use crate::least::{Least, least_cost};

/// The least and the greatest number on any arc; `None` for a column with a fault.
pub fn column_range(dataset: &Dataset, column: &Column) -> Option<[Number; 2]> {
    let values = || (0..dataset.arc_count()).map_while(|position| column.value(position));
    Some([values().min()?, values().max()?])
}

/// What limits can do to the paths between two nodes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LimitRanges<'a> {
    /// The cost without any limit.
    pub cheapest: Least,
    /// One for each weight but the cost; none unless `cheapest` is an amount.
    pub ranges: Vec<LimitRange<'a>>,
}

/// The limits on one column that change the answer. An end is `None` if a brief search did not
/// find it, and infinite if each of its paths has an `inf` in the column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LimitRange<'a> {
    pub column: &'a str,
    /// The least that any path uses. A limit below this is infeasible.
    pub least: Option<Number>,
    /// The least that a cheapest path uses. From here up, a limit changes nothing.
    pub on_cheapest: Option<Number>,
}

pub fn limit_ranges<'a>(
    selection: &Selection<'a>,
    request: &Request,
) -> Result<LimitRanges<'a>, Error> {
    let (dataset, cost) = (selection.dataset(), selection.cost());
    let (cheapest, mut ranges) = (least_cost(selection, request)?, Vec::new());
    if let Least::Amount(amount) = cheapest {
        let among_cheapest = request.clone().limit(cost, amount);
        let resources: Vec<_> = selection.resources().chain([cost]).collect();
        for column in other_weights(selection)? {
            let by_column = dataset
                .select(Some(column), &resources)?
                .always_closing([cost]);
            let least = |request| {
                least_cost(&by_column, request).map(|least| match least {
                    Least::Amount(amount) => Some(amount),
                    // There are paths, so if none is open to this column, each has `inf` in it.
                    Least::NoPath => "inf".parse().ok(),
                    Least::Unknown => None,
                })
            };
            ranges.push(LimitRange {
                column,
                least: least(request)?,
                on_cheapest: least(&among_cheapest)?,
            });
        }
    }
    Ok(LimitRanges { cheapest, ranges })
}

/// The weights beside the cost that can be limited, `hops` among them.
pub fn other_weights<'a>(selection: &Selection<'a>) -> Result<Vec<&'a str>, Error> {
    let dataset = selection.dataset();
    let cost = dataset.column(selection.cost())?.name();
    let weights = dataset.columns().iter().filter(|column| column.is_weight());
    Ok(weights
        .map(Column::name)
        .filter(|name| *name != cost)
        .collect())
}
