//! Why a request has no path: the rules that are to blame, and the least that any path needs of each
//! resource, found by making that resource the cost.

use std::time::{Duration, Instant};

use rcsp_core::internal::ForkSafeOnce;
use rcsp_io::internal::clamps;
use rcsp_io::{Column, Number, Request};

use crate::blame::{Blame, Suspect, blame};
use crate::budget::Budget;
use crate::columns::{Columns, is_same_column, unlimited};
use crate::error::Error;
use crate::least::{Least, least_in};
use crate::network::NamedNetwork;
use crate::task::{Goal, Task};

/// A fact that helps to see why there is no path.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    /// No path leads there, whatever the limits.
    Unreachable,
    /// No path meets the windows, whatever the limits.
    Windows,
    /// No path within the limits costs less than this.
    Threshold(Number),
    /// Every path needs at least this much of a resource: `inf` if each takes an arc that it closes.
    Needs { resource: String, least: Number },
    /// Each limit alone can be met.
    LimitsTogether,
    /// There is a path without this rule.
    Rule(Suspect),
    /// There is a path without all the rules, but none without just one.
    RulesTogether,
}

/// Explains the requests on one network. Each network that this takes is built when first used.
pub(crate) struct Explainer {
    network: NamedNetwork,
    /// The resources whose `inf` closes arcs that the cost leaves open.
    closing: Vec<String>,
    /// For each resource as the cost, and last for the cost itself.
    minimising: Vec<ForkSafeOnce<Result<NamedNetwork, Error>>>,
}

impl Explainer {
    pub(crate) fn new(network: NamedNetwork) -> Result<Self, Error> {
        let selection = Columns::of(network.selection()).select(network.dataset())?;
        let unbounded = selection.for_request(&Request::to_all(0.into()));
        let is_closing = |name: &&str| unbounded.resources().all(|kept| kept != *name);
        Ok(Self {
            closing: selection
                .resources()
                .filter(is_closing)
                .map(String::from)
                .collect(),
            minimising: (0..=selection.resources().len())
                .map(|_| ForkSafeOnce::default())
                .collect(),
            network: network.clone(),
        })
    }

    pub(crate) fn has_closing_resources(&self) -> bool {
        !self.closing.is_empty()
    }

    /// As many reasons as are found in the time that a search of length `searched` has left.
    pub(crate) fn reasons(
        &self,
        request: &Request,
        task: &Task,
        searched: Duration,
    ) -> Result<Vec<Reason>, Error> {
        let (start, budget) = (Instant::now(), task.budget.after(searched).shortened());
        let mut reasons = match blame(&self.network, request, task, &budget)? {
            Blame::Each(rules) => rules.into_iter().map(Reason::Rule).collect(),
            Blame::Together => vec![Reason::RulesTogether],
            Blame::Nothing => Vec::new(),
        };
        let mut needs = self.needs(request, task, &budget.after(start.elapsed()))?;
        // Beside a rule, only a limit that cannot be met is worth a line.
        let is_unmet =
            |need: &Reason| matches!(need, Reason::Needs { .. }) && !self.fits(need, request);
        needs.retain(|need| reasons.is_empty() || is_unmet(need));
        reasons.extend(needs);
        Ok(reasons)
    }

    /// What the paths need that keep the request's rules.
    fn needs(&self, request: &Request, task: &Task, budget: &Budget) -> Result<Vec<Reason>, Error> {
        let (start, unlimited) = (Instant::now(), unlimited(request));
        let least = |position: usize, name: &str| {
            if budget.after(start.elapsed()).is_spent() {
                return Ok(Least::Unknown);
            }
            let network = self.minimising[position].get_or_init(|| self.build(name, &unlimited));
            let instance = network.as_ref().map_err(Clone::clone)?.instance();
            least_in(
                instance,
                &unlimited,
                task.allows_revisits,
                &budget.after(start.elapsed()),
            )
        };

        let selection = self.network.selection();
        let mut reasons = Vec::new();
        if let Goal::KCheapest {
            below: Some(cost), ..
        } = task.goal
        {
            reasons.push(Reason::Threshold(cost));
        }
        let is_cost = |name| is_same_column(selection.dataset(), name, selection.cost());
        let limits_cost =
            request.limits().any(|(name, _)| is_cost(name)) && !selection.resources().any(is_cost);
        let limited = selection
            .resources()
            .chain(limits_cost.then(|| selection.cost()));
        let limited = Vec::from_iter(limited);
        for (position, &name) in limited.iter().enumerate() {
            // A clamped total is no sum, so it cannot simply be made the cost.
            if clamps(request, selection.dataset(), name) {
                continue;
            }
            let least = match least(position, name)? {
                Least::Amount(least) => least,
                Least::Unknown => continue,
                Least::NoPath if !self.closing.iter().any(|closing| closing == name) => {
                    return Ok(vec![self.no_path()]);
                }
                // The resource's own `inf` may be all that is in the way.
                Least::NoPath => match least(selection.resources().len(), selection.cost())? {
                    Least::Amount(_) => "inf".parse()?,
                    Least::NoPath => return Ok(vec![self.no_path()]),
                    Least::Unknown => continue,
                },
            };
            let resource = name.to_owned();
            reasons.push(Reason::Needs { resource, least });
        }
        let fitting = reasons
            .iter()
            .filter(|reason| self.fits(reason, request))
            .count();
        if fitting > 1 && fitting == limited.len() && !task.goal.is_list() {
            reasons.push(Reason::LimitsTogether);
        }
        Ok(reasons)
    }

    /// The other columns stay, for their windows and for the arcs that the true cost closes.
    fn build(&self, minimised: &str, unlimited: &Request) -> Result<NamedNetwork, Error> {
        let selection = self.network.selection();
        let mut columns = Columns::of(selection);
        (columns.cost, columns.needs.clamps_cost) = (Some(minimised.to_owned()), false);
        columns.resources.push(selection.cost().to_owned());
        columns.always_closing.push(selection.cost().to_owned());
        self.network.sibling(columns, unlimited)
    }

    fn no_path(&self) -> Reason {
        if self
            .network
            .dataset()
            .columns()
            .iter()
            .any(Column::has_windows)
        {
            Reason::Windows
        } else {
            Reason::Unreachable
        }
    }

    /// Whether it is a need that the request's limits allow.
    fn fits(&self, reason: &Reason, request: &Request) -> bool {
        let Reason::Needs { resource, least } = reason else {
            return false;
        };
        let applies = |name| is_same_column(self.network.dataset(), name, resource);
        request
            .limits()
            .all(|(name, most)| *least <= most || !applies(name))
    }
}
