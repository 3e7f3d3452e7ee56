//! The test of a stream encoder and decoder. The blocks take 0, 1, 2, … errors in turn, so the
//! checker knows what to expect by counting blocks, whatever the decoder's latency.

use super::settings::Settings;
use crate::circuit::field;
use crate::circuit::selftest::stimulus::{self, Counter, DATA_SEED, ERROR_SEED, noise};
use crate::circuit::selftest::{Findings, Weights, flag_fault};
use crate::code::BlockCode;
use crate::cores::part::Part;
use crate::netlist::{Builder, Net};

/// How a block is cut into beats.
struct Beats<'a> {
    code: &'a BlockCode,
    lanes: usize,
    /// The zero symbols that open a block.
    padding: usize,
    /// The zero symbols that close a message.
    spare: usize,
}

impl Beats<'_> {
    fn of_message(&self) -> usize {
        self.code.k().div_ceil(self.lanes)
    }

    fn of_codeword(&self) -> usize {
        (self.padding + self.code.n()).div_ceil(self.lanes)
    }

    /// A beat whose first symbol is lowest, as the port has it.
    fn on_port(&self, mut beat: Vec<Net>) -> Vec<Net> {
        if self.code.field.is_binary() {
            let lane = if self.lanes.is_multiple_of(8) { 8 } else { self.lanes };
            beat.chunks_mut(lane).for_each(<[Net]>::reverse);
        }
        beat
    }

    /// The beats of the messages, one after another, and their count within a block.
    fn messages(&self, b: &mut Builder, name: &str, moves: Net) -> (Vec<Net>, Counter) {
        let width = self.code.field.symbol_bits();
        let beat = Counter::new(b, &format!("{name}_beat"), self.of_message(), moves);
        let random = noise(b, &format!("{name}_noise"), DATA_SEED, self.lanes * width, moves);
        let symbols = stimulus::symbols(b, &self.code.field, &random);
        let (padding, data) = symbols.split_at(self.padding * width);
        let (data, spare) = data.split_at(data.len() - self.spare * width);
        let spare = b.mask(spare, !beat.is_last);
        let padding = b.mask(padding, !beat.is_first);
        (self.on_port([&padding, data, &spare].concat()), beat)
    }

    /// At most one wrong symbol in a beat: the errors to add, and erasure flags for some of them.
    fn errors(&self, b: &mut Builder, most: usize, moves: Net) -> (Vec<Net>, Vec<Net>) {
        let (width, beats) = (self.code.field.symbol_bits(), self.of_codeword());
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
        let only = |lane: usize| -> Vec<Net> {
            (0..self.lanes).map(|at| Net::constant(at == lane)).collect()
        };
        let turns = b.and(moves, random[1]);
        let lane = stimulus::walking_one(b, "error_lane", self.lanes, turns);
        let lane = b.mux_words(beat.is_last, &only(0), &lane);
        let lane = b.mux_words(beat.is_first, &only(self.padding), &lane);
        let wrong = b.mask(&lane, hits);
        let symbol = stimulus::error_symbol(b, &self.code.field, &random[1..][..width]);
        let errors = wrong.iter().flat_map(|&is_wrong| b.mask(&symbol, is_wrong)).collect();
        (self.on_port(errors), b.mask(&wrong, random[0]))
    }
}

pub(super) fn test(
    b: &mut Builder,
    code: &BlockCode,
    Settings { lanes, packed, .. }: Settings,
    weights: Weights,
    [encoder, decoder]: [&Part; 2],
) -> Findings {
    let unused = code.k().next_multiple_of(lanes) - code.k();
    let (padding, spare) = if packed { (0, unused) } else { (unused, 0) };
    let beats = Beats { code, lanes, padding, spare };
    let (most, width) = (weights.most.min(beats.of_codeword()), lanes * code.field.symbol_bits());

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
    let received = field::add(b, &code.field, &encoded["m_axis_tdata"], &errors);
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
    let faults = vec![
        b.and_all(&[arrives, differs, !beyond]),
        b.and_all(&[checked, miscounts, !beyond]),
        b.and(checked, flags),
        {
            let misplaced = b.xor(decoded["m_axis_tlast"][0], beat.is_last);
            b.and(arrives, misplaced)
        },
    ];
    let patience = 4 * (encoder.latency + decoder.latency + beats.of_codeword()) + 64;
    Findings { faults, checked, goal: (2 * (most + 1)).max(16), cases: Vec::new(), patience }
}
