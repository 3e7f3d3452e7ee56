//! A netlist as plain text, for tests.

use std::fmt;

use super::{Gate, Net, Netlist, any_source};

impl Netlist {
    fn net_name(&self, net: Net) -> String {
        let name = match self.gate(net.node()) {
            Gate::Zero => return u8::from(net.is_inverted()).to_string(),
            Gate::Input { port, bit } => format!("{}[{bit}]", self.inputs[port as usize].name),
            Gate::Reset => "reset".into(),
            Gate::Flop { register, bit } => {
                format!("{}[{bit}]", self.registers[register as usize].name)
            }
            Gate::Read { memory, bit } => format!("{}[{bit}]", self.memories[memory as usize].name),
            Gate::Result { instance, bit } => {
                format!("{}[{bit}]", self.instances[instance as usize].name)
            }
            Gate::Xor(..) | Gate::And(..) | Gate::Mux { .. } | Gate::Lut(_) => {
                format!("n{}", net.index())
            }
        };
        if net.is_inverted() { format!("~{name}") } else { name }
    }

    fn net_names(&self, nets: &[Net]) -> String {
        nets.iter().map(|&net| self.net_name(net)).collect::<Vec<_>>().join(" ")
    }
}

impl fmt::Display for Netlist {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |net: Net| self.net_name(net);
        for port in &self.inputs {
            writeln!(f, "input {} {}", port.name, port.bits.len())?;
        }
        for (node, gate) in self.gates() {
            let value = match gate {
                Gate::Xor(a, b) => format!("{} ^ {}", name(a), name(b)),
                Gate::And(a, b) => format!("{} & {}", name(a), name(b)),
                Gate::Mux { select, one, zero } => {
                    format!("{} ? {} : {}", name(select), name(one), name(zero))
                }
                Gate::Lut(lut) => format!("{:#x} of {}", lut.table, self.net_names(lut.inputs())),
                any_source!() => continue,
            };
            writeln!(f, "n{} = {value}", node.index())?;
        }
        for register in &self.registers {
            let (enable, clear) = (name(register.enable), name(register.clear));
            let d = self.net_names(&register.d);
            writeln!(f, "register {} enable {enable} clear {clear} = {d}", register.name)?;
        }
        for memory in &self.memories {
            let pins = self.net_names(&memory.pins());
            writeln!(f, "memory {} {} = {pins}", memory.name, memory.words)?;
        }
        for port in &self.outputs {
            writeln!(f, "output {} = {}", port.name, self.net_names(&port.bits))?;
        }
        Ok(())
    }
}
