//! Where results go: standard output, or a file that is replaced only by a complete one.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use same_file::Handle;
use tempfile::TempPath;

/// A place that has been checked, and not yet written to.
#[derive(Clone, Debug)]
pub(crate) struct Destination {
    /// `None` for standard output.
    path: Option<PathBuf>,
}

impl Destination {
    pub(crate) fn stdout() -> Self {
        Self { path: None }
    }

    /// Checks, before any work is done, that `path` can be written and is none of `inputs`.
    /// No path, or `-`, means standard output.
    pub(crate) fn new(path: Option<&Path>, inputs: &[&Path]) -> Result<Self> {
        let Some(path) = path.filter(|&path| path != "-") else {
            return Ok(Self::stdout());
        };
        if path.is_dir() {
            bail!("cannot write {}: it is a directory", path.display());
        }
        // Opening a pipe to compare it could block, and only regular files can be overwritten.
        let handle = |path: &Path| {
            path.is_file()
                .then(|| Handle::from_path(path).ok())
                .flatten()
        };
        let open_input = |input: &Path| {
            if input == "-" {
                Handle::stdin().ok()
            } else {
                handle(input)
            }
        };
        if let Some(output) = handle(path)
            && inputs
                .iter()
                .any(|input| open_input(input).as_ref() == Some(&output))
        {
            bail!(
                "{} is an input too, and would be overwritten; choose another file",
                path.display()
            );
        }
        // Renaming onto a link would replace the link.
        let linked = (path.is_symlink() && path.is_file()).then(|| fs::canonicalize(path).ok());
        let destination = Self {
            path: Some(linked.flatten().unwrap_or_else(|| path.to_owned())),
        };
        if !is_special(path) {
            destination.open()?;
        }
        Ok(destination)
    }

    /// Whether writing to one would undo or garble what was written to the other.
    pub(crate) fn clashes_with(&self, other: &Self) -> bool {
        let place = |destination: &Self| {
            let path = std::path::absolute(destination.path.as_ref()?).ok()?;
            Some(
                fs::canonicalize(path.parent()?)
                    .ok()?
                    .join(path.file_name()?),
            )
        };
        place(self) == place(other)
    }

    pub(crate) fn open(&self) -> Result<Output> {
        let open = || -> io::Result<(Box<dyn Write + Send>, _)> {
            Ok(match &self.path {
                None => (Box::new(io::stdout()), None),
                Some(path) if is_special(path) => (Box::new(File::create(path)?), None),
                Some(path) => {
                    let (file, draft) = create_beside(path)?;
                    (Box::new(file.try_clone()?), Some((file, draft)))
                }
            })
        };
        let (writer, draft) = open().with_context(|| self.failure())?;
        Ok(Output {
            writer: BufWriter::new(writer),
            draft,
            destination: self.clone(),
        })
    }

    pub(crate) fn write_whole(&self, bytes: &[u8]) -> Result<()> {
        let mut output = self.open()?;
        output.write(bytes)?;
        output.finish()
    }

    fn failure(&self) -> String {
        match &self.path {
            Some(path) => format!("cannot write {}", path.display()),
            None => "cannot write to standard output".to_owned(),
        }
    }
}

/// Devices and pipes are written to directly, and never replaced.
fn is_special(path: &Path) -> bool {
    path.exists() && !path.is_file()
}

/// A hidden file in the same directory, with the permissions that `path` has or would get.
fn create_beside(path: &Path) -> io::Result<(File, TempPath)> {
    let existing = fs::metadata(path)
        .ok()
        .map(|metadata| metadata.permissions());
    if existing.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let directory = path.parent().unwrap_or(Path::new("."));
    let draft = tempfile::Builder::new()
        .prefix(".rcsp-")
        .make_in(directory, |path| File::create_new(path))?;
    if let Some(permissions) = existing {
        draft.as_file().set_permissions(permissions)?;
    }
    Ok(draft.into_parts())
}

/// An open [`Destination`]. If it is dropped unfinished, an existing file stays as it was.
pub(crate) struct Output {
    writer: BufWriter<Box<dyn Write + Send>>,
    draft: Option<(File, TempPath)>,
    destination: Destination,
}

impl Output {
    pub(crate) fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.writer
            .write_all(bytes)
            .with_context(|| self.destination.failure())
    }

    pub(crate) fn flush(&mut self) -> Result<()> {
        self.writer
            .flush()
            .with_context(|| self.destination.failure())
    }

    /// Puts the file in its place.
    pub(crate) fn finish(mut self) -> Result<()> {
        self.flush()?;
        let Self {
            writer,
            draft,
            destination,
        } = self;
        drop(writer);
        if let Some(((file, draft), path)) = draft.zip(destination.path.as_ref()) {
            file.sync_all().with_context(|| destination.failure())?;
            drop(file);
            draft
                .persist(path)
                .map_err(|error| error.error)
                .with_context(|| destination.failure())?;
        }
        Ok(())
    }

    /// Keeps an incomplete file under a name that is free, and returns that name.
    pub(crate) fn finish_partial(mut self) -> Result<Option<PathBuf>> {
        let path = self
            .destination
            .path
            .as_mut()
            .filter(|_| self.draft.is_some());
        let kept = path.map(|path| {
            while path.exists() {
                path.as_mut_os_string().push(".partial");
            }
            path.clone()
        });
        self.finish().map(|()| kept)
    }
}
