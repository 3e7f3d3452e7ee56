//! Has ABC search all the states that the control of one claim can reach.

use std::time::{Duration, Instant};

use super::induction::{Finding, Stimulus};
use super::system::System;
use crate::error::{Error, Result};
use crate::netlist::{Gate, Net, NodeId};
use crate::tool::{Scratch, Tool};

const ABC: Tool = Tool { program: "yosys-abc", package: "yosys" };

/// Each with its name in a report. The first suits shallow logic of any width, and the second counters.
const ENGINES: [(&str, &str); 3] = [
    ("pdr", "pdr -F 12 -T 10"),
    ("reach", "scorr; reach -B 2000000 -F 20000 -T 40"),
    ("pdr", "pdr -F 100 -T 20"),
];

/// An engine looks at its own limit only between steps, and one step may never end.
const DEADLINE: Duration = Duration::from_secs(60);

/// An and-inverter graph, in AIGER's literals.
#[derive(Default)]
struct Aig {
    inputs: usize,
    /// What each latch takes. All start at zero.
    latches: Vec<usize>,
    gates: Vec<[usize; 2]>,
}

impl Aig {
    fn and(&mut self, a: usize, b: usize) -> usize {
        self.gates.push([a.max(b), a.min(b)]);
        2 * (self.inputs + self.latches.len() + self.gates.len())
    }

    fn mux(&mut self, select: usize, one: usize, zero: usize) -> usize {
        let (one, zero) = (self.and(select, one), self.and(select ^ 1, zero));
        self.and(one ^ 1, zero ^ 1) ^ 1
    }

    fn file(&self, output: usize) -> Vec<u8> {
        let (inputs, latches, gates) = (self.inputs, self.latches.len(), self.gates.len());
        let lines = self.latches.iter().chain([&output]).map(|literal| format!("{literal}\n"));
        let head = format!("aig {} {inputs} {latches} 1 {gates}\n", inputs + latches + gates);
        let mut bytes = (head + &String::from_iter(lines)).into_bytes();
        for (at, &[high, low]) in self.gates.iter().enumerate() {
            for mut delta in [2 * (inputs + latches + at + 1) - high, high - low] {
                while delta > 0x7f {
                    bytes.push(delta as u8 | 0x80);
                    delta >>= 7;
                }
                bytes.push(delta as u8);
            }
        }
        bytes
    }
}

/// The control that a claim hangs on, over all time. Data and the claim's cuts are free in it.
pub(super) struct Search<'a> {
    system: &'a System,
    goal: usize,
    inside: Vec<bool>,
    /// The claims before the goal that read nothing else.
    pub known: Vec<usize>,
}

impl<'a> Search<'a> {
    fn nets(system: &System, claim: usize) -> impl Iterator<Item = Net> {
        system.claims[claim].wrong.iter().copied().chain([system.claims[claim].premise])
    }

    fn is_free(system: &System, goal: usize, node: NodeId) -> bool {
        system.is_data(Net::of(node))
            || matches!(system.netlist.gate(node), Gate::Input { .. } | Gate::Reset)
            || system.claims[goal].cuts.iter().any(|cut| cut.node() == node)
    }

    /// None for a claim about data.
    pub fn new(system: &'a System, goal: usize, known: &[usize]) -> Option<Self> {
        let is_control =
            |claim: usize| !system.claims[claim].wrong.iter().any(|&net| system.is_data(net));
        is_control(goal).then_some(())?;
        let cone = |claims: &[usize], over_time: bool| {
            let roots = claims.iter().flat_map(|&claim| Self::nets(system, claim));
            system.cone(roots, |node| {
                let next = system.next(node).filter(|_| over_time);
                let all = system.netlist.gate(node).operands().chain(next);
                all.take(if Self::is_free(system, goal, node) { 0 } else { usize::MAX })
            })
        };
        let own = cone(&[goal], true);
        let fits = |&claim: &usize| {
            let reads = cone(&[claim], false);
            let mut state = system.netlist.registers.iter().flat_map(|register| &register.q);
            claim < goal && is_control(claim) && state.all(|q| own[q.index()] || !reads[q.index()])
        };
        let known = Vec::from_iter(known.iter().copied().filter(fits));
        Some(Self { system, goal, inside: cone(&[&known[..], &[goal]].concat(), true), known })
    }

