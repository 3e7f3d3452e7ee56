//! A module's gates and flip-flops, as one function of inputs and state.

use rustc_hash::FxHashMap;

use super::cells;
use super::hidden_xors;
use super::logic::Logic;
use super::stop::Outcome;
use super::ternary::Trit;
use super::wiring::{Wires, Wiring, not_understood};
use super::yosys;
use crate::check::{InProcess, Interface, Level, Simulation};
use crate::error::Result;
use crate::hdl;
use crate::tool::yosys_json::Bit;
use crate::verify::files::Sources;

/// Its logic maps the inputs, the state and one spare bit to the outputs and the next state. The
/// state has two bits for a flip-flop: its value, and whether it is X. The spare bit inverts each
/// output that is X, so outputs that are right for both its values are free of X.
pub(super) struct Machine {
    pub logic: Logic,
    pub power_up: Vec<bool>,
    /// Why a simulator may run the text otherwise.
    pub doubt: Option<String>,
}

impl Machine {
    pub fn read(sources: &Sources, top: &str, interface: &Interface) -> Outcome<Self> {
        let (module, doubt) = yosys::read(sources, top, interface)?;
        let (wiring, mut understood) = (Wiring::of(&module, interface)?, Ok(()));
        let logic = Logic::build(wiring.inputs.len() + 2 * wiring.flops.len() + 1, |nets| {
            let (mut wires, (inputs, state)) =
                (Wires::default(), nets.split_at(wiring.inputs.len()));
            let stored = state.lanes(2).take(wiring.flops.len());
            wires.open(
                &wiring,
                inputs,
                stored.map(|it| Trit { value: it.bit(0), unknown: it.bit(1) }),
            );
            understood = wires.evaluate(&wiring.parts, &mut |_, _| None);
            let outputs = wiring.outputs.iter().map(|&bit| wires.get(bit));
            let outputs = outputs.map(|Trit { value, unknown }| value ^ (unknown & nets.top()));
            let next = wires.next(&wiring).into_iter().flat_map(|next| [next.value, next.unknown]);
            outputs.chain(next).collect()
        });
        understood.map_err(not_understood)?;
        let initial: FxHashMap<Bit, Bit> = module.initial_values().collect();
        let rails = |q: &Bit| {
            let Trit { value, unknown } = cells::constant(*initial.get(q).unwrap_or(q));
            [value == hdl::Bit::ONE, unknown == hdl::Bit::ONE]
        };
        let power_up = wiring.flops.iter().flat_map(|flop| rails(&flop.q)).collect();
        Ok(Self { logic: hidden_xors::expose(&logic), power_up, doubt })
    }

    /// From power-up on, with X shown as X.
    pub fn simulation(&self) -> Box<dyn Simulation + '_> {
        let logic = InProcess::new(&self.logic.netlist, None, 0);
        Box::new(Running { logic, state: self.power_up.clone() })
    }
}

struct Running<'a> {
    logic: InProcess<'a>,
    state: Vec<bool>,
}

impl Simulation for Running<'_> {
    fn run(&mut self, frames: &[Vec<bool>]) -> Result<Vec<Vec<Level>>> {
        let mut samples = Vec::with_capacity(frames.len());
        for together in frames.chunks(if self.state.is_empty() { 32 } else { 1 }) {
            let twice = |frame: &Vec<bool>| {
                [false, true].map(|spare| [&frame[..], &self.state, &[spare]].concat())
            };
            let inputs: Vec<Vec<bool>> = together.iter().flat_map(twice).collect();
            for pair in self.logic.run(&inputs)?.chunks(2) {
                let (outputs, state) = pair[0].split_at(pair[0].len() - self.state.len());
                self.state = state.iter().flatten().copied().collect();
                let level = |(one, other): (&Level, &Level)| one.filter(|_| one == other);
                samples.push(outputs.iter().zip(&pair[1]).map(level).collect());
            }
        }
        Ok(samples)
    }
}
