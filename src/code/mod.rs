//! The codes: a file per family, with its definition and its software model.

mod alternant;
pub(crate) mod bch;
mod block;
mod burst;
pub(crate) mod cosets;
pub(crate) mod crc;
pub(crate) mod crc_catalogue;
pub(crate) mod cyclic;
mod decoder;
mod describe;
mod distance;
mod equivalence;
pub(crate) mod explain;
pub(crate) mod golay;
pub(crate) mod hamming;
pub(crate) mod interleave;
pub(crate) mod linear;
mod map;
mod model;
pub(crate) mod parity;
mod patterns;
pub(crate) mod preset;
pub(crate) mod rates;
pub(crate) mod reed_muller;
pub(crate) mod reed_solomon;
pub(crate) mod repetition;
pub(crate) mod scrambler;
pub(crate) mod secded;
pub(crate) mod source;
pub(crate) mod transform;
mod weights;

pub(crate) use alternant::{Alternant, Roots};
pub(crate) use block::{BlockCode, Fingerprint, Mixing, PortBasis, Structure};
pub(crate) use crc::Crc;
pub use decoder::{Correction, Decoded, Status};
pub(crate) use decoder::{Decoder, Radius};
pub(crate) use describe::digits;
pub(crate) use distance::Distance;
pub(crate) use explain::Trace;
pub(crate) use interleave::Strand;
use map::LinearMap;
pub use model::WordDecoder;
pub(crate) use reed_muller::ReedMuller;
pub(crate) use scrambler::Scrambler;
pub(crate) use source::SourceCode;
pub(crate) use weights::WORK as DISTANCE_WORK;

use std::sync::Arc;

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
            Kind::Source(source) => source.header(),
            Kind::Scrambler(scrambler) => scrambler.describe(),
            Kind::Xor(matrix) => {
                let size = format!("{} x {}", matrix.height(), matrix.width());
                vec![("code".into(), format!("xor, a {size} matrix over GF(2)"))]
            }
        }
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

/// The few names whose keys are most like `wanted`, as a list for a hint.
fn nearest_names<'a>(wanted: &str, names: impl Iterator<Item = (String, &'a str)>) -> String {
    let mut ranked: Vec<(bool, usize, &str)> = names
        .map(|(key, name)| (!key.contains(wanted), strsim::damerau_levenshtein(wanted, &key), name))
        .collect();
    ranked.sort_unstable();
    let mut near: Vec<&str> = Vec::new();
    for (_, _, name) in ranked {
        if near.len() < 6 && !near.contains(&name) {
            near.push(name);
        }
    }
    near.join(", ")
}
