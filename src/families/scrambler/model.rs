//! Scramblers and test patterns: the sequence of a shift register, a bit at a time.

use clap::ValueEnum;

use crate::algebra::{Poly, Symbol, is_primitive};
use crate::error::Result;
use crate::options::BitOrder;

pub(super) const MAX_DEGREE: usize = 128;

/// The ways to state one sequence by a polynomial and a start. The two drawn forms are labelled with
/// the reciprocal of the history's polynomial.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Form {
    /// The sequence begins with --seed, bit 0 first; s[n+d] is the sum of s[n+i] over the terms
    /// x^i below x^d
    Fibonacci,
    /// A register holds --seed and shifts toward its top bit, which is the output, and is added
    /// into the terms below x^d
    Galois,
    /// s[n] is the sum of s[n-i] over the terms x^i but the 1; --init is the past
    History,
}

/// Where a stretch of a test pattern lies in it.
pub(super) struct Lock {
    /// The past before its first bit.
    pub init: u128,
    /// The positions of the wrong bits.
    pub errors: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mode {
    /// The sequence is added to the data.
    Additive,
    /// The register takes the scrambled bits, so the far end falls into step by itself.
    SelfSync,
    /// The sequence itself is sent.
    Pattern { inverted: bool },
}

/// s[n] is the sum of s[n-i] over the terms x^i of the polynomial, from i = 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Scrambler {
    pub name: Option<&'static str>,
    /// Bit i-1 is the coefficient of x^i.
    pub taps: u128,
    /// Bit i-1 is s[-i].
    pub init: u128,
    pub mode: Mode,
    /// Within a byte, where no option says otherwise.
    pub bit_order: BitOrder,
    /// The notation of a port `seed`.
    pub form: Form,
}

pub(super) fn poly_taps(poly: &Poly) -> Result<u128> {
    let degree = poly.degree().unwrap_or(0);
    let fits = (1..=MAX_DEGREE).contains(&degree);
    refuse_if!(!fits, "--poly has degree {degree}, outside the limits of 1 and {MAX_DEGREE}")
        .hint("write it with its top term, as in x^7+x^6+1 or 0xC1")?;
    refuse_if!(poly.coefficient(0) == 0, "the polynomial {poly} has no constant term")
        .hint("write it with its top term and its 1, as in x^7+x^6+1 or 0xC1")?;
    Ok((1..=degree).map(|term| u128::from(poly.coefficient(term)) << (term - 1)).sum())
}

fn poly_of(taps: u128) -> Poly {
    Poly::new([1].into_iter().chain((0..=taps.ilog2()).map(|bit| (taps >> bit & 1) as _)).collect())
}

impl Form {
    /// The option that gives the start.
    pub fn flag(self) -> &'static str {
        if self == Form::History { "--init" } else { "--seed" }
    }

    /// From the taps of this form's polynomial to those of the history's, or back.
    pub fn taps(self, taps: u128) -> u128 {
        let reciprocal = (taps << 1 | 1).reverse_bits() >> taps.leading_zeros();
        if self == Form::History { taps } else { reciprocal }
    }

    /// The register of a Galois form after it has put out a bit.
    fn galois_step(code: &Scrambler, register: u128, out: bool) -> u128 {
        let low_terms = code.taps.reverse_bits() >> code.taps.leading_zeros();
        code.shifted(register, false) ^ if out { low_terms } else { 0 }
    }

    /// The past that a start in this form stands for.
    pub fn past(self, code: &Scrambler, start: u128) -> u128 {
        let (degree, mut register) = (code.degree(), start);
        let put_out = |_| {
            let out = register >> (degree - 1) == 1;
            register = Self::galois_step(code, register, out);
            out
        };
        match self {
            Form::History => start,
            Form::Fibonacci => code.past_before((0..degree).map(|bit| start >> bit & 1 == 1), 0),
            Form::Galois => code.past_before((0..degree).map(put_out), 0),
        }
    }

    /// The polynomial and the start that state a code's sequence in this form.
    pub fn of(self, code: &Scrambler) -> (Poly, u128) {
        let degree = code.degree();
        let plain = Scrambler { mode: Mode::Additive, ..*code };
        let opening = plain.zeros_become(code.init, degree).into_iter();
        // A bit of a Galois seed comes out with what the outputs before it have fed back.
        let mut fed_back = 0;
        let seeded = |seed: u128, out: bool| {
            let bit = u128::from(out) ^ fed_back >> (degree - 1);
            fed_back = Self::galois_step(code, fed_back, out);
            seed << 1 | bit
        };
        let start = match self {
            Form::History => code.init,
            Form::Fibonacci => opening.rev().fold(0, |seed, bit| seed << 1 | u128::from(bit)),
            Form::Galois => opening.fold(0, seeded),
        };
        (poly_of(self.taps(code.taps)), start)
    }
}

