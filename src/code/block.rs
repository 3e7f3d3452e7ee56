//! A linear block code, with what holds for every family.

use std::sync::{Arc, OnceLock};

use super::{Alternant, Distance, Fingerprint, LinearMap, ReedMuller};
use crate::algebra::{Field, Matrix, Poly, Symbol};

/// What a decoder can exploit beyond the matrices.
#[derive(Clone, Debug)]
pub(crate) enum Structure {
    Unstructured,
    /// Message symbol `i` fills positions `i * copies` to `(i + 1) * copies - 1`.
    Repetition {
        copies: usize,
    },
    /// A systematic Golay code, possibly shortened. `rows` is the orthogonal 12 x 12 matrix B of
    /// the full (24,12) code [I | B]: message bit `i` adds `rows[i]`, whose bit `j` lands on
    /// `check_positions[j]`. With eleven check positions, bit 11 is punctured.
    Golay {
        rows: [u16; 12],
    },
    ReedMuller(ReedMuller),
    /// BCH, Reed-Solomon and GRS codes.
    Alternant(Alternant),
    Lines(Lines),
    Quadric(Quadric),
    /// The longest words first.
    Interleaved(Vec<Strand>),
}

/// The data of a `sec-daec` code stand in lines of `places` bits, counted from the last data bit.
#[derive(Clone, Debug)]
pub(crate) struct Lines {
    pub places: usize,
    pub place_bits: usize,
    /// The rows of H. In the first `place_bits` a data column depends on its place alone. In the
    /// others it depends on its line, and is linear in the last two of those.
    pub rows: Vec<usize>,
}

/// The columns of an `ssc-dsd` code are (1, x, x^2), or (1, x, y, x^2 + x y + `constant` y^2), or
/// unit columns.
#[derive(Clone, Debug)]
pub(crate) struct Quadric {
    pub check: Matrix,
    pub constant: Symbol,
}

/// How a message that does not stand in the codeword relates to the data positions.
#[derive(Clone, Debug)]
pub(crate) struct Mixing {
    /// Data symbols = message (a row) times this.
    pub forward: Matrix,
    /// Message = data symbols (a row) times this.
    pub inverse: Matrix,
}

/// A GF(2)-linear relabelling of symbols on the ports, such as the dual basis of CCSDS.
#[derive(Clone, Debug)]
pub(crate) struct PortBasis {
    pub to_port: Vec<Symbol>,
    pub from_port: Vec<Symbol>,
}

/// An address that the checks cover, and that is not stored.
#[derive(Clone, Debug)]
pub(crate) struct Address {
    /// The code of a stored word with its address behind it.
    pub whole: Arc<BlockCode>,
    /// Where one is named, `offset` is its share of the checks.
    pub value: Option<u64>,
}

/// A codeword on the ports is `to_port(G * from_port(message)) + offset`. The matrices and the
/// syndrome are in the field's own basis and know nothing of the offset.
#[derive(Clone, Debug)]
pub(crate) struct BlockCode {
    pub field: Field,
    /// The stem of default module names, such as `reed_solomon`.
    pub family: String,
    /// `family` names this one code, as a standard's name does.
    pub standard: bool,
    /// Positions that determine a codeword. Without `mixing`, message symbol `i` is the `i`th.
    pub data_positions: Vec<usize>,
    /// The other positions, ascending.
    pub check_positions: Vec<usize>,
    /// Check symbols = this times the data symbols.
    pub parity: LinearMap,
    pub mixing: Option<Mixing>,
    /// H. It may have redundant rows.
    pub check: LinearMap,
    pub offset: Option<Vec<Symbol>>,
    pub basis: Option<PortBasis>,
    pub address: Option<Address>,
    /// Set while the codewords are this monic polynomial's multiples of degree below n.
    pub polynomial: Option<Poly>,
    pub structure: Structure,
    /// What the construction guarantees of the distance.
    pub known: Distance,
    /// The burst that a decoder corrects unless it is told otherwise.
    pub default_burst: Option<usize>,
    /// The symbols a clock of the default circuit; none for a parallel one.
    pub default_stream: Option<usize>,
    /// A stream's last beat is filled up with ones, as erased flash has them.
    pub pads_with_ones: bool,
    pub(super) searched: OnceLock<Distance>,
}

fn relabel(word: &[Symbol], table: Option<&Vec<Symbol>>) -> Vec<Symbol> {
    word.iter().map(|&symbol| table.map_or(symbol, |table| table[usize::from(symbol)])).collect()
}

impl BlockCode {
    pub fn n(&self) -> usize {
        self.k() + self.redundancy()
    }

    pub fn k(&self) -> usize {
        self.data_positions.len()
    }

    pub fn redundancy(&self) -> usize {
        self.check_positions.len()
    }

    pub fn is_systematic(&self) -> bool {
        self.mixing.is_none()
    }

    pub fn alternant(&self) -> Option<&Alternant> {
        if let Structure::Alternant(alternant) = &self.structure { Some(alternant) } else { None }
    }

