//! A block code's parameters in words, for `info` and for the header of a generated file.

use itertools::Itertools;

use super::linear::MAX_LENGTH;
use super::{BlockCode, LinearMap, Roots, Strand, Structure};
use crate::algebra::{Field, Poly, Symbol};
use crate::input::{joined, port_value};

/// A word as in a textbook: position 0 first, with commas where a symbol has two digits.
pub(crate) fn digits(word: &[Symbol]) -> String {
    let separator = if word.iter().any(|&symbol| symbol > 9) { "," } else { "" };
    joined(word, separator)
}

/// The least n for which a monic polynomial divides x^n - 1, if a code can be that long.
fn period(field: &Field, generator: &Poly) -> Option<usize> {
    let r = generator.degree().filter(|&r| r > 0)?;
    let minus_one = Poly::monomial(field.neg(1), 0).padded(r);
    let remainders = LinearMap::remainders(field, generator, MAX_LENGTH + 1 - r);
    let found = remainders.columns().position(|column| column == minus_one);
    found.map(|column| r + column)
}

/// Positions with their runs contracted, such as `2, 4-6`.
fn ranges(positions: &[usize]) -> String {
    let run = |run: &[usize]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    positions.chunk_by(|a, b| a + 1 == *b).map(run).join(", ")
}

impl BlockCode {
    /// The length of the full code, where each word is a Hamming or polynomial code cut from one.
    pub fn shortened_from(&self) -> Option<usize> {
        let (word, q) = (self.word(), self.field.order());
        let full = match (word.alternant(), &word.polynomial) {
            (Some(algebra), _) => {
                algebra.field.order_of(algebra.roots?.alpha) + usize::from(algebra.extended)
            }
            (None, Some(generator)) => period(&word.field, generator)?,
            (None, None) if word.family == "hamming" => {
                let extension = usize::from(word.known.exact()? == 4 && q == 2);
                let r =
                    (word.known.lower == 3 + extension).then(|| word.redundancy() - extension)?;
                (0..r).try_fold(0_u32, |n, _| n.checked_mul(q as u32)?.checked_add(1))? as usize
                    + extension
            }
            (None, None) => return None,
        };
        (full > word.n()).then_some(full)
    }

    /// (label, text) for all that two ends of a link must agree on.
    pub fn describe(&self) -> Vec<(String, String)> {
        let mut lines = Vec::new();
        let mut add = |label: &str, text: String| lines.push((label.to_owned(), text));
        let (family, field) = (self.family.replace('_', "-"), &self.field);
        add("code", format!("{family}, n = {}, k = {}, over {field}", self.n(), self.k()));
        let definition = |field: &Field| format!("{field} by the polynomial {}", field.modulus());
        if field.degree() > 1 {
            add("field", definition(field));
        }
        if let Structure::Interleaved(strands) = &self.structure {
            let size = |Strand { code, words }: &Strand| {
                format!("{} of n = {}, k = {}", words.len(), code.n(), code.k())
            };
            let (depth, sizes) = (self.depth(), strands.iter().map(size).join(" and "));
            add("interleaving", format!("{depth} words take the positions in turn: {sizes}"));
        }
        if let Structure::ReedMuller(shape) = &self.word().structure {
            add("order", format!("RM({}, {})", shape.r, shape.m));
        }
        if let Some(algebra) = self.word().alternant() {
            if algebra.field != *field {
                add("root field", definition(&algebra.field));
            }
            if let Some(Roots { alpha, first }) = algebra.roots {
                let range = format!("alpha^{first} to alpha^{}", first + algebra.checks - 1);
                add("roots", format!("first root {first}: {range}, alpha = {alpha}"));
            }
            if algebra.extended {
                add("extension", "the last position is the parity of the others".into());
            }
        }
        if let Some(polynomial) = &self.polynomial {
            add("g(x)", polynomial.to_string());
        }
        match self.is_systematic() {
            true => add("message", format!("at positions {}", ranges(&self.data_positions))),
            false => add("message", "not systematic: the codeword is the message times G".into()),
        }
        if let Some(address) = &self.address {
            let (bits, at) =
                (self.address_bits(), address.value.map(|at| format!(", here {at:#x}")));
            add(
                "address",
                format!("{bits} bits that are checked and not stored{}", at.unwrap_or_default()),
            );
        }
        if let Some(basis) = &self.basis {
            let image = |bit: usize| format!("{:#x}", basis.to_port[1 << bit]);
            let images = (0..field.degree()).map(image).join(", ");
            add("port basis", format!("a^0 and up stand on the ports as {images}"));
        }
        if let Some(offset) = &self.offset {
            let value = port_value(offset, field);
            add("inversion", format!("{value:#x} is added to every codeword"));
        }
        lines
    }
}
