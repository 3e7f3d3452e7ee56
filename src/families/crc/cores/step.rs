//! The shift register across one data word.

use super::word::DataWord;
use crate::algebra::{Matrix, Symbol};
use crate::circuit::{Circuit, field};
use crate::error::Result;
use crate::families::crc::model::Crc;
use crate::hdl::{Builder, Signal, Word, section};

/// What each of so many bits adds to the register, in the order in which they enter.
fn effects(crc: &Crc, count: usize) -> Vec<u128> {
    let later = |&effect: &u128| Some(crc.step(effect, [false]));
    let mut effects: Vec<u128> =
        std::iter::successors(Some(crc.step(0, [true])), later).take(count).collect();
    effects.reverse();
    effects
}

/// The step, as what the register and the word each add to the next register.
pub(super) fn matrices(crc: &Crc, word: DataWord) -> Vec<(&'static str, Matrix)> {
    let zeros = || std::iter::repeat_n(false, word.width);
    let of_register = Vec::from_iter((0..crc.width).map(|bit| crc.step(1 << bit, zeros())));
    let mut of_data = vec![0; word.width];
    for (bit, effect) in word.order(crc).into_iter().zip(effects(crc, word.width)) {
        of_data[bit] = effect;
    }
    let matrix = |columns: Vec<u128>| {
        Matrix::from_fn(crc.width, columns.len(), |row, at| {
            Symbol::from(columns[at] >> row & 1 == 1)
        })
    };
    vec![
        (
            "A, where the next register is A times the register plus B times the word",
            matrix(of_register),
        ),
        ("B", matrix(of_data)),
    ]
}

/// The register after `bits` have entered.
///
/// A register bit meets the data bit that enters as it leaves, and the two have the same effect
/// from then on, so they are added once, before the matrix.
pub(super) fn advance(crc: &Crc, register: Word, bits: Word) -> Word {
    let (mut terms, mut effects) = (Vec::from_iter(bits), effects(crc, bits.width()));
    for (at, bit) in register.bits().enumerate() {
        let leaves_at = crc.leaves_at(at);
        if leaves_at < bits.width() {
            terms[leaves_at] = terms[leaves_at] ^ bit;
        } else {
            terms.push(bit);
            effects.push(crc.step(1 << at, bits.bits().map(|_| false)));
        }
    }
    field::linear_map(Word::from_iter(terms), crc.width, |term| effects[term])
}

pub(super) fn build(crc: &Crc, word: DataWord) -> Result<Circuit> {
    let module = Builder::new();
    let register = Word::input("crc_in", crc.width, "The register before the word");
    let data = Word::input("data_in", word.width, "A word of the message");
    section("step", "The shift register across one data word");
    advance(crc, register, word.in_order(crc, data)).output("crc_out", "The register after it");
    let form = if crc.reflect_in { "reflected" } else { "unreflected" };
    let register = format!(
        "bare and {form}: a message starts from {}; xor out is not applied",
        crc.hex(crc.start())
    );
    Ok(Circuit::new(module.finish()?, 0)
        .says("bit order", word.describe(crc))
        .says("register", register))
}
