//! What a method of decoding hands on for each beat.

use super::layout::BlockLayout;
use super::marks::Marks;
use crate::hdl::{Bit, Word};

/// What a search through the positions of a word finds in one beat.
pub(super) struct Findings {
    pub marks: Marks,
    /// In the field's own basis.
    pub errors: Word,
    /// The word is uncorrectable if this comes with any of its beats.
    pub hopeless: Bit,
    pub roots: Option<RootCount>,
    /// A bit a lane: its error is not zero.
    pub changed: Word,
    /// The most symbols that change in a correctable word.
    pub most: usize,
}

impl Findings {
    pub fn new(
        layout: &BlockLayout,
        marks: Marks,
        errors: Word,
        hopeless: Bit,
        most: usize,
    ) -> Self {
        Self {
            marks,
            errors,
            hopeless,
            roots: None,
            changed: errors.any_in_lanes(layout.bits),
            most,
        }
    }
}

/// The word is uncorrectable unless its beats have `expected` roots in all.
pub(super) struct RootCount {
    /// A bit a lane.
    pub found: Word,
    pub expected: Word,
}
