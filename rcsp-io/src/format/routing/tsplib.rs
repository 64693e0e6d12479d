//! TSPLIB, and the formats that extend it: CVRPLIB and VRPLIB, OPLib and SPPRCLIB.

use std::collections::{BTreeMap, HashSet};

use super::distance::{METRICS, Metric, Point};
use super::matrix::{LAYOUTS, Layout};
use super::{AtNodes, Sites, check_point_count, distances};
use crate::error::quote;
use crate::format::words::{Words, count, node, number};
use crate::names::Names;
use crate::spelling::list;
use crate::text::Text;
use crate::{Column, Dataset, Error, ErrorKind, Format, Number, Options, limits};

const DIMENSION: &str = "DIMENSION";
const CAPACITY: &str = "CAPACITY";
const COST_LIMIT: &str = "COST_LIMIT";
const WEIGHT_TYPE: &str = "EDGE_WEIGHT_TYPE";
const LAYOUT: &str = "EDGE_WEIGHT_FORMAT";
const MATRIX: &str = "EDGE_WEIGHT_SECTION";
const COORDINATES: &str = "NODE_COORD_SECTION";
const NODE_WEIGHTS: &str = "NODE_WEIGHT_SECTION";
const DEMANDS: &str = "DEMAND_SECTION";
const PROFITS: &str = "PROFIT_SECTION";
const PRIZES: &str = "PRIZE_SECTION";
const SCORES: &str = "NODE_SCORE_SECTION";
const SERVICE_TIMES: &str = "SERVICE_TIME_SECTION";
const WINDOWS: &str = "TIME_WINDOW_SECTION";

/// Keywords that say nothing about one vehicle's path.
const REMARKS: [&str; 6] = [
    "NAME",
    "COMMENT",
    "VEHICLES",
    "TSPSOL",
    "NODE_COORD_TYPE",
    "DISPLAY_DATA_TYPE",
];

/// Of each group, a file may have one.
const ALTERNATIVES: [&[&str]; 3] = [
    &[NODE_WEIGHTS, PROFITS, PRIZES, SCORES],
    &["SERVICE_TIME", SERVICE_TIMES],
    &["DISTANCE", COST_LIMIT],
];

struct Problem<'t> {
    words: Words<'t>,
    /// The keywords and sections that have been read.
    seen: HashSet<String>,
    kind: String,
    nodes: usize,
    metric: Option<Metric>,
    axes: usize,
    /// LKH rounds distances after multiplying them by ten to this power.
    scale: u32,
    layout: Layout,
    points: Vec<Point>,
    matrix: Option<Column>,
    /// That of every customer, and its line.
    service_time: Option<(Number, u64)>,
    depots: Vec<u32>,
    sites: Sites,
}

pub(in crate::format) fn read(text: &mut Text, options: &Options) -> Result<Dataset, Error> {
    let mut problem = Problem {
        words: Words::new(text),
        seen: HashSet::new(),
        kind: String::new(),
        nodes: 0,
        metric: None,
        axes: 2,
        scale: 0,
        layout: Layout::default(),
        points: Vec::new(),
        matrix: None,
        service_time: None,
        depots: Vec::new(),
        sites: Sites::default(),
    };
    problem.words.has_comments = true;
    let is_gap = |c: char| c == ':' || c.is_whitespace();
    while let Some(line) = problem.words.rest_of_line()?.map(str::to_owned) {
        let (key, value) = line.split_once(is_gap).unwrap_or((&line, ""));
        let value = value.trim_start_matches(is_gap);
        let is_new = problem.seen.insert(key.to_owned());
        match key {
            "EOF" => break,
            _ if REMARKS.contains(&key) => {}
            _ if !is_new => {
                let message = format!("{} occurs twice", quote(key));
                return Err(Error::new(ErrorKind::Duplicate, message));
            }
            _ if key.ends_with("_SECTION") && value.is_empty() => problem.read_section(key)?,
            _ => problem.read_keyword(key, value)?,
        }
    }
    problem.finish(options)
}

