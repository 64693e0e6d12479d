//! From the ends and keyword arguments of a call to a request and a task.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use petgraph::graph::NodeIndex;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::{PyBytes, PyDict, PyList, PySet, PyString};
use rcsp_frontend::{Budget, Goal, Task, memory};
use rcsp_io::{Number, Request};

use crate::errors::{Raised, Result, invalid, shown, warn};
use crate::network::Network;
use crate::numbers::{Value, count, not_negative};

/// Finding out how much memory is free takes far longer than a small query, so the figure is kept this long.
const MEMORY_KEPT: Duration = Duration::from_secs(1);

/// The options that are no part of a request.
#[derive(Clone, Default)]
pub(crate) struct Settings {
    pub(crate) allows_revisits: bool,
    explains: bool,
    time: Option<Duration>,
    memory: Option<u64>,
}

impl Settings {
    /// For one of so many searches at once.
    pub(crate) fn budget(&self, searches: usize) -> Budget {
        Budget {
            time: self.time,
            memory: self.memory.unwrap_or_else(|| default_memory(searches)),
            cancel: Arc::default(),
        }
    }

    pub(crate) fn task(&self, goal: Goal, budget: Budget) -> Task {
        Task {
            goal,
            allows_revisits: self.allows_revisits,
            explains: self.explains,
            budget,
        }
    }
}

fn default_memory(searches: usize) -> u64 {
    static KNOWN: Mutex<Option<(Instant, u64)>> = Mutex::new(None);
    if searches > 1 {
        return memory::default_limit(searches);
    }
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    known.take_if(|(since, _)| since.elapsed() > MEMORY_KEPT);
    known
        .get_or_insert_with(|| (Instant::now(), memory::default_limit(1)))
        .1
}

fn wrong_type(message: String) -> Raised {
    PyTypeError::new_err(message).into()
}

/// The items of a collection. Text is one value, and not its letters.
fn items<'py>(collection: &Bound<'py, PyAny>, what: &str) -> Result<Vec<Bound<'py, PyAny>>> {
    let is_text = collection.is_instance_of::<PyString>() || collection.is_instance_of::<PyBytes>();
    match collection.try_iter() {
        Ok(items) if !is_text => Ok(items.collect::<PyResult<_>>()?),
        _ => Err(wrong_type(format!(
            "{what} takes a list, not {}",
            shown(collection)
        ))),
    }
}

