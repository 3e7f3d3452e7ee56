//! Which CRC made these messages: an entry of the catalogue, or one with other parameters.

use std::cmp::Reverse;

use itertools::Itertools;

use super::catalogue::CATALOGUE;
use super::model::Crc;
use crate::families::captured::{WORD_SIZES, reversed_within};
use crate::options::ByteOrder;

/// In bits: the choice among the entries of one width and their byte orders, and that of a change.
const ENTRY_COST: usize = 6;
const CHANGE_COST: usize = 3;
/// The evidence that a changed entry needs at all, and that at which chance is all but ruled out.
const LEAST_EVIDENCE: usize = 7;
const SURE_EVIDENCE: usize = 10;

#[derive(Clone, Copy)]
pub(super) struct Fit {
    /// Its parameters may differ from the entry's.
    pub crc: Crc,
    pub entry: Crc,
    /// Of the CRC at a message's end.
    pub byte_order: ByteOrder,
    /// The bytes before it enter in words of so many, each from its last.
    pub word_bytes: usize,
    /// Chance gives such a fit about once in two to the power of this.
    evidence: usize,
}

impl Fit {
    /// The names of the parameters that are not the entry's.
    pub fn changes(&self) -> Vec<&'static str> {
        let Self { crc, entry, .. } = self;
        let changes = [
            (crc.init != entry.init, "init"),
            (crc.xor_out != entry.xor_out, "xor_out"),
            (crc.reflect_in != entry.reflect_in, "reflect_in"),
            (crc.reflect_out != entry.reflect_out, "reflect_out"),
        ];
        changes.into_iter().filter_map(|(differs, name)| differs.then_some(name)).collect()
    }

    /// How many things are not as the catalogue has them. Both reflections go together.
    fn distance(&self) -> usize {
        let changes = self.changes();
        let both = changes.ends_with(&["reflect_in", "reflect_out"]);
        changes.len() - usize::from(both) + usize::from(self.word_bytes > 1)
    }

    pub fn is_sure(&self) -> bool {
        self.evidence >= SURE_EVIDENCE
    }

    /// Whether the CRC's bytes come in the other order than the cores send them.
    pub fn is_swapped(&self) -> bool {
        self.crc.width > 8 && (self.byte_order == ByteOrder::Little) != self.crc.reflect_out
    }
}

/// Messages as one layout parts them: the bytes in the order of entering, and the CRC.
struct Reading {
    byte_order: ByteOrder,
    word_bytes: usize,
    samples: Vec<(Vec<u8>, u128)>,
}

/// A CRC that is not whole bytes lies in the low bits of as many as it needs.
fn readings(messages: &[Vec<u8>], width: usize) -> Vec<Reading> {
    let length = width.div_ceil(8);
    let read = |byte_order: ByteOrder, word_bytes: usize| {
        let sample = |message: &Vec<u8>| {
            let (body, tail) = message.split_at(message.len().checked_sub(length)?);
            let tail = reversed_within(tail, if byte_order == ByteOrder::Big { 1 } else { length });
            let value = tail.iter().fold(0, |value, &byte| value << 8 | u128::from(byte));
            let fits = !body.is_empty() && body.len() % word_bytes == 0 && value >> width == 0;
            fits.then(|| (reversed_within(body, word_bytes), value))
        };
        let samples = messages.iter().map(sample).collect::<Option<_>>()?;
        Some(Reading { byte_order, word_bytes, samples })
    };
    let orders = [ByteOrder::Big, ByteOrder::Little].into_iter().take(length);
    orders.flat_map(|order| WORD_SIZES.map(|size| read(order, size))).flatten().collect()
}

/// The starts and final XORs that fit the first message: one of them is usual, and the other follows.
fn completions(shape: Crc, usual: &[u128], (body, value): &(Vec<u8>, u128)) -> Vec<Crc> {
    let bare = Crc { init: 0, xor_out: 0, ..shape };
    let rest = bare.checksum(body) ^ value;
    let with_init = |&init: &u128| {
        let crc = Crc { init, ..bare };
        Crc { xor_out: crc.checksum(body) ^ value, ..crc }
    };
    let with_xor_out = |&xor_out: &u128| {
        // Without a final XOR, finishing is its own inverse.
        let start = bare.step_back(bare.finish(rest ^ xor_out), 8 * body.len());
        Crc { init: Crc { init: start, ..bare }.start(), xor_out, ..bare }
    };
    let all = usual.iter().map(with_init).chain(usual.iter().map(with_xor_out));
    all.sorted_by_key(|crc| (crc.init, crc.xor_out)).dedup().collect()
}

