//! The frames that go through both ends, with what the model makes of them.

use fastrand::Rng;
use itertools::Itertools;

use super::settings::{COUNT_BITS, Settings};
use crate::algebra::Symbol;
use crate::check::{Job, Packet, Traffic, Values, below, one_in, pack, random_bits};
use crate::cores::End;
use crate::families::convolutional::viterbi::Viterbi;
use crate::soft::hard;

/// What happens to the values of a frame. The surest ones drive the metrics furthest apart.
const KINDS: [&str; 5] = [
    "noise",
    "a clean frame",
    "the surest values, some wrong",
    "heavy noise",
    "no codeword at all",
];
const CLEAN: usize = 1;

struct Frames<'a> {
    settings: &'a Settings,
    viterbi: Viterbi<'a>,
    /// hdlgen's own cores are also held to what the manual says of frames that break the rules.
    generated: bool,
}

impl Frames<'_> {
    /// The beats of one side. Lanes past the end of a frame get `spare`.
    fn beats(
        &self,
        ports: [&'static str; 3],
        lanes: &[Symbol],
        is_coded: bool,
        mut spare: impl FnMut() -> bool,
    ) -> Vec<Values> {
        let (settings, [data, keep, last]) = (self.settings, ports);
        let bits = if is_coded && data.starts_with('s') { settings.soft.bits } else { 1 };
        let bus = settings.bus(if is_coded { settings.lanes } else { 1 }, bits);
        let beat = |(index, part): (usize, &[Symbol])| {
            let beat = Values::new().word(data, bus.spread(&pack(part, bits), &mut spare));
            let beat = beat.bit(last, (index + 1) * bus.lanes >= lanes.len());
            match is_coded && settings.keep() > 0 {
                true => beat.word(keep, (0..bus.lanes).map(|lane| lane < part.len()).collect()),
                false => beat,
            }
        };
        lanes.chunks(bus.lanes).enumerate().map(beat).collect()
    }

    /// The bits that the cores take a frame of so many to have.
    fn bounded(&self, bits: usize) -> usize {
        bits.clamp(self.settings.code.least_bits(), self.settings.most_bits)
    }

    fn for_encoder(&self, bits: usize, random: &mut Rng) -> Packet {
        let mut message = random_bits(random, bits);
        let sent = self.beats(INPUT, &symbols(&message), false, || random.bool());
        message.resize(self.bounded(bits), false);
        let expected =
            self.beats(OUTPUT, &symbols(&self.settings.code.codeword(&message)), true, || false);
        Packet { about: format!("a frame of {bits} bits"), sent, expected }
    }

    fn for_decoder(&self, bits: usize, kind: usize, random: &mut Rng) -> Packet {
        let Settings { code, soft, lanes, .. } = self.settings;
        let mut codeword = code.codeword(&random_bits(random, bits.max(code.least_bits())));
        // A frame may end within a step, or be too short for its tail.
        let cut = self.generated && one_in(random, 6);
        let length = code.coded_bits(bits + code.tail());
        let length = length
            - if cut { below(random, length.min(code.outputs() * (code.tail() + 1))) } else { 0 };
        codeword.truncate(if self.settings.keep() > 0 {
            length
        } else {
            length.next_multiple_of(*lanes)
        });
        let (most, (rate, coded)) = (soft.most() as f32, code.rate());
        let (spread, wrong) =
            (1.0 - rate as f32 / coded as f32, 12 * coded / (coded - rate).max(1));
        let mut value = |&bit: &bool| {
            let noise = (0..4).map(|_| random.f32() - 0.5).sum::<f32>() * spread.sqrt();
            let sample = match kind {
                0 => hard(bit) * 0.5 + 0.9 * noise,
                CLEAN => hard(bit),
                2 => hard(bit != one_in(random, wrong)),
                3 => hard(bit) * 0.5 + 1.5 * noise,
                _ => 2.0 * random.f32() - 1.0,
            };
            (2.0 * (sample * (most + 1.0) / 2.0).floor() + 1.0).clamp(-most, most)
        };
        let mut values = codeword.iter().map(&mut value).collect_vec();
        let typed = values.iter().map(|&value| soft.lane(value) as Symbol).collect_vec();
        let mut sent = self.beats(INPUT, &typed, true, || random.bool());
        if self.settings.erasures {
            let odds = [usize::MAX, 8, 2][below(random, 3)];
            for (beat, values) in sent.iter_mut().zip(values.chunks_mut(*lanes)) {
                let erased = (0..*lanes).map(|_| one_in(random, odds)).collect_vec();
                values
                    .iter_mut()
                    .zip(&erased)
                    .filter(|lane| *lane.1)
                    .for_each(|lane| *lane.0 = 0.0);
                *beat = std::mem::take(beat).word("s_axis_tuser", erased);
            }
        }
        if code.is_tail_biting() {
            values.truncate(code.coded_bits(self.settings.most_bits));
        }
        let message = self.viterbi.decode(&values, Some(self.settings.traceback));
        let mut expected = self.beats(OUTPUT, &symbols(&message), false, || false);
        if let Some(last) = expected.last_mut().filter(|_| self.settings.counts_errors) {
            let errors = code.disagreements(&message, &values).len().min((1 << COUNT_BITS) - 1);
            *last = std::mem::take(last).number("error_count", errors as u128, COUNT_BITS);
        }
        Packet { about: format!("{}, {} values", KINDS[kind], typed.len()), sent, expected }
    }
}

