//! The blocks of a check: how many, of which lengths, and their beats on the ports. It shares
//! nothing with the circuits' layout.

use fastrand::Rng;

use crate::algebra::Symbol;
use crate::check::{Job, Traffic, Values, below, pack};
use crate::circuit::bus::Bus;
use crate::code::{BlockCode, Structure, transform};
use crate::cores::stream::settings::Settings;
use crate::error::Result;
use crate::random::shuffle;

/// Enough to meet each pace of the bench twice.
pub(super) const MIN_BLOCKS: usize = 14;
/// In a brief check: one at the reach, one past it, and a clean one.
const MIN_BRIEF_BLOCKS: usize = 3;
/// The fewest short lengths that are tried.
const MIN_LENGTHS: usize = 4;

#[derive(Clone, Copy)]
pub(crate) struct Framing<'a> {
    pub job: &'a Job<'a>,
    pub code: &'a BlockCode,
    pub settings: Settings,
}

impl Framing<'_> {
    /// How many blocks fit the budget, with their stalls and resets.
    pub fn blocks(self) -> usize {
        let Self { job, code, settings } = self;
        // Solvers that take turns must each meet blocks back to back.
        let least = if settings.packed { 2 * MIN_BLOCKS } else { MIN_BLOCKS };
        let least = if job.brief { MIN_BRIEF_BLOCKS } else { least };
        let shares = if settings.framed { 2 } else { 1 };
        (job.size / shares / (2 * self.beats_of(code.n()) + job.latency / 2 + 2)).max(least)
    }

    /// So many numbers from 1 to `most`: all where they fit, else both ends and random ones.
    pub fn lengths(self, most: usize, count: usize, random: &mut Rng) -> Vec<usize> {
        let mut all: Vec<usize> = (1..=most).collect();
        shuffle(random, &mut all);
        all.sort_by_key(|&number| number != 1 && number != most);
        all.truncate(count.max(if self.job.brief { 1 } else { MIN_LENGTHS }));
        all
    }

    /// The code without its first `beats`, to draw words from.
    pub fn shortened(self, beats: usize) -> Result<BlockCode> {
        let (mut code, count) = (self.code.clone(), beats * self.settings.lanes);
        // A stream may well leave an interleaved word without data.
        if code.k() - count < code.depth() {
            code.structure = Structure::Unstructured;
        }
        transform::shorten(code, count)
    }

    /// In random order, so that every kind of block follows every other. The first stays: it has the
    /// full length, which the latency is stated for.
    pub fn shuffled(self, mut traffic: Traffic, random: &mut Rng) -> Traffic {
        shuffle(random, &mut traffic.packets[1..]);
        while traffic.packets.len() < MIN_BLOCKS && !self.job.brief {
            traffic.packets.extend_from_within(..);
        }
        Traffic { exact_latency: self.job.generated, ..traffic }
    }

    /// The symbols that open a block, so that its data ends with a beat.
    fn fill(self) -> usize {
        let k = self.code.k();
        if self.settings.packed { 0 } else { k.next_multiple_of(self.settings.lanes) - k }
    }

    /// The beats of a message or a codeword of this length.
    pub fn beats_of(self, length: usize) -> usize {
        (self.fill() + length).div_ceil(self.settings.lanes)
    }

    /// A message or a codeword, highest position first; `spare` gives the fill, and the padding
    /// but for `pad`.
    fn beats(
        self,
        word: &[Symbol],
        bits: usize,
        pad: bool,
        mut spare: impl FnMut() -> Symbol,
    ) -> Vec<Vec<bool>> {
        let mut symbols: Vec<Symbol> = (0..self.fill()).map(|_| spare()).collect();
        symbols.extend(word.iter().rev());
        let (lanes, pad) = (self.settings.lanes, if pad { Symbol::MAX } else { 0 });
        symbols.resize_with(symbols.len().next_multiple_of(lanes), || spare() ^ pad);
        symbols.chunks(lanes).map(|beat| pack(beat, bits)).collect()
    }

    fn bus(self) -> Bus {
        let Settings { lanes, byte_lanes, lsb_first, .. } = self.settings;
        Bus { lanes, bits: self.code.field.symbol_bits(), msb_first: !lsb_first, byte_lanes }
    }

    fn input(self, word: &[Symbol], bits: usize, pad: bool, random: &mut Rng) -> Vec<Vec<bool>> {
        // hdlgen's own cores ignore the empty lanes, so they get junk there.
        let bound = if self.job.generated && random.bool() { 1 << bits } else { 1 };
        self.beats(word, bits, pad, || below(random, bound) as Symbol)
    }

    /// A block that is not `short` ends by itself, so it may or may not have `s_axis_tlast`.
    pub fn sent(
        self,
        word: &[Symbol],
        erased: &[usize],
        short: bool,
        random: &mut Rng,
    ) -> Vec<Values> {
        let data =
            self.input(word, self.code.field.symbol_bits(), self.code.pads_with_ones, random);
        let flags = self.settings.erasures.then(|| {
            let flags =
                Vec::from_iter((0..word.len()).map(|at| Symbol::from(erased.contains(&at))));
            self.input(&flags, 1, false, random)
        });
        let beat = |(index, beat): (usize, &Vec<bool>)| {
            let mut values =
                Values::new().word("s_axis_tdata", self.bus().spread(beat, || random.bool()));
            if let Some(flags) = &flags {
                values = values.word("s_axis_tuser", flags[index].clone());
            }
            if self.settings.framed {
                let last = index + 1 == data.len() && (short || random.bool());
                values = values.bit("s_axis_tlast", last);
            }
            values
        };
        data.iter().enumerate().map(beat).collect()
    }

    /// The word closes with ones where it has `pad`. `known` says whether the data is specified;
    /// `at_end` goes with the last beat.
    pub fn expected(self, word: &[Symbol], pad: bool, known: bool, at_end: &Values) -> Vec<Values> {
        let bits = self.code.field.symbol_bits();
        let beats = self.beats(word, bits, pad, || 0);
        let used = self.beats(&vec![Symbol::MAX; word.len()], bits, false, || 0);
        let last = beats.len() - 1;
        let beat = |(index, data): (usize, Vec<bool>)| {
            let mut values = Values::new().bit("m_axis_tlast", index == last);
            if known {
                values = values.word("m_axis_tdata", self.bus().spread(&data, || false));
            }
            if self.settings.keep {
                let used = self.bus().spread(&used[index], || false);
                let bytes = used.chunks(8).map(|byte| byte.contains(&true));
                values = values.word("m_axis_tkeep", bytes.collect());
            }
            if index == last { values.and(at_end) } else { values }
        };
        beats.into_iter().enumerate().map(beat).collect()
    }
}
