//! Columns that speak of direction, of the way back or of a rule, and that no convention explains.

use super::codes::Codes;
use super::known::{NO, YES};
use crate::error::quote;
use crate::spelling::{column_key, words};
use crate::vocabulary::{has_word, is_among, is_identifier, is_missing};
use crate::{Dataset, Error, ErrorKind, Location, Options};

/// Names of columns that say which way a row leads, without their word gaps.
const DIRECTIONS: &str = "directed dir dirflag direction directionflag directionality dirtravel traveldir \
                          traveldirection flowdir oneway forward";

/// The same for columns that are false if it leads only forward.
const TWO_WAY_FLAGS: &str = "undirected twoway both bothways bothdirections bidirectional bidirected bidir symmetric reversed reversible";

/// Values of a column of directions that leave a row one arc from its source to its target.
const FORWARD: &str = "1 yes true forward forwards fwd ft ab -> directed oneway one-way one_way inbound outbound \
                       up down north south east west northbound southbound eastbound westbound \
                       N S E W nb sb eb wb ne nw se sw";

/// Words that always speak of the way back.
const BACK: &str = "reverse backward backwards bwd rcost revcost reversecost";

/// Starts and endings that do so if the table has the same name with the other in their place.
const OPPOSITES: [[&str; 2]; 11] = [
    ["back", ""],
    ["return", ""],
    ["r", ""],
    ["rev", ""],
    ["rev", "fwd"],
    ["inverse", ""],
    ["opposite", ""],
    ["bw", "fw"],
    ["ba", "ab"],
    ["tf", "ft"],
    ["vu", "uv"],
];

/// Words of a text column that speak of a way back, whatever its name.
const BOTH_WAYS: &str = "undirected bidirectional twoway two-way two_way <->";

pub(crate) fn speaks_of_direction(name: &str) -> bool {
    let words = words(name);
    let name = words.concat();
    let name = name.strip_prefix("is").unwrap_or(&name);
    is_among(name, DIRECTIONS)
        || is_among(name, TWO_WAY_FLAGS)
        || words.first().is_some_and(|word| word == "oneway")
        || matches!(&words[..], [first, .., last] if first != "wind" && is_among(last, "dir direction"))
}

/// Whether a column holds the way back of one of the `others`.
fn speaks_of_way_back(name: &str, others: &[String]) -> bool {
    let own = words(name).concat();
    let has_opposite = |[back, forward]: &[&str; 2]| {
        let at_start = own
            .strip_prefix(back)
            .map(|rest| format!("{forward}{rest}"));
        let at_end = own
            .strip_suffix(back)
            .filter(|_| back.len() > 1)
            .map(|rest| format!("{rest}{forward}"));
        let mut opposites = at_start.into_iter().chain(at_end).filter(|it| it.len() > 1);
        opposites.any(|opposite| others.iter().any(|other| words(other).concat() == opposite))
    };
    !is_identifier(name) && (has_word(name, BACK) || OPPOSITES.iter().any(has_opposite))
}

/// Judges the columns of numbers in a format that itself says which way each arc leads.
pub(crate) fn refuse_unaccounted(
    dataset: &Dataset,
    file: &Location,
    options: &Options,
) -> Result<(), Error> {
    // OSMnx keeps OpenStreetMap's tags for both ways on an arc for each.
    if options.ordinary_table || dataset.find_column("osmid").is_some() {
        return Ok(());
    }
    let names = Vec::from_iter(dataset.columns.iter().map(|it| it.name().to_owned()));
    for doubt in (0..names.len()).filter_map(|column| Doubt::about(column, &names, true)) {
        let values =
            (0..dataset.arc_count()).map_while(|arc| dataset.columns[doubt.column].value(arc));
        for value in values {
            (doubt.check(&value.to_string()))
                .map_err(|error| error.of_kind(ErrorKind::Unaccounted).at(file.clone()))?;
        }
    }
    Ok(())
}

/// A column to watch, for a cell that would change the problem.
#[derive(Debug)]
pub(super) struct Doubt {
    pub(super) column: usize,
    name: String,
    topic: Topic,
}

#[derive(Debug)]
enum Topic {
    WayBack,
    Window,
    /// With the values that are harmless.
    Direction(Codes),
    /// With the values that speak of it.
    BothWays(Codes),
    Closure(Codes),
}

impl Doubt {
    /// The doubt about one of a table's columns, if there is any.
    pub(super) fn about(column: usize, names: &[String], undirected: bool) -> Option<Self> {
        let (name, key) = (&names[column], column_key(&names[column]));
        let flag = words(name).concat();
        let flag = flag.strip_prefix("is").unwrap_or(&flag);
        let stem = key
            .strip_suffix("_earliest")
            .or(key.strip_suffix("_latest"));
        let topic = if speaks_of_way_back(name, names) {
            Topic::WayBack
        } else if stem.is_some_and(|stem| names.iter().any(|other| column_key(other) == stem)) {
            Topic::Window
        } else if is_among(
            flag,
            "closed blocked forbidden banned prohibited disabled impassable",
        ) {
            Topic::Closure(Codes::listed(YES))
        } else if is_among(flag, "open enabled active allowed passable") {
            Topic::Closure(Codes::listed(NO))
        } else if undirected {
            return None;
        } else if speaks_of_direction(name) {
            let harmless = if is_among(flag, TWO_WAY_FLAGS) {
                NO
            } else {
                FORWARD
            };
            Topic::Direction(Codes::listed(&format!("_ {harmless}")))
        } else if words(name)
            .last()
            .is_some_and(|word| is_among(word, "type kind"))
        {
            Topic::BothWays(Codes::listed(BOTH_WAYS))
        } else {
            return None;
        };
        Some(Self {
            column,
            name: quote(name),
            topic,
        })
    }

    pub(super) fn check(&self, cell: &str) -> Result<(), Error> {
        let (kind, meaning) = match &self.topic {
            Topic::WayBack if !is_missing(cell) => (ErrorKind::Direction, "may be of the way back"),
            Topic::Window if !is_missing(cell) => (
                ErrorKind::Unaccounted,
                "may be a window on an arc, which cannot be read",
            ),
            Topic::Direction(harmless) if !harmless.include(cell) => {
                (ErrorKind::Direction, "may say which way the row leads")
            }
            Topic::BothWays(words) if words.include(cell) => {
                (ErrorKind::Direction, "may say which way the row leads")
            }
            Topic::Closure(closing) if closing.include(cell) => {
                (ErrorKind::Direction, "may close the arc")
            }
            _ => return Ok(()),
        };
        let message = format!("{} in column {} {meaning}", quote(cell), self.name);
        Err(Error::new(kind, message))
    }
}
