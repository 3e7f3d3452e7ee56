//! A source code's tree, drawn in text. The digits from the root to a leaf are its codeword.

use num_bigint::BigUint;

use super::spelling::{fraction, symbols};
use crate::families::source::model::SourceCode;
use crate::input::format_digits;

struct Tree<'a> {
    source: &'a SourceCode,
    /// Of each entry; none where the codewords or their lengths were given.
    weights: Vec<BigUint>,
    total: BigUint,
    lines: Vec<String>,
}

pub(super) fn lines(source: &SourceCode) -> Vec<String> {
    let weights = source.entry_weights();
    let mut tree = Tree { source, total: weights.iter().sum(), weights, lines: Vec::new() };
    tree.draw(&source.table.ranked, 0, "", "");
    tree.lines
}

impl Tree<'_> {
    /// The node above `entries`, which share `depth` digits. `branch` leads to it, and `indent`
    /// stands before all that hangs from it.
    fn draw(&mut self, entries: &[usize], depth: usize, branch: &str, indent: &str) {
        let (source, table) = (self.source, &self.source.table);
        let weight: BigUint = entries.iter().filter_map(|&entry| self.weights.get(entry)).sum();
        let share = (!self.weights.is_empty()).then(|| fraction(&weight, &self.total));
        let codeword = &table.codewords[entries[0]];
        if codeword.len() == depth {
            let name = symbols(source, source.symbols_of(entries[0]));
            let share = share.map_or(String::new(), |share| share + "  ");
            return self
                .lines
                .push(format!("{branch}{share}{name} = {}", format_digits(codeword, table.radix)));
        }
        self.lines.push(format!("{branch}{}", share.unwrap_or("•".into())));
        let digit = |entry: usize| table.codewords[entry][depth];
        let children: Vec<&[usize]> = entries.chunk_by(|&a, &b| digit(a) == digit(b)).collect();
        for (index, child) in children.iter().enumerate() {
            let (fork, stem) =
                if index + 1 < children.len() { ('├', '│') } else { ('└', ' ') };
            let digit = format_digits(&[digit(child[0])], table.radix);
            let below = format!("{indent}{stem}{}", " ".repeat(digit.len() + 3));
            self.draw(child, depth + 1, &format!("{indent}{fork}─{digit}─ "), &below);
        }
    }
}
