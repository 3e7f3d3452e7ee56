//! The shape of a Reed-Muller code.

use clap::ValueEnum;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Variables {
    /// v1 = 0101...
    #[default]
    LsbFirst,
    /// vm = 0101...
    MsbFirst,
}

#[derive(Clone, Debug)]
pub(crate) struct ReedMuller {
    pub r: usize,
    pub m: usize,
    pub variables: Variables,
    /// For each message bit, the bits of a position that its row multiplies. Degrees ascend.
    pub monomials: Vec<usize>,
}
