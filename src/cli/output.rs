//! Writes results to stdout and to files.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::error::{Error, Result};

/// Writes to stdout. A reader that has gone away is no fault of ours: the command goes on to its
/// own verdict.
pub(super) fn print(text: &str) -> Result<()> {
    deliver(text.as_bytes()).map(drop)
}

/// As [`print`], and tells whether anybody still reads.
pub(super) fn deliver(bytes: &[u8]) -> Result<bool> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(Error::input(format!("cannot write the output: {error}"))),
    }
}

/// Writes to stderr. Nothing is left to report to if that is closed.
pub(super) fn notes(notes: &[String]) {
    for note in notes {
        _ = writeln!(io::stderr(), "note: {note}");
    }
}

/// Refuses a file that cannot be written, before any time goes into its text.
pub(super) fn check_file(path: &Path) -> Result<()> {
    if path == Path::new("-") {
        return Ok(());
    }
    Draft::beside(path).map(drop).map_err(|error| unwritable(path, &error))
}

/// Replaces a file only once the new one is whole. `-` is stdout.
pub(super) fn write_file(path: &Path, content: impl AsRef<[u8]>) -> Result<()> {
    let bytes = content.as_ref();
    if path == Path::new("-") {
        return deliver(bytes).map(drop);
    }
    let write = || match Draft::beside(path)? {
        Some(draft) => draft.finish(bytes),
        None => fs::write(path, bytes),
    };
    write().map_err(|error| unwritable(path, &error))
}

fn unwritable(path: &Path, error: &io::Error) -> Error {
    let cause =
        error.raw_os_error().map_or_else(|| error.kind().to_string(), |_| error.to_string());
    Error::input(format!("cannot write {path:?}: {cause}")).hint(match error.kind() {
        io::ErrorKind::NotFound => "make its folder first",
        io::ErrorKind::IsADirectory => "name a file in that folder",
        _ => "any earlier file of that name is unchanged",
    })
}

/// A new file that will take the place of `target`.
struct Draft {
    file: NamedTempFile,
    target: PathBuf,
}

impl Draft {
    /// None for a device or a pipe, which is written through: renaming over it would destroy it.
    fn beside(path: &Path) -> io::Result<Option<Self>> {
        let existing = fs::metadata(path).ok();
        if path.is_dir() || path.as_os_str().as_encoded_bytes().ends_with(b"/") {
            return Err(io::ErrorKind::IsADirectory.into());
        } else if existing.as_ref().is_some_and(|found| !found.is_file()) {
            return Ok(None);
        }
        // Through a symbolic link, the file that it points to is the one replaced.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
        let file = tempfile::Builder::new()
            .prefix(".hdlgen")
            .make_in(folder.unwrap_or(Path::new(".")), |path| fs::File::create_new(path))?;
        if let Some(existing) = existing {
            // Renaming would get round a file's protection, so ask for the right to write it.
            fs::OpenOptions::new().append(true).open(&target)?;
            file.as_file().set_permissions(existing.permissions())?;
        }
        Ok(Some(Self { file, target }))
    }

    fn finish(mut self, bytes: &[u8]) -> io::Result<()> {
        self.file.write_all(bytes)?;
        self.file.as_file().sync_all()?;
        self.file.persist(self.target).map(drop).map_err(|failure| failure.error)
    }
}
