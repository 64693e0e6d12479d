//! GraphML's keys. Programs declare them below their use, or for nodes though edges use them.

use std::collections::HashMap;

use quick_xml::events::BytesStart;

use super::xml::{attribute, required};
use crate::error::quote;
use crate::format::attributes::Attributes;
use crate::{Column, Error, ErrorKind, Location};

/// A key for nodes.
#[derive(Default)]
pub(super) struct NodeKey {
    pub(super) name: String,
    /// Only that of a key for nodes alone, since one for all is mostly meant for the edges.
    pub(super) default: String,
}

pub(super) struct Keys {
    pub(super) attributes: Attributes,
    /// The column of each key for edges; `None` for yEd's drawings. Nodes may use the same ids.
    for_edges: HashMap<String, Option<usize>>,
    pub(super) for_nodes: HashMap<String, NodeKey>,
    /// The keys that edges have used but nothing has declared so far, with the line of their first use.
    undeclared: HashMap<String, u64>,
}

/// Where a key's default goes.
#[derive(Clone)]
pub(super) enum Defaulted {
    Column(usize),
    NodeKey(String),
}

impl Keys {
    pub(super) fn new(attributes: Attributes) -> Self {
        Self {
            attributes,
            for_edges: HashMap::new(),
            for_nodes: HashMap::new(),
            undeclared: HashMap::new(),
        }
    }

    pub(super) fn declare(&mut self, tag: &BytesStart<'_>) -> Result<Option<Defaulted>, Error> {
        let id = required(tag, "id")?.into_owned();
        let name = attribute(tag, "attr.name")?.map_or_else(|| id.clone(), String::from);
        let domain = attribute(tag, "for")?;
        let is_for = |kind| (domain.as_deref()).is_none_or(|it| it == kind || it == "all");
        let is_drawing = attribute(tag, "yfiles.type")?.is_some();
        if is_for("node") && !is_drawing {
            self.for_nodes.entry(id.clone()).or_default().name = name.clone();
        }
        if let Some(&Some(column)) = self.for_edges.get(&id)
            && (is_for("edge") || is_for("node"))
            && self.undeclared.remove(&id).is_some()
        {
            self.attributes.rename(column, &name)?;
        }
        if !is_for("edge") {
            return Ok(is_for("node").then_some(Defaulted::NodeKey(id)));
        }
        let column = (!is_drawing)
            .then(|| self.attributes.declare(&name))
            .transpose()?;
        // NetworkX declares one key for each type that an attribute takes, and may give them one id.
        if *self.for_edges.entry(id.clone()).or_insert(column) != column {
            let message = format!("two keys have the id {}", quote(&id));
            return Err(Error::new(ErrorKind::Duplicate, message));
        }
        let is_typed = attribute(tag, "attr.type")?.is_some_and(|kind| kind != "string");
        if let Some(column) = column.filter(|_| is_typed) {
            self.attributes.keep_points(column);
        }
        Ok(column.map(Defaulted::Column))
    }

    pub(super) fn set_default(&mut self, key: &Defaulted, default: &str) {
        match key {
            Defaulted::Column(column) => self.attributes.set_default(*column, default),
            Defaulted::NodeKey(id) => {
                default.clone_into(&mut self.for_nodes.entry(id.clone()).or_default().default)
            }
        }
    }

    /// The column of a key that an edge uses on `line`.
    pub(super) fn column(&mut self, id: &str, line: u64) -> Result<Option<usize>, Error> {
        if let Some(&column) = self.for_edges.get(id) {
            return Ok(column);
        }
        let column = match self.for_nodes.get(id) {
            Some(key) => self.attributes.declare(&key.name)?,
            None => {
                self.undeclared.insert(id.to_owned(), line);
                self.attributes.declare(id)?
            }
        };
        self.for_edges.insert(id.to_owned(), Some(column));
        Ok(Some(column))
    }

    /// The edges' columns, and the keys for nodes.
    pub(super) fn finish(
        self,
        file: &Location,
    ) -> Result<(Vec<Column>, HashMap<String, NodeKey>), Error> {
        match self.undeclared.iter().min_by_key(|&(id, line)| (line, id)) {
            Some((id, &line)) => {
                let message = format!("no <key> has the id {}", quote(id));
                Err(Error::malformed(message).at(file.on_line(line)))
            }
            None => Ok((self.attributes.finish(), self.for_nodes)),
        }
    }
}
