//! Two requests for an array with one port: the read goes first, and the write waits for a clock.
//! So a read keeps its latency, and gets the old word as it does on two ports.

use super::access::{Access, Payload};
use super::merger::Merger;
use crate::hdl::{Bit, Signal, section};

/// The user's writes, each in the clock in which it has the port.
#[derive(Clone, Copy)]
pub(super) struct Turn {
    pub write: Access,
    pub payload: Payload,
    /// It is not left to the merger.
    pub is_whole: Bit,
    /// The write at the port must wait.
    pub defers: Bit,
    /// This is the write that has waited.
    pub is_late: Bit,
}

impl Turn {
    pub fn at_once(write: Access, payload: Payload, merger: Option<Merger>) -> Self {
        let is_whole = !merger.map_or(Bit::ZERO, |merger| merger.is_partial);
        Self { write, payload, is_whole, defers: Bit::ZERO, is_late: Bit::ZERO }
    }

    /// A partial write does not need the port in its own clock, and so never waits.
    pub fn after(self, read: Access, merger: Option<Merger>, ready: Bit) -> Self {
        section("turn", "A write that comes with a read waits for the next clock");
        let Self { write, payload, is_whole, .. } = self;
        let defers = Bit::all([write.enable, read.enable, is_whole]);
        let is_late = (defers & write.inside).registered("write_late");
        let held = merger.map_or_else(|| payload.held("late", ready), |merger| merger.held);
        let payload = Payload {
            address: is_late.mux(held.address, payload.address),
            inject: is_late.mux(held.inject, payload.inject),
            data: is_late.mux(held.data, payload.data),
        };
        let write = Access {
            enable: (write.enable & !defers) | is_late,
            address: payload.address,
            inside: write.inside | is_late,
        };
        Self { write, payload, is_whole: is_whole | is_late, defers, is_late }
    }
}
