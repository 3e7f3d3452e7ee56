//! Random netlists with every kind of gate, register and memory, and awkward names.

use fastrand::Rng;

use crate::hdl::{Bit, Builder, Ram, Signal, Submodule, Word, rom, section, when};
use crate::netlist::Module;
use crate::options::Reset;

const SECTIONS: [&str; 4] = ["glue", "syndrome", "next", "Key equation"];
const PART: Submodule<2, 2> = Submodule {
    name: "part",
    comment: "*/ synthesis translate_off",
    inputs: [("wide", "`define X"), ("lone", "")],
    outputs: [("sum", ""), ("flag", "")],
};

struct Maker {
    rng: Rng,
    pool: Vec<Bit>,
}

impl Maker {
    /// Prefers young bits, so that many gates have a single reader.
    fn bit(&mut self) -> Bit {
        let reach = if self.rng.bool() { 4.min(self.pool.len()) } else { self.pool.len() };
        self.pool[self.pool.len() - 1 - self.rng.usize(..reach)] ^ self.rng.bool()
    }

    fn word(&mut self, width: usize) -> Word {
        (0..width).map(|_| self.bit()).collect()
    }

    fn wander(&mut self) {
        section(SECTIONS[self.rng.usize(..SECTIONS.len())], "synthesis translate_off");
    }

    fn gates(&mut self, count: usize, has_operators: bool) {
        for _ in 0..count {
            if self.rng.usize(..20) == 0 {
                self.wander();
            }
            let (a, b, c) = (self.bit(), self.bit(), self.bit());
            let gate: Word = match self.rng.usize(..100) {
                0 if has_operators => (self.word(5) + self.word(3)).named("total"),
                1 if has_operators => self.word(6) - 9,
                2 if has_operators => self.word(5).less_than(self.word(6)).into(),
                3 => (a ^ b).named("wire").into(),
                ..40 => (a ^ b).into(),
                40..80 => (a & b).into(),
                _ => a.mux(b, c).into(),
            };
            self.pool.extend(gate.bits().filter(|bit| !bit.is_constant()));
        }
    }

    /// State without a reset feeds no loop, so that its unknown start washes out.
    fn state(&mut self, gates: usize, has_parts: bool) {
        let mut registers = Vec::new();
        for (name, width) in [("signal", 1), ("reg", 5), ("top", 3), ("unused", 70), ("Reg", 2)] {
            self.wander();
            registers
                .push(Word::register_from(name, (0..width).map(|_| self.rng.bool()).collect()));
        }
        self.pool.extend(Word::concat(registers.clone()));
        if has_parts {
            let uses = [
                [registers[1], registers[0]],
                [self.word(5), self.word(1)],
                [Word::from(21), registers[2].slice(2..)],
            ];
            let body = |[wide, lone]: [Word; 2]| {
                Ok([wide + wide.registered("earlier"), lone ^ wide.top()])
            };
            self.pool.extend(Word::concat(
                when(self.pool[1], || PART.instances(&uses, body)).unwrap().concat(),
            ));
        }
        self.gates(gates, true);
        Word::from_iter([!Bit::in_reset() & self.bit(), Bit::in_reset()]).output("ready", "");
        registers.extend(["buffer", "held"].map(|name| Word::data_register(name, 3)));
        let inputs = Word::from_iter(self.pool[..8].to_vec());
        for (index, register) in registers.iter().enumerate() {
            register.drive_when(!inputs.bit(index) | (index % 3 == 0), self.word(register.width()));
            register.clear_when(self.bit() & (index % 2 == 1));
        }
        self.wander();
        let table = Ram::new("table", 4, 4);
        when(inputs.bit(5), || table.write(inputs.slice(..2), self.word(4)));
        let read = when(inputs.bit(6), || table.read(inputs.slice(2..4)));
        let (values, address) = ((0..6).map(|_| self.rng.u64(..32)).collect(), self.word(3));
        let looked_up = when(!inputs.bit(7), || rom("inverse", values, 5, address));
        Word::concat([registers[5], registers[6], read, looked_up.slice(1..)]).output("late", "");
    }
}

/// A module named `top`; `reset` makes it clocked. An even seed gives it operators and instances.
pub(in crate::emit) fn module(seed: u64, gates: usize, reset: Option<Reset>) -> Module {
    let (module, is_even) = (Builder::new(), seed.is_multiple_of(2));
    let (data, select) = (
        Word::input("data_in", 12, &"Too long for its line. ".repeat(5)),
        Bit::input("en", "*/ a\nb"),
    );
    let pool = data.append(select).append(Word::input("narrow", 1, "")).bits().collect();
    Word::input("idle", 2, "");
    let mut maker = Maker { rng: Rng::with_seed(seed), pool };
    maker.gates(gates / 2, is_even);
    match reset {
        Some(_) => maker.state(gates / 2, is_even),
        None => maker.gates(gates / 2, is_even),
    }
    let word = maker.word(gates / 8);
    let odd_bits = Word::from_iter([Bit::ONE, Bit::ZERO, Bit::ONE, word.bit(0), !word.bit(0)]);
    // Bits that are alike, and so are written as one operation on words.
    let [a, b, c] = [0, 1, 2].map(|lane| data.lane(lane, 4));
    let parts = [
        word,
        odd_bits,
        data.slice(2..6),
        data.slice(..2),
        !data.slice(3..7),
        select.mux(a ^ c, !c),
        a | !b,
    ];
    Word::concat(parts).output("syndrome", "");
    maker.bit().output("corrected", "");
    maker.word(1).output("lone", "");
    let hostile = "a */ b /* synopsys translate_off */ `define X\nendmodule \u{202e} <&\"> ??/";
    let header = vec![
        ("Command".into(), format!("{hostile} {} \\", "verilator lint_off ".repeat(12))),
        (String::new(), format!("synthesis translate_off {}", "1".repeat(300))),
    ];
    let netlist = module.finish().unwrap();
    Module {
        name: "top".into(),
        header,
        reset: reset.unwrap_or_default(),
        axi_names: false,
        netlist,
    }
}
