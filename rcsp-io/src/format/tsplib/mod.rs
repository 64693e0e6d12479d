//! TSPLIB, and CVRPLIB and SPPRCLIB, which extend it: a complete graph, given by coordinates or by
//! a full matrix. With profits or node weights, the query is a tour from the depot.

mod distance;

use std::collections::{BTreeMap, HashSet};

use self::distance::{DISTANCES, Distance, Point};
use super::words::{Words, count, node, number};
use crate::column::NodeField;
use crate::error::quote;
use crate::names::Names;
use crate::spelling::list;
use crate::text::Text;
use crate::{Column, Dataset, Error, ErrorKind, Format, Number, Request, limits};

const DIMENSION: &str = "DIMENSION";
const CAPACITY: &str = "CAPACITY";
const WEIGHT_TYPE: &str = "EDGE_WEIGHT_TYPE";
const MATRIX: &str = "EDGE_WEIGHT_SECTION";
const COORDINATES: &str = "NODE_COORD_SECTION";
const NODE_WEIGHTS: &str = "NODE_WEIGHT_SECTION";
const DEMANDS: &str = "DEMAND_SECTION";
const PROFITS: &str = "PROFIT_SECTION";

struct Problem<'t> {
    words: Words<'t>,
    /// The keywords and sections that have been read.
    seen: HashSet<String>,
    kind: String,
    nodes: usize,
    distance: Option<Distance>,
    points: Vec<Point>,
    ends: Vec<[u32; 2]>,
    cost: Column,
    demand: Column,
    capacity: Option<Number>,
    depots: Vec<u32>,
}

pub(super) fn read(text: &mut Text) -> Result<Dataset, Error> {
    let mut problem = Problem {
        words: Words::new(text),
        seen: HashSet::new(),
        kind: String::new(),
        nodes: 0,
        distance: None,
        points: Vec::new(),
        ends: Vec::new(),
        cost: Column::new("cost"),
        demand: Column::new("demand"),
        capacity: None,
        depots: Vec::new(),
    };
    let is_gap = |c: char| c == ':' || c.is_whitespace();
    while let Some(line) = problem.words.rest_of_line()?.map(str::to_owned) {
        let (key, value) = line.split_once(is_gap).unwrap_or((&line, ""));
        let value = value.trim_start_matches(is_gap);
        let is_new = problem.seen.insert(key.to_owned());
        match key {
            "EOF" => break,
            "NAME" | "COMMENT" | "VEHICLES" | "NODE_COORD_TYPE" | "DISPLAY_DATA_TYPE" => {}
            _ if !is_new => {
                let message = format!("{} occurs twice", quote(key));
                return Err(Error::new(ErrorKind::Duplicate, message));
            }
            _ if key.ends_with("_SECTION") && value.is_empty() => problem.read_section(key)?,
            _ => problem.read_keyword(key, value)?,
        }
    }
    problem.finish()
}

