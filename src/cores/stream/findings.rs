//! What a method of decoding hands on for each beat.

use super::marks::Marks;
use crate::netlist::Net;

/// What a search through the positions of a word finds in one beat.
pub(super) struct Findings {
    pub marks: Marks,
    /// In the field's own basis.
    pub errors: Vec<Net>,
    /// The word is uncorrectable if this comes with any of its beats.
    pub hopeless: Net,
    pub roots: Option<RootCount>,
    /// A bit a lane: its error is not zero.
    pub changed: Vec<Net>,
    /// The most symbols that change in a correctable word.
    pub most: usize,
}

/// The word is uncorrectable unless its beats have `expected` roots in all.
pub(super) struct RootCount {
    /// A bit a lane.
    pub found: Vec<Net>,
    pub expected: Vec<Net>,
}
