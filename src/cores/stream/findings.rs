//! The interface between every method of decoding and the outlet: the errors, beat by beat.

use super::layout::BlockLayout;
use super::marks::Marks;
use crate::hdl::{Bit, Word};

/// What a search through the positions of a word finds in one beat.
pub(super) struct Findings {
    pub marks: Marks,
    /// In the field's own basis.
    pub errors: Word,
    /// The word is uncorrectable if this comes with any of its beats.
    pub failure: Bit,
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
        failure: Bit,
        most: usize,
    ) -> Self {
        let changed = errors.any_in_lanes(layout.bits);
        Self { marks, errors, failure, roots: None, changed, most }
    }
}

/// The word is uncorrectable unless its beats have `expected` roots in all.
pub(super) struct RootCount {
    /// A bit a lane.
    pub found: Word,
    pub expected: Word,
}
