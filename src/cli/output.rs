//! Writes results to stdout and to files.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::error::{Error, Result};

/// Writes to stdout. A reader that has gone away is no fault of ours, and ends the program.
pub(super) fn print(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => std::process::exit(0),
        result => result.map_err(|error| Error::input(format!("cannot write the output: {error}"))),
    }
}

/// Writes to stderr. Nothing is left to report to if that is closed.
pub(super) fn notes(notes: &[String]) {
    for note in notes {
        _ = writeln!(io::stderr(), "note: {note}");
    }
}

/// Endings that promise what hdlgen does not write, with the way to what it does.
const FOREIGN_ENDINGS: [(&[&str], &str); 3] = [
    (
        &["png", "jpg", "jpeg", "gif", "bmp", "webp", "tif", "tiff", "pdf", "ps", "eps"],
        "pictures are .svg, which browsers show and rsvg-convert converts",
    ),
    (&["bit", "edf", "edif", "blif", "ngc", "dcp"], "`hdlgen synth` runs synthesis"),
    (&["xls", "xlsx", "doc", "docx", "zip"], "end the name in .v, .sv, .vhd, .c, .svg or .json"),
];

/// Refuses a file that cannot be written, before any time goes into its text.
pub(super) fn check_file(path: &Path) -> Result<()> {
    let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if let Some((_, hint)) = FOREIGN_ENDINGS.iter().find(|(all, _)| all.contains(&&*ending)) {
        return Err(Error::input(format!("hdlgen writes no .{ending} files")).hint(*hint));
    } else if path == Path::new("-") {
        return Ok(());
    }
    Draft::beside(path).map(drop).map_err(|error| unwritable(path, &error))
}

/// Replaces a file only once the new one is whole. `-` is stdout.
pub(super) fn write_file(path: &Path, text: &str) -> Result<()> {
    if path == Path::new("-") {
        return print(text);
    }
    let write = || match Draft::beside(path)? {
        Some(draft) => draft.finish(text),
        None => fs::write(path, text),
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

    fn finish(mut self, text: &str) -> io::Result<()> {
        self.file.write_all(text.as_bytes())?;
        self.file.as_file().sync_all()?;
        self.file.persist(self.target).map(drop).map_err(|failure| failure.error)
    }
}
