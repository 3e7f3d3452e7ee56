//! The gates of a small encoder and decoder, for the page's script to run.

use serde_json::{Value, json};

use crate::algebra::Symbol;
use crate::code::BlockCode;
use crate::cores::Part;
use crate::netlist::{Gate, Net, Netlist, Port};

/// More bits than these are no longer clicked one by one, and more gates bloat the page.
const MAX_BITS: usize = 80;
const MAX_GATES: usize = 20_000;

/// The JSON that `sheet.js` calls `Bench`.
#[derive(Clone, Debug)]
pub(crate) struct Live(pub(super) String);

/// Twice its node, and one more where it is inverted.
fn literal(net: Net) -> usize {
    2 * net.index() + usize::from(net.is_inverted())
}

fn ports(ports: &[Port]) -> Value {
    let literals = |port: &Port| port.bits.iter().copied().map(literal).collect::<Value>();
    ports.iter().map(|port| (&port.name, literals(port))).collect()
}

fn circuit(netlist: &Netlist) -> Option<Value> {
    let gates = netlist.gates().filter_map(|(node, gate)| {
        let table: u64 = match gate {
            Gate::Xor(..) => 0b0110,
            Gate::And(..) => 0b1000,
            Gate::Mux { .. } => 0b1101_1000,
            Gate::Lut(lut) => lut.table,
            Gate::Zero
            | Gate::Input { .. }
            | Gate::Reset
            | Gate::Flop { .. }
            | Gate::Read { .. }
            | Gate::Result { .. } => return None,
        };
        let operands: Vec<usize> = gate.operands().map(literal).collect();
        let table: String =
            (0..1 << operands.len()).map(|row| (table >> row & 1).to_string()).collect();
        Some(json!([table, node.index(), operands]))
    });
    let flops = netlist.registers.iter().flat_map(|register| register.q.iter().zip(&register.d));
    (netlist.memories.is_empty() && netlist.gate_count() <= MAX_GATES).then(|| {
        json!({
            "nodes": netlist.node_count(),
            "inputs": ports(&netlist.inputs),
            "outputs": ports(&netlist.outputs),
            "gates": gates.collect::<Vec<_>>(),
            "flops": flops.map(|(q, &d)| [q.index(), literal(d)]).collect::<Vec<_>>(),
        })
    })
}

impl Live {
    pub fn suits(code: &BlockCode) -> bool {
        code.n() * code.field.symbol_bits() <= MAX_BITS && code.address.is_none()
    }

    pub fn new(code: &BlockCode, encoder: &Part, decoder: &Part) -> Option<Self> {
        let checks = if code.is_systematic() { &code.check_positions[..] } else { &[] };
        let field = &code.field;
        let basis = (0..field.degree() as u32).map(|digit| field.characteristic().pow(digit));
        let times_root = basis.map(|element| field.mul(element as Symbol, field.root()));
        let bench = json!({
            "k": code.k(),
            "checks": checks,
            "base": code.field.characteristic(),
            "digits": code.field.degree(),
            "bits": code.field.symbol_bits(),
            "timesRoot": times_root.collect::<Vec<_>>(),
            "latency": encoder.latency.max(decoder.latency),
            "encoder": circuit(&encoder.module.netlist)?,
            "decoder": circuit(&decoder.module.netlist)?,
        });
        Some(Self(bench.to_string()))
    }
}
