//! The shift register across one data word.

use super::word::Word;
use crate::algebra::{Matrix, Symbol};
use crate::circuit::{Circuit, field};
use crate::code::Crc;
use crate::netlist::{Builder, Net};

pub(super) fn constant(crc: &Crc, value: u128) -> Vec<Net> {
    (0..crc.width).map(|bit| Net::constant(value >> bit & 1 == 1)).collect()
}

/// What each of so many bits adds to the register, in the order in which they enter.
fn effects(crc: &Crc, count: usize) -> Vec<u128> {
    let later = |&effect: &u128| Some(crc.step(effect, [false]));
    let mut effects: Vec<u128> =
        std::iter::successors(Some(crc.step(0, [true])), later).take(count).collect();
    effects.reverse();
    effects
}

/// The step, as what the register and the word each add to the next register.
pub(super) fn matrices(crc: &Crc, word: Word) -> Vec<(&'static str, Matrix)> {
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
pub(super) fn advance(b: &mut Builder, crc: &Crc, register: &[Net], bits: &[Net]) -> Vec<Net> {
    let mut effects = effects(crc, bits.len());
    let mut terms = bits.to_vec();
    for (bit, &net) in register.iter().enumerate() {
        let leaves_at = crc.leaves_at(bit);
        if leaves_at < bits.len() {
            terms[leaves_at] = b.xor(terms[leaves_at], net);
        } else {
            terms.push(net);
            effects.push(crc.step(1 << bit, bits.iter().map(|_| false)));
        }
    }
    field::linear_map(b, &terms, crc.width, |term| effects[term])
}

pub(super) fn build(crc: &Crc, word: Word) -> Circuit {
    let mut b = Builder::new();
    let (register, data) = (b.input("crc_in", crc.width), b.input("data_in", word.width));
    b.section("step", "The shift register across one data word");
    let next = advance(&mut b, crc, &register, &word.in_order(crc, &data));
    b.output("crc_out", &next);
    let form = if crc.reflect_in { "reflected" } else { "unreflected" };
    let start = crc.hex(crc.start());
    Circuit::new(b.finish(), 0).says("bit order", word.describe(crc)).says(
        "register",
        format!("bare and {form}: a message starts from {start}; xor out is not applied"),
    )
}