impl Scrambler {
    /// From a past of ones.
    pub fn new(taps: u128, mode: Mode) -> Self {
        let init = u128::MAX >> taps.leading_zeros();
        Self { name: None, taps, init, mode, bit_order: BitOrder::LsbFirst, form: Form::History }
    }

    /// From another start, given in a form. Refuses one from which the sequence never changes.
    pub fn starting(self, form: Form, start: u128) -> Result<Self> {
        let (ones, flag) = (self.ones(), form.flag());
        refuse_if!(start > ones, "{flag} {start:#x} does not fit in {} bits", self.degree())
            .hint(format!("the largest value is {ones:#x}"))?;
        let init = form.past(&self, start);
        let is_stuck = self.mode != Mode::SelfSync && self.is_stuck(init);
        refuse_if!(is_stuck && init == 0, "from {flag} 0 the sequence is zero for ever")
            .hint(format!("set a bit: {flag} {ones:#x} is all ones"))?;
        refuse_if!(
            is_stuck,
            "from {start:#x}, the sequence of {} is one for ever",
            form.of(&self).0
        )
        .hint(format!("give another {flag}, or a polynomial with an odd number of terms"))?;
        Ok(Self { init, name: self.name.filter(|_| init == self.init), ..self })
    }

    /// A register of ones.
    pub fn ones(&self) -> u128 {
        u128::MAX >> self.taps.leading_zeros()
    }

    pub fn degree(&self) -> usize {
        self.taps.ilog2() as usize + 1
    }

