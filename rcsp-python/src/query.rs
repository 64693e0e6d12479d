//! From the ends and keyword arguments of a call to a request and a task.

use std::time::Duration;

use petgraph::graph::NodeIndex;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::{PyDict, PyFrozenSet, PyTuple};
use rcsp_frontend::{Goal, limited_columns, unlimited};
use rcsp_io::internal::{
    Form, RULES, Rule, RuleKind, RuleSpec, rules_mut, rules_of, under_rules_of,
};
use rcsp_io::{Number, Request};

use crate::collections::{entries, flag, is_collection, is_unordered, items};
use crate::errors::{Result, invalid, shown, warn, wrong_type};
use crate::network::Network;
use crate::numbers::{Kind, Value, count, not_negative, widened};
use crate::settings::Settings;

/// For each limit and rule: its option, what it takes, whether it bounds a total, and its names in a query table.
#[pyfunction]
pub(crate) fn rules() -> Vec<(&'static str, &'static str, bool, &'static str)> {
    let describe = |spec: &RuleSpec| {
        let takes = match spec.form {
            Form::Switch => "switch",
            Form::Nodes => "nodes",
            Form::Arcs => "arcs",
            Form::Edges => "edges",
            Form::AtMost | Form::AtLeast | Form::Capacity => "numbers",
        };
        (spec.option, takes, spec.effect.bounds_total(), spec.headers)
    };
    RULES.iter().map(describe).collect()
}

/// The k cheapest paths, or a front if there are `resources`.
#[derive(FromPyObject)]
pub(crate) struct ListGoal<'py>(
    Option<Vec<String>>,
    Bound<'py, PyAny>,
    Option<Bound<'py, PyAny>>,
);

impl Network {
    /// A list's second item is epsilon or k, and its third what the k must cost less than.
    pub(crate) fn goal(&self, list: Option<ListGoal<'_>>) -> Result<Goal> {
        Ok(match list {
            None => Goal::Cheapest,
            Some(ListGoal(Some(resources), ..)) if resources.is_empty() => {
                return Err(invalid("a Pareto front needs at least one resource"));
            }
            Some(ListGoal(Some(resources), epsilon, _)) => {
                let axes = resources
                    .iter()
                    .map(|name| self.summed_column(name))
                    .collect::<Result<Vec<_>>>()?;
                self.check_default_cost(&axes)?;
                Goal::ParetoFront {
                    resources: axes.into_iter().map(String::from).collect(),
                    epsilon: not_negative(&epsilon, "epsilon")?.min(f64::MAX),
                }
            }
            Some(ListGoal(None, k, below)) => Goal::KCheapest {
                k: count(&k, "k")?,
                below: below
                    .map(|below| Value::of(&below, || "below".to_owned()))
                    .transpose()?
                    .map(Value::number),
            },
        })
    }

    pub(crate) fn nodes_of(&self, nodes: &Bound<'_, PyAny>, what: &str) -> Result<Vec<NodeIndex>> {
        let listed = items(nodes, what)?;
        if (nodes.is_instance_of::<PyTuple>() || nodes.is_instance_of::<PyFrozenSet>())
            && self.has_node(nodes)
        {
            let node = shown(nodes);
            return Err(wrong_type(format!(
                "{what} takes a list, and {node} is a node; give [{node}] for that node, or list({node}) for its items"
            )));
        }
        listed.iter().map(|node| self.node(node)).collect()
    }

    /// One node, or any of a collection. A tuple is taken for a node, even if there is no such.
    fn end(&self, end: &Bound<'_, PyAny>, what: &str) -> Result<(NodeIndex, Vec<NodeIndex>)> {
        if let Ok(Some(node)) = self.nodes.find(end) {
            return Ok((node, Vec::new()));
        } else if end.is_instance_of::<PyTuple>() || !is_collection(end) {
            return Ok((self.node(end)?, Vec::new()));
        }
        match self.nodes_of(end, what)?.split_first() {
            Some((&first, others)) => Ok((first, others.to_vec())),
            None => Err(invalid(format!("the {what} is an empty collection"))),
        }
    }

