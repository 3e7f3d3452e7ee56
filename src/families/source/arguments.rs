//! The options of the source codes.

use clap::Args;

use super::model::{Method, SourceCode};
use crate::error::{Error, Notes, Result};
use crate::family::{Codec, Family, Help, Traps};
use crate::input::{self, Listed, within};

#[derive(Args)]
struct Source {
    /// A list or a file of decimals, fractions or counts, with or without names: 4,2,1,1 or a=1/2,b=1/2
    #[arg(long, value_name = "LIST|FILE", allow_hyphen_values = true, conflicts_with = "sample")]
    weights: Option<String>,
    /// Take the counts of this file's bytes as the weights of 256 symbols
    #[arg(long, value_name = "FILE")]
    sample: Option<String>,
    /// The number of different digits
    #[arg(long, value_name = "R", default_value_t = 2)]
    radix: usize,
    /// Give a codeword to each block of B symbols
    #[arg(long, value_name = "B", default_value_t = 1)]
    block: usize,
}

/// An optimal prefix code
#[derive(Args)]
pub(crate) struct Huffman {
    #[command(flatten)]
    source: Source,
    /// The best code with no codeword longer than L digits
    #[arg(long, value_name = "L")]
    max_length: Option<usize>,
    /// A length for each symbol, as in DEFLATE; 0 for none
    #[arg(long, value_name = "LIST|FILE", allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["weights", "sample", "block", "max_length"])]
    lengths: Option<String>,
    /// A codeword for each symbol, as in a JPEG table; - for none
    #[arg(long, value_name = "LIST|FILE", allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["weights", "sample", "block", "max_length", "lengths"])]
    codewords: Option<String>,
}

/// A prefix code with lengths of ceil(log 1/p)
#[derive(Args)]
pub(crate) struct ShannonFano {
    #[command(flatten)]
    source: Source,
}

impl Source {
    fn build(self, method: Method, notes: &mut Notes) -> Result<SourceCode> {
        let Listed { names, values } = match (&self.weights, &self.sample) {
            (Some(weights), _) => {
                within("--weights", notes, |notes| input::read_weights(weights, notes))?
            }
            (_, Some(sample)) => Listed { names: Vec::new(), values: input::count_bytes(sample)? },
            _ => {
                return Err(Error::input("the source is not described")
                    .hint("give --weights 4,2,1,1 or --sample FILE"));
            }
        };
        let code = SourceCode::from_weights(method, values, self.radix, self.block)?;
        Ok(SourceCode { names, ..code })
    }
}

impl Family for Huffman {
    const HELP: Help = Help {
        example: ["huffman --weights 4,2,1,1", "--emit both", "0,3,1", "011110"],
        options: &["--with --byte-lanes --data-width --bit-order --tree"],
        lacks: &["rates"],
    };

    fn build(self, traps: &mut Traps) -> Result<impl Codec + use<>> {
        let (radix, notes) = (self.source.radix, &mut traps.notes);
        if let Some(lengths) = &self.lengths {
            let Listed { names, values } =
                within("--lengths", notes, |notes| input::read_lengths(lengths, notes))?;
            Ok(SourceCode { names, ..SourceCode::from_lengths(&values, radix)? })
        } else if let Some(codewords) = &self.codewords {
            within("--codewords", notes, |notes| {
                let Listed { names, values } = input::read_codewords(codewords, radix, notes)?;
                SourceCode::from_codewords(values, names, radix)
            })
        } else {
            self.source.build(self.max_length.map_or(Method::Huffman, Method::Limited), notes)
        }
    }
}

impl Family for ShannonFano {
    const HELP: Help = Help {
        example: ["shannon-fano --weights 4,2,1,1", "--emit both", "0,3,1", "011110"],
        ..Huffman::HELP
    };

    fn build(self, traps: &mut Traps) -> Result<impl Codec + use<>> {
        self.source.build(Method::ShannonFano, &mut traps.notes)
    }
}
