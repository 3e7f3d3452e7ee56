//! What every clocked CRC has: a path from the data, the feedback loop, and a path to the result.
//!
//! A partial last word enters with zeros for its missing bytes. Those zeros are then taken back out,
//! by powers of two, after the loop: log(bytes) small matrices serve every byte count. A check needs
//! none of them, since after each number of zeros a sound message leaves a known residue.

mod feedback;
mod front;

use std::collections::BTreeMap;

use super::schedule::Schedule;
use super::word::Word;
use crate::code::Crc;
use crate::netlist::{Builder, Net};
use crate::optimize::Goal;

/// A word on its way in.
pub(super) struct Input {
    pub valid: Net,
    /// It opens a message.
    pub first: Net,
    /// As the port has it.
    pub data: Vec<Net>,
    /// A bit for each byte, in the order of entering; empty where all are there.
    pub present: Vec<Net>,
    /// Where `present` may have gaps, which count as bytes: whether the message goes on.
    pub more: Option<Net>,
}

/// What is known after a word. It holds until the next.
pub(super) struct Output {
    pub valid: Net,
    /// The finished CRC.
    pub value: Vec<Net>,
    /// The message ends with its own CRC.
    pub ok: Net,
}

pub(super) struct Sum<'a> {
    pub crc: &'a Crc,
    pub word: Word,
    pub schedule: &'a Schedule,
    pub goal: Goal,
    /// Everything stands still while this is low.
    pub enable: Net,
}

/// Named words that travel together.
type Bundle = BTreeMap<String, Vec<Net>>;

/// The low bits of the number of ones that open `run`, which has no one after a zero.
pub(super) fn run_length(b: &mut Builder, run: &[Net], bits: usize) -> Vec<Net> {
    let bit = |bit: usize| {
        let toggles: Vec<Net> =
            run.iter().copied().skip((1 << bit) - 1).step_by(1 << bit).collect();
        b.xor_all(&toggles)
    };
    (0..bits).map(bit).collect()
}

/// Ones up to the last byte that is present; throughout, where there is `more` after them.
pub(super) fn filled(b: &mut Builder, present: &[Net], more: Net) -> Vec<Net> {
    let mut from_end: Vec<Net> = [more].into_iter().chain(present.iter().rev().copied()).collect();
    for level in 0..Net::width_for(present.len()) {
        for at in (0..from_end.len()).filter(|at| at >> level & 1 == 1) {
            from_end[at] = b.or(from_end[at], from_end[(at >> level << level) - 1]);
        }
    }
    from_end[1..].iter().rev().copied().collect()
}
