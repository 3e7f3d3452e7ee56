//! A code of any family.

use std::sync::Arc;

use super::{BlockCode, Crc, Fingerprint, Scrambler, SourceCode};
use crate::algebra::Matrix;
use crate::error::Notes;

/// A code of any family, parsed from the words that name it on the command line.
#[derive(Clone, Debug)]
pub struct Code {
    /// Those words, quoted for a shell.
    pub(crate) command: String,
    pub(crate) kind: Kind,
    pub(crate) notes: Notes,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Block(Arc<BlockCode>),
    Crc(Crc),
    /// `data_out` is this binary matrix times `data_in`.
    Xor(Matrix),
    Source(SourceCode),
    Scrambler(Scrambler),
}

impl Code {
    /// Where the words or files may not say what was meant: a line for each place, which the
    /// command prints on stderr. An ordinary request has none.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// (label, text) for all that two ends of a link must agree on.
    pub(crate) fn describe(&self) -> Vec<(String, String)> {
        match &self.kind {
            Kind::Block(block) => block.describe(),
            Kind::Crc(crc) => crc.describe(),
            Kind::Source(source) => source.describe(),
            Kind::Scrambler(scrambler) => scrambler.describe(),
            Kind::Xor(matrix) => {
                let size = format!("{} x {}", matrix.height(), matrix.width());
                vec![("code".into(), format!("xor, a {size} matrix over GF(2)"))]
            }
        }
    }

    /// Those lines, and then the fingerprint.
    pub(crate) fn identity(&self) -> Vec<(String, String)> {
        [self.describe(), vec![("fingerprint".into(), self.fingerprint())]].concat()
    }

    /// A short hash of the map from messages to codewords. An encoder and a decoder with the same
    /// fingerprint belong together.
    pub fn fingerprint(&self) -> String {
        match &self.kind {
            Kind::Block(block) => block.fingerprint(),
            Kind::Crc(crc) => crc.fingerprint(),
            Kind::Source(source) => source.fingerprint(),
            Kind::Scrambler(scrambler) => scrambler.fingerprint(),
            Kind::Xor(matrix) => {
                let mut print = Fingerprint::new("xor");
                matrix.rows().for_each(|row| print.symbols(row));
                print.finish()
            }
        }
    }
}
