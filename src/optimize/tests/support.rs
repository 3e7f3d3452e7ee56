//! Netlists from text, and at random.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::netlist::{Builder, Evaluator, Net, Netlist, WritePort};
use crate::optimize::{Goal, Stages, pipeline};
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

/// Reads a combinational netlist as it is printed. A line may join any number of operands, in a
/// chain.
pub fn parse(text: &str) -> Netlist {
    let mut builder = Builder::new();
    let mut names: BTreeMap<String, Net> = BTreeMap::new();
    for line in text.lines() {
        let net =
            |word: &&str| names[word.trim_start_matches('~')].invert_if(word.starts_with('~'));
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            [] => {}
            ["input", name, width] => {
                let bits = builder.input(name, width.parse().unwrap());
                names.extend((0..).map(|bit| format!("{name}[{bit}]")).zip(bits));
            }
            ["output", name, "=", ref bits @ ..] => {
                builder.output(name, &bits.iter().map(net).collect::<Vec<_>>());
            }
            [name, "=", first, ref rest @ ..] => {
                let value = rest.chunks(2).fold(net(&first), |sofar, step| match step[0] {
                    "^" => builder.xor(sofar, net(&step[1])),
                    "&" => builder.and(sofar, net(&step[1])),
                    other => panic!("no operator {other}"),
                });
                names.insert(name.into(), value);
            }
            _ => panic!("cannot read {line}"),
        }
    }
    builder.finish()
}

/// One tree of XORs for each row, which lists its columns.
pub fn map(columns: usize, rows: impl Iterator<Item = Vec<usize>>) -> Netlist {
    let mut builder = Builder::new();
    let inputs = builder.input("x", columns);
    let terms = rows.map(|row| row.iter().map(|&column| inputs[column]).collect::<Vec<_>>());
    let outputs: Vec<Net> = terms.map(|terms| builder.xor_all(&terms)).collect();
    builder.output("y", &outputs);
    builder.finish()
}

pub fn random_map(seed: u64, rows: usize, columns: usize) -> Netlist {
    let mut random = Rng::with_seed(seed);
    map(columns, (0..rows).map(|_| (0..columns).filter(|_| random.bool()).collect()))
}

/// Gates of every kind, rich in XORs; if `clocked`, around registers and a RAM.
pub fn random_netlist(seed: u64, clocked: bool) -> Netlist {
    let (mut random, mut builder) = (Rng::with_seed(seed), Builder::new());
    let mut nets = builder.input("x", random.usize(3..12));
    let registers = if clocked {
        vec![builder.register("r", 4), builder.data_register("s", 3)]
    } else {
        vec![]
    };
    nets.extend(registers.iter().flat_map(|register| register.q.clone()));
    let (steps, others) = (random.usize(5..60), random.u8(1..6));
    let mut pick = |nets: &[Net], count: usize| -> (u8, Vec<Net>) {
        let any = |_| nets[random.usize(..nets.len())].invert_if(random.bool());
        let picked = (0..count).map(any).collect();
        (random.u8(..3 * others + 3), picked)
    };
    for step in 0..steps {
        builder.section(["first", "second"][2 * step / steps], "");
        let (kind, some) = pick(&nets, 3 + step % 4);
        nets.push(match kind {
            0 => builder.and(some[0], some[1]),
            1 => some.iter().fold(Net::ZERO, |any, &net| builder.or(any, net)),
            2 => builder.mux(some[0], some[1], some[2]),
            _ => builder.xor_all(&some[step % 2..]),
        });
        if clocked && step == steps / 2 {
            let pins = pick(&nets, 8).1;
            let (address, data) = (pins[1..3].to_vec(), pins[3..5].to_vec());
            let write = WritePort { enable: pins[0], address, data, collision_free: false };
            nets.extend(builder.ram("m", 4, write, &pins[5..7], pins[7]));
        }
    }
    for register in &registers {
        let pins = pick(&nets, register.q.len() + 2).1;
        builder.drive(register, &pins[2..], pins[0]);
        builder.clear_when(register, pins[1]);
    }
    builder.output("y", &[pick(&nets, 8).1, vec![Net::ONE, nets[nets.len() - 1]]].concat());
    builder.finish()
}

/// `y` in each of 100 clocks after reset, for a seeded `x`.
pub fn trace(netlist: &Netlist) -> Vec<Vec<u64>> {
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