    /// The powers of x, from 1.
    pub fn terms(&self) -> impl Iterator<Item = usize> + '_ {
        (1..=self.degree()).filter(|term| self.taps >> (term - 1) & 1 == 1)
    }

    pub fn poly(&self) -> Poly {
        poly_of(self.taps)
    }

    /// Whether the sequence repeats only after 2^degree - 1 bits.
    pub fn is_maximal(&self) -> bool {
        is_primitive(&self.poly())
    }

    pub fn is_inverted(&self) -> bool {
        self.mode == Mode::Pattern { inverted: true }
    }

    /// The sum of the taps of a past, whose bit i-1 is the bit of i clocks ago.
    fn feedback(&self, past: u128) -> bool {
        (past & self.taps).count_ones() % 2 == 1
    }

    fn shifted(&self, past: u128, bit: bool) -> u128 {
        (past << 1 | u128::from(bit)) & self.ones()
    }

    /// The past that leads to these bits of the sequence, which are as many as the degree, so many
    /// bits `later`.
    pub fn past_before(&self, bits: impl Iterator<Item = bool>, later: usize) -> u128 {
        let earlier = |past: u128, _| {
            let oldest = self.feedback(past >> 1) ^ (past & 1 == 1);
            past >> 1 | u128::from(oldest) << (self.degree() - 1)
        };
        (0..later + self.degree()).fold(bits.fold(0, |past, bit| self.shifted(past, bit)), earlier)
    }

    /// Whether a past leads to itself, as that of a dead line does.
    pub fn is_stuck(&self, past: u128) -> bool {
        self.shifted(past, self.feedback(past)) == past
    }

    /// Scrambles or descrambles bits, and moves `past` on. A pattern is what zeros become.
    pub fn run(&self, past: &mut u128, bits: &[bool], descrambles: bool) -> Vec<bool> {
        let bit = |&bit: &bool| {
            let feedback = self.feedback(*past);
            let out = bit ^ feedback ^ self.is_inverted();
            let line = if descrambles { bit } else { out };
            *past = self.shifted(*past, if self.mode == Mode::SelfSync { line } else { feedback });
            out
        };
        bits.iter().map(bit).collect()
    }

    /// What so many zeros become after `past`.
    pub fn zeros_become(&self, mut past: u128, count: usize) -> Vec<bool> {
        self.run(&mut past, &vec![false; count], false)
    }

    /// As [`Self::run`], from the start and on symbols.
    pub fn apply(&self, word: &[Symbol], descrambles: bool) -> Result<Vec<Symbol>> {
        if let Some(symbol) = word.iter().find(|&&symbol| symbol > 1) {
            return Err(input_error!("{symbol} is no bit"));
        }
        let bits: Vec<bool> = word.iter().map(|&symbol| symbol == 1).collect();
        Ok(self.run(&mut { self.init }, &bits, descrambles).into_iter().map(Symbol::from).collect())
    }

    /// The bits of some bytes, in the order of travel.
    pub fn bits_of(&self, bytes: &[u8]) -> Vec<bool> {
        (0..8 * bytes.len()).map(|time| bytes[time / 8] >> self.place(time) & 1 == 1).collect()
    }

    /// The place in a byte of the bit that travels at `time`.
    pub fn place(&self, time: usize) -> usize {
        if self.bit_order == BitOrder::MsbFirst { 7 - time % 8 } else { time % 8 }
    }

    /// Whole bytes of bits, in hexadecimal.
    pub fn hex(&self, bits: &[bool]) -> Vec<String> {
        let byte = |bits: &[bool]| {
            (0..bits.len()).map(|time| u8::from(bits[time]) << self.place(time)).sum::<u8>()
        };
        bits.chunks(8).map(|bits| format!("{:02x}", byte(bits))).collect()
    }

    /// Refuses bits that are too few to lock to.
    pub fn check_stretch(&self, count: usize) -> Result<()> {
        let least = 2 * self.degree();
        refuse_if!(count < least, "{count} bits cannot show this pattern's phase")
            .hint(format!("give at least {least}"))
    }

    /// The phase of the pattern that fits some bits best. None where no phase fits: a quarter of the
    /// bits are wrong, or the line is dead.
    pub fn lock(&self, bits: &[bool]) -> Option<Lock> {
        let degree = self.degree();
        let lock = |start: usize| {
            let seed = bits[start..][..degree].iter().map(|&bit| bit ^ self.is_inverted());
            let init = self.past_before(seed, start);
            let differences = self.run(&mut { init }, bits, false);
            let errors: Vec<usize> = (0..bits.len()).filter(|&at| differences[at]).collect();
            let fits = !self.is_stuck(init) && 4 * errors.len() < bits.len() - degree;
            fits.then_some(Lock { init, errors })
        };
        let starts = (0..(bits.len() + 1).saturating_sub(degree))
            .step_by(degree.div_ceil(2).max(bits.len() / 256));
        starts.filter_map(lock).min_by_key(|lock| lock.errors.len())
    }

    pub fn kind(&self) -> &'static str {
        match self.mode {
            Mode::Additive => "additive scrambler",
            Mode::SelfSync => "self-synchronising scrambler",
            Mode::Pattern { inverted: false } => "test pattern",
            Mode::Pattern { inverted: true } => "inverted test pattern",
        }
    }
}
