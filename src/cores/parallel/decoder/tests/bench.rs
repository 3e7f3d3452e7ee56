//! Drives a code's circuits with words of symbols.

use fastrand::Rng;

use crate::check::bench::{self};
use crate::check::vectors::patterns::{Word, damaged, digits, on_checks, random_errors};
use crate::check::{Step, Values, pack};
use crate::check::{evaluator::InProcess, interface::Interface};
use crate::circuit::Circuit;
use crate::code::{BlockCode, Correction, Decoded, Decoder, Radius, Status};
use crate::cores::parallel::decoder::{self, Extras};
use crate::cores::parallel::{check, encoder};
use crate::options::Target;

const EXTRAS: Extras =
    Extras { code_out: true, error_out: true, error_count: true, error_position: false };

pub struct Bench<'a> {
    code: &'a BlockCode,
    radius: Radius,
    pub circuit: Circuit,
    label: String,
}

impl<'a> Bench<'a> {
    pub fn new(label: &str, code: &'a BlockCode, radius: Radius, target: Target) -> Self {
        let circuit = decoder::build(code, radius, EXTRAS, target).unwrap();
        Self { code, radius, circuit, label: format!("{label}, {radius:?}") }
    }

    /// Puts each word on the circuit's only input, and holds the outputs to `answer`.
    fn play(&self, circuit: &Circuit, words: &[Word], answer: impl Fn(&Word) -> Values) {
        let module = circuit.module();
        let (interface, bits) = (Interface::of(&module), self.code.field.symbol_bits());
        let port = if interface.width("code_in") > 0 { "code_in" } else { "data_in" };
        let step = |word: &Word| Step {
            drive: Values::new().word(port, pack(word, bits)),
            expect: answer(word),
            ..Step::default()
        };
        let simulation = Box::new(InProcess::new(&module.netlist, None, 0));
        bench::Bench::new(simulation, &interface, (0, true))
            .play(&self.label, &Vec::from_iter(words.iter().map(step)))
            .unwrap_or_else(|error| panic!("{error}"));
    }

    /// Holds every port against the codeword that `nearest` gives, or against its refusal.
    pub fn expect(&self, words: &[Word], nearest: impl Fn(&Word) -> Option<Word>) {
        let code = self.code;
        let count_bits = self.circuit.netlist.output("error_count").unwrap().bits.len();
        self.play(&self.circuit, words, |word| {
            let valid = word.iter().all(|&symbol| code.field.contains(symbol));
            let correction = valid.then(|| nearest(word)).flatten().map(|codeword| Correction {
                message: code.to_port(&code.message_of(&code.to_linear(&codeword))),
                errors: (0..code.n()).filter(|&at| word[at] != codeword[at]).collect(),
                codeword,
            });
            let status = correction.as_ref().map_or(Status::Uncorrectable, |found| {
                if found.errors.is_empty() { Status::Clean } else { Status::Corrected }
            });
            let syndrome = valid.then(|| code.check.apply(&code.field, &code.to_linear(word)));
            let decoded = Decoded { status, syndrome: syndrome.unwrap_or_default(), correction };
            check::outputs(code, word, decoded, EXTRAS, count_bits)
        });
    }

    pub fn against_model(&self, words: &[Word]) {
        let model = Decoder::new(self.code, self.radius).unwrap();
        self.expect(words, |word| {
            let decoded = model.decode(word, &[]);
            assert_eq!(decoded.status == Status::Uncorrectable, decoded.correction.is_none());
            decoded.correction.map(|correction| correction.codeword)
        });
    }

    /// Searches through all codewords, which the encoder's circuit must give too.
    pub fn against_search(&self, words: &[Word]) {
        let (code, messages) = (self.code, all_words(self.code.field.order(), self.code.k()));
        self.play(&encoder::build(code, false).unwrap(), &messages, |message| {
            Values::new().word("code_out", pack(&code.encode(message), code.field.symbol_bits()))
        });
        let codewords = Vec::from_iter(messages.iter().map(|message| code.encode(message)));
        self.expect(words, |word| {
            let distance = |other: &Word| word.iter().zip(other).filter(|(a, b)| a != b).count();
            let least = codewords.iter().map(distance).min()?;
            let mut nearest = codewords.iter().filter(|other| distance(other) == least);
            let within = !matches!(self.radius, Radius::Within(t) if least > t);
            nearest.next().filter(|_| within && nearest.next().is_none()).cloned()
        });
    }
}

pub fn all_words(base: usize, length: usize) -> Vec<Word> {
    (0..base.pow(length as u32)).map(|index| digits(index, base, length)).collect()
}

/// A random member of every coset.
pub fn every_coset(code: &BlockCode, rng: &mut Rng) -> Vec<Word> {
    let checks = all_words(code.field.order(), code.redundancy());
    checks.iter().map(|checks| damaged(rng, code, &on_checks(code, checks))).collect()
}

/// Codewords with up to `most` errors.
pub fn noisy(code: &BlockCode, most: usize, count: usize, rng: &mut Rng) -> Vec<Word> {
    let word = |index: usize| {
        let errors = random_errors(rng, code, index % (most + 1));
        damaged(rng, code, &errors)
    };
    (0..count).map(word).collect()
}
