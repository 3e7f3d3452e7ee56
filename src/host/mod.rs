//! The world outside: files, and the standard streams as the file `-`. Without the feature `system`
//! they are in memory while the web page runs a command, and otherwise each of these fails.

#[cfg_attr(feature = "system", path = "system.rs")]
#[cfg_attr(not(feature = "system"), path = "memory.rs")]
mod os;

use std::io;
use std::path::Path;

#[cfg(not(feature = "system"))]
pub use os::Memory;
pub(crate) use os::{exists, file_size, open};

use crate::error::{Error, Result};

/// A reader that has gone away is no fault of ours: the command goes on to its own verdict.
pub(crate) fn print(text: &str) -> Result<()> {
    deliver(text.as_bytes()).map(drop)
}

/// As [`print`], and tells whether anybody still reads.
pub(crate) fn deliver(bytes: &[u8]) -> Result<bool> {
    match os::write_stdout(bytes) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(input_error!("cannot write the output: {error}")),
    }
}

/// Writes to stderr. Nothing is left to report to if that is closed.
pub(crate) fn remark(text: &str) {
    _ = os::write_stderr(text.as_bytes());
}

pub(crate) fn notes(notes: &[String]) {
    notes.iter().for_each(|note| remark(&format!("note: {note}\n")));
}

/// Refuses a file that cannot be written, before any time goes into its text.
pub(crate) fn check_file(path: &Path) -> Result<()> {
    match path == Path::new("-") {
        true => Ok(()),
        false => os::replace(path, None).map_err(|error| unwritable(path, &error)),
    }
}

/// Replaces a file only once the new one is whole.
pub(crate) fn write_file(path: &Path, content: impl AsRef<[u8]>) -> Result<()> {
    match path == Path::new("-") {
        true => deliver(content.as_ref()).map(drop),
        false => {
            os::replace(path, Some(content.as_ref())).map_err(|error| unwritable(path, &error))
        }
    }
}

fn unwritable(path: &Path, error: &io::Error) -> Error {
    let cause =
        error.raw_os_error().map_or_else(|| error.kind().to_string(), |_| error.to_string());
    input_error!("cannot write {path:?}: {cause}").hint(match error.kind() {
        io::ErrorKind::NotFound => "make its folder first",
        io::ErrorKind::IsADirectory => "name a file in that folder",
        _ => "any earlier file of that name is unchanged",
    })
}
