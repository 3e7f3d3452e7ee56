//! A module's ports: their table, and an instantiation.

use crate::netlist::Module;

pub(super) struct Port {
    pub name: String,
    pub direction: &'static str,
    pub width: usize,
    pub meaning: String,
}

pub(super) fn list(module: &Module) -> Vec<Port> {
    let netlist = &module.netlist;
    let mut ports = Vec::new();
    let mut add = |name: &str, direction, width, meaning: &str| {
        ports.push(Port { name: name.into(), direction, width, meaning: meaning.into() });
    };
    if netlist.is_clocked() {
        add(module.clocking()[0], "in", 1, "Clock; the rising edge counts");
        add(module.clocking()[1], "in", 1, module.reset.describe());
    }
    for (direction, side) in [("in", &netlist.inputs), ("out", &netlist.outputs)] {
        side.iter().for_each(|port| add(&port.name, direction, port.bits.len(), &port.comment));
    }
    ports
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