    /// The first clock is one of a reset, from any state. Gives the file, and the nets of its inputs.
    fn model(&self) -> (Vec<u8>, Vec<Net>) {
        let system = self.system;
        let nodes = Vec::from_iter(system.netlist.gates().filter(|it| self.inside[it.0.index()]));
        let (mut inputs, rest): (Vec<NodeId>, Vec<NodeId>) =
            nodes.iter().map(|it| it.0).partition(|&node| Self::is_free(system, self.goal, node));
        let flops =
            Vec::from_iter(rest.iter().filter_map(|&node| Some((node, system.next(node)?))));
        // A flip-flop that the reset gives no constant and no input gets an input of its own.
        let in_reset = system.cofactor(&[(system.reset, true)]);
        let is_set = |next: Net| {
            matches!(system.netlist.gate(in_reset(next).node()), Gate::Zero | Gate::Input { .. })
        };
        let given = inputs.len();
        inputs.extend(flops.iter().filter(|flop| !is_set(flop.1)).map(|flop| flop.0));
        let latches = vec![0; flops.len() + 2];
        let mut aig = Aig { inputs: inputs.len(), latches, gates: Vec::new() };
        let latch = |at: usize| 2 * (inputs.len() + at + 1);
        let (is_up, has_broken) = (latch(flops.len()), latch(flops.len() + 1));

        let mut literals = vec![0; self.inside.len()];
        (1..).zip(&inputs[..given]).for_each(|(at, node)| literals[node.index()] = 2 * at);
        (0..).zip(&flops).for_each(|(at, flop)| literals[flop.0.index()] = latch(at));
        literals[system.reset.index()] = aig.and(is_up, literals[system.reset.index()] ^ 1) ^ 1;
        let of =
            |literals: &[usize], net: Net| literals[net.index()] ^ usize::from(net.is_inverted());
        for node in rest {
            let gate = system.netlist.gate(node);
            literals[node.index()] =
                match Vec::from_iter(gate.operands().map(|net| of(&literals, net)))[..] {
                    [a, b] if matches!(gate, Gate::And(..)) => aig.and(a, b),
                    [a, b] => aig.mux(a, b ^ 1, b),
                    [select, one, zero] => aig.mux(select, one, zero),
                    _ => continue,
                };
        }
        let mut spare = (given + 1..).map(|at| 2 * at);
        for (at, &(_, next)) in flops.iter().enumerate() {
            let (literal, first) = (of(&literals, next), (!is_set(next)).then(|| spare.next()));
            aig.latches[at] =
                first.flatten().map_or(literal, |first| aig.mux(is_up, literal, first));
        }
        let breaks = |aig: &mut Aig, claim: usize| {
            let claim = &system.claims[claim];
            let is_right =
                claim.wrong.iter().fold(1, |all, &net| aig.and(all, of(&literals, net) ^ 1));
            let applies = aig.and(is_up, of(&literals, claim.premise));
            aig.and(applies, is_right ^ 1)
        };
        let mut is_kept = has_broken ^ 1;
        for &claim in &self.known {
            let breaks = breaks(&mut aig, claim);
            is_kept = aig.and(is_kept, breaks ^ 1);
        }
        aig.latches[flops.len()..].copy_from_slice(&[1, is_kept ^ 1]);
        let bad = breaks(&mut aig, self.goal);
        let bad = aig.and(is_kept, bad);
        (aig.file(bad), inputs.into_iter().map(Net::of).collect())
    }

    /// From a witness in AIGER's form: a line for the latches, and then one for each clock.
    fn stimulus(&self, witness: &str, inputs: &[Net]) -> Stimulus {
        let ports = self.system.netlist.input("inputs").map_or(&[][..], |port| &port.bits);
        let place = |net: &Net| inputs.iter().position(|input| input == net);
        let (places, reset) = (Vec::from_iter(ports.iter().map(place)), place(&self.system.reset));
        let is_high =
            |line: &str, at: &Option<usize>| at.and_then(|at| line.get(at..=at)) == Some("1");
        let lines = Vec::from_iter(witness.lines().skip(2));
        let since_reset = lines.rsplit(|line| is_high(line, &reset)).next().unwrap_or_default();
        since_reset.iter().map(|line| places.iter().map(|at| is_high(line, at)).collect()).collect()
    }

    /// Gives the engine that decided, too.
    pub fn run(&self) -> Result<(Finding, &'static str)> {
        let ((model, inputs), scratch) = (self.model(), Scratch::new()?);
        scratch.write("claim.aig", model)?;
        for (name, engine) in ENGINES {
            let script =
                format!("read claim.aig; dc2; {engine}; print_status; write_cex -a witness");
            let started = Instant::now();
            let log = ABC.run_for(DEADLINE, scratch.path(), &["-s", "-c", &script])?.log;
            match log.split_once("Status = ").and_then(|it| it.1.split(' ').next()) {
                Some("1") => return Ok((Finding::Never, name)),
                Some("0") => {
                    let witness = scratch.read("witness").unwrap_or_default();
                    return Ok((Finding::At(self.stimulus(&witness, &inputs)), name));
                }
                Some(_) => {}
                None if started.elapsed() >= DEADLINE => {}
                None => return Err(Error::tool(ABC.failure(&log).to_string())),
            }
        }
        Ok((Finding::Unknown, ""))
    }
}
