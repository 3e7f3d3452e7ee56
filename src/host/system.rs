//! The files and streams of the operating system.

use std::fs;
use std::io::{self, Read, Write};
use std::path::Path;

pub(crate) fn open(path: &Path) -> io::Result<Box<dyn Read + Send>> {
    Ok(if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(fs::File::open(path)?) })
}

pub(crate) fn exists(path: &Path) -> bool {
    path.exists()
}

/// None for what is no plain file. A pipe shows its size only by being read.
pub(crate) fn file_size(path: &Path) -> Option<u64> {
    let found = fs::metadata(path).ok().filter(|found| found.is_file() && path != Path::new("-"));
    found.map(|file| file.len())
}

pub(super) fn write_stdout(bytes: &[u8]) -> io::Result<()> {
    io::stdout().write_all(bytes).and_then(|()| io::stdout().flush())
}

pub(super) fn write_stderr(bytes: &[u8]) -> io::Result<()> {
    io::stderr().write_all(bytes)
}

/// Writes a draft beside the file, and renames it. Without `bytes` it only tries whether it could.
pub(super) fn replace(path: &Path, bytes: Option<&[u8]>) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if path.is_dir() || path.as_os_str().as_encoded_bytes().ends_with(b"/") {
        return Err(io::ErrorKind::IsADirectory.into());
    } else if existing.as_ref().is_some_and(|found| !found.is_file()) {
        // Renaming over a device or a pipe would destroy it.
        return bytes.map_or(Ok(()), |bytes| fs::write(path, bytes));
    }
    // Through a symbolic link, the file that it points to is the one replaced.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
    let mut draft = tempfile::Builder::new()
        .prefix(".hdlgen")
        .make_in(folder.unwrap_or(Path::new(".")), |path| fs::File::create_new(path))?;
    if let Some(existing) = existing {
        // Renaming would get round a file's protection, so ask for the right to write it.
        fs::OpenOptions::new().append(true).open(&target)?;
        draft.as_file().set_permissions(existing.permissions())?;
    }
    let Some(bytes) = bytes else { return Ok(()) };
    draft.write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(target).map(drop).map_err(|failure| failure.error)
}
