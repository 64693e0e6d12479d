//! DIMACS `.gr` files: `c` comments, one `p sp NODES ARCS`, and `a TAIL HEAD WEIGHT` lines.

use super::words::{check_arc_count, count, is_plausible, keep_only, node, weight};
use crate::error::quote;
use crate::names::Names;
use crate::text::Text;
use crate::{Column, Dataset, Error, Format, Location, limits};

/// The files read so far. They are joined by position, because parallel arcs share their ends.
#[derive(Default)]
pub(super) struct Joined {
    /// The first file, and the nodes and arcs that it declares.
    first: Option<(Location, [usize; 2])>,
    ends: Vec<[u32; 2]>,
    columns: Vec<Column>,
}

impl Joined {
    /// Adds one file's weights as the next column.
    pub(super) fn read(&mut self, text: &mut Text) -> Result<(), Error> {
        let file = text.file().clone();
        let position = limits::check(self.columns.len() + 1, limits::COLUMNS, "files")?;
        let mut column = Column::new(format!("w{position}"));
        let sizes @ [nodes, arcs] = problem_line(text)?;
        let (first, first_sizes) = &*self.first.get_or_insert((file.clone(), sizes));
        if sizes != *first_sizes {
            return Err(Error::malformed(format!(
                "{nodes} nodes and {arcs} arcs, but {first} has {} and {}",
                first_sizes[0], first_sizes[1]
            )));
        }
        let mut found = 0;
        while let Some((line_number, line)) = text.next_line()? {
            let mut words = line.split_ascii_whitespace();
            let [Some("a"), Some(tail), Some(head), Some(value), None] =
                std::array::from_fn(|_| words.next())
            else {
                if is_comment(line) {
                    continue;
                }
                return Err(unexpected(line, "a TAIL HEAD WEIGHT"));
            };
            if found == arcs {
                return Err(Error::malformed(format!(
                    "more arcs than the {arcs} that the header declares"
                )));
            }
            let ends = [node(tail, nodes)?, node(head, nodes)?];
            match self.ends.get(found) {
                None => self.ends.push(ends),
                Some(same) if *same == ends => {}
                Some(other) => {
                    return Err(Error::malformed(format!(
                        "this arc leads from {tail} to {head}, but the one at its place in {first} from {} to {}; \
                         the files must list the same arcs in the same order",
                        other[0] + 1,
                        other[1] + 1
                    )));
                }
            }
            column.push(weight(value, column.name())?, &file, line_number);
            found += 1;
        }
        self.columns.push(column);
        check_arc_count(found, arcs)
    }

    pub(super) fn finish(mut self, warnings: &mut Vec<Error>) -> Result<Dataset, Error> {
        let (file, [nodes, arcs]) = self
            .first
            .ok_or_else(|| Error::malformed("no file was given"))?;
        let mut names = Names::Numbered(nodes);
        if !is_plausible(nodes, arcs) {
            let (kept, warning) = keep_only(self.ends.iter_mut().flatten(), nodes)?;
            names = kept;
            warnings.push(warning.at(file));
        }
        Ok(Dataset::new(Format::Dimacs, names, self.ends, self.columns))
    }
}

/// Reads up to the problem line, and returns its numbers of nodes and arcs.
fn problem_line(text: &mut Text) -> Result<[usize; 2], Error> {
    while let Some((_, line)) = text.next_line()? {
        match line.split_ascii_whitespace().take(5).collect::<Vec<_>>()[..] {
            ["p", "sp", nodes, arcs] => {
                return Ok([
                    count(nodes, limits::NODES, "nodes")?,
                    count(arcs, limits::ARCS, "arcs")?,
                ]);
            }
            ["p", "aux", ..] => {
                return Err(Error::malformed(
                    "this DIMACS file holds coordinates or queries, not arcs; give only .gr files",
                ));
            }
            _ if is_comment(line) => {}
            _ => return Err(unexpected(line, "p sp NODES ARCS")),
        }
    }
    Err(Error::truncated("it has no line `p sp NODES ARCS`"))
}

fn is_comment(line: &str) -> bool {
    line.trim_start()
        .chars()
        .next()
        .is_none_or(|first| first == 'c')
}

fn unexpected(line: &str, form: &str) -> Error {
    Error::malformed(format!("expected `{form}`, found {}", quote(line.trim())))
}
