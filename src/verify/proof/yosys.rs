//! Has Yosys read a text into cells, with no pass that could give an X a value of its choosing.

use super::stop::{Outcome, Stop};
use super::{arrays, blocks};
use crate::check::Interface;
use crate::check::interface::Declared;
use crate::error::Error;
use crate::options::Format;
use crate::progress::Task;
use crate::tool::yosys_json::{Module, Port};
use crate::tool::{YOSYS, excerpt};
use crate::verify::files::Sources;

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

/// The text as it is after its macros and includes, from the log of `read_verilog -ppdump`.
fn preprocessed(log: &str) -> String {
    let dumps = log.split("-- Verilog code after preprocessor --").skip(1);
    dumps.filter_map(|dump| dump.split("-- END OF DUMP --").next()).collect()
}

/// Gives the cells, and any reason why a simulator may run the text otherwise.
pub(super) fn read(
    sources: &Sources,
    top: &str,
    interface: &Interface,
) -> Outcome<(Module, Option<String>)> {
    let _task = Task::named("reading the text");
    let scratch = sources.stage()?;
    let dialect = if sources.language == Format::Verilog { "" } else { "-sv" };
    let tree = if sources.is_generated() { "" } else { "-dump_ast1" };
    let script = |files: &str| {
        let read = format!("tee -q -o text.log read_verilog -ppdump {tree} {dialect} {files}");
        let list = "tee -q -o modules.log ls; tee -q -o arrays.log select -list w:$mem2reg_* m:*";
        format!("{read}; hierarchy -check -top {top}; {list}; {}", PASSES.join("; "))
    };
    let first = script(&sources.verilog_arguments());
    sources.submit(YOSYS, &scratch, &["-q", "-e", CONFLICT, "-p", &first])?;
    let (log, used) = (scratch.read("text.log")?, scratch.read("modules.log")?);
    if let Some(why) = blocks::hierarchical_name(&log, &used) {
        return Err(Stop::Undecided(why));
    }
    let list = scratch.read("arrays.log")?;
    let names = arrays::names(&list);
    // hdlgen's own indices are as wide as their arrays need.
    if !names.is_empty() && !sources.is_generated() {
        scratch.write("guarded.v", arrays::guard(&preprocessed(&log), &names))?;
        let arguments = ["-q", "-e", CONFLICT, "-p", &script("-nopp guarded.v")];
        let second = YOSYS.attempt(scratch.path(), &arguments)?;
        if !second.success {
            let (names, why) = (Vec::from_iter(names).join(", "), excerpt(&second.log));
            return Err(Stop::Undecided(format!(
                "it cannot be shown that each index lies within its array ({names}):\n{why}"
            )));
        }
    }
    let mut module = Module::parse(&scratch.read("gates.json")?, top)
        .map_err(|cause| Error::tool(format!("cannot read the netlist that yosys wrote: {cause}")))?
        .ok_or_else(|| Error::tool(format!("yosys wrote no module {top}")))?;
    module.cells.retain(|_, cell| !REMARKS.contains(&&*cell.kind));
    module.ports.sort_by(|a, b| a.0.cmp(&b.0));
    let declared =
        |(name, port): &(String, Port)| Declared::new(name, &port.direction, port.bits.len());
    interface.check(top, &module.ports.iter().map(declared).collect::<Vec<_>>())?;
    Ok((module, blocks::doubt(&log, &used)))
}
