//! The text under test: what hdlgen emits, or someone's own files.

use std::fs::File;
use std::io::Read;
use std::path::{Component, Path, PathBuf};

use clap::Args;

use super::macros;
use crate::error::{Error, Result};
use crate::netlist::Module;
use crate::options::{Format, spelled};
use crate::tool::{Scratch, Tool, excerpt, os};
use crate::{emit, shell};

const MAX_FILE_BYTES: u64 = 128 << 20;

/// Someone's own files to check in place of the generated text. They must have the same ports.
#[derive(Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct Rtl {
    /// Check this file in place of the generated one; once for each file
    #[arg(long = "rtl", value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The module in it; with `--emit both`, NAME_enc and NAME_dec [default: as generated]
    #[arg(long, value_name = "NAME")]
    pub top: Option<String>,
}

/// Tools see the files under plain names in a temporary folder, whatever their real names hold.
#[derive(Clone)]
pub(crate) struct Sources {
    /// Verilog, SystemVerilog or VHDL.
    pub language: Format,
    pub texts: Vec<Vec<u8>>,
    /// Empty for generated text.
    origins: Vec<PathBuf>,
    top: Option<String>,
    /// What `top` stands for in the names of several modules.
    stem: Option<String>,
}

fn read(path: &Path) -> Result<Vec<u8>> {
    let mut text = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut text))
        .map_err(|cause| input_error!("cannot read {}: {cause}", path.display()))?;
    if text.len() as u64 > MAX_FILE_BYTES {
        let limit = MAX_FILE_BYTES >> 20;
        return Err(input_error!("{} is past the limit of {limit} MB", path.display()));
    }
    Ok(text.strip_prefix(b"\xef\xbb\xbf").map(<[u8]>::to_vec).unwrap_or(text))
}

fn language(format: Option<Format>, files: &[PathBuf]) -> Result<Format> {
    let is_vhdl = |path: &PathBuf| {
        path.extension()
            .is_some_and(|end| ["vhd", "vhdl"].iter().any(|e| end.eq_ignore_ascii_case(e)))
    };
    match format {
        Some(format @ (Format::Verilog | Format::SystemVerilog | Format::Vhdl)) => Ok(format),
        Some(other) => Err(input_error!("--format {} is no hardware language", spelled(&other))
            .hint("only verilog, systemverilog and vhdl can be checked")),
        None if files.is_empty() => Ok(Format::Verilog),
        None if files.iter().any(is_vhdl) => Ok(Format::Vhdl),
        None => Ok(Format::SystemVerilog),
    }
}

/// Copies the files that a text may load by `$readmemh`: those that its strings name, in the
/// working folder or else beside it. An absolute name needs no copy.
fn stage_tables(scratch: &Scratch, origin: &Path, text: &str) -> Result<()> {
    let lines = text.lines().filter(|_| text.contains("$readmem"));
    for name in lines.flat_map(|line| line.split('"').skip(1).step_by(2)) {
        let path = Path::new(name);
        let stays_inside =
            path.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
        let places = [path.to_owned(), origin.with_file_name("").join(path)];
        if let Some(file) = places.iter().find(|file| stays_inside && file.is_file()) {
            _ = path.parent().map(|folder| std::fs::create_dir_all(scratch.path().join(folder)));
            scratch.write(name, read(file)?)?;
        }
    }
    Ok(())
}

impl Sources {
    /// `stem` is the name that the modules share.
    pub fn new(modules: &[Module], stem: &str, format: Option<Format>, rtl: &Rtl) -> Result<Self> {
        let language = language(format, &rtl.files)?;
        if let Some(top) = rtl.top.as_ref().filter(|top| !emit::is_identifier(top)) {
            return Err(input_error!("--top {top:?} is no identifier")
                .hint("give the module's name: letters, digits and underscores"));
        }
        let texts = match (&rtl.files[..], &rtl.top) {
            ([], Some(_)) => return Err(Error::input("--top needs --rtl").hint("add --rtl FILE")),
            ([], None) => vec![emit::render(modules, format.unwrap_or_default())?.into_bytes()],
            (files, _) => files.iter().map(|path| read(path)).collect::<Result<_>>()?,
        };
        let stem = (modules.len() > 1).then(|| stem.to_owned());
        Ok(Self { language, texts, origins: rtl.files.clone(), top: rtl.top.clone(), stem })
    }

