//! The test of a stream encoder and decoder. The blocks take 0, 1, 2, … errors in turn, so the
//! checker knows what to expect by counting blocks, whatever the decoder's latency.

use super::layout::BlockLayout;
use super::settings::Settings;
use crate::circuit::selftest::stimulus::{self, DATA_SEED, ERROR_SEED, noise};
use crate::circuit::selftest::{Findings, Weights, flag_fault};
use crate::circuit::{counter, field};
use crate::code::BlockCode;
use crate::cores::part::Part;
use crate::hdl::{Beat, Bit, Signal, Stream, Word, section, when};

/// The beats of the messages, one in each enabled clock, and whether each is a block's last.
fn messages(code: &BlockCode, layout: &BlockLayout, name: &str) -> (Word, Bit) {
    let (beat, is_last) = counter::binary(&format!("{name}_beat"), layout.data_beats, Bit::ONE);
    let symbols =
        stimulus::symbols(&code.field, noise(&format!("{name}_noise"), DATA_SEED, layout.width()));
    let (fill, data) = symbols.split_at(layout.fill * layout.bits);
    let (data, spare) = data.split_at(data.width() - layout.spare * layout.bits);
    (layout.bus.pack(Word::concat([fill & beat.any(), data, spare & !is_last])), is_last)
}

/// At most one wrong symbol in a beat: the errors to add, and erasure flags for some of them.
fn errors(code: &BlockCode, layout: &BlockLayout, most: usize) -> (Word, Word) {
    let BlockLayout { lanes, bits, fill, beats, .. } = *layout;
    let (beat, is_last) = counter::binary("channel_beat", beats, Bit::ONE);
    let (weight, _) = counter::binary("channel_weight", most + 1, is_last);
    let random = noise("error_noise", ERROR_SEED, 1 + bits + stimulus::odds(most, beats));
    let placed = Word::register("errors_placed", weight.width());
    let missing = weight - placed;
    let is_urgent = !beat.widening_add(missing).at_most(beats - 1);
    let hits = (is_urgent | Bit::all(random.slice(1 + bits..))) & missing.any();
    placed.clear_when(is_last).drive(placed + hits);

    // Padding takes no error, but these lanes of a block's first and last beats are never that.
    let only = |lane: usize| Word::from_iter((0..lanes).map(|at| at == lane));
    let lane = when(random.bit(1), || stimulus::walking_one("error_lane", lanes));
    let wrong = beat.any().mux(is_last.mux(only(0), lane), only(fill)) & hits;
    let symbol = stimulus::error_symbol(&code.field, random.slice(1..=bits));
    (wrong.bits().map(|is_wrong| symbol & is_wrong).collect(), wrong & random.bit(0))
}

pub(super) fn test(
    code: &BlockCode,
    settings: &Settings,
    weights: Weights,
    [encoder, decoder]: [&Part; 2],
) -> Findings {
    let layout = &BlockLayout::new(code, *settings);
    let most = weights.most.min(layout.beats);

    section("source", "Pseudo-random messages, with pauses");
    let source = Stream::from_pipeline(|| {
        let offers = noise("source_pace", ERROR_SEED, 2).any();
        Beat::new(offers, when(offers, || messages(code, layout, "source").0), Bit::ZERO)
            .delayed("source")
    });
    let (codewords, _) = source.through("enc_", &encoder.module.netlist);

    let received = Stream::from_pipeline(|| {
        section("channel", "The channel, which adds errors and pauses");
        let flows = noise("channel_pace", DATA_SEED, 2).any();
        let sent = codewords.take_when(flows);
        let (errors, user) = when(sent.valid & flows, || errors(code, layout, most));
        let data = layout.bus.pack(field::add(&code.field, layout.bus.unpack(sent.data), errors));
        Beat { user, ..Beat::new(sent.valid & flows, data, Bit::ZERO) }.delayed("channel")
    });
    let (decoded, ports) = received.through("dec_", &decoder.module.netlist);

    section("check", "The decoder's outputs against what was sent");
    decoded.take_when(Bit::ONE);
    let (expected, is_last) = when(decoded.fire(), || messages(code, layout, "expected"));
    let checked = decoded.fire() & is_last;
    let (weight, _) = counter::binary("expected_weight", most + 1, checked);
    let beyond = !weight.at_most(weights.corrected);
    let faults = vec![
        decoded.fire() & !beyond & !decoded.data.equals(expected),
        checked & !beyond & !ports.word("error_count").equals(weight),
        checked & flag_fault(&ports, weight.any(), beyond),
        decoded.fire() & (decoded.last ^ is_last),
    ];
    let patience = 4 * (encoder.latency + decoder.latency + layout.beats) + 64;
    Findings { faults, checked, goal: (2 * (most + 1)).max(16), cases: Vec::new(), patience }
}
