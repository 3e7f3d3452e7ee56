//! Scramblers and test patterns: the sequence of a shift register, a bit at a time.

use super::Fingerprint;
use crate::algebra::{Poly, Symbol, is_primitive};
use crate::error::{Error, Result};
use crate::options::BitOrder;

const MAX_DEGREE: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// The sequence is added to the data.
    Additive,
    /// The register takes the scrambled bits, so the far end falls into step by itself.
    SelfSync,
    /// The sequence itself is sent.
    Pattern { inverted: bool },
}

/// s[n] is the sum of s[n-i] over the terms x^i of the polynomial, from i = 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Scrambler {
    pub name: Option<&'static str>,
    /// Bit i-1 is the coefficient of x^i.
    pub taps: u128,
    /// Bit i-1 is s[-i].
    pub init: u128,
    pub mode: Mode,
    /// Within a byte, where no option says otherwise.
    pub bit_order: BitOrder,
}

pub(crate) fn poly_taps(poly: &Poly) -> Result<u128> {
    let degree = poly.degree().unwrap_or(0);
    if !(1..=MAX_DEGREE).contains(&degree) {
        return Err(Error::input(format!(
            "--poly has degree {degree}, outside the limits of 1 and {MAX_DEGREE}"
        ))
        .hint("write it with its top term, as in x^7+x^6+1 or 0xC1"));
    }
    if poly.coefficient(0) == 0 {
        return Err(Error::input(format!("the polynomial {poly} has no constant term"))
            .hint("write it with its top term and its 1, as in x^7+x^6+1 or 0xC1"));
    }
    Ok((1..=degree).map(|term| u128::from(poly.coefficient(term)) << (term - 1)).sum())
}

impl Scrambler {
    /// `init` is all ones unless given.
    pub fn new(taps: u128, init: Option<u128>, mode: Mode) -> Result<Self> {
        let ones = u128::MAX >> taps.leading_zeros();
        let it = Self {
            name: None,
            taps,
            init: init.unwrap_or(ones),
            mode,
            bit_order: BitOrder::LsbFirst,
        };
        let (cause, hint) = if it.init > ones {
            (
                format!("--init {:#x} does not fit in {} bits", it.init, it.degree()),
                format!("the largest value is {ones:#x}"),
            )
        } else if it.init == 0 && mode != Mode::SelfSync {
            (
                "from an --init of zero the sequence is zero for ever".into(),
                "leave --init out for all ones, or set a bit".into(),
            )
        } else if it.is_stuck(it.init) && mode != Mode::SelfSync {
            (
                format!("from all ones, the sequence of {} is one for ever", it.poly()),
                "give another --init, or a polynomial with an odd number of terms".into(),
            )
        } else {
            return Ok(it);
        };
        Err(Error::input(cause).hint(hint))
    }

    pub fn degree(&self) -> usize {
        self.taps.ilog2() as usize + 1
    }

    /// The powers of x, from 1.
    pub fn terms(&self) -> impl Iterator<Item = usize> + '_ {
        (1..=self.degree()).filter(|term| self.taps >> (term - 1) & 1 == 1)
    }

    pub fn poly(&self) -> Poly {
        Poly::new(
            [1].into_iter()
                .chain((0..self.degree()).map(|bit| (self.taps >> bit & 1) as _))
                .collect(),
        )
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
        (past << 1 | u128::from(bit)) & u128::MAX >> self.taps.leading_zeros()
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

    /// As [`Self::run`], from the start and on symbols.
    pub fn apply(&self, word: &[Symbol], descrambles: bool) -> Result<Vec<Symbol>> {
        if let Some(symbol) = word.iter().find(|&&symbol| symbol > 1) {
            return Err(Error::input(format!("{symbol} is no bit")));
        }
        let bits: Vec<bool> = word.iter().map(|&symbol| symbol == 1).collect();
        Ok(self.run(&mut { self.init }, &bits, descrambles).into_iter().map(Symbol::from).collect())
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

    /// The positions at which bits differ from the pattern, at the phase that fits them best. None
    /// where no phase fits: a quarter of the bits are wrong, or the line is dead.
    pub fn pattern_errors(&self, bits: &[bool]) -> Option<Vec<usize>> {
        let degree = self.degree();
        let errors = |start: usize| {
            let seed = bits[start..][..degree]
                .iter()
                .fold(0, |past, &bit| self.shifted(past, bit ^ self.is_inverted()));
            let earlier = |past: u128, _| {
                past >> 1 | u128::from(self.feedback(past >> 1) ^ (past & 1 == 1)) << (degree - 1)
            };
            let differences = self.run(&mut (0..start + degree).fold(seed, earlier), bits, false);
            let wrong: Vec<usize> = (0..bits.len()).filter(|&at| differences[at]).collect();
            (!self.is_stuck(seed) && 4 * wrong.len() < bits.len() - degree).then_some(wrong)
        };
        let starts = (0..(bits.len() + 1).saturating_sub(degree))
            .step_by(degree.div_ceil(2).max(bits.len() / 256));
        starts.filter_map(errors).min_by_key(Vec::len)
    }

    pub fn fingerprint(&self) -> String {
        let mut print = Fingerprint::new("scrambler");
        print.numbers([self.mode == Mode::SelfSync, self.is_inverted()].map(usize::from));
        for value in [self.taps, self.init] {
            print.numbers(value.to_le_bytes().map(usize::from));
        }
        print.finish()
    }

    pub fn kind(&self) -> &'static str {
        match self.mode {
            Mode::Additive => "additive scrambler",
            Mode::SelfSync => "self-synchronising scrambler",
            Mode::Pattern { inverted: false } => "test pattern",
            Mode::Pattern { inverted: true } => "inverted test pattern",
        }
    }

    /// (label, text) for all that two ends of a link must agree on.
    pub fn describe(&self) -> Vec<(String, String)> {
        let sum = self.terms().map(|term| format!("s[n-{term}]")).collect::<Vec<_>>().join(" + ");
        let rule = match self.mode {
            Mode::Additive => format!("s[n] = {sum}; the line carries data[n] + s[n]"),
            Mode::SelfSync => format!("s[n] = data[n] + {sum}; the line carries s[n]"),
            Mode::Pattern { inverted: false } => format!("s[n] = {sum}; the line carries s[n]"),
            Mode::Pattern { inverted: true } => format!("s[n] = {sum}; the line carries s[n] + 1"),
        };
        let lines = [
            (
                "code",
                self.name.map_or(self.kind().into(), |name| format!("{name}, {}", self.kind())),
            ),
            ("polynomial", self.poly().to_string()),
            ("sequence", rule),
            ("init", format!("{:#x}, whose bit i-1 is s[-i]", self.init)),
        ];
        lines.into_iter().map(|(label, text)| (label.to_owned(), text)).collect()
    }
}
