//! Which register made these bytes out of zeros.

use std::cmp::Reverse;

use itertools::{Itertools, iproduct};

use super::catalogue::{PATTERNS, STANDARDS, taps_of};
use super::model::{Form, MAX_DEGREE, Mode, Scrambler};
use crate::families::captured::{WORD_SIZES, reversed_within};
use crate::options::BitOrder;

/// In bits: the choice among the known registers, and that of a size of word.
const KNOWN_COST: isize = 4;
const WORD_COST: isize = 4;
/// The evidence that a fit needs at all, and that at which chance is all but ruled out.
const LEAST_EVIDENCE: isize = 8;
const SURE_EVIDENCE: isize = 16;

pub(super) struct Fit {
    /// Additive, or an inverted pattern.
    pub code: Scrambler,
    /// The bytes came in words of so many, each with its last byte first.
    pub word_bytes: usize,
    /// The bits that agree, less those that chose the register.
    evidence: isize,
}

impl Fit {
    pub fn is_likely(&self) -> bool {
        self.evidence >= LEAST_EVIDENCE
    }

    pub fn is_sure(&self) -> bool {
        self.evidence >= SURE_EVIDENCE
    }

    /// How many more bytes would make it sure.
    pub fn bytes_wanted(&self) -> usize {
        (SURE_EVIDENCE - self.evidence).unsigned_abs().div_ceil(8)
    }

    /// The standards that have this register: those that start alike, or else the additive ones.
    pub fn standards(&self) -> Vec<Scrambler> {
        let all = STANDARDS.iter().map(|standard| standard.scrambler());
        let alike = all.filter(|it| it.taps == self.code.taps && !self.code.is_inverted());
        let exact = alike.clone().filter(|it| it.init == self.code.init).collect_vec();
        if exact.is_empty() {
            alike.filter(|it| it.mode == Mode::Additive).collect()
        } else {
            exact
        }
    }

    pub fn is_usual_pattern(&self) -> bool {
        PATTERNS.iter().any(|terms| taps_of(terms) == self.code.taps)
    }
}

/// The taps of the shortest register that gives the bits, by Berlekamp and Massey. None where it is
/// too long, or its last stages feed nothing back, so that the first bits never recur.
fn shortest_taps(bits: &[bool]) -> Option<u128> {
    let (mut taps, mut length, mut past) = (0u128, 0, 0u128);
    // The polynomial before the last change of length, times x for each bit since, as taps.
    let mut correction = 1u128;
    for (time, &bit) in bits.iter().enumerate() {
        let is_wrong = bit != ((taps & past).count_ones() % 2 == 1);
        let before = taps;
        taps ^= if is_wrong { correction } else { 0 };
        correction <<= 1;
        if is_wrong && 2 * length <= time {
            (length, correction) = (time + 1 - length, before << 1 | 1);
        }
        if length > MAX_DEGREE {
            return None;
        }
        past = past << 1 | u128::from(bit);
    }
    (taps.checked_ilog2()? as usize + 1 == length).then_some(taps)
}

/// The fits of one reading. `shape` gives its bit order and its polarity.
fn fits_of(shape: Scrambler, bytes: &[u8], word_bytes: usize) -> Vec<Fit> {
    let line = shape.bits_of(&reversed_within(bytes, word_bytes));
    let bits: Vec<bool> = line.iter().map(|&bit| bit ^ shape.is_inverted()).collect();
    let standards = STANDARDS.each_ref().map(|standard| standard.scrambler());
    let known = standards.iter().map(|it| it.taps).chain(PATTERNS.map(taps_of));
    let candidates =
        known.map(|taps| (taps, true)).chain(shortest_taps(&bits).map(|it| (it, false)));
    let fit = |(taps, is_known): (u128, bool)| {
        let code = Scrambler { taps, ..shape };
        let degree = code.degree() as isize;
        let as_standard = standards.iter().filter(|it| it.taps == taps).map(|it| (it.init, 0));
        let opening =
            bits.get(..code.degree()).map(|bits| code.past_before(bits.iter().copied(), 0));
        let mut starts = as_standard.chain(opening.map(|init| (init, degree)));
        let (init, start_cost) =
            starts.find(|&(init, _)| !code.run(&mut { init }, &line, false).contains(&true))?;
        let cost = start_cost + if is_known { KNOWN_COST } else { degree };
        let evidence = bits.len() as isize - cost - if word_bytes > 1 { WORD_COST } else { 0 };
        Some(Fit { code: code.starting(Form::History, init).ok()?, word_bytes, evidence })
    };
    candidates.filter_map(fit).collect()
}

/// The register that chance explains least, over bit orders, polarities and sizes of word. Given
/// enough bytes, that is the shortest.
pub(super) fn fit(bytes: &[u8]) -> Option<Fit> {
    let sizes = WORD_SIZES.into_iter().filter(|&size| bytes.len().is_multiple_of(size));
    let modes = [Mode::Additive, Mode::Pattern { inverted: true }];
    let readings = iproduct!(sizes, modes, [BitOrder::LsbFirst, BitOrder::MsbFirst]);
    let fits = readings.flat_map(|(word_bytes, mode, bit_order)| {
        fits_of(Scrambler { bit_order, ..Scrambler::new(1, mode) }, bytes, word_bytes)
    });
    fits.min_by_key(|fit| Reverse(fit.evidence))
}

#[test]
fn the_register_found_is_the_one_that_a_search_through_all_finds() {
    for number in 1..1u32 << 12 {
        let bits: Vec<bool> = (0..12).map(|bit| number >> bit & 1 == 1).collect();
        let gives_them = |&taps: &u128| {
            let code = Scrambler::new(taps, Mode::Additive);
            let mut past = code.past_before(bits[..code.degree()].iter().copied(), 0);
            !code.run(&mut past, &bits, false).contains(&true)
        };
        // Twelve bits determine a register of up to six.
        let found = shortest_taps(&bits).filter(|&taps| taps < 1 << 6);
        assert_eq!(found, (1..1 << 6).find(gives_them), "{number:012b}");
    }
}
