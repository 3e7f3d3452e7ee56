//! The test of a CRC engine: a message that the software model has closed with its own CRC, sent
//! in turn as it is and with one bit wrong, which every CRC detects.

use super::step::constant;
use crate::circuit::selftest::Findings;
use crate::circuit::selftest::stimulus::{self, Counter, DATA_SEED, ERROR_SEED, history, noise};
use crate::code::Crc;
use crate::cores::part::Part;
use crate::netlist::{Builder, Net};
use crate::options::ByteOrder;

/// The least number of bits before the CRC.
const MESSAGE_BITS: usize = 32;

/// The words of the message, as `data_in` has them.
fn message(crc: &Crc, width: usize, byte_order: ByteOrder) -> Vec<Vec<Net>> {
    let words = (MESSAGE_BITS + crc.width).div_ceil(width).max(4);
    let mut rng = fastrand::Rng::with_seed(DATA_SEED);
    let mut bits: Vec<bool> = (0..words * width - crc.width).map(|_| rng.bool()).collect();
    bits.extend(crc.trailer(crc.finish(crc.step(crc.start(), bits.iter().copied()))));
    let order = crc.feed_order(width, byte_order);
    let word = |bits: &[bool]| {
        let mut word = vec![Net::ZERO; width];
        order.iter().zip(bits).for_each(|(&at, &bit)| word[at] = Net::constant(bit));
        word
    };
    bits.chunks(width).map(word).collect()
}

pub(super) fn test(b: &mut Builder, crc: &Crc, engine: &Part, byte_order: ByteOrder) -> Findings {
    let netlist = &engine.module.netlist;
    let width = netlist.input("data_in").map_or(0, |port| port.bits.len());
    let words = message(crc, width, byte_order);

    b.section("source", "One message over and over, every other time with a wrong bit");
    let word = Counter::new(b, "word", words.len(), Net::ONE);
    let spoiled = Counter::new(b, "round", 2, word.is_last).is_last;
    let random = noise(b, "error_noise", ERROR_SEED, stimulus::odds(2, words.len()), Net::ONE);
    let (by_chance, flipped) = (b.and_all(&random), b.register("flipped", 1));
    let is_due = b.or(by_chance, word.is_last);
    let flips = b.and_all(&[spoiled, is_due, !flipped.q[0]]);
    let has_flipped = b.or(flipped.q[0], flips);
    b.drive(&flipped, &[has_flipped], Net::ONE);
    b.clear_when(&flipped, word.is_last);
    let position = stimulus::walking_one(b, "error_bit", width, flips);
    let (data, error) = (b.choose(&word.value, &words), b.mask(&position, flips));
    let data = b.xor_words(&data, &error);
    let data = b.delay("data", &data, Net::ONE);
    let control = history(
        b,
        "control",
        &[Net::ONE, word.is_first, word.is_last, spoiled],
        1 + engine.latency,
    );

    let inputs = [
        ("valid_in", &control[1][..1]),
        ("start", &control[1][1..2]),
        ("data_in", &data),
        ("keep", &vec![Net::ONE; width / 8]),
    ];
    let ports = b.instantiate("crc_", netlist, &inputs);

    b.section("check", "The engine's outputs against the model's");
    let [valid, checked, spoiled] = [0, 2, 3].map(|bit| control[1 + engine.latency][bit]);
    let agrees = b.equals(&ports["crc_out"], &constant(crc, crc.finish(crc.residue())));
    let faults = b.xor_words(&[agrees, ports["crc_ok"][0]], &[!spoiled; 2]);
    let mut faults = b.mask(&faults, checked);
    faults.push(b.xor(ports["valid_out"][0], valid));
    let patience = words.len() + engine.latency + 4;
    Findings { faults, checked, goal: 2 * width.max(8), cases: Vec::new(), patience }
}
