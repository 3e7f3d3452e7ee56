//! Has Yosys read a text into cells, with no pass that could give an X a value of its choosing.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::stop::{Outcome, Stop};
use super::{arrays, blocks};
use crate::check::files::{Language, Sources};
use crate::error::{Error, Result};
use crate::progress::Task;
use crate::tool::{Scratch, YOSYS, excerpt};

/// Most passes let a constant win over a wire's other driver. So `check` looks at copies that have
/// a buffer for each assignment: one without the processes, and one without what feeds no output,
/// since processes may share a loop's variable.
///
/// `-ifx` keeps the branches that only an X can reach. Only what works bit by bit becomes gates:
/// the gates of an adder would lose that one X spoils all of a sum.
const PASSES: [&str; 7] = [
    "setattr -mod -unset keep_hierarchy; setattr -unset keep_hierarchy",
    "design -push-copy; delete p:*; insbuf; check; design -pop",
    "proc -ifx -noopt; flatten",
    "design -push-copy; insbuf; delete c:* o:* %ci* %d; check; design -pop",
    "opt_clean; memory_collect; opt_expr -keepdc t:$shl t:$shr t:$sshl t:$sshr",
    "simplemap t:$not t:$pos t:$and t:$or t:$xor t:$xnor t:$reduce_* t:$logic_* t:$eq t:$ne t:$mux",
    "simplemap t:$dff t:$adff t:$dlatch; opt_clean; write_json gates.json",
];
/// The warning of `check` that counts as an error.
const CONFLICT: &str = "conflicting drivers";
/// Cells that drive nothing: names of scopes, assertions and messages.
const REMARKS: [&str; 6] = ["$scopeinfo", "$assert", "$assume", "$cover", "$check", "$print"];

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, Hash)]
#[serde(untagged)]
pub(super) enum Bit {
    Wire(u32),
    /// `0`, `1`, `x` or `z`
    Constant(char),
}

#[derive(Deserialize)]
pub(super) struct Port {
    pub direction: String,
    pub bits: Vec<Bit>,
}

#[derive(Deserialize)]
pub(super) struct Cell {
    #[serde(rename = "type")]
    pub kind: String,
    /// Numbers as binary digits, the highest first.
    #[serde(default)]
    parameters: BTreeMap<String, String>,
    connections: BTreeMap<String, Vec<Bit>>,
}

#[derive(Deserialize)]
struct Attributes {
    init: Option<String>,
}

#[derive(Deserialize)]
struct Name {
    bits: Vec<Bit>,
    attributes: Attributes,
}

#[derive(Deserialize)]
pub(super) struct Module {
    pub ports: BTreeMap<String, Port>,
    pub cells: BTreeMap<String, Cell>,
    netnames: BTreeMap<String, Name>,
    /// Why a simulator may run the text otherwise than these cells.
    #[serde(skip)]
    pub doubt: Option<String>,
}

#[derive(Deserialize)]
struct File {
    modules: BTreeMap<String, Module>,
}

fn constants(digits: &str) -> impl Iterator<Item = Bit> {
    digits.chars().rev().map(Bit::Constant)
}

impl Cell {
    pub fn bits(&self, pin: &str) -> &[Bit] {
        self.connections.get(pin).map_or(&[], Vec::as_slice)
    }

    pub fn constant(&self, parameter: &str) -> Vec<Bit> {
        self.parameters.get(parameter).map_or(Vec::new(), |digits| constants(digits).collect())
    }

    pub fn number(&self, parameter: &str) -> usize {
        let digits = self.parameters.get(parameter);
        digits.and_then(|digits| usize::from_str_radix(digits, 2).ok()).unwrap_or(0)
    }
}

impl Module {
    pub fn bits(&self, port: &str) -> &[Bit] {
        self.ports.get(port).map_or(&[], |port| &port.bits)
    }

    /// (wire, value) for each bit of a register that has a value at power-up.
    pub fn initial_values(&self) -> impl Iterator<Item = (Bit, Bit)> {
        self.netnames.values().flat_map(|Name { bits, attributes }| {
            bits.iter().copied().zip(constants(attributes.init.as_deref().unwrap_or_default()))
        })
    }
}

/// The text as it is after its macros and includes, from the log of `read_verilog -ppdump`.
fn preprocessed(log: &str) -> String {
    let dumps = log.split("-- Verilog code after preprocessor --").skip(1);
    dumps.filter_map(|dump| dump.split("-- END OF DUMP --").next()).collect()
}

fn parse(scratch: &Scratch, top: &str) -> Result<Module> {
    let mut file: File = serde_json::from_str(&scratch.read("gates.json")?).map_err(|cause| {
        Error::tool(format!("cannot read the netlist that yosys wrote: {cause}"))
    })?;
    let module = file.modules.remove(top);
    let mut module = module.ok_or_else(|| Error::tool(format!("yosys wrote no module {top}")))?;
    module.cells.retain(|_, cell| !REMARKS.contains(&&*cell.kind));
    Ok(module)
}

pub(super) fn read(sources: &Sources, top: &str) -> Outcome<Module> {
    let _task = Task::named("reading the text");
    let scratch = sources.stage()?;
    let dialect = if sources.language == Language::Verilog { "" } else { "-sv" };
    let tree = if sources.is_generated() { "" } else { "-dump_ast1" };
    let arguments = |files: &str| {
        let read = format!("tee -q -o text.log read_verilog -ppdump {tree} {dialect} {files}");
        let list = "tee -q -o modules.log ls; tee -q -o arrays.log select -list w:$mem2reg_* m:*";
        let script = format!("{read}; hierarchy -check -top {top}; {list}; {}", PASSES.join("; "));
        ["-q", "-e", CONFLICT, "-p", &script].map(String::from)
    };
    let files = [sources.include_options(), sources.names()].concat().join(" ");
    sources.submit(YOSYS, &scratch, &arguments(&files))?;
    let (log, used) = (scratch.read("text.log")?, scratch.read("modules.log")?);
    if let Some(why) = blocks::hierarchical_name(&log, &used) {
        return Err(Stop::Undecided(why));
    }
    let doubt = blocks::doubt(&log, &used);
    let list = scratch.read("arrays.log")?;
    let names = arrays::names(&list);
    if !names.is_empty() {
        scratch.write("guarded.v", arrays::guard(&preprocessed(&log), &names))?;
        let second = YOSYS.attempt(scratch.path(), arguments("-nopp guarded.v"))?;
        if !second.success {
            let (names, why) = (Vec::from_iter(names).join(", "), excerpt(&second.log));
            return Err(Stop::Undecided(format!(
                "it cannot be shown that each index lies within its array ({names}):\n{why}"
            )));
        }
    }
    Ok(Module { doubt, ..parse(&scratch, top)? })
}
