//! GraphML. Edge attributes become columns whatever type they declare, since OSMnx stores its
//! numbers as strings.

mod nodes;
mod xml;

use std::collections::HashMap;

use quick_xml::events::{BytesStart, Event};

use self::nodes::Nodes;
use self::xml::{attribute, bad_xml, neither, required, resolve};
use super::attributes::Attributes;
use crate::error::quote;
use crate::names::{Aliases, Names};
use crate::spelling::trim;
use crate::text::Text;
use crate::{Dataset, Error, ErrorKind, Format, Options, limits};

/// Node attributes that hold an alias. Where two nodes claim one, the earlier attribute wins.
const ALIASES: [&str; 3] = ["label", "name", "id"];

/// The rank of the text that yEd draws on a node, among the aliases.
const DRAWN: usize = ALIASES.len();

/// An open element.
#[derive(Clone, Copy)]
enum Element {
    Root,
    Graph {
        directed: bool,
    },
    /// The key of this column.
    Key(usize),
    Node(u32),
    /// Part of a node's data, in which yEd nests the label.
    InNode(u32),
    Edge,
    /// Elements whose text is wanted.
    Default(usize),
    Value(usize),
    Alias {
        node: u32,
        rank: usize,
    },
    Other,
}

struct Document {
    open: Vec<Element>,
    graphs: usize,
    /// The column of each key for edges; `None` for yEd's drawings. Nodes may use the same ids.
    edge_keys: HashMap<String, Option<usize>>,
    /// The rank of each key that holds an alias.
    alias_keys: HashMap<String, usize>,
    attributes: Attributes,
    /// The text of the open element.
    content: String,
    edge_line: u64,
    nodes: Nodes,
    aliases: Aliases,
    ends: Vec<[u32; 2]>,
    two_way: Vec<u32>,
}

pub(super) fn read(text: &mut Text, options: &Options) -> Result<Dataset, Error> {
    let file = text.file().clone();
    let mut document = Document::new(Attributes::new(file.clone(), options.decimal_mark));
    let mut reader = quick_xml::Reader::from_reader(text);
    reader.config_mut().expand_empty_elements = true;
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        reader.get_mut().start_xml_event();
        let line = reader.get_ref().line() + 1;
        let step = match reader.read_event_into(&mut buffer) {
            Ok(Event::Eof) => return document.finish(reader.into_inner()),
            Ok(Event::Start(tag)) => document.start(&tag, line),
            Ok(Event::End(_)) => document.end(line),
            Ok(Event::Text(text)) => document.append(&text),
            Ok(Event::CData(text)) => document.append(&text),
            Ok(Event::GeneralRef(entity)) => {
                resolve(&entity).and_then(|text| document.append(&text))
            }
            Ok(_) => Ok(()),
            Err(error) => Err(bad_xml(error)),
        };
        step.and_then(|()| reader.get_ref().check_xml_event())
            .map_err(|error| error.at(file.on_line(line)))?;
    }
}

impl Document {
    fn new(attributes: Attributes) -> Self {
        Self {
            open: Vec::new(),
            graphs: 0,
            edge_keys: HashMap::new(),
            alias_keys: HashMap::new(),
            attributes,
            content: String::new(),
            edge_line: 0,
            nodes: Nodes::default(),
            aliases: Aliases::default(),
            ends: Vec::new(),
            two_way: Vec::new(),
        }
    }

    fn start(&mut self, tag: &BytesStart<'_>, line: u64) -> Result<(), Error> {
        limits::check(
            self.open.len() + 1,
            limits::XML_DEPTH,
            "levels of XML depth",
        )?;
        let element = match (self.open.last().copied(), tag.local_name().as_ref()) {
            (None, "graphml") => Element::Root,
            (None, other) => {
                return Err(Error::malformed(format!(
                    "this XML is not GraphML: its root element is {}",
                    quote(other)
                )));
            }
            (Some(Element::Root | Element::Graph { .. }), "key") => self.start_key(tag)?,
            (Some(Element::Key(column)), "default") => Element::Default(column),
            (Some(Element::Root), "graph") if self.graphs > 0 => {
                return Err(Error::malformed(
                    "a second <graph>; keep one graph in a file",
                ));
            }
            (Some(Element::Root | Element::Node(_)), "graph") => self.start_graph(tag)?,
            (Some(Element::Graph { .. }), "node") => {
                Element::Node(self.nodes.declare(trim(&required(tag, "id")?), line)?)
            }
            (Some(Element::Graph { directed }), "edge") => self.start_edge(tag, directed, line)?,
            (Some(Element::Graph { .. }), "hyperedge") => {
                return Err(Error::malformed("a <hyperedge> cannot be part of a path"));
            }
            (
                Some(Element::Root | Element::Node(_) | Element::Edge),
                name @ ("graph" | "node" | "edge"),
            ) => {
                return Err(Error::malformed(format!("<{name}> cannot stand here")));
            }
            (Some(Element::Edge), "data") => self.start_value(tag)?,
            (Some(Element::Node(node)), "data") => {
                match self.alias_keys.get(&*required(tag, "key")?) {
                    Some(&rank) => Element::Alias { node, rank },
                    None => Element::InNode(node),
                }
            }
            (Some(Element::InNode(node)), "NodeLabel" | "Label.Text") => {
                Element::Alias { node, rank: DRAWN }
            }
            (Some(Element::InNode(node)), _) => Element::InNode(node),
            _ => Element::Other,
        };
        if !matches!(element, Element::Other) {
            self.content.clear();
        }
        self.open.push(element);
        Ok(())
    }

