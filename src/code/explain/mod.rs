//! The steps of encoding and decoding, in the terms of a course.

mod algebra;
mod division;
mod encoding;
mod powers;

pub(super) use algebra::algebra;
pub(crate) use division::crc;
pub(crate) use powers::Powers;

use crate::input::Notation;

/// Collects steps as lines with a label, where someone wants them.
#[derive(Default)]
pub(crate) struct Trace {
    lines: Option<Vec<String>>,
    /// Of the question, so that all words stand in one order.
    pub notation: Notation,
}

impl Trace {
    pub(super) fn new(notation: Notation) -> Self {
        Self { lines: Some(Vec::new()), notation }
    }

    pub(super) fn is_wanted(&self) -> bool {
        self.lines.is_some()
    }

    pub fn step(&mut self, label: &str, text: impl FnOnce() -> String) {
        if let Some(lines) = &mut self.lines {
            lines.push(format!("{label:<11} {}", text()));
        }
    }

    pub(super) fn finish(self) -> Vec<String> {
        self.lines.unwrap_or_default()
    }
}
