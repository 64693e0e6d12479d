//! The same problem in wider types of number, so that a search need be compiled for only a few.

use std::any::Any;

use super::Problem;
use crate::internal::{ColumnExt, FlatNetworkExt};
use crate::network::column::Column;
use crate::network::flat::FlatNetwork;
use crate::search::Outcome;
use crate::search::limit::Limit;
use crate::search::rules::DenseRules;
use crate::weight::convert::cast;
use crate::{Error, Weight};

/// Calls `search` with a problem that has been given to a solver, in types that its own
/// [widen to](crate::weight::convert::widens_to). Its columns are copied, unless the types are the same.
///
/// No search goes by whether a total fits its type. Only the final walk does, and that runs in the caller's types.
pub fn search_widened<C: Weight, R: Weight, D: Weight, S: Weight>(
    problem: &Problem<'_, C, R>,
    search: impl FnOnce(&Problem<'_, D, S>) -> Result<Outcome<D>, Error>,
) -> Result<Outcome<C>, Error> {
    fn column<W: Weight, V: Weight>(column: &Column<W>) -> Column<V> {
        let same = (column as &dyn Any).downcast_ref().cloned();
        (same.or_else(|| column.converted(cast))).expect("the type is wider")
    }
    let given = problem.network;
    let copied: FlatNetwork<D, S>;
    let network = match (given as &dyn Any).downcast_ref() {
        Some(same) => same,
        None => {
            let resources = given.resources().iter().map(column).collect();
            copied = given
                .with_costs(column(given.costs()))
                .with_resources(resources);
            &copied
        }
    };
    let limits = |given: &[Limit<'_, R>]| {
        let limit = |own: &Limit<'_, R>| Some(Limit::new(network, own.resource, cast(own.value)?));
        Option::from_iter(given.iter().map(limit)).expect("the type is wider")
    };
    let outcome = search(&Problem {
        network,
        source: problem.source,
        target: problem.target,
        limits: limits(&problem.limits),
        lower_limits: limits(&problem.lower_limits),
        rules: DenseRules {
            via: problem.rules.via.clone(),
            in_order: problem.rules.in_order,
            capacities: limits(&problem.rules.capacities),
            ..DenseRules::default()
        },
        turns: None,
        closed: problem.closed,
        below: problem.below.and_then(cast),
        depot_is_end_only: problem.depot_is_end_only,
        features: problem.features,
        budget: problem.budget(),
    })?;
    let most = |bound| (bound > D::zero()).then(C::max_value);
    Ok(outcome.converted(|bound| cast(bound).or(most(bound))))
}
