//! Which rule keeps a request from having a path, found by leaving out one at a time.

use std::time::Instant;

use petgraph::graph::NodeIndex;
use rcsp_io::{Number, Request, Rules};

use crate::budget::Budget;
use crate::columns::Columns;
use crate::error::Error;
use crate::least::has_path;
use crate::network::NamedNetwork;
use crate::task::Task;

/// Of up to this many nodes or arcs, each is also tried alone. More would leave no time for other reasons.
const MOST_TRIED_ALONE: usize = 12;

/// One of a request's rules, or several of one kind.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rule {
    AvoidNodes(Vec<NodeIndex>),
    AvoidArcs(Vec<[NodeIndex; 2]>),
    EachAtLeast(String, Number),
    EachAtMost(String, Number),
    Via(Vec<NodeIndex>),
    InOrder,
    Battery(String, Number),
    Turns,
}

impl Rule {
    /// One for each kind of list, and one for each other rule.
    fn all(rules: &Rules, has_turns: bool) -> Vec<Self> {
        let each = |values: &[(String, Number)], rule: fn(String, Number) -> Self| {
            Vec::from_iter(
                values
                    .iter()
                    .map(|(name, value)| rule(name.clone(), *value)),
            )
        };
        let lists = [
            (!rules.avoid_nodes.is_empty()).then(|| Self::AvoidNodes(rules.avoid_nodes.clone())),
            (!rules.avoid_arcs.is_empty()).then(|| Self::AvoidArcs(rules.avoid_arcs.clone())),
            (rules.in_order && rules.via_nodes.len() > 1).then_some(Self::InOrder),
            (!rules.via_nodes.is_empty()).then(|| Self::Via(rules.via_nodes.clone())),
            has_turns.then_some(Self::Turns),
        ];
        let values = [
            each(&rules.each_at_least, Self::EachAtLeast),
            each(&rules.each_at_most, Self::EachAtMost),
            each(&rules.batteries, Self::Battery),
        ];
        lists
            .into_iter()
            .flatten()
            .chain(values.into_iter().flatten())
            .collect()
    }

    /// Each node or arc of a short list, as a rule of its own.
    fn parts(&self) -> Vec<Self> {
        fn split<T: Copy>(all: &[T], rule: fn(Vec<T>) -> Rule) -> Vec<Rule> {
            let is_short = (2..=MOST_TRIED_ALONE).contains(&all.len());
            all.iter()
                .filter(|_| is_short)
                .map(|&one| rule(vec![one]))
                .collect()
        }
        match self {
            Self::AvoidNodes(nodes) => split(nodes, Self::AvoidNodes),
            Self::AvoidArcs(arcs) => split(arcs, Self::AvoidArcs),
            Self::Via(nodes) => split(nodes, Self::Via),
            _ => Vec::new(),
        }
    }

    /// A battery keeps its way of counting, and only loses its capacity.
    fn leave_out(&self, rules: &mut Rules) -> Result<(), Error> {
        match self {
            Self::AvoidNodes(nodes) => rules.avoid_nodes.retain(|node| !nodes.contains(node)),
            Self::AvoidArcs(arcs) => rules.avoid_arcs.retain(|arc| !arcs.contains(arc)),
            Self::Via(nodes) => rules.via_nodes.retain(|node| !nodes.contains(node)),
            Self::EachAtLeast(name, value) => rules
                .each_at_least
                .retain(|own| (&own.0, &own.1) != (name, value)),
            Self::EachAtMost(name, value) => rules
                .each_at_most
                .retain(|own| (&own.0, &own.1) != (name, value)),
            Self::InOrder => rules.in_order = false,
            Self::Battery(name, _) => {
                for battery in rules
                    .batteries
                    .iter_mut()
                    .filter(|battery| battery.0 == *name)
                {
                    battery.1 = "inf".parse()?;
                }
            }
            Self::Turns => {}
        }
        Ok(())
    }
}

/// What leaving rules out has shown.
pub(crate) enum Blame {
    /// There is a path without any one of these.
    Each(Vec<Rule>),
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
    let all = Rule::all(request.rules(), network.dataset().turn_count().is_some());
    if all.is_empty() {
        return Ok(Blame::Nothing);
    }
    let (start, own) = (Instant::now(), network.for_request(request)?);
    let has_path_without = |rules: &[Rule]| {
        if budget.after(start.elapsed()).is_spent() {
            return Ok(None);
        }
        let mut eased = request.clone();
        rules
            .iter()
            .try_for_each(|rule| rule.leave_out(eased.rules_mut()))?;
        let without_turns = || {
            network.sibling(
                Columns {
                    ignores_turns: true,
                    ..network.columns().clone()
                },
                request,
            )
        };
        let network = if rules.contains(&Rule::Turns) {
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
