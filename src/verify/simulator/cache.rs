//! Keeps what is slow to build between runs. An entry appears by one rename, so it is whole or
//! absent, whatever interrupts its build and however many runs want it at once.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::tool::{Scratch, cannot_write, os};

fn root() -> Option<PathBuf> {
    let variable = |name| std::env::var_os(name).filter(|path| !path.is_empty()).map(PathBuf::from);
    let shared = || variable("XDG_CACHE_HOME").or_else(|| Some(variable("HOME")?.join(".cache")));
    let root = variable("HDLGEN_CACHE").or_else(|| Some(shared()?.join("hdlgen")))?;
    std::path::absolute(root).ok()
}

/// Lists an entry's files with their sizes, which shows where a cleaner or a crash has been at it.
const MANIFEST: &str = "manifest";
/// Opens the name of an entry that is being built.
const DRAFT: &str = "hdlgen-draft-";

fn manifest(folder: &Path, files: &[&str]) -> Option<String> {
    let line = |file| Some(format!("{file} {}\n", fs::metadata(folder.join(file)).ok()?.len()));
    files.iter().map(line).collect()
}

fn is_whole(folder: &Path, files: &[&str]) -> bool {
    fs::read_to_string(folder.join(MANIFEST))
        .is_ok_and(|kept| manifest(folder, files) == Some(kept))
}

/// The folder of the entry `key`, in which `build` makes `files`. Where there is no cache that can
/// be written, they are built in `fallback`.
pub(super) fn entry(
    (key, files): (&str, &[&str]),
    fallback: &Scratch,
    build: impl Fn(&Scratch) -> Result<()>,
) -> Result<PathBuf> {
    let uncached = || build(fallback).map(|()| fallback.path().to_owned());
    let Some(root) = root() else { return uncached() };
    let entry = root.join(key);
    if is_whole(&entry, files) {
        return Ok(entry);
    }
    let lock = fs::create_dir_all(&root).and_then(|()| File::create(root.join("hdlgen.lock")));
    let Some(_lock) = lock.ok().filter(os::lock_file) else { return uncached() };
    if is_whole(&entry, files) {
        return Ok(entry);
    }
    // With the lock held, any draft was left by a run that was killed.
    for file in fs::read_dir(&root).into_iter().flatten().flatten() {
        if file.file_name().to_string_lossy().starts_with(DRAFT) {
            _ = fs::remove_dir_all(file.path());
        }
    }
    let Ok(draft) = Scratch::within(&root, DRAFT) else { return uncached() };
    build(&draft)?;
    draft.write(MANIFEST, manifest(draft.path(), files).unwrap_or_default())?;
    _ = fs::remove_dir_all(&entry);
    fs::rename(draft.path(), &entry)
        .map_err(|cause| cannot_write(&entry, cause).hint("set HDLGEN_CACHE to another folder"))?;
    Ok(entry)
}
