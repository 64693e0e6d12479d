//! Which rule keeps a request from having a path, found by leaving out one at a time.

use std::time::Instant;

use rcsp_io::Request;
use rcsp_io::internal::{Effect, Rule, RuleKind, RuleList, RuleValue, rules_mut, rules_of};

use crate::budget::Budget;
use crate::error::Error;
use crate::least::has_path;
use crate::network::NamedNetwork;
use crate::task::Task;

/// Of up to this many nodes or arcs, each is also tried alone. More would leave no time for other reasons.
const MOST_TRIED_ALONE: usize = 12;

/// What may be in the way of a path.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Suspect {
    /// One of the request's rules, or one of its nodes or arcs.
    Rule(Rule),
    Turns,
}

impl Suspect {
    /// The turn table and every rule but the limits, whose needs are explained in another way.
    fn all(rules: &RuleList, has_turns: bool) -> Vec<Self> {
        let has_order = rules.of_kind(RuleKind::Via).any(|via| via.list().len() > 1);
        let (on_columns, others): (Vec<_>, Vec<_>) = (rules.iter())
            .filter(|rule| rule.effect() != Effect::Limits)
            .filter(|rule| rule.kind != RuleKind::InOrder || has_order)
            .cloned()
            .partition(|rule| rule.bound().is_some());
        (others.into_iter().map(Self::Rule))
            .chain(has_turns.then_some(Self::Turns))
            .chain(on_columns.into_iter().map(Self::Rule))
            .collect()
    }

    /// Each node or arc of a short list, as a rule of its own.
    fn parts(&self) -> Vec<Self> {
        match self {
            Self::Rule(rule) if (2..=MOST_TRIED_ALONE).contains(&rule.items().len()) => rule
                .items()
                .map(|item| Self::Rule(rule.kind.on_list(item)))
                .collect(),
            _ => Vec::new(),
        }
    }

    fn leave_out(&self, rules: &mut RuleList) -> Result<(), Error> {
        let Self::Rule(rule) = self else {
            return Ok(());
        };
        match &rule.value {
            // The total keeps its way of counting, and only loses its bound.
            RuleValue::OnColumn(column, _) if rule.effect().clamps() => {
                rules.add(rule.kind.on_column(column, "inf".parse()?))
            }
            RuleValue::List(item) if rule.items().len() == 1 => {
                for list in rules.remove(|own| own.kind == rule.kind) {
                    let others = list.items().filter(|other| other != item);
                    rules.add(rule.kind.on_list(Vec::from_iter(others.flatten().copied())));
                }
            }
            _ => drop(rules.remove(|own| own == rule)),
        }
        Ok(())
    }
}

/// What leaving rules out has shown.
pub(crate) enum Blame {
    /// There is a path without any one of these.
    Each(Vec<Suspect>),
    /// There is one without all of them, and none without just one.
    Together,
    Nothing,
}

pub(crate) fn blame(
    network: &NamedNetwork,
    request: &Request,
    task: &Task,
    budget: &Budget,
) -> Result<Blame, Error> {
    let all = Suspect::all(rules_of(request), network.dataset().turn_count().is_some());
    if all.is_empty() {
        return Ok(Blame::Nothing);
    }
    let (start, own) = (Instant::now(), network.for_request(request)?);
    let has_path_without = |rules: &[Suspect]| {
        if budget.after(start.elapsed()).is_spent() {
            return Ok(None);
        }
        let mut eased = request.clone();
        rules
            .iter()
            .try_for_each(|rule| rule.leave_out(rules_mut(&mut eased)))?;
        let without_turns = || {
            let mut columns = network.columns().clone();
            columns.needs.ignores_turns = true;
            network.sibling(columns, request)
        };
        let network = if rules.contains(&Suspect::Turns) {
            &without_turns()?
        } else {
            &own
        };
        has_path(
            network.instance(),
            &eased,
            task,
            &budget.after(start.elapsed()),
        )
    };
    let (mut blamed, mut is_sure) = (Vec::new(), true);
    for rule in &all {
        let found = has_path_without(std::slice::from_ref(rule))?;
        is_sure &= found.is_some();
        if found != Some(true) {
            continue;
        }
        let known = blamed.len();
        for part in rule.parts() {
            if has_path_without(std::slice::from_ref(&part))? == Some(true) {
                blamed.push(part);
            }
        }
        if blamed.len() == known {
            blamed.push(rule.clone());
        }
    }
    Ok(if !blamed.is_empty() {
        Blame::Each(blamed)
    } else if is_sure && all.len() > 1 && has_path_without(&all)? == Some(true) {
        Blame::Together
    } else {
        Blame::Nothing
    })
}
