//! A rule with its value, and the rules of one request.

use petgraph::graph::NodeIndex;

use super::{Effect, Form, RuleKind};
use crate::Number;
use crate::spelling::column_key;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub kind: RuleKind,
    pub value: RuleValue,
}

/// The value that a rule's [`Form`] calls for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RuleValue {
    Switch,
    /// The positions of nodes, of the two ends of one arc after another, or of edges.
    List(Vec<u32>),
    OnColumn(String, Number),
}

impl RuleKind {
    pub fn switch(self) -> Rule {
        self.with(RuleValue::Switch)
    }

    pub fn on_nodes(self, nodes: impl IntoIterator<Item = NodeIndex>) -> Rule {
        self.on_list(Vec::from_iter(
            nodes.into_iter().map(|node| node.index() as u32),
        ))
    }

    pub fn on_list(self, positions: impl Into<Vec<u32>>) -> Rule {
        self.with(RuleValue::List(positions.into()))
    }

    pub fn on_column(self, column: impl Into<String>, number: Number) -> Rule {
        self.with(RuleValue::OnColumn(column.into(), number))
    }

    fn with(self, value: RuleValue) -> Rule {
        Rule { kind: self, value }
    }
}

impl Rule {
    pub fn effect(&self) -> Effect {
        self.kind.spec().effect
    }

    /// Its list; empty for a rule of another form.
    pub fn list(&self) -> &[u32] {
        match &self.value {
            RuleValue::List(list) => list,
            _ => &[],
        }
    }

    /// The same, as nodes.
    pub fn nodes(&self) -> impl Iterator<Item = NodeIndex> {
        self.list().iter().map(|&node| node.into())
    }

    /// The same, cut into single nodes, arcs or edges.
    pub fn items(&self) -> std::slice::Chunks<'_, u32> {
        let is_of_arcs = self.kind.spec().form == Form::Arcs;
        self.list().chunks(if is_of_arcs { 2 } else { 1 })
    }

    /// Its column and number, if it has them.
    pub fn bound(&self) -> Option<(&str, Number)> {
        match &self.value {
            RuleValue::OnColumn(column, number) => Some((column, *number)),
            _ => None,
        }
    }
}

/// Rules in the order of their kinds. All items of one kind are in one rule, and no list is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RuleList(Vec<Rule>);

impl RuleList {
    /// Items follow the earlier ones of their kind. A bound on a total replaces the earlier one of its kind and column.
    pub fn add(&mut self, rule: Rule) {
        for own in self.0.iter_mut().filter(|own| own.kind == rule.kind) {
            match (&mut own.value, &rule.value) {
                (RuleValue::Switch, _) => return,
                (RuleValue::List(list), _) => return list.extend(rule.list()),
                (RuleValue::OnColumn(column, number), RuleValue::OnColumn(other, new))
                    if rule.effect().bounds_total() && column_key(column) == column_key(other) =>
                {
                    return *number = *new;
                }
                _ => {}
            }
        }
        self.add_distinct(rule);
    }

    /// [`add`](Self::add), for a rule that is known to join and replace none.
    pub(crate) fn add_distinct(&mut self, rule: Rule) {
        if rule.value != RuleValue::List(Vec::new()) {
            let end = self.0.partition_point(|own| own.kind <= rule.kind);
            self.0.insert(end, rule);
        }
    }

    /// Takes out the rules that are such, and returns them.
    pub fn remove(&mut self, is_such: impl Fn(&Rule) -> bool) -> Vec<Rule> {
        self.0.extract_if(.., |rule| is_such(rule)).collect()
    }

    pub fn iter(&self) -> std::slice::Iter<'_, Rule> {
        self.0.iter()
    }

    pub fn of_kind(&self, kind: RuleKind) -> impl Iterator<Item = &Rule> {
        self.iter().filter(move |rule| rule.kind == kind)
    }

    /// The columns and numbers of the rules whose effect is such.
    pub fn bounds(&self, is_such: fn(Effect) -> bool) -> impl Iterator<Item = (&str, Number)> {
        let rules = self.iter().filter(move |rule| is_such(rule.effect()));
        rules.filter_map(Rule::bound)
    }
}

impl Extend<Rule> for RuleList {
    fn extend<I: IntoIterator<Item = Rule>>(&mut self, rules: I) {
        rules.into_iter().for_each(|rule| self.add(rule));
    }
}
