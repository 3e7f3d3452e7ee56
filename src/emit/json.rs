//! The netlist in the cells and the JSON format of Yosys. Each cell takes one line.

use rustc_hash::FxHashMap;
use serde_json::{Map, Value, json};

use super::names::{Names, stem};
use super::text;
use crate::netlist::{
    Cell, Gate, Instance, Memory, MemoryContents, Module, Net, Register, any_source,
};
use crate::options::Reset;

/// Yosys numbers bits from 2. The nodes follow the clock and the reset.
const CLOCK: usize = 2;
const RESET: usize = 3;
const FIRST_NODE: usize = 4;

pub(super) fn render(modules: &[Module]) -> String {
    let entries: Vec<String> =
        modules.iter().map(|module| entry(module, Names::new(modules))).collect();
    format!(
        "{{\n  \"creator\": \"hdlgen\",\n  \"modules\": {{\n{}\n  }}\n}}\n",
        entries.join(",\n")
    )
}

fn member(name: &str, value: &Value) -> String {
    format!("        {}: {value}", json!(name))
}

fn entry(module: &Module, mut names: Names) -> String {
    let netlist = &*module.netlist.without_modules();
    let mut cells = Cells {
        lines: Vec::new(),
        inverters: FxHashMap::default(),
        next_bit: FIRST_NODE + netlist.node_count(),
    };
    let mut ports = Vec::new();
    if netlist.is_clocked() {
        ports.push((module.clocking()[0], "input", json!([CLOCK])));
        ports.push((module.clocking()[1], "input", json!([RESET])));
    }
    for (direction, list) in [("input", &netlist.inputs), ("output", &netlist.outputs)] {
        ports.extend(list.iter().map(|port| (&port.name[..], direction, cells.bits(&port.bits))));
    }
    let (mut port_lines, mut net_lines) = (Vec::new(), Vec::new());
    let named = |name: &str, bits: Value| member(name, &json!({ "hide_name": 0, "bits": bits }));
    for (name, direction, bits) in ports {
        names.reserve(name);
        port_lines.push(member(name, &json!({ "direction": direction, "bits": bits })));
        net_lines.push(named(name, bits));
    }
    if let Some(net) = netlist.reset {
        // `$_BUF_` is no cell that Yosys's `write_verilog` knows.
        let (kind, parameters) = match module.reset.is_active_high() {
            true => ("$pos", json!({ "A_SIGNED": 0, "A_WIDTH": 1, "Y_WIDTH": 1 })),
            false => ("$_NOT_", json!({})),
        };
        cells.add(kind, parameters, json!({ "A": [RESET], "Y": [FIRST_NODE + net.index()] }));
    }
    for (node, gate) in netlist.gates() {
        cells.gate(gate, Net::of(node));
    }
    for register in &netlist.registers {
        net_lines.push(named(&names.fresh(&stem(&register.name)), cells.bits(&register.q)));
        cells.register(register, module.reset);
    }
    for memory in &netlist.memories {
        cells.memory(memory, &names.fresh(&stem(&memory.name)));
    }
    netlist.instances.iter().for_each(|instance| cells.operator(instance));
    // A final space keeps Yosys from taking a text of zeros and ones for a number.
    let attribute = |(label, text): &(String, String)| {
        let space = if text.chars().all(|c| "01xz".contains(c)) { " " } else { "" };
        let name = names.fresh(&format!("hdlgen_{}", stem(label)));
        member(&name, &json!(text::escape(text) + space))
    };
    let attributes = module.header.iter().map(attribute).collect();
    let groups = [
        ("attributes", attributes),
        ("ports", port_lines),
        ("cells", cells.lines),
        ("netnames", net_lines),
    ];
    let groups =
        groups.map(|(key, lines)| format!("      \"{key}\": {{\n{}\n      }}", lines.join(",\n")));
    format!("    {}: {{\n{}\n    }}", json!(module.name), groups.join(",\n"))
}

struct Cells {
    lines: Vec<String>,
    /// The bit that carries each inverted net.
    inverters: FxHashMap<Net, usize>,
    next_bit: usize,
}

impl Cells {
    fn add(&mut self, kind: &str, parameters: Value, connections: Value) {
        let direction =
            |port: &str| if ["Y", "Q", "RD_DATA"].contains(&port) { "output" } else { "input" };
        let ports = connections.as_object().into_iter().flat_map(Map::keys);
        let directions: Map<_, _> =
            ports.map(|port| (port.clone(), direction(port).into())).collect();
        let cell = json!({
            "hide_name": 1, "type": kind, "parameters": parameters,
            "port_directions": directions, "connections": connections,
        });
        self.lines.push(member(&format!("${}", self.lines.len() + 1), &cell));
    }

    fn fresh_bits(&mut self, count: usize) -> Vec<usize> {
        self.next_bit += count;
        (self.next_bit - count..self.next_bit).collect()
    }

    fn bit(&mut self, net: Net) -> Value {
        let plain = FIRST_NODE + net.index();
        match net {
            Net::ZERO => json!("0"),
            Net::ONE => json!("1"),
            _ if !net.is_inverted() => json!(plain),
            _ if self.inverters.contains_key(&net) => json!(self.inverters[&net]),
            _ => {
                let inverted = self.fresh_bits(1)[0];
                self.add("$_NOT_", json!({}), json!({ "A": [plain], "Y": [inverted] }));
                self.inverters.insert(net, inverted);
                json!(inverted)
            }
        }
    }