    /// A request with nothing but its ends.
    pub(crate) fn between(
        &self,
        source: &Bound<'_, PyAny>,
        target: &Bound<'_, PyAny>,
    ) -> Result<Request> {
        let (sources, targets) = (self.end(source, "source")?, self.end(target, "target")?);
        let request = Request::new(sources.0, targets.0);
        let request = sources.1.into_iter().fold(request, Request::also_from);
        Ok(targets.1.into_iter().fold(request, Request::also_to))
    }

    /// What a call asks for. A file's own query gives the ends if there are none.
    pub(crate) fn request(
        &self,
        source: &Bound<'_, PyAny>,
        target: &Bound<'_, PyAny>,
        tour: bool,
    ) -> Result<Request> {
        let ends = match (source.is_none(), target.is_none(), self.dataset.request()) {
            (true, true, Some(own)) if tour && !own.is_tour() => Request::tour(own.source()),
            (true, true, Some(own)) => unlimited(own),
            (false, true, _) if tour => Request::tour(self.node(source)?),
            (false, false, _) if !tour => self.between(source, target)?,
            _ if tour => return Err(wrong_type("a tour takes a source and no target".to_owned())),
            _ => {
                return Err(wrong_type(
                    "give a source and a target, or a source and tour=True".to_owned(),
                ));
            }
        };
        Ok(self.dataset.with_own_limits(ends))
    }

    /// Adds `options` to a request and its settings. `None` for any of them is as if it were left out.
    pub(crate) fn with_options(
        &self,
        mut request: Request,
        options: &Bound<'_, PyDict>,
        settings: &mut Settings,
    ) -> Result<Request> {
        for (key, value) in options {
            let key: PyBackedStr = key.extract()?;
            match &*key {
                _ if value.is_none() => {}
                "allow_revisits" => settings.allows_revisits = flag(&value, &key)?,
                "explain" => settings.explains = flag(&value, &key)?,
                "time_limit" => {
                    settings.time = Duration::try_from_secs_f64(not_negative(&value, &key)?).ok()
                }
                "memory_limit" => settings.memory = Some(not_negative(&value, &key)? as u64),
                option => rules_mut(&mut request).extend(self.rules_in(option, &value)?),
            }
        }
        if rules_of(&request)
            .of_kind(RuleKind::InOrder)
            .next()
            .is_some()
            && options
                .get_item("via_nodes")?
                .is_some_and(|via| is_unordered(&via))
        {
            return Err(wrong_type(
                "via_nodes is a set, which has no order; give a list, or leave out in_order"
                    .to_owned(),
            ));
        }
        self.check_default_cost(&limited_columns(std::slice::from_ref(&request)))?;
        Ok(request)
    }

    /// The rules that one option gives.
    fn rules_in(&self, option: &str, value: &Bound<'_, PyAny>) -> Result<Vec<Rule>> {
        let Some(spec) = RULES.iter().find(|spec| spec.option == option) else {
            return Err(wrong_type(format!(
                "there is no option `{option}`; rcsp.Options lists them"
            )));
        };
        Ok(match spec.form {
            Form::Switch => Vec::from_iter(flag(value, option)?.then(|| spec.kind.switch())),
            Form::Nodes => vec![spec.kind.on_nodes(self.nodes_of(value, option)?)],
            Form::Arcs => vec![
                spec.kind
                    .on_nodes(self.arcs(value, option)?.into_flattened()),
            ],
            Form::Edges => {
                let given = (items(value, option)?, option, value);
                let positions = self
                    .edge_names
                    .bind(value.py())
                    .call_method1("all_arcs", given)?;
                vec![spec.kind.on_list(positions.extract::<Vec<u32>>()?)]
            }
            Form::AtMost | Form::AtLeast | Form::Capacity => self.bounds(value, spec)?,
        })
    }

