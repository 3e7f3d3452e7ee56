//! Random netlists with every kind of gate, register and memory, and awkward names.

use fastrand::Rng;

use crate::netlist::{Builder, Module, Net, WritePort};
use crate::options::Reset;

const SECTIONS: [&str; 4] = ["glue", "syndrome", "next", "Key equation"];

struct Maker {
    builder: Builder,
    rng: Rng,
    pool: Vec<Net>,
}

impl Maker {
    /// Prefers young nets, so that many gates have a single reader.
    fn net(&mut self) -> Net {
        let reach = if self.rng.bool() { 4.min(self.pool.len()) } else { self.pool.len() };
        self.pool[self.pool.len() - 1 - self.rng.usize(..reach)].invert_if(self.rng.bool())
    }

    fn word(&mut self, width: usize) -> Vec<Net> {
        (0..width).map(|_| self.net()).collect()
    }

    fn wander(&mut self) {
        self.builder.section(SECTIONS[self.rng.usize(..SECTIONS.len())], "synthesis translate_off");
    }

    fn gates(&mut self, count: usize) {
        for _ in 0..count {
            if self.rng.usize(..20) == 0 {
                self.wander();
            }
            let (a, b, c) = (self.net(), self.net(), self.net());
            let gate = match self.rng.usize(..5) {
                0 | 1 => self.builder.xor(a, b),
                2 | 3 => self.builder.and(a, b),
                _ => self.builder.mux(a, b, c),
            };
            self.pool.extend((!gate.is_constant()).then_some(gate));
        }
    }

    /// State without a reset feeds no loop, so that its unknown start washes out.
    fn state(&mut self, gates: usize) {
        let mut registers = Vec::new();
        for (name, width) in [("signal", 1), ("reg", 5), ("top", 3), ("unused", 70), ("Reg", 2)] {
            self.wander();
            let initial: Vec<bool> = (0..width).map(|_| self.rng.bool()).collect();
            registers.push(self.builder.register_with(name, &initial, true));
        }
        self.pool.extend(registers.iter().flat_map(|register| &register.q));
        self.gates(gates);
        let (reset, other) = (self.builder.in_reset(), self.net());
        let ready = self.builder.and(!reset, other);
        self.builder.output("ready", &[ready, reset]);
        registers.extend(["buffer", "held"].map(|name| self.builder.data_register(name, 3)));
        let inputs = self.pool[..8].to_vec();
        for (index, register) in registers.iter().enumerate() {
            let d = self.word(register.q.len());
            self.builder.drive(
                register,
                &d,
                if index % 3 == 0 { Net::ONE } else { !inputs[index] },
            );
            if index % 2 == 1 {
                let clear = self.net();
                self.builder.clear_when(register, clear);
            }
        }
        self.wander();
        let (data, address) = (self.word(4), inputs[..2].to_vec());
        let write = WritePort { enable: inputs[5], address, data, collision_free: false };
        let read = self.builder.ram("table", 4, write, &inputs[2..4], inputs[6]);
        let (values, address) = ((0..6).map(|_| self.rng.u64(..32)).collect(), self.word(3));
        let looked_up = self.builder.rom("inverse", values, 5, &address, !inputs[7]);
        let late = [&registers[5].q[..], &registers[6].q, &read, &looked_up[1..]].concat();
        self.builder.output("late", &late);
    }
}

/// A module named `top`; `reset` makes it clocked.
pub(in crate::emit) fn module(seed: u64, gates: usize, reset: Option<Reset>) -> Module {
    let mut builder = Builder::new();
    let mut pool = builder.input("data_in", 12);
    pool.push(builder.input_bit("en"));
    pool.extend(builder.input("narrow", 1));
    builder.input("idle", 2);
    let mut maker = Maker { builder, rng: Rng::with_seed(seed), pool };
    maker.gates(gates / 2);
    match reset {
        Some(_) => maker.state(gates / 2),
        None => maker.gates(gates / 2),
    }
    let mut word = maker.word(gates / 8);
    word.extend([Net::ONE, Net::ZERO, Net::ONE, word[0], !word[0]]);
    word.extend(maker.pool[2..6].iter().chain(&maker.pool[..2]));
    word.extend(maker.pool[3..7].iter().map(|&net| !net));
    // Bits that are alike, and so are written as one operation on words.
    let (mut chosen, mut masked) = (Vec::new(), Vec::new());
    for bit in 0..4 {
        let [a, b, c] = [0, 4, 8].map(|low| maker.pool[low + bit]);
        let (sum, both) = (maker.builder.xor(a, c), maker.builder.and(!a, b));
        chosen.push(maker.builder.mux(maker.pool[12], sum, !c));
        masked.push(!both);
    }
    word.extend([chosen, masked].concat());
    let (flag, lone) = (maker.net(), maker.word(1));
    maker.builder.output("syndrome", &word);
    maker.builder.output_bit("corrected", flag);
    maker.builder.output("lone", &lone);
    let hostile = "a */ b /* synopsys translate_off */ `define X\nendmodule \u{202e} <&\"> ??/";
    let header = vec![
        ("Command".into(), format!("{hostile} {} \\", "verilator lint_off ".repeat(12))),
        (String::new(), format!("synthesis translate_off {}", "1".repeat(300))),
    ];
    let netlist = maker.builder.finish();
    Module { name: "top".into(), header, reset: reset.unwrap_or_default(), netlist }
}
