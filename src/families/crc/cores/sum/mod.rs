//! What every clocked CRC has: a path from the data, the feedback loop, and a path to the result.
//!
//! A partial last word enters with zeros for its missing bytes. Those zeros are then taken back out,
//! by powers of two, after the loop: log(bytes) small matrices serve every byte count. A check needs
//! none of them, since after each number of zeros a sound message leaves a known residue.

mod feedback;
mod front;
mod properties;

use super::schedule::Schedule;
use super::word::DataWord;
use crate::families::crc::model::Crc;
use crate::hdl::{Bit, Word};
use crate::optimize::Goal;

/// A word on its way in.
#[derive(Clone, Copy)]
pub(super) struct Input {
    pub valid: Bit,
    /// It opens a message.
    pub first: Bit,
    /// As the port has it.
    pub data: Word,
    /// A bit for each byte, in the order of entering; empty where all are there.
    pub present: Word,
    /// Where `present` may have gaps, which count as bytes: whether the message goes on.
    pub more: Option<Bit>,
    /// With `first`: the register before the message. Empty where that is the CRC's own.
    pub seed: Word,
}

/// What is known after a word. It holds until the next.
pub(super) struct Output {
    pub valid: Bit,
    /// The finished CRC.
    pub value: Word,
    /// The message ends with its own CRC.
    pub ok: Bit,
}

/// What the model has when the loop has taken the same word.
pub(super) struct Modelled {
    pub register: Word,
    /// Only the last word of the message so far was partial, and none had a gap.
    pub is_sound: Bit,
    /// The message that the model is taking in could have another word.
    pub goes_on: Bit,
}

pub(super) struct Sum<'a> {
    pub crc: &'a Crc,
    pub word: DataWord,
    pub schedule: &'a Schedule,
    pub goal: Goal,
}

/// A word as the feedback loop takes it. What a schedule does not need has no bits.
#[derive(Clone, Copy, Default)]
struct Entering {
    /// It has no bytes.
    empty: Word,
    first: Word,
    /// It is to be shifted in the loop.
    late: Word,
    /// The bytes that it lacks, beside those of the shift.
    missing: Word,
    /// One of four: whether it has been shifted, and whether it is the first.
    place: Word,
    /// Its bits, or from a summed front what they add to the register.
    term: Word,
    seed: Word,
}

impl Entering {
    fn map(self, change: impl Fn(&str, Word) -> Word) -> Self {
        Self {
            empty: change("empty", self.empty),
            first: change("first", self.first),
            late: change("late", self.late),
            missing: change("missing", self.missing),
            place: change("place", self.place),
            term: change("term", self.term),
            seed: change("seed", self.seed),
        }
    }
}
