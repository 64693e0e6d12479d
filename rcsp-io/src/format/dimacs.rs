//! DIMACS `.gr` files: `c` comments, one `p sp NODES ARCS`, and `a TAIL HEAD WEIGHT...` lines.

use super::words::{check_arc_count, count, is_plausible, keep_only, node, weight};
use crate::conventions::heed_comments;
use crate::error::quote;
use crate::names::{NameList, Names};
use crate::text::Text;
use crate::{Column, Dataset, Error, Format, Location, Options, limits};

/// Nothing is said of the problem in later comments.
const MOST_COMMENTS: usize = 100;

/// The files read so far. They are joined by position, because parallel arcs share their ends.
#[derive(Default)]
pub(super) struct Joined {
    /// The first file, and the nodes and arcs that it declares.
    first: Option<(Location, [usize; 2])>,
    comments: Vec<(Location, String)>,
    /// By the numbers that the files give the nodes, which may start at 0 or at 1.
    ends: Vec<[u32; 2]>,
    has_node_zero: bool,
    has_last_node: bool,
    columns: Vec<Column>,
}

impl Joined {
    /// Adds one file's weights as the next columns.
    pub(super) fn read(&mut self, text: &mut Text) -> Result<(), Error> {
        let file = text.file().clone();
        let sizes @ [nodes, arcs] = self.problem_line(text)?;
        let (first, first_sizes) = self.first.get_or_insert((file.clone(), sizes)).clone();
        if sizes != first_sizes {
            return Err(Error::malformed(format!(
                "{nodes} nodes and {arcs} arcs, but {first} has {} and {}",
                first_sizes[0], first_sizes[1]
            )));
        }
        let (mut found, earlier) = (0, self.columns.len());
        self.add_column()?;
        while let Some((line_number, line)) = text.next_line()? {
            let mut words = line.split_ascii_whitespace();
            let [Some("a"), Some(tail), Some(head)] = std::array::from_fn(|_| words.next()) else {
                if is_comment(line) {
                    continue;
                }
                return Err(unexpected(line, "a TAIL HEAD WEIGHT"));
            };
            if found == arcs {
                return Err(Error::malformed(format!(
                    "more arcs than the {arcs} that the header declares"
                )));
            } else if found == 0 {
                words.clone().skip(1).try_for_each(|_| self.add_column())?;
            }
            let ends = [self.node(tail, nodes)?, self.node(head, nodes)?];
            match self.ends.get(found) {
                None => self.ends.push(ends),
                Some(same) if *same == ends => {}
                Some([other_tail, other_head]) => {
                    return Err(Error::malformed(format!(
                        "this arc leads from {tail} to {head}, but the one at its place in {first} from {other_tail} to \
                         {other_head}; the files must list the same arcs in the same order"
                    )));
                }
            }
            let weights = self.columns.len() - earlier;
            let misfit = || unexpected(line, &format!("a TAIL HEAD{}", " WEIGHT".repeat(weights)));
            for column in &mut self.columns[earlier..] {
                column.push(
                    weight(words.next().ok_or_else(misfit)?, column.name())?,
                    &file,
                    line_number,
                );
            }
            if words.next().is_some() {
                return Err(misfit());
            }
            found += 1;
        }
        check_arc_count(found, arcs)
    }

    fn add_column(&mut self) -> Result<(), Error> {
        let position = limits::check(self.columns.len() + 1, limits::COLUMNS, "weights")?;
        self.columns.push(Column::new(format!("w{position}")));
        Ok(())
    }

    fn node(&mut self, word: &str, nodes: usize) -> Result<u32, Error> {
        let number = if word == "0" {
            0
        } else {
            node(word, nodes)? + 1
        };
        self.has_node_zero |= number == 0;
        self.has_last_node |= number as usize == nodes;
        if self.has_node_zero && self.has_last_node {
            return Err(Error::malformed(format!(
                "there are nodes 0 and {nodes}, but {nodes} nodes are numbered from 1 or from 0"
            )));
        }
        Ok(number)
    }

    /// Reads up to the problem line, and returns its numbers of nodes and arcs.
    fn problem_line(&mut self, text: &mut Text) -> Result<[usize; 2], Error> {
        let file = text.file().clone();
        while let Some((number, line)) = text.next_line()? {
            match line.split_ascii_whitespace().take(5).collect::<Vec<_>>()[..] {
                ["p", "sp" | "kspp", nodes, arcs] => {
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
                ["p", problem, ..] if problem != "sp" => {
                    let problem = quote(problem);
                    let message = format!(
                        "this DIMACS file is of the problem {problem}; only `p sp` can be read"
                    );
                    return Err(Error::malformed(message));
                }
                _ if !is_comment(line) => return Err(unexpected(line, "p sp NODES ARCS")),
                _ if self.comments.len() < MOST_COMMENTS => {
                    self.comments.push((file.on_line(number), line.to_owned()));
                }
                _ => {}
            }
        }
        Err(Error::truncated("it has no line `p sp NODES ARCS`"))
    }

    pub(super) fn finish(
        mut self,
        options: &Options,
        warnings: &mut Vec<Error>,
    ) -> Result<Dataset, Error> {
        let (file, [nodes, arcs]) = self
            .first
            .ok_or_else(|| Error::malformed("no file was given"))?;
        let first_number = u32::from(!self.has_node_zero);
        (self.ends.as_flattened_mut().iter_mut()).for_each(|end| *end -= first_number);
        let names = if !is_plausible(nodes, arcs) {
            let (kept, warning) = keep_only(self.ends.iter_mut().flatten(), first_number, nodes)?;
            warnings.push(warning.at(file));
            kept
        } else if self.has_node_zero {
            let mut list = NameList::default();
            (0..nodes).try_for_each(|node| list.intern(&node.to_string()).map(drop))?;
            Names::Listed(list)
        } else {
            Names::Numbered(nodes)
        };
        let mut dataset = Dataset::new(Format::Dimacs, names, self.ends, self.columns);
        heed_comments(&self.comments, &mut dataset, options)?;
        Ok(dataset)
    }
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
