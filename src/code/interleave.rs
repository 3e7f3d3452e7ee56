//! Interleaving: several words of one code, woven into a long one.

use super::{BlockCode, Mixing, Strand, Structure, cyclic, linear};
use crate::algebra::{Matrix, Poly, Symbol};
use crate::error::Result;

/// Each entry `depth` times along a diagonal.
fn spread(matrix: &Matrix, depth: usize) -> Matrix {
    Matrix::from_fn(matrix.height() * depth, matrix.width() * depth, |row, column| {
        if row % depth == column % depth { matrix[row / depth][column / depth] } else { 0 }
    })
}

fn strands(code: &BlockCode) -> Vec<Strand> {
    if let Structure::Interleaved(strands) = &code.structure {
        return strands.clone();
    }
    let plain = BlockCode { offset: None, basis: None, check: code.standard_map(), ..code.clone() };
    // Neighbours now lie in different words.
    let plain = BlockCode { default_burst: None, ..plain };
    vec![Strand { code: plain, words: vec![(0..code.n()).collect()] }]
}

/// Position p of the result is position p div `depth` of word p mod `depth`.
pub(crate) fn interleave(code: BlockCode, depth: usize) -> Result<BlockCode> {
    refuse_if!(depth == 0, "--interleave 0 leaves no word").hint("try --interleave 2")?;
    if depth == 1 {
        return Ok(code);
    }
    let (field, n, k) =
        (&code.field, code.n().saturating_mul(depth), code.k().saturating_mul(depth));
    linear::check_polynomial_size(n, k)?;
    // The words woven together are the multiples of g(x^depth).
    let polynomial = code.polynomial.as_ref().map(|generator| {
        let term = |power: usize| {
            generator.coefficient(power / depth) * Symbol::from(power.is_multiple_of(depth))
        };
        Poly::new((0..=n - k).map(term).collect())
    });
    let woven = match polynomial.as_ref().filter(|_| code.streams()) {
        Some(polynomial) => cyclic::new(field, n, polynomial)?,
        None => {
            linear::check_size(n, k)?;
            let data = (0..k).map(|at| code.data_positions[at / depth] * depth + at % depth);
            linear::systematic(field, data.collect(), spread(&code.parity, depth))
        }
    };
    let fits = code.is_systematic() || linear::check_size(2 * k, k).is_ok();
    refuse_if!(!fits, "{k} message symbols are past the limit of a code that is not systematic")
        .hint("lower --interleave, or use a systematic code")?;
    let mixing = code.mixing.as_ref().map(|Mixing { forward, inverse }| Mixing {
        forward: spread(forward, depth),
        inverse: spread(inverse, depth),
    });
    let mut strands = strands(&code);
    for strand in &mut strands {
        let copies = |word: &Vec<usize>| -> Vec<Vec<usize>> {
            (0..depth).map(|copy| word.iter().map(|at| at * depth + copy).collect()).collect()
        };
        strand.words = strand.words.iter().flat_map(copies).collect();
    }
    let woven = BlockCode {
        mixing,
        offset: code.offset.as_ref().map(|offset| (0..n).map(|at| offset[at / depth]).collect()),
        basis: code.basis.clone(),
        polynomial,
        structure: Structure::Interleaved(strands),
        default_stream: code.default_stream,
        pads_with_ones: code.pads_with_ones,
        ..woven
    };
    Ok(woven.named(&code.family, code.known))
}

impl BlockCode {
    /// The code of the longest of the interleaved words; the code itself where it is not interleaved.
    pub fn word(&self) -> &BlockCode {
        let Structure::Interleaved(strands) = &self.structure else { return self };
        &strands[0].code
    }

    /// How many words are interleaved.
    pub fn depth(&self) -> usize {
        let Structure::Interleaved(strands) = &self.structure else { return 1 };
        strands.iter().map(|strand| strand.words.len()).sum()
    }
}
