//! The syndromes, by Horner's rule on a beat a clock.
//!
//! For each root there is a sum for each of the latest I slots: that of the slot's word so far.
//! Where I is 1, that is the one sum of the whole word.

use super::shape::Shape;
use crate::algebra::Symbol;
use crate::circuit::field;
use crate::cores::stream::intake::{Received, pending_mask};
use crate::hdl::{Signal, Word, section};

/// For each of the latest slots, the earliest first, its sums at all roots in a row. After the last
/// beat, slot i is word i.
pub(super) struct Sums {
    /// They stand from the clock after a beat until the next.
    pub now: Vec<Word>,
    /// What they become with the present beat.
    pub next: Vec<Word>,
}

/// A binary word's value at a square is the square of its value: how often a root is one.
fn squarings(shape: &Shape, root: usize) -> u32 {
    let halves =
        (1..=root.trailing_zeros()).take_while(|&n| root > 0 && root >> n >= shape.roots.first);
    halves.last().filter(|_| shape.code.field.is_binary()).unwrap_or(0)
}

fn roots(shape: &Shape) -> std::ops::Range<usize> {
    shape.roots.first..shape.roots.first + shape.algebra.checks
}

/// What a symbol adds to its word's sum, so many slots before the end of a beat.
fn weigh(shape: &Shape, root: usize, before_end: usize, symbol: Symbol) -> Symbol {
    let row = (shape.skew + shape.layout.slots() - 1 - before_end) / shape.words;
    let factor = shape.alpha(root as i64 * (shape.origin - row as i64));
    shape.field.mul(factor, shape.algebra.embedding[usize::from(symbol)])
}

/// The parts in which a word's symbols of one beat are added up. Where there are several, each is
/// registered, so the symbols come a clock ahead of their marks.
pub(super) fn parts(shape: &Shape) -> usize {
    shape.layout.parts(shape.layout.width() / shape.words)
}

/// What a beat adds at one root to the sum of the word that stands at `slot` after it.
fn share(shape: &Shape, beat: &Received, root: usize, slot: usize) -> Word {
    let (m, lanes, bits) = (shape.field.degree(), shape.layout.lanes, shape.layout.bits);
    let weight = |before_end: usize, symbol: Symbol| {
        if before_end % shape.words + slot + 1 == shape.words {
            weigh(shape, root, before_end, symbol)
        } else {
            0
        }
    };
    let size = lanes.div_ceil(parts(shape)) * bits;
    let part = |(index, symbols): (usize, Word)| {
        field::linear_map(symbols, m, |bit| {
            weight(
                lanes - 1 - (index * size + bit) / bits,
                shape.code.off_port(&[1 << (bit % bits)])[0],
            )
            .into()
        })
    };
    let mut terms = Word::concat(beat.symbols.lanes(size).enumerate().map(part));
    if parts(shape) > 1 {
        terms = field::sum(terms.delayed(&format!("syndrome{root}_parts")).lanes(m));
    }
    let inversion =
        pending_mask(shape.code, &shape.layout).into_iter().map(|(at, symbol)| weight(at, symbol));
    terms ^ (field::constant(shape.field, &[shape.field.sum(inversion)]) & beat.closing)
}

pub(super) fn accumulate(shape: &Shape, beat: &Received) -> Sums {
    let (m, lanes, words, marks) =
        (shape.field.degree(), shape.layout.lanes, shape.words, beat.marks);
    let each = if words > 1 { " Each register has a sum for each interleaved word." } else { "" };
    section(
        "horner",
        &format!(
            "Works out the syndromes by Horner's rule: syndrome j is the word's value at alpha^j.{each}"
        ),
    );
    // The slots before this beat only move along, so their flip-flops can do the clearing.
    let moving = if pending_mask(shape.code, &shape.layout).is_empty() {
        words.saturating_sub(lanes)
    } else {
        0
    };
    let accumulator = |root: usize| {
        let earlier = Word::data_register(&format!("syndrome{root}_earlier"), moving * m);
        let latest = Word::data_register(&format!("syndrome{root}"), (words - moving) * m);
        let now = earlier.append(latest);
        let step = |slot: usize| {
            let (rows, from) = ((slot + lanes) / words, (slot + lanes) % words);
            let sum = shape.times_alpha((root * rows) as i64, now.lane(from, m));
            if slot < moving { sum } else { (sum & !marks.first) ^ share(shape, beat, root, slot) }
        };
        let next = Word::concat((0..words).map(step));
        earlier.clear_when(marks.first).drive_when(marks.valid, next.slice(..moving * m));
        latest.drive_when(marks.valid, next.slice(moving * m..));
        [now, next]
    };
    let by_root =
        Vec::from_iter(roots(shape).filter(|&root| squarings(shape, root) == 0).map(accumulator));
    let by_slot = |when: usize| {
        (0..words)
            .map(|slot| by_root.iter().map(|sums| sums[when].lane(slot, m)).collect())
            .collect()
    };
    Sums { now: by_slot(0), next: by_slot(1) }
}

/// A word's value at each consecutive root, from its sums.
pub(super) fn complete(shape: &Shape, sums: Word) -> Word {
    let (mut sums, mut syndromes) = (sums.lanes(shape.field.degree()), Vec::new());
    for root in roots(shape) {
        syndromes.push(match squarings(shape, root) {
            0 => sums.next().expect("a sum for each such root"),
            times => field::additive(syndromes[(root >> times) - shape.roots.first], |value| {
                shape.field.pow(value, 1 << times)
            }),
        });
    }
    Word::concat(syndromes)
}
