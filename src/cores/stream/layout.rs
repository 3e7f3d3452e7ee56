//! Where the positions of a codeword lie in the beats of a stream.

use crate::circuit::bus::Bus;
use crate::code::BlockCode;

/// Inside a core a beat is its lanes in the order of travel, the first symbol lowest.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub lanes: usize,
    /// Of one symbol.
    pub bits: usize,
    pub n: usize,
    /// The empty lanes that open the first beat.
    pub fill: usize,
    /// The empty lanes that close a codeword's last beat.
    pub padding: usize,
    pub data_beats: usize,
    /// Of a codeword.
    pub beats: usize,
    pub bus: Bus,
    /// In the lanes of the padding.
    pub pads_with: bool,
}

impl Layout {
    pub fn new(code: &BlockCode, lanes: usize, byte_lanes: bool) -> Self {
        let (data_beats, check_beats) =
            (code.k().div_ceil(lanes), code.redundancy().div_ceil(lanes));
        Self {
            lanes,
            bits: code.field.symbol_bits(),
            n: code.n(),
            fill: data_beats * lanes - code.k(),
            padding: check_beats * lanes - code.redundancy(),
            data_beats,
            beats: data_beats + check_beats,
            bus: Bus { lanes, bits: code.field.symbol_bits(), msb_first: true, byte_lanes },
            pads_with: code.pads_with_ones,
        }
    }

    pub fn width(&self) -> usize {
        self.lanes * self.bits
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
