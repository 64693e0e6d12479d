//! The network in an index file. docs/index.md describes the format.
//!
//! The `records` are its bytes, and stay as they are whatever becomes of a dataset's own fields. `write` and
//! `restore` lead there and back.

mod migrate;
mod records;
mod restore;
mod write;

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::PathBuf;
use std::sync::Arc;

use borsh::BorshDeserialize;
use rcsp_store::{Reader, Section};

use crate::input::{Bytes, append};
use crate::text::Opened;
use crate::{Dataset, Error, ErrorKind, Format, Input, Options, limits};

/// A stream is held in memory in steps of this size. Larger ones would check gzip's limit less often.
const STEP_BYTES: usize = 1 << 20;

/// The file that a dataset came from, if that is an index.
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "not public API")]
pub struct IndexFile {
    cost: String,
    resources: Vec<String>,
    pub(crate) node_order: Vec<u32>,
    name: String,
    source: Source,
}

#[derive(Clone, Debug)]
enum Source {
    Path(PathBuf),
    /// The whole of a stream, which cannot be read twice, or of a file that may change.
    Held(Arc<Vec<u8>>),
}

#[allow(missing_docs, reason = "not public API")]
impl IndexFile {
    /// The columns that the index was built for.
    pub fn cost(&self) -> &str {
        &self.cost
    }

    pub fn resources(&self) -> &[String] {
        &self.resources
    }

    /// As messages give it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The file's bytes, from the start.
    pub fn open(&self) -> io::Result<Box<dyn Read + '_>> {
        self.source.open()
    }
}

impl Source {
    fn new(
        input: &Input,
        Opened {
            mut start,
            mut rest,
            ..
        }: Opened,
    ) -> Result<Self, Error> {
        if let (Some(path), Bytes::Plain(_)) = (input.regular_file(), &rest) {
            return Ok(Self::Path(path.to_owned()));
        }
        while append(&mut rest, STEP_BYTES, &mut start)? {}
        Ok(Self::Held(Arc::new(start)))
    }

    fn open(&self) -> io::Result<Box<dyn Read + '_>> {
        Ok(match self {
            Self::Path(path) => Box::new(File::open(path)?),
            Self::Held(bytes) => Box::new(Cursor::new(&bytes[..])),
        })
    }
}

impl Dataset {
    /// The index that this network was read from.
    #[doc(hidden)]
    pub fn index_file(&self) -> Option<&IndexFile> {
        self.index.as_ref()
    }

    /// Takes the index that this network was read from into memory, for a dataset that may outlive the file.
    #[doc(hidden)]
    pub fn hold_index(&mut self) -> io::Result<()> {
        if let Some(index) = &mut self.index
            && let Source::Path(path) = &index.source
        {
            index.source = Source::Held(Arc::new(std::fs::read(path)?));
        }
        Ok(())
    }

    /// The inverse of [`to_bytes`](Self::to_bytes). `used` are the columns that were in use.
    #[doc(hidden)]
    pub fn from_bytes(bytes: &[u8], used: &[String]) -> Result<Self, Error> {
        let source = Source::Held(Arc::new(bytes.to_owned()));
        let dataset = read_network("", source, used).map_err(of_frame)?;
        let mut dataset = dataset.ok_or_else(|| Error::malformed("there is no network"))?;
        dataset.index = None;
        Ok(dataset)
    }
}

/// Reads the network, and compares the checksums of the whole file.
pub(super) fn read(input: &Input, opened: Opened, options: &Options) -> Result<Dataset, Error> {
    let file = opened.file.clone();
    let read = || {
        if let Some(format) = options.format.filter(|&format| format != Format::Index) {
            return Err(Error::malformed(format!(
                "this is an rcsp index, not {format}"
            )));
        }
        let source = Source::new(input, opened)?;
        let length = input.regular_file().and_then(|path| path.metadata().ok());
        limits::require_room(length.map_or(0, |file| file.len() as usize), "the index")?;
        let dataset = read_network(input.name(), source, &[]).map_err(of_frame)?.ok_or_else(|| {
            Error::malformed("this index was saved by a program, without its network; `rcsp index` makes one that has it")
        })?;
        // `ordinary_table` may be meant for a turn table.
        let leads_back = dataset.ways.is_some() || !dataset.two_way.is_empty();
        if options.shapes_the_arcs() || options.ordinary_table && leads_back {
            let message = "an index has its arcs as they were read when it was built, so no option can read them in another way";
            return Err(Error::malformed(message));
        }
        Ok(dataset)
    };
    read().map_err(|error| error.at(file))
}

fn read_network(
    name: &str,
    source: Source,
    used: &[String],
) -> Result<Option<Dataset>, rcsp_store::Error> {
    let mut input = source.open()?;
    let mut file = Reader::new(&mut input)?;
    let version = file.version();
    let dataset = file.section(Section::Network, |reader| {
        let records::Section {
            cost,
            resources,
            node_order,
            network,
        } = BorshDeserialize::deserialize_reader(reader)?;
        let sequel = match version {
            1 => migrate::sequel(&network, resources.iter().chain([&cost]).chain(used)),
            _ => BorshDeserialize::deserialize_reader(reader)?,
        };
        let index = IndexFile {
            cost,
            resources,
            node_order: node_order.0,
            name: name.to_owned(),
            source: source.clone(),
        };
        restore::dataset(network, sequel, index)
    })?;
    file.skip(Section::Description)?;
    file.skip(Section::Structures)?;
    Ok(dataset)
}

fn of_frame(error: rcsp_store::Error) -> Error {
    let kind = match error {
        rcsp_store::Error::Io(_) => ErrorKind::Io,
        rcsp_store::Error::Truncated(_) => ErrorKind::Truncated,
        _ => ErrorKind::Malformed,
    };
    Error::new(kind, error.to_string())
}
