//! The software decoder, as the library offers it.

use crate::algebra::Symbol;
use crate::code::{Alternant, BlockCode, Decoded, Decoder};
use crate::error::Result;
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
        code.check_address()?;
        Ok(Self { code, decoder: Decoder::new(code, code.radius(reach)?)? })
    }

    /// Decodes a word, position 0 first. `erasures` are positions known to be unreliable; only
    /// Reed-Solomon and GRS codes take any.
    pub fn decode(&self, word: &[Symbol], erasures: &[usize]) -> Result<Decoded> {
        self.run(None, word, erasures).map(|(decoded, _)| decoded)
    }

    /// Decodes a word, and tells each step in a line for people.
    pub fn explain(&self, word: &[Symbol], erasures: &[usize]) -> Result<(Decoded, Vec<String>)> {
        self.run(Some(Notation::default()), word, erasures)
    }

    /// Tells the steps only where there is a notation for them.
    pub(super) fn run(
        &self,
        steps: Option<Notation>,
        word: &[Symbol],
        erasures: &[usize],
    ) -> Result<(Decoded, Vec<String>)> {
        let (Self { code, decoder }, n) = (self, self.code.n());
        refuse_if!(word.len() != n, "the word has {} symbols, not {n}", word.len())
            .without_hint()?;
        let supported =
            code.word().alternant().is_some_and(Alternant::is_grs) && decoder.is_algebraic();
        refuse_if!(
            !erasures.is_empty() && !supported,
            "erasures need the algebraic decoder of a reed-solomon or grs code"
        )
        .hint("leave out --erasures")?;
        for (index, at) in erasures.iter().enumerate() {
            if *at >= n || erasures[..index].contains(at) {
                return Err(input_error!("the erasure at {at} is repeated or outside the word")
                    .hint(format!("name distinct positions from 0 to {}", n - 1)));
            }
        }
        Ok(match steps {
            Some(notation) => decoder.explain(notation, word, erasures),
            None => (decoder.decode(word, erasures), Vec::new()),
        })
    }
}

impl Code {
    /// The decoder of a block code.
    pub fn decoder(&self, reach: Reach) -> Result<WordDecoder<'_>> {
        WordDecoder::new(self.block("decoding")?, reach)
    }
}
