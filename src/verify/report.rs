//! What a successful check covered.

use std::fmt;

/// What was shown for each module of a design. Its text is what the command prints.
#[derive(Clone, Debug, Default)]
pub struct Report {
    text: String,
}

impl Report {
    pub(super) fn pass(&mut self, top: &str, verdict: &str, covered: &[String]) {
        self.text += &format!("PASS {top}: {verdict}\n");
        self.text.extend(covered.iter().map(|line| format!("  {line}\n")));
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
