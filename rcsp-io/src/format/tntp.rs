//! TNTP: `<KEY> value` metadata, a `~` line that names the columns, and a row for each link.

use super::words::{check_arc_count, count, is_plausible};
use crate::column::Cells;
use crate::error::quote;
use crate::names::{NameList, Names};
use crate::spelling::{column_key, trim, words};
use crate::table::check_distinct;
use crate::text::Text;
use crate::{Column, Dataset, Error, Format, limits};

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
    /// Comments start with `~` too, so the header is the last such line that reads like one.
    header: Option<Vec<String>>,
    /// Columns at the header's end that have a place between tabs, but no name.
    unnamed: usize,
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

    fn read_comment(&mut self, line: &str) -> Result<(), Error> {
        let line = line[1..].trim().trim_end_matches(';');
        // Older files have spaces within their names, and tabs between them.
        let gap = if line.contains('\t') { '\t' } else { ' ' };
        let names = line.split(gap).map(trim).filter(|name| !name.is_empty());
        let names: Vec<_> = names.take(limits::COLUMNS + 1).map(str::to_owned).collect();
        let names_tail = |name: &String| {
            let key = column_key(name);
            ["init", "tail", "from", "source", "a_node", "anode"]
                .iter()
                .any(|start| key.starts_with(start))
        };
        if names.len() >= 2 && (names_tail(&names[0]) || (gap == '\t' && self.header.is_none())) {
            limits::check(names.len(), limits::COLUMNS, "columns")?;
            self.header = Some(names);
            self.unnamed = line[line.trim_end().len()..]
                .matches('\t')
                .count()
                .saturating_sub(1);
        }
        Ok(())
    }

    fn columns(&self) -> Result<Vec<Cells>, Error> {
        let missing =
            "no line such as `~ init_node term_node length ;` names the columns above this row";
        let header = self
            .header
            .as_ref()
            .ok_or_else(|| Error::malformed(missing))?;
        check_distinct(header)?;
        Ok(header[2..]
            .iter()
            .map(|name| Cells::new(name, None))
            .collect())
    }
}

pub(super) fn read(text: &mut Text) -> Result<Dataset, Error> {
    let file = text.file().clone();
    let mut preamble = Preamble::default();
    let (mut names, mut ends, mut columns) = (NameList::default(), Vec::new(), Vec::new());
    while let Some((line_number, line)) = text.next_line()? {
        let line = trim(line);
        match line.chars().next() {
            Some('<') if ends.is_empty() => preamble.read_metadata(line)?,
            Some('~') if ends.is_empty() => preamble.read_comment(line)?,
            None | Some('~') => {}
            Some(_) => {
                if ends.is_empty() {
                    columns = preamble.columns()?;
                }
                let mut cells = split(line, columns.len() + 2, preamble.unnamed)?.into_iter();
                let mut end =
                    || names.intern(&node_number(cells.next().unwrap_or_default())?.to_string());
                ends.push([end()?, end()?]);
                limits::check(ends.len(), limits::ARCS, "arcs")?;
                if let Some(nodes) = preamble.nodes.filter(|&nodes| names.len() > nodes) {
                    return Err(Error::malformed(format!(
                        "this link brings more nodes than the {nodes} that <{NODES}> declares"
                    )));
                }
                for (column, cell) in columns.iter_mut().zip(cells) {
                    column.push(cell, &file, line_number);
                }
            }
        }
    }
    let links = preamble.links.ok_or_else(|| {
        Error::malformed(format!(
            "there is no <{LINKS}>; of the TNTP files, give the one that ends in _net.tntp"
        ))
        .at(file.clone())
    })?;
    check_arc_count(ends.len(), links)?;

    // Nodes without links exist too, unless the file numbers its nodes in some other way.
    let nodes = preamble.nodes.unwrap_or(0);
    let in_range = |name: &str| {
        name.parse()
            .is_ok_and(|number| (1..=nodes).contains(&number))
    };
    if is_plausible(nodes, links) && names.iter().all(in_range) {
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
    let mut dataset = Dataset::new(
        Format::Tntp,
        Names::Listed(names),
        ends,
        Cells::finish(columns, &file).0,
    );
    dataset.zones = zones;
    dataset.usual_cost = dataset.columns.iter().position(is_free_flow_time);
    Ok(dataset)
}

/// Older files shorten the name, or add the unit to it.
fn is_free_flow_time(column: &Column) -> bool {
    let name = words(column.name()).concat();
    [
        "freeflowtime",
        "freeflowtraveltime",
        "fftt",
        "fftime",
        "ftime",
    ]
    .iter()
    .any(|start| name.starts_with(start))
}

/// The cells of a row that has `named` columns, and perhaps some `unnamed` ones after them.
fn split(line: &str, named: usize, unnamed: usize) -> Result<Vec<&str>, Error> {
    let (row, rest) = line.split_once(';').unwrap_or((line, ""));
    if !trim(rest).is_empty() && !trim(rest).starts_with('~') {
        return Err(Error::malformed(format!(
            "{} follows the row's `;`",
            quote(rest)
        )));
    }
    let fits = |cells: &[&str]| (named..=named + unnamed).contains(&cells.len());
    let words: Vec<_> = row.split_whitespace().collect();
    // Only tabs show where a value was left out.
    let tabbed = row
        .contains("\t\t")
        .then(|| trim(row).split('\t').map(trim).collect::<Vec<_>>());
    match tabbed {
        Some(cells) if words.len() < named + unnamed && fits(&cells) => Ok(cells),
        _ if fits(&words) => Ok(words),
        _ => Err(Error::malformed(format!(
            "the row has {} values, but the `~` line names {named} columns",
            words.len()
        ))),
    }
}

fn node_number(word: &str) -> Result<u64, Error> {
    let number = word.strip_suffix(".0").unwrap_or(word).parse();
    number.map_err(|_| Error::malformed(format!("{} is not a node's number", quote(word))))
}
