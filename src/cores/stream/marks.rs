//! The control bits that travel with a beat, and the counter that makes them.

use super::layout::BlockLayout;
use crate::circuit::counter::{Counter, Jump};
use crate::code::BlockCode;
use crate::hdl::{Bit, Signal, Word, when};

/// High for one clock a block.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pulse {
    pub high: Bit,
    /// That clock, where the core takes an unbroken block from clock 0 on.
    pub clock: usize,
    /// Of the block, in that clock.
    pub strength: Word,
}

impl Pulse {
    pub fn delayed(self, name: &str) -> Self {
        let strength = self.strength.delayed(&format!("{name}_strength"));
        Self { high: self.high.registered(name), clock: self.clock + 1, strength }
    }
}

/// The sideband of a pipeline stage: which beat of a codeword it holds, if `valid` is high.
#[derive(Clone, Copy, Debug)]
pub(super) struct Marks {
    pub valid: Bit,
    pub first: Bit,
    pub data: Bit,
    pub last_data: Bit,
    pub last: Bit,
    /// The block's index into [`BlockLayout::strengths`]; without bits where there is no choice.
    pub strength: Word,
    /// When the first beat is in this stage, counted as [`Pulse::clock`].
    pub clock: usize,
    /// What set them off, unless they are the intake's.
    pub start: Option<Pulse>,
}

impl Marks {
    /// Counts the beats that are `valid`. A block has the strength that is `offered` with its first
    /// beat; where there is a choice, there is no `jump`.
    pub fn count(
        name: &str,
        things: &str,
        layout: &BlockLayout,
        (valid, offered): (Bit, Word),
        jump: Jump,
    ) -> (Self, Counter) {
        let ending = (layout.fewest_beats() < layout.beats).then(|| Bit::wire("ending"));
        let jump = ending.map_or(jump, |when| Jump { when, to: 0 });
        let counter = Counter::jumping(name, things, layout.beats, valid, jump);
        let (first, last_data) = (counter.first(), counter.at("last_data", layout.data_beats - 1));
        let data = Bit::register_from(&format!("{name}_is_data"), Bit::ONE);
        let held = Word::register(&format!("{name}_strength"), offered.width());
        let strength = first.mux(offered, held);
        held.drive_when(valid, strength);
        // Only a block of one beat ends before its strength is in the register.
        let known = if layout.fewest_beats() > 1 { held } else { strength };
        let last = layout.at_strength(known, |each| match each.beats {
            beats if beats == layout.beats => counter.last.into(),
            beats => counter.at(&format!("last_of{beats}"), beats - 1).into(),
        });
        let last = last.bit(0);
        ending.into_iter().for_each(|ending| ending.drive(last));
        when(valid, || data.clear_when(last_data).set_when(last));
        (Self { valid, first, data, last_data, last, strength, clock: 0, start: None }, counter)
    }

    /// Runs once through the beats of a codeword, from the clock after `start`.
    pub fn scan(layout: &BlockLayout, start: Pulse) -> (Self, Counter) {
        let scanning = Bit::register("scanning");
        let strength = Word::register("solved_strength", start.strength.width());
        if !strength.is_empty() {
            strength.drive_when(start.high, start.strength);
        }
        let (marks, counter) =
            Self::count("scan", "beats of the search", layout, (scanning, strength), Jump::NEVER);
        scanning.clear_when(marks.last).set_when(start.high);
        (Self { clock: start.clock + 1, start: Some(start), ..marks }, counter)
    }

    pub fn delayed(self, name: &str) -> Self {
        let delay = |part: &str, bit: Bit| bit.registered(&format!("{name}_{part}"));
        Self {
            valid: delay("valid", self.valid),
            first: delay("first", self.first),
            data: delay("is_data", self.data),
            last_data: delay("last_data", self.last_data),
            last: delay("last", self.last),
            strength: self.strength.registered(&format!("{name}_strength")),
            clock: self.clock + 1,
            start: self.start,
        }
    }

    /// So many clocks later, through stages with this name and a number.
    pub fn after(self, name: &str, clocks: usize) -> Self {
        (1..=clocks).fold(self, |marks, clock| marks.delayed(&format!("{name}{clock}")))
    }

    /// High with a codeword's last beat.
    pub fn end(self, layout: &BlockLayout) -> Pulse {
        let clock = self.clock + layout.beats - 1;
        Pulse { high: self.valid & self.last, clock, strength: self.strength }
    }

    /// For each lane, whether it holds fill or padding.
    pub fn empty_lanes(self, layout: &BlockLayout) -> Vec<Bit> {
        let padded = layout.at_strength(self.strength, |each| {
            (0..layout.lanes).map(|lane| lane + each.padding >= layout.lanes).collect()
        });
        let is_empty =
            |lane: usize| (self.first & (lane < layout.fill)) | (self.last & padded.bit(lane));
        (0..layout.lanes).map(is_empty).collect()
    }

    /// Whether `event` came with any beat of the block so far, one clock later.
    pub fn any_so_far(self, name: &str, event: Bit) -> Bit {
        if event == Bit::ZERO {
            return event;
        }
        let seen = Bit::register(name);
        when(self.valid, || seen.clear_when(self.first).set_when(event));
        seen
    }

    /// The beat of the code's inversion mask that these marks and their `counter` point at.
    pub fn inversion(self, code: &BlockCode, layout: &BlockLayout, counter: &Counter) -> Word {
        let masks = layout.codes(code).zip(layout.each());
        self.strength
            .choose(&Vec::from_iter(masks.map(|(code, each)| self.mask(code, each, counter))))
    }

    fn mask(self, code: &BlockCode, layout: &BlockLayout, counter: &Counter) -> Word {
        let offset = code.offset.clone().unwrap_or_else(|| vec![0; code.n()]);
        let bit = |index: usize| {
            let value = |beat: usize| {
                let lane = index / layout.bits;
                let padding = layout.pads_with && beat * layout.lanes + lane >= layout.fill;
                layout
                    .position(beat, lane)
                    .map_or(padding, |at| offset[at] >> (index % layout.bits) & 1 == 1)
            };
            // Most masks lie on the few check beats, which a few bits of the count tell apart.
            let among = |data: bool| {
                let counts =
                    |beat: usize| (beat < layout.data_beats) == data && beat < layout.beats;
                counter.decode(|beat| counts(beat).then(|| value(beat)))
            };
            // With tlast the count does not know where a message ends, and only check symbols have a mask.
            let data = if layout.framed {
                self.last_data & value(layout.data_beats - 1)
            } else {
                among(true)
            };
            self.data.mux(data, among(false))
        };
        (0..layout.width()).map(bit).collect()
    }
}
