//! An open stream, or the draft of a file.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use rcsp_store::output::Place;

use super::drafts::WatchedOutput;

/// As much as a pipe holds. More would save few system calls.
const BUFFER_BYTES: usize = 64 << 10;

/// An open destination, whose errors name it. If it is dropped unfinished, an existing file stays
/// as it was.
///
/// Flush it only between two answers. What has been flushed is kept if the memory runs out.
pub(crate) struct Output {
    writer: BufWriter<WatchedOutput>,
    /// How the message of an error starts.
    failure: String,
}

impl Output {
    pub(super) fn open(place: &Place, failure: String) -> io::Result<Self> {
        let output = WatchedOutput::open(place).map_err(|error| named(&failure, &error))?;
        Ok(Self {
            writer: BufWriter::with_capacity(BUFFER_BYTES, output),
            failure,
        })
    }

    /// Puts the file in its place.
    pub(crate) fn finish(mut self) -> io::Result<()> {
        self.flush()?;
        let output = self.writer.into_inner().map_err(io::Error::from);
        (output.and_then(WatchedOutput::finish)).map_err(|error| named(&self.failure, &error))
    }

    /// Keeps an incomplete file under a name that is free, and returns that name.
    pub(crate) fn finish_partial(mut self) -> io::Result<Option<PathBuf>> {
        self.flush()?;
        let draft = self.writer.get_ref().output.draft();
        let kept = draft.map(|draft| draft.keep_as(draft.target().to_owned()));
        (kept.transpose()).map_err(|error| named(&self.failure, &error))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        (self.writer.write(bytes)).map_err(|error| named(&self.failure, &error))
    }

    fn flush(&mut self) -> io::Result<()> {
        (self.writer.flush()).map_err(|error| named(&self.failure, &error))
    }
}

/// The kind stays, since a closed pipe is told by it.
fn named(failure: &str, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("{failure}: {error}"))
}
