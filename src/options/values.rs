//! The values that options choose among.

use std::fmt;
use std::str::FromStr;

use clap::ValueEnum;

/// Which circuit to build.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Emit {
    /// The encoder; for a CRC, the clocked engine
    Encoder,
    /// The decoder
    Decoder,
    /// Encoder and decoder in one file
    Both,
    /// A self-checking Verilog bench for the modules of `both`
    Testbench,
    /// A protected memory of `--words` words
    Ram,
    /// The bare CRC shift register across one data word
    Step,
    /// A SystemVerilog checker for the ports of each clocked module of `both`
    Properties,
}

impl Emit {
    /// It is not a circuit, but a check of those of `both`, or with `--words` of the memory.
    pub(crate) fn is_check(self) -> bool {
        matches!(self, Emit::Testbench | Emit::Properties)
    }
}

/// The cells that the optimiser minimises.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Target {
    /// Two-input gates, as in an ASIC
    Gates,
    /// Four-input lookup tables
    Lut4,
    /// Six-input lookup tables
    #[default]
    Lut6,
}

impl Target {
    pub(crate) fn cell_inputs(self) -> usize {
        match self {
            Target::Gates => 2,
            Target::Lut4 => 4,
            Target::Lut6 => 6,
        }
    }
}

/// How much work the optimiser does. It counts work, never seconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Effort {
    /// One greedy pass
    Fast,
    /// A short search
    #[default]
    Normal,
    /// A search of up to a few minutes
    High,
}

/// A bound on the longest path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MaxDepth {
    /// Minimise size alone.
    Unbounded,
    /// At most this many of the target's cells.
    Cells(u32),
}

/// A bound on a stream decoder's latency.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MaxLatency {
    /// Minimise size alone.
    Unbounded,
    /// At most this many clocks.
    Clocks(usize),
}

/// Reads and writes a bound as a number of 32 bits, or as `none`.
macro_rules! number_or_none {
    ($bound:ident::$at_most:ident) => {
        impl FromStr for $bound {
            type Err = String;

            fn from_str(text: &str) -> Result<Self, String> {
                match text.parse::<u32>() {
                    Ok(number) => Ok(Self::$at_most(number as _)),
                    Err(_) if text == "none" => Ok(Self::Unbounded),
                    Err(_) => Err("expected a number or `none`".into()),
                }
            }
        }

        impl fmt::Display for $bound {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    Self::Unbounded => f.write_str("none"),
                    Self::$at_most(number) => number.fmt(f),
                }
            }
        }
    };
}

number_or_none!(MaxDepth::Cells);
number_or_none!(MaxLatency::Clocks);

/// What ends a block on a stream.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Framing {
    /// Its full length
    #[default]
    Count,
    /// `s_axis_tlast` or its full length, whichever comes first
    Tlast,
}

/// A port that a circuit has on request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[value(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ExtraPort {
    /// Decoder: the corrected codeword
    CodeOut,
    /// Decoder: the error pattern
    ErrorOut,
    /// Decoder: the weight of the error pattern
    ErrorCount,
    /// Encoder: an input that is added to the codeword
    Inject,
    /// Decoder that corrects one symbol: its position, from 0
    ErrorPosition,
    /// Source encoder: the message held a symbol without a codeword
    Invalid,
    /// CRC on packets: `s_axis_tuser` marks a packet as bad
    Abort,
    /// CRC, additive scrambler, PRBS generator: an input in place of the fixed start
    Seed,
    /// Protected memory: the address and the syndrome of an error
    ErrorAddr,
}

/// The ports of a memory array that lies outside its controller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum External {
    /// One port, which reads or writes
    #[value(name = "1rw")]
    OnePort,
    /// A port that reads and one that writes
    #[value(name = "1r1w")]
    TwoPorts,
}

/// Where the first bit of a byte lies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum BitOrder {
    /// In the lowest bit
    #[default]
    LsbFirst,
    /// In the highest bit; the first byte is still the lowest
    MsbFirst,
}

/// Where the first byte of a CRC's data word lies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum ByteOrder {
    /// In the lowest bits
    #[default]
    Little,
    /// In the highest bits
    Big,
}

/// What the bits of a soft value mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum SoftFormat {
    /// Two's complement v stands for v + 1/2, and positive for a 0
    #[default]
    Signed,
    /// 0 is the surest 0, and all ones the surest 1
    Offset,
    /// The bit on top, then the confidence
    SignMagnitude,
}

/// The language of a generated file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[value(rename_all = "lower")]
#[non_exhaustive]
pub enum Format {
    /// Verilog-2005
    #[default]
    #[value(alias = "v")]
    Verilog,
    /// SystemVerilog
    #[value(aliases = ["sv", "system-verilog"])]
    SystemVerilog,
    /// VHDL-93
    #[value(alias = "vhd")]
    Vhdl,
    /// C99, for parallel block circuits and CRC
    #[value(alias = "h")]
    C,
    /// A Graphviz drawing
    #[value(aliases = ["gv", "graphviz"])]
    Dot,
    /// A picture
    Svg,
    /// The netlist as Yosys reads it
    Json,
    /// A data sheet in one file
    #[value(alias = "htm")]
    Html,
}
