//! Requests that are carried out as typed, though something else was probably meant.

use super::typed::{Typed, Word};
use crate::error::Notes;

/// Collects the notes on a request.
pub(crate) struct Traps<'a> {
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

    /// The same, with the command in which the value of one option goes to another.
    pub fn point_to(&mut self, what: String, typed: &str, other: &str) {
        let mut meant = self.typed.clone();
        let words = meant.words.iter_mut().filter(|word| word.name.as_deref() == Some(typed));
        words.for_each(|word| word.name = Some(other.to_owned()));
        self.notes.push(format!("{what}: hdlgen {meant}"));
    }
}
