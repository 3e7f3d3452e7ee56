//! The traffic for the streaming encoder and decoder of a block code.

use fastrand::Rng;

use super::settings::Settings;
use crate::algebra::Symbol;
use crate::check::drivers::stream::{Packet, Traffic};
use crate::check::job::Job;
use crate::check::vectors::patterns::{Word, damaged, errors_at, random_positions, random_word};
use crate::check::vectors::suites::{self, Suite};
use crate::check::vectors::values::{Values, below, one_in, pack};
use crate::circuit::bus::Bus;
use crate::code::{BlockCode, Decoder, Radius, Status};
use crate::error::Result;

/// Enough to meet each pace of the bench twice.
const MIN_BLOCKS: usize = 14;

/// How the symbols of a block lie in beats.
#[derive(Clone, Copy)]
struct Framing<'a> {
    code: &'a BlockCode,
    lanes: usize,
    byte_lanes: bool,
}

impl Framing<'_> {
    /// The symbols that open a block, so that its data ends with a beat.
    fn fill(self) -> usize {
        self.code.k().next_multiple_of(self.lanes) - self.code.k()
    }

    fn beats_of_codeword(self) -> usize {
        (self.fill() + self.code.n()).div_ceil(self.lanes)
    }

    /// A message or a codeword, highest position first; `spare` gives the fill and the padding.
    fn beats(
        self,
        word: &[Symbol],
        bits: usize,
        mut spare: impl FnMut() -> Symbol,
    ) -> Vec<Vec<bool>> {
        let mut symbols: Word = (0..self.fill()).map(|_| spare()).collect();
        symbols.extend(word.iter().rev());
        let pad = Symbol::from(self.code.pads_with_ones);
        symbols.resize_with(symbols.len().next_multiple_of(self.lanes), || spare() ^ pad);
        symbols.chunks(self.lanes).map(|beat| pack(beat, bits)).collect()
    }

    fn bus(self) -> Bus {
        let Self { lanes, byte_lanes, .. } = self;
        Bus { lanes, bits: self.code.field.symbol_bits(), msb_first: true, byte_lanes }
    }

    /// hdlgen's own cores ignore the spare lanes, so they get junk there.
    fn input(self, job: &Job, word: &[Symbol], bits: usize, random: &mut Rng) -> Vec<Vec<bool>> {
        let bound = if job.generated && random.bool() { 1 << bits } else { 1 };
        self.beats(word, bits, || below(random, bound) as Symbol)
    }

    fn sent(self, job: &Job, word: &[Symbol], random: &mut Rng) -> Vec<Values> {
        let beats = self.input(job, word, self.code.field.symbol_bits(), random);
        let beats = beats.iter().map(|beat| self.bus().spread(beat, || random.bool()));
        beats.map(|beat| Values::new().word("s_axis_tdata", beat)).collect()
    }

    /// `known` says whether the data is specified; `at_end` goes with the last beat.
    fn expected(self, word: &[Symbol], known: bool, at_end: &Values) -> Vec<Values> {
        let beats = self.beats(word, self.code.field.symbol_bits(), || 0);
        let last = beats.len() - 1;
        let beat = |(index, data): (usize, Vec<bool>)| {
            let data = self.bus().spread(&data, || false);
            let values =
                if known { Values::new().word("m_axis_tdata", data) } else { Values::new() };
            let values = values.bit("m_axis_tlast", index == last);
            if index == last { values.and(at_end) } else { values }
        };
        beats.into_iter().enumerate().map(beat).collect()
    }

    /// How many blocks fit the budget, with their stalls and resets.
    fn blocks(self, job: &Job) -> usize {
        (job.size / (2 * self.beats_of_codeword() + job.latency / 2 + 2)).max(MIN_BLOCKS)
    }
}

/// In random order, so that every kind of block follows every other.
fn traffic(job: &Job, mut packets: Vec<Packet>, covered: Vec<String>, random: &mut Rng) -> Traffic {
    for index in 1..packets.len() {
        packets.swap(index, below(random, index + 1));
    }
    while packets.len() < MIN_BLOCKS {
        packets.extend_from_within(..);
    }
    Traffic { packets, covered, exact_latency: job.generated }
}

