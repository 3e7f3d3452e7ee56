//! The test of a parallel encoder and decoder. Data and errors each come from a shift register,
//! so every error visits every position, and the data to expect lies further along the same one.

use crate::circuit::field;
use crate::circuit::selftest::stimulus::{self, DATA_SEED, ERROR_SEED, history, noise};
use crate::circuit::selftest::{Findings, Weights, flag_fault};
use crate::code::BlockCode;
use crate::cores::part::Part;
use crate::netlist::{Builder, Net};

/// An error pattern of at most `most` symbols, and its weight.
fn errors(b: &mut Builder, code: &BlockCode, most: usize) -> (Vec<Net>, Vec<Net>) {
    b.section("errors", "Errors enter at random, and walk through the word");
    let (width, odds) = (code.field.symbol_bits(), stimulus::odds(most, code.n()));
    let random = noise(b, "error_noise", ERROR_SEED, width + odds, Net::ONE);
    let pattern = b.register("error_pattern", code.n() * width);
    let weight = b.register("error_weight", Net::width_for(most));
    let (staying, leaving) = pattern.q.split_at(pattern.q.len() - width);
    let leaves = b.or_all(leaving);
    let is_full = b.equals_constant(&weight.q, most as u64);
    let has_room = b.or(!is_full, leaves);
    let enters = b.and_all(&[&random[width..], &[has_room]].concat());
    let symbol = stimulus::error_symbol(b, &code.field, &random[..width]);
    let symbol = b.mask(&symbol, enters);
    b.drive(&pattern, &[&symbol, staying].concat(), Net::ONE);
    let (more, fewer) = (b.increment(&weight.q), b.subtract(&weight.q, &[Net::ONE]));
    let (next, changes) = (b.mux_words(enters, &more, &fewer), b.xor(enters, leaves));
    b.drive(&weight, &next, changes);
    (pattern.q, weight.q)
}

pub(super) fn test(
    b: &mut Builder,
    code: &BlockCode,
    weights: Weights,
    [encoder, decoder]: [&Part; 2],
) -> Findings {
    let latency = encoder.latency + 1 + decoder.latency;
    b.section("data", "Pseudo-random messages");
    let random = noise(b, "data_noise", DATA_SEED, code.field.symbol_bits(), Net::ONE);
    let symbol = stimulus::symbols(b, &code.field, &random);
    let data = history(b, "data_history", &symbol, code.k() + latency);
    let (message, expected) = (data[1..][..code.k()].concat(), data[1 + latency..].concat());
    let valid = history(b, "valid_history", &[Net::ONE], latency);

    let inputs = [("data_in", &message[..]), ("en", &[Net::ONE]), ("valid_in", &valid[0])];
    let encoded = b.instantiate("enc_", &encoder.module.netlist, &inputs);
    let (pattern, weight) = errors(b, code, weights.most);
    let received = field::add(b, &code.field, &encoded["code_out"], &pattern);
    let received = b.delay("received", &received, Net::ONE);
    let kinds = [
        b.or_all(&weight),
        !b.at_most(&weight, weights.corrected),
        b.equals_constant(&weight, weights.most as u64),
    ];
    let kinds = history(b, "error_history", &kinds, 1 + decoder.latency).concat();
    let [any, beyond, heaviest] = [3, 2, 1].map(|from_end| kinds[kinds.len() - from_end]);
    let inputs = [
        ("code_in", &received[..]),
        ("en", &[Net::ONE]),
        ("valid_in", &valid[encoder.latency + 1]),
    ];
    let decoded = b.instantiate("dec_", &decoder.module.netlist, &inputs);

    b.section("check", "The decoder's outputs against what was sent");
    let differs = !b.equals(&decoded["data_out"], &expected);
    let mut faults = vec![b.and(differs, !beyond), flag_fault(b, &decoded, any, beyond)];
    if let Some(syndrome) = decoded.get("syndrome") {
        let is_set = b.or_all(syndrome);
        faults.push(b.xor(is_set, any));
    }
    let checked = valid[latency][0];
    let mut faults = b.mask(&faults, checked);
    for (ports, clocks) in [(&encoded, encoder.latency), (&decoded, latency)] {
        faults.extend(ports.get("valid_out").map(|given| b.xor(given[0], valid[clocks][0])));
    }
    let cases = b.mask(&[heaviest], checked);
    Findings { faults, checked, goal: (8 * code.n()).max(1024), cases, patience: latency + 2 }
}
