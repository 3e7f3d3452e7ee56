//! The test of a parallel encoder and decoder. Data and errors each come from a shift register,
//! so every error visits every position, and the data to expect lies further along the same one.

use crate::circuit::field;
use crate::circuit::selftest::stimulus::{self, DATA_SEED, ERROR_SEED, noise};
use crate::circuit::selftest::{Findings, Weights, flag_fault};
use crate::code::BlockCode;
use crate::cores::part::Part;
use crate::hdl::{Bit, Signal, Word, inline, section, width_for};

/// An error pattern of at most `most` symbols, and its weight.
fn errors(code: &BlockCode, most: usize) -> (Word, Word) {
    section("errors", "Errors enter at random, and walk through the word");
    let width = code.field.symbol_bits();
    let (value, chance) =
        noise("error_noise", ERROR_SEED, width + stimulus::odds(most, code.n())).split_at(width);
    let pattern = Word::register("error_pattern", code.n() * width);
    let weight = Word::register("error_weight", width_for(most));
    let (staying, leaving) = pattern.split_at(pattern.width() - width);
    let enters = Bit::all(chance) & (!weight.equals(most) | leaving.any());
    pattern.drive((stimulus::error_symbol(&code.field, value) & enters).append(staying));
    weight.drive_when(enters ^ leaving.any(), enters.mux(weight + 1, weight - 1));
    (pattern, weight)
}

pub(super) fn test(code: &BlockCode, weights: Weights, [encoder, decoder]: [&Part; 2]) -> Findings {
    let latency = encoder.latency + 1 + decoder.latency;
    section("data", "Pseudo-random messages");
    let symbol =
        stimulus::symbols(&code.field, noise("data_noise", DATA_SEED, code.field.symbol_bits()));
    let data = symbol.history("data_history", code.k().max(code.address_bits()) + latency);
    let [message, expected] =
        [1, 1 + latency].map(|age| Word::concat(data[age..][..code.k()].iter().copied()));
    let valid = Bit::ONE.history("valid_history", latency);
    let run = |prefix: &str, part: &Part, word: (&str, Word), age: usize| {
        let address = Word::concat(data[1 + age..][..code.address_bits()].iter().copied());
        let inputs =
            [word, ("addr_in", address), ("en", Bit::ONE.into()), ("valid_in", valid[age].into())];
        inline(prefix, &part.module.netlist, &inputs)
    };

    let encoded = run("enc_", encoder, ("data_in", message), 0);
    let (pattern, weight) = errors(code, weights.most);
    let received =
        field::add(&code.field, encoded.word("code_out"), pattern).registered("received");
    let kinds = [weight.any(), !weight.at_most(weights.corrected), weight.equals(weights.most)];
    let age = 1 + decoder.latency;
    let kinds = Word::from_iter(kinds).history("error_history", age)[age];
    let [any, beyond, heaviest] = [0, 1, 2].map(|kind| kinds.bit(kind));
    let decoded = run("dec_", decoder, ("code_in", received), encoder.latency + 1);

    section("check", "The decoder's outputs against what was sent");
    let (checked, syndrome) = (valid[latency], decoded.word("syndrome"));
    let mut faults = vec![
        checked & !beyond & !decoded.word("data_out").equals(expected),
        checked & flag_fault(&decoded, any, beyond),
        checked & (syndrome.any() ^ any) & !syndrome.is_empty(),
    ];
    faults.extend(encoded.word("valid_out") ^ valid[encoder.latency]);
    faults.extend(decoded.word("valid_out") ^ checked);
    let goal = (8 * code.n()).max(1024);
    Findings { faults, checked, goal, cases: vec![heaviest & checked], patience: latency + 2 }
}
