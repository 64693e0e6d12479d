//! What rules need of a network, beyond its cost and resources.

use super::Selection;
use crate::column::usable;
use crate::rules::Effect;
use crate::{Dataset, Error, Request};

/// What sets the network for some rules apart from the plain one of the same cost and resources.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RuleNeeds {
    /// The columns that thresholds may compare.
    pub compared: Vec<String>,
    /// A rule [clamps](Effect::Clamps) the cost.
    pub clamps_cost: bool,
    /// The dataset's turns are left out.
    pub ignores_turns: bool,
}

impl RuleNeeds {
    /// What `requests` need, if this is the `cost`. Their order does not count.
    pub fn of(requests: &[Request], dataset: &Dataset, cost: &str) -> Self {
        let thresholds = (requests.iter())
            .flat_map(|request| request.rules.bounds(|effect| effect == Effect::Closes));
        let mut compared = Vec::from_iter(thresholds.map(|(name, _)| name));
        compared.sort_unstable();
        compared.dedup();
        Self {
            compared: compared.into_iter().map(String::from).collect(),
            clamps_cost: requests
                .iter()
                .any(|request| clamps(request, dataset, cost)),
            ignores_turns: false,
        }
    }

    /// What a selection has been made ready for.
    pub fn met_by(selection: &Selection<'_>) -> Self {
        let compared = selection.compared.iter();
        Self {
            compared: compared.map(|column| column.name().to_owned()).collect(),
            clamps_cost: selection.clamps_cost,
            ignores_turns: selection.turns.is_none() && selection.dataset.turns.is_some(),
        }
    }

    /// Makes a selection ready for them.
    pub fn apply<'a>(&self, mut selection: Selection<'a>) -> Result<Selection<'a>, Error> {
        for name in &self.compared {
            let column = usable(selection.dataset.column(name)?)?;
            if !selection.compared.iter().any(|known| known.is(column)) {
                selection.compared.push(column);
            }
        }
        selection.clamps_cost = self.clamps_cost;
        selection.turns = selection.turns.filter(|_| !self.ignores_turns);
        Ok(selection)
    }
}

impl Selection<'_> {
    /// Makes the network ready for the thresholds of `requests`, and for a battery on the cost's column.
    /// The columns of batteries must be among the resources.
    ///
    /// # Errors
    /// A threshold's column is unknown or has a [`fault`](crate::Column::fault).
    pub fn with_rules_of(self, requests: &[Request]) -> Result<Self, Error> {
        RuleNeeds::of(requests, self.dataset, self.cost()).apply(self)
    }
}

/// Whether a rule of `request` clamps the total of this column.
pub fn clamps(request: &Request, dataset: &Dataset, column: &str) -> bool {
    let is_meant = |name| dataset.find_column(name) == dataset.find_column(column);
    request
        .rules
        .bounds(Effect::clamps)
        .any(|(name, _)| is_meant(name))
}
