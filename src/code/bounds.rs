//! What is known of a minimum distance, and what a decoder corrects.

/// Proven bounds on a minimum distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Distance {
    pub lower: usize,
    pub upper: usize,
}

impl Distance {
    pub fn exactly(distance: usize) -> Self {
        Self { lower: distance, upper: distance }
    }

    pub fn at_least(lower: usize) -> Self {
        Self { lower, upper: usize::MAX }
    }

    pub fn exact(self) -> Option<usize> {
        (self.lower == self.upper).then_some(self.lower)
    }
}

impl std::fmt::Display for Distance {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}{}", if self.exact().is_some() { "" } else { "at least " }, self.lower)
    }
}

/// Which words a decoder corrects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Radius {
    /// Those within this many symbols of a codeword; less than half the distance.
    Within(usize),
    /// Those with a single nearest codeword.
    Complete,
    /// Those that differ from a codeword only within this many neighbouring bits.
    Burst(usize),
    /// Of an interleaved code: those whose words are each `Within` this many symbols.
    EachWithin(usize),
    /// Of an interleaved code: those whose words each have a single nearest codeword.
    EachComplete,
}

impl Radius {
    /// The reach in one word, where interleaved words are decoded each by itself.
    pub fn of_word(self) -> Option<Radius> {
        match self {
            Radius::EachWithin(t) => Some(Radius::Within(t)),
            Radius::EachComplete => Some(Radius::Complete),
            Radius::Within(_) | Radius::Complete | Radius::Burst(_) => None,
        }
    }
}
