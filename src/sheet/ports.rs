//! A module's ports: their table, and an instantiation.

use crate::check::interface::CLOCK;
use crate::netlist::{self, Module};
use crate::options::Reset;

pub(super) struct Port {
    pub name: String,
    pub direction: &'static str,
    pub width: usize,
    pub meaning: &'static str,
}

/// What a name means in every core that has it. The header says the rest.
fn meaning(name: &str) -> &'static str {
    match name {
        "en" => "While low, the core does not advance",
        "valid_in" => "The inputs carry a word",
        "valid_out" => "The outputs answer a word",
        "start" => "With valid_in: begin anew at this word",
        "data_in" => "The data that goes in",
        "data_out" => "The data that comes out",
        "code_in" => "The received word",
        "code_out" => "The codeword",
        "inject" => "Added to the codeword, to test a decoder",
        "syndrome" => "H times the received word",
        "corrected" => "The word was damaged, and within reach of a codeword",
        "uncorrectable" => "The word is within reach of no codeword",
        "error_out" => "The errors that were found",
        "error_count" => "How many symbols were corrected",
        "error_position" => "The position of the corrected symbol, from 0",
        "invalid" => "With m_axis_tlast: the message does not fit the code",
        "locked" => "The checker has found the pattern",
        "keep" => "A bit for each byte of data_in that is in use",
        "crc_in" => "The register before the word",
        "crc_out" => "The CRC after the word",
        "crc_ok" => "The message so far ends with its own CRC",
        "ready" => "Requests count only while it is high",
        "write_en" => "Stores data_in at write_addr",
        "write_addr" => "The word to write",
        "write_strobe" => "A bit for each byte to write",
        "read_en" => "Reads the word at read_addr",
        "read_addr" => "The word to read",
        "scrub_en" => "Lets the scrubber use idle clocks",
        "scrub_addr" => "The word that the scrubber is at",
        "scrub_corrected" => "The scrubber has mended that word",
        "scrub_uncorrectable" => "The scrubber cannot mend that word",
        "s_axis_tdata" => "The beat that goes in",
        "m_axis_tdata" => "The beat that comes out",
        "s_axis_tvalid" => "The source offers a beat",
        "m_axis_tvalid" => "The core offers a beat",
        "s_axis_tready" => "The core takes the beat",
        "m_axis_tready" => "The sink takes the beat",
        "s_axis_tlast" | "m_axis_tlast" => "The last beat of a block or packet",
        "s_axis_tkeep" | "m_axis_tkeep" => "A bit for each byte in use",
        "s_axis_tuser" | "m_axis_tuser" => "Side information that travels with the beat",
        _ => "",
    }
}

pub(super) fn list(module: &Module) -> Vec<Port> {
    let netlist = &module.netlist;
    let reset = match module.reset {
        Reset::SyncHigh => "Reset, active high, sampled at the clock",
        Reset::SyncLow => "Reset, active low, sampled at the clock",
        Reset::AsyncLow => "Reset, active low, asynchronous",
    };
    let clocking =
        [(CLOCK, "The clock; its rising edge counts"), (module.reset.port_name(), reset)];
    let clocking = (clocking.into_iter().filter(|_| netlist.is_clocked()))
        .map(|(name, meaning)| Port { name: name.into(), direction: "in", width: 1, meaning });
    let port = |direction| {
        move |netlist::Port { name, bits, .. }: &netlist::Port| Port {
            name: name.clone(),
            direction,
            width: bits.len(),
            meaning: meaning(name),
        }
    };
    let (inputs, outputs) = (netlist.inputs.iter(), netlist.outputs.iter());
    clocking.chain(inputs.map(port("in"))).chain(outputs.map(port("out"))).collect()
}

/// Verilog that connects each port to a signal of its name.
pub(super) fn instantiation(module: &str, ports: &[Port]) -> String {
    let longest = ports.iter().map(|port| port.name.len()).max().unwrap_or(0);
    let line = |(index, Port { name, direction, width, .. }): (usize, &Port)| {
        let signal = format!("({name}){}", if index + 1 < ports.len() { "," } else { "" });
        let range = if *width > 1 { format!("[{}:0]", width - 1) } else { String::new() };
        let line = format!("  .{name:longest$} {signal:0$} // {direction:3} {range}", longest + 3);
        format!("{}\n", line.trim_end())
    };
    format!("{module} u_{module} (\n{});", ports.iter().enumerate().map(line).collect::<String>())
}
