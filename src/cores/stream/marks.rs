//! The control bits that travel with a beat, and the counter that makes them.

use super::layout::Layout;
use crate::circuit::counter::{Counter, Jump};
use crate::circuit::shell::{flag, latch};
use crate::code::BlockCode;
use crate::netlist::{Builder, Net};

/// A net that is high for one clock a block.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pulse {
    pub net: Net,
    /// That clock, where the core takes an unbroken block from clock 0 on.
    pub clock: usize,
}

impl Pulse {
    pub fn delayed(self, b: &mut Builder, name: &str, room: Net) -> Self {
        Self { net: flag(b, name, self.net, room), clock: self.clock + 1 }
    }
}

/// Which beat of a codeword stands at one stage of a pipeline. Without `valid` the rest is void.
#[derive(Clone, Copy, Debug)]
pub(super) struct Marks {
    pub valid: Net,
    pub first: Net,
    pub data: Net,
    pub last_data: Net,
    pub last: Net,
    /// When the first beat stands here, counted as [`Pulse::clock`].
    pub clock: usize,
}

impl Marks {
    /// Counts the beats that pass in the clocks in which `step` is high.
    pub fn count(
        b: &mut Builder,
        (name, things): (&str, &str),
        layout: &Layout,
        (valid, step): (Net, Net),
        jump: Jump,
    ) -> (Self, Counter) {
        let counter = Counter::jumping(b, name, things, layout.beats, step, jump);
        let first = counter.first(b);
        let last_data = counter.at(b, "last_data", layout.data_beats - 1);
        let data = b.register_with(&format!("{name}_is_data"), &[true], true);
        latch(b, &data, counter.last, last_data, step);
        (Self { valid, first, data: data.q[0], last_data, last: counter.last, clock: 0 }, counter)
    }

    /// Runs once through the beats of a codeword, from the clock after `start`.
    pub fn walk(b: &mut Builder, layout: &Layout, start: Pulse, room: Net) -> (Self, Counter) {
        let walking = b.register("walking", 1);
        let step = b.and(room, walking.q[0]);
        let (marks, counter) = Self::count(
            b,
            ("walk", "beats of the search"),
            layout,
            (walking.q[0], step),
            Jump::NEVER,
        );
        latch(b, &walking, start.net, marks.last, room);
        (Self { clock: start.clock + 1, ..marks }, counter)
    }

    pub fn delayed(&self, b: &mut Builder, name: &str, room: Net) -> Self {
        let mut delay = |part: &str, net: Net| flag(b, &format!("{name}_{part}"), net, room);
        Self {
            valid: delay("valid", self.valid),
            first: delay("first", self.first),
            data: delay("is_data", self.data),
            last_data: delay("last_data", self.last_data),
            last: delay("last", self.last),
            clock: self.clock + 1,
        }
    }

    /// High with a codeword's last beat.
    pub fn end(&self, b: &mut Builder, layout: &Layout) -> Pulse {
        Pulse { net: b.and(self.valid, self.last), clock: self.clock + layout.beats - 1 }
    }

    /// High while a lane holds fill or padding.
    pub fn is_empty(&self, b: &mut Builder, layout: &Layout, lane: usize) -> Net {
        let fill = b.and(self.first, Net::constant(lane < layout.fill));
        let padding = b.and(self.last, Net::constant(lane + layout.padding >= layout.lanes));
        b.or(fill, padding)
    }

    /// Whether `event` came with any beat of the block so far, one clock later.
    pub fn any_so_far(&self, b: &mut Builder, name: &str, event: Net, room: Net) -> Net {
        if event == Net::ZERO {
            return Net::ZERO;
        }
        let (seen, step) = (b.register(name, 1), b.and(room, self.valid));
        latch(b, &seen, event, self.first, step);
        seen.q[0]
    }
}

/// The beat of the code's inversion mask at which `counter` stands.
pub(super) fn offset(
    b: &mut Builder,
    code: &BlockCode,
    layout: &Layout,
    (marks, counter): (&Marks, &Counter),
) -> Vec<Net> {
    let offset = code.offset.clone().unwrap_or_else(|| vec![0; code.n()]);
    let bit = |index: usize| {
        let value = |beat: usize| {
            let lane = index / layout.bits;
            let padding = layout.pads_with && beat * layout.lanes + lane >= layout.fill;
            let position = layout.position(beat, lane);
            position.map_or(padding, |at| offset[at] >> (index % layout.bits) & 1 == 1)
        };
        // Most masks lie on the few check beats, which a few bits of the count tell apart.
        let mut among = |data: bool| {
            counter.decode(b, |beat| ((beat < layout.data_beats) == data).then(|| value(beat)))
        };
        let checks = among(false);
        let data = match layout.framed {
            // The count does not know where a message ends, and only check symbols have a mask.
            true => b.and(marks.last_data, Net::constant(value(layout.data_beats - 1))),
            false => among(true),
        };
        b.mux(marks.data, data, checks)
    };
    (0..layout.width()).map(bit).collect()
}
