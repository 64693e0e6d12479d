//! A place to write to, checked before any work is done.

use std::fs;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use rcsp_store::output::{Draft, Place, directory, regular_file};
use same_file::Handle;

use super::ending::Content;
use super::writer::Output;

/// A place that has been checked, and not yet written to.
#[derive(Clone, Debug)]
pub(crate) struct Destination {
    /// As the user wrote it; `None` for standard output.
    path: Option<PathBuf>,
    place: Place,
}

impl Destination {
    pub(crate) fn stdout() -> Self {
        Self {
            path: None,
            place: Place::Stdout,
        }
    }

    /// Checks that `path` can be written and is none of `inputs`. No path, or `-`, means standard
    /// output.
    pub(crate) fn new(path: Option<&Path>, content: Content, inputs: &[&Path]) -> Result<Self> {
        let Some(path) = path.filter(|&path| path != "-") else {
            return Ok(Self::stdout());
        };
        let open_input = |&input: &&Path| {
            if input == "-" {
                Handle::stdin().ok()
            } else {
                regular_file(input)
            }
        };
        let place = Place::of(path, inputs.iter().filter_map(open_input)).and_then(writable);
        let place = place.with_context(|| failure(Some(path)))?;
        content.warn_unless_it_suits(path);
        Ok(Self {
            path: Some(path.to_owned()),
            place,
        })
    }

    /// Whether it is standard output, under any name.
    pub(crate) fn is_stdout(&self) -> bool {
        matches!(self.place, Place::Stdout)
    }

    pub(crate) fn is_terminal(&self) -> bool {
        self.is_stdout() && io::stdout().is_terminal()
    }

    /// Whether writing to one would undo or garble what was written to the other.
    pub(crate) fn clashes_with(&self, other: &Self) -> bool {
        self.name() == other.name() || self.replaces(other) || other.replaces(self)
    }

    /// The path in full, which for a file that does not exist yet is all that it has.
    fn name(&self) -> Option<PathBuf> {
        let path = match &self.place {
            Place::File(path) => path,
            _ => self.path.as_ref()?,
        };
        let directory = fs::canonicalize(directory(path)).unwrap_or_default();
        Some(directory.join(path.file_name().unwrap_or_default()))
    }

    /// Whether it would take the place of the file behind the other's stream.
    fn replaces(&self, other: &Self) -> bool {
        let Place::File(path) = &self.place else {
            return false;
        };
        let behind = match &other.place {
            Place::Stdout => Handle::stdout().ok(),
            Place::Descriptor(file) => file.try_clone().and_then(Handle::from_file).ok(),
            Place::Stream(path) => regular_file(path),
            Place::File(_) => None,
        };
        behind.is_some() && behind == regular_file(path)
    }

    pub(crate) fn open(&self) -> Result<Output> {
        Ok(Output::open(&self.place, failure(self.path.as_deref()))?)
    }

    pub(crate) fn write_whole(&self, bytes: &[u8]) -> Result<()> {
        let mut output = self.open()?;
        output.write_all(bytes)?;
        Ok(output.finish()?)
    }
}

fn failure(path: Option<&Path>) -> String {
    match path {
        Some(path) => format!("cannot write {}", path.display()),
        None => "cannot write to standard output".to_owned(),
    }
}

/// Passes on a place where a file can be replaced, or none need be.
fn writable(place: Place) -> io::Result<Place> {
    if let Place::File(path) = &place {
        Draft::check(path)?;
    }
    Ok(place)
}
