//! The text and the monitor as one circuit. It can do all that the text can, and more: a register
//! powers up with any value, an X is any value, and so is what a large RAM reads, but for one word.

use super::system::System;
use crate::check::Interface;
use crate::check::monitor::{ADDRESS, Properties, REGISTER, STORED};
use crate::hdl::{Bit, Builder, Signal, Word, inline};
use crate::tool::yosys_json::{self, Cell, Module};
use crate::verify::proof::cells::Part;
use crate::verify::proof::stop::Outcome;
use crate::verify::proof::ternary::Trit;
use crate::verify::proof::wiring::{Wires, Wiring, not_understood};

/// A RAM of up to so many bits is kept whole.
const SMALL_RAM: usize = 160;

fn anything(width: usize) -> Word {
    Word::input("anything", width, "")
}

fn resolved(bits: impl IntoIterator<Item = Trit>) -> Word {
    let resolve = |Trit { value, unknown }| match unknown {
        Bit::ZERO => value,
        _ => value ^ (unknown & anything(1).bit(0)),
    };
    bits.into_iter().map(resolve).collect()
}

/// The words of a RAM that are kept, each with its address.
struct Kept<'a> {
    cell: &'a Cell,
    words: Vec<(Word, Word)>,
    is_watched: bool,
}

impl<'a> Kept<'a> {
    /// `asked` is the address that the monitor watches in it, which is empty for all.
    fn new(cell: &'a Cell, asked: Option<Word>) -> Self {
        let watched = asked.filter(|address| !address.is_empty());
        let [size, first, width] = ["SIZE", "OFFSET", "WIDTH"].map(|name| cell.number(name));
        let all = (first..first + size)
            .filter(|_| size * width <= SMALL_RAM * if asked.is_some() { 64 } else { 1 })
            .map(Word::from);
        let addresses = watched.map_or_else(|| all.collect(), |address| vec![address]);
        let words = addresses.into_iter().map(|it| (it, Word::data_register("word", width)));
        Self { cell, words: words.collect(), is_watched: watched.is_some() }
    }

    fn names(&self, kept: Word, address: Word) -> Bit {
        let [size, first] = ["SIZE", "OFFSET"].map(|name| self.cell.number(name));
        address.equals(kept) & !kept.less_than(first) & kept.less_than(first + size)
    }

    fn read(&self, address: Word, other: Word) -> Word {
        self.words.iter().fold(other, |rest, &(at, word)| self.names(at, address).mux(word, rest))
    }

    fn write(&self, wires: &Wires) {
        let ports = |pin: &str| {
            let word = resolved(self.cell.bits(pin).iter().map(|&bit| wires.get(bit)));
            Vec::from_iter(word.lanes(word.width() / self.cell.number("WR_PORTS")))
        };
        let [addresses, data, enables] = ["WR_ADDR", "WR_DATA", "WR_EN"].map(ports);
        for &(at, word) in &self.words {
            let mut next = word;
            for ((&address, &data), &enable) in addresses.iter().zip(&data).zip(&enables) {
                let bits = (enable & self.names(at, address)).bits().zip(data).zip(next);
                next = bits.map(|((writes, new), old)| writes.mux(new, old)).collect();
            }
            // A reset picks another word to watch.
            word.drive((Bit::in_reset() & self.is_watched).mux(anything(word.width()), next));
        }
    }
}

pub(super) fn product(
    module: &Module,
    interface: &Interface,
    properties: &Properties,
) -> Outcome<System> {
    let (wiring, monitor, builder) =
        (Wiring::of(module, interface)?, &properties.netlist, Builder::new());
    let reset = Bit::in_reset() ^ interface.reset.is_some_and(|kind| !kind.is_active_high());
    let inputs = Word::input("inputs", interface.input_bits() - 1, "").append(reset);
    let state = Word::data_register("text", wiring.flops.len());
    let address = monitor.outputs.iter().find(|port| port.name == "watched");
    let watched = Word::wire("watched", address.map_or(0, |port| port.bits.len()));
    let stored = |cell: &Cell| {
        format!("{STORED}{}", cell.text("MEMID").rsplit(['\\', '.']).next().unwrap_or_default())
    };
    let keep = |&cell| Kept::new(cell, monitor.input(&stored(cell)).map(|_| watched));
    let rams = Vec::from_iter(wiring.rams.iter().map(keep));

    let (mut wires, mut data) = (Wires::with_tables(), Word::EMPTY);
    wires.open(&wiring, inputs, state.bits().map(Trit::known));
    let mut read = |part: &Part, operands: &[Vec<Trit>]| {
        let ram = rams.iter().find(|ram| std::ptr::eq(ram.cell, part.cell))?;
        let other = anything(part.outputs.len());
        data = data.append(if ram.is_watched { other.append(ram.words[0].1) } else { Word::EMPTY });
        let word = ram.read(resolved(operands[0].iter().copied()), other);
        Some(word.bits().map(Trit::known).collect())
    };
    wires.evaluate(&wiring.parts, &mut read).map_err(not_understood)?;
    state.drive(resolved(wires.next(&wiring)));
    rams.iter().for_each(|ram| ram.write(&wires));

    let of_text = |bits: &[yosys_json::Bit]| resolved(bits.iter().map(|&bit| wires.get(bit)));
    // What someone's own text lacks is anything too, and no invariant of it will hold.
    let taps = Vec::from_iter(monitor.inputs.iter().map(|port| {
        let (name, width) = (&port.name[..], port.bits.len());
        let found =
            match (name.strip_prefix(REGISTER), rams.iter().find(|it| stored(it.cell) == name)) {
                (Some(register), _) => of_text(module.named(register)),
                (_, Some(ram)) => ram.words.iter().map(|word| word.1).collect(),
                _ if name == ADDRESS => Word::EMPTY,
                _ => of_text(module.bits(name)),
            };
        (name, if found.width() == width { found } else { anything(width) })
    }));
    let outputs = inline("monitor_", monitor, &taps);
    watched.drive(outputs.word("watched"));
    for port in monitor.outputs.iter().filter(|port| port.name != "data") {
        outputs.word(&port.name).output(&port.name, "");
    }
    data.append(outputs.word("data")).output("data", "");
    let port = |name: &str| of_text(module.bits(name)).any();
    (!port("s_axis_tvalid") | port("s_axis_tready")).output("is_taken", "");
    Ok(System::new(&builder.finish()?, properties.claims.len()))
}