/// The pairs of a mapping.
pub(crate) fn entries<'py>(
    mapping: &Bound<'py, PyAny>,
    what: &str,
) -> Result<Vec<(Bound<'py, PyAny>, Bound<'py, PyAny>)>> {
    if let Ok(dict) = mapping.cast::<PyDict>() {
        return Ok(dict.iter().collect());
    }
    let pairs = mapping
        .call_method0("items")
        .map_err(|_| wrong_type(format!("{what} takes a mapping, not {}", shown(mapping))))?;
    Ok(pairs
        .try_iter()?
        .map(|pair| pair?.extract())
        .collect::<PyResult<_>>()?)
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
            Some(ListGoal(Some(resources), epsilon, _)) => Goal::ParetoFront {
                resources: resources
                    .iter()
                    .map(|name| Ok(self.column(name)?.to_owned()))
                    .collect::<Result<_>>()?,
                epsilon: not_negative(&epsilon, "epsilon")?.min(f64::MAX),
            },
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
        items(nodes, what)?
            .iter()
            .map(|node| self.node(node))
            .collect()
    }

    /// One node, or any of a list or set, which cannot be nodes themselves.
    fn end(&self, end: &Bound<'_, PyAny>, what: &str) -> Result<(NodeIndex, Vec<NodeIndex>)> {
        if !(end.is_instance_of::<PyList>() || end.is_instance_of::<PySet>()) {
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
        let mut request = Request::new(sources.0, targets.0);
        (
            request.rules_mut().other_sources,
            request.rules_mut().other_targets,
        ) = (sources.1, targets.1);
        Ok(request)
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
            (true, true, Some(own)) => own.unlimited(),
            (false, true, _) if tour => Request::tour(self.node(source)?),
            (false, false, _) if !tour => self.between(source, target)?,
            _ if tour => return Err(wrong_type("a tour takes a source and no target".to_owned())),
            _ => {
                return Err(wrong_type(
                    "give a source and a target, or a source and tour=True".to_owned(),
                ));
            }
        };
        self.with_own_limits(ends)
    }

    /// Adds the limits of a file's own query.
    pub(crate) fn with_own_limits(&self, mut request: Request) -> Result<Request> {
        if let Some(own) = self.dataset.request() {
            for (name, most) in own.limits() {
                request = request.limit(self.column(name)?, most);
            }
            for (name, least) in own.lower_limits() {
                request = request.at_least(self.column(name)?, least);
            }
        }
        Ok(request)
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
            let numbers = || self.numbers(&value, &key);
            let rules = request.rules_mut();
            match &*key {
                _ if value.is_none() => {}
                "limits" => {
                    request = numbers()?
                        .into_iter()
                        .fold(request, |request, (name, most)| request.limit(name, most))
                }
                "at_least" => {
                    request = numbers()?
                        .into_iter()
                        .fold(request, |request, (name, least)| {
                            request.at_least(name, least)
                        })
                }
                "each_at_least" => rules.each_at_least.extend(numbers()?),
                "each_at_most" => rules.each_at_most.extend(numbers()?),
                "battery" => request = with_batteries(request, numbers()?)?,
                "avoid_nodes" => rules.avoid_nodes.extend(self.nodes_of(&value, &key)?),
                "avoid_arcs" => rules.avoid_arcs.extend(self.arcs(&value)?),
                "via_nodes" => rules.via_nodes.extend(self.nodes_of(&value, &key)?),
                "in_order" => rules.in_order |= value.is_truthy()?,
                "allow_revisits" => settings.allows_revisits = value.is_truthy()?,
                "explain" => settings.explains = value.is_truthy()?,
                "time_limit" => {
                    settings.time = Duration::try_from_secs_f64(not_negative(&value, &key)?).ok()
                }
                "memory_limit" => settings.memory = Some(not_negative(&value, &key)? as u64),
                _ => {
                    return Err(wrong_type(format!(
                        "there is no option `{key}`; rcsp.Options lists them"
                    )));
                }
            }
        }
        Ok(request)
    }

    fn numbers(&self, mapping: &Bound<'_, PyAny>, what: &str) -> Result<Vec<(String, Number)>> {
        let mut numbers: Vec<(String, Number)> = Vec::new();
        for (name, value) in entries(mapping, what)? {
            let name: PyBackedStr = name.extract().map_err(|_| {
                wrong_type(format!(
                    "{what} takes the names of columns, not {}",
                    shown(&name)
                ))
            })?;
            let name = self.column(&name)?;
            if numbers.iter().any(|(known, _)| known == name) {
                return Err(invalid(format!("{what} has `{name}` twice")));
            }
            let number = match Value::of(&value, || format!("`{name}` in {what}"))? {
                // A column of floats compares as their shortest decimals, even where they are large integers.
                Value::Float(float) if !self.dataset.column(name)?.is_exact() => {
                    format!("{float:e}").parse()?
                }
                value => value.number(),
            };
            numbers.push((name.to_owned(), number));
        }
        Ok(numbers)
    }

    fn arcs(&self, arcs: &Bound<'_, PyAny>) -> Result<Vec<[NodeIndex; 2]>> {
        let ends_of = |arc: &Bound<'_, PyAny>| {
            let no_pair = || {
                wrong_type(format!(
                    "avoid_arcs takes pairs of nodes, not {}",
                    shown(arc)
                ))
            };
            let [from, to]: [_; 2] = items(arc, "")
                .ok()
                .and_then(|ends| ends.try_into().ok())
                .ok_or_else(no_pair)?;
            let ends = [self.node(&from)?, self.node(&to)?];
            if !self.has_arc(ends) {
                warn(
                    arc.py(),
                    &format!(
                        "avoid_arcs: no arc leads from {} to {}",
                        shown(&from),
                        shown(&to)
                    ),
                )?;
            }
            Ok(ends)
        };
        items(arcs, "avoid_arcs")?.iter().map(ends_of).collect()
    }

    /// The request for a row of a batch: its source, target and options, after the rules and limits of `shared`.
    pub(crate) fn row(
        &self,
        (source, target, options): &Row<'_>,
        shared: &Request,
    ) -> Result<Request> {
        let ends = self.between(source, target)?;
        let mut request = shared.between(ends.source(), ends.target().unwrap_or(ends.source()));
        request
            .rules_mut()
            .other_sources
            .clone_from(&ends.rules().other_sources);
        request
            .rules_mut()
            .other_targets
            .clone_from(&ends.rules().other_targets);
        self.with_options(request, options, &mut Settings::default())
    }

    /// The limits, rules and settings that the rows of a batch share. The request's ends do not count.
    pub(crate) fn shared(&self, options: &Bound<'_, PyDict>) -> Result<(Request, Settings)> {
        let mut settings = Settings::default();
        let request =
            self.with_options(Request::new(0.into(), 0.into()), options, &mut settings)?;
        Ok((request, settings))
    }
}

pub(crate) type Row<'py> = (Bound<'py, PyAny>, Bound<'py, PyAny>, Bound<'py, PyDict>);

fn with_batteries(mut request: Request, capacities: Vec<(String, Number)>) -> Result<Request> {
    for (name, capacity) in capacities {
        if capacity < Number::default() {
            return Err(invalid(format!(
                "the capacity of the battery `{name}` is negative"
            )));
        }
        request = request.battery(name, capacity);
    }
    Ok(request)
}
