//! Shows that a function agrees with the model on a representative of every syndrome.

use super::logic::{Logic, combine, differences};
use super::rare;
use super::solver::{Answer, Solver};
use super::stop::{Outcome, Stop};
use super::symmetry::Symmetry;
use crate::algebra::Symbol;
use crate::check::bench::Sample;
use crate::check::drivers::function::in_batches;
use crate::check::interface::Interface;
use crate::check::model::{Function, Model, passed_through};
use crate::check::simulator::{InProcess, Simulation};
use crate::check::vectors::patterns::{Word, all_of_weight, count_of_weight, digits, power};
use crate::code::{BlockCode, Radius};
use crate::hdl;
use crate::progress::{Measure, Task};

/// Up to this many syndromes are simply all tried.
const FEW: usize = 1 << 16;

pub(super) struct Representatives<'a> {
    pub function: &'a Logic,
    pub model: &'a Model<'a>,
    pub interface: &'a Interface,
    pub symmetry: &'a Symmetry,
}

impl Representatives<'_> {
    /// Holds the function to the model on `count` inputs. Before many, it tries some rare ones.
    fn compare(
        &self,
        count: usize,
        inputs: impl Iterator<Item = Word>,
        solver: &mut Solver,
    ) -> Outcome<()> {
        let model = self.model;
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
        if !solver.afford(work) {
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
        let (model, interface) = (self.model, self.interface);
        let mut evaluator = InProcess::new(&function.netlist, None, 0);
        in_batches(model, inputs, |flights| {
            let frames: Vec<Vec<bool>> = flights
                .iter()
                .map(|flight| flight.cause.iter().flat_map(|(_, bits)| bits).copied().collect())
                .collect();
            for ((flight, levels), frame) in flights.iter().zip(evaluator.run(&frames)?).zip(frames)
            {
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
        let (model, width) = (self.model, code.field.symbol_bits());
        Logic::build(self.symmetry.free_bits.len(), |free| {
            let word = self.symmetry.representative(free);
            let outputs = self.function.apply(word);
            let port = |name: &str| outputs.slice(self.interface.place(name));
            let mut deviations = vec![
                !port("uncorrectable"),
                port("corrected"),
                port("error_out"),
                port("error_count"),
            ];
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
                model.bits(&code.check.apply(&code.field, &code.undress(&model.symbols(bits))))
            });
            (port("syndrome") ^ syndrome).append(hdl::Word::concat(deviations).any() & !near)
        })
    }

    /// Tries the errors within reach, and shows that the decoder claims no others.
    fn by_reach(&self, code: &BlockCode, t: usize, solver: &mut Solver) -> Outcome<String> {
        let (n, q) = (code.n(), code.field.order());
        let within =
            (0..=t).map(|weight| count_of_weight(n, q, weight)).fold(0, usize::saturating_add);
        let errors = (0..=t).flat_map(|weight| all_of_weight(n, q, weight));
        self.compare(within, errors.map(|errors| code.dress(&errors)), solver)?;
        let bits = self.symmetry.free_bits.len();
        match solver.find(&self.false_success(code, t)) {
            Answer::Never => Ok(format!(
                "all {within} patterns of up to {t} errors are corrected, and the rest of the 2^{bits} syndromes rejected ({})",
                solver.means()
            )),
            Answer::At(free) => Err(self.symmetry.suspect(&free)),
            Answer::Unknown => Err(Stop::Undecided(format!(
                "it corrects up to {t} errors, but its 2^{bits} syndromes are too many to show that it rejects all others"
            ))),
        }
    }

    /// Tells what was shown.
    pub fn check(&self, solver: &mut Solver) -> Outcome<String> {
        let Symmetry { origin, free_bits, .. } = self.symmetry;
        let (model, q) = (self.model, self.model.field.order());
        let (width, binary) = (model.field.symbol_bits(), model.field.characteristic() == 2);
        let is_decoder = matches!(model.function, Function::Decoder { .. });
        let (base, length) = (if is_decoder { 1 << width } else { q }, free_bits.len() / width);
        let count = power(base, length);
        if let Function::Decoder { code, radius: Radius::Within(t) } = model.function
            && binary
            && count > FEW
        {
            return self.by_reach(code, t, solver);
        }
        let origin = model.symbols(origin);
        let representative = |number: usize| {
            let mut word: Vec<Symbol> = origin.clone();
            for (bits, digit) in free_bits.chunks(width).zip(digits(number, base, length)) {
                word[bits[0] / width] ^= digit;
            }
            word
        };
        self.compare(count, (0..count).map(representative), solver)?;
        Ok(match (binary, is_decoder) {
            (true, true) => {
                format!("each of the {count} syndromes gets the model's answer (by enumeration)")
            }
            (true, false) => "the zero input gets the model's answer".into(),
            (false, _) => {
                format!("each of the {count} inputs gets the model's answer (by enumeration)")
            }
        })
    }
}
