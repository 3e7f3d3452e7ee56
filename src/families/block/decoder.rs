//! The software decoder, as the library offers it.

use crate::algebra::Symbol;
use crate::code::{Alternant, BlockCode, Decoded, Decoder};
use crate::error::{Error, Result};
use crate::family::Code;
use crate::input::Notation;
use crate::options::Reach;

/// Decodes the words of one block code. It holds the code's tables, so keep it between words.
///
/// ```
/// use hdlgen::{Code, Reach, Status};
///
/// let code: Code = "hamming --n 7 --k 4".parse()?;
/// let mut word = code.encode(&[1, 0, 1, 0])?;
/// word[2] ^= 1;
/// let decoded = code.decoder(Reach::default())?.decode(&word, &[])?;
/// assert_eq!(decoded.status, Status::Corrected);
/// assert_eq!(decoded.correction.map(|found| found.message), Some(vec![1, 0, 1, 0]));
/// # Ok::<(), hdlgen::Error>(())
/// ```
pub struct WordDecoder<'a> {
    code: &'a BlockCode,
    decoder: Decoder<'a>,
}

impl<'a> WordDecoder<'a> {
    pub(super) fn new(code: &'a BlockCode, reach: Reach) -> Result<Self> {
        Ok(Self { code, decoder: Decoder::new(code, code.radius(reach)?)? })
    }

    fn check(&self, word: &[Symbol], erasures: &[usize]) -> Result<()> {
        let code = self.code;
        if word.len() != code.n() {
            return Err(Error::input(format!(
                "the word has {} symbols, not {}",
                word.len(),
                code.n()
            )));
        }
        let supported =
            code.word().alternant().is_some_and(Alternant::is_grs) && self.decoder.is_algebraic();
        if !erasures.is_empty() && !supported {
            return Err(Error::input(
                "erasures need the algebraic decoder of a reed-solomon or grs code",
            )
            .hint("leave out --erasures"));
        }
        let misplaced =
            |(index, at): (usize, &usize)| *at >= code.n() || erasures[..index].contains(at);
        match erasures.iter().enumerate().find(|&entry| misplaced(entry)) {
            Some((_, at)) => {
                Err(Error::input(format!("the erasure at {at} is repeated or outside the word"))
                    .hint(format!("name distinct positions from 0 to {}", code.n() - 1)))
            }
            None => Ok(()),
        }
    }

    /// Decodes a word, position 0 first. `erasures` are positions known to be unreliable; only
    /// Reed-Solomon and GRS codes take any.
    pub fn decode(&self, word: &[Symbol], erasures: &[usize]) -> Result<Decoded> {
        self.check(word, erasures)?;
        Ok(self.decoder.decode(word, erasures))
    }

    /// Decodes a word, and tells each step in a line for people.
    pub fn explain(&self, word: &[Symbol], erasures: &[usize]) -> Result<(Decoded, Vec<String>)> {
        self.explain_in(Notation::default(), word, erasures)
    }

    pub(crate) fn explain_in(
        &self,
        notation: Notation,
        word: &[Symbol],
        erasures: &[usize],
    ) -> Result<(Decoded, Vec<String>)> {
        self.check(word, erasures)?;
        Ok(self.decoder.explain(notation, word, erasures))
    }
}

impl Code {
    /// The decoder of a block code.
    pub fn decoder(&self, reach: Reach) -> Result<WordDecoder<'_>> {
        WordDecoder::new(self.block("decoding")?, reach)
    }
}
