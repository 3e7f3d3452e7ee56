//! Where the positions of a codeword lie in the beats of a stream.
//!
//! A block is a row of slots: the fill, the positions from the highest down, and the padding. All
//! layouts are this one with other amounts of fill, so the cores know no layout by name.

use std::sync::Arc;

use super::cuts::{self, Cuts};
use super::settings::Settings;
use crate::circuit::bus::Bus;
use crate::code::BlockCode;
use crate::error::Result;
use crate::hdl::Word;
use crate::netlist::Netlist;

/// Half of these bits enter a typical sum, which three levels of six-input LUTs add with inputs
/// to spare for shared terms.
const BITS_A_SUM: usize = 176;

/// Inside a core a beat is its lanes in the order of travel, the first symbol lowest.
#[derive(Clone, Debug)]
pub(super) struct BlockLayout {
    pub lanes: usize,
    /// Of one symbol.
    pub bits: usize,
    pub n: usize,
    /// The empty lanes that open the first beat.
    pub fill: usize,
    /// The empty lanes that close a message's last beat. In a codeword, check symbols follow there.
    pub spare: usize,
    /// The empty lanes that close a codeword's last beat.
    pub padding: usize,
    pub data_beats: usize,
    /// Of a codeword.
    pub beats: usize,
    pub bus: Bus,
    /// In the lanes of the padding.
    pub pads_with: bool,
    /// `s_axis_tlast` can end a block early.
    pub framed: bool,
    pub settings: Settings,
    /// The codes among which each block chooses, if there are several. All else here is of the
    /// strongest; they differ only in their check symbols.
    pub strengths: Vec<Strength>,
}

#[derive(Clone, Debug)]
pub(super) struct Strength {
    pub code: Arc<BlockCode>,
    pub layout: BlockLayout,
    /// The errors that it corrects.
    pub t: usize,
}

impl BlockLayout {
    pub fn new(code: &BlockCode, settings: Settings) -> Self {
        let Settings { lanes, byte_lanes, lsb_first, packed, framed, .. } = settings;
        let (data_beats, bits) = (code.k().div_ceil(lanes), code.field.symbol_bits());
        let unused = data_beats * lanes - code.k();
        let fill = if packed { 0 } else { unused };
        let beats = (fill + code.n()).div_ceil(lanes);
        Self {
            lanes,
            bits,
            n: code.n(),
            fill,
            spare: unused - fill,
            padding: beats * lanes - fill - code.n(),
            data_beats,
            beats,
            bus: Bus { lanes, bits, msb_first: !lsb_first, byte_lanes },
            pads_with: code.pads_with_ones,
            framed,
            settings,
            strengths: Vec::new(),
        }
    }

    /// With a choice of these codes, unless there are none.
    pub fn with_strengths(self, codes: &[Arc<BlockCode>]) -> Self {
        let strength = |code: &Arc<BlockCode>| Strength {
            code: code.clone(),
            layout: Self::new(code, self.settings),
            t: code.default_radius().0,
        };
        Self { strengths: codes.iter().map(strength).collect(), ..self }
    }

    /// With the cuts of `--pipeline` that pay in the core that `build` makes.
    pub fn cut_for(&self, build: impl Fn(&Self) -> Result<Netlist>) -> Self {
        let cut =
            |cuts: Cuts| Self { settings: Settings { cuts, ..self.settings }, ..self.clone() };
        cuts::fit(self.settings.stages, |cuts| build(&cut(cuts))).map_or_else(|| self.clone(), cut)
    }

    /// The layout of each strength, or this one alone.
    pub fn each(&self) -> impl Iterator<Item = &Self> {
        let alone = self.strengths.is_empty().then_some(self);
        self.strengths.iter().map(|strength| &strength.layout).chain(alone)
    }

    /// The code of each strength, or `own` alone.
    pub fn codes<'a>(&'a self, own: &'a BlockCode) -> impl Iterator<Item = &'a BlockCode> {
        let alone = self.strengths.is_empty().then_some(own);
        self.strengths.iter().map(|strength| &*strength.code).chain(alone)
    }

    /// What holds at the strength with this index, which has no bits where there is no choice.
    pub fn at_strength(&self, index: Word, value: impl FnMut(&Self) -> Word) -> Word {
        index.choose(&Vec::from_iter(self.each().map(value)))
    }

    /// Of the shortest codeword.
    pub fn fewest_beats(&self) -> usize {
        self.each().fold(self.beats, |fewest, each| fewest.min(each.beats))
    }

    pub fn width(&self) -> usize {
        self.lanes * self.bits
    }

    pub fn slots(&self) -> usize {
        self.beats * self.lanes
    }

    /// The beats of a codeword that hold no data.
    pub fn check_beats(&self) -> usize {
        self.beats - self.data_beats
    }

    /// Into how many parts a sum over so many bits of a beat is cut, each with a register.
    /// Unasked, only a packed core cuts them: the others were released without that latency.
    pub fn parts(&self, bits: usize) -> Option<usize> {
        let parts = bits.div_ceil(BITS_A_SUM >> self.settings.cuts.sums);
        Some(parts).filter(|_| self.settings.cuts.sums > 0 || self.settings.packed && parts > 1)
    }

    /// The position that a lane of a beat carries, if any.
    pub fn position(&self, beat: usize, lane: usize) -> Option<usize> {
        let sent = (beat * self.lanes + lane).checked_sub(self.fill)?;
        (self.n - 1).checked_sub(sent)
    }

    /// (beat, lane) of a position.
    pub fn place(&self, position: usize) -> (usize, usize) {
        let slot = self.fill + self.n - 1 - position;
        (slot / self.lanes, slot % self.lanes)
    }

    /// The header's note on the order of symbols.
    pub fn describe(&self) -> String {
        let within = self.bus.describe("tdata");
        format!("the highest position travels first, data before check symbols; {within}")
    }

    /// A number at each strength, such as `7, 13 or 26`.
    pub fn by_strength(&self, number: impl Fn(&Self) -> usize) -> String {
        let all = Vec::from_iter(self.each().map(|each| number(each).to_string()));
        match all.split_last() {
            Some((last, others @ [_, ..])) => format!("{} or {last}", others.join(", ")),
            _ => all.concat(),
        }
    }

    /// The header's note on the shape of a block.
    pub fn describe_block(&self) -> String {
        let mut text = format!(
            "{} a beat; a message is {}, a codeword {}",
            counted(self.lanes, "symbol"),
            counted(self.data_beats, "beat"),
            self.by_strength(|each| each.beats)
        );
        if self.fill > 0 {
            text += &format!("; both open with {}", counted(self.fill, "zero symbol"));
        }
        if self.spare > 0 {
            let spare = counted(self.spare, "zero symbol");
            text += &format!(
                "; a message closes with {spare}, where its codeword goes on with check symbols"
            );
        }
        if self.each().any(|each| each.padding > 0) {
            let noun = if self.pads_with && self.bits == 1 {
                "one"
            } else if self.pads_with {
                "all-one symbol"
            } else {
                "zero symbol"
            };
            let plural = if self.padding == 1 && self.strengths.is_empty() { "" } else { "s" };
            let padding = self.by_strength(|each| each.padding);
            text += &format!("; a codeword closes with {padding} {noun}{plural}");
        }
        text
    }
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
