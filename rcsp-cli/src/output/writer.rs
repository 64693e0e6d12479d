//! An open stream, or the draft of a file.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tempfile::NamedTempFile;

use super::place::{self, Place};
use crate::interrupt;

/// As much as a pipe holds. More would save few system calls.
const BUFFER_BYTES: usize = 64 << 10;

/// An open destination, whose errors name it. If it is dropped unfinished, an existing file stays
/// as it was.
pub(crate) struct Output {
    writer: BufWriter<Box<dyn Write + Send>>,
    /// A hidden file, and the path that it is meant for.
    draft: Option<(NamedTempFile, PathBuf)>,
    /// How the message of an error starts.
    failure: String,
}

impl Output {
    pub(super) fn open(place: &Place, failure: String) -> io::Result<Self> {
        let open = || -> io::Result<(Box<dyn Write + Send>, _)> {
            Ok(match place {
                Place::Stdout => (Box::new(io::stdout()), None),
                Place::Descriptor(file) => (Box::new(Arc::clone(file)), None),
                Place::Stream(path) => (Box::new(File::options().append(true).open(path)?), None),
                Place::File(path) => {
                    let draft = create_beside(path)?;
                    (
                        Box::new(draft.as_file().try_clone()?),
                        Some((draft, path.clone())),
                    )
                }
            })
        };
        let (writer, draft) = open().map_err(|error| named(&failure, &error))?;
        Ok(Self {
            writer: BufWriter::with_capacity(BUFFER_BYTES, writer),
            draft,
            failure,
        })
    }

    /// Puts the file in its place.
    pub(crate) fn finish(mut self) -> io::Result<()> {
        self.flush()?;
        drop(self.writer);
        let Some((draft, path)) = self.draft else {
            return Ok(());
        };
        (draft.as_file().sync_all())
            .and_then(|()| Ok(draft.into_temp_path().persist(path)?))
            .map_err(|error| named(&self.failure, &error))
    }

    /// Keeps an incomplete file under a name that is free, and returns that name.
    pub(crate) fn finish_partial(mut self) -> io::Result<Option<PathBuf>> {
        let kept = self.draft.as_mut().map(|(_, path)| {
            while path.symlink_metadata().is_ok() {
                path.as_mut_os_string().push(".partial");
            }
            path.clone()
        });
        self.finish().map(|()| kept)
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

/// A hidden file in the same directory, with the permissions that `path` has or would get.
fn create_beside(path: &Path) -> io::Result<NamedTempFile> {
    let draft = interrupt::create_temporary(|| {
        tempfile::Builder::new()
            .prefix(".rcsp-")
            .make_in(place::directory(path), |path| File::create_new(path))
    })?;
    if let Ok(existing) = fs::metadata(path) {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    Ok(draft)
}
