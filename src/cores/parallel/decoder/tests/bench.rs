//! Drives a code's circuits with words of symbols.

use crate::algebra::{Poly, Symbol};
use crate::code::{BlockCode, Code, Decoder, Kind, Radius, Status};
use crate::cores::parallel::decoder::{self, Extras};
use crate::cores::parallel::encoder;
use crate::netlist::{Evaluator, Netlist};
use crate::options::{Reach, Target};

pub type Word = Vec<Symbol>;

pub fn block(command: &str) -> BlockCode {
    try_block(command).unwrap_or_else(|| panic!("{command} is no block code"))
}

pub fn try_block(command: &str) -> Option<BlockCode> {
    match command.parse::<Code>().ok()?.kind {
        Kind::Block(block) => Some(std::sync::Arc::unwrap_or_clone(block)),
        _ => None,
    }
}

pub fn default_radius(code: &BlockCode) -> Radius {
    code.radius(Reach::default()).unwrap()
}

/// The output ports for each of the words, 64 at a time, as symbols of `width` bits.
pub fn run(
    netlist: &Netlist,
    width: usize,
    words: &[Word],
    mut check: impl FnMut(&Word, &dyn Fn(&str) -> Word),
) {
    let mut evaluator = Evaluator::new(netlist);
    for batch in words.chunks(64) {
        for (bit, &net) in netlist.inputs[0].bits.iter().enumerate() {
            let of = |word: &Word| u64::from(word[bit / width] >> (bit % width) & 1);
            evaluator.set_net(net, batch.iter().rev().fold(0, |lanes, word| lanes << 1 | of(word)));
        }
        evaluator.settle();
        for (lane, word) in batch.iter().enumerate() {
            check(word, &|name| {
                let bits = netlist.output(name).map_or(&[][..], |port| &port.bits);
                let symbols = bits.chunks(if name == "error_count" { 16 } else { width });
                let bit = |net| (evaluator.value(net) >> lane & 1) as Symbol;
                symbols
                    .map(|s| s.iter().rev().fold(0, |value, &net| value << 1 | bit(net)))
                    .collect()
            });
        }
    }
}

pub struct Bench<'a> {
    pub code: &'a BlockCode,
    pub radius: Radius,
    pub method: String,
    netlist: Netlist,
    label: String,
}

impl<'a> Bench<'a> {
    pub fn new(label: &str, code: &'a BlockCode, radius: Radius, target: Target) -> Self {
        let extras =
            Extras { code_out: true, error_out: true, error_count: true, ..Extras::default() };
        let mut circuit = decoder::build(code, radius, extras, target).unwrap();
        let (method, label) = (circuit.header.remove(0).1, format!("{label}, {radius:?}"));
        Self { code, radius, method, netlist: circuit.netlist, label }
    }

    /// Holds every port against the codeword that `nearest` gives, or against its refusal.
    pub fn expect(&self, words: &[Word], mut nearest: impl FnMut(&Word) -> Option<Word>) {
        let (code, field) = (self.code, &self.code.field);
        run(&self.netlist, field.symbol_bits(), words, |word, port| {
            let symbols = word.iter().all(|&symbol| field.contains(symbol));
            let found = if symbols { nearest(word) } else { None };
            let same = |name: &str, expected: &[Symbol]| {
                assert_eq!(port(name), expected, "{name} of {}, on {word:?}", self.label);
            };
            let codeword = found.as_ref().unwrap_or(word);
            same("uncorrectable", &[found.is_none().into()]);
            same("corrected", &[(codeword != word).into()]);
            same("code_out", codeword);
            let errors: Word = word
                .iter()
                .zip(codeword)
                .map(|(&w, &c)| if w == c { 0 } else { field.sub(w, c) })
                .collect();
            same("error_out", &errors);
            same("error_count", &[errors.iter().filter(|&&error| error != 0).count() as Symbol]);
            if symbols && code.redundancy() > 0 {
                same("syndrome", &code.check.apply(field, &code.undress(word)));
            }
            if symbols && (found.is_some() || code.is_systematic()) {
                same("data_out", &code.to_port(&code.message_of(&code.undress(codeword))));
            } else if code.is_systematic() && code.offset.is_none() {
                same("data_out", &code.message_of(word));
            }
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

    /// The codewords come from the encoder's circuit, which is thereby held against the model too.
    pub fn against_search(&self, words: &[Word]) {
        let code = self.code;
        let encoder = encoder::build(code, false).unwrap().netlist;
        let mut codewords = Vec::new();
        let messages = all_words(code.field.order(), code.k());
        run(&encoder, code.field.symbol_bits(), &messages, |message, port| {
            assert_eq!(port("code_out"), code.encode(message), "encoder of {}", self.label);
            codewords.push(port("code_out"));
        });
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
    (0..base.pow(length as u32))
        .map(|index| Poly::from_digits(index, base).padded(length))
        .collect()
}

fn random_codeword(code: &BlockCode, rng: &mut fastrand::Rng) -> Word {
    code.encode(&(0..code.k()).map(|_| rng.usize(..code.field.order()) as Symbol).collect::<Word>())
}

/// A random member of every coset.
pub fn every_coset(code: &BlockCode, rng: &mut fastrand::Rng) -> Vec<Word> {
    let member = |checks: Word| {
        let mut word = code.assemble(&vec![0; code.k()], &checks);
        code.field.add_scaled(&mut word, 1, &random_codeword(code, rng));
        word
    };
    all_words(code.field.order(), code.redundancy()).into_iter().map(member).collect()
}

/// Codewords with up to `most` errors.
pub fn noisy(code: &BlockCode, most: usize, count: usize, rng: &mut fastrand::Rng) -> Vec<Word> {
    let word = |index: usize| {
        let mut word = random_codeword(code, rng);
        for _ in 0..index % (most + 1) {
            let at = rng.usize(..code.n());
            word[at] = code.field.add(word[at], rng.usize(1..code.field.order()) as Symbol);
        }
        word
    };
    (0..count).map(word).collect()
}