/// Every fit with the polynomial of these entries.
fn fits_of(entries: &[Crc], messages: &[Vec<u8>]) -> Vec<Fit> {
    let first = entries[0];
    let values = entries.iter().flat_map(|entry| [entry.init, entry.xor_out]);
    let usual = values.chain([0, first.mask()]).sorted().dedup().collect_vec();
    // Zeros end with their CRC by any polynomial.
    let telling = messages.iter().filter(|bytes| bytes.iter().any(|&byte| byte != 0)).count();
    let mut fits = Vec::new();
    for Reading { byte_order, word_bytes, samples } in readings(messages, first.width) {
        let shapes = [(false, false), (true, true), (false, true), (true, false)]
            .map(|(reflect_in, reflect_out)| Crc { name: None, reflect_in, reflect_out, ..first });
        let candidates = shapes.into_iter().flat_map(|it| completions(it, &usual, &samples[0]));
        for crc in candidates {
            if samples[1..].iter().any(|(body, value)| crc.checksum(body) != *value) {
                continue;
            }
            let fit = |&entry: &Crc| Fit { crc, entry, byte_order, word_bytes, evidence: 0 };
            fits.extend(entries.iter().map(fit).min_by_key(Fit::distance).map(|fit| {
                let is_solved = !(usual.contains(&crc.init) && usual.contains(&crc.xor_out));
                let choice = ENTRY_COST + CHANGE_COST * fit.distance();
                let cost = choice + if is_solved { crc.width } else { 0 };
                let seen = telling * crc.width.next_multiple_of(8);
                Fit { evidence: seen.saturating_sub(cost), ..fit }
            }));
        }
    }
    fits
}

/// The likeliest first: every entry that fits all messages, and the changed entries that chance
/// explains least, if it explains them less than those.
pub(super) fn fits(messages: &[Vec<u8>]) -> Vec<Fit> {
    let by_length = messages.iter().sorted_by_key(|&bytes| (bytes.len(), bytes));
    let messages = by_length.dedup().cloned().collect_vec();
    let entries = CATALOGUE.iter().map(|entry| entry.crc);
    let entries = entries.sorted_by_key(|crc| (crc.width, crc.poly)).collect_vec();
    let families = entries.chunk_by(|a, b| (a.width, a.poly) == (b.width, b.poly));
    let mut fits: Vec<Fit> = families.flat_map(|family| fits_of(family, &messages)).collect();
    fits.sort_by_key(|fit| (Reverse(fit.evidence), fit.distance(), fit.is_swapped()));
    let best = fits.first().filter(|fit| fit.distance() > 0 && fit.evidence >= LEAST_EVIDENCE);
    let best = best.map(|fit| fit.evidence);
    fits.retain(|fit| fit.distance() == 0 || Some(fit.evidence) == best);
    fits
}

/// An entry that fits some messages beyond chance, and the places of those that it does not.
pub(super) fn partial_fit(messages: &[Vec<u8>]) -> Option<(Crc, Vec<usize>)> {
    let misfits = |crc: Crc, byte_order: ByteOrder| {
        let fits = |message: &[Vec<u8>]| {
            readings(message, crc.width).iter().any(|it| {
                let (body, value) = &it.samples[0];
                (it.byte_order, it.word_bytes) == (byte_order, 1) && crc.checksum(body) == *value
            })
        };
        let misfits = messages.chunks(1).positions(|message| !fits(message)).collect_vec();
        let (count, seen) = (misfits.len(), (messages.len() - misfits.len()) * crc.width);
        (2 * count <= messages.len() && seen >= ENTRY_COST + SURE_EVIDENCE)
            .then_some((seen, crc, misfits))
    };
    let both = |crc: Crc| [ByteOrder::Big, ByteOrder::Little].map(|order| misfits(crc, order));
    let found = CATALOGUE.iter().flat_map(|entry| both(entry.crc)).flatten();
    found.max_by_key(|(seen, ..)| *seen).map(|(_, crc, misfits)| (crc, misfits))
}
