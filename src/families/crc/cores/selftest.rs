//! The test of a CRC engine: a message that the software model has closed with its own CRC, sent
//! in turn as it is and with one bit wrong, which every CRC detects.

use super::word::DataWord;
use crate::check::random_bits;
use crate::circuit::counter;
use crate::circuit::selftest::Findings;
use crate::circuit::selftest::stimulus::{self, DATA_SEED, ERROR_SEED, noise};
use crate::cores::Part;
use crate::families::crc::model::Crc;
use crate::hdl::{Bit, Signal, Word, inline, section, when};

/// The least number of bits before the CRC.
const MESSAGE_BITS: usize = 32;

/// The words of the message, as `data_in` has them.
fn message(crc: &Crc, word: DataWord) -> Vec<Word> {
    let (width, order) = (word.width, word.order(crc));
    let words = (MESSAGE_BITS + crc.width).div_ceil(width).max(4);
    let body = random_bits(&mut fastrand::Rng::with_seed(DATA_SEED), words * width - crc.width);
    let word = |bits: &[bool]| {
        let mut word = vec![false; width];
        order.iter().zip(bits).for_each(|(&at, &bit)| word[at] = bit);
        Word::from_iter(word)
    };
    crc.close(crc.start(), body).chunks(width).map(word).collect()
}

pub(super) fn test(crc: &Crc, engine: &Part, word: DataWord) -> Findings {
    let (width, words) = (word.width, message(crc, word));

    section("source", "One message over and over, every other time with a wrong bit");
    let (word, is_last) = counter::binary("word", words.len(), Bit::ONE);
    let (_, spoiled) = counter::binary("round", 2, is_last);
    let by_chance = Bit::all(noise("error_noise", ERROR_SEED, stimulus::odds(2, words.len())));
    let flipped = Bit::register("flipped");
    let flips = spoiled & (by_chance | is_last) & !flipped;
    flipped.clear_when(is_last).drive(flipped | flips);
    let error = when(flips, || stimulus::walking_one("error_bit", width)) & flips;
    let control = Word::from_iter([Bit::ONE, !word.any(), is_last, spoiled])
        .history("control", 1 + engine.latency);
    let inputs = [
        ("valid_in", control[1].lane(0, 1)),
        ("start", control[1].lane(1, 1)),
        ("data_in", (word.choose(&words) ^ error).registered("data")),
        ("keep", !Word::zeros(width / 8)),
    ];
    let ports = inline("crc_", &engine.module.netlist, &inputs);

    section("check", "The engine's outputs against the model's");
    let [valid, checked, spoiled] = [0, 2, 3].map(|bit| control[1 + engine.latency].bit(bit));
    let agrees = ports.word("crc_out").equals(Word::constant(crc.finish(crc.residue()), crc.width));
    let faults = vec![
        checked & (agrees ^ !spoiled),
        checked & (ports.bit("crc_ok") ^ !spoiled),
        ports.bit("valid_out") ^ valid,
    ];
    let patience = words.len() + engine.latency + 4;
    Findings { faults, checked, goal: 2 * width.max(8), cases: Vec::new(), patience }
}
