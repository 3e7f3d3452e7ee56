//! The syndromes, by Horner's rule on a beat a clock.
//!
//! For each root there is a sum for each of the latest I slots: that of the slot's word so far.
//! Where I is 1, that is the one sum of the whole word.

use super::plan::{Element, Plan};
use crate::algebra::Symbol;
use crate::circuit::field;
use crate::circuit::shell::stage;
use crate::cores::stream::intake::{Beat, pending_mask};
use crate::netlist::{Builder, Net};

/// For each of the latest slots, the earliest first, its sums at all roots in a row. After the last
/// beat, slot i is word i.
pub(super) struct Sums {
    /// They stand from the clock after a beat until the next.
    pub now: Vec<Vec<Net>>,
    /// What they become with the present beat.
    pub next: Vec<Vec<Net>>,
}

/// A binary word's value at a square is the square of its value: how often a root is one.
fn squarings(plan: &Plan, root: usize) -> u32 {
    let halves =
        (1..=root.trailing_zeros()).take_while(|&n| root > 0 && root >> n >= plan.roots.first);
    halves.last().filter(|_| plan.code.field.is_binary()).unwrap_or(0)
}

fn roots(plan: &Plan) -> std::ops::Range<usize> {
    plan.roots.first..plan.roots.first + plan.algebra.checks
}

/// What a symbol adds to its word's sum, so many slots before the end of a beat.
fn weigh(plan: &Plan, root: usize, before_end: usize, symbol: Symbol) -> Symbol {
    let row = (plan.skew + plan.layout.slots() - 1 - before_end) / plan.words;
    let factor = plan.alpha(root as i64 * (plan.origin - row as i64));
    plan.field.mul(factor, plan.algebra.embedding[usize::from(symbol)])
}

/// The parts in which a word's symbols of one beat are added up. Where there are several, each is
/// registered, so the symbols come a clock ahead of their marks.
pub(super) fn parts(plan: &Plan) -> usize {
    plan.layout.parts(plan.layout.width() / plan.words)
}

pub(super) fn accumulate(b: &mut Builder, plan: &Plan, beat: &Beat, room: Net) -> Sums {
    let (large, layout, words) = (plan.field, &plan.layout, plan.words);
    let each = if words > 1 { " Each register has a sum for each interleaved word." } else { "" };
    b.section(
        "horner",
        &format!("Works out the syndromes by Horner's rule: syndrome j is the word's value at alpha^j.{each}"),
    );
    let (m, lanes, step) = (large.degree(), layout.lanes, b.and(room, beat.marks.valid));
    let mask = pending_mask(plan.code, layout);
    // The slots before this beat only move along, so their flip-flops can do the clearing.
    let moving = if mask.is_empty() { words.saturating_sub(lanes) } else { 0 };
    let mut sums = Sums { now: vec![Vec::new(); words], next: vec![Vec::new(); words] };
    for root in roots(plan).filter(|&root| squarings(plan, root) == 0) {
        let earlier =
            (moving > 0).then(|| b.data_register(&format!("syndrome{root}_earlier"), moving * m));
        let latest = b.data_register(&format!("syndrome{root}"), (words - moving) * m);
        let now = [earlier.as_ref().map_or(&[][..], |earlier| &earlier.q), &latest.q].concat();
        let mut next = Vec::new();
        for slot in 0..words {
            let (rows, from) = ((slot + lanes) / words, (slot + lanes) % words);
            let sum =
                field::scale(b, large, plan.alpha((root * rows) as i64), &now[from * m..][..m]);
            if slot < moving {
                next.extend(sum);
                continue;
            }
            let weight =
                |before_end: usize, symbol: Symbol| match before_end % words + slot + 1 == words {
                    true => weigh(plan, root, before_end, symbol),
                    false => 0,
                };
            let kept = b.mask(&sum, !beat.marks.first);
            let size = lanes.div_ceil(parts(plan)) * layout.bits;
            let part = |(index, bits): (usize, &[Net])| {
                field::linear_map(b, bits, m, |bit| {
                    let symbol = plan.code.off_port(&[1 << (bit % layout.bits)])[0];
                    weight(lanes - 1 - (index * size + bit) / layout.bits, symbol).into()
                })
            };
            let mut terms: Vec<Net> =
                beat.symbols.chunks(size).enumerate().flat_map(part).collect();
            if parts(plan) > 1 {
                let parts = stage(b, &format!("syndrome{root}_parts"), &terms, room);
                terms = field::sum(b, &Vec::from_iter(parts.chunks(m)));
            }
            let inversion = large.sum(mask.iter().map(|&(at, symbol)| weight(at, symbol)));
            let inversion = b.mask(&field::constant(large, &[inversion]), beat.closing);
            let terms = b.xor_words(&terms, &inversion);
            next.extend(b.xor_words(&kept, &terms));
        }
        if let Some(earlier) = &earlier {
            b.drive(earlier, &next[..moving * m], step);
            b.clear_when(earlier, beat.marks.first);
        }
        b.drive(&latest, &next[moving * m..], step);
        for (all, own) in [(&mut sums.now, now), (&mut sums.next, next)] {
            all.iter_mut().zip(own.chunks(m)).for_each(|(all, sum)| all.extend(sum));
        }
    }
    sums
}

/// A word's value at each consecutive root, from its sums.
pub(super) fn complete(b: &mut Builder, plan: &Plan, sums: &[Net]) -> Vec<Element> {
    let (mut sums, mut syndromes) = (sums.chunks(plan.field.degree()), Vec::<Element>::new());
    for root in roots(plan) {
        syndromes.push(match squarings(plan, root) {
            0 => sums.next().expect("a sum for each such root").to_vec(),
            times => {
                let base = &syndromes[(root >> times) - plan.roots.first];
                field::additive(b, base, |value| plan.field.pow(value, 1 << times))
            }
        });
    }
    syndromes
}
