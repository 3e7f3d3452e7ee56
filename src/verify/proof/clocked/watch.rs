//! Runs the monitor beside a simulation of the text, and keeps what the ports did.

use fastrand::Rng;

use super::induction::Stimulus;
use crate::check::drivers::stream::patience;
use crate::check::monitor::{ADDRESS, PROGRESS, Properties, Role};
use crate::check::{Interface, Level, Simulation, below, random_bits};
use crate::error::{Error, Result};
use crate::netlist::{Evaluator, Net, all_lanes};

/// What an X is, in each of the monitor's 64 lanes.
const UNKNOWN: u64 = 0x5555_5555_5555_5555;

pub(super) struct Watch<'a> {
    simulation: Box<dyn Simulation + 'a>,
    interface: &'a Interface,
    properties: &'a Properties,
    monitor: Evaluator<'a>,
    /// For each claim, its premise and what must then be zero.
    claims: Vec<(Net, Vec<Net>)>,
    random: Rng,
    /// The lanes in which a claim still applies, since no timing before it has been broken.
    applies: Vec<u64>,
    /// For each claim, whether its premise has held.
    pub reached: Vec<bool>,
    /// Whether a run ends, with an error, once all have and it has this many clocks.
    pub enough: Option<usize>,
    /// The first property that was broken, which also ends a run; and the first claim on timing.
    pub broken: Option<usize>,
    pub out_of_step: Option<usize>,
    /// A beat is due.
    is_waiting: bool,
    pub played: usize,
    /// The inputs and the outputs in each clock of the latest run.
    pub clocks: Vec<(Vec<bool>, Vec<Level>)>,
    /// Inputs among which the monitor's addresses are chosen.
    examples: Stimulus,
}

impl<'a> Watch<'a> {
    pub fn new(
        simulation: Box<dyn Simulation + 'a>,
        interface: &'a Interface,
        properties: &'a Properties,
    ) -> Self {
        let (monitor, count) = (Evaluator::new(&properties.netlist), properties.claims.len());
        let output = |name: String| {
            let port = monitor.netlist().outputs.iter().find(|port| port.name == name);
            port.map_or(Vec::new(), |port| port.bits.clone())
        };
        let claim = |at| (output(format!("premise{at}"))[0], output(format!("wrong{at}")));
        Self {
            claims: (0..count).map(claim).collect(),
            simulation,
            interface,
            properties,
            monitor,
            random: Rng::with_seed(0),
            applies: vec![0; count],
            reached: properties.claims.iter().map(|claim| claim.role == Role::Invariant).collect(),
            enough: None,
            broken: None,
            out_of_step: None,
            is_waiting: false,
            played: 0,
            clocks: Vec::new(),
            examples: Vec::new(),
        }
    }

    /// One for each lane: the lowest, those that the examples have, and random ones.
    fn addresses(&mut self, width: usize) -> Vec<u64> {
        let pins =
            Vec::from_iter(self.interface.inputs.iter().filter(|pin| pin.bits.len() == width));
        let address = |lane: usize| match (lane, self.examples.len()) {
            (0, _) => vec![false; width],
            (_, count) if count == 0 || pins.is_empty() => random_bits(&mut self.random, width),
            (_, count) => {
                let pin = pins[below(&mut self.random, pins.len())];
                self.examples[below(&mut self.random, count)][pin.bits.clone()].to_vec()
            }
        };
        let all = Vec::from_iter((0..64).map(address));
        (0..width)
            .map(|bit| all.iter().rfold(0, |lanes, it| lanes << 1 | u64::from(it[bit])))
            .collect()
    }

    fn observe(&mut self, inputs: &[bool], outputs: Vec<Level>) -> Result<()> {
        let is_reset = inputs.last().copied() == self.interface.reset.map(|it| it.is_active_high());
        for at in 0..self.monitor.netlist().inputs.len() {
            let port = self.monitor.netlist().inputs[at].clone();
            let place = self.interface.place(&port.name);
            let lanes = if port.name == ADDRESS {
                if is_reset { self.addresses(port.bits.len()) } else { Vec::new() }
            } else if self.interface.inputs.iter().any(|pin| pin.name == port.name) {
                inputs[place].iter().map(|&bit| all_lanes(bit)).collect()
            } else {
                outputs[place].iter().map(|level| level.map_or(UNKNOWN, all_lanes)).collect()
            };
            port.bits.iter().zip(lanes).for_each(|(&net, lanes)| self.monitor.set_net(net, lanes));
        }
        self.monitor.set_reset(is_reset);
        self.monitor.settle();
        for (at, (premise, wrong)) in self.claims.iter().enumerate() {
            let applies = self.applies[at] & self.monitor.value(*premise);
            let broken = applies & wrong.iter().fold(0, |any, &net| any | self.monitor.value(net));
            self.reached[at] |= applies != 0;
            if self.properties.claims[at].text == PROGRESS {
                self.is_waiting = applies != 0;
            }
            match self.properties.claims[at].role {
                _ if !self.properties.claims[at].is_at_ports => {}
                Role::Property if broken != 0 => _ = self.broken.get_or_insert(at),
                role @ (Role::Timing | Role::Given) if broken != 0 => {
                    self.out_of_step = self.out_of_step.or((role == Role::Timing).then_some(at));
                    self.applies[at..].iter_mut().for_each(|lanes| *lanes &= !broken);
                }
                _ => {}
            }
        }
        self.monitor.clock(is_reset);
        self.played += 1;
        self.applies.iter_mut().for_each(|lanes| *lanes |= all_lanes(is_reset));
        self.clocks.push((inputs.to_vec(), outputs));
        if self.broken.is_some() || self.has_enough() { Err(Error::check("")) } else { Ok(()) }
    }

