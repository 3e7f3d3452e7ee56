//! Stands in where there is no operating system: one command's files and streams, in memory.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

/// All that a command can read, and all that it wrote.
#[derive(Default)]
pub struct Memory {
    /// The files that it finds.
    pub given: BTreeMap<PathBuf, Vec<u8>>,
    /// The files that it wrote.
    pub written: BTreeMap<PathBuf, Vec<u8>>,
    /// Its standard output.
    pub stdout: Vec<u8>,
    /// Its standard error.
    pub stderr: Vec<u8>,
}

thread_local! {
    static LENT: RefCell<Option<Memory>> = const { RefCell::new(None) };
}

impl Memory {
    /// Is the world outside for as long as `work` lasts.
    pub(crate) fn lend_to<T>(&mut self, work: impl FnOnce() -> T) -> T {
        LENT.set(Some(std::mem::take(self)));
        let result = work();
        *self = LENT.take().unwrap_or_default();
        result
    }
}

fn with<T>(access: impl FnOnce(&mut Memory) -> T) -> io::Result<T> {
    LENT.with_borrow_mut(|lent| lent.as_mut().map(access))
        .ok_or_else(|| io::Error::other("hdlgen was built without its feature `system`"))
}

pub(crate) fn open(path: &Path) -> io::Result<Box<dyn Read + Send>> {
    match with(|memory| memory.given.get(path).cloned())? {
        _ if path == Path::new("-") => Err(io::Error::other("a web page has none")),
        Some(bytes) => Ok(Box::new(Cursor::new(bytes))),
        None => Err(io::Error::new(io::ErrorKind::NotFound, "no file of that name was opened")),
    }
}

pub(crate) fn exists(path: &Path) -> bool {
    file_size(path).is_some()
}

pub(crate) fn file_size(path: &Path) -> Option<u64> {
    with(|memory| Some(memory.given.get(path)?.len() as u64)).ok()?
}

pub(super) fn write_stdout(bytes: &[u8]) -> io::Result<()> {
    with(|memory| memory.stdout.extend(bytes))
}

pub(super) fn write_stderr(bytes: &[u8]) -> io::Result<()> {
    with(|memory| memory.stderr.extend(bytes))
}

pub(super) fn replace(path: &Path, bytes: Option<&[u8]>) -> io::Result<()> {
    with(|memory| memory.written.extend(bytes.map(|bytes| (path.to_owned(), bytes.to_vec()))))
}
