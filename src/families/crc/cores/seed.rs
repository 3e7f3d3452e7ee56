//! `--with seed`: an input in place of `--init`.

use fastrand::Rng;

use crate::check::vectors::values::number_of;
use crate::check::{one_in, random_bits};
use crate::families::crc::model::Crc;
use crate::hdl::Word;

/// Declares `seed`, which counts `when`, and gives the register that it stands for.
pub(super) fn input(crc: &Crc, when: &str) -> Word {
    let comment = format!("With {when}: the start, as --init has it");
    register(crc, Word::input("seed", crc.width, &comment))
}

pub(super) fn register(crc: &Crc, seed: Word) -> Word {
    if crc.reflect_in { seed.reversed() } else { seed }
}

/// For the header.
pub(super) fn describe(when: &str) -> String {
    format!("stands for init, unreflected; it is taken with {when}, and may be zero")
}

/// For the checks: the CRC from another start.
pub(super) fn any(crc: &Crc, random: &mut Rng) -> Crc {
    let init = if one_in(random, 8) { 0 } else { number_of(&random_bits(random, crc.width)) };
    Crc { init, ..*crc }
}
