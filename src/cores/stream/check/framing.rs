//! Words as beats on the ports, for the checks. It shares nothing with the circuits' layout.

use fastrand::Rng;

use crate::algebra::Symbol;
use crate::check::vectors::values::{Values, below, pack};
use crate::circuit::bus::Bus;
use crate::code::BlockCode;
use crate::cores::stream::settings::Settings;

#[derive(Clone, Copy)]
pub(super) struct Framing<'a> {
    pub code: &'a BlockCode,
    pub settings: Settings,
    /// hdlgen's own cores ignore the empty lanes, so they get junk there.
    pub junk: bool,
}

impl Framing<'_> {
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
        let lanes = self.settings.lanes;
        symbols.resize_with(symbols.len().next_multiple_of(lanes), || spare() ^ Symbol::from(pad));
        symbols.chunks(lanes).map(|beat| pack(beat, bits)).collect()
    }

    fn bus(self) -> Bus {
        let Settings { lanes, byte_lanes, lsb_first, .. } = self.settings;
        Bus { lanes, bits: self.code.field.symbol_bits(), msb_first: !lsb_first, byte_lanes }
    }

    fn input(self, word: &[Symbol], bits: usize, random: &mut Rng) -> Vec<Vec<bool>> {
        let bound = if self.junk && random.bool() { 1 << bits } else { 1 };
        self.beats(word, bits, self.code.pads_with_ones, || below(random, bound) as Symbol)
    }

    /// A block that is not `short` ends by itself, so it may or may not have `s_axis_tlast`.
    pub fn sent(
        self,
        word: &[Symbol],
        erasures: Option<&[usize]>,
        short: bool,
        random: &mut Rng,
    ) -> Vec<Values> {
        let data = self.input(word, self.code.field.symbol_bits(), random);
        let flags = erasures.map(|erasures| {
            let mut marks = vec![0; word.len()];
            erasures.iter().for_each(|&at| marks[at] = 1);
            self.input(&marks, 1, random)
        });
        let beat = |(index, beat): (usize, &Vec<bool>)| {
            let mut values =
                Values::new().word("s_axis_tdata", self.bus().spread(beat, || random.bool()));
            if let Some(flags) = &flags {
                values = values.word("s_axis_tuser", flags[index].clone());
            }
            if self.settings.framed {
                values =
                    values.bit("s_axis_tlast", index + 1 == data.len() && (short || random.bool()));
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
                values = values.word(
                    "m_axis_tkeep",
                    used.chunks(8).map(|byte| byte.contains(&true)).collect(),
                );
            }
            if index == last { values.and(at_end) } else { values }
        };
        beats.into_iter().enumerate().map(beat).collect()
    }
}