    /// The codeword with these symbols on the data positions.
    pub fn complete(&self, data: &[Symbol]) -> Vec<Symbol> {
        self.assemble(data, &self.parity.apply(&self.field, data))
    }

    /// Puts data and check symbols, or anything that stands for them, on their positions.
    pub fn assemble<T: Clone>(&self, data: &[T], checks: &[T]) -> Vec<T> {
        let mut word = vec![data[0].clone(); self.n()];
        let positions = self.data_positions.iter().chain(&self.check_positions);
        for (&position, symbol) in positions.zip(data.iter().chain(checks)) {
            word[position] = symbol.clone();
        }
        word
    }

    /// The message times G.
    pub fn encode_linear(&self, message: &[Symbol]) -> Vec<Symbol> {
        match &self.mixing {
            Some(mixing) => self.complete(&mixing.forward.combine_rows(&self.field, message)),
            None => self.complete(message),
        }
    }

    /// The inverse of [`BlockCode::encode_linear`].
    pub fn message_of(&self, codeword: &[Symbol]) -> Vec<Symbol> {
        let data: Vec<Symbol> = self.data_positions.iter().map(|&at| codeword[at]).collect();
        match &self.mixing {
            Some(mixing) => mixing.inverse.combine_rows(&self.field, &data),
            None => data,
        }
    }

    pub fn to_port(&self, word: &[Symbol]) -> Vec<Symbol> {
        relabel(word, self.basis.as_ref().map(|basis| &basis.to_port))
    }

    pub fn off_port(&self, word: &[Symbol]) -> Vec<Symbol> {
        relabel(word, self.basis.as_ref().map(|basis| &basis.from_port))
    }

    /// A word of the linear code as it stands on the ports.
    pub fn to_affine(&self, linear: &[Symbol]) -> Vec<Symbol> {
        let mut word = self.to_port(linear);
        self.field.add_scaled(&mut word, 1, self.offset.as_deref().unwrap_or_default());
        word
    }

    /// The inverse of [`BlockCode::to_affine`].
    pub fn to_linear(&self, word: &[Symbol]) -> Vec<Symbol> {
        let mut word = word.to_vec();
        let offset = self.offset.as_deref().unwrap_or_default();
        self.field.add_scaled(&mut word, self.field.neg(1), offset);
        self.off_port(&word)
    }

    /// `code_out` for this `data_in`.
    pub fn encode(&self, message: &[Symbol]) -> Vec<Symbol> {
        self.to_affine(&self.encode_linear(&self.off_port(message)))
    }

    /// The row of G that has a one on data position `row` and zeros on the others.
    pub fn systematic_row(&self, row: usize) -> Vec<Symbol> {
        let mut unit = vec![0; self.k()];
        unit[row] = 1;
        self.assemble(&unit, &self.parity.column(row))
    }

    pub fn generator_row(&self, row: usize) -> Vec<Symbol> {
        match &self.mixing {
            Some(mixing) => self.complete(&mixing.forward[row]),
            None => self.systematic_row(row),
        }
    }

    /// G. It has k * n entries, which the long codes cannot afford.
    pub fn generator(&self) -> Matrix {
        Matrix::from_rows(self.n(), (0..self.k()).map(|row| self.generator_row(row)))
    }

    /// The H of full rank that has its unit columns on the check positions.
    pub fn standard_check(&self) -> Matrix {
        Matrix::clone(&self.standard_map())
    }

    pub(super) fn standard_map(&self) -> LinearMap {
        LinearMap::standard(&self.field, &self.parity, &self.data_positions, &self.check_positions)
    }

    /// A hash of the map from messages to codewords, however the code was put together. Stored
    /// data is matched by it, so what is hashed must never change.
    pub fn fingerprint(&self) -> String {
        let mut print = Fingerprint::new("block");
        print.numbers([self.field.order(), self.n(), self.k()]);
        print.symbols(self.field.modulus().coefficients());
        for (row, checks) in self.parity.columns().enumerate() {
            let mut entries: Vec<(usize, Symbol)> = match &self.mixing {
                Some(_) => self.generator_row(row).into_iter().enumerate().collect(),
                None => self.check_positions.iter().copied().zip(checks).collect(),
            };
            entries.retain(|entry| entry.1 != 0);
            if self.is_systematic() {
                let own = (self.data_positions[row], 1);
                entries.insert(entries.partition_point(|entry| *entry < own), own);
            }
            print.entries(&entries);
        }
        print.symbols(&self.to_affine(&vec![0; self.n()]));
        print.symbols(self.basis.as_ref().map_or(&[], |basis| &basis.to_port));
        if let Some(address) = &self.address {
            print.numbers(address.whole.fingerprint().bytes().map(usize::from));
        }
        print.finish()
    }
}

/// The words of an interleaved code that are equally long. Shortening can leave two lengths.
#[derive(Clone, Debug)]
pub(crate) struct Strand {
    /// Without inversion or port basis, and with the standard H.
    pub code: BlockCode,
    /// For each word, where its positions lie in the long one.
    pub words: Vec<Vec<usize>>,
}
