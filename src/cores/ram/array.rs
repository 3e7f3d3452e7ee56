//! The array of codewords: a RAM inside the module, or the ports to one outside.

use super::settings::Settings;
use crate::hdl::{Bit, Ram, Signal, Word, when};
use crate::options::External;

/// What the controller asks of the array in a clock.
#[derive(Clone, Copy)]
pub(super) struct Command {
    pub stores: Bit,
    pub to: Word,
    pub codeword: Word,
    pub loads: Bit,
    /// With one port, it is `to` as well.
    pub from: Word,
}

impl Command {
    /// The word that was read in the last clock.
    pub fn answer(self, settings: Settings) -> Word {
        let width = self.codeword.width();
        if settings.external.is_some() {
            return Word::input("mem_read_data", width, "From the array, a clock after a read");
        }
        let memory = Ram::new("memory", settings.words, width);
        when(self.stores, || memory.write(self.to, self.codeword));
        when(self.loads, || memory.read(self.from))
    }

    /// Declares the outputs to an array outside.
    pub fn put_out(self, external: External) {
        let Self { stores, to, codeword, loads, from } = self;
        match external {
            External::OnePort => {
                (stores | loads).output("mem_en", "The array reads or writes in this clock");
                stores.output("mem_write", "It writes; high only with mem_en");
                from.output("mem_addr", "The address in the array");
            }
            External::TwoPorts => {
                stores.output("mem_write_en", "The array writes in this clock");
                to.output("mem_write_addr", "The address that it writes");
                loads.output("mem_read_en", "The array reads in this clock");
                from.output("mem_read_addr", "The address that it reads");
            }
        }
        codeword.output("mem_write_data", "The codeword that it writes");
    }
}
