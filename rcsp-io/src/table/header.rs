//! Finds a table's header, and with it the separator: the first line that names the node columns.

use std::collections::HashMap;

use super::record::{Record, Splitter};
use crate::error::quote;
use crate::spelling::{column_key, list, nearest, trim};
use crate::text::Text;
use crate::{Error, ErrorKind, Number, Options};

const SEPARATORS: [u8; 5] = *b",;\t| ";

/// How many lines of titles and notes may stand above the header.
const MOST_TITLE_LINES: usize = 100;

/// Usual names for the two ends of an arc, without their word gaps.
const END_NAMES: [[&str; 2]; 20] = [
    ["source", "target"],
    ["from", "to"],
    ["tail", "head"],
    ["u", "v"],
    ["src", "dst"],
    ["src", "dest"],
    ["src", "tgt"],
    ["source", "sink"],
    ["origin", "destination"],
    ["start", "end"],
    ["node1", "node2"],
    ["anode", "bnode"],
    ["nodea", "nodeb"],
    ["fromnode", "tonode"],
    ["fromnodeid", "tonodeid"],
    ["fromid", "toid"],
    ["sourceid", "targetid"],
    ["sourcenode", "targetnode"],
    ["startnode", "endnode"],
    ["initnode", "termnode"],
];

const NODE_NAMES: [&str; 4] = ["node", "nodeid", "vertex", "id"];

/// The node columns that a kind of table must have.
pub(super) enum Wanted<'a> {
    ArcEnds(&'a Options),
    /// The names that the options give are tried first, but are meant for the arc table.
    QueryEnds(&'a Options),
    Node,
}

pub(super) struct Header {
    pub(super) splitter: Splitter,
    pub(super) names: Vec<String>,
    pub(super) width: usize,
    pub(super) node_columns: Vec<usize>,
    pub(super) comments: Comments,
    /// False for the header that stands in for an edge list's.
    pub(super) is_in_file: bool,
}

/// Which lines among the rows are comments. A node's name may start with `#` too.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Comments {
    None,
    /// Those that start with `#` and a space, as the header does.
    Spaced,
    /// All that start with `#` or `%`.
    Any,
}

impl Comments {
    pub(super) fn include(self, line: &str) -> bool {
        match self {
            Self::None => false,
            Self::Spaced => trim(line) == "#" || trim(line).starts_with("# "),
            Self::Any => trim(line).starts_with(['#', '%']),
        }
    }
}

/// Where the node columns may stand if spaces separate the cells. A title may say "from" and "to".
#[derive(Clone, Copy)]
enum Spaced {
    EndsFirst,
    /// Anywhere side by side, if the row below bears the header out.
    EndsTogether,
}

impl Spaced {
    fn allows(self, cells: &[String], node_columns: &[usize]) -> bool {
        match self {
            Self::EndsFirst => node_columns == [0, 1],
            Self::EndsTogether => {
                (node_columns.windows(2)).all(|ends| ends[0].abs_diff(ends[1]) == 1)
                    && !cells.iter().any(|cell| cell.ends_with(':'))
            }
        }
    }
}

/// Reads up to and including the header. If there is none, the text stays unread.
pub(super) fn find(text: &mut Text, wanted: &Wanted<'_>) -> Result<Header, Error> {
    let mut attempt = |spaced| text.attempt(|text| search(text, wanted, spaced));
    let (header, title_end) = match attempt(Spaced::EndsFirst) {
        Err(error) => attempt(Spaced::EndsTogether).map_err(|_| error)?,
        Ok(found) => found,
    };
    if let Some(line) = title_end {
        let message = "the lines above this header are ignored";
        text.warn(Error::new(ErrorKind::Ignored, message).at(text.file().on_line(line)));
    }
    Ok(header)
}

