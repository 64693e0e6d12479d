//! GraphML. Edge attributes become columns whatever type they declare, since OSMnx stores its
//! numbers as strings.

use std::borrow::Cow;
use std::collections::HashMap;

use quick_xml::XmlVersion;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};

use crate::column::Cells;
use crate::error::quote;
use crate::names::{NameList, Names};
use crate::spelling::{composed, trim};
use crate::text::Text;
use crate::{Dataset, DecimalMark, Error, ErrorKind, Format, Location, Options, limits};

/// An open element.
#[derive(Clone, Copy)]
enum Element {
    Root,
    Key(Key),
    Graph {
        directed: bool,
    },
    Node(u32),
    Edge,
    /// Elements whose text is wanted.
    Default(usize),
    Value(usize),
    Label(u32),
    Other,
}

/// What a `<key>` stands for.
#[derive(Clone, Copy)]
enum Key {
    Column(usize),
    NodeLabel,
    Other,
}

/// An edge attribute.
struct Attribute {
    name: String,
    cells: Cells,
    default: String,
    /// The open edge's value, and its line.
    value: Option<(String, u64)>,
}

struct Document {
    file: Location,
    mark: Option<DecimalMark>,
    open: Vec<Element>,
    graphs: usize,
    keys: HashMap<String, Key>,
    attributes: Vec<Attribute>,
    /// The text of the open element.
    content: String,
    edge_line: u64,
    names: NameList,
    labels: HashMap<String, Option<u32>>,
    ends: Vec<[u32; 2]>,
    two_way: Vec<u32>,
}

pub(super) fn read(text: &mut Text, options: &Options) -> Result<Dataset, Error> {
    text.limit_tags_instead_of_lines();
    let mut document = Document::new(text.file().clone(), options.decimal_mark);
    let mut reader = quick_xml::Reader::from_reader(text);
    reader.config_mut().expand_empty_elements = true;
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        let line = reader.get_ref().line() + 1;
        let step = match reader.read_event_into(&mut buffer) {
            Ok(Event::Eof) => return document.finish(),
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
        step.map_err(|error| error.at(document.file.on_line(line)))?;
    }
}