    fn start_key(&mut self, tag: &BytesStart<'_>) -> Result<Element, Error> {
        let id = required(tag, "id")?;
        let name = attribute(tag, "attr.name")?.unwrap_or_else(|| id.clone());
        let domain = attribute(tag, "for")?;
        let is_for = |kind| (domain.as_deref()).is_none_or(|it| it == kind || it == "all");
        let rank = ALIASES
            .iter()
            .position(|alias| name.eq_ignore_ascii_case(alias));
        if let Some(rank) = rank.filter(|_| is_for("node")) {
            self.alias_keys.insert(id.to_string(), rank);
        }
        if !is_for("edge") {
            return Ok(Element::Other);
        }
        let column = match attribute(tag, "yfiles.type")? {
            Some(_) => None,
            None => Some(self.attributes.declare(&name)?),
        };
        // NetworkX declares one key for each type that an attribute takes, and may give them one id.
        if *self.edge_keys.entry(id.to_string()).or_insert(column) != column {
            let message = format!("two keys have the id {}", quote(&id));
            return Err(Error::new(ErrorKind::Duplicate, message));
        }
        Ok(column.map_or(Element::Other, Element::Key))
    }

    fn start_graph(&mut self, tag: &BytesStart<'_>) -> Result<Element, Error> {
        self.graphs += 1;
        let directed = match &*required(tag, "edgedefault")? {
            "directed" => true,
            "undirected" => false,
            other => return Err(neither("edgedefault", other, "directed nor undirected")),
        };
        Ok(Element::Graph { directed })
    }

    fn start_edge(
        &mut self,
        tag: &BytesStart<'_>,
        directed_by_default: bool,
        line: u64,
    ) -> Result<Element, Error> {
        let directed = match attribute(tag, "directed")?.as_deref() {
            None => directed_by_default,
            Some("true" | "1") => true,
            Some("false" | "0") => false,
            Some(other) => return Err(neither("directed", other, "true nor false")),
        };
        if !directed {
            self.two_way.push(self.ends.len() as u32);
        }
        let mut end = |name| self.nodes.end_of_edge(trim(&required(tag, name)?), line);
        self.ends.push([end("source")?, end("target")?]);
        self.edge_line = line;
        limits::check(self.ends.len(), limits::ARCS, "arcs")?;
        Ok(Element::Edge)
    }

    fn start_value(&self, tag: &BytesStart<'_>) -> Result<Element, Error> {
        let key = required(tag, "key")?;
        let column = self.edge_keys.get(&*key).ok_or_else(|| {
            let key = quote(&key);
            Error::malformed(format!(
                "no <key> for edges above this line has the id {key}"
            ))
        })?;
        Ok(column.map_or(Element::Other, Element::Value))
    }

    fn append(&mut self, text: &str) -> Result<(), Error> {
        if let Some(Element::Default(_) | Element::Value(_) | Element::Alias { .. }) =
            self.open.last()
        {
            self.content.push_str(text);
        }
        limits::check(self.content.len(), limits::LINE_BYTES, "bytes in one value").map(drop)
    }

    fn end(&mut self, line: u64) -> Result<(), Error> {
        let content = || trim(&self.content);
        match self.open.pop() {
            Some(Element::Default(column)) => self.attributes.set_default(column, content()),
            Some(Element::Value(column)) => self.attributes.set(column, content(), line)?,
            Some(Element::Alias { node, rank: DRAWN }) => {
                self.aliases
                    .add(&content().replace('\n', " "), node, DRAWN)?;
            }
            Some(Element::Alias { node, rank }) => self.aliases.add(content(), node, rank)?,
            Some(Element::Edge) => self.attributes.end_arc(self.edge_line),
            _ => {}
        }
        Ok(())
    }

    fn finish(self, text: &mut Text) -> Result<Dataset, Error> {
        if !self.open.is_empty() {
            return Err(Error::truncated("</graphml> is missing"));
        } else if self.graphs == 0 {
            return Err(Error::malformed("there is no <graph>"));
        }
        for warning in self.nodes.warnings(text.file()) {
            text.warn(warning);
        }
        let (names, columns) = (Names::Listed(self.nodes.names), self.attributes.finish());
        let mut dataset = Dataset::new(Format::GraphMl, names, self.ends, columns);
        dataset.two_way = self.two_way;
        dataset.aliases = self.aliases;
        dataset.usual_cost = (dataset.find_column("osmid")).and(dataset.find_column("length"));
        Ok(dataset)
    }
}
