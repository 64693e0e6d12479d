//! SPPRCLIB, in TSPLIB's style: a full matrix of costs, node weights, a capacity and demands. The
//! query is a tour from node 1.

use std::collections::HashSet;

use super::words::{Words, count, node, number};
use crate::column::NodeField;
use crate::error::quote;
use crate::names::Names;
use crate::text::Text;
use crate::{Column, Dataset, Error, ErrorKind, Format, Request, limits};

const REQUIRED: [&str; 5] = [
    "DIMENSION",
    "EDGE_WEIGHT_SECTION",
    "NODE_WEIGHT_SECTION",
    "CAPACITY",
    "DEMAND_SECTION",
];

pub(super) fn read(text: &mut Text) -> Result<Dataset, Error> {
    let file = text.file().clone();
    let mut words = Words::new(text);
    let (mut cost, mut demand) = (Column::new("cost"), Column::new("demand"));
    let mut request = Request::tour(0.into());
    let (mut nodes, mut ends) = (0, Vec::new());
    let mut seen = HashSet::new();
    while let Some(line) = words.rest_of_line()? {
        let (key, value) = line.split_once([':', ' ', '\t']).unwrap_or((line, ""));
        let (key, value) = (
            key.to_owned(),
            value.trim_start_matches([':', ' ', '\t']).to_owned(),
        );
        if REQUIRED.contains(&key.as_str()) && !seen.insert(key.clone()) {
            return Err(Error::new(
                ErrorKind::Duplicate,
                format!("{key} occurs twice"),
            ));
        }
        match (key.as_str(), value.as_str()) {
            ("EOF", _) => break,
            ("NAME" | "COMMENT" | "TYPE", _)
            | ("EDGE_WEIGHT_TYPE", "EXPLICIT")
            | ("EDGE_WEIGHT_FORMAT", "FULL_MATRIX") => {}
            ("EDGE_WEIGHT_TYPE" | "EDGE_WEIGHT_FORMAT", other) => {
                return Err(Error::malformed(format!(
                    "{key} is {}, but only an EXPLICIT FULL_MATRIX can be read",
                    quote(other)
                )));
            }
            ("DIMENSION", value) => {
                nodes = count(value, limits::NODES, "nodes")?;
                limits::check(
                    nodes.saturating_mul(nodes.saturating_sub(1)),
                    limits::ARCS,
                    "arcs",
                )?;
            }
            ("CAPACITY", value) => request = request.limit("demand", number(value, "demand")?),
            (section, "") if REQUIRED.contains(&section) && nodes == 0 => {
                return Err(Error::malformed(format!(
                    "a DIMENSION of at least 1 must come before {section}"
                )));
            }
            ("EDGE_WEIGHT_SECTION", "") => {
                for tail in 0..nodes as u32 {
                    for head in 0..nodes as u32 {
                        let weight = words.weight(
                            "cost",
                            format_args!("part of the matrix's row {}", tail + 1),
                        )?;
                        if tail != head {
                            ends.push([tail, head]);
                            cost.push(weight, &file, words.text.line());
                        }
                    }
                }
            }
            ("NODE_WEIGHT_SECTION", "") => {
                for node in 0..nodes as u32 {
                    let weight =
                        words.number("cost", format_args!("the weight of node {}", node + 1))?;
                    cost.set_at_node(node, NodeField::Amount, weight, (&file, words.text.line()));
                }
            }
            ("DEMAND_SECTION", "") => read_demands(&mut words, nodes, &mut demand)?,
            _ => {
                return Err(Error::malformed(format!(
                    "expected a keyword or section of SPPRCLIB, found {}",
                    quote(&key)
                )));
            }
        }
    }
    if let Some(missing) = REQUIRED.iter().find(|key| !seen.contains(**key)) {
        return Err(Error::truncated(format_args!("it has no {missing}")));
    }
    let mut dataset = Dataset::new(
        Format::Spprclib,
        Names::Numbered(nodes),
        ends,
        vec![cost, demand],
    );
    dataset.request = Some(request);
    Ok(dataset)
}

fn read_demands(words: &mut Words<'_>, nodes: usize, demand: &mut Column) -> Result<(), Error> {
    let mut listed = HashSet::new();
    for _ in 0..nodes {
        let node = node(words.next("a demand")?, nodes)?;
        if !listed.insert(node) {
            return Err(Error::new(
                ErrorKind::Duplicate,
                format!("node {} has two demands", node + 1),
            ));
        }
        let amount = words.number("demand", "a demand")?;
        demand.set_at_node(
            node,
            NodeField::Amount,
            amount,
            (words.text.file(), words.text.line()),
        );
    }
    Ok(())
}