impl Document {
    fn new(file: Location, mark: Option<DecimalMark>) -> Self {
        Self {
            file,
            mark,
            open: Vec::new(),
            graphs: 0,
            keys: HashMap::new(),
            attributes: Vec::new(),
            content: String::new(),
            edge_line: 0,
            names: NameList::default(),
            labels: HashMap::new(),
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
            (Some(Element::Root), "key") => Element::Key(self.declare(tag)?),
            (Some(Element::Key(Key::Column(column))), "default") => Element::Default(column),
            (Some(Element::Root), "graph") if self.graphs > 0 => {
                return Err(Error::malformed(
                    "a second <graph>; keep one graph in a file",
                ));
            }
            (Some(Element::Root | Element::Node(_)), "graph") => {
                self.graphs += 1;
                let directed = match &*required(tag, "edgedefault")? {
                    "directed" => true,
                    "undirected" => false,
                    other => return Err(neither("edgedefault", other, "directed nor undirected")),
                };
                Element::Graph { directed }
            }
            (Some(Element::Graph { .. }), "node") => Element::Node(self.node(tag, "id")?),
            (Some(Element::Graph { directed }), "edge") => {
                self.edge_line = line;
                self.add_edge(tag, directed)?;
                Element::Edge
            }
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
                let key = required(tag, "key")?;
                match self.keys.get(&*key) {
                    Some(Key::Column(column)) => Element::Value(*column),
                    _ => {
                        return Err(Error::malformed(format!(
                            "no <key> for edges has the id {}",
                            quote(&key)
                        )));
                    }
                }
            }
            (Some(Element::Node(node)), "data") => match self.keys.get(&*required(tag, "key")?) {
                Some(Key::NodeLabel) => Element::Label(node),
                _ => Element::Other,
            },
            _ => Element::Other,
        };
        if !matches!(element, Element::Other) {
            self.content.clear();
        }
        self.open.push(element);
        Ok(())
    }

    fn declare(&mut self, tag: &BytesStart<'_>) -> Result<Key, Error> {
        let id = required(tag, "id")?;
        let name = attribute(tag, "attr.name")?.unwrap_or_else(|| id.clone());
        let key = match attribute(tag, "for")?.as_deref() {
            None | Some("edge" | "all") if self.graphs > 0 => {
                return Err(Error::malformed("a <key> must come before the <graph>"));
            }
            None | Some("edge" | "all") => {
                // NetworkX declares one key for each type that an attribute takes.
                let known = self
                    .attributes
                    .iter()
                    .position(|attribute| attribute.name == name);
                if known.is_none() {
                    limits::check(
                        self.attributes.len() + 1,
                        limits::COLUMNS,
                        "edge attributes",
                    )?;
                    self.attributes.push(Attribute {
                        cells: Cells::new(&name, self.mark),
                        name: name.into_owned(),
                        default: String::new(),
                        value: None,
                    });
                }
                Key::Column(known.unwrap_or(self.attributes.len() - 1))
            }
            Some("node") if name.eq_ignore_ascii_case("label") => Key::NodeLabel,
            Some(_) => Key::Other,
        };
        // Some writers use one id for a node attribute and for an edge attribute.
        match (self.keys.get(&*id), key) {
            (Some(Key::Column(_)), Key::Column(_)) => {
                return Err(Error::new(
                    ErrorKind::Duplicate,
                    format!("two keys have the id {}", quote(&id)),
                ));
            }
            (Some(Key::Column(_)), _) => {}
            _ => drop(self.keys.insert(id.into_owned(), key)),
        }
        Ok(key)
    }

    fn node(&mut self, tag: &BytesStart<'_>, name: &str) -> Result<u32, Error> {
        self.names.intern(trim(&required(tag, name)?))
    }

    fn add_edge(&mut self, tag: &BytesStart<'_>, directed_by_default: bool) -> Result<(), Error> {
        let directed = match attribute(tag, "directed")?.as_deref() {
            None => directed_by_default,
            Some("true" | "1") => true,
            Some("false" | "0") => false,
            Some(other) => return Err(neither("directed", other, "true nor false")),
        };
        if !directed {
            self.two_way.push(self.ends.len() as u32);
        }
        let ends = [self.node(tag, "source")?, self.node(tag, "target")?];
        self.ends.push(ends);
        limits::check(self.ends.len(), limits::ARCS, "arcs").map(drop)
    }

    fn append(&mut self, text: &str) -> Result<(), Error> {
        if let Some(Element::Default(_) | Element::Value(_) | Element::Label(_)) = self.open.last()
        {
            self.content.push_str(text);
        }
        limits::check(self.content.len(), limits::LINE_BYTES, "bytes in one value").map(drop)
    }

    fn end(&mut self, line: u64) -> Result<(), Error> {
        let content = || trim(&self.content).to_owned();
        match self.open.pop() {
            Some(Element::Default(column)) => {
                // A default is read once for each edge, so a long one would take quadratic time.
                const LONGEST: usize = 100;
                let mut default = content();
                if default.len() > LONGEST {
                    default = default.chars().take(LONGEST).chain("...".chars()).collect();
                }
                self.attributes[column].default = default;
            }
            Some(Element::Value(column)) => {
                let attribute = &mut self.attributes[column];
                if attribute.value.replace((content(), line)).is_some() {
                    let message = format!("the edge has two values for {}", quote(&attribute.name));
                    return Err(Error::new(ErrorKind::Duplicate, message));
                }
            }
            Some(Element::Label(node)) => {
                let label = composed(&content()).into_owned();
                self.labels
                    .entry(label)
                    .and_modify(|shared| *shared = None)
                    .or_insert(Some(node));
            }
            Some(Element::Edge) => {
                for Attribute {
                    cells,
                    default,
                    value,
                    ..
                } in &mut self.attributes
                {
                    match value.take() {
                        Some((value, line)) => cells.push(&value, &self.file, line),
                        None => cells.push(default, &self.file, self.edge_line),
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn finish(self) -> Result<Dataset, Error> {
        if !self.open.is_empty() {
            return Err(Error::truncated("</graphml> is missing"));
        } else if self.graphs == 0 {
            return Err(Error::malformed("there is no <graph>"));
        }
        let cells = self
            .attributes
            .into_iter()
            .map(|attribute| attribute.cells)
            .collect();
        let (columns, _) = Cells::finish(cells, &self.file);
        let mut dataset = Dataset::new(
            Format::GraphMl,
            Names::Listed(self.names),
            self.ends,
            columns,
        );
        dataset.two_way = self.two_way;
        dataset.labels = self.labels;
        dataset.usual_cost = (dataset.find_column("osmid")).and(dataset.find_column("length"));
        Ok(dataset)
    }
}

fn attribute<'a>(tag: &'a BytesStart<'_>, name: &str) -> Result<Option<Cow<'a, str>>, Error> {
    let found = tag
        .try_get_attribute(name)
        .map_err(|error| bad_xml(error.into()))?;
    let value = found.map(|found| found.normalized_value(XmlVersion::Implicit1_0));
    value.transpose().map_err(bad_xml)
}

fn required<'a>(tag: &'a BytesStart<'_>, name: &str) -> Result<Cow<'a, str>, Error> {
    let missing = || {
        format!(
            "<{}> lacks its `{name}` attribute",
            tag.local_name().as_ref()
        )
    };
    attribute(tag, name)?.ok_or_else(|| Error::malformed(missing()))
}

fn neither(name: &str, value: &str, choices: &str) -> Error {
    Error::malformed(format!(
        "{name} is {}, which is neither {choices}",
        quote(value)
    ))
}

/// Entities that a document defines for itself are refused: they can expand without bound.
fn resolve(entity: &BytesRef<'_>) -> Result<String, Error> {
    let character = entity.resolve_char_ref().map_err(bad_xml)?;
    (character.map(String::from))
        .or_else(|| resolve_predefined_entity(entity).map(String::from))
        .ok_or_else(|| {
            Error::malformed(format!(
                "the entity {} is not one of XML's own",
                quote(entity)
            ))
        })
}

fn bad_xml(error: quick_xml::Error) -> Error {
    if let quick_xml::Error::Io(error) = &error
        && let Some(ours) = error
            .get_ref()
            .and_then(|inner| inner.downcast_ref::<Error>())
    {
        return ours.clone();
    }
    let cause: String = error
        .to_string()
        .chars()
        .filter(|c| !c.is_control())
        .take(200)
        .collect();
    Error::malformed(format!("bad XML: {cause}"))
}