const INPUT: [&str; 3] = ["s_axis_tdata", "s_axis_tkeep", "s_axis_tlast"];
const OUTPUT: [&str; 3] = ["m_axis_tdata", "m_axis_tkeep", "m_axis_tlast"];

fn symbols(bits: &[bool]) -> Vec<Symbol> {
    bits.iter().copied().map(Symbol::from).collect()
}

pub(super) fn example(settings: &Settings, end: End, random: &mut Rng) -> Packet {
    let settings = &Settings { erasures: false, ..settings.clone() };
    let frames = Frames { settings, viterbi: Viterbi::new(&settings.code), generated: false };
    let bits = frames.bounded(8);
    match end {
        End::Encoder => Packet {
            about: format!("A frame of {bits} bits goes in, and its coded bits come out."),
            ..frames.for_encoder(bits, random)
        },
        End::Decoder => Packet {
            about: format!(
                "The values of a frame go in without noise, and its {bits} bits come out."
            ),
            ..frames.for_decoder(bits, CLEAN, random)
        },
    }
}

pub(super) fn traffic(job: &Job, settings: &Settings, end: End, random: &mut Rng) -> Traffic {
    let Settings { code, traceback, most_bits, .. } = settings;
    let frames = Frames { settings, viterbi: Viterbi::new(code), generated: job.generated };
    let (memory, block, fold) = (code.memory(), traceback.block(), end.pick(1, settings.fold));
    let block = end.pick(4 * memory + settings.lanes, block);
    let frame = |bits: usize, kind: usize, random: &mut Rng| {
        let bits = if job.generated {
            bits.clamp(1, most_bits.saturating_add(3))
        } else {
            frames.bounded(bits)
        };
        match end {
            End::Encoder => frames.for_encoder(bits, random),
            End::Decoder => frames.for_decoder(bits, kind % KINDS.len(), random),
        }
    };
    let mut lengths = vec![2 * block + 3, 1, memory + 1];
    let mut clocks = 0;
    while !job.brief && (clocks < job.size || lengths.len() < 2 * KINDS.len()) {
        // Where a frame ends beside a block, its traceback meets another.
        let bits = match below(random, 5) {
            0 => 1 + below(random, 2 * memory),
            1 | 2 => (1 + below(random, 3)) * block + 2 - below(random, memory + 5),
            3 if code.is_tail_biting() && *most_bits < job.size => most_bits + 1 - below(random, 3),
            _ => 1 + below(random, 5 * block),
        };
        clocks += 2 * fold * (bits.min(*most_bits) + 2 * memory) + job.latency / 2;
        lengths.push(bits);
    }
    let packets =
        lengths.iter().enumerate().map(|(kind, &bits)| frame(bits, kind, random)).collect();
    let what =
        end.pick("", ": clean, noisy and random ones, against a model of the same traceback");
    let covered = vec![format!("{} frames of all lengths{what}", lengths.len())];
    let bits = 4 * traceback.depth + below(random, block);
    let sustained = (job.generated && !job.brief && !code.is_tail_biting()).then(|| {
        let beats = |step: usize| code.mask(step).count_ones() as usize;
        let clocks: usize = (0..bits + code.tail())
            .map(|step| beats(step).div_ceil(settings.lanes).max(fold))
            .sum();
        (frame(bits, 0, random), clocks + end.pick(1, fold * traceback.depth))
    });
    Traffic { packets, covered, sustained, ..Traffic::default() }
}
