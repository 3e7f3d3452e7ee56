//! What the unit tests of the block codes' circuits share.

use super::Circuit;
use crate::Code;
use crate::code::{BlockCode, Radius};
use crate::netlist::Module;
use crate::options::{Reach, Reset};

/// None if the words name no block code.
pub(crate) fn try_block(words: &str) -> Option<BlockCode> {
    words.parse::<Code>().ok()?.block("").ok().cloned()
}

pub(crate) fn block(words: &str) -> BlockCode {
    try_block(words).unwrap_or_else(|| panic!("{words} is no block code"))
}

pub(crate) fn default_radius(code: &BlockCode) -> Radius {
    code.radius(Reach::default()).unwrap()
}

impl Circuit {
    /// A line of the header.
    pub fn note(&self, label: &str) -> &str {
        &self.header.iter().find(|note| note.0 == label).unwrap().1
    }

    /// As it was built, without the optimiser.
    pub fn module(&self) -> Module {
        let netlist = self.netlist.flat().into_owned();
        Module {
            name: "test".into(),
            header: Vec::new(),
            reset: Reset::default(),
            axi_names: false,
            netlist,
        }
    }
}
