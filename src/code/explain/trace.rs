//! The steps of a calculation, as lines for people.

use crate::input::Notation;

/// Collects steps as lines with a label, where someone wants them.
#[derive(Default)]
pub(crate) struct Trace {
    pub lines: Option<Vec<String>>,
    /// Of the question, so that all words stand in one order.
    pub notation: Notation,
}

impl Trace {
    pub fn new(notation: Notation) -> Self {
        Self { lines: Some(Vec::new()), notation }
    }

    pub fn is_wanted(&self) -> bool {
        self.lines.is_some()
    }

    pub fn step(&mut self, label: &str, text: impl FnOnce() -> String) {
        if let Some(lines) = &mut self.lines {
            lines.push(format!("{label:<11} {}", text()));
        }
    }

    pub fn finish(self) -> Vec<String> {
        self.lines.unwrap_or_default()
    }
}
