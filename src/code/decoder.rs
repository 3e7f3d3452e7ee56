//! The software decoder of a block code.

use super::alternant::Work;
use super::bounds::Radius;
use super::burst::Windows;
use super::cosets::{Cosets, Sphere};
use super::outcome::{Correction, Decoded, Status};
use super::{
    Alternant, BlockCode, ReedMuller, Strand, Structure, Trace, explain, repetition, weights,
};
use crate::algebra::{Matrix, Symbol};
use crate::error::{Error, Result};
use crate::input::{Notation, joined};

/// Symbols that a search through all codewords may compare for one word.
const MAX_SEARCH: usize = 1 << 24;

enum Method<'a> {
    Algebra(&'a Alternant),
    Majority(&'a ReedMuller),
    Repetition(usize),
    Sphere(Sphere),
    Cosets(Cosets),
    /// Through all combinations of the rows of G.
    Search(Matrix),
    Burst(Windows),
    Interleaved(Vec<(&'a Strand, Decoder<'a>)>),
}

pub(crate) struct Decoder<'a> {
    code: &'a BlockCode,
    radius: Radius,
    method: Method<'a>,
}

impl<'a> Decoder<'a> {
    pub fn new(code: &'a BlockCode, radius: Radius) -> Result<Self> {
        if let (Structure::Interleaved(strands), Some(each)) = (&code.structure, radius.of_word()) {
            let decoder = |strand: &'a Strand| Ok((strand, Decoder::new(&strand.code, each)?));
            let method = Method::Interleaved(strands.iter().map(decoder).collect::<Result<_>>()?);
            return Ok(Self { code, radius, method });
        }
        let method = match (&code.structure, radius) {
            (_, Radius::Burst(length)) => Some(Method::Burst(Windows::new(code, length))),
            (Structure::Alternant(algebra), Radius::Within(t)) if 2 * t <= algebra.checks => {
                Some(Method::Algebra(algebra))
            }
            (Structure::ReedMuller(shape), Radius::Within(_)) => Some(Method::Majority(shape)),
            (&Structure::Repetition { copies }, _) => Some(Method::Repetition(copies)),
            (_, Radius::Within(radius) | Radius::EachWithin(radius)) => {
                Sphere::new(code, radius).map(Method::Sphere)
            }
            (_, Radius::Complete | Radius::EachComplete) => Cosets::new(code).map(Method::Cosets),
        };
        let search = || {
            let words = code.field.order().checked_pow(code.k() as u32)?;
            (words.checked_mul(code.n())? <= MAX_SEARCH).then(|| Method::Search(code.generator()))
        };
        let hint = match radius {
            Radius::Complete => "leave out --complete",
            _ => "lower --correct, or use a bch or reed-solomon code as it is",
        };
        let cause = "the coset leaders and the codewords are both past the limit of a table";
        let method = method.or_else(search).ok_or_else(|| Error::input(cause).hint(hint))?;
        Ok(Self { code, radius, method })
    }

    /// About how many symbol operations one word takes.
    pub fn cost_per_word(&self) -> usize {
        let rows = match &self.method {
            Method::Search(generator) => self.code.field.order().pow(generator.height() as u32),
            _ => self.code.redundancy() + 1,
        };
        rows * self.code.n()
    }

    pub fn is_algebraic(&self) -> bool {
        match &self.method {
            Method::Interleaved(strands) => strands.iter().all(|strand| strand.1.is_algebraic()),
            method => matches!(method, Method::Algebra(_)),
        }
    }

    /// Decodes n symbols as they stand on the ports. `erasures` are distinct positions, and only
    /// for Reed-Solomon and GRS codes: a word is then within reach where its other errors are
    /// within the radius and 2 * errors + erasures <= n - k.
    pub fn decode(&self, word: &[Symbol], erasures: &[usize]) -> Decoded {
        self.run(word, erasures, &mut Trace::default())
    }

    /// Decodes a word, and tells each step in a line.
    pub fn explain(
        &self,
        notation: Notation,
        word: &[Symbol],
        erasures: &[usize],
    ) -> (Decoded, Vec<String>) {
        let mut trace = Trace::new(notation);
        (self.run(word, erasures, &mut trace), trace.finish())
    }

    fn run(&self, word: &[Symbol], erasures: &[usize], trace: &mut Trace) -> Decoded {
        let (code, field, notation) = (self.code, &self.code.field, trace.notation);
        let digits = |word: &[Symbol]| notation.format(word, field);
        trace.step("received", || digits(word));
        let stray = word.iter().position(|&symbol| !field.contains(symbol));
        let symbols: Vec<Symbol> =
            word.iter().map(|&s| if field.contains(s) { s } else { 0 }).collect();
        let linear = code.to_linear(&symbols);
        if linear != symbols {
            trace.step("plain word", || digits(&linear) + ", without inversion or port basis");
        }
        // The algebraic decoders evaluate the word instead, and interleaved words divide singly.
        if trace.is_wanted() && !matches!(self.method, Method::Algebra(_) | Method::Interleaved(_))
        {
            explain::divide_received(code, &linear, trace);
        }
        let syndrome = code.check.apply(field, &linear);
        trace.step("syndrome", || format!("{} = H times the word", digits(&syndrome)));
        if let Some(at) = stray {
            trace.step("no symbol", || format!("{} at position {at} is not in {field}", word[at]));
            return Decoded { status: Status::Uncorrectable, syndrome, correction: None };
        }
        let errors = self.errors(&linear, &syndrome, erasures, trace);
        let correction = errors.and_then(|errors| self.correct(linear, &errors, erasures, trace));
        let status = match &correction {
            None => Status::Uncorrectable,
            Some(correction) if correction.errors.is_empty() => Status::Clean,
            Some(_) => Status::Corrected,
        };
        Decoded { status, syndrome, correction }
    }