    fn bits(&mut self, nets: &[Net]) -> Value {
        nets.iter().map(|&net| self.bit(net)).collect()
    }

    fn gate(&mut self, gate: Gate, output: Net) {
        let (kind, pins) = match gate {
            Gate::Xor(a, b) => ("$_XOR_", vec![("A", a), ("B", b)]),
            Gate::And(a, b) => ("$_AND_", vec![("A", a), ("B", b)]),
            Gate::Mux { select, one, zero } => {
                ("$_MUX_", vec![("A", zero), ("B", one), ("S", select)])
            }
            Gate::Lut(_) => unreachable!("a mapped netlist is not written as JSON"),
            any_source!() => return,
        };
        let pins = pins.into_iter().chain([("Y", output)]);
        let connections = pins.map(|(pin, net)| (pin, self.bits(&[net]))).collect();
        self.add(kind, json!({}), connections);
    }

    fn operator(&mut self, instance: &Instance) {
        let Cell::Operator(operator) = instance.cell else {
            unreachable!("modules are put in line")
        };
        let ((a, b), y) = (instance.operands(), &instance.outputs);
        let parameters = json!({
            "A_SIGNED": 0, "B_SIGNED": 0, "A_WIDTH": a.len(), "B_WIDTH": b.len(), "Y_WIDTH": y.len(),
        });
        let connections = json!({ "A": self.bits(a), "B": self.bits(b), "Y": self.bits(y) });
        self.add(["$add", "$sub", "$lt"][operator as usize], parameters, connections);
    }

    fn register(&mut self, register: &Register, reset: Reset) {
        let width = register.q.len();
        let mut d = self.bits(&register.d);
        if register.clear != Net::ZERO {
            let initial = Net::constants(&register.initial);
            let cleared = json!(self.fresh_bits(width));
            let connections = json!({
                "A": d, "B": self.bits(&initial), "S": self.bits(&[register.clear]), "Y": cleared,
            });
            self.add("$mux", json!({ "WIDTH": width }), connections);
            d = cleared;
        }
        let mut parameters = json!({ "WIDTH": width, "CLK_POLARITY": "1", "EN_POLARITY": "1" });
        let mut connections = json!({
            "CLK": [CLOCK], "EN": self.bits(&[register.enable]), "D": d, "Q": self.bits(&register.q),
        });
        let (kind, pin, polarity) = match reset {
            _ if !register.resets => return self.add("$dffe", parameters, connections),
            Reset::SyncHigh => ("$sdffe", "SRST", "1"),
            Reset::SyncLow => ("$sdffe", "SRST", "0"),
            Reset::AsyncLow => ("$adffe", "ARST", "0"),
        };
        parameters[format!("{pin}_POLARITY")] = json!(polarity);
        parameters[format!("{pin}_VALUE")] = json!(text::binary(register.initial.iter().copied()));
        connections[pin] = json!([RESET]);
        self.add(kind, parameters, connections);
    }

    fn memory(&mut self, memory: &Memory, name: &str) {
        let width = memory.q.len();
        let (write, words, contents) = match &memory.contents {
            MemoryContents::Ram(write) => (Some(write), memory.words, "x".into()),
            // Addresses past the table's end read zero.
            MemoryContents::Rom(values) => {
                let words = memory.words.max(1 << memory.read_address.len());
                let bit = |at: usize| {
                    values.get(at / width).is_some_and(|word| word >> (at % width) & 1 == 1)
                };
                (None, words, text::binary((0..words * width).map(bit)))
            }
        };
        let address_width =
            memory.read_address.len().max(write.map_or(1, |write| write.address.len()));
        let (writes, unknown) = (usize::from(write.is_some()), "x".repeat(width));
        let collision_free = write.is_some_and(|write| write.collision_free);
        let parameters = json!({
            "MEMID": format!("\\{name}"), "SIZE": words, "OFFSET": 0, "ABITS": address_width,
            "WIDTH": width, "INIT": contents,
            "RD_PORTS": 1, "RD_CLK_ENABLE": "1", "RD_CLK_POLARITY": "1", "RD_TRANSPARENCY_MASK": "0",
            "RD_COLLISION_X_MASK": text::binary([collision_free].into_iter()), "RD_WIDE_CONTINUATION": "0",
            "RD_CE_OVER_SRST": "0", "RD_ARST_VALUE": unknown, "RD_SRST_VALUE": unknown,
            "RD_INIT_VALUE": unknown,
            "WR_PORTS": writes, "WR_CLK_ENABLE": "1", "WR_CLK_POLARITY": "1", "WR_PRIORITY_MASK": "0",
            "WR_WIDE_CONTINUATION": "0",
        });
        let enables = write.map_or(Vec::new(), |write| vec![write.enable; width]);
        let address = write.map_or(Vec::new(), |write| Net::resize(&write.address, address_width));
        let data = write.map_or(Vec::new(), |write| write.data.clone());
        let connections = json!({
            "RD_CLK": [CLOCK], "RD_EN": self.bits(&[memory.read_enable]), "RD_ARST": ["0"],
            "RD_SRST": ["0"], "RD_ADDR": self.bits(&Net::resize(&memory.read_address, address_width)),
            "RD_DATA": self.bits(&memory.q),
            "WR_CLK": vec![CLOCK; writes], "WR_EN": self.bits(&enables), "WR_ADDR": self.bits(&address),
            "WR_DATA": self.bits(&data),
        });
        self.add("$mem_v2", parameters, connections);
    }
}