    /// Someone's own Verilog, with the files that it includes in place.
    fn whole_texts(&self) -> Vec<String> {
        let folders: Vec<&Path> = self.origins.iter().filter_map(|path| path.parent()).collect();
        let is_own = !self.is_generated() && self.language != Format::Vhdl;
        let texts = self.texts.iter().filter(|_| is_own);
        texts.map(|text| macros::with_includes(text, &folders)).collect()
    }

    /// The text with all that only synthesis heeds made void, and the words that were found. None
    /// where it has nothing of the kind.
    pub fn as_simulated(&self) -> Option<(Self, String)> {
        let marks =
            ["SYNTHESIS", "YOSYS", "translate_off", "translate_on", "full_case", "parallel_case"];
        let texts = self.whole_texts();
        let found = marks.into_iter().filter(|mark| texts.iter().any(|text| text.contains(mark)));
        let found: Vec<&str> = found.collect();
        let void = |text: String| {
            let void = |text: String, mark: &&str| text.replace(mark, &format!("_{}", &mark[1..]));
            found.iter().fold(text, void).into_bytes()
        };
        let texts = texts.into_iter().map(void).collect();
        (!found.is_empty()).then(|| (Self { texts, ..self.clone() }, found.join(", ")))
    }

    /// A line for the report, where macros can make another text of this one.
    pub fn other_readings(&self) -> Option<String> {
        let text = self.whole_texts().concat();
        let names = Vec::from_iter(macros::tested(&text)).join(", ");
        (!names.is_empty()).then(|| {
            format!("not covered: the text as a tool with other macros reads it; it tests {names}")
        })
    }

    pub fn is_generated(&self) -> bool {
        self.origins.is_empty()
    }

    /// The name under which the files hold a module. `--top` stands in for `--name`.
    pub fn top(&self, module: &Module) -> String {
        match (&self.top, &self.stem) {
            (None, _) => module.name.clone(),
            (Some(top), None) => top.clone(),
            (Some(top), Some(stem)) => module.name.replacen(stem, top, 1),
        }
    }

    /// The options that name these files, for a command to repeat.
    pub fn arguments(&self) -> String {
        let files = self.origins.iter().map(|path| ("--rtl", path.to_string_lossy()));
        let words = files.chain(self.top.iter().map(|top| ("--top", top.into())));
        words.map(|(flag, word)| format!(" {flag} {}", shell::quote(&word))).collect()
    }

    /// The files' names in the temporary folder.
    pub fn names(&self) -> Vec<String> {
        let extension = match self.language {
            Format::Verilog => "v",
            Format::SystemVerilog => "sv",
            _ => "vhd",
        };
        (0..self.texts.len()).map(|index| format!("design{index}.{extension}")).collect()
    }

    /// The words by which every Verilog tool finds these files, and those that they include.
    pub fn verilog_arguments(&self) -> String {
        let folders = (0..self.origins.len()).map(|index| format!("-Ibeside{index}"));
        Vec::from_iter(folders.chain(self.names())).join(" ")
    }

    /// A temporary folder with the files in it.
    pub fn stage(&self) -> Result<Scratch> {
        let scratch = Scratch::new()?;
        for (origin, text) in self.origins.iter().zip(&self.texts) {
            stage_tables(&scratch, origin, &String::from_utf8_lossy(text))?;
        }
        for (name, text) in self.names().iter().zip(&self.texts) {
            scratch.write(name, text)?;
        }
        for (index, origin) in self.origins.iter().enumerate() {
            let origin = std::path::absolute(origin).unwrap_or_default();
            if let Some(folder) = origin.parent() {
                os::link(folder, &scratch.path().join(format!("beside{index}")));
            }
        }
        Ok(scratch)
    }

    /// Has a tool read the files. Where they are the user's, its refusal is bad input.
    pub fn submit(&self, tool: Tool, scratch: &Scratch, words: &[&str]) -> Result<String> {
        if self.is_generated() {
            return tool.run(scratch.path(), words);
        }
        let finished = tool.attempt(scratch.path(), words)?;
        if finished.success {
            return Ok(finished.log);
        }
        let mut log = excerpt(&finished.log);
        for (name, origin) in self.names().iter().zip(&self.origins) {
            log = log.replace(name, &origin.to_string_lossy());
        }
        Err(input_error!("{} does not accept the design:\n{log}", tool.program)
            .hint("--top names the module, and --rtl may be given once for each file"))
    }
}
