//! The AXI4-Stream handshake, and registers for the pipeline behind it.

use crate::circuit::bus::Bus;
use crate::netlist::{Builder, Net, RegisterHandle};

/// A skid buffer. What stands before it moves in the clocks in which [`Skid::room`] is high. That is
/// a flip-flop, so no path leads from the sink's `ready` into the core or to `s_axis_tready`.
pub(crate) struct Skid {
    room: RegisterHandle,
    ready: Net,
}

impl Skid {
    /// On the output; it declares `m_axis_tready`.
    pub fn new(b: &mut Builder) -> Self {
        let ready = b.input_bit("m_axis_tready");
        Self::before(b, ready)
    }

    /// Before a sink that takes a beat where `ready` is high.
    pub fn before(b: &mut Builder, ready: Net) -> Self {
        let outer = Self::enter(b);
        let room = b.register_with("room", &[true], true);
        b.resume(outer);
        Self { room, ready }
    }

    fn enter(b: &mut Builder) -> crate::netlist::SectionId {
        b.section(
            "handshake",
            "Holds a beat that was refused. What feeds it moves only while room is high.",
        )
    }

    pub fn room(&self) -> Net {
        self.room.q[0]
    }

    /// What the sink sees of `offered`, which must move with `room`.
    pub fn pass(&self, b: &mut Builder, name: &str, offered: &[Net]) -> Vec<Net> {
        Self::enter(b);
        let held = stage(b, &format!("held_{name}"), offered, self.room());
        b.mux_words(self.room(), offered, &held)
    }

    /// As [`Skid::pass`], for the one bit that says that there is a beat.
    pub fn pass_valid(&self, b: &mut Builder, valid: Net) -> Net {
        let valid = b.or(valid, !self.room());
        let room = b.or(self.ready, !valid);
        b.drive(&self.room, &[room], Net::ONE);
        valid
    }

    /// Declares `m_axis_tdata`, `m_axis_tvalid` and `m_axis_tlast`, and gives the latter.
    pub fn offer(&self, b: &mut Builder, bus: &Bus, data: &[Net], valid: Net, last: Net) -> Net {
        let (data, last) = (self.pass(b, "data", data), self.pass(b, "last", &[last]));
        let valid = self.pass_valid(b, valid);
        bus.output(b, "m_axis_tdata", &data);
        b.output_bit("m_axis_tvalid", valid);
        b.output_bit("m_axis_tlast", last[0]);
        last[0]
    }
}

/// Declares `s_axis_tready`. It is low during a reset, so that no beat is acknowledged and lost.
pub(crate) fn accept(b: &mut Builder, ready: Net) {
    let reset = b.in_reset();
    let ready = b.and(ready, !reset);
    b.output_bit("s_axis_tready", ready);
}

/// `d`, one enabled clock later, without reset.
pub(crate) fn stage(b: &mut Builder, name: &str, d: &[Net], enable: Net) -> Vec<Net> {
    stage_or_zero(b, name, d, enable, Net::ZERO)
}

/// As [`stage`], but zero where `clear` was high. A flip-flop does that without a gate.
pub(crate) fn stage_or_zero(
    b: &mut Builder,
    name: &str,
    d: &[Net],
    enable: Net,
    clear: Net,
) -> Vec<Net> {
    if d.iter().all(|&bit| bit == Net::ZERO) {
        return d.to_vec();
    }
    let register = b.data_register(name, d.len());
    b.drive(&register, d, enable);
    b.clear_when(&register, clear);
    register.q
}

/// The last `count` words that entered with `step`, the earliest first; without reset.
pub(crate) fn recent(
    b: &mut Builder,
    name: &str,
    word: &[Net],
    count: usize,
    step: Net,
) -> Vec<Vec<Net>> {
    let register = b.data_register(name, count * word.len());
    b.drive(&register, &[&register.q[word.len()..], word].concat(), step);
    register.q.chunks(word.len()).map(Vec::from).collect()
}

/// One control bit, one enabled clock later; low after reset.
pub(crate) fn flag(b: &mut Builder, name: &str, d: Net, enable: Net) -> Net {
    b.delay(name, &[d], enable)[0]
}

/// Drives a one-bit register so that it rises on `set`, and else falls on `release`.
pub(crate) fn latch(b: &mut Builder, bit: &RegisterHandle, set: Net, release: Net, enable: Net) {
    let stays = b.and(bit.q[0], !release);
    let next = b.or(set, stays);
    b.drive(bit, &[next], enable);
}
