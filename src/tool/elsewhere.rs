//! Stands in for `unix.rs` on other systems, where hdlgen generates but cannot simulate.

use std::fs::File;
use std::io::{self, PipeReader, PipeWriter};
use std::path::Path;
use std::process::Command;

pub fn kill_group(_leader: u32) {}

pub fn tie_to_parent(_command: &mut Command, _own_group: bool) {}

pub fn pass_as_third(_command: &mut Command, _pipe: PipeWriter) -> io::Result<()> {
    Err(io::Error::other("co-simulation needs a Unix-like system, such as WSL"))
}

pub fn is_readable(_pipe: &PipeReader, _milliseconds: u16) -> bool {
    true
}

pub fn lock_file(_file: &File) -> bool {
    false
}

pub fn link(_folder: &Path, _name: &Path) {}

pub fn before_fatal_signal(_last_act: fn()) -> bool {
    false
}
