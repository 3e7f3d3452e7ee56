//! What the families of block codes share on the command line.

use std::sync::Arc;

use clap::{Args, Command};

use super::bytes::Bytes;
use super::{strengths, transforms};
use crate::code::BlockCode;
use crate::error::Result;
use crate::family::{Catalogue, Codec, Family, Help, Traps, with_options};

/// The options of cores that take a whole word, and of memories.
pub(super) const WORDS: &str = "--pipeline --register-inputs --with --parallel --correct \
    --complete --burst --words --scrub --byte-enables --msb-first";
pub(super) const STREAMS: &str =
    "--stream --byte-lanes --packed --framing --max-latency --keep --bit-order";

/// A [`Family`] whose codes take the transforms.
pub(crate) trait BlockFamily: Args {
    const EXAMPLE: [&str; 4];
    const OPTIONS: &[&str] = &[WORDS];
    const CATALOGUE: Option<Catalogue> = None;

    fn build(self, traps: &mut Traps) -> Result<BlockCode>;

    /// In place of `build`, with `--strengths`: the codes that are asked for.
    fn strengths(&self, _: &mut Traps) -> Result<Option<Vec<BlockCode>>> {
        Ok(None)
    }

    /// Points out transforms that may not be meant.
    fn review(_transformed: &BlockCode, _: &mut Traps) {}
}

impl<F: BlockFamily> Family for F {
    const HELP: Help = Help { example: F::EXAMPLE, options: F::OPTIONS, lacks: &[] };
    const CATALOGUE: Option<Catalogue> = F::CATALOGUE;

    fn build(self, traps: &mut Traps) -> Result<impl Codec + use<F>> {
        let code = transforms::apply(BlockFamily::build(self, traps)?, &traps.typed.words)?;
        F::review(&code, traps);
        Ok(Arc::new(code))
    }

    fn codec(self, traps: &mut Traps) -> Result<Arc<dyn Codec>> {
        match self.strengths(traps)? {
            Some(codes) => strengths::codec(codes, &traps.typed.words),
            None => Ok(Arc::new(Family::build(self, traps)?)),
        }
    }

    fn complete(command: Command) -> Command {
        command.args(transforms::arguments())
    }

    fn adapt(action: &str, command: Command) -> Command {
        match action {
            "encode" | "decode" if F::HELP.takes("--stream") => {
                with_options::<Bytes>(command, "Words")
            }
            // Without a stream there are no bytes, which the refusal says.
            "encode" | "decode" => with_options::<Bytes>(command, "Bytes").mut_args(|argument| {
                let is_foreign = argument.get_help_heading() == Some("Bytes");
                if is_foreign { argument.hide(true) } else { argument }
            }),
            _ => command,
        }
    }
}