/// The header and, if there are titles above it, its line.
fn search(
    text: &mut Text,
    wanted: &Wanted<'_>,
    spaced: Spaced,
) -> Result<(Header, Option<u64>), Error> {
    let file = text.file().clone();
    // The line with the most cells is the likeliest header, should none be recognised.
    let (mut widest_line, mut widest) = (1, Vec::new());
    let (mut splitters, mut record) = (HashMap::new(), Record::default());
    let mut skipped = 0;
    while skipped <= MOST_TITLE_LINES
        && let Some((number, line)) = text.next_line()?
    {
        if trim(line).is_empty() {
            continue;
        }
        let comments = Some(Comments::Spaced).filter(|spaced| spaced.include(line));
        let is_present = |&sign: &u8| sign == b',' || line.as_bytes().contains(&sign);
        for separator in SEPARATORS.into_iter().filter(is_present) {
            let mut splitter =
                (splitters.remove(&separator)).unwrap_or_else(|| Splitter::new(separator));
            record.clear();
            // NumPy's `#` would be a cell of its own.
            let uncommented = (line.trim_start().strip_prefix("# "))
                .filter(|rest| separator == b' ' && !trim(rest).is_empty());
            let complete = match splitter.feed(uncommented.unwrap_or(line), &mut record) {
                Err(_) if separator == b' ' => continue,
                complete => complete?,
            };
            let cells = names(&record);
            let rule = Some(spaced).filter(|_| separator == b' ');
            if let Some(node_columns) = wanted.columns(&cells, rule)? {
                if !complete {
                    splitter.feed_rest(text, &mut record)?;
                }
                let mut header = Header {
                    splitter,
                    names: names(&record),
                    width: record.len(),
                    node_columns,
                    comments: comments.unwrap_or(Comments::None),
                    is_in_file: true,
                };
                header.follow_first_row(text)?;
                if matches!(spaced, Spaced::EndsTogether) && !header.fits_first_row(text)? {
                    return Err(wanted.missing(&cells));
                }
                return Ok((header, (skipped > 0).then_some(number)));
            } else if separator != b' ' && cells.len() > widest.len() {
                (widest_line, widest) = (number, cells);
            }
            splitter.reset();
            splitters.insert(separator, splitter);
        }
        skipped += 1;
    }
    Err(wanted.missing(&widest).at(file.on_line(widest_line)))
}

impl Header {
    /// Whether the next row has a cell for each name, and at most a row name beside them.
    fn fits_first_row(&self, text: &mut Text) -> Result<bool, Error> {
        let row = text.peek_line(|line| self.is_row(line))?;
        let row = row.and_then(|row| Splitter::new(self.splitter.separator()).split(row));
        let row_name = usize::from(self.comments == Comments::None);
        Ok(row.is_some_and(|row| (self.width..=self.width + row_name).contains(&row.len())))
    }

    fn is_row(&self, line: &str) -> bool {
        !trim(line).is_empty() && !self.comments.include(line)
    }

    /// NumPy writes its header as it is given, so the rows may have another separator than spaces.
    fn follow_first_row(&mut self, text: &mut Text) -> Result<(), Error> {
        if self.splitter.separator() == b' '
            && self.comments == Comments::Spaced
            && let Some(row) = text.peek_line(|line| self.is_row(line))?
        {
            let fits = |&separator: &u8| {
                (Splitter::new(separator).split(row)).is_some_and(|row| row.len() == self.width)
            };
            // A row such as `1, 2, 3` fits spaces too, and `1 2,5 3,5` fits commas.
            let is_spaced = fits(&b' ')
                && !row
                    .split_whitespace()
                    .any(|cell| cell.ends_with([',', ';', '|']));
            if let Some(separator) = SEPARATORS.into_iter().find(fits).filter(|_| !is_spaced) {
                self.splitter = Splitter::new(separator);
            }
        }
        Ok(())
    }
}

/// A row's cells up to the last that is a name.
fn names(record: &Record) -> Vec<String> {
    // pandas gives these names to the nameless columns of a table that it reads and writes again.
    let name = |cell: &str| {
        if cell.starts_with("Unnamed: ") {
            String::new()
        } else {
            cell.replace('\n', " ")
        }
    };
    let mut names: Vec<_> = record.cells().map(name).collect();
    while names.pop_if(|name| name.is_empty()).is_some() {}
    names
}

/// Also drops the `#` that NumPy and others put before a header.
fn compact(name: &str) -> String {
    column_key(name.trim_start_matches('#')).replace('_', "")
}

