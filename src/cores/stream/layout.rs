//! Where the positions of a codeword lie in the beats of a stream.
//!
//! A block is a row of slots: the fill, the positions from the highest down, and the padding. All
//! layouts are this one with other amounts of fill, so the cores know no layout by name.

use super::settings::Settings;
use crate::circuit::bus::Bus;
use crate::code::BlockCode;

/// Half of these bits enter a typical sum, which three levels of six-input LUTs add with inputs
/// to spare for shared terms.
const BITS_A_SUM: usize = 176;

/// Inside a core a beat is its lanes in the order of travel, the first symbol lowest.
#[derive(Clone, Copy, Debug)]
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
        }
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
    /// Only a packed core cuts them: the others were released without that latency.
    pub fn parts(&self, bits: usize) -> usize {
        if self.settings.packed { bits.div_ceil(BITS_A_SUM).max(1) } else { 1 }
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

    /// The header's note on the shape of a block.
    pub fn describe_block(&self) -> String {
        let mut text = format!(
            "{} a beat; a message is {}, a codeword {}",
            counted(self.lanes, "symbol"),
            counted(self.data_beats, "beat"),
            self.beats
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
        if self.padding > 0 {
            let padding = counted(self.padding, if self.pads_with { "one" } else { "zero symbol" });
            text += &format!("; a codeword closes with {padding}");
        }
        text
    }
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
