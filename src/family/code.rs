//! A code of any family. The methods that only one family has stand in that family's folder.

use std::any::Any;
use std::sync::Arc;

use super::codec::{Codec, Help};
use super::inquiry::Inquiry;
use crate::algebra::Symbol;
use crate::code::BlockCode;
use crate::cores::{Cores, Request, Tagged};
use crate::error::{Notes, Result};
use crate::options::Options;

/// A code of any family, parsed from the words that name it on the command line.
#[derive(Clone, Debug)]
pub struct Code {
    /// Those words, quoted for a shell.
    pub(crate) command: String,
    pub(crate) codec: Arc<dyn Codec>,
    pub(crate) family: &'static Help,
    pub(crate) notes: Notes,
}

impl Code {
    /// Where the words or files may not say what was meant: a line for each place, which the
    /// command prints on stderr. An ordinary request has none.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// A short hash of the map from messages to codewords. An encoder and a decoder with the same
    /// fingerprint belong together.
    pub fn fingerprint(&self) -> String {
        self.codec.fingerprint()
    }

    /// The codeword of a message, position 0 first. For `xor` it is the matrix times the word,
    /// for a scrambler the bits as they are sent, and for a source code the digits of the symbols.
    /// A CRC has [`Code::checksum`].
    pub fn encode(&self, message: &[Symbol]) -> Result<Vec<Symbol>> {
        self.codec.encode(message)
    }

    /// The parameters and matrices, as `hdlgen info` prints them for people.
    pub fn info(&self) -> Result<String> {
        self.codec.info(&Inquiry::default())
    }

    /// The JSON object of `hdlgen info --json`.
    pub fn info_json(&self) -> Result<String> {
        self.codec.info(&Inquiry { json: true, ..Inquiry::default() })
    }

    /// The cores that the options ask for. An option that none of them takes is refused.
    pub(crate) fn cores(&self, options: &Options) -> Result<Cores> {
        let request = &mut Request::new(options);
        let cores = self.codec.cores(request)?;
        request.refuse_rest(&cores)?;
        let Some(width) = options.id_width else { return Ok(cores) };
        cores.into_iter().map(|core| Tagged::around(core, width)).collect()
    }

    /// The code as its own family has it.
    pub(crate) fn get<T: Codec>(&self) -> Option<&T> {
        (&*self.codec as &dyn Any).downcast_ref()
    }

    /// The block code, or an error that says what `job` needs one.
    pub(crate) fn block(&self, job: &str) -> Result<&BlockCode> {
        let block = (&*self.codec as &dyn Any).downcast_ref::<Arc<BlockCode>>();
        block.map(AsRef::as_ref).ok_or_else(|| {
            input_error!("{job} needs a block code").hint(self.codec.as_block_code())
        })
    }
}
