//! Compiles a design with Verilator and the C++ compiler.
//!
//! The C++ is one file, compiled without optimisation against a precompiled header: a run is short,
//! so compiling would cost more than it saves.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use askama::Template;
use sha2::{Digest, Sha256};

use super::cache;
use super::pipe::Piped;
use super::subject::Subject;
use crate::check::Interface;
use crate::check::interface::Declared;
use crate::emit::fill;
use crate::error::{Error, Result};
use crate::options::Format;
use crate::tool::{Scratch, Tool, cannot_write, words};

const VERILATOR: Tool = Tool { program: "verilator", package: "verilator" };
/// The optimisation `const-bit-op-tree` gets some trees of XORs wrong, in several releases.
const FLAGS: &str =
    "--cc --prefix Vtop --Mdir model --no-timing --x-assign unique --x-initial unique
    -Wno-fatal -Wno-lint -Wno-style --timescale 1ns/1ps --output-split 0 --output-split-cfuncs 2000
    -fno-const-bit-op-tree";
const COMPILER: Tool = Tool { program: "g++", package: "g++" };
const COMPILER_FLAGS: [&str; 5] = ["-std=gnu++17", "-O0", "-w", "-pipe", "-pthread"];
const HEADER: &str = "#include \"verilated.h\"\n";
const RUNTIME: &str = "#include \"verilated.cpp\"\n#include \"verilated_threads.cpp\"\n";
const PROGRAM: &str = "simulation";

#[derive(Template)]
#[template(path = "verify/harness.cpp", escape = "none")]
struct Harness<'a> {
    interface: &'a Interface,
    sources: Vec<String>,
}

fn digest<T: AsRef<[u8]>>(parts: impl IntoIterator<Item = T>) -> String {
    let hash = parts.into_iter().fold(Sha256::new(), |hash, part| hash.chain_update(part));
    hash.finalize()[..8].iter().map(|byte| format!("{byte:02x}")).collect()
}

/// From lines such as `VL_INW(&code_in,71,0,3);`.
fn declared_ports(header: &str) -> Vec<Declared> {
    let port = |line: &str| {
        let (kind, arguments) = line.trim().strip_prefix("VL_")?.split_once("(&")?;
        let mut arguments = arguments.split([',', ')']);
        let name = arguments.next()?;
        let mut bound = || arguments.next()?.parse::<i64>().ok();
        let width = bound()?.abs_diff(bound()?) as usize + 1;
        Some(Declared::new(name, kind, width))
    };
    header.lines().filter_map(port).collect()
}

fn translate(subject: &Subject, scratch: &Scratch) -> Result<()> {
    let Subject { sources, top, .. } = *subject;
    let dialect =
        if sources.language == Format::Verilog { "--default-language 1364-2005" } else { "" };
    let line = format!("{FLAGS} --top-module {top} {dialect} {}", sources.verilog_arguments());
    sources.submit(VERILATOR, scratch, &words(&line))?;
    subject.interface.check(top, &declared_ports(&scratch.read("model/Vtop.h")?))
}

fn include_folder(scratch: &Scratch) -> Result<PathBuf> {
    let makefile = scratch.read("model/Vtop.mk")?;
    let root = makefile.lines().find_map(|line| line.strip_prefix("VERILATOR_ROOT = "));
    let root = root.ok_or_else(|| Error::tool("verilator does not say where its runtime is"))?;
    Ok(Path::new(root.trim()).join("include"))
}

fn compile(folder: &Scratch, include: &Path, arguments: &[OsString]) -> Result<()> {
    let flags = COMPILER_FLAGS.into_iter().chain(["-I"]).map(OsString::from);
    let paths = [include.into(), "-I".into(), include.join("vltstd").into()];
    COMPILER
        .run(folder.path(), &Vec::from_iter(flags.chain(paths).chain(arguments.to_vec())))
        .map(drop)
}