    pub fn has_enough(&self) -> bool {
        self.enough.is_some_and(|it| self.clocks.len() >= it) && !self.reached.contains(&false)
    }

    /// One clock. A beat that was not taken is offered again in place of `inputs`, as AXI demands.
    fn offer(&mut self, mut inputs: Vec<bool>, is_reset: bool) -> Result<()> {
        let interface = self.interface;
        if let Some((before, outputs)) = self.clocks.last().filter(|_| !is_reset)
            && before[interface.place("s_axis_tvalid")] == [true]
            && outputs[interface.place("s_axis_tready")] != [Some(true)]
        {
            for pin in interface.inputs.iter().filter(|pin| pin.name.starts_with("s_axis")) {
                inputs[pin.bits.clone()].copy_from_slice(&before[pin.bits.clone()]);
            }
        }
        inputs.extend(interface.reset.map(|kind| kind.is_active_high() == is_reset));
        self.run(&[inputs]).map(drop)
    }

    fn idle(&self) -> Vec<bool> {
        let mut idle = vec![false; self.interface.input_bits() - 1];
        idle[self.interface.place("m_axis_tready")].fill(true);
        idle
    }

    /// A reset of two clocks.
    pub fn reset(&mut self) -> Result<()> {
        (0..2).try_for_each(|_| self.offer(self.idle(), true))
    }

    /// Plays what a solver found, and goes on so that its harm can reach the ports: with inputs that
    /// are random or occur in it, and then with none. Its state may need a lead-in.
    pub fn replay(&mut self, stimulus: &Stimulus, span: usize) -> Result<()> {
        let (idle, warm_up) = (self.idle(), self.properties.warm_up);
        self.examples.clone_from(stimulus);
        for (lead_in, busy) in itertools::iproduct!([0, warm_up + 1], [0, 4 * span]) {
            self.clocks.clear();
            self.reset()?;
            let mut frames = [vec![idle.clone(); lead_in], stimulus.clone()].concat();
            frames.extend((0..busy).map(|_| self.variation(stimulus)));
            frames.extend(vec![idle.clone(); span]);
            frames.into_iter().try_for_each(|frame| self.offer(frame, false))?;
            for _ in 0..patience(2 * span) {
                if self.is_waiting {
                    self.offer(idle.clone(), false)?;
                }
            }
        }
        Ok(())
    }

    /// Each input is random, all ones, or what one of its width is somewhere in the stimulus.
    fn variation(&mut self, stimulus: &Stimulus) -> Vec<bool> {
        let (pins, random) =
            (&self.interface.inputs[..self.interface.inputs.len() - 1], &mut self.random);
        let value = |pin: &crate::check::Pin| {
            let alike = Vec::from_iter(pins.iter().filter(|it| it.bits.len() == pin.bits.len()));
            let other = alike[below(random, alike.len())].bits.clone();
            match (below(random, 4), stimulus.get(below(random, stimulus.len().max(1)))) {
                _ if pin.name.ends_with("keep") => vec![true; other.len()],
                (1.., Some(frame)) if other.len() > 1 => frame[other].to_vec(),
                _ => random_bits(random, other.len()),
            }
        };
        pins.iter().flat_map(value).collect()
    }
}

impl Simulation for &mut Watch<'_> {
    fn run(&mut self, frames: &[Vec<bool>]) -> Result<Vec<Vec<Level>>> {
        Watch::run(self, frames)
    }
}

impl Watch<'_> {
    fn run(&mut self, frames: &[Vec<bool>]) -> Result<Vec<Vec<Level>>> {
        let samples = self.simulation.run(frames)?;
        for (inputs, outputs) in frames.iter().zip(&samples) {
            self.observe(inputs, outputs.clone())?;
        }
        Ok(samples)
    }
}