impl Wanted<'_> {
    /// The positions of the node columns, if `cells` are those of a header.
    fn columns(
        &self,
        cells: &[String],
        spaced: Option<Spaced>,
    ) -> Result<Option<Vec<usize>>, Error> {
        let keys: Vec<_> = cells.iter().map(|name| compact(name)).collect();
        let found = match (self.among(&keys), spaced) {
            (found, Some(rule)) => found
                .ok()
                .flatten()
                .filter(|columns| rule.allows(cells, columns)),
            (found, None) => found?,
        };
        // `u,v,3` is an arc below a header that was missed, but `source,target,2024` is a header.
        let has_number = cells
            .iter()
            .any(|cell| Number::parse(&cell.replace(',', ".")).is_some());
        let is_certain =
            |columns: &Vec<usize>| columns.iter().all(|&column| self.is_certain(&keys[column]));
        Ok(found.filter(|columns| !has_number || is_certain(columns)))
    }

    /// Whether a name is one that the user asked for, or a standard one.
    fn is_certain(&self, key: &str) -> bool {
        match self {
            Self::ArcEnds(options) | Self::QueryEnds(options) => {
                let standard = END_NAMES[..2].as_flattened().iter().copied();
                standard
                    .chain(asked(options).into_iter().flatten())
                    .any(|name| compact(name) == key)
            }
            Self::Node => key == NODE_NAMES[0],
        }
    }

    fn among(&self, keys: &[String]) -> Result<Option<Vec<usize>>, Error> {
        let ends = match self {
            Self::ArcEnds(options) => end_columns(keys, asked(options))?,
            Self::QueryEnds(options) => match end_columns(keys, asked(options)) {
                Ok(Some(ends)) => Some(ends),
                _ => end_columns(keys, [None, None])?,
            },
            Self::Node => {
                let found = NODE_NAMES
                    .iter()
                    .find_map(|name| keys.iter().position(|key| key == name));
                return Ok(found.filter(|_| keys.len() > 1).map(|column| vec![column]));
            }
        };
        Ok(ends.map(Vec::from))
    }

    fn missing(&self, names: &[String]) -> Error {
        let (kind, wanted) = match self {
            Self::ArcEnds(options) => {
                let [source, target] = asked(options);
                (
                    ErrorKind::EndColumns,
                    vec![source.unwrap_or("source"), target.unwrap_or("target")],
                )
            }
            Self::QueryEnds(_) => (ErrorKind::Malformed, END_NAMES[0].to_vec()),
            Self::Node => (ErrorKind::Malformed, vec![NODE_NAMES[0]]),
        };
        let cells = || names.iter().map(String::as_str);
        let absent = wanted
            .iter()
            .find(|name| !cells().any(|cell| compact(cell) == compact(name)));
        let hint = match absent.and_then(|name| nearest(name, cells())) {
            Some(nearest) => format!("the nearest is {}", quote(nearest)),
            None if names.is_empty() => "this line has no cells".to_owned(),
            None => format!("this line has {}", list(cells())),
        };
        let wanted: Vec<_> = wanted.into_iter().map(quote).collect();
        Error::new(
            kind,
            format!(
                "found no header with {} among its columns; {hint}",
                wanted.join(" and ")
            ),
        )
    }
}

fn asked(options: &Options) -> [Option<&str>; 2] {
    [
        options.source_column.as_deref(),
        options.target_column.as_deref(),
    ]
}

fn end_columns(keys: &[String], asked: [Option<&str>; 2]) -> Result<Option<[usize; 2]>, Error> {
    let candidates = |side: usize| -> Vec<usize> {
        let wanted = asked[side].map(compact);
        let fits = |key: &String| match &wanted {
            Some(name) => key == name,
            None => END_NAMES.iter().any(|pair| pair[side] == key),
        };
        // A repeated name counts once here, and is refused with the rest of the header.
        let is_first = |column: usize| !keys[..column].contains(&keys[column]);
        (0..keys.len())
            .filter(|&column| !keys[column].is_empty() && fits(&keys[column]) && is_first(column))
            .collect()
    };
    let (sources, targets) = (candidates(0), candidates(1));
    let pairs = sources
        .iter()
        .flat_map(|&source| targets.iter().map(move |&target| [source, target]));
    let pairs: Vec<_> = pairs.filter(|[source, target]| source != target).collect();
    let rank = |pair: &[usize; 2]| {
        END_NAMES
            .iter()
            .position(|names| *names == pair.map(|end| keys[end].as_str()))
    };
    let usual: Vec<_> = pairs
        .iter()
        .copied()
        .filter(|pair| rank(pair).is_some())
        .collect();
    let standard = pairs.iter().find(|pair| rank(pair) == Some(0));
    match (standard, &pairs[..], &usual[..]) {
        (_, [], _) => Ok(None),
        (Some(pair), ..) | (_, [pair], _) | (.., [pair]) => Ok(Some(*pair)),
        _ => {
            let names = list(
                sources
                    .iter()
                    .chain(&targets)
                    .map(|&column| keys[column].as_str()),
            );
            Err(Error::new(
                ErrorKind::EndColumns,
                format!("more than two columns could hold the ends: {names}"),
            ))
        }
    }
}
