//! What a family of codes must bring, and a code of any family.

mod code;
mod codec;
mod coder;
mod inquiry;
mod overview;
mod parsing;
mod question;
pub(crate) mod stage;
mod traps;
mod typed;

use std::ffi::OsString;
use std::sync::Arc;

use clap::{Args, Command};

pub use code::Code;
pub(crate) use codec::{Codec, Help, Lines, check_message};
pub(crate) use coder::Settings;
pub use coder::{Answer, Call, Coder, Data};
pub(crate) use inquiry::{Inquiry, Tables, Workings};
pub(crate) use overview::{Figure, Overview, ShownMatrix, figure};
pub(crate) use parsing::{in_any_notation, parsed, usage_error, with_idle_width, with_options};
pub(crate) use question::{Question, Style, Words, verdict};
pub(crate) use traps::Traps;
pub(crate) use typed::{Typed, Word};

use crate::error::Result;
use crate::report::Listing;

/// The arguments that name the codes of a family. The type's doc comment is its line in the help.
pub(crate) trait Family: Args {
    const HELP: Help;
    const CATALOGUE: Option<Catalogue> = None;
    const IDENTIFY: Option<Identify> = None;

    fn build(self, traps: &mut Traps) -> Result<impl Codec + use<Self>>;

    /// What `build` gives, unless the family has codes of a second type.
    fn codec(self, traps: &mut Traps) -> Result<Arc<dyn Codec>> {
        Ok(Arc::new(self.build(traps)?))
    }

    /// Adds what it takes beside its arguments, in every action.
    fn complete(command: Command) -> Command {
        command
    }

    /// Adds what it takes in one action, such as the ways to spell a word.
    fn adapt(_action: &str, command: Command) -> Command {
        command
    }

    /// May change the words behind its name before they are parsed.
    fn respell(_action: &str, _words: &mut [OsString]) {}
}

/// Codes that go by a name.
pub(crate) struct Catalogue {
    /// The word after `hdlgen list`, and its help.
    pub subject: [&'static str; 2],
    pub list: fn() -> Result<Listing>,
    /// The code that somebody may mean who types this word as a command.
    pub meant_by: fn(&str) -> Option<String>,
}

/// Finds codes of the family from their bytes.
pub(crate) struct Identify {
    pub about: &'static str,
    /// The help of its arguments.
    pub bytes: &'static str,
    pub examples: [&'static str; 2],
    pub find: fn(&[String]) -> Result<Vec<Identified>>,
}

pub(crate) struct Identified {
    pub about: String,
    /// The words after `hdlgen`.
    pub words: String,
    pub facts: serde_json::Value,
}
