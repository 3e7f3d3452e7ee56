//! The parts of a Verilog text that each tool's preprocessor may read in its own way.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// Includes are followed no further once a text has this many bytes.
const MAX_BYTES: usize = 16 << 20;

/// The file that a line includes, and the rest of the line.
fn included<'a>(line: &'a str, folders: &[&Path]) -> Option<(PathBuf, &'a str)> {
    let quoted = line.trim_start().strip_prefix("`include")?.trim_start().strip_prefix('"')?;
    let (name, rest) = quoted.split_once('"')?;
    let found = folders.iter().map(|folder| folder.join(name)).find(|path| path.is_file())?;
    Some((found.canonicalize().ok()?, rest))
}

fn append(text: &str, folders: &[&Path], open: &mut Vec<PathBuf>, whole: &mut String) {
    for line in text.lines() {
        let file = included(line, folders).filter(|(path, _)| !open.contains(path));
        let file = file.filter(|_| whole.len() < MAX_BYTES);
        match file.and_then(|(path, rest)| Some((std::fs::read(&path).ok()?, path, rest))) {
            Some((inner, path, rest)) => {
                open.push(path.clone());
                let folders = [folders, path.parent().as_slice()].concat();
                append(&String::from_utf8_lossy(&inner), &folders, open, whole);
                open.pop();
                *whole += rest;
            }
            None => *whole += line,
        }
        whole.push('\n');
    }
}

/// A text with each file that it includes from these folders in place, whatever `ifdef` is around.
pub(super) fn with_includes(text: &[u8], folders: &[&Path]) -> String {
    let mut whole = String::new();
    append(&String::from_utf8_lossy(text), folders, &mut Vec::new(), &mut whole);
    whole
}

/// The macros on which a text depends, but for guards such as `ifndef X` before `define X`.
pub(super) fn tested(text: &str) -> BTreeSet<&str> {
    let directives: Vec<(&str, &str)> = text
        .split('`')
        .skip(1)
        .filter_map(|rest| {
            let is_break = |c: char| !c.is_ascii_alphanumeric() && c != '_';
            let mut words = rest.split(is_break).filter(|word| !word.is_empty());
            words.next().zip(words.next())
        })
        .collect();
    let is_test = |&(at, &(directive, name)): &(usize, &(&str, &str))| match directive {
        "ifndef" => directives.get(at + 1) != Some(&("define", name)),
        other => ["ifdef", "elsif"].contains(&other),
    };
    directives.iter().enumerate().filter(is_test).map(|(_, &(_, name))| name).collect()
}