    /// A single and its cast to a double differ in the eighth digit, and either may be in the column. So a bound that is
    /// a single, or the cast of one on a column of singles, admits both.
    fn admitting_singles(&self, bound: Value, column: &str, is_lower: bool) -> Value {
        let single = match bound {
            Value::Single(single) => single,
            Value::Float(cast)
                if f64::from(cast as f32) == cast && self.kind(column) == Kind::Single =>
            {
                cast as f32
            }
            _ => return bound,
        };
        let wider = if is_lower { f64::min } else { f64::max };
        Value::Float(wider(single.into(), widened(single)))
    }

    fn bounds(&self, mapping: &Bound<'_, PyAny>, spec: &RuleSpec) -> Result<Vec<Rule>> {
        let (what, mut rules) = (spec.option, Vec::new());
        for (name, value) in entries(mapping, what)? {
            let name: PyBackedStr = name.extract().map_err(|_| {
                wrong_type(format!(
                    "{what} takes the names of columns, not {}",
                    shown(&name)
                ))
            })?;
            let name = match spec.effect.bounds_total() {
                true => self.summed_column(&name)?,
                false => self.column(&name)?,
            };
            if rules
                .iter()
                .filter_map(Rule::bound)
                .any(|(known, _)| known == name)
            {
                return Err(invalid(format!("{what} has `{name}` twice")));
            }
            let bound = Value::of(&value, || format!("`{name}` in {what}"))?;
            let number = match self.admitting_singles(bound, name, spec.form == Form::AtLeast) {
                // A column of floats compares as their shortest decimals, even where they are large integers.
                Value::Float(float) if !self.dataset.column(name)?.is_exact() => {
                    format!("{float:e}").parse()?
                }
                value => value.number(),
            };
            if spec.form == Form::Capacity && number < Number::default() {
                return Err(invalid(format!(
                    "the capacity of the {what} `{name}` is negative"
                )));
            }
            rules.push(spec.kind.on_column(name, number));
        }
        Ok(rules)
    }

    fn arcs(&self, arcs: &Bound<'_, PyAny>, what: &str) -> Result<Vec<[NodeIndex; 2]>> {
        let ends_of = |arc: &Bound<'_, PyAny>| {
            let no_pair = || {
                wrong_type(format!(
                    "{what} takes pairs of nodes (from, to), not {}",
                    shown(arc)
                ))
            };
            let [from, to]: [_; 2] = items(arc, "")
                .ok()
                .filter(|_| !is_unordered(arc))
                .and_then(|ends| ends.try_into().ok())
                .ok_or_else(no_pair)?;
            let ends = [self.node(&from)?, self.node(&to)?];
            if !self.has_arc(ends) {
                warn(
                    arc.py(),
                    &format!(
                        "{what}: no arc leads from {} to {}",
                        shown(&from),
                        shown(&to)
                    ),
                )?;
            }
            Ok(ends)
        };
        items(arcs, what)?.iter().map(ends_of).collect()
    }

    /// The request for a row of a batch: its source, target and options, after the rules and limits of `shared`.
    pub(crate) fn row(
        &self,
        (source, target, options): &Row<'_>,
        shared: &Request,
    ) -> Result<Request> {
        let request = under_rules_of(self.between(source, target)?, shared);
        self.with_options(request, options, &mut Settings::default())
    }

    /// The limits, rules and settings that the rows of a batch share, a file's own limits among them. The request's ends do not count.
    pub(crate) fn shared(&self, options: &Bound<'_, PyDict>) -> Result<(Request, Settings)> {
        let mut settings = Settings::default();
        let own = self
            .dataset
            .with_own_limits(Request::new(0.into(), 0.into()));
        let request = self.with_options(own, options, &mut settings)?;
        Ok((request, settings))
    }
}

pub(crate) type Row<'py> = (Bound<'py, PyAny>, Bound<'py, PyAny>, Bound<'py, PyDict>);
