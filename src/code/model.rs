//! The software model, as the library offers it.

use super::kind::{Code, Kind};
use super::{Alternant, BlockCode, Crc, Decoded, Decoder, Status};
use crate::algebra::{Field, Symbol};
use crate::error::{Error, Result};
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

fn check_length(word: &[Symbol], length: usize) -> Result<()> {
    match word.len() == length {
        true => Ok(()),
        false => Err(Error::input(format!("the word has {} symbols, not {length}", word.len()))),
    }
}

fn check_message(field: &Field, message: &[Symbol], length: usize) -> Result<()> {
    check_length(message, length)?;
    match message.iter().find(|&&symbol| !field.contains(symbol)) {
        Some(symbol) => Err(Error::input(format!("{symbol} is no symbol of {field}"))),
        None => Ok(()),
    }
}

impl WordDecoder<'_> {
    fn check(&self, word: &[Symbol], erasures: &[usize]) -> Result<()> {
        let code = self.code;
        check_length(word, code.n())?;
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
    /// The block code, or an error that says what `job` needs one.
    pub(crate) fn block(&self, job: &str) -> Result<&BlockCode> {
        let hint = match &self.kind {
            Kind::Block(block) => return Ok(block),
            Kind::Crc(_) => {
                "a CRC on messages of one length is `cyclic --n N --poly P --correct 0`"
            }
            Kind::Xor(_) | Kind::Source(_) | Kind::Scrambler(_) => {
                "try hamming, bch, reed-solomon or linear"
            }
        };
        Err(Error::input(format!("{job} needs a block code")).hint(hint))
    }

    /// The codeword of a message, position 0 first. For `xor` it is the matrix times the word,
    /// for a scrambler the bits as they are sent, and for a source code the digits of the symbols.
    /// A CRC has [`Code::checksum`].
    pub fn encode(&self, message: &[Symbol]) -> Result<Vec<Symbol>> {
        match &self.kind {
            Kind::Block(block) => {
                check_message(&block.field, message, block.k()).map(|()| block.encode(message))
            }
            Kind::Xor(matrix) => {
                let binary = Field::binary();
                check_message(&binary, message, matrix.width())
                    .map(|()| matrix.apply(&binary, message))
            }
            Kind::Source(source) => source.encode(message),
            Kind::Scrambler(scrambler) => scrambler.apply(message, false),
            Kind::Crc(_) => Err(Error::input("a CRC encodes bytes").hint("call `checksum`")),
        }
    }

    /// The decoder of a block code.
    pub fn decoder(&self, reach: Reach) -> Result<WordDecoder<'_>> {
        let code = self.block("decoding")?;
        Ok(WordDecoder { code, decoder: Decoder::new(code, code.radius(reach)?)? })
    }

    /// The symbols that the digits of a source code stand for.
    pub fn decompress(&self, digits: &[Symbol]) -> Result<Vec<Symbol>> {
        let Kind::Source(source) = &self.kind else {
            return Err(Error::input("only a source code decompresses").hint("call `decoder`"));
        };
        source.decode(digits)
    }

    /// The bits that a scrambler was given, from those that it sent. Of a test pattern, that leaves
    /// the bits that are wrong.
    ///
    /// ```
    /// let code: hdlgen::Code = "scrambler --poly x^7+x^4+1 --self-sync".parse()?;
    /// assert_eq!(code.descramble(&code.encode(&[1, 1, 0, 1])?)?, [1, 1, 0, 1]);
    /// # Ok::<(), hdlgen::Error>(())
    /// ```
    pub fn descramble(&self, bits: &[Symbol]) -> Result<Vec<Symbol>> {
        let Kind::Scrambler(scrambler) = &self.kind else {
            return Err(Error::input("only a scrambler descrambles").hint("call `decoder`"));
        };
        scrambler.apply(bits, true)
    }

    /// The CRC of these bytes.
    ///
    /// ```
    /// let crc: hdlgen::Code = "crc --algorithm crc-32".parse()?;
    /// assert_eq!(crc.checksum(b"123456789")?, 0xCBF43926);
    /// # Ok::<(), hdlgen::Error>(())
    /// ```
    pub fn checksum(&self, bytes: &[u8]) -> Result<u128> {
        Ok(self.crc()?.checksum(bytes))
    }

    /// The CRC of any number of bits, in the order in which they are sent.
    ///
    /// ```
    /// use hdlgen::{Code, Status};
    ///
    /// let crc: Code = "crc --width 3 --poly x^3+x+1".parse()?;
    /// assert_eq!(crc.checksum_bits(&[true, true, false, true])?, 0b001);
    /// let sent = [true, true, false, true, false, false, true];
    /// assert_eq!(crc.check_bits(&sent)?, Status::Clean);
    /// # Ok::<(), hdlgen::Error>(())
    /// ```
    pub fn checksum_bits(&self, bits: &[bool]) -> Result<u128> {
        let crc = self.crc()?;
        Ok(crc.finish(crc.step(crc.start(), bits.iter().copied())))
    }

    /// Checks bits that end with their CRC. That is sent from its highest bit, or from its lowest
    /// where the output is reflected.
    pub fn check_bits(&self, bits: &[bool]) -> Result<Status> {
        let crc = self.crc()?;
        crc.check_received(bits.len())?;
        Ok(crc.status(crc.step(crc.start(), bits.iter().copied())))
    }

    fn crc(&self) -> Result<&Crc> {
        let Kind::Crc(crc) = &self.kind else {
            return Err(Error::input("only a CRC has a checksum").hint("call `encode`"));
        };
        Ok(crc)
    }
}
