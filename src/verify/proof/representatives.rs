//! Shows that a function agrees with the model on a representative of every syndrome.

use super::logic::{Logic, combine, differences};
use super::rare;
use super::solver::{Answer, Solver};
use super::stop::{Outcome, Stop};
use super::symmetry::Symmetry;
use crate::algebra::Symbol;
use crate::check::drivers::delay_line::Flight;
use crate::check::drivers::function::in_batches;
use crate::check::model::passed_through;
use crate::check::vectors::patterns::{Word, all_of_weight, count_of_weight, digits, power};
use crate::check::{Function, InProcess, Sample, Simulation};
use crate::code::{BlockCode, Radius};
use crate::hdl;
use crate::progress::{Measure, Task};

/// Up to this many syndromes are simply all tried.
const FEW: usize = 1 << 16;

pub(super) struct Representatives<'a> {
    pub function: &'a Logic,
    pub symmetry: &'a Symmetry<'a>,
    pub solver: &'a mut Solver,
}

impl Representatives<'_> {
    /// Holds the function to the model on `count` inputs. Before many, it tries some rare ones.
    fn compare(&mut self, count: usize, inputs: impl Iterator<Item = Word>) -> Outcome<()> {
        let model = self.symmetry.model;
        let function = Logic::build(self.symmetry.origin.len(), |word| self.function.apply(word));
        let [length, checks, nodes] =
            [model.length(), self.symmetry.free_bits.len(), self.function.netlist.node_count()]
                .map(|number| number as u64);
        let each = 3000 + length * (2 * checks.min(length) + 50) + nodes / 32;
        let work = (count as u64).saturating_mul(each);
        if Solver::is_long(work) {
            let _task = Task::named("trying rare inputs");
            let is_decoder = matches!(model.function, Function::Decoder { .. });
            let rare = rare::inputs(&function).into_iter().map(|bits| model.symbols(&bits));
            let is_defined =
                |word: &Word| is_decoder || word.iter().all(|&s| model.field.contains(s));
            self.play(&function, rare.filter(is_defined), |_| ())?;
        }
        if !self.solver.afford(work) {
            // A count saturates there on a 32-bit machine.
            let cases = match count < u32::MAX as usize {
                true => count.to_string(),
                false => "over 4 billion".into(),
            };
            return Err(Stop::Undecided(format!("its {cases} cases are too many to go through")));
        }
        let task = Task::new("enumerating", Measure::OutOf(count as u64));
        self.play(&function, inputs, |done| task.advance(done as u64))
    }

    fn play(
        &self,
        function: &Logic,
        inputs: impl Iterator<Item = Word>,
        advance: impl Fn(usize),
    ) -> Outcome<()> {
        let Symmetry { model, interface, .. } = *self.symmetry;
        let mut evaluator = InProcess::new(&function.netlist, None, 0);
        in_batches(model, inputs, |flights| {
            let frame =
                |flight: &Flight| flight.cause.iter().flat_map(|(_, bits)| bits).copied().collect();
            let frames: Vec<Vec<bool>> = flights.iter().map(frame).collect();
            let answers = evaluator.run(&frames)?;
            for ((flight, levels), frame) in flights.iter().zip(answers).zip(frames) {
                if !(Sample { interface, levels }).matches(&flight.expect) {
                    return Err(Stop::Suspects(vec![frame]));
                }
            }
            advance(flights.len());
            Ok(())
        })
    }

    /// The model's value of a word as a function of bits, given that it is affine in them.
    fn affine(bits: hdl::Word, value: impl Fn(&[bool]) -> Vec<bool>) -> hdl::Word {
        let at = |set: Option<usize>| {
            value(&Vec::from_iter((0..bits.width()).map(|bit| Some(bit) == set)))
        };
        let zero = at(None);
        let rows = Vec::from_iter((0..bits.width()).map(|bit| differences(&zero, &at(Some(bit)))));
        combine(zero.len(), bits, &rows) ^ hdl::Word::from_iter(zero)
    }

    /// Raised by a representative that gets a wrong syndrome, or that is neither rejected in due
    /// form nor within `t` of the codeword of `data_out`.
    fn false_success(&self, code: &BlockCode, t: usize) -> Logic {
        let (model, width) = (self.symmetry.model, code.field.symbol_bits());
        Logic::build(self.symmetry.free_bits.len(), |free| {
            let word = self.symmetry.representative(free);
            let outputs = self.function.apply(word);
            let port = |name: &str| outputs.slice(self.symmetry.interface.place(name));
            let mut deviations = vec![!port("uncorrectable")];
            deviations.extend(["corrected", "error_out", "error_count"].map(port));
            deviations.push(port("code_out") ^ word.resize(port("code_out").width()));
            if code.is_systematic() {
                let received = |bits: &[bool]| {
                    model.bits(&passed_through(code, &model.symbols(bits)).unwrap_or_default())
                };
                deviations.push(port("data_out") ^ Self::affine(word, received));
            }
            let codeword = Self::affine(port("data_out"), |data| {
                model.bits(&code.encode(&model.symbols(data)))
            });
            let near = (codeword ^ word).any_in_lanes(width).count_ones().at_most(t);
            let syndrome = Self::affine(word, |bits| {
                model.bits(&code.check.apply(&code.field, &code.to_linear(&model.symbols(bits))))
            });
            (port("syndrome") ^ syndrome).append(hdl::Word::concat(deviations).any() & !near)
        })
    }

    /// Tries the errors within reach, and shows that the decoder claims no others.
    fn by_reach(&mut self, code: &BlockCode, t: usize) -> Outcome<String> {
        let (n, q) = (code.n(), code.field.order());
        let within =
            (0..=t).map(|weight| count_of_weight(n, q, weight)).fold(0, usize::saturating_add);
        let errors = (0..=t).flat_map(|weight| all_of_weight(n, q, weight));
        self.compare(within, errors.map(|errors| code.to_affine(&errors)))?;
        let bits = self.symmetry.free_bits.len();
        match self.solver.find(&self.false_success(code, t)) {
            Answer::Never => Ok(format!(
                "all {within} patterns of up to {t} errors are corrected, and the rest of the 2^{bits} syndromes rejected ({})",
                self.solver.means()
            )),
            Answer::At(free) => Err(self.symmetry.suspects(&free)),
            Answer::Unknown => Err(Stop::Undecided(format!(
                "it corrects up to {t} errors, but its 2^{bits} syndromes are too many to show that it rejects all others"
            ))),
        }
    }

    /// Tells what was shown.
    pub fn check(&mut self) -> Outcome<String> {
        let Symmetry { model, origin, free_bits, .. } = self.symmetry;
        let q = model.field.order();
        let (width, binary) = (model.field.symbol_bits(), model.field.characteristic() == 2);
        let is_decoder = matches!(model.function, Function::Decoder { .. });
        let (base, length) = (if is_decoder { 1 << width } else { q }, free_bits.len() / width);
        let count = power(base, length);
        if let Function::Decoder { code, radius: Radius::Within(t) } = model.function
            && binary
            && model.ports.len() == 1
            && count > FEW
        {
            return self.by_reach(code, t);
        }
        let origin = model.symbols(origin);
        let representative = |number: usize| {
            let mut word: Vec<Symbol> = origin.clone();
            for (bits, digit) in free_bits.chunks(width).zip(digits(number, base, length)) {
                word[bits[0] / width] ^= digit;
            }
            word
        };
        self.compare(count, (0..count).map(representative))?;
        let cases = if binary { "syndromes" } else { "inputs" };
        Ok(match binary && !is_decoder {
            true => "the zero input gets the model's answer".into(),
            false => {
                format!("each of the {count} {cases} gets the model's answer (by enumeration)")
            }
        })
    }
}
