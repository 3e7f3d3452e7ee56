//! Corrects one symbol of a code whose columns of H lie on a quadric.
//!
//! The syndrome of one error is its value times its column. For the column (1, x, y, z) the first
//! symbol is that value, the next two tell x and y, and the quadric's equation vouches for z. So no
//! position has gates of its own but those that correct it.

use std::collections::{BTreeMap, BTreeSet};

use super::arithmetic::{image, product};
use super::frame::{Count, Verdict};
use super::syndrome::Syndrome;
use crate::algebra::Symbol;
use crate::circuit::field::sum;
use crate::code::Quadric;
use crate::hdl::{Bit, Word, section};

pub(super) fn decode(quadric: &Quadric, syndrome: &Syndrome) -> Verdict {
    let field = &syndrome.code.field;
    let s = Vec::from_iter(syndrome.combine(&quadric.check).lanes(field.degree()));
    let (last, columns) = (s.len() - 1, quadric.check.transpose());

    section("quadric", "Whether the syndrome satisfies the equation of the columns of H");
    let mut terms = vec![product(field, s[0], s[last]), product(field, s[1], s[1])];
    if last == 3 {
        terms.push(product(field, s[1], s[2]));
        terms.push(image(s[2], |y| field.mul(quadric.constant, field.mul(y, y))));
    }
    let on_quadric = !sum(terms).any();

    section("position", "The error's position, from the ratios of the syndrome's symbols");
    let has_ratio = |row: usize, x: Symbol| !(s[row] ^ image(s[0], |e| field.mul(e, x))).any();
    let in_line = |line: &[Symbol]| Bit::all(line.iter().map(|&y| has_ratio(2, y)));
    let is_alone = |row: usize| Bit::all((0..=last).filter(|&r| r != row).map(|r| !s[r].any()));
    let mut lines: BTreeMap<&[Symbol], BTreeSet<Symbol>> = BTreeMap::new();
    let (mut errors, mut units) = (Vec::new(), Vec::new());
    for column in columns.rows() {
        errors.push(match column.iter().position(|&entry| entry != 0) {
            Some(row @ 1..) => {
                units.push(is_alone(row));
                s[row] & is_alone(row)
            }
            _ => {
                let (x, line) = (column[1], &column[2..last]);
                lines.entry(line).or_default().insert(x);
                (s[0] & on_quadric) & (has_ratio(1, x) & in_line(line))
            }
        });
    }

    section("flags", "Flags: whether the syndrome is zero, a multiple of a column, or neither");
    let mut blocks: BTreeMap<BTreeSet<Symbol>, Vec<Bit>> = BTreeMap::new();
    for (line, places) in lines {
        blocks.entry(places).or_default().push(in_line(line));
    }
    let in_block = |(places, lines): (BTreeSet<Symbol>, Vec<Bit>)| {
        Bit::any(places.into_iter().map(|x| has_ratio(1, x))) & Bit::any(lines)
    };
    // Zero is a multiple of every column.
    let explained = (on_quadric & Bit::any(blocks.into_iter().map(in_block))) | Bit::any(units);
    Verdict {
        errors: Word::concat(errors),
        count: Count::AtMost(1),
        message: None,
        corrected: explained & syndrome.bits.any(),
        uncorrectable: !explained,
    }
}
