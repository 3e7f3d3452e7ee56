//! The test of a stream encoder and decoder. The blocks take 0, 1, 2, … errors in turn, so the
//! checker knows what to expect by counting blocks, whatever the decoder's latency.

use super::layout::Layout;
use super::settings::Settings;
use crate::circuit::field;
use crate::circuit::selftest::stimulus::{self, Counter, DATA_SEED, ERROR_SEED, noise};
use crate::circuit::selftest::{Findings, Weights, flag_fault};
use crate::code::BlockCode;
use crate::cores::part::Part;
use crate::netlist::{Builder, Net};

struct Beats<'a> {
    code: &'a BlockCode,
    layout: Layout,
}

impl Beats<'_> {
    /// The beats of the messages, one after another, and their count within a block.
    fn messages(&self, b: &mut Builder, name: &str, moves: Net) -> (Vec<Net>, Counter) {
        let Layout { lanes, bits, fill, spare, data_beats, bus, .. } = self.layout;
        let beat = Counter::new(b, &format!("{name}_beat"), data_beats, moves);
        let random = noise(b, &format!("{name}_noise"), DATA_SEED, lanes * bits, moves);
        let symbols = stimulus::symbols(b, &self.code.field, &random);
        let (fill, data) = symbols.split_at(fill * bits);
        let (data, spare) = data.split_at(data.len() - spare * bits);
        let (spare, fill) = (b.mask(spare, !beat.is_last), b.mask(fill, !beat.is_first));
        (bus.spread(&[&fill, data, &spare].concat(), || Net::ZERO), beat)
    }

    /// At most one wrong symbol in a beat: the errors to add, and erasure flags for some of them.
    fn errors(&self, b: &mut Builder, most: usize, moves: Net) -> (Vec<Net>, Vec<Net>) {
        let Layout { lanes, bits: width, fill, beats, .. } = self.layout;
        let beat = Counter::new(b, "channel_beat", beats, moves);
        let ends = b.and(moves, beat.is_last);
        let weight = Counter::new(b, "channel_weight", most + 1, ends);
        let odds = stimulus::odds(most, beats);
        let random = noise(b, "error_noise", ERROR_SEED, 1 + width + odds, moves);
        let placed = b.register("errors_placed", weight.value.len());
        let missing = b.subtract(&weight.value, &placed.q);
        let soonest_end = b.add(&beat.value, &missing);
        let (is_urgent, by_chance) =
            (!b.at_most(&soonest_end, beats - 1), b.and_all(&random[1 + width..]));
        let (is_due, is_wanted) = (b.or(is_urgent, by_chance), b.or_all(&missing));
        let hits = b.and(is_due, is_wanted);
        let more = b.increment(&placed.q);
        let next = b.mux_words(hits, &more, &placed.q);
        b.drive(&placed, &next, moves);
        b.clear_when(&placed, beat.is_last);

        // Padding takes no error, but these lanes of a block's first and last beats are never that.
        let only =
            |lane: usize| -> Vec<Net> { (0..lanes).map(|at| Net::constant(at == lane)).collect() };
        let turns = b.and(moves, random[1]);
        let lane = stimulus::walking_one(b, "error_lane", lanes, turns);
        let lane = b.mux_words(beat.is_last, &only(0), &lane);
        let lane = b.mux_words(beat.is_first, &only(fill), &lane);
        let wrong = b.mask(&lane, hits);
        let symbol = stimulus::error_symbol(b, &self.code.field, &random[1..][..width]);
        let errors = wrong.iter().flat_map(|&is_wrong| b.mask(&symbol, is_wrong)).collect();
        (errors, b.mask(&wrong, random[0]))
    }
}

pub(super) fn test(
    b: &mut Builder,
    code: &BlockCode,
    settings: &Settings,
    weights: Weights,
    [encoder, decoder]: [&Part; 2],
) -> Findings {
    let layout = Layout::new(code, settings);
    let (beats, bus) = (Beats { code, layout }, layout.bus);
    let (most, width) = (weights.most.min(layout.beats), bus.width());

    // Each core is fed by a register of one beat, which also gives it stalls to cope with.
    b.section("source", "Pseudo-random messages");
    let offering = b.register("source_valid", 1);
    let (data, _) = beats.messages(b, "source", !offering.q[0]);
    let data = b.delay("source_data", &data, !offering.q[0]);
    b.section("channel", "The channel, which adds errors");
    let carrying = b.register("channel_valid", 1);
    let inputs = [
        ("s_axis_tdata", &data[..]),
        ("s_axis_tvalid", &offering.q),
        ("s_axis_tlast", &[Net::ZERO]),
        ("m_axis_tready", &[!carrying.q[0]]),
    ];
    let encoded = b.instantiate("enc_", &encoder.module.netlist, &inputs);
    let waits = !b.and(offering.q[0], encoded["s_axis_tready"][0]);
    b.drive(&offering, &[waits], Net::ONE);

    let sent = b.and(encoded["m_axis_tvalid"][0], !carrying.q[0]);
    let (errors, erasures) = beats.errors(b, most, sent);
    let received = field::add(b, &code.field, &bus.gather(&encoded["m_axis_tdata"]), &errors);
    let received = bus.spread(&received, || Net::ZERO);
    let received = b.delay("received", &[received, erasures].concat(), sent);
    let inputs = [
        ("s_axis_tdata", &received[..width]),
        ("s_axis_tuser", &received[width..]),
        ("s_axis_tvalid", &carrying.q),
        ("s_axis_tlast", &[Net::ZERO]),
        ("m_axis_tready", &[Net::ONE]),
    ];
    let decoded = b.instantiate("dec_", &decoder.module.netlist, &inputs);
    let stays = b.and(carrying.q[0], !decoded["s_axis_tready"][0]);
    let carries = b.or(stays, sent);
    b.drive(&carrying, &[carries], Net::ONE);

    b.section("check", "The decoder's outputs against what was sent");
    let arrives = decoded["m_axis_tvalid"][0];
    let (expected, beat) = beats.messages(b, "expected", arrives);
    let checked = b.and(arrives, beat.is_last);
    let weight = Counter::new(b, "expected_weight", most + 1, checked);
    let beyond = !b.at_most(&weight.value, weights.corrected);
    let differs = !b.equals(&decoded["m_axis_tdata"], &expected);
    let miscounts = !b
        .equals(&decoded["error_count"], &Net::resize(&weight.value, decoded["error_count"].len()));
    let flags = flag_fault(b, &decoded, !weight.is_first, beyond);
    let misplaced = b.xor(decoded["m_axis_tlast"][0], beat.is_last);
    let faults = vec![
        b.and_all(&[arrives, differs, !beyond]),
        b.and_all(&[checked, miscounts, !beyond]),
        b.and(checked, flags),
        b.and(arrives, misplaced),
    ];
    let patience = 4 * (encoder.latency + decoder.latency + layout.beats) + 64;
    Findings { faults, checked, goal: (2 * (most + 1)).max(16), cases: Vec::new(), patience }
}
