//! GraphML's nodes. An edge may come before the `<node>`s that it joins.

use std::collections::BTreeMap;

use crate::error::quote;
use crate::names::NameList;
use crate::spelling::nearest;
use crate::{Error, ErrorKind, Location};

#[derive(Default)]
pub(super) struct Nodes {
    pub(super) names: NameList,
    /// The nodes that only edges have named so far, with the line of the first such edge.
    undeclared: BTreeMap<u32, u64>,
    /// The first node to be declared again, and the line of that.
    repeated: Option<(u32, u64)>,
}

impl Nodes {
    pub(super) fn declare(&mut self, id: &str, line: u64) -> Result<u32, Error> {
        let known = self.names.len();
        let node = self.names.intern(id)?;
        if self.names.len() == known && self.undeclared.remove(&node).is_none() {
            self.repeated.get_or_insert((node, line));
        }
        Ok(node)
    }

    pub(super) fn end_of_edge(&mut self, id: &str, line: u64) -> Result<u32, Error> {
        let known = self.names.len();
        let node = self.names.intern(id)?;
        if self.names.len() > known {
            self.undeclared.insert(node, line);
        }
        Ok(node)
    }

    /// GraphML forbids both faults, but other readers accept them, so such files are about.
    pub(super) fn warnings(&self, file: &Location) -> impl Iterator<Item = Error> + use<> {
        let name = |node: u32| self.names.name(node as usize).unwrap_or_default();
        let repeated = self.repeated.map(|(node, line)| {
            let id = quote(name(node));
            let message = format!("the node id {id} is declared twice; both are read as one node");
            Error::new(ErrorKind::Duplicate, message).at(file.on_line(line))
        });
        let undeclared = self.undeclared.first_key_value().map(|(&node, &line)| {
            let mut message = format!(
                "no <node> declares {}, so this edge adds it as a new node",
                quote(name(node))
            );
            if self.undeclared.len() > 1 {
                message += &format!(", and others add {} more", self.undeclared.len() - 1);
            }
            let declared = (0..self.names.len() as u32)
                .filter(|node| !self.undeclared.contains_key(node))
                .map(name);
            if let Some(meant) = nearest(name(node), declared) {
                message += &format!("; did you mean {}?", quote(meant));
            }
            Error::new(ErrorKind::UnknownNode, message).at(file.on_line(line))
        });
        repeated.into_iter().chain(undeclared)
    }
}