pub(super) fn for_encoder(
    job: &Job,
    code: &BlockCode,
    settings: Settings,
    random: &mut Rng,
) -> Traffic {
    let framing = Framing { code, lanes: settings.lanes, byte_lanes: settings.byte_lanes };
    let suites = suites::for_linear_map(&code.field, code.k(), framing.blocks(job), random);
    let covered = suites.iter().map(Suite::summary).collect();
    let mut packets = Vec::new();
    for Suite { name, inputs, .. } in suites {
        packets.extend(inputs.map(|message| Packet {
            about: name.clone(),
            sent: framing.sent(job, &message, random),
            expected: framing.expected(&code.encode(&message), true, &Values::new()),
        }));
    }
    traffic(job, packets, covered, random)
}

/// A word and its erasures, at the edge of the decoder's reach more often than not.
fn with_erasures(code: &BlockCode, index: usize, random: &mut Rng) -> (Word, Vec<usize>) {
    let checks = code.redundancy();
    let erased = match index % 8 {
        1 => checks,
        3 if random.bool() => checks + 1,
        3 => checks + 1 + below(random, code.k()),
        _ => 1 + below(random, checks.max(1)),
    };
    let room = checks.saturating_sub(erased) / 2;
    let wrong = [room, room, room + 1, below(random, room + 1)][index % 4];
    let mut positions = random_positions(random, code, erased + wrong);
    let unflagged = positions.split_off(erased.min(positions.len()));
    let mut errors = errors_at(random, code, &unflagged);
    // An erased symbol may well be right.
    if !one_in(random, 8) {
        let values = random_word(random, code.field.order(), positions.len());
        positions.iter().zip(values).for_each(|(&at, value)| errors[at] = value);
    }
    (damaged(random, code, &errors), positions)
}

pub(super) fn for_decoder(
    job: &Job,
    code: &BlockCode,
    radius: Radius,
    settings: Settings,
    random: &mut Rng,
) -> Result<Traffic> {
    let framing = Framing { code, lanes: settings.lanes, byte_lanes: settings.byte_lanes };
    let decoder = Decoder::new(code, radius)?;
    let erased_blocks = if settings.erasures { framing.blocks(job).div_ceil(2) } else { 0 };
    let suites = suites::for_decoder(code, radius, framing.blocks(job) - erased_blocks, random);
    let mut covered: Vec<String> = suites.iter().map(Suite::summary).collect();
    let mut cases: Vec<(String, Word, Vec<usize>)> = Vec::new();
    for Suite { name, inputs, .. } in suites {
        cases.extend(inputs.map(|word| (name.clone(), word, Vec::new())));
    }
    for index in 0..erased_blocks {
        let (word, erasures) = with_erasures(code, index, random);
        cases.push((format!("{} erasures", erasures.len()), word, erasures));
    }
    covered.extend(
        settings
            .erasures
            .then(|| format!("erasures with errors, within reach and beyond: {erased_blocks}")),
    );
    let packet = |(about, word, erasures): (String, Word, Vec<usize>)| {
        let decoded = decoder.decode(&word, &erasures);
        let [corrected, failed] =
            [Status::Corrected, Status::Uncorrectable].map(|s| decoded.status == s);
        let mut flags = Values::new()
            .bit("corrected", corrected)
            .bit("uncorrectable", failed)
            .word("m_axis_tuser", vec![failed, corrected]);
        if job.generated || !failed {
            let count = decoded.correction.as_ref().map_or(0, |found| found.errors.len());
            flags = flags.number("error_count", count as u128, job.interface.width("error_count"));
        }
        if settings.locates {
            let found = decoded.correction.as_ref().and_then(|found| found.errors.first());
            let width = job.interface.width("error_position");
            flags = flags.number("error_position", found.map_or(0, |&at| at as u128), width);
        }
        let message = decoded.correction.map_or(vec![0; code.k()], |found| found.message);
        let mut sent = framing.sent(job, &word, random);
        if settings.erasures {
            let mut marks = vec![0; code.n()];
            erasures.iter().for_each(|&at| marks[at] = 1);
            let beats = sent.into_iter().zip(framing.input(job, &marks, 1, random));
            sent = beats.map(|(beat, marks)| beat.word("s_axis_tuser", marks)).collect();
        }
        let about = format!("{about}; the model finds it {}", decoded.status);
        Packet { about, sent, expected: framing.expected(&message, !failed, &flags) }
    };
    let packets = cases.into_iter().map(packet).collect();
    Ok(traffic(job, packets, covered, random))
}
