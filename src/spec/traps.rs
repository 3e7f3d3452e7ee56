//! Requests that are carried out as typed, though something else was probably meant.

use super::typed::{Typed, Word};
use crate::error::Notes;

/// Collects the notes on a request.
pub(super) struct Traps<'a> {
    pub typed: &'a Typed,
    pub notes: Notes,
}

impl Traps<'_> {
    /// Says what the words mean, and gives the command in which `changes` replace or join them.
    pub fn point_out(&mut self, what: String, changes: &[Word]) {
        let mut meant = self.typed.clone();
        for change in changes {
            match meant.words.iter_mut().find(|word| word.name == change.name) {
                Some(word) => word.clone_from(change),
                None => meant.words.push(change.clone()),
            }
        }
        self.notes.push(format!("{what}: hdlgen {meant}"));
    }
}
