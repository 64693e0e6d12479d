//! GraphML's nodes. An edge may come before the `<node>`s that it joins.

use std::collections::BTreeSet;

use crate::error::quote;
use crate::names::NameList;
use crate::spelling::nearest;
use crate::{Error, ErrorKind, Location};

#[derive(Default)]
pub(super) struct Nodes {
    pub(super) names: NameList,
    /// The line of each node, or else of the first edge that names it.
    pub(super) lines: Vec<u64>,
    /// The nodes that only edges have named so far.
    undeclared: BTreeSet<u32>,
    /// The first node to be declared again, and the line of that.
    repeated: Option<(u32, u64)>,
}

impl Nodes {
    pub(super) fn declare(&mut self, id: &str, line: u64) -> Result<u32, Error> {
        let known = self.names.len();
        let node = self.names.intern(id)?;
        if self.names.len() == known && !self.undeclared.remove(&node) {
            self.repeated.get_or_insert((node, line));
        }
        self.lines.resize(self.names.len(), line);
        self.lines[node as usize] = line;
        Ok(node)
    }

    pub(super) fn end_of_edge(&mut self, id: &str, line: u64) -> Result<u32, Error> {
        let known = self.names.len();
        let node = self.names.intern(id)?;
        if self.names.len() > known {
            self.undeclared.insert(node);
            self.lines.push(line);
        }
        Ok(node)
    }

    /// GraphML forbids an id that is declared twice or not at all, and either may be a slip. If no node is declared,
    /// the edges are all there is.
    pub(super) fn check(&self, file: &Location) -> Result<(), Error> {
        let name = |node: u32| self.names.name(node as usize).unwrap_or_default();
        let (message, line) = match (self.repeated, self.undeclared.first()) {
            (Some((node, line)), _) => {
                let id = quote(name(node));
                (
                    format!("the node id {id} is declared twice, so it may be one node or two"),
                    line,
                )
            }
            (None, Some(&node)) if self.undeclared.len() < self.names.len() => {
                let declared =
                    (0..self.names.len() as u32).filter(|node| !self.undeclared.contains(node));
                let meant =
                    nearest(name(node), declared.map(name)).map_or("another".to_owned(), quote);
                let id = quote(name(node));
                (
                    format!(
                        "no <node> declares {id}, so it may be a new node or a slip for {meant}"
                    ),
                    self.lines[node as usize],
                )
            }
            _ => return Ok(()),
        };
        Err(Error::new(ErrorKind::NodeName, message).at(file.on_line(line)))
    }
}
