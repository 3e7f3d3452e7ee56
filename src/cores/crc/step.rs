//! The shift register across one data word.

use super::word::Word;
use crate::circuit::{Circuit, field};
use crate::code::Crc;
use crate::netlist::{Builder, Net};

/// The register after `bits` have entered.
///
/// A register bit meets the data bit that enters as it leaves, and the two have the same effect
/// from then on, so they are added once, before the matrix.
pub(super) fn advance(b: &mut Builder, crc: &Crc, register: &[Net], bits: &[Net]) -> Vec<Net> {
    let later = |&effect: &u128| Some(crc.step(effect, [false]));
    let mut effects: Vec<u128> =
        std::iter::successors(Some(crc.step(0, [true])), later).take(bits.len()).collect();
    effects.reverse();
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