impl Problem<'_> {
    fn read_keyword(&mut self, key: &str, value: &str) -> Result<(), Error> {
        let unreadable = |choices: String| {
            Error::malformed(format!(
                "{key} is {}, but only {choices} can be read",
                quote(value)
            ))
        };
        match (key, value) {
            ("TYPE", _) => value.clone_into(&mut self.kind),
            (WEIGHT_TYPE, "EXPLICIT") | ("EDGE_WEIGHT_FORMAT", "FULL_MATRIX" | "FUNCTION") => {}
            (WEIGHT_TYPE, _) => {
                let names = DISTANCES.iter().map(|known| known.0).chain(["EXPLICIT"]);
                let known = DISTANCES.iter().find(|known| known.0 == value);
                self.distance = Some(known.ok_or_else(|| unreadable(list(names)))?.1);
            }
            ("EDGE_WEIGHT_FORMAT", _) => return Err(unreadable("a FULL_MATRIX".to_owned())),
            (DIMENSION, _) => {
                self.nodes = count(value, limits::NODES, "nodes")?;
                let arcs = self.nodes.saturating_mul(self.nodes.saturating_sub(1));
                limits::check(arcs, limits::ARCS, "arcs")?;
            }
            (CAPACITY, _) => self.capacity = Some(number(value, "demand")?),
            ("DISTANCE" | "SERVICE_TIME", _) => {
                let warning = Error::new(ErrorKind::Ignored, format!("{key} is ignored"));
                self.words.text.warn(warning.at(self.words.text.location()));
            }
            _ => return Err(unexpected(key)),
        }
        Ok(())
    }

    fn read_section(&mut self, section: &str) -> Result<(), Error> {
        if self.nodes == 0 {
            return Err(Error::malformed(format!(
                "a {DIMENSION} of at least 1 must come before {}",
                quote(section)
            )));
        }
        match section {
            MATRIX => self.read_matrix()?,
            COORDINATES => self.points = self.read_points()?,
            "DISPLAY_DATA_SECTION" => drop(self.read_points()?),
            NODE_WEIGHTS => {
                for node in 0..self.nodes as u32 {
                    let what = format_args!("the weight of node {}", node + 1);
                    let weight = self.words.number("cost", what)?;
                    set_amount(&mut self.cost, node, weight, &self.words);
                }
            }
            DEMANDS => for_each_node(&mut self.words, self.nodes, "demand", |words, node| {
                set_amount(
                    &mut self.demand,
                    node,
                    words.number("demand", "a demand")?,
                    words,
                );
                Ok(())
            })?,
            PROFITS => for_each_node(&mut self.words, self.nodes, "profit", |words, node| {
                let profit = words.number("profit", "a profit")?.without_float_noise();
                set_amount(&mut self.cost, node, profit.negated(), words);
                Ok(())
            })?,
            "DEPOT_SECTION" => loop {
                match self.words.next("the -1 that ends the depots")? {
                    "-1" => break,
                    depot => self.depots.push(node(depot, self.nodes)?),
                }
            },
            _ => return Err(unexpected(section)),
        }
        Ok(())
    }

    fn read_matrix(&mut self) -> Result<(), Error> {
        for tail in 0..self.nodes as u32 {
            for head in 0..self.nodes as u32 {
                let what = format_args!("part of the matrix's row {}", tail + 1);
                let weight = self.words.weight("cost", what)?;
                self.add_arc([tail, head], weight);
            }
        }
        Ok(())
    }

    fn add_arc(&mut self, ends: [u32; 2], weight: Number) {
        if ends[0] != ends[1] {
            self.ends.push(ends);
            (self.cost).push(weight, self.words.text.file(), self.words.text.line());
        }
    }

    fn read_points(&mut self) -> Result<Vec<Point>, Error> {
        let mut points = BTreeMap::new();
        for_each_node(&mut self.words, self.nodes, "point", |words, node| {
            let line = words.rest_of_line()?.unwrap_or_default();
            let [x, y] = line.split_whitespace().take(3).collect::<Vec<_>>()[..] else {
                let line = quote(line);
                return Err(Error::malformed(format!(
                    "expected two coordinates, found {line}"
                )));
            };
            points.insert(node, [number(x, "x")?.to_f64(), number(y, "y")?.to_f64()]);
            Ok(())
        })?;
        Ok(points.into_values().collect())
    }

    fn join_points(&mut self, distance: Distance) -> Result<(), Error> {
        limits::check(
            self.nodes,
            limits::POINTS,
            "nodes for a complete graph on coordinates",
        )?;
        let points = std::mem::take(&mut self.points);
        for (tail, &from) in (0..).zip(&points) {
            for (head, &to) in (0..).zip(&points) {
                let length = distance(from, to);
                if !(0.0..i64::MAX as f64).contains(&length) {
                    let [tail, head] = [tail + 1, head + 1];
                    let message = format!("nodes {tail} and {head} are too far apart");
                    return Err(Error::new(ErrorKind::TooLarge, message));
                }
                self.add_arc([tail, head], (length as i64).into());
            }
        }
        Ok(())
    }

    /// Tells the format, and checks that the file has all of its parts, and none that clash.
    fn format(&self) -> Result<Format, Error> {
        let has = |key: &str| self.seen.contains(key);
        let is_tsplib = self.distance.is_some()
            || has(PROFITS)
            || self.kind.contains("TSP")
            || self.kind.contains("VRP");
        let is_spprclib = has(NODE_WEIGHTS) || !is_tsplib;
        let has_load = is_spprclib || self.kind.contains("CVRP");
        let required = [
            (DIMENSION, true),
            (WEIGHT_TYPE, has(COORDINATES) && !has(MATRIX)),
            (COORDINATES, self.distance.is_some()),
            (MATRIX, self.distance.is_none()),
            (NODE_WEIGHTS, is_spprclib),
            (CAPACITY, has_load),
            (DEMANDS, has_load || has(CAPACITY)),
        ];
        if let Some((missing, _)) = required.iter().find(|(key, needed)| *needed && !has(key)) {
            return Err(Error::truncated(format_args!("it has no {missing}")));
        }
        let clash = if has(MATRIX) && self.distance.is_some() {
            format!("with an {MATRIX}, the {WEIGHT_TYPE} must be EXPLICIT")
        } else if has(NODE_WEIGHTS) && has(PROFITS) {
            format!("there is both a {NODE_WEIGHTS} and a {PROFITS}; keep one")
        } else if self.depots.len() > 1 && (is_spprclib || has(PROFITS)) {
            "there are several depots, but a tour starts from one".to_owned()
        } else if is_spprclib {
            return Ok(Format::Spprclib);
        } else {
            return Ok(Format::Tsplib);
        };
        Err(Error::malformed(clash).at(self.words.text.file().clone()))
    }

    fn finish(mut self) -> Result<Dataset, Error> {
        let format = self.format()?;
        if let Some(distance) = self.distance {
            let file = self.words.text.file().clone();
            self.join_points(distance).map_err(|error| error.at(file))?;
        }
        let mut columns = vec![self.cost];
        columns.extend(self.seen.contains(DEMANDS).then_some(self.demand));
        let mut dataset = Dataset::new(format, Names::Numbered(self.nodes), self.ends, columns);
        if format == Format::Spprclib || self.seen.contains(PROFITS) {
            let tour = Request::tour(self.depots.first().copied().unwrap_or(0).into());
            let limit = self.capacity.map(|most| ("demand".to_owned(), most));
            dataset.request = Some(tour.with_limits(Vec::from_iter(limit)));
        }
        Ok(dataset)
    }
}

/// Reads a section that lists each node once, by its number, and then its `what`.
fn for_each_node(
    words: &mut Words<'_>,
    nodes: usize,
    what: &str,
    mut read_rest: impl FnMut(&mut Words<'_>, u32) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut listed = HashSet::new();
    while listed.len() < nodes {
        let word = words.next(format_args!("a {what}"))?;
        if word.starts_with(char::is_alphabetic) {
            return Err(Error::malformed(format!(
                "only {} of the {nodes} nodes have a {what} before {}",
                listed.len(),
                quote(word)
            )));
        }
        let node = node(word, nodes)?;
        if !listed.insert(node) {
            let message = format!("node {} has two {what}s", node + 1);
            return Err(Error::new(ErrorKind::Duplicate, message));
        }
        read_rest(words, node)?;
    }
    Ok(())
}

fn set_amount(column: &mut Column, node: u32, amount: Number, words: &Words<'_>) {
    let at = (words.text.file(), words.text.line());
    column.set_at_node(node, NodeField::Amount, amount, at);
}

fn unexpected(key: &str) -> Error {
    Error::malformed(format!(
        "expected a keyword or section of TSPLIB that can be read, found {}",
        quote(key)
    ))
}
