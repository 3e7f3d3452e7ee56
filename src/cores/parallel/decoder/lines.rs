//! Corrects one bit or two neighbours of a code whose data stand in lines.
//!
//! The errors within a line show their places in the low bits of the syndrome, and their line in
//! the bits from the last two of those on. So a data bit waits for one wire of each, as in SECDED.

use std::collections::BTreeSet;

use super::frame::{Count, Verdict};
use super::leaders::Leader;
use super::predecode::{Value, any_of, any_of_split};
use super::syndrome::Syndrome;
use crate::code::Lines;
use crate::hdl::{Bit, section};

pub(super) fn decode(shape: &Lines, syndrome: &Syndrome, leaders: &[Leader]) -> Verdict {
    let (code, &Lines { places, place_bits, ref rows }) = (syndrome.code, shape);
    let (bits, kind) = (syndrome.bits.select(rows, 1), place_bits - 2);
    let spell = |leader: &Leader| Vec::from_iter(rows.iter().map(|&row| leader.syndrome[row] == 1));
    let spelled = Vec::from_iter(leaders.iter().map(spell));
    let line_of = |at: usize| Some((code.k().checked_sub(at + 1)?) / places);
    let mut lines: Vec<BTreeSet<Value>> = vec![BTreeSet::new(); code.n()];
    let (mut within, mut across) = (vec![Vec::new(); code.n()], vec![Vec::new(); code.n()]);
    for (leader, value) in leaders.iter().zip(&spelled) {
        let positions = || leader.errors.iter().map(|error| error.0);
        let first = line_of(leader.errors[0].0);
        match first.filter(|_| positions().all(|at| line_of(at) == first)) {
            Some(line) => {
                lines[line].insert(&value[kind..]);
                positions().for_each(|at| within[at].push(&value[..place_bits]));
            }
            None => positions().for_each(|at| across[at].push(&value[..])),
        }
    }

    section("lookup", "Lookup: the line and the places of the errors, or a pair across two lines");
    let error = |at: usize| {
        let line = Vec::from_iter(line_of(at).iter().flat_map(|&line| &lines[line]).copied());
        let in_line = any_of_split(bits.slice(kind..), 2, &line);
        let pairs = across[at].iter().map(|value| any_of_split(bits, place_bits, &[value]));
        (any_of(bits.slice(..place_bits), &within[at]) & in_line) | Bit::any(pairs)
    };
    let errors = (0..code.n()).map(error).collect();

    section("flags", "Flags: whether the syndrome is zero, a leader's, or neither");
    let zero = vec![false; bits.width()];
    let known = Vec::from_iter(spelled.iter().chain([&zero]).map(Vec::as_slice));
    let explained = any_of_split(bits, bits.width() / 2, &known);
    let (corrected, uncorrectable) = (explained & bits.any(), !explained);
    Verdict { errors, count: Count::AtMost(2), message: None, corrected, uncorrectable }
}
