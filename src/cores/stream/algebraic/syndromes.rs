//! The syndromes, by Horner's rule on a beat a clock.
//!
//! For each root there is a sum for each of the latest I slots: that of the slot's word so far.
//! Where I is 1, that is the one sum of the whole word.

use super::config::Config;
use crate::algebra::Symbol;
use crate::circuit::field;
use crate::cores::stream::intake::{Received, pending_mask};
use crate::hdl::{Signal, Word, section};

/// For each of the latest slots, the earliest first, its sums at all roots in a row. After the last
/// beat, slot i is word i.
pub(super) struct Sums {
    /// Valid from the clock after a beat until the next.
    pub now: Vec<Word>,
    /// What they become with the present beat.
    pub next: Vec<Word>,
}

/// A binary word's value at a square is the square of its value: how often a root is one.
fn squarings(config: &Config, root: usize) -> u32 {
    let halves =
        (1..=root.trailing_zeros()).take_while(|&n| root > 0 && root >> n >= config.roots.first);
    halves.last().filter(|_| config.code.field.is_binary()).unwrap_or(0)
}

fn roots(config: &Config) -> std::ops::Range<usize> {
    config.roots.first..config.roots.first + config.algebra.checks
}

/// The roots that have a sum of their own.
pub(super) fn summed_roots(config: &Config) -> impl Iterator<Item = usize> {
    roots(config).filter(|&root| squarings(config, root) == 0)
}

/// What a symbol adds to its word's sum, so many slots before the end of a beat.
fn weigh(config: &Config, root: usize, before_end: usize, symbol: Symbol) -> Symbol {
    let row = (config.skew + config.layout.slots() - 1 - before_end) / config.words;
    let factor = config.alpha(root as i64 * (config.origin - row as i64));
    config.field.mul(factor, config.algebra.embedding[usize::from(symbol)])
}

/// The parts in which a word's symbols of one beat are added up, if they are. Each is
/// registered, so the symbols come a clock ahead of their marks.
pub(super) fn parts(config: &Config) -> Option<usize> {
    config.layout.parts(config.layout.width() / config.words)
}

/// What a beat adds at one root to the sum of the word that is at `slot` after it.
fn share(config: &Config, beat: &Received, root: usize, slot: usize) -> Word {
    let (m, lanes, bits) = (config.field.degree(), config.layout.lanes, config.layout.bits);
    let weight = |before_end: usize, symbol: Symbol| {
        let is_own = before_end % config.words + slot + 1 == config.words;
        if is_own { weigh(config, root, before_end, symbol) } else { 0 }
    };
    let size = lanes.div_ceil(parts(config).unwrap_or(1).max(1)) * bits;
    let part = |(index, symbols): (usize, Word)| {
        field::linear_map(symbols, m, |bit| {
            let lane = (index * size + bit) / bits;
            weight(lanes - 1 - lane, config.code.off_port(&[1 << (bit % bits)])[0]).into()
        })
    };
    let mut terms = Word::concat(beat.symbols.lanes(size).enumerate().map(part));
    if parts(config).is_some() {
        terms = field::sum(terms.delayed(&format!("syndrome{root}_parts")).lanes(m));
    }
    let inversion = pending_mask(config.code, &config.layout)
        .into_iter()
        .map(|(at, symbol)| weight(at, symbol));
    terms ^ (field::constant(config.field, &[config.field.sum(inversion)]) & beat.closing)
}

pub(super) fn accumulate(config: &Config, beat: &Received) -> Sums {
    let (m, lanes, words, marks) =
        (config.field.degree(), config.layout.lanes, config.words, beat.marks);
    let each = if words > 1 { " Each register has a sum for each interleaved word." } else { "" };
    let rule = "by Horner's rule: syndrome j is the word's value at alpha^j";
    section("horner", &format!("Works out the syndromes {rule}.{each}"));
    // The slots before this beat only move along, so their flip-flops can do the clearing.
    let is_unmasked = pending_mask(config.code, &config.layout).is_empty();
    let moving = if is_unmasked { words.saturating_sub(lanes) } else { 0 };
    let accumulator = |root: usize| {
        let earlier = Word::data_register(&format!("syndrome{root}_earlier"), moving * m);
        let latest = Word::data_register(&format!("syndrome{root}"), (words - moving) * m);
        let now = earlier.append(latest);
        let step = |slot: usize| {
            let (rows, from) = ((slot + lanes) / words, (slot + lanes) % words);
            let sum = config.times_alpha((root * rows) as i64, now.lane(from, m));
            if slot < moving { sum } else { (sum & !marks.first) ^ share(config, beat, root, slot) }
        };
        let next = Word::concat((0..words).map(step));
        earlier.clear_when(marks.first).drive_when(marks.valid, next.slice(..moving * m));
        latest.drive_when(marks.valid, next.slice(moving * m..));
        [now, next]
    };
    let by_root = Vec::from_iter(summed_roots(config).map(accumulator));
    let by_slot = |when: usize| {
        (0..words)
            .map(|slot| by_root.iter().map(|sums| sums[when].lane(slot, m)).collect())
            .collect()
    };
    Sums { now: by_slot(0), next: by_slot(1) }
}

/// A word's value at each consecutive root, from its sums, in the order of the solver.
pub(super) fn complete(config: &Config, sums: Word) -> Word {
    let (mut sums, mut syndromes) = (sums.lanes(config.field.degree()), Vec::new());
    for root in roots(config) {
        syndromes.push(match squarings(config, root) {
            0 => sums.next().expect("a sum for each such root"),
            times => field::additive(syndromes[(root >> times) - config.roots.first], |value| {
                config.field.pow(value, 1 << times)
            }),
        });
    }
    if config.is_reversed() {
        syndromes.reverse();
    }
    Word::concat(syndromes)
}
