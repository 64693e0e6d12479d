//! Parts of an answer in words, which read the same in every front end.

use petgraph::graph::NodeIndex;
use rcsp_core::Stop;
use rcsp_io::internal::{Effect, Form, Rule, RuleValue, rules_of};

use crate::answer::Answer;
use crate::blame::Suspect;
use crate::columns::is_same_column;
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
    /// Names the edge at a position.
    pub edge: &'a dyn Fn(u32) -> String,
}

impl Wording<'_> {
    /// A sentence, after the column that it is about if there is one.
    pub fn reason(&self, reason: &Reason) -> Vec<String> {
        let narrows =
            |rule: &Rule| !rule.effect().bounds_total() && rule.value != RuleValue::Switch;
        let given = if rules_of(self.answer.request).iter().any(narrows) {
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
            Reason::Rule(Suspect::Rule(rule)) => {
                let rule = self.fill(rule.kind.spec().phrase, rule);
                vec![format!("there is a path without {rule}")]
            }
            Reason::Rule(Suspect::Turns) => {
                vec!["there is a path without the turn table".to_owned()]
            }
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

    /// Puts a rule's value into one of its phrases.
    fn fill(&self, phrase: &str, rule: &Rule) -> String {
        if let Some((column, number)) = rule.bound() {
            let phrase = phrase.replace("{number}", &number.to_string());
            return phrase.replace("{column}", column);
        }
        let nodes = match (rule.kind.spec().form, rule.list()) {
            (Form::Arcs, &[from, to]) => {
                let [from, to] = [from, to].map(|node| (self.node)(node.into()));
                format!("the arc from {from} to {to}")
            }
            (Form::Edges, &[edge]) => format!("the edge {}", (self.edge)(edge)),
            (Form::Edges, edges) => format!("the {} edges", edges.len()),
            (Form::Arcs, _) => format!("the {} arcs", rule.items().len()),
            _ => self.some_nodes(&Vec::from_iter(rule.nodes()), ", "),
        };
        phrase.replace("{nodes}", &nodes)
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
        let remark = |rule: &Rule| {
            let (name, number) = rule.bound()?;
            let phrase = match rule.effect() {
                Effect::Limits if number.is_finite() => rule.kind.spec().phrase,
                Effect::Clamps { remark } => remark,
                _ => return None,
            };
            is_same_column(self.answer.found.dataset(), name, column)
                .then(|| self.fill(phrase, rule))
        };
        // In reverse, what the total means comes first, and then its lower and its upper limit.
        let rules = rules_of(self.answer.request).iter().rev();
        let remarks = Vec::from_iter(
            role.map(String::from)
                .into_iter()
                .chain(rules.filter_map(remark)),
        );
        if remarks.is_empty() {
            String::new()
        } else {
            format!(" ({})", remarks.join(", "))
        }
    }
}