    fn errors(
        &self,
        word: &[Symbol],
        syndrome: &[Symbol],
        erasures: &[usize],
        trace: &mut Trace,
    ) -> Option<Vec<Symbol>> {
        let code = self.code;
        let less = |codeword: Vec<Symbol>| {
            word.iter().zip(codeword).map(|(&a, b)| code.field.sub(a, b)).collect::<Vec<_>>()
        };
        let is_clean = erasures.is_empty() && syndrome.iter().all(|&sum| sum == 0);
        let errors = match &self.method {
            Method::Algebra(_) if is_clean && !trace.is_wanted() => Some(vec![0; word.len()]),
            Method::Algebra(algebra) => {
                let mut work = Work::default();
                let errors = algebra.errors(word, erasures, &mut work);
                if trace.is_wanted() {
                    explain::algebra(algebra, word, &work, trace);
                }
                errors
            }
            Method::Majority(shape) => shape.vote(word, trace).map(less),
            Method::Repetition(copies) => repetition::nearest(word, *copies, trace).map(less),
            Method::Sphere(sphere) => sphere.leader(code, syndrome),
            Method::Cosets(cosets) => {
                Some(cosets.leader_of(code, word)).filter(|l| !l.tied).map(|l| l.word)
            }
            Method::Search(generator) => nearest(code, generator, word).map(less),
            Method::Burst(windows) => windows.errors(code, word),
            Method::Interleaved(strands) => each_word(strands, word, erasures, trace).map(less),
        };
        let label = if self.is_algebraic() { "pattern" } else { "leader" };
        let notation = trace.notation;
        trace.step(label, || match &errors {
            Some(errors) => {
                notation.format(errors, &code.field) + ", the error pattern with this syndrome"
            }
            None => why_uncorrectable(self.radius),
        });
        errors
    }

    fn correct(
        &self,
        mut word: Vec<Symbol>,
        errors: &[Symbol],
        erasures: &[usize],
        trace: &mut Trace,
    ) -> Option<Correction> {
        let code = self.code;
        let positions: Vec<usize> = (0..errors.len()).filter(|&at| errors[at] != 0).collect();
        let weight = positions.iter().filter(|at| !erasures.contains(at)).count();
        if let Radius::Within(radius) = self.radius
            && weight > radius
        {
            trace.step("too far", || format!("{weight} errors, and the decoder corrects {radius}"));
            return None;
        }
        code.field.add_scaled(&mut word, code.field.neg(1), errors);
        let notation = trace.notation;
        trace.step("correction", || {
            format!("{} = the word less that pattern", notation.format(&word, &code.field))
        });
        trace.step("errors", || {
            let list = joined(&positions, ", ");
            let origin = format!("counted from 0 on the {}", notation.origin());
            match positions.len() {
                0 => "none".to_owned(),
                1 => format!("one, at position {list}, {origin}"),
                count => format!("{count}, at positions {list}, {origin}"),
            }
        });
        let message = code.to_port(&code.message_of(&word));
        Some(Correction { message, codeword: code.to_affine(&word), errors: positions })
    }
}

fn why_uncorrectable(radius: Radius) -> String {
    match radius {
        Radius::Within(t) => format!("none: no pattern of weight {t} or less has this syndrome"),
        Radius::Complete => "a tie: several lightest patterns have this syndrome".into(),
        Radius::Burst(b) => format!("none: no burst of {b} bits or fewer has this syndrome"),
        Radius::EachWithin(_) | Radius::EachComplete => {
            "none: one of the words is uncorrectable".into()
        }
    }
}

/// The codeword whose interleaved words are each within reach of the received ones.
fn each_word(
    strands: &[(&Strand, Decoder)],
    received: &[Symbol],
    erasures: &[usize],
    trace: &mut Trace,
) -> Option<Vec<Symbol>> {
    let mut codeword = vec![0; received.len()];
    let words = strands
        .iter()
        .flat_map(|(strand, decoder)| strand.words.iter().map(move |word| (word, decoder)));
    for (index, (positions, decoder)) in words.enumerate() {
        let word: Vec<Symbol> = positions.iter().map(|&at| received[at]).collect();
        let erased: Vec<usize> =
            erasures.iter().filter_map(|at| positions.binary_search(at).ok()).collect();
        trace.step("word", || format!("{index}, from position {} on", positions[0]));
        let found = decoder.run(&word, &erased, trace).correction?;
        positions.iter().zip(found.codeword).for_each(|(&at, symbol)| codeword[at] = symbol);
    }
    Some(codeword)
}

/// The nearest codeword, unless several are equally near.
fn nearest(code: &BlockCode, generator: &Matrix, word: &[Symbol]) -> Option<Vec<Symbol>> {
    let (mut least, mut best) = (usize::MAX, None);
    weights::for_each_word(&code.field, generator, |codeword| {
        let distance = codeword.iter().zip(word).filter(|(a, b)| a != b).count();
        if distance <= least {
            best = (distance < least).then(|| codeword.to_vec());
            least = distance;
        }
    });
    best
}
