//! TNTP: `<KEY> value` metadata, a `~` line that names the columns, and a row for each link.

mod header;

use self::header::{FREE_FLOW_TIMES, Header};
use super::words::{check_arc_count, count, is_plausible};
use crate::cells::Cells;
use crate::error::quote;
use crate::names::{NameList, Names, float_integer};
use crate::spelling::trim;
use crate::text::Text;
use crate::{Dataset, Error, Format, Location, Number, limits};

/// Keys of the metadata.
const NODES: &str = "NUMBER OF NODES";
const LINKS: &str = "NUMBER OF LINKS";
const FIRST_THRU: &str = "FIRST THRU NODE";

/// All that stands above the first link.
#[derive(Default)]
struct Preamble {
    nodes: Option<usize>,
    links: Option<usize>,
    first_thru: u64,
    /// Comments start with `~` too, so any of these may be the header.
    headers: Vec<Header>,
}

impl Preamble {
    fn read_metadata(&mut self, line: &str) -> Result<(), Error> {
        let unclosed =
            || Error::malformed(format!("expected `<KEY> value`, found {}", quote(line)));
        let (key, value) = line[1..].split_once('>').ok_or_else(unclosed)?;
        let value = value.split('~').next().unwrap_or(value).trim();
        match key.trim().to_ascii_uppercase().as_str() {
            NODES => self.nodes = Some(count(value, limits::NODES, "nodes")?),
            LINKS => self.links = Some(count(value, limits::ARCS, "arcs")?),
            FIRST_THRU => self.first_thru = node_number(value)?,
            _ => {}
        }
        Ok(())
    }
}

/// The rows read so far.
struct Links {
    header: Header,
    names: NameList,
    ends: Vec<[u32; 2]>,
    columns: Vec<Cells>,
    /// The places in a row of the free-flow time and of the columns whose zero stops all traffic.
    time: Option<usize>,
    stoppers: Vec<usize>,
}

impl Links {
    fn new(header: Header) -> Self {
        let places = || 2..header.names.len();
        let is_stopper = |&place: &usize| header.has(place, &["capacity", "speed"]);
        Self {
            names: NameList::default(),
            ends: Vec::new(),
            columns: (header.names[2..].iter())
                .map(|name| Cells::new(name, None))
                .collect(),
            time: places().find(|&place| header.has(place, &FREE_FLOW_TIMES)),
            stoppers: places().filter(is_stopper).collect(),
            header,
        }
    }

    fn read_row(&mut self, row: &str, file: &Location, line: u64) -> Result<(), Error> {
        let mut cells = self.header.split(row)?;
        let mut end = |word| self.names.intern(&node_number(word)?.to_string());
        self.ends.push([end(cells[0])?, end(cells[1])?]);
        limits::check(self.ends.len(), limits::ARCS, "arcs")?;
        // Exporters that divide the length by the speed leave a gap where both are zero.
        let is_zero = |&place: &usize| Number::parse(cells[place]) == Some(Number::default());
        if let Some(time) = self.time.filter(|&time| cells[time].is_empty())
            && !self.stoppers.is_empty()
            && self.stoppers.iter().all(is_zero)
        {
            cells[time] = "inf";
        }
        for (column, cell) in self.columns.iter_mut().zip(&cells[2..]) {
            column.push(cell, file, line);
        }
        Ok(())
    }
}

pub(super) fn read(text: &mut Text) -> Result<Dataset, Error> {
    let file = text.file().clone();
    let (mut preamble, mut links) = (Preamble::default(), None);
    while let Some((number, line)) = text.next_line()? {
        let line = trim(line);
        let links = match (line.chars().next(), &mut links) {
            (None, _) | (Some('~'), Some(_)) => continue,
            (Some('<'), None) => {
                preamble.read_metadata(line)?;
                continue;
            }
            (Some('~'), None) => {
                preamble.headers.extend(Header::parse(line));
                continue;
            }
            (_, Some(links)) => links,
            (_, none) => none.insert(Links::new(Header::choose(
                std::mem::take(&mut preamble.headers),
                line,
            )?)),
        };
        links.read_row(line, &file, number)?;
        if let Some(nodes) = preamble.nodes.filter(|&nodes| links.names.len() > nodes) {
            return Err(Error::malformed(format!(
                "this link brings more nodes than the {nodes} that <{NODES}> declares"
            )));
        }
    }
    finish(&preamble, links, &file)
}

fn finish(preamble: &Preamble, links: Option<Links>, file: &Location) -> Result<Dataset, Error> {
    let declared = preamble.links.ok_or_else(|| {
        Error::malformed(format!(
            "there is no <{LINKS}>; of the TNTP files, give the one that ends in _net.tntp"
        ))
        .at(file.clone())
    })?;
    let (mut names, ends, columns, time) = links
        .map(|links| (links.names, links.ends, links.columns, links.time))
        .unwrap_or_default();
    check_arc_count(ends.len(), declared)?;

    // Nodes without links exist too, unless the file numbers its nodes in some other way.
    let nodes = preamble.nodes.unwrap_or(0);
    let in_range = |name: &str| {
        name.parse()
            .is_ok_and(|number| (1..=nodes).contains(&number))
    };
    if is_plausible(nodes, declared) && names.iter().all(in_range) {
        for number in 1..=nodes {
            names.intern(&number.to_string())?;
        }
    }
    let is_zone = |name: &str| {
        name.parse()
            .is_ok_and(|number: u64| number < preamble.first_thru)
    };
    let zones = (0..)
        .zip(names.iter())
        .filter(|(_, name)| is_zone(name))
        .map(|(node, _)| node)
        .collect();
    let columns = Cells::finish(columns, None, file);
    let mut dataset = Dataset::new(Format::Tntp, Names::Listed(names), ends, columns);
    dataset.zones = zones;
    dataset.usual_cost = time.map(|place| place - 2);
    Ok(dataset)
}

fn node_number(word: &str) -> Result<u64, Error> {
    let number = (word.parse().ok()).or_else(|| float_integer(word)?.try_into().ok());
    number.ok_or_else(|| Error::malformed(format!("{} is not a node's number", quote(word))))
}