/// The entry of `table` for a keyword's value.
fn look_up<T: Copy>(
    table: &[(&str, T)],
    name: &str,
    (key, value): (&str, &str),
) -> Result<T, Error> {
    let found = table.iter().find(|(known, _)| *known == name);
    found.map(|(_, entry)| *entry).ok_or_else(|| {
        let known = list(table.iter().map(|(known, _)| *known));
        Error::malformed(format!(
            "{key} is {}, but only {known} can be read",
            quote(value)
        ))
    })
}

impl Problem<'_> {
    fn read_keyword(&mut self, key: &str, value: &str) -> Result<(), Error> {
        match (key, value) {
            // Their matrices hold precedences, or their routes do not return.
            ("TYPE", "SOP" | "OVRP") => {
                return Err(Error::malformed(format!(
                    "a problem of the TYPE {value} cannot be read"
                )));
            }
            ("TYPE", _) => value.clone_into(&mut self.kind),
            (WEIGHT_TYPE, "EXPLICIT") => {}
            (WEIGHT_TYPE, _) => {
                let name = value.strip_suffix("_2D").or(value.strip_suffix("_3D"));
                self.metric = Some(look_up(&METRICS, name.unwrap_or(value), (key, value))?);
                self.axes = if value.ends_with("_3D") { 3 } else { 2 };
            }
            (LAYOUT, _) => {
                self.layout = look_up(&LAYOUTS, value, (key, value))?;
                if self.matrix.is_some() && self.layout != Layout::Full {
                    return Err(Error::malformed(format!(
                        "{LAYOUT} must come before the {MATRIX}"
                    )));
                }
            }
            ("SCALE", _) => {
                let powers = [
                    ("1", 0),
                    ("10", 1),
                    ("100", 2),
                    ("1000", 3),
                    ("10000", 4),
                    ("100000", 5),
                    ("1000000", 6),
                ];
                self.scale = look_up(&powers, value, (key, value))?;
            }
            (DIMENSION, _) => {
                self.nodes = count(value, limits::NODES, "nodes")?;
                let arcs = self.nodes.saturating_mul(self.nodes.saturating_sub(1));
                limits::check(arcs, limits::ARCS, "arcs")?;
            }
            (CAPACITY, _) => self.sites.capacity = Some(number(value, key)?),
            ("DISTANCE" | COST_LIMIT, _) => self.sites.longest = Some(number(value, key)?),
            ("SERVICE_TIME", _) => {
                self.service_time = Some((number(value, key)?, self.words.text.line()))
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
            MATRIX => self.matrix = Some(self.layout.read(&mut self.words, self.nodes)?),
            COORDINATES => self.points = self.read_points(self.axes)?,
            "DISPLAY_DATA_SECTION" => drop(self.read_points(2)?),
            NODE_WEIGHTS => {
                for node in 0..self.nodes as u32 {
                    let weight = (self.words)
                        .number("cost", format_args!("the weight of node {}", node + 1))?;
                    self.sites
                        .costs
                        .push((node, weight, self.words.text.line()));
                }
            }
            DEMANDS => self.sites.demands = self.read_numbers("demand")?,
            SERVICE_TIMES => self.sites.service_times = self.read_numbers("service time")?,
            PROFITS | PRIZES | SCORES => {
                self.sites.pays_only_at_nodes = section == SCORES;
                self.sites.costs = self.read_numbers("profit")?;
                for (_, profit, _) in &mut self.sites.costs {
                    *profit = profit.without_float_noise().negated();
                }
            }
            WINDOWS => for_each_node(&mut self.words, self.nodes, "window", |words, node| {
                let earliest = words.number("time", "the start of a window")?;
                let latest = words.number("time", "the end of a window")?;
                self.sites
                    .add_window(node, [earliest, latest], words.text.line())
            })?,
            // Many files leave out the -1 that should end the list.
            "DEPOT_SECTION" => {
                while self.words.is_at_number()? {
                    match self.words.next("a depot")? {
                        "-1" => break,
                        depot => self.depots.push(node(depot, self.nodes)?),
                    }
                }
            }
            _ => return Err(unexpected(section)),
        }
        Ok(())
    }

    fn read_numbers(&mut self, what: &str) -> Result<AtNodes, Error> {
        let mut numbers = Vec::new();
        for_each_node(&mut self.words, self.nodes, what, |words, node| {
            numbers.push((
                node,
                words.number(what, format_args!("a {what}"))?,
                words.text.line(),
            ));
            Ok(())
        })?;
        Ok(numbers)
    }

    fn read_points(&mut self, axes: usize) -> Result<Vec<Point>, Error> {
        let mut points = BTreeMap::new();
        for_each_node(&mut self.words, self.nodes, "point", |words, node| {
            let (line, mut point) = (words.rest_of_line()?.unwrap_or_default(), Point::default());
            if line.split_whitespace().count() != axes {
                return Err(Error::malformed(format!(
                    "expected {axes} coordinates, found {}",
                    quote(line)
                )));
            }
            for (coordinate, word) in point.iter_mut().zip(line.split_whitespace()) {
                *coordinate = number(word, "coordinates")?.to_f64();
            }
            points.insert(node, point);
            Ok(())
        })?;
        Ok(points.into_values().collect())
    }

    /// Tells the format, and checks that the file has all of its parts, and none that clash.
    fn format(&self) -> Result<Format, Error> {
        let has = |key: &str| self.seen.contains(key);
        let is_spprclib = has(NODE_WEIGHTS) || self.kind == "SPPCC";
        let has_load = is_spprclib || self.kind.contains("CVRP");
        let is_orienteering = self.kind == "OP" || has(SCORES);
        let required = [
            (DIMENSION, true),
            (WEIGHT_TYPE, has(COORDINATES) && !has(MATRIX)),
            (COORDINATES, self.metric.is_some()),
            (MATRIX, self.metric.is_none()),
            (NODE_WEIGHTS, is_spprclib),
            (CAPACITY, has_load),
            (DEMANDS, has_load || has(CAPACITY)),
            (SCORES, is_orienteering),
            (COST_LIMIT, is_orienteering),
            (WINDOWS, self.kind.ends_with("TW")),
        ];
        if let Some((missing, _)) = required.iter().find(|(key, needed)| *needed && !has(key)) {
            return Err(Error::truncated(format_args!("it has no {missing}")));
        }
        let rivals = ALTERNATIVES.map(|keys| Vec::from_iter(keys.iter().filter(|key| has(key))));
        let clash = if has(MATRIX) && self.metric.is_some() {
            format!("with an {MATRIX}, the {WEIGHT_TYPE} must be EXPLICIT")
        } else if let Some(keys) = rivals.iter().find(|keys| keys.len() > 1) {
            format!("there is both a {} and a {}; keep one", keys[0], keys[1])
        } else if self.depots.len() > 1 && !self.sites.costs.is_empty() {
            "there are several depots, but a tour starts from one".to_owned()
        } else if is_spprclib {
            return Ok(Format::Spprclib);
        } else {
            return Ok(Format::Tsplib);
        };
        Err(Error::malformed(clash).at(self.words.text.file().clone()))
    }

    fn finish(mut self, options: &Options) -> Result<Dataset, Error> {
        let (format, file) = (self.format()?, self.words.text.file().clone());
        let distances = match self.metric {
            Some(mut metric) => {
                metric.decimals = if metric.round.is_some() {
                    self.scale
                } else {
                    0
                };
                let metric = (options.rounding).map_or(metric, |rounding| metric.rounded(rounding));
                self.sites.is_unrounded = metric.round.is_none();
                let joined =
                    check_point_count(self.nodes).and_then(|_| distances(&self.points, metric));
                joined.map_err(|error| error.at(file.clone()))?
            }
            None => self.matrix.unwrap_or_else(|| Column::new("cost")),
        };
        if self.depots.is_empty() {
            self.depots.push(0);
        }
        if let Some((time, line)) = self.service_time {
            let customers = (0..self.nodes as u32).filter(|node| !self.depots.contains(node));
            self.sites.service_times = customers.map(|node| (node, time, line)).collect();
        }
        let mut sites = self.sites;
        let has_query = sites.capacity.or(sites.longest).is_some() || !sites.costs.is_empty();
        sites.depot = has_query.then_some(self.depots[0]);
        Ok(sites.into_dataset(format, Names::Numbered(self.nodes), distances, &file))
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

fn unexpected(key: &str) -> Error {
    Error::malformed(format!(
        "expected a keyword or section of TSPLIB that can be read, found {}; remove it if the problem is to do without it",
        quote(key)
    ))
}
