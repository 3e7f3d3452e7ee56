//! Synchronous memories, without reset.

use super::builder::{Sink, current};
use super::word::Word;
use crate::netlist::{MemoryContents, Net, WritePort};

/// A RAM with one read and one write port, each of which must be used once.
#[derive(Clone, Copy)]
pub(crate) struct Ram {
    index: usize,
    /// What was read in the last enabled clock.
    pub data: Word,
}

impl Ram {
    /// A read of the word that is being written gives its old value.
    pub fn new(name: &str, words: usize, width: usize) -> Self {
        let (address, data) = (Vec::new(), Vec::new());
        let write = WritePort { enable: Net::ZERO, address, data, collision_free: false };
        let ram = Self::of(name, (words, width), MemoryContents::Ram(write));
        current(|module| module.drivers.insert(Sink::WritePort(ram.index), 0));
        ram
    }

    fn of(name: &str, (words, width): (usize, usize), contents: MemoryContents) -> Self {
        current(|module| {
            let index = module.gates.netlist.memories.len();
            module.drivers.insert(Sink::ReadPort(index), 0);
            let data = module.gates.memory(name, words, width, contents);
            Self { index, data: Word::within(module, &data) }
        })
    }

    fn write_port(self, change: impl FnOnce(&mut WritePort, Net)) {
        current(|module| {
            if let MemoryContents::Ram(port) =
                &mut module.gates.netlist.memories[self.index].contents
            {
                change(port, module.clock_enable);
            }
        });
    }

    /// Promises that nothing uses a word which is read in the clock that writes it, so that
    /// synthesis need not add logic to return the old value.
    pub fn collision_free(self) -> Self {
        self.write_port(|port, _| port.collision_free = true);
        self
    }

    /// In each enabled clock.
    pub fn write(self, address: Word, data: Word) {
        assert_eq!(data.width(), self.data.width(), "widths of a RAM and its data");
        let (address, data) = (address.nets(), data.nets());
        self.write_port(|port, enable| *port = WritePort { enable, address, data, ..*port });
        current(|module| module.count_driver(Sink::WritePort(self.index)));
    }

    /// The word at `address`, one enabled clock later.
    pub fn read(self, address: Word) -> Word {
        let address = address.nets();
        current(|module| {
            module.count_driver(Sink::ReadPort(self.index));
            let memory = &mut module.gates.netlist.memories[self.index];
            (memory.read_address, memory.read_enable) = (address, module.clock_enable);
        });
        self.data
    }
}

/// `values[address]`, one enabled clock later. Addresses past the end read zero.
pub(crate) fn rom(name: &str, values: Vec<u64>, width: usize, address: Word) -> Word {
    Ram::of(name, (values.len(), width), MemoryContents::Rom(values)).read(address)
}
