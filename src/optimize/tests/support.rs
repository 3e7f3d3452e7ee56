//! Small netlists, and random ones.

use fastrand::Rng;

use crate::hdl::{Bit, Builder, Ram, Signal, Word, built, section, when};
use crate::netlist::{Evaluator, Gate, Net, Netlist};
use crate::optimize::{Goal, Stages, measure, pipeline};
use crate::options::Target;

pub const TARGETS: [Target; 3] = [Target::Gates, Target::Lut4, Target::Lut6];

pub fn aimed_at(target: Target) -> Goal {
    Goal { target, ..Goal::default() }
}

/// With registers, and not optimised.
pub fn staged(netlist: &Netlist, target: Target, count: usize, register_inputs: bool) -> Netlist {
    let stages = Stages { count, register_inputs };
    pipeline::insert(netlist, target, stages, pipeline::Ending::Register).unwrap()
}

/// A combinational netlist from `x` to `y`.
pub fn logic<const X: usize, const Y: usize>(body: impl FnOnce([Bit; X]) -> [Bit; Y]) -> Netlist {
    let outputs = |x: Word| Word::from_iter(body(std::array::from_fn(|bit| x.bit(bit))));
    built(|| outputs(Word::input("x", X, "")).output("y", "")).unwrap()
}

/// Equal for netlists that have the same gates in the same order.
pub fn structure(netlist: &Netlist) -> (Vec<Gate>, Vec<Net>) {
    (netlist.gates().map(|(_, gate)| gate).collect(), netlist.roots().collect())
}

pub fn depth(netlist: &Netlist) -> u32 {
    measure(netlist, Target::Gates).depth
}

/// One tree of XORs for each row, which lists its columns.
pub fn map(columns: usize, rows: impl Iterator<Item = Vec<usize>>) -> Netlist {
    let sums = |x: Word| Word::from_iter(rows.map(|row| Bit::parity(x.select(&row, 1))));
    built(|| sums(Word::input("x", columns, "")).output("y", "")).unwrap()
}

pub fn random_map(seed: u64, rows: usize, columns: usize) -> Netlist {
    let mut random = Rng::with_seed(seed);
    map(columns, (0..rows).map(|_| (0..columns).filter(|_| random.bool()).collect()))
}

/// Gates of every kind, rich in XORs; if `clocked`, around registers and a RAM, and at times an adder.
pub fn random_netlist(seed: u64, clocked: bool) -> Netlist {
    let (mut random, module) = (Rng::with_seed(seed), Builder::new());
    let mut all = Word::input("x", random.usize(3..12), "");
    let registers = [
        Word::register("r", 4 * usize::from(clocked)),
        Word::data_register("s", 3 * usize::from(clocked)),
    ];
    all = all.append(Word::concat(registers));
    let (steps, others) = (random.usize(5..60), random.u8(1..6));
    let mut pick = |all: Word, count: usize| -> (u8, Word) {
        let picked =
            (0..count).map(|_| all.bit(random.usize(..all.width())) ^ random.bool()).collect();
        (random.u8(..3 * others + 3), picked)
    };
    for step in 0..steps {
        section(["first", "second"][2 * step / steps], "");
        let (kind, some) = pick(all, 3 + step % 4);
        all = all.append(match kind {
            0 => some.bit(0) & some.bit(1),
            1 => some.bits().fold(Bit::ZERO, |any, bit| any | bit),
            2 => some.bit(0).mux(some.bit(1), some.bit(2)),
            _ => Bit::parity(some.slice(step % 2..)),
        });
        if clocked && step == steps / 2 {
            let (pins, ram) = (pick(all, 8).1, Ram::new("m", 4, 2));
            when(pins.bit(0), || ram.write(pins.slice(1..3), pins.slice(3..5)));
            all = all.append(when(pins.bit(7), || ram.read(pins.slice(5..7))));
            if seed % 4 == 3 {
                all = all.append(pick(all, 5).1 + pick(all, 5).1);
            }
        }
    }
    for register in registers.into_iter().filter(|_| clocked) {
        let pins = pick(all, register.width() + 2).1;
        register.clear_when(pins.bit(1)).drive_when(pins.bit(0), pins.slice(2..));
    }
    pick(all, 8).1.append(Bit::ONE).append(all.top()).output("y", "");
    module.finish().unwrap()
}

/// `y` in each of 100 clocks after reset, for a seeded `x`.
pub fn trace(netlist: &Netlist) -> Vec<Vec<u64>> {
    let netlist = &*netlist.flat();
    let (mut evaluator, mut random) = (Evaluator::new(netlist), Rng::with_seed(7));
    evaluator.settle();
    evaluator.clock(true);
    let clock = |_| {
        netlist.inputs[0].bits.iter().for_each(|&net| evaluator.set_net(net, random.u64(..)));
        evaluator.settle();
        let outputs = netlist.outputs[0].bits.iter().map(|&net| evaluator.value(net)).collect();
        evaluator.clock(false);
        outputs
    };
    (0..100).map(clock).collect()
}
