//! Stands in where there is no operating system.

use std::io::{self, Read};
use std::path::Path;

fn absent<T>() -> io::Result<T> {
    Err(io::Error::other("hdlgen was built without its feature `system`"))
}

pub(crate) fn open(_: &Path) -> io::Result<Box<dyn Read + Send>> {
    absent()
}

pub(crate) fn exists(_: &Path) -> bool {
    false
}

pub(crate) fn file_size(_: &Path) -> Option<u64> {
    None
}

pub(super) fn write_stdout(_: &[u8]) -> io::Result<()> {
    absent()
}

pub(super) use write_stdout as write_stderr;

pub(super) fn replace(_: &Path, _: Option<&[u8]>) -> io::Result<()> {
    absent()
}
