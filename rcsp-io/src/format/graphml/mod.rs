//! GraphML. Edge attributes become columns whatever type they declare, since OSMnx stores its
//! numbers as strings.

mod keys;
mod node_data;
mod nodes;
mod xml;

use quick_xml::events::{BytesStart, Event};

use self::keys::{Defaulted, Keys};
use self::node_data::{DRAWN, NodeData};
use self::nodes::Nodes;
use self::xml::{attribute, bad_xml, neither, required, resolve};
use super::attributes::Attributes;
use crate::conventions::refuse_unaccounted;
use crate::error::quote;
use crate::names::{Aliases, Names};
use crate::spelling::trim;
use crate::text::Text;
use crate::{Dataset, Error, Format, Options, limits};

/// An open element.
#[derive(Clone)]
enum Element {
    Root,
    Graph {
        directed: bool,
    },
    Key(Defaulted),
    Node(u32),
    /// Part of a node's data, in which yEd nests the label.
    InNode(u32),
    Edge,
    /// Elements whose text is wanted.
    Default(Defaulted),
    Value(usize),
    NodeValue {
        node: u32,
        key: String,
    },
    Drawn(u32),
    Other,
}

struct Document {
    open: Vec<Element>,
    graphs: usize,
    keys: Keys,
    node_data: NodeData,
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
            Ok(Event::Eof) => return document.finish(reader.into_inner(), options),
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
            keys: Keys::new(attributes),
            node_data: NodeData::default(),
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
        let element = match (self.open.last(), tag.local_name().as_ref()) {
            (None, "graphml") => Element::Root,
            (None, other) => {
                return Err(Error::malformed(format!(
                    "this XML is not GraphML: its root element is {}",
                    quote(other)
                )));
            }
            (Some(Element::Root | Element::Graph { .. }), "key") => {
                self.keys.declare(tag)?.map_or(Element::Other, Element::Key)
            }
            (Some(Element::Key(key)), "default") => Element::Default(key.clone()),
            (Some(Element::Root), "graph") if self.graphs > 0 => {
                return Err(Error::malformed(
                    "a second <graph>; keep one graph in a file",
                ));
            }
            (Some(Element::Root | Element::Node(_)), "graph") => self.start_graph(tag)?,
            (Some(Element::Graph { .. }), "node") => {
                Element::Node(self.nodes.declare(trim(&required(tag, "id")?), line)?)
            }
            (Some(&Element::Graph { directed }), "edge") => self.start_edge(tag, directed, line)?,
            (Some(Element::Graph { .. }), "hyperedge") => {
                return Err(Error::malformed("a <hyperedge> cannot be part of a path"));
            }
            (
                Some(Element::Root | Element::Node(_) | Element::Edge),
                name @ ("graph" | "node" | "edge"),
            ) => {
                return Err(Error::malformed(format!("<{name}> cannot stand here")));
            }
            (Some(Element::Edge), "data") => {
                let column = self.keys.column(&required(tag, "key")?, line)?;
                column.map_or(Element::Other, Element::Value)
            }
            (Some(&Element::Node(node)), "data") => Element::NodeValue {
                node,
                key: required(tag, "key")?.into_owned(),
            },
            (Some(&(Element::InNode(node) | Element::NodeValue { node, .. })), name) => {
                match name {
                    "NodeLabel" | "Label.Text" => Element::Drawn(node),
                    _ => Element::InNode(node),
                }
            }
            _ => Element::Other,
        };
        if !matches!(element, Element::Other) {
            self.content.clear();
        }
        self.open.push(element);
        Ok(())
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

    fn append(&mut self, text: &str) -> Result<(), Error> {
        if let Some(
            Element::Default(_) | Element::Value(_) | Element::NodeValue { .. } | Element::Drawn(_),
        ) = self.open.last()
        {
            self.content.push_str(text);
        }
        limits::check(self.content.len(), limits::LINE_BYTES, "bytes in one value").map(drop)
    }

    fn end(&mut self, line: u64) -> Result<(), Error> {
        let content = || trim(&self.content);
        match self.open.pop() {
            Some(Element::Default(key)) => self.keys.set_default(&key, content()),
            Some(Element::Value(column)) => self.keys.attributes.set(column, content(), line)?,
            Some(Element::NodeValue { node, key }) => self.node_data.add(key, node, content()),
            Some(Element::Drawn(node)) => {
                self.aliases
                    .add(&content().replace('\n', " "), node, DRAWN)?
            }
            Some(Element::Edge) => self.keys.attributes.end_arc(self.edge_line),
            _ => {}
        }
        Ok(())
    }

    fn finish(self, text: &mut Text, options: &Options) -> Result<Dataset, Error> {
        if !self.open.is_empty() {
            return Err(Error::truncated("</graphml> is missing"));
        } else if self.graphs == 0 {
            return Err(Error::malformed("there is no <graph>"));
        }
        let file = text.file().clone();
        if !options.exact_names {
            self.nodes.check(&file)?;
        }
        let (columns, node_keys) = self.keys.finish(&file)?;
        let mut dataset = Dataset::new(
            Format::GraphMl,
            Names::Listed(self.nodes.names),
            self.ends,
            columns,
        );
        dataset.two_way = self.two_way;
        dataset.aliases = self.aliases;
        dataset.usual_cost = (dataset.find_column("osmid")).and(dataset.find_column("length"));
        refuse_unaccounted(&dataset, &file, options)?;
        (self.node_data).finish((&node_keys, self.nodes.lines), text, options, &mut dataset)?;
        Ok(dataset)
    }
}
