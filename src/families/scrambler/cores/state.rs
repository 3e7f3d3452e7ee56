//! A register that a reset returns to the start of the sequence, be that a constant or an input.

use crate::hdl::{Bit, Signal, Word};
use crate::options::Reset;

/// A flip-flop's own reset loads only a constant. A synchronous reset has a clock, so it can load an
/// input as data. An asynchronous one may have none, so the first clock after it does that.
pub(super) struct State {
    pub register: Word,
    start: Word,
    in_reset: Bit,
    pub after_reset: Bit,
}

impl State {
    pub fn new(name: &str, start: Word, reset: Reset) -> Self {
        let (register, in_reset, after_reset) = if start.is_constant() {
            (Word::register_from(name, start), Bit::ZERO, Bit::ZERO)
        } else if reset == Reset::AsyncLow {
            let after_reset = Bit::register_from("after_reset", Bit::ONE);
            after_reset.drive(Bit::ZERO);
            (Word::register(name, start.width()), Bit::ZERO, after_reset)
        } else {
            (Word::data_register(name, start.width()), Bit::in_reset(), Bit::ZERO)
        };
        Self { register, start, in_reset, after_reset }
    }

    /// What this clock goes on from.
    pub fn present(&self, restarts: Bit) -> Word {
        (restarts | self.after_reset).mux(self.start, self.register)
    }

    pub fn drive_when(&self, moves: Bit, next: Word) {
        let loads = self.in_reset | (self.after_reset & !moves);
        self.register.drive_when(moves | loads, loads.mux(self.start, next));
    }
}
