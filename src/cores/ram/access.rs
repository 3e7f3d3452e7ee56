//! A request to the memory, and its way through the clocks of a read.

use crate::netlist::{Builder, Net};

/// One of the user's ports. Its enable is low until the memory is ready.
pub(super) struct Access {
    pub enable: Net,
    pub address: Vec<Net>,
    /// The address names a word.
    pub inside: Net,
}

impl Access {
    pub fn new(b: &mut Builder, name: &str, words: usize, ready: Net) -> Self {
        let enable = b.input_bit(&format!("{name}_en"));
        let address = b.input(&format!("{name}_addr"), Net::width_for(words - 1));
        Self { enable: b.and(enable, ready), inside: b.at_most(&address, words - 1), address }
    }
}

/// `event` in each of the clocks after it: bit 0 one clock later.
pub(super) fn trail(b: &mut Builder, name: &str, event: Net, clocks: usize) -> Vec<Net> {
    if event == Net::ZERO {
        return vec![event; clocks];
    }
    let past = b.register(name, clocks);
    b.drive(&past, &[&[event], &past.q[..clocks - 1]].concat(), Net::ONE);
    past.q
}

/// The memory's own use of its ports, in clocks that the user leaves free.
pub(super) struct Errand {
    pub reads: Net,
    /// The decoder shows the word that was read.
    pub arrives: Net,
    pub writes: Net,
}

impl Errand {
    pub const NONE: Self = Self { reads: Net::ZERO, arrives: Net::ZERO, writes: Net::ZERO };
}
