//! What a data sheet shows of a code itself.

use crate::algebra::Symbol;

/// A larger matrix is of no use to the eye.
const MAX_ENTRIES: usize = 1 << 14;

#[derive(Default)]
pub(crate) struct Overview {
    pub figures: Vec<Figure>,
    pub matrices: Vec<ShownMatrix>,
    /// The codewords of a source code.
    pub table: Option<String>,
    /// A trellis in SVG.
    pub drawing: Option<String>,
    /// A plot in SVG, and its table.
    pub rates: Option<(String, String)>,
}

pub(crate) struct Figure {
    pub value: String,
    pub label: String,
}

pub(crate) fn figure(value: impl ToString, label: impl Into<String>) -> Figure {
    Figure { value: value.to_string(), label: label.into() }
}

pub(crate) struct ShownMatrix {
    pub title: &'static str,
    pub height: usize,
    pub width: usize,
    /// None where it is too large to show.
    pub rows: Option<Vec<Vec<Symbol>>>,
}

impl ShownMatrix {
    pub fn new(
        title: &'static str,
        (height, width): (usize, usize),
        row: impl Fn(usize) -> Vec<Symbol>,
    ) -> Self {
        let rows = (height * width <= MAX_ENTRIES).then(|| (0..height).map(row).collect());
        Self { title, height, width, rows }
    }

    /// An entry, as wide as the widest.
    pub fn padded(&self, entry: &Symbol, digits: &usize) -> String {
        format!("{entry:>digits$}")
    }

    pub fn digits(&self) -> usize {
        self.rows.iter().flatten().flatten().max().map_or(1, |most| most.to_string().len())
    }
}
