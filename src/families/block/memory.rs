//! The options of the codes against upsets of neighbouring cells, and against a dead chip.

use clap::Args;

use super::family::BlockFamily;
use super::field::FieldChoice;
use crate::code::{BlockCode, sec_daec, ssc_dsd};
use crate::error::Result;
use crate::family::Traps;

/// Correct one bit, or two neighbouring bits
#[derive(Args)]
pub(crate) struct SecDaec {
    /// The data bits
    #[arg(long, visible_alias = "width")]
    k: usize,
    /// The check bits; each further one about halves the miscorrections [default: the fewest]
    #[arg(long, value_name = "R")]
    checks: Option<usize>,
}

impl BlockFamily for SecDaec {
    const EXAMPLE: [&str; 4] = ["sec-daec --k 32", "--emit both", "0xdeadbeef", "0x6"];

    fn build(self, _: &mut Traps) -> Result<BlockCode> {
        sec_daec::new(self.k, self.checks)
    }
}

/// Chipkill: correct one symbol and detect two
#[derive(Args)]
#[command(visible_alias = "chipkill")]
#[command(mut_arg("q", |q| q.help("The number of symbols: 16 for chips of 4 bits, 256 for 8")))]
pub(crate) struct SscDsd {
    /// The message symbols
    #[arg(long)]
    k: usize,
    #[command(flatten)]
    field: FieldChoice,
}

impl BlockFamily for SscDsd {
    const EXAMPLE: [&str; 4] = ["ssc-dsd --k 8 --q 16", "--emit both", "0xdeadbeef", "0xf0"];

    fn build(self, _: &mut Traps) -> Result<BlockCode> {
        refuse_if!(!self.field.is_given(), "ssc-dsd needs the size of its symbols")
            .hint("add --q 16 for chips of 4 bits, or --q 256 for 8")?;
        ssc_dsd::new(&self.field.field()?, self.k)
    }
}