/// The folder with Verilator's runtime and its header, both compiled.
fn runtime(scratch: &Scratch, include: &Path) -> Result<PathBuf> {
    let compiler = COMPILER.run(scratch.path(), &["-v"])?;
    let recipe = [&compiler, &COMPILER_FLAGS.concat(), HEADER, RUNTIME].map(|text| text.into());
    let library = ["verilated_config.h", "verilated.h", "verilated.cpp"];
    let library = library.map(|file| fs::read(include.join(file)).unwrap_or_default());
    let key = format!("verilator-{}", digest(recipe.into_iter().chain(library)));
    cache::entry((&key, &["runtime.h", "runtime.h.gch", "runtime.o"]), scratch, |folder| {
        folder.write("runtime.h", HEADER)?;
        folder.write("runtime.cpp", RUNTIME)?;
        let header = ["-x", "c++-header", "runtime.h", "-o", "runtime.h.gch"].map(OsString::from);
        let object = ["-c", "runtime.cpp"].map(OsString::from);
        std::thread::scope(|scope| {
            let header = scope.spawn(|| compile(folder, include, &header));
            compile(folder, include, &object)?;
            header.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    })
}

/// Leaves the program in a temporary folder.
fn build(subject: &Subject) -> Result<Scratch> {
    let scratch = subject.sources.stage()?;
    translate(subject, &scratch)?;
    let include = include_folder(&scratch)?;
    let runtime = runtime(&scratch, &include)?;
    let files = fs::read_dir(scratch.path().join("model")).into_iter().flatten().flatten();
    let names = files.map(|file| file.file_name().to_string_lossy().into_owned());
    let mut sources: Vec<String> = names.filter(|name| name.ends_with(".cpp")).collect();
    sources.sort();
    // Verilator spells out each event for its debugging messages.
    subject.refuse_falling_edge(|| {
        let mut texts = sources.iter().flat_map(|name| scratch.read(&format!("model/{name}")));
        let events =
            [")", " or"].map(|end| format!("negedge {}{end}", subject.interface.clock_name));
        texts.any(|text| events.iter().any(|event| text.contains(event)))
    })?;
    scratch.write("harness.cpp", fill(&Harness { interface: subject.interface, sources }))?;
    let mut arguments: Vec<OsString> = vec!["-include".into(), runtime.join("runtime.h").into()];
    arguments.extend(["-Imodel", "harness.cpp", "-o", PROGRAM].map(OsString::from));
    arguments.push(runtime.join("runtime.o").into());
    compile(&scratch, &include, &arguments)?;
    Ok(scratch)
}

/// The name holds a hash of the text and the harness, so that no program can stand in for another.
fn kept_program(subject: &Subject, folder: &Path) -> PathBuf {
    let harness = fill(&Harness { interface: subject.interface, sources: Vec::new() }).into_bytes();
    let hash = digest(subject.sources.texts.iter().chain([&harness]));
    folder.join(format!("{}-{hash}", subject.top))
}

pub(crate) fn compile_into(subject: &Subject, folder: &Path) -> Result<()> {
    let (scratch, kept) = (build(subject)?, kept_program(subject, folder));
    let copied =
        fs::create_dir_all(folder).and_then(|()| fs::copy(scratch.path().join(PROGRAM), &kept));
    copied.map(drop).map_err(|cause| cannot_write(&kept, cause))
}

pub(super) fn start(subject: &Subject, compiled: Option<&Path>) -> Result<Piped> {
    let scratch = if compiled.is_some() { Scratch::new()? } else { build(subject)? };
    let program = match compiled {
        Some(folder) => fs::canonicalize(kept_program(subject, folder)).map_err(|_| {
            input_error!("{} was not compiled into {}", subject.top, folder.display())
        })?,
        None => scratch.path().join(PROGRAM),
    };
    // Verilator takes seeds from 1 to 2^31 - 1.
    let seed = subject.seed % (i32::MAX as u64) + 1;
    Piped::start(subject, scratch, &program, &[&seed.to_string()])
}
