//! Writes results to stdout and to files.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use crate::error::{Error, Result};

/// Writes to stdout. A reader that has gone away is no fault of ours, and ends the program.
pub(crate) fn print(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => std::process::exit(0),
        result => result.map_err(|error| Error::input(format!("cannot write the output: {error}"))),
    }
}

/// Writes to stderr. Nothing is left to report to if that is closed.
pub(crate) fn notes(notes: &[String]) {
    for note in notes {
        _ = writeln!(io::stderr(), "note: {note}");
    }
}

/// Replaces a file only once the new one is whole. `-` is stdout.
pub(crate) fn write_file(path: &Path, text: &str) -> Result<()> {
    if path == Path::new("-") {
        return print(text);
    }
    replace(path, text).map_err(|error| {
        let cause =
            error.raw_os_error().map_or_else(|| error.kind().to_string(), |_| error.to_string());
        Error::input(format!("cannot write {path:?}: {cause}"))
            .hint("any earlier file of that name is unchanged")
    })
}

fn replace(path: &Path, text: &str) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    // A device or a pipe is written through: renaming over it would destroy it.
    if existing.as_ref().is_some_and(|found| !found.is_file()) {
        return fs::write(path, text);
    }
    // Through a symbolic link, the file that it points to is the one replaced.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut draft = tempfile::Builder::new()
        .prefix(".hdlgen")
        .make_in(folder, |path| fs::File::create_new(path))?;
    if let Some(existing) = existing {
        // Renaming would get round a file's protection, so ask for the right to write it.
        fs::OpenOptions::new().append(true).open(&target)?;
        draft.as_file().set_permissions(existing.permissions())?;
    }
    draft.write_all(text.as_bytes())?;
    draft.as_file().sync_all()?;
    draft.persist(target).map(drop).map_err(|failure| failure.error)
}
