//! Parts of an answer in words, which read the same in every front end.

use petgraph::graph::NodeIndex;
use rcsp_core::Stop;

use crate::answer::Answer;
use crate::blame::Rule;
use crate::infeasible::Reason;

/// A line names at most this many nodes.
const NAMED_NODES: usize = 4;

/// Why a search ended, as one word.
pub fn stop_word(stop: Stop) -> String {
    stop.to_string().replace(' ', "_")
}

pub struct Wording<'a> {
    pub answer: &'a Answer<'a>,
    /// The name of the cost's column.
    pub cost: &'a str,
    pub node: &'a dyn Fn(NodeIndex) -> String,
}

impl Wording<'_> {
    /// A sentence, after the column that it is about if there is one.
    pub fn reason(&self, reason: &Reason) -> Vec<String> {
        let answer = self.answer;
        let given = if answer.request.rules().narrow_the_paths() {
            "with these rules, "
        } else {
            ""
        };
        match reason {
            Reason::Unreachable => vec![format!("{given}no path leads there, whatever the limits")],
            Reason::Windows => vec![format!(
                "{given}no path meets the windows, whatever the limits"
            )],
            Reason::LimitsTogether => vec!["no path meets all the limits at once".to_owned()],
            Reason::Rule(rule) => vec![format!("there is a path without {}", self.rule(rule))],
            Reason::RulesTogether => vec![
                "there is a path without the rules, but no one kind of them is to blame".to_owned(),
            ],
            Reason::Threshold(cost) => vec![
                self.cost.to_owned(),
                format!("no path within the limits costs less than {cost}"),
            ],
            Reason::Needs { resource, least } => {
                let limits = self.remarks(resource, None);
                let text = if least.is_finite() {
                    format!("{given}every path needs at least {least}{limits}")
                } else {
                    format!("{given}every path takes an arc where this is inf{limits}")
                };
                vec![resource.clone(), text]
            }
        }
    }

    fn rule(&self, rule: &Rule) -> String {
        match rule {
            Rule::AvoidNodes(nodes) => format!("avoiding {}", self.some_nodes(nodes, ", ")),
            Rule::AvoidArcs(arcs) => match arcs[..] {
                [[from, to]] => format!(
                    "avoiding the arc from {} to {}",
                    (self.node)(from),
                    (self.node)(to)
                ),
                _ => format!("avoiding the {} arcs", arcs.len()),
            },
            Rule::EachAtLeast(column, least) => {
                format!("needing {column} of at least {least} on each arc")
            }
            Rule::EachAtMost(column, most) => {
                format!("needing {column} of at most {most} on each arc")
            }
            Rule::Via(nodes) => format!("going via {}", self.some_nodes(nodes, ", ")),
            Rule::InOrder => "keeping the order of the via nodes".to_owned(),
            Rule::Battery(column, capacity) => {
                format!("the capacity of {capacity} on the battery {column}")
            }
            Rule::Turns => "the turn table".to_owned(),
        }
    }

    /// The first few names, and how many follow.
    pub fn some_nodes(&self, nodes: &[NodeIndex], between: &str) -> String {
        let shown = if nodes.len() > NAMED_NODES {
            NAMED_NODES - 1
        } else {
            nodes.len()
        };
        let mut names = Vec::from_iter(nodes[..shown].iter().map(|&node| (self.node)(node)));
        names.extend((shown < nodes.len()).then(|| format!("{} others", nodes.len() - shown)));
        names.join(between)
    }

    /// A column's role and limits, in brackets.
    pub fn remarks(&self, column: &str, role: Option<&str>) -> String {
        let answer = self.answer;
        let [least, most] = answer.limits_on(column);
        let remarks = [
            role.map(String::from),
            answer
                .capacity_of(column)
                .map(|capacity| format!("missing from a battery of {capacity}")),
            least.map(|least| format!("lower limit {least}")),
            most.map(|most| format!("limit {most}")),
        ];
        let remarks = Vec::from_iter(remarks.into_iter().flatten());
        if remarks.is_empty() {
            String::new()
        } else {
            format!(" ({})", remarks.join(", "))
        }
    }
}
