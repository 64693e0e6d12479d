//! One line of JSON for each answer. It is put together here because exact numbers can have more
//! digits than serde_json's.

use std::fmt::Display;

use rcsp_io::{Dataset, Number};

use super::{Layout, seconds, stop_word};
use crate::terminal::is_unprintable;
use rcsp_frontend::answer::Answer;
use rcsp_frontend::answer::Route;

pub(super) fn answer(layout: &Layout<'_>, answer: &Answer<'_>) -> String {
    let dataset = layout.selection.dataset();
    let [cost, resources, nodes, arcs] = route(dataset, answer.routes.first());
    let counters = answer.counters;
    let counters = [
        ("trees", counters.trees),
        ("nodes_scanned", counters.nodes_scanned),
        ("labels_created", counters.labels_created),
        ("labels_expanded", counters.labels_expanded),
    ];
    let mut members = Vec::from_iter(answer.request.id().map(|id| ("id", string(id))));
    members.extend([
        (
            "source",
            string(&dataset.node_name(answer.request.source())),
        ),
        ("target", string(&dataset.node_name(answer.target))),
        ("solver", string(&layout.solver)),
        ("status", string(&answer.status.to_string())),
        cost,
        ("lower_bound", number(answer.lower_bound)),
        resources,
        nodes,
        arcs,
        ("seconds", seconds(answer)),
        ("stop", string(&stop_word(answer))),
        ("counters", object(counters)),
    ]);
    members.extend(answer.epsilon.map(|epsilon| ("epsilon", float(epsilon))));
    if !answer.multipliers.is_empty() {
        let multipliers = answer
            .multipliers
            .iter()
            .map(|(name, value)| (name.as_str(), float(*value)));
        members.push(("multipliers", object(multipliers)));
    }
    if layout.lists_paths() {
        let paths = answer
            .routes
            .iter()
            .map(|path| object(route(dataset, Some(path))));
        members.push(("paths", array(paths)));
    }
    object(members) + "\n"
}

fn route(dataset: &Dataset, route: Option<&Route<'_>>) -> [(&'static str, String); 4] {
    let totals = route.into_iter().flat_map(|route| &route.totals);
    let nodes = route.into_iter().flat_map(|route| &route.nodes);
    [
        ("cost", number(route.map(|route| route.cost))),
        (
            "resources",
            object(totals.map(|&(name, total)| (name, number(Some(total))))),
        ),
        (
            "nodes",
            array(nodes.map(|&node| string(&dataset.node_name(node)))),
        ),
        (
            "arcs",
            array(route.into_iter().flat_map(|route| &route.arcs)),
        ),
    ]
}

fn number(number: Option<Number>) -> String {
    let finite = number.filter(|number| number.is_finite());
    finite.map_or_else(|| "null".to_owned(), |number| number.to_string())
}

fn float(value: f64) -> String {
    serde_json::Value::from(value).to_string()
}

/// Escapes more than JSON demands, so that the line is safe on a terminal too.
pub(crate) fn string(text: &str) -> String {
    let json = serde_json::Value::from(text).to_string();
    if !json.contains(is_unprintable) {
        return json;
    }
    let spell = |c: char| {
        if is_unprintable(c) {
            format!("\\u{:04x}", u32::from(c))
        } else {
            c.into()
        }
    };
    json.chars().map(spell).collect()
}

fn array(items: impl Iterator<Item = impl ToString>) -> String {
    let items: Vec<_> = items.map(|item| item.to_string()).collect();
    format!("[{}]", items.join(","))
}

pub(crate) fn object<'a>(members: impl IntoIterator<Item = (&'a str, impl Display)>) -> String {
    let members: Vec<_> = members
        .into_iter()
        .map(|(key, value)| format!("{}:{value}", string(key)))
        .collect();
    format!("{{{}}}", members.join(","))
}
